from datetime import UTC, datetime, timedelta
from decimal import Decimal as D
from itertools import pairwise
from unittest import mock

import pytest

from settlements.defaults import services, signals
from settlements.files.reporting import build
from settlements.jobs.services import run_through
from settlements.markets.services import change_setting
from tests.support.defaults import Desk, day

pytestmark = pytest.mark.django_db

LONG_AGO = "2024-11-15"  # its 180 days are over when the books begin


def test_february_2021_takes_1197_sets():
    desk = Desk(start="2021-03-01")
    desk.declare("A", "2021-02-26", "2992497089.61")
    desk.run("2021-03-01")
    sets = desk.report("uplift-schedule")
    assert [row["amount"] for row in sets] == [2_500_000] * 1196 + [D("2497089.61")]
    assert sets[0]["issue_date"] == day("2021-08-25")
    assert min((later["issue_date"] - first["issue_date"]).days for first, later in pairwise(sets)) == 30


def close_until(desk, morning):
    now = datetime.combine(day(morning), datetime.min.time(), UTC) + timedelta(hours=15)
    with mock.patch("settlements.markets.services.markets.timezone", now=lambda: now):
        run_through(desk.market, day(morning) - timedelta(1))


def test_a_live_market_that_comes_back_on_a_monday_has_reached_the_present_on_friday():
    desk = Desk(live=True, start="06-04")
    desk.activity("2024-10", B=1)
    desk.declare("A", LONG_AGO, 100)
    close_until(desk, "06-09")
    assert desk.schedule() == [("2025-06-06", 100, "issued")]


@pytest.mark.slow
def test_a_live_market_that_was_down_for_100_days_issues_one_set_and_the_next_30_days_later():
    desk = Desk(live=True, payments__assume_paid=True)
    desk.activity("2024-10", B=1)
    desk.declare("A", LONG_AGO, 10_000_000)
    close_until(desk, "09-10")
    assert desk.schedule()[:2] == [("2025-09-09", 2_500_000, "issued"), ("2025-10-09", 2_500_000, "planned")]
    close_until(desk, "10-10")
    assert [status for _, _, status in desk.schedule()] == ["issued", "issued", "planned", "planned"]
    assert desk.schedule()[1][0] == "2025-10-09"


@pytest.mark.parametrize(
    ("rulebook", "expected"),
    [
        ("ercot-classic", [("2025-12-01", 2_500_000), ("2025-12-31", 500_000)]),
        ("ercot-2026", [("2025-09-02", 2_500_000), ("2025-10-02", 500_000)]),
        ("pjm", [("2025-07-02", 3_000_000)]),
    ],
)
def test_each_rulebooks_wait_and_cap(rulebook, expected):
    desk = Desk(rulebook=rulebook)
    desk.declare("A", "06-02", 3_000_000)
    desk.run("06-02")
    assert [planned[:2] for planned in desk.schedule()] == expected


def short_paid(codes="A B X Y Z", **settings):
    """A leaves B 1,000 short on 10 June. The first set goes out on the 11th and falls due on the 12th."""
    quick = {"uplift__wait_days": 1, "uplift__spacing_days": 5, "billing__due_days__uplift": 1}
    desk = Desk(codes, **quick | settings)
    desk.activity(A=500, X=10, Y=60, Z=30)
    desk.bill("06-02", A=1000, B=-1000)
    return desk


@pytest.mark.slow
def test_uplift_makes_creditors_whole_and_a_later_recovery_refunds_it():
    desk = short_paid(uplift__cap=600)
    desk.pay("06-12", X=60, Y=360, Z=180)
    desk.run("06-12")
    assert desk.paid()["B"] == -600
    assert desk.schedule() == [("2025-06-11", 600, "issued"), ("2025-06-16", 400, "planned")]

    desk.pay("06-13", A=500)
    desk.run("06-17")
    assert desk.schedule() == [("2025-06-11", 600, "issued")]
    assert desk.paid() == {"A": 500, "B": -1000, "X": 50, "Y": 300, "Z": 150}
    assert (desk.case("A")["uplifted"], desk.case("A")["outstanding"]) == (600, 500)


@pytest.mark.slow
def test_unpaid_uplift_opens_a_case_and_is_planned_once_without_its_recipient():
    desk = short_paid()
    desk.pay("06-12", Y=600, Z=300)
    desk.run("06-13")
    assert (desk.case("X")["outstanding"], desk.paid()["B"]) == (100, -900)
    assert desk.schedule() == [("2025-06-11", 1000, "issued"), ("2025-06-16", 100, "planned")]

    desk.pay("06-17", Y="66.67", Z="33.33")
    desk.run("06-17")
    assert (desk.uplift(set=2), desk.paid()["B"]) == ({"Y": D("66.67"), "Z": D("33.33")}, -1000)

    desk.pay("06-18", X=100)
    desk.run("06-23")
    assert desk.paid(stream="UPLIFT") == {"X": 100, "Y": 600, "Z": 300}
    assert len(desk.schedule()) == 2


@pytest.mark.slow
def test_a_credit_note_cancels_unpaid_uplift_when_the_first_defaulter_repays_it():
    desk = short_paid()
    desk.pay("06-12", Y=600, Z=300)
    desk.pay("06-13", A=100)
    desk.run("06-16")
    assert desk.invoice("X", "UPLIFT").applications.get().source == "credit_note"
    assert (desk.case("X")["status"], desk.paid()["B"], len(desk.schedule())) == ("cured", -1000, 1)
    assert desk.totals("uplift", "returned") == {"X": 100}


@pytest.mark.slow
def test_uplift_that_is_not_yet_due_is_cancelled_or_refunded_as_it_stands():
    desk = short_paid(billing__due_days__uplift=2)
    desk.run("06-11")
    desk.pay("06-12", Y=600)
    desk.pay("06-13", A=1000)
    desk.run("06-18")
    assert [row["counter_party"] for row in desk.report("defaults")] == ["A"]
    assert (desk.balance("cash"), desk.balance("operator:uplift"), desk.balance("participant:Y")) == (0, 0, 0)


@pytest.mark.slow
def test_receipts_go_to_the_earliest_shortfall_whoever_fails_to_pay():
    desk = short_paid("A B C D X Y Z", uplift__wait_days=0, uplift__spacing_days=30)
    change_setting(desk.market, "uplift.streams", "RTM")
    change_setting(desk.market, "uplift.streams", "all", day("06-12"))
    desk.bill("06-03", C=500, D=-500)
    desk.run("06-11")
    assert desk.uplift() == {}
    desk.declare("A", "06-12")
    desk.pay("06-13", X=150, Y=900)
    desk.run("06-13")
    assert desk.uplift() == {"X": 150, "Y": 900, "Z": 450}
    assert desk.totals("short-payments", "short") == {"D": 450}


def test_a_stream_that_is_not_uplifted_is_never_planned():
    desk = short_paid(uplift__streams="RTM, AUCTION")
    desk.run("06-12")
    assert (desk.schedule(), desk.case("A")["outstanding"]) == ([], 1000)


def test_a_set_waits_for_activity_says_so_and_does_not_hold_the_day():
    desk = Desk()
    desk.declare("A", LONG_AGO, 100)
    desk.activity("2024-10", run="final", B=1)
    desk.run("06-02")
    assert "no true-up activity on file for 2024-10" in desk.market.jobs.get(status="waiting").waiting_for
    desk.activity("2024-10", A=5, B=0)
    desk.run("06-03")
    assert "adds up to zero" in desk.warnings("uplift-schedule")
    assert (desk.uplift(), desk.report("invoices")) == ({}, [])

    desk.activity("2024-10", C=5)
    desk.run("06-04")
    assert (desk.schedule(), desk.uplift()) == ([("2025-06-04", 100, "issued")], {"C": 100})
    assert not desk.market.jobs.filter(status="waiting").exists()


@pytest.mark.parametrize(
    ("rulebook", "expected"), [("ercot-classic", (20, 30, 50)), ("ercot-2026", (40, 10, 50))]
)
def test_crr_activity_is_derived_unless_imported(rulebook, expected):
    desk = Desk(rulebook=rulebook)
    ids = dict(desk.market.participants.values_list("code", "pk"))

    def inventory(**_):
        return {
            (ids["B"], "crr_sales"): D(20),
            (ids["B"], "crr_owned"): D(20),
            (ids["D"], "crr_purchases"): D(999),
        }

    signals.crr_activity.connect(inventory)
    desk.activity("2024-10", "crr_purchases", D=50)
    if rulebook == "ercot-2026":
        desk.activity("2024-10", "dam_ancillary", "initial", C=99)
        desk.activity("2024-10", "dam_ancillary", "final", C=10)
    else:
        desk.activity("2024-10", C=30)
    desk.declare("A", LONG_AGO, 100)
    desk.run("06-02")
    assert desk.uplift() == dict(zip("BCD", expected, strict=True))


def test_an_instalment_that_falls_on_a_weekend_may_come_on_monday():
    desk = Desk(start="06-06")
    desk.declare("A", "06-06", 100)
    desk.load("repayment-plans", "R,A,2025-06-06,2025-06-07,60")
    desk.pay("06-09", A=60)
    desk.run("06-09")
    assert (desk.market.repayment_plans.get().status, desk.schedule()[0][1]) == ("completed", 40)


def test_a_plan_holds_its_amount_out_of_uplift_until_it_is_broken():
    desk = Desk(uplift__spacing_days=1, payments__assume_paid=True)
    desk.activity("2024-10", B=1)
    desk.declare("A", LONG_AGO, 1000)
    desk.load("repayment-plans", "R,A,2025-06-02,2025-06-03,300", "R,A,2025-06-02,2025-06-05,400")
    desk.pay("06-03", A=300)
    desk.run("06-04")
    assert desk.schedule() == [("2025-06-02", 300, "issued")]
    desk.pay("06-05", A=150)
    desk.run("06-05")
    assert desk.market.repayment_plans.get().status == "broken"
    assert desk.schedule()[1:] == [("2025-06-06", 250, "planned")]


def test_expected_uplift_is_the_share_of_planned_sets_and_of_a_bankruptcy_plan():
    desk = Desk()
    desk.activity(B=1, C=3)
    desk.declare("A", "06-02", 20_000_000)
    desk.declare("D", "06-02", 1_000)
    plan = "R,D,2025-06-02,{},{},bankruptcy"
    desk.load("repayment-plans", plan.format("2026-01-05", 200), plan.format("2027-01-05", 800))
    desk.run("06-02")

    # Sets on 1 and 31 December, 30 January, 2 March, 1 April, 1 May and 1 June fall within the year.
    found = services.expected_uplift(desk.market, day("06-02"))
    assert set(found) == {desk.party("B").pk, desk.party("C").pk}
    own = found[desk.party("B").pk]
    terms = own.within_year, own.later, own.five_years, own.bankruptcy_later
    assert [term.value for term in terms] == [4_375_000, 625_000, 5_000_000, 200]


def test_expected_uplift_is_estimated_from_the_latest_month_until_its_own_is_on_file():
    desk = Desk()
    desk.declare("A", "06-02", 100)
    desk.run("06-02")
    assert services.expected_uplift(desk.market, day("06-02")) == {}
    desk.activity("2025-01", B=1, C=3)
    own = services.expected_uplift(desk.market, day("06-02"))[desk.party("C").pk].within_year
    assert (own.value, own.parts[0].inputs["reference period"]) == (75, "2025-01")


def test_expected_uplift_names_a_case_only_once_it_is_declared():
    desk = short_paid("A B D X Y Z", uplift__wait_days=90)
    desk.declare("D", "06-02", 600)
    desk.run("06-10")

    def parts():
        own = services.expected_uplift(desk.market, day("06-12"))[desk.party("X").pk].within_year
        return [(part.name, part.value, part.inputs.get("amount")) for part in own.parts]

    # X has 10 of 600 MWh with A's, and 10 of 100 without.
    assert parts() == [("Default D-D", 10, 600), ("Other short payments", 100, None)]
    desk.declare("A", "06-11")
    desk.run("06-11")
    assert parts() == [("Default D-A", 100, 1000), ("Default D-D", 60, 600)]


@pytest.mark.slow
def test_one_case_that_cannot_be_shared_holds_up_the_set_until_a_plan_holds_it_out():
    desk = Desk(billing__due_days__dam=1, uplift__wait_days=0, start="06-04")
    desk.bill("06-02", A=1000, B=-1000)
    desk.activity("2024-10", C=1)
    desk.run("06-05")
    desk.declare("D", LONG_AGO, 70)
    desk.run("06-06")
    assert desk.uplift() == {}
    for name in ("uplift", "uplift-schedule"):
        assert "default CASE-1" in desk.warnings(name)
        [warning] = build(name, desk.market, counter_party=desk.party("B")).warnings
        assert "share a short payment by max_activity" in warning
    desk.load("repayment-plans", "R,A,2025-06-09,2025-09-01,1000")
    desk.run("06-09")
    assert desk.uplift() == {"C": 70}


@pytest.mark.slow
def test_a_creditor_that_leaves_its_uplift_unpaid_is_set_off_in_one_day_and_no_cent_goes_round():
    desk = Desk("A B C", uplift__wait_days=1)
    desk.bill("06-02", A=1000, B=-400, C=-600)
    desk.activity(B=1, C=9)
    desk.pay("06-18", B=100)
    # B's 100 is the only cash. It is B's 40% of 250, so C's 60% is 150, all of it set off.
    desk.run("06-20")
    paid = desk.paid(stream="DAM")
    assert paid["B"] == -100
    assert abs(paid["C"] + 150) <= 0.05
    assert desk.case("C")["outstanding"] == 900 + paid["C"]
    desk.run("06-23")
    assert desk.paid(stream="DAM") == paid
