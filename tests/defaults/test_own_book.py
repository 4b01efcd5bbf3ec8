"""Books that hold only their own part of a market."""

from decimal import Decimal as D

import pytest

from settlements.defaults import services
from settlements.kernel.errors import UserError
from tests.support.access import Api
from tests.support.defaults import Desk, day

pytestmark = pytest.mark.django_db

TOTALS = "name,operating_day,value,hour_ending,interval,repeated_hour,run"


def own_book(scope="own", **settings):
    """A defaults for 1,000,000 elsewhere in the market. B's QSEs had 300 and 100 MWh of load."""
    desk = Desk("A B1 B2", market__scope=scope, **settings)
    desk.activity(B1=300, B2=100)
    desk.declare("A", "06-02", 1_000_000)
    return desk


def totals(desk, *rows, **options):
    return desk.load("market-totals", *rows, header=TOTALS, **options)


def expected(desk):
    return services.expected_uplift(desk.market, day("06-03"))[desk.party("B").pk].within_year


@pytest.mark.slow
def test_an_own_book_is_charged_and_refunded_only_its_share_of_the_markets_total():
    desk = own_book(uplift__wait_days=1, payments__assume_paid=True)
    totals(desk, "MMATOT,2025-05-01,40000")
    desk.run("06-11")
    assert desk.uplift() == {"B1": 7500, "B2": 2500}
    assert (desk.balance("operator:rest_of_market"), desk.balance("operator:carried_shortfall")) == (
        -990_000,
        0,
    )
    desk.pay("06-12", A=100_000)
    desk.run("06-12")
    assert desk.totals("uplift", "returned") == {"B1": 750, "B2": 250}
    desk.pay("06-13", A=900_000)
    desk.run("06-13")
    assert desk.totals("uplift", "returned") == {"B1": 7500, "B2": 2500}
    assert desk.balance("operator:rest_of_market") == desk.balance("operator:default_rounding") == 0


def test_a_set_with_no_own_share_is_collected_all_the_same():
    desk = Desk(market__scope="own", uplift__wait_days=1)
    desk.activity(B=0)
    desk.declare("A", "06-02", 1000)
    totals(desk, "MMATOT,2025-05-01,40000")
    desk.run("06-03")
    assert (desk.uplift(), desk.balance("operator:carried_shortfall")) == ({}, 0)


def test_without_a_total_the_share_is_left_out_and_the_set_waits():
    desk = own_book(uplift__wait_days=1)
    desk.run("06-03")
    assert (expected(desk).value, desk.uplift()) == (0, {})
    assert "no complete MMATOT in market-totals for 2025-05" in expected(desk).note
    assert "no complete MMATOT" in desk.warnings("uplift")
    totals(desk, "MMATOT,2025-05-01,399")
    assert "399, is less than these books' own" in desk.warnings("uplift-schedule")
    totals(desk, "mmatot,2025-05-01,40000", correct="yes")
    desk.run("06-04")
    assert desk.uplift() == {"B1": 7500, "B2": 2500}


def test_a_month_is_added_up_only_when_whole_from_each_parts_latest_run():
    desk = own_book(uplift__method="load_ratio")
    desk.run("06-02")
    totals(desk, *(f"RTAMLTOT,2025-05-{number:02},1000" for number in range(1, 31)))
    totals(desk, *(f"RTAMLTOT,2025-05-31,100,{hour}" for hour in range(1, 24)))
    totals(desk, *(f"RTAMLTOT,2025-05-31,175,24,{interval}" for interval in (1, 2, 3)))
    assert expected(desk).value == 0
    totals(desk, "RTAMLTOT,2025-05-31,175,24,4", "RTAMLTOT,2025-05-02,8000,,,,final")
    assert expected(desk).value == 10_000  # 400 of 29,000 + 8,000 + 2,300 + 700


def test_every_method_has_its_market_total():
    desk = own_book(payments__assume_paid=True)
    desk.bill("06-02", B1=300, B2=-100)
    desk.run("06-04")
    totals(desk, "MMATOT,2025-05-01,40000", "RTAMLTOT,2025-05-01,20000", "MEMBERS,2025-01-01,50")
    totals(desk, "GROSSTOT,2025-06-01,10000", "NETCREDITTOT,2025-06-01,4000")
    [row] = desk.report("uplift-comparison", participant="B2")
    methods = ("max_activity", "load_ratio", "gross_dollars", "per_capita_and_gross", "net_creditors")
    assert [row[method] for method in methods] == [2500, 5000, 10_000, 2000 + 9000, 25_000]


def test_one_party_as_the_whole_denominator_is_warned_of():
    desk = own_book("whole", uplift__wait_days=2, uplift__cap=600_000)
    desk.run("06-04")
    assert desk.uplift() == {"B1": 450_000, "B2": 150_000}
    for name in ("uplift", "uplift-schedule", "uplift-comparison"):
        assert "One Counter-Party is the whole denominator of 2025-05" in desk.warnings(name)
    desk.load("participants", "C,QSE,C")
    desk.activity(C=1)
    assert desk.warnings("uplift-schedule") == ""


def test_bad_totals_are_refused_and_unread_ones_are_named():
    desk = Desk()
    for _ in range(2):
        done = totals(desk, "MMATOT,2025-05-01,5", "OTHER,2025-11-02,-1,2,,true", "OTHER,2025-11-02,1,2")
    assert "OTHER is stored, but no calculation uses it" in done.warnings[0]
    assert "only while market.scope is own" in done.warnings[1]
    for row, cause in [
        ("MMATOT,2025-05-01,6", "already on file with value"),
        ("MMATOT,2025-05-02,-6", "cannot be negative"),
        ("MMATOT,2025-03-09,6,3", "has no hour ending 3"),
        ("MMATOT,2025-05-02,6,2,,true", "has no repeated hour ending 2"),
        ("MMATOT,2025-05-02,6,,1", "needs its hour_ending"),
        ("MMATOT,2025-05-02,6,1,5", "column interval"),
    ]:
        with pytest.raises(UserError, match=f"row 3.*{cause}"):
            totals(desk, "MMATOT,2025-04-01,1", row)
    assert desk.market.totals.count() == 3
    api = Api("settlement-analyst")
    posted = api.post("market-totals", name="GROSSTOT", operating_day="2025-05-01", value="12.5")
    assert (posted.status_code, desk.market.totals.get(name="GROSSTOT").value) == (201, D("12.5"))
