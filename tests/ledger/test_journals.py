"""Keys, causes, reversals and account types."""

from datetime import date
from decimal import Decimal as D

import pytest
from django.db import IntegrityError, connection, transaction

from settlements.billing.services import Books
from settlements.files.reporting import build
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.ledger.models import Entry, Journal
from settlements.ledger.services import Draft, balances, journals_of, post, post_all, reverse
from settlements.markets.checks import check_books
from settlements.web.display import admin_url
from tests.support.access import Api, browser_for
from tests.support.defaults import Desk, day
from tests.support.markets import make_market

pytestmark = pytest.mark.django_db

DAY = date(2025, 6, 2)
TEN = {"cash": D(10), "other": D(-10)}


def contents(market):
    """By key, what each journal posts to each account."""
    found = {}
    rows = Entry.objects.filter(journal__market=market).values_list("journal__key", "account__code", "amount")
    for key, code, amount in rows:
        found.setdefault(key.replace(f"{market.code}-00000", "INV"), {})[code] = amount
    return found


def behind_the_guards(statement):
    with connection.cursor() as cursor:
        cursor.execute(f"SET LOCAL session_replication_role = replica; {statement}")


def messages(market):
    return [problem.message for problem in check_books(market)]


@pytest.fixture
def market():
    """A owes 100 and B is owed it. A pays 30 and 20, and a letter of credit covers the rest."""
    desk = Desk("A B")
    desk.bill("06-02", A=100, B=-100)
    desk.post("06-02", "letter_of_credit", A=80)
    desk.pay("06-05", A=30)
    desk.pay("06-05", A=20)
    run_through(desk.market, day("06-11"))
    return desk.market


def test_each_event_has_a_journal_of_its_own(market):
    letters = "collateral:letter_of_credit:A"
    assert contents(market) == {
        "collateral_movement:C00001": {"instruments": 80, letters: -80},
        "invoice:INV1": {"participant:A": 100, "operator:congestion_rent": -100},
        "invoice:INV2": {"participant:B": -100, "operator:congestion_rent": 100},
        "receipt:P00002": {"cash": 30, "prepaid:A": -30},
        "receipt:P00003": {"cash": 20, "prepaid:A": -20},
        "payment:INV1:P00002:2025-06-05#1": {"participant:A": -30, "prepaid:A": 30},
        "payment:INV1:P00003:2025-06-05#1": {"participant:A": -20, "prepaid:A": 20},
        "collateral:INV1:letter_of_credit:2025-06-10#1": {
            "participant:A": -50,
            letters: 50,
            "cash": 50,
            "instruments": -50,
        },
        "payout:INV2:2025-06-11#1": {"participant:B": 100, "cash": -100},
    }
    rows = [
        *market.invoices.all(),
        *market.payments.all(),
        *market.applications.all(),
        *market.collateral_movements.all(),
    ]
    assert [journals_of(row).get().cause for row in rows] == rows


def test_accounts_have_a_type_and_an_owner(market):
    post(market, market.business_date, "test", "", TEN)
    assert set(market.accounts.values_list("code", "type", "owner_type", "owner")) == {
        ("cash", "asset", "operator", ""),
        ("instruments", "asset", "operator", ""),
        ("participant:A", "asset", "participant", "A"),
        ("participant:B", "asset", "participant", "B"),
        ("prepaid:A", "liability", "participant", "A"),
        ("collateral:letter_of_credit:A", "liability", "counter_party", "A"),
        ("operator:congestion_rent", "clearing", "operator", ""),
        ("other", "unclassified", "operator", ""),
    }
    assert messages(market) == []
    behind_the_guards("UPDATE ledger_account SET owner = 'B' WHERE code = 'prepaid:A'")
    [message] = messages(market)
    assert "prepaid:A is recorded as (liability, participant, B)" in message


def test_a_journal_and_its_cause_lead_to_each_other(market):
    payment, journal = market.payments.get(reference="P00002"), market.journals.get(key="receipt:P00002")
    api, browser = Api("viewer"), browser_for("viewer")
    [address] = api.get(f"payments/{payment.pk}").json()["journals"]
    shown = api.get(address).json()
    assert (shown["key"], api.get(shown["cause"]).json()["reference"]) == ("receipt:P00002", "P00002")
    found = api.rows("journals", cause_type="billing.payment", cause_id=payment.pk)
    assert [row["id"] for row in found] == [journal.pk]

    pages = admin_url(type(payment), payment.pk), admin_url(Journal, journal.pk)
    assert pages[1] in browser.get(pages[0]).text
    assert pages[0] in browser.get(pages[1]).text

    payer = payment.participant.counter_party
    assert Api("participant", payer).get(f"payments/{payment.pk}").json()["journals"] is None
    assert pages[1] not in browser_for("participant", payer).get(pages[0]).text


def test_the_general_ledger_ends_with_keys_causes_and_reversals(market):
    journal, payment = market.journals.get(key="receipt:P00002"), market.payments.get(reference="P00002")
    reversal = reverse(journal, "Returned")
    lines = build("general-ledger", market, params={"account": "cash"}).render("csv").decode().splitlines()
    assert lines[0] == (
        "journal,date,kind,memo,account,debit,credit,detail,"
        "key,cause_type,cause_id,reverses,reason,account_type"
    )
    cause = f"billing.payment,{payment.pk}"
    assert (
        lines[1]
        == f"{journal.pk},2025-06-05,receipt,P00002,cash,30.00,,P00002,receipt:P00002,{cause},,,asset"
    )
    assert lines[-1] == (
        f"{reversal.pk},2025-06-12,reversal,P00002,cash,,30.00,P00002,"
        f"reversal:receipt:P00002,{cause},{journal.pk},Returned,asset"
    )


def test_check_finds_a_cause_that_is_gone(market):
    behind_the_guards("UPDATE ledger_journal SET cause_id = 0 WHERE key = 'receipt:P00002'")
    [message] = messages(market)
    assert message.startswith("The payment that caused") and "receipt:P00002" in message


def test_an_event_that_recurs_is_numbered_however_it_is_batched():
    together, apart = make_market(), make_market(code="N")
    drafts = [Draft("cut", key=(code,)).add(TEN) for code in ["A"] * 11 + ["AB", "A:2025-06-02#1"]]
    post_all(together, DAY, drafts)
    for draft in drafts:
        post_all(apart, DAY, [draft])
    expected = [f"cut:A:2025-06-02#{number}" for number in range(1, 12)]
    expected += ["cut:AB:2025-06-02#1", "cut:A%3A2025-06-02%231:2025-06-02#1"]
    for each in (together, apart):
        assert list(each.journals.order_by("pk").values_list("key", flat=True)) == expected


def test_postgresql_refuses_a_second_journal_for_an_event_that_happens_once():
    market = make_market()
    post(market, DAY, "receipt", "", TEN, key=("W1",), once=True)
    with pytest.raises(IntegrityError, match="journal_key_once"), transaction.atomic():
        post(market, date(2025, 6, 3), "receipt", "", TEN, key=("W1",), once=True)
    assert balances(market) == TEN


def test_halves_posted_without_a_key_still_make_one_journal():
    market = make_market()
    with Books(market) as books:
        books.post("fee", {"cash": D(10)}, "in")
        books.post("fee", {"other": D(-10)})
    assert contents(market) == {"fee:2025-06-02#1": TEN}


def test_posting_takes_the_same_queries_for_any_number_of_journals(django_assert_num_queries):
    market = make_market()
    post(market, DAY, "test", "", TEN)
    with django_assert_num_queries(5):  # accounts, keys, ids, and a COPY each of journals and entries
        post_all(market, DAY, [Draft("test", key=(str(number),)).add(TEN) for number in range(200)])


def test_a_reversal_is_posted_on_the_open_day_and_leaves_closed_days_alone():
    market = make_market()
    journal = post(market, DAY, "fee", "June", TEN, key=("F1",), once=True, cause=market)
    run_through(market, DAY)
    reversal = reverse(journal, " Wrong party ")
    assert (reversal.date, reversal.reverses, reversal.cause) == (date(2025, 6, 3), journal, market)
    assert reversal.reason == "Wrong party"
    assert contents(market)["reversal:fee:F1"] == {"cash": -10, "other": 10}
    assert (balances(market, through=DAY), balances(market)) == (TEN, {"cash": 0, "other": 0})
    assert [row["id"] for row in Api("viewer").rows("journals", reversed="true")] == [journal.pk]
    assert messages(market) == []


def test_journals_without_keys_can_be_reversed():
    market = make_market()
    post_all(market, DAY, [Draft("fee").add(TEN), Draft("fee").add(TEN)])
    behind_the_guards("UPDATE ledger_journal SET key = NULL")
    keys = [reverse(old, "Wrong").key for old in market.journals.order_by("pk")]
    assert keys == [f"reversal:unkeyed:fee:2025-06-02:2025-06-02#{number}" for number in (1, 2)]


def test_what_cannot_be_reversed_is_refused():
    market = make_market()
    journal, ahead = post(market, DAY, "fee", "", TEN), post(market, date(2025, 6, 9), "fee", "", TEN)
    with pytest.raises(UserError, match="Give a reason"):
        reverse(journal, " ")
    reversal = reverse(journal, "Wrong")
    for refused, why in ((journal, "already reversed"), (reversal, "itself a"), (ahead, "before that day")):
        with pytest.raises(UserError, match=why):
            reverse(refused, "Wrong")
    assert market.journals.count() == 3

    row = {"market": market, "date": DAY, "kind": "reversal", "size": 2}
    with pytest.raises(IntegrityError, match="journal_reversed_once"), transaction.atomic():
        Journal.objects.create(**row, reverses=journal, reason="Again")
    with pytest.raises(IntegrityError, match="reversal_has_reason"), transaction.atomic():
        Journal.objects.create(**row, reverses=ahead)


def test_check_holds_a_reversal_to_what_it_reverses():
    market = make_market()
    journal = post(market, date(2025, 6, 3), "fee", "", TEN)
    partial = Draft("reversal", reverses=journal, reason="Wrong").add({"cash": D(-9), "other": D(9)})
    [reversal] = post_all(market, DAY, [partial])
    assert messages(market) == [
        f"{reversal} is dated before {journal}, which it reverses.",
        f"{reversal} reverses {journal}, but leaves $1.00 of it on cash.",
        f"{reversal} reverses {journal}, but leaves -$1.00 of it on other.",
    ]
