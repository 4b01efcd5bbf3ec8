"""Manual journals and miscellaneous invoices. 2 June 2025 is a Monday."""

from datetime import date
from decimal import Decimal

import pytest

from credit.models import Result
from settlements.billing.services.corrections import record_correction
from settlements.billing.services.manual_journals import post_manual_journal
from settlements.billing.services.miscellaneous import record_miscellaneous
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.ledger.services import balance, journals_of
from settlements.markets.checks import check_books
from tests.support.access import Api, approve
from tests.support.billing import post_collateral
from tests.support.files import imported
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db
FEES = "operator:bank_fees"
D = Decimal


def june(number):
    return date(2025, 6, number)


def test_a_manual_journal_needs_a_second_person_is_posted_once_and_can_be_reversed():
    market, api = make_market(), Api("settlement-analyst")
    given = {"reference": "J1", "debit": FEES, "credit": "cash", "amount": "25", "reason": "June's fees"}
    asked = api.post("manual-journals", **given)
    assert balance(market, FEES) == 0
    approve(asked)
    assert api.post("manual-journals", **given).status_code == 201
    assert api.post("manual-journals", **given | {"amount": "26"}).status_code == 409
    entered = market.manual_journals.get()
    assert (balance(market, FEES), balance(market, "cash"), journals_of(entered).count()) == (25, -25, 1)
    assert entered.requested_by == api.user != entered.approved_by is not None
    record_correction(market, "C1", "reverse_journal", "J1", "The bank waived them")
    assert balance(market, FEES) == 0
    assert not check_books(market)


@pytest.mark.parametrize(
    ("account", "amount", "message"),
    [
        (FEES, "4.99", r"\$0.01 out of balance"),
        ("participant:Q", "5", "not the operator's own"),
        ("collateral:cash:Q", "5", "not the operator's own"),
        ("operator:carried_shortfall", "5", "records of its own"),
        ("fund:held", "5", "records of its own"),
        ("csah", "5", "no account"),
        ("operator:Bank Fees", "5", "no account"),
        (FEES, "0", "other than 0"),
    ],
)
def test_a_journal_that_cannot_be_right_is_refused(account, amount, message):
    with pytest.raises(UserError, match=message):
        post_manual_journal(make_market(), "J1", {account: D(amount), "cash": D(-5)}, "A test")


def test_imports_of_journals_and_miscellaneous_invoices_can_be_undone():
    market = make_market()
    make_participant(market, "Q")
    rows = f"J1,{FEES},7,Fees\nJ1,operator:interest,-2,\nJ1,cash,-5,\n"
    logs = [
        imported(market, "manual-journals", "reference,account,amount,reason\n" + rows),
        imported(market, "miscellaneous-invoices", "reference,participant,amount,reason\nM1,Q,9,A fine\n"),
    ]
    assert balance(market, FEES) == 7
    for log in logs:
        record_correction(market, f"U{log.pk}", "undo_import", str(log.pk), "The wrong file")
    run_through(market, june(2))
    assert (balance(market, FEES), market.invoices.count()) == (0, 0)
    assert not check_books(market)


@pytest.mark.parametrize("rulebook", ["ercot-2026", "pjm"])
def test_a_miscellaneous_invoice_has_its_own_stream_and_is_due_on_the_fifth_bank_day(rulebook):
    market = make_market(june(13), rulebook)
    make_participant(market, "Q")
    given = {"reference": "M1", "participant": "Q", "amount": "-375", "reason": "A skipped DAM step"}
    approve(Api("settlement-analyst").post("miscellaneous-invoices", **given))
    run_through(market, june(13))
    issued = market.invoices.values_list("stream", "issued", "due", "amount")
    assert list(issued) == [("MISC", june(13), june(23), -375)]  # the banks close on the 19th


@pytest.mark.slow
def test_an_unpaid_one_counts_in_credit_and_follows_the_waterfall_on_the_date_that_staff_set():
    market = make_market()
    payer = make_participant(market, "Q")
    post_collateral(payer.counter_party, june(2), 1000)
    record_miscellaneous(payer, "M1", D(300), "A tripped unit", due=june(4))
    later, _ = record_miscellaneous(payer, "M2", D(50), "A fine", due=june(20))
    assert later.issued == june(3)
    with pytest.raises(UserError, match="are due on 2025-06-04"):
        record_miscellaneous(payer, "M3", D(1), "Another", june(2), june(5))
    with pytest.raises(UserError, match="due after that day"):
        record_miscellaneous(payer, "M3", D(1), "Another", due=june(2))
    run_through(market, june(3))
    assert D(Result.objects.latest("pk").terms["out"]) == 350
    run_through(market, june(4))
    assert list(market.invoices.order_by("pk").values_list("due", "paid")) == [(june(4), 300), (june(20), 0)]
    assert balance(market, "collateral:cash:Q") == -700
    with pytest.raises(UserError, match="is on invoice"):
        record_correction(market, "C1", "cancel_miscellaneous", "M2", "Too late")
    assert not check_books(market)
