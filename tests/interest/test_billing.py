"""Instalments, interest, holdbacks and revisions on the monthly bill."""

from datetime import date
from decimal import Decimal as D

import pytest

from settlements.kernel.explain import Figure
from settlements.markets.services import change_setting
from tests.support.interest import JUNE_2016, Pjm

pytestmark = pytest.mark.django_db

ELLIOTT = """
    event,date,participant,charge,bonus,instalments,annual_rate
    WSE,2022-12-23,A,900000,,9,6.31
    WSE,2022-12-23,B,300000,,,
    WSE,2022-12-23,C,,900000,,
    WSE,2022-12-23,D,,300000,,
"""
NINE_MONTHS = [f"2023-{number:02d}" for number in range(3, 12)]


@pytest.mark.slow
def test_an_event_in_each_month_gets_its_first_bill_and_number_of_instalments():
    pjm = Pjm("2016-06-01", "AB")
    expected = {
        "2016-06": ("2016-09", 9),
        "2016-07": ("2016-10", 8),
        "2016-08": ("2016-11", 7),
        "2016-09": ("2016-12", 6),
        "2016-10": ("2017-01", 5),
        "2016-11": ("2017-02", 4),
        "2016-12": ("2017-03", 3),
        "2017-01": ("2017-04", 2),
        "2017-02": ("2017-05", 1),
        "2017-03": ("2017-06", 1),
        "2017-04": ("2017-07", 1),
        "2017-05": ("2017-08", 1),
    }
    rows = "".join(f"E{month},{month}-28,A,2520,\nE{month},{month}-28,B,,2520\n" for month in expected)
    pjm.load("performance", f"event,date,participant,charge,bonus\n{rows}")
    pjm.bill(*list(expected)[2:], "2017-06", "2017-07", "2017-08", "2017-09")
    for month, (first, count) in expected.items():
        charges = pjm.report("performance", event=f"E{month}", participant="A")
        assert charges[0]["billing_month"] == first
        assert [row["amount"] for row in charges] == [2520 // count] * count
    february = next(row for row in pjm.report("invoices") if row["issued"] == date(2017, 3, 7))
    assert february["amount"] == 280 + 315 + 360 + 420 + 504 + 630
    assert pjm.problems() == []


@pytest.mark.slow
def test_an_extended_schedule_bears_interest_that_goes_to_the_bonuses():
    pjm = Pjm("2023-01-03", performance__holdback="25%")
    pjm.load("performance", ELLIOTT)
    pjm.bill("2023-03")
    assert pjm.amounts("2023-03", 1667, "initial") == {"A": "100000.00", "B": "100000.00"}
    assert pjm.amounts("2023-03", 1667, "interest") == {"A": "1226.94"}
    assert pjm.amounts("2023-03", 2667, "initial") == {"C": "-112500.00", "D": "-37500.00"}
    assert pjm.amounts("2023-03", 2667, "interest") == {"C": "-690.15", "D": "-230.05"}  # of 920.20
    assert pjm.balance("operator:performance:holdback") == D("-50306.74")

    pjm.bill(*NINE_MONTHS[1:], "2023-12", "2024-01")
    assert pjm.amounts("2023-04", 2667, "true_up", "2023-03") == {"C": "-37730.06", "D": "-12576.69"}
    assert pjm.amounts("2023-06", 1667, "initial") == {"A": "100000.00"}
    rows = pjm.report("performance")
    interest = [row["amount"] for row in rows if (row["line_item"], row["kind"]) == ("1667", "interest")]
    assert interest == [D("1226.94")] * 8 + [D("1226.98")]
    assert sum(interest) == D("11042.50")
    assert {row["kind"] for row in rows if row["billing_month"] >= "2023-12"} == {"true_up"}
    assert pjm.balance("operator:performance:holdback") == 0
    assert sum(row["amount"] for row in rows) == -pjm.balance("operator:performance:rounding")
    assert pjm.problems() == []


def test_interest_may_have_a_holdback_of_its_own():
    pjm = Pjm("2023-01-03", performance__interest_holdback="0.5")
    pjm.load("performance", ELLIOTT)
    pjm.bill("2023-03")
    assert pjm.amounts("2023-03", 2667, "initial") == {"C": "-150000.00", "D": "-50000.00"}
    assert pjm.amounts("2023-03", 2667, "interest") == {"C": "-460.10", "D": "-153.37"}  # of 613.47


def test_a_month_keeps_the_holdback_that_it_was_billed_under():
    pjm = Pjm("2023-01-03", performance__holdback="0.25")
    pjm.load("performance", ELLIOTT)
    change_setting(pjm.market, "performance.holdback", "0.15", date(2023, 4, 1))
    pjm.bill("2023-03", "2023-04")
    assert pjm.amounts("2023-03", 2667, "initial")["D"] == "-37500.00"
    assert pjm.amounts("2023-04", 2667, "initial")["D"] == "-42500.00"
    assert pjm.amounts("2023-04", 2667, "true_up", "2023-03")["D"] == "-12576.69"


def statement(pjm, month, member):
    rows = pjm.report("performance-statement", month=month, participant=member)
    return [(row["adjustment"], row["description"], str(row["amount"])) for row in rows]


def test_interest_is_an_adjustment_in_march_2023_and_inside_the_line_item_from_april():
    pjm = Pjm("2023-01-03", performance__holdback="0.25")
    pjm.load("performance", ELLIOTT)
    pjm.bill("2023-03", "2023-04")
    assert statement(pjm, "2023-03", "A") == [(False, None, "100000.00"), (True, "Interest", "1226.94")]
    assert statement(pjm, "2023-03", "D") == [(False, None, "-37500.00"), (True, "Interest", "-230.05")]
    assert statement(pjm, "2023-04", "A") == [(False, None, "101226.94")]
    assert statement(pjm, "2023-04", "D") == [(False, None, "-37730.05"), (True, None, "-12576.69")]
    items = pjm.market.items.filter(participant__code="A").order_by("pk")
    assert [item.description for item in items] == [
        "1667 Non-Performance Charge, WSE, 2023-03",
        "1667 Non-Performance Charge, WSE, adjustment to 2023-03: Interest",
        "1667 Non-Performance Charge, WSE, 2023-04",
    ]


def test_a_market_may_date_the_two_ways_of_showing_interest_itself():
    pjm = Pjm("2023-01-03", performance__interest_display="line_item")
    pjm.load("performance", ELLIOTT)
    change_setting(pjm.market, "performance.interest_display", "adjustment", date(2023, 4, 1))
    pjm.bill("2023-03", "2023-04")
    assert statement(pjm, "2023-03", "A") == [(False, None, "101226.94")]
    assert statement(pjm, "2023-04", "A") == [(False, None, "100000.00"), (True, "Interest", "1226.94")]


def test_each_area_pays_its_own_bonuses_and_unclaimed_charges_stay_undistributed():
    pjm = Pjm("2017-03-01")
    pjm.load(
        "performance",
        """
        event,date,area,participant,charge,bonus
        E,2017-03-10,EMAAC,A,1000,
        E,2017-03-10,EMAAC,C,,600
        E,2017-03-10,ATSI,A,500,
        E,2017-03-10,ATSI,D,,500
        """,
    )
    pjm.bill("2017-06")
    assert pjm.amounts("2017-06", 1667, "initial") == {"A": "1500.00"}
    assert pjm.amounts("2017-06", 2667, "initial") == {"C": "-600.00", "D": "-500.00"}
    assert pjm.balance("operator:performance:undistributed") == -400
    balances = [
        (row["area"], row["credits"], row["undistributed"]) for row in pjm.report("performance-balances")
    ]
    assert balances == [("ATSI", 500, 0), ("EMAAC", 600, 400)]


@pytest.mark.slow
def test_a_revision_imported_with_the_whole_history_waits_for_its_date():
    pjm = Pjm("2023-01-03")
    pjm.load("performance", ELLIOTT)
    pjm.load(
        "performance",
        """
        event,date,revised,participant,charge,bonus
        WSE,2022-12-23,2023-05-20,A,614700,
        WSE,2022-12-23,2023-05-20,B,204900,
        WSE,2022-12-23,2023-05-20,C,,614700
        WSE,2022-12-23,2023-05-20,D,,204900
        """,
    )
    pjm.bill("2023-03", "2023-04")
    assert pjm.amounts("2023-04", 1667, "initial") == {"A": "100000.00", "B": "100000.00"}
    pjm.bill(*NINE_MONTHS[2:])
    assert pjm.amounts("2023-05", 1667, "initial") == {"A": "68300.00", "B": "68300.00"}
    # Interest falls to 7,542.03, or 838.00 a bill, so 388.94 of it comes back too.
    for past in ("2023-03", "2023-04"):
        assert pjm.amounts("2023-05", 1667, "true_up", past) == {"A": "-32088.94", "B": "-31700.00"}
        assert pjm.amounts("2023-05", 2667, "true_up", past) == {"C": "47841.71", "D": "15947.24"}
    assert sum(row["amount"] for row in pjm.report("performance", participant="A")) == D("622242.03")
    assert pjm.problems() == []


def test_totals_imported_again_with_other_amounts_are_billed_as_a_difference_even_after_the_last_bill():
    pjm = Pjm("2017-03-01")
    pjm.load("performance", "event,date,participant,charge,bonus\nE,2017-03-10,A,1000,\nE,2017-03-10,B,,1000")
    pjm.bill("2017-06")
    log = pjm.load(
        "performance", "event,date,participant,charge,bonus\nE,2017-03-10,A,683,\nE,2017-03-10,B,,683"
    )
    assert "They are revised from 2017-07-15" in log.warnings[0]
    assert pjm.problems() == []
    pjm.bill("2017-07")
    assert pjm.amounts("2017-07", 1667, "true_up", "2017-06") == {"A": "-317.00"}
    assert pjm.amounts("2017-07", 2667, "true_up", "2017-06") == {"B": "317.00"}


def test_an_event_that_is_withdrawn_gives_everything_back():
    pjm = Pjm("2016-09-01", performance__holdback="0.25")
    pjm.load("performance", JUNE_2016)
    pjm.bill("2016-09", "2016-10")
    rows = "".join(f"PAH,2016-06-05,{member},0,0\n" for member in "ABCDEFGH")
    pjm.load("performance", f"event,date,participant,charge,bonus\n{rows}")
    pjm.bill("2016-11", "2016-12")
    for member in "ABCDEFGH":
        assert sum(row["amount"] for row in pjm.report("performance", participant=member)) == 0
    assert pjm.problems() == []


def test_instalments_from_before_the_books_began_go_on_the_first_bill():
    pjm = Pjm("2016-11-20")
    pjm.load("performance", JUNE_2016)
    pjm.bill("2016-11")
    for past in ("2016-09", "2016-10", "2016-11"):
        assert pjm.amounts("2016-11", 1667, "initial", past)["A"] == "11111.11"
    assert pjm.invoice("A")["amount"] == D("33333.33")


def test_a_bill_day_that_comes_round_twice_bills_nothing_twice():
    pjm = Pjm("2016-10-07", performance__holdback="0.25")
    pjm.load("performance", JUNE_2016)
    pjm.bill("2016-09")
    billed = pjm.report("performance")
    change_setting(pjm.market, "billing.monthly_invoice_days", "12")
    pjm.run("2016-10-20")
    assert pjm.report("performance") == billed


def test_a_holdback_waits_for_a_due_date_that_is_later_than_the_next_bill():
    pjm = Pjm("2016-10-07", performance__holdback="0.25", billing__due_days__monthly="30")
    pjm.load("performance", JUNE_2016)
    pjm.issue("2016-09")
    pjm.issue("2016-10")
    assert pjm.amounts("2016-10", 2667, "true_up", "2016-09") == {}
    pjm.skip_to("2016-11-21")
    pjm.run("2016-11-28")
    pjm.issue("2016-11")
    assert pjm.amounts("2016-11", 2667, "true_up", "2016-09")["D"] == "-1944.44"
    assert pjm.amounts("2016-11", 2667, "true_up", "2016-10") == {}


def test_every_line_and_invoice_entry_explains_its_amount_and_names_no_other_member():
    pjm = Pjm("2023-01-03", ["A", "B", "C", "D"], performance__holdback="0.25")
    pjm.load("performance", ELLIOTT)
    pjm.bill("2023-03", "2023-04", A=0)
    for item in pjm.market.items.all():
        for row in (item, *item.performance_lines.all()):
            assert D(row.explanation["value"]) == row.amount
            assert all(figure.formula for figure in Figure.from_json(row.explanation).walk())
            assert "'A'" not in str(row.explanation)
    interest = pjm.market.items.get(participant__code="A", description__endswith="Interest")
    total = Figure.from_json(interest.explanation).find("Total interest")
    assert (total.value, total.inputs["outstanding"][0]) == ("11042.50", "600000.00")
