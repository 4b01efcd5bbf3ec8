"""Reversing payments and collateral, and a payment that puts collateral back."""

from decimal import Decimal as D

import pytest

from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.ledger.models import Journal
from settlements.markets.services.departures import merge
from tests.support.corrections import Office, billed, correct
from tests.support.defaults import day
from tests.support.interest import Pjm

pytestmark = pytest.mark.django_db
CARRIED = "operator:carried_shortfall"


def test_a_payment_keyed_to_the_wrong_party_leaves_no_trace_in_the_balances():
    office = billed()
    before = office.totals("trial-balance", "balance", by="account")
    office.wire("W1", "A", "06-05", 1300)
    office.run("06-05")
    closed = office.report("invoices", "06-05")
    fix = office.correct("reverse_payment", "W1")
    assert fix.effects == [
        "Payment W1 of $1,300.00 from A is reversed.",
        "$1,000.00 of invoice M-000001 is open again.",
    ]
    assert office.totals("trial-balance", "balance", by="account") == before
    assert office.report("invoices", "06-05") == closed
    assert office.report("invoices", "06-06")[0]["paid"] == 0
    assert [str(row["reversed"]) for row in office.report("payments")] == ["2025-06-06"]
    reversals = Journal.objects.filter(reverses__isnull=False)
    assert sorted(one.reverses.kind for one in reversals) == ["payment", "receipt"]
    with pytest.raises(UserError, match="already corrected by FIX1"):
        office.correct("reverse_payment", "W1")
    assert "was reversed, and stays so" in office.wire("W1", "A", "06-05", 1300).warnings[0]


def test_a_later_payment_goes_back_to_the_oldest_invoice():
    office = Office()
    office.bill("06-02", A=1000, B=-1000)
    office.bill("06-03", A=700, B=-700)
    office.run("06-05")
    office.wire("WRONG", "A", "06-06", 1000)
    office.wire("RIGHT", "A", "06-06", 1000)
    office.correct("reverse_payment", "WRONG")
    assert [row["paid"] for row in office.report("invoices", participant="A")] == [1000, 0]
    office.run("06-10")
    assert office.lates() == []


@pytest.mark.slow
def test_a_payment_that_followed_a_mistaken_one_goes_to_the_earliest_debt():
    office = billed()
    office.bill("06-03", A=700, B=-700)
    office.run("06-13")
    office.wire("WRONG", "A", "06-14", 1000)
    office.wire("RIGHT", "A", "06-14", 400)
    office.correct("reverse_payment", "WRONG")
    assert [row["paid"] for row in office.report("invoices", participant="A")] == [400, 0]
    assert office.totals("invoices", "paid") == {"A": 400} and office.balance(CARRIED) == 0


def test_a_payment_that_is_not_yet_booked_is_cancelled():
    office = billed(payments__assume_paid="true")
    office.wire("W1", "A", "06-09", 5, "M-000001")
    assert "cancelled before it is booked" in office.correct("reverse_payment", "W1").effects[0]
    office.run("06-11")
    assert (office.paid(), office.lates()) == ({"A": 1000, "B": -600, "C": -400}, [])
    assert office.market.payments.get().taken is None


@pytest.mark.slow
def test_creditors_keep_their_money_when_a_wire_is_returned():
    office = billed()
    office.deposit("C1", "A", "06-05", 250)
    office.wire("W1", "A", "06-10", 1000)
    office.run("06-12")
    office.correct("reverse_payment", "W1")
    office.run("06-13")
    assert office.paid() == {"A": 250, "B": -600, "C": -400}
    assert (office.case("A")["outstanding"], office.balance(CARRIED)) == (750, -750)
    assert (office.balance("cash"), office.lates()) == (0, [("A", 1)])
    assert [amount for _, amount, _ in office.schedule()] == [750]
    office.wire("W2", "A", "06-16", 750)
    office.run("06-16")
    assert (office.case("A")["status"], office.balance(CARRIED)) == ("cured", 0)


@pytest.mark.slow
def test_creditors_who_have_yet_to_be_paid_are_cut():
    office = Office()
    office.bill("06-02", A=1000, D=1000, B=-1200, C=-800)
    office.run("06-04")
    office.wire("W1", "A", "06-10", 500)
    office.wire("W2", "A", "06-10", 500)
    office.wire("W3", "D", "06-10", 900)
    office.run("06-10")
    office.correct("reverse_payment", "W1")
    office.run("06-11")
    assert office.paid() == {"A": 500, "D": 900, "B": -840, "C": -560}
    assert office.balance(CARRIED) == 0


@pytest.mark.slow
@pytest.mark.parametrize(("through", "paid", "carried"), [("06-11", 0, 0), ("06-12", -600, -1000)])
def test_a_reversed_recovery_opens_the_case_again(through, paid, carried):
    office = billed()
    office.run("06-11")
    office.wire("W1", "A", "06-12", 1000)
    assert office.case("A")["status"] == "cured"
    office.run(through)
    office.correct("reverse_payment", "W1")
    office.run("06-13")
    case = office.case("A")
    assert (case["status"], case["initial"], case["recovered"], case["outstanding"]) == (
        "breach",
        1000,
        0,
        1000,
    )
    assert (office.paid().get("B", 0), office.balance(CARRIED)) == (paid, carried)
    assert [(row["count"], row["cured_on"]) for row in office.report("breaches")] == [(1, None)]


@pytest.mark.slow
def test_an_old_debt_joins_the_case_that_is_open_now():
    office = billed()
    office.run("06-11")
    office.wire("W1", "A", "06-12", 1000)
    office.bill("06-12", A=30, B=-30)
    office.run("06-24")
    office.correct("reverse_payment", "W1")
    office.run("06-25")
    assert [(row["status"], row["outstanding"]) for row in office.report("defaults")] == [
        ("cured", 0),
        ("breach", 1030),
    ]


@pytest.mark.slow
def test_an_invoice_that_was_late_already_counts_once():
    office = billed()
    office.deposit("C1", "A", "06-05", 300)
    office.wire("W1", "A", "06-10", 700)
    office.run("06-12")
    office.correct("reverse_payment", "W1")
    office.run("06-13")
    assert [(row["count"], row["cured_on"]) for row in office.report("breaches")] == [(1, None)]
    assert office.case("A")["outstanding"] == 700


@pytest.mark.slow
def test_what_it_paid_for_a_sister_and_of_an_opening_debt_is_owed_again():
    office = Office("A1 A2 B")
    office.bill("06-02", A1=100, B=-100)
    office.run("06-11")
    office.declare("A", "06-12", 50)
    office.run("06-12")
    office.wire("W1", "A2", "06-13", 120)
    assert office.case("A")["outstanding"] == 30
    office.correct("reverse_payment", "W1")
    office.run("06-13")
    assert (office.case("A")["outstanding"], office.balance("default:A"), office.paid()) == (150, 50, {})


def test_money_that_was_refunded_becomes_a_debt():
    office = billed()
    office.wire("W1", "D", "06-05", 80)
    office.correct("refund", "D", 30)
    office.correct("reverse_payment", "W1")
    assert (office.case("D")["outstanding"], office.credit(), office.balance("cash")) == (30, {}, 0)


def test_interest_on_a_late_payment_that_is_returned_is_not_charged_twice():
    pjm = Pjm("2025-08-01", "A", interest__late_payments="true", payments__assume_paid="false")
    pjm.load("ferc-rates", "quarter,annual_rate\n2025-Q3,7.50")
    pjm.load("statements", "participant,stream,operating_day,amount\nA,DAM,2025-07-15,100000")
    pjm.load("payments", "reference,participant,date,amount\nW1,A,2025-08-14,100000\nW2,A,2025-08-18,100000")
    correct(pjm.market, "reverse_payment", "W1", on="2025-08-15")
    run_through(pjm.market, day("08-18"))
    rows = pjm.report("interest")
    assert [(row["principal"], row["through"].day) for row in rows] == [
        (100000, 14),
        (-100000, 14),
        (100000, 18),
    ]
    assert sum(row["amount"] for row in rows) == rows[-1]["amount"] > 0


def test_a_payment_naming_an_invoice_that_collateral_paid_puts_it_back_as_cash():
    office = billed()
    office.deposit("C1", "A", "06-05", 600, "letter_of_credit")
    office.run("06-11")
    office.wire("W1", "A", "06-12", 700, "M-000001")
    assert (office.case("A")["outstanding"], office.collateral("cash")) == (0, {"A": 300})
    office.wire("W2", "A", "06-12", 500, "M-000001")
    assert (office.collateral("cash"), office.collateral(), office.credit()) == (
        {"A": 600},
        {"A": 600},
        {"A": 200},
    )
    office.correct("reverse_payment", "W2")
    assert (office.collateral(), office.credit()) == ({"A": 300}, {})


def test_a_payment_that_names_no_invoice_stays_as_credit():
    office = billed()
    office.deposit("C1", "A", "06-05", 1000)
    office.run("06-11")
    office.wire("W1", "A", "06-12", 1000)
    assert (office.collateral(), office.credit()) == ({}, {"A": 1000})


@pytest.mark.slow
def test_reversed_collateral_that_was_drawn_opens_what_it_paid():
    office = billed()
    office.deposit("RIGHT", "A", "06-05", 300)
    office.deposit("WRONG", "A", "06-05", 900)
    office.run("06-12")
    office.correct("reverse_collateral", "WRONG")
    assert (office.collateral(), office.paid()["A"]) == ({}, 300)
    office.run("06-13")
    assert (office.case("A")["outstanding"], office.balance(CARRIED), office.lates()) == (
        700,
        -700,
        [("A", 1)],
    )


@pytest.mark.slow
def test_a_second_mistaken_letter_of_credit_answers_for_what_was_drawn_on_the_first():
    office = billed()
    office.deposit("FIRST", "A", "06-05", 300, "letter_of_credit")
    office.run("06-11")
    office.deposit("SECOND", "A", "06-12", 500, "letter_of_credit")
    office.correct("reverse_collateral", "FIRST")
    assert (office.collateral(), office.paid()["A"]) == ({"A": 200}, 300)
    office.correct("reverse_collateral", "SECOND")
    assert (office.collateral(), office.case("A")["outstanding"]) == ({}, 1000)


def test_collateral_is_reversed_whatever_the_available_credit_and_a_call_follows():
    office = Office("A", credit__frequency="business_days")
    office.load("counter-parties", "A,0", header="code,unsecured_limit")
    office.deposit("C1", "A", "06-02", 10**6)
    office.bill("06-02", A=1000)
    office.run("06-04")
    assert office.report("collateral-calls") == []
    office.correct("reverse_collateral", "C1")
    office.run("06-05")
    [call] = office.report("collateral-calls")
    assert call["collateral"] == 0 and call["amount"] >= 1000


def test_a_release_is_reversed_and_a_released_letter_of_credit_is_not():
    office = Office("A")
    office.deposit("IN", "A", "06-02", 100, "letter_of_credit")
    office.deposit("OUT", "A", "06-02", -40, "letter_of_credit")
    with pytest.raises(UserError, match=r"\$40.00 of A's letter_of_credit has been released"):
        office.correct("reverse_collateral", "IN")
    office.correct("reverse_collateral", "OUT")
    assert office.collateral() == {"A": D(100)}


@pytest.mark.slow
def test_a_reversal_after_a_merger_falls_on_the_party_that_remains():
    office = billed()
    office.deposit("WRONG", "A", "06-05", 400)
    office.deposit("RIGHT", "D", "06-05", 100)
    office.run("06-11")
    office.wire("W1", "A", "06-12", 600)
    office.run("06-12")
    merge(office.party("A"), office.party("D"))
    office.correct("reverse_collateral", "WRONG")
    office.correct("reverse_payment", "W1")
    office.run("06-13")
    assert (office.collateral(), office.paid()["A"]) == ({}, 100)
    assert (office.case("A")["outstanding"], office.case("D")["outstanding"]) == (0, 900)
