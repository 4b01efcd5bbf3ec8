"""FERC interest on late payments and refunds."""

from datetime import date
from decimal import Decimal as D

import pytest

from interest.rules.ferc import refunded_parts
from interest.services import record_rate
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from tests.support.billing import bill, pay
from tests.support.interest import Pjm
from tests.support.markets import make_market, make_participant

pytestmark = pytest.mark.django_db

RATES = "quarter,annual_rate\n2025-Q3,7.50\n2025-Q4,7.50"


def unpaid_since_12_august(**settings):
    pjm = Pjm("2025-08-01", "A", **settings)
    pjm.load("statements", "participant,stream,operating_day,amount\nA,DAM,2025-07-15,100000")
    pjm.bill("2025-07", A=0)
    return pjm


def charges(pjm):
    return [
        (row["principal"], str(row["after"]), str(row["through"]), row["amount"])
        for row in pjm.report("interest")
    ]


def test_the_worked_example_comes_out_of_imported_rates():
    pjm = Pjm("2025-01-02", "A")
    pjm.load("ferc-rates", "quarter,annual_rate\n2006-Q3,7.74\n2006-Q4,8.17")
    rows = pjm.report("ferc-interest", date(2006, 11, 30), principal="100000", after="2006-08-16")
    assert [str(row["interest"]) for row in rows] == ["319.35", "640.00", "696.62", "676.43"]
    with pytest.raises(UserError, match="no FERC interest rate for 2007-Q1"):
        pjm.report("ferc-interest", date(2007, 1, 1), principal="100000", after="2006-08-16")


def test_each_part_of_a_late_payment_earns_interest_up_to_its_own_day():
    pjm = unpaid_since_12_august(interest__late_payments="true")
    pjm.load("ferc-rates", RATES)
    pjm.pay("A", "2025-08-14", 31000)
    pjm.pay("A", "2025-08-17", 69000)
    pjm.run("2025-08-17")
    # August's factor is 7.5% ÷ 365 × 31 = .0064, for 2 and for 5 of its 31 days.
    assert charges(pjm) == [
        (31000, "2025-08-12", "2025-08-14", D("12.80")),
        (69000, "2025-08-12", "2025-08-17", D("71.23")),
    ]
    pjm.bill("2025-08")
    assert pjm.invoice("A")["amount"] == -pjm.balance("operator:interest") == D("84.03")
    assert pjm.problems() == []


def test_interest_runs_from_the_day_to_which_a_new_holiday_moved_the_due_date():
    pjm = Pjm("2025-08-01", "A", interest__late_payments="true", payments__assume_paid="false")
    pjm.load("statements", "participant,stream,operating_day,amount\nA,DAM,2025-07-15,100000")
    pjm.load("ferc-rates", RATES)
    pjm.run("2025-08-11")
    pjm.load("holidays", "calendar,date\nbank,2025-08-12")
    pjm.pay("A", "2025-08-13", 69000)
    pjm.pay("A", "2025-08-15", 31000)
    pjm.run("2025-08-15")
    assert charges(pjm) == [(31000, "2025-08-13", "2025-08-15", D("12.80"))]


def test_a_late_payment_earns_nothing_unless_the_rulebook_says_so():
    pjm = unpaid_since_12_august()
    pjm.pay("A", "2025-08-14", 100000)
    pjm.run("2025-08-14")
    assert charges(pjm) == []


def test_a_missing_rate_stops_the_run_until_it_is_imported():
    pjm = unpaid_since_12_august(interest__late_payments="true")
    pjm.pay("A", "2025-08-15", 31000)
    with pytest.raises(UserError, match="FERC interest rate for 2025-Q3"):
        pjm.run("2025-08-16")
    pjm.market.refresh_from_db()
    # The payment was booked as its day opened, so its interest is noted, with no amount yet.
    assert pjm.market.business_date == date(2025, 8, 15)
    assert charges(pjm) == [(31000, "2025-08-12", "2025-08-15", None)]
    pjm.load("ferc-rates", RATES)
    pjm.run("2025-08-16")
    assert charges(pjm) == [(31000, "2025-08-12", "2025-08-15", D("19.20"))]


def test_an_ercot_market_bills_late_interest_on_its_weekly_invoice():
    market = make_market(date(2025, 7, 1), settings={"interest.late_payments": "true"})
    record_rate(market, date(2025, 7, 1), D("7.50"))
    qse = make_participant(market, "Q")
    bill(qse, date(2025, 7, 1), 31000)  # invoiced on 3 July, due on the 10th
    pay(qse, date(2025, 7, 14), 31000)
    run_through(market, date(2025, 7, 17))
    invoice = market.invoices.get(stream="RTM")
    assert (invoice.issued, invoice.amount) == (date(2025, 7, 17), D("25.60"))


@pytest.mark.parametrize(
    ("paid", "expected"), [(1000000, [(-310000, "2025-08-12", "2025-09-12", D("-1984.80"))]), (0, [])]
)
def test_a_refund_earns_interest_only_on_a_charge_that_was_paid(paid, expected):
    pjm = Pjm("2025-08-01", "A", interest__refunds="true")
    pjm.load("ferc-rates", RATES)
    event = "event,date,participant,charge\nE,2025-04-10,A,{}"
    pjm.load("performance", event.format(1000000))
    pjm.bill("2025-07", A=paid)
    pjm.load("performance", event.format(690000))
    pjm.bill("2025-08")
    # 310,000 × .0064 × 19/31 = 1,216.00, and 310,000 × .0062 × 12/30 = 768.80.
    assert charges(pjm) == expected
    assert pjm.problems() == []


@pytest.mark.parametrize(("up", "down"), ["EF", "FE"])
def test_a_refund_gives_back_its_own_events_charge_and_not_another_of_the_same_month(up, down):
    pjm = Pjm("2025-08-01", "A", interest__refunds="true")
    pjm.load("ferc-rates", RATES)
    events = f"event,date,participant,charge\n{up},2025-04-10,A,{{}}\n{down},2025-04-10,A,{{}}"
    pjm.load("performance", events.format(1000000, 1000000))
    pjm.bill("2025-07")
    pjm.load("performance", events.format(1500000, 690000))
    pjm.bill("2025-08")
    assert charges(pjm) == [(-310000, "2025-08-12", "2025-09-12", D("-1984.80"))]


def test_a_resettlement_in_a_members_favour_is_a_refund():
    pjm = Pjm("2025-08-01", "A", interest__refunds="true")
    pjm.load("ferc-rates", RATES)
    statement = "participant,stream,operating_day,amount,run\nA,DAM,2025-07-15,{},{}"
    pjm.load("statements", statement.format(31000, "initial"))
    pjm.bill("2025-07")
    pjm.load("statements", statement.format(-5000, "final"))
    pjm.bill("2025-08")
    assert charges(pjm) == [(-31000, "2025-08-12", "2025-09-12", D("-198.48"))]


@pytest.mark.parametrize(
    ("earlier", "refund", "parts"),
    [([100, 50], 120, [70, 50]), ([100, -30], 100, [70, 0]), ([-40, 100], 80, [0, 60]), ([], 10, [])],
)
def test_a_refund_gives_back_the_latest_charge_first(earlier, refund, parts):
    assert refunded_parts([D(amount) for amount in earlier], D(refund)) == parts
