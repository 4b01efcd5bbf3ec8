"""Where the bank's entries meet corrections, holds, instruments and the fund."""

from datetime import date

import pytest

from settlements.banking.services import suspense
from settlements.banking.services.details import record_bank_details
from settlements.banking.services.payment_files import payment_file
from settlements.banking.services.reconciliation import reconcile
from settlements.banking.services.runs import release_run
from settlements.banking.services.wires import hold_wire, send_again
from settlements.billing.services.corrections import record_correction
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.ledger.services import balances
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from tests.support.access import Api
from tests.support.bank_files import bai2, take
from tests.support.billing import post_collateral
from tests.support.collateral import Vault
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db
ROUTING, WIRE = "021000021", "PAY20250602-0001"
DEBIT, CREDIT = (-70, "OUT", WIRE), (70, "BACK", WIRE)


def june(day):
    return date(2025, 6, day)


def wired(confirms="true"):
    """Of 100 in cash, a released wire pays back 70. The open day is 3 June."""
    market = make_market(settings={"payouts.confirm": confirms})
    gen = make_participant(market, "GEN")
    record_bank_details(gen, ROUTING, "0012345678")
    for amount in (100, -70):
        post_collateral(gen.counter_party, june(2), amount)
    run_through(market, june(2))
    market.refresh_from_db()
    if confirms == "true":
        release_run(market.payment_runs.get())
    return market, gen


def state(market):
    assert check_books(market) == []
    found = balances(market)
    amounts = (found.get(code, 0) for code in ("cash", "payouts:in_transit", "payouts:unpaid"))
    return market.wires.get(reference=WIRE).status, *amounts


def undo(market, log):
    record_correction(market, f"K{log.pk}", "undo_import", str(log.pk), "The wrong file")


@pytest.mark.parametrize(
    ("confirms", "sent"), [("true", ("sent", 100, -70, 0)), ("false", ("sent", 30, 0, 0))]
)
def test_undoing_an_import_puts_its_wires_back(confirms, sent):
    market, _ = wired(confirms)
    paid, back = take(market, bai2(june(3), DEBIT)), take(market, bai2(june(3), CREDIT))
    undo(market, back)
    assert state(market) == ("confirmed", 30, 0, 0)
    undo(market, paid)
    assert state(market) == sent
    both = take(market, bai2(june(3), DEBIT, CREDIT))
    assert state(market) == ("returned", 100, 0, -70)
    undo(market, both)
    assert state(market) == sent


def test_a_return_that_was_sent_again_stays():
    market, gen = wired("false")
    log = take(market, bai2(june(3), DEBIT, CREDIT))
    record_bank_details(gen, ROUTING, "999888")
    run_through(market, june(3))
    with pytest.raises(UserError, match="stays returned"):
        suspense.unmatch(market.bank_entries.get(reference="BACK"), "A slip")
    undo(market, log)
    assert state(market) == ("resent", 30, 0, 0)


def test_a_debit_that_was_not_the_wire_leaves_cash_once():
    market, _ = wired()
    take(market, bai2(june(3), (-70, "FEE", "CHARGES")))
    suspense.book_as(suspense.unmatch(market.bank_entries.get(), "It is a fee"), "fee")
    assert state(market) == ("sent", 30, -70, 0)


def test_a_wire_that_was_held_too_late_is_not_paid_twice():
    market, _ = wired()
    send_again(hold_wire(market.wires.get(), "Under review"))
    undo(market, take(market, bai2(june(3), DEBIT)))
    assert state(market) == ("held", 100, 0, -70)
    send_again(market.wires.get())
    take(market, bai2(june(3), DEBIT))
    run_through(market, june(3))
    assert (state(market), market.wires.count()) == (("confirmed", 30, 0, 0), 1)


def test_the_file_warns_of_what_has_changed_and_asks_for_no_past_day():
    market, gen = wired("false")
    withdrawal = market.collateral_movements.get(amount=-70)
    record_correction(market, "K", "reverse_collateral", withdrawal.reference, "Never asked for")
    record_bank_details(gen, ROUTING, "999888")
    take(market, bai2(june(3), (9, "B1", "?")))
    suspense.return_to_sender(market.bank_entries.get(), "Not ours")
    Market.objects.update(live=True)
    made = payment_file(Market.objects.get().payment_runs.get(), "csv")
    for warning, said in zip(made.warnings, ("been reversed", "has replaced", "$9.00 of"), strict=True):
        assert said in warning
    assert f"{WIRE},2025-06-03," in made.content.decode()


def test_the_events_of_a_return_and_of_new_details_give_their_facts():
    market, gen = wired()
    take(market, bai2(june(3), CREDIT))
    own = Api("participant", gen.counter_party)
    for type, data in {
        "wire.returned": {"wire": WIRE, "payee": "GEN", "amount": "70.00", "date": "2025-06-03"},
        "bank_details.changed": {"participant": "GEN", "effective": "2025-06-02", "account_ending": "5678"},
    }.items():
        [event] = own.rows("events", type=type)
        assert (event["data"], own.get(event["link"]).status_code) == (data, 200)


def test_an_issuers_money_for_a_draw_is_no_payment():
    vault = Vault("A B")
    vault.letter("LC-1", 600, "08-01")
    vault.letter("LC-2", 900, "09-01")
    vault.bill("06-02", A=1000, B=-1000)
    vault.run("06-10", check=False)
    market = Market.objects.get()
    take(market, bai2(june(11), (600, "B1", "DRAW ON LC-1 FROM A"), (400, "B2", "M-000001"), opening=0))
    doubtful = market.bank_entries.get(status="suspense")
    assert "may be the draw of 2025-06-10 on LC-2, for $400.00" in doubtful.note
    suspense.match_to(doubtful, doubtful.note.split()[-1].rstrip("."))
    found = reconcile(market, june(11))
    assert (found.ledger, found.bank, found.items, market.payments.count()) == (1000, 1000, [], 0)
    take(market, bai2(june(11), (400, "B3", "FROM A")))
    assert (market.payments.get().amount, check_books(market)) == (400, [])


def test_a_deposit_in_the_fund_is_no_payment():
    vault = Vault("A", fund__kind="insurance")
    vault.load("fund-deposits", "FD-1,2025-06-02,50", header="reference,date,amount")
    take(vault.market, bai2(june(2), (50, "B1", "FD-1 FROM A"), opening=0))
    vault.run("06-02")
    found = reconcile(vault.market, june(3))
    assert (found.ledger, found.bank, found.items, found.of_which) == (50, 50, [], {})
