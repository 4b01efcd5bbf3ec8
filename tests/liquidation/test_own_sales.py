"""X is declared on Monday 2 June 2025, with a sale of its own in an auction whose results come later."""

import numpy as np
import pytest

from crr.liquidation.rules.pieces import take
from crr.liquidation.services import own_sales
from crr.rules.book import Crrs
from settlements.jobs.services import run_through
from settlements.markets.checks import check_books
from tests.support.auctions import (
    BIDS,
    awards,
    calendar,
    day,
    debt,
    declare,
    holdings,
    market_with,
    one_line,
    pay,
    plan,
    sell,
    spreads,
    table,
)
from tests.support.crr import load

pytestmark = pytest.mark.django_db

EARLY = "EARLY,long_term,2025-06-01,2025-12-31,2025-05-27,2025-05-29,2025-06-04"  # too soon to offer into
AUGUST = "AUG,monthly,2025-08-01,2025-08-31,2025-06-09,2025-06-09,2025-06-10"
IN_AUGUST = "2025-08-01,2025-08-31,PeakWD"  # 336 hours


def defaulted(method, *auctions, span=IN_AUGUST, **settings):
    market = market_with("2025-06-02", "XY", method=method, limit=10**6, **settings)
    calendar(market, *auctions)
    holdings(market, f"1,X,OBL,A,B,{span},10,0")
    declare(market, "2025-06-02", 100_000)
    return market


def own_sale(market, auction, mw, span=IN_AUGUST):
    awards(market, auction, f"S-{auction},1,X,OBL,SELL,A,B,{span},{mw},2")


def close(market, through):
    run_through(market, day(through))


def test_taking_is_day_by_day_and_earlier_rows_give_first():
    pieces = Crrs.of(id=[1, 1, 2], start=10, end=19, tenths=[3, 5, 9], micros=[7, 8, 9])
    wanted = Crrs.of(id=[1, 1, 3], start=[0, 18, 10], end=[12, 30, 19], tenths=[4, 20, 1])
    taken, left = (
        sorted(np.array([side.micros, side.start, side.end, side.tenths]).T.tolist())
        for side in take(pieces, wanted)
    )
    assert taken == [[7, 10, 12, 3], [7, 18, 19, 3], [8, 10, 12, 1], [8, 18, 19, 5]]
    assert left == [[7, 13, 17, 3], [8, 10, 12, 4], [8, 13, 17, 5], [9, 10, 19, 9]]


@pytest.mark.slow
@pytest.mark.parametrize(("method", "imported"), [("aggregated", "2025-06-02"), ("rolling", "2025-06-10")])
def test_it_comes_off_the_offer_so_that_no_mw_sell_twice(method, imported):
    market = defaulted(method, AUGUST)
    if imported > "2025-06-02":
        close(market, "2025-06-09")
    own_sale(market, "AUG", 4)
    sell(market, "D1,AUG,2025-08,PeakWD,OBL,10,2")
    close(market, "2025-06-10")
    assert "only 6.0 MW are on offer" in market.jobs.get(status="waiting").waiting_for
    assert plan(market) == {"2025-08,sold,AUG": 4, "2025-08,offer,AUG": 6}
    sell(market, "D1,AUG,2025-08,PeakWD,OBL,6,2")
    close(market, "2025-06-16")  # when its own credit falls due, and is set off
    assert debt(market) == (100_000, 0, -6 * 336 * 2, 100_000 - 10 * 336 * 2, 0)


@pytest.mark.slow
def test_check_sees_a_sale_that_has_not_come_off(monkeypatch):
    market = defaulted("aggregated", EARLY, AUGUST)
    own_sale(market, "EARLY", 4)
    with monkeypatch.context() as patch:
        patch.setattr(own_sales, "take_own_sales", lambda market, day: None)
        close(market, "2025-06-04")
    [problem] = check_books(market)
    assert "4.0 MW of CRR 1 for 2025-08 were sold by their holder" in str(problem)
    close(market, "2025-06-05")
    assert check_books(market) == []


@pytest.mark.slow
def test_sold_mw_stop_settling_for_the_default_even_on_days_that_have_closed():
    market = defaulted("aggregated", EARLY, span="2025-06-03,2025-06-30,PeakWD")
    holdings(market, "2,X,OBL,A,B,2025-06-03,2025-06-30,PeakWD,1,0")
    spreads(market, "2025-06-03", "2025-06-05", 1)
    own_sale(market, "EARLY", 4, "2025-06-03,2025-06-04,PeakWD")
    close(market, "2025-06-05")
    assert debt(market)[1] == -16 * (7 + 7 + 11)


@pytest.mark.slow
def test_a_one_time_portfolio_that_its_holder_sold_is_won_by_nobody():
    market = defaulted("one_time", EARLY)
    own_sale(market, "EARLY", 10)
    load(market, "one-time-bids", "default,participant,date,amount", "D1,Y,2025-06-03,500")
    close(market, "2025-06-10")
    assert table(market, "one-time-bids", "outcome") == ["Nothing was left to sell."]
    assert plan(market) == {"2025-08,sold,EARLY": 10}
    assert debt(market) == (100_000, 0, 0, 100_000 - 10 * 336 * 2, 0)


@pytest.mark.slow
def test_it_lapses_and_is_billed_back_where_the_portfolio_has_been_won():
    market = defaulted("one_time", EARLY, liquidation__bidding_days=1)
    own_sale(market, "EARLY", 4)
    load(market, "one-time-bids", "default,participant,date,amount", "D1,Y,2025-06-03,500")
    pay(market, "Y", "2025-06-05", 500)
    close(market, "2025-06-05")
    assert table(market, "invoices", "participant", "amount") == ["Y,500.00", "X,0.00"]
    assert plan(market) == {"2025-08,sold,D1.OneTime": 10}
    assert debt(market) == (100_000, 0, -500, 99_500, 0)
    assert any("sale in EARLY lapses" in note for note in table(market, "liquidation-crrs", "note", crr="1"))


@pytest.mark.slow
def test_it_lapses_where_the_offer_has_gone_to_the_solver():
    market = defaulted(
        "aggregated",
        EARLY,
        "AUG,monthly,2025-08-01,2025-08-31,2025-06-03,2025-06-03,2025-06-05",
        liquidation__lead_days=0,
    )
    one_line(market, 100)
    load(market, "auction-limits", "auction,counter_party,date,amount", "AUG,Y,2025-05-01,900000")
    load(market, "auction-bids", BIDS, "AUG,1,Y,BUY,OBL,A,B,PeakWD,100,4")
    own_sale(market, "EARLY", 4)
    close(market, "2025-06-05")
    assert plan(market) == {"2025-08,sold,AUG": 10}
    assert table(market, "invoices", "participant", "amount") == ["X,0.00"]
    assert debt(market)[2] == -10 * 336 * 4


def test_a_later_base_loading_does_not_bring_the_same_mw_again():
    market = defaulted("aggregated", AUGUST)
    close(market, "2025-06-02")
    header = "CRR_ID,AccountHolder,Source,Sink,HedgeType,TimeOfUse,MW,ShadowPricePerMWH"
    load(market, "crr-holdings", header, "1,X,A,B,OBL,PeakWD,10,0", "2,X,A,B,OBL,PeakWD,1,0", month="2025-08")
    close(market, "2025-06-03")
    assert (plan(market), table(market, "crr-positions", "mw")) == ({"2025-08,offer,AUG": 11}, [])
    assert check_books(market) == []


@pytest.mark.slow
@pytest.mark.parametrize("results", ["2025-06-05", "2025-06-09"])
def test_a_sale_that_lapses_before_its_auction_is_on_the_calendar_is_billed_back_once(results):
    market = defaulted("one_time", AUGUST, liquidation__bidding_days=1)
    load(market, "one-time-bids", "default,participant,date,amount", "D1,Y,2025-06-03,500")
    pay(market, "Y", "2025-06-05", 500)
    close(market, "2025-06-03")
    own_sale(market, "LATER", 4)
    close(market, "2025-06-04")
    calendar(market, f"LATER,long_term,2025-07-01,2025-12-31,2025-05-27,2025-05-29,{results}")
    close(market, "2025-06-12")
    assert sorted(market.items.filter(participant__code="X").values_list("amount", flat=True)) == [
        -2688,
        2688,
    ]
    assert table(market, "invoices", "participant", "amount") == ["Y,500.00", "X,0.00"]
    assert debt(market) == (100_000, 0, -500, 99_500, 0)


@pytest.mark.parametrize(
    "order",
    ["sale close calendar", "close sale calendar", "close sale close calendar", "close calendar sale"],
)
def test_it_comes_off_once_whenever_its_calendar_arrives(order):
    market = defaulted("aggregated", AUGUST)
    steps = {
        "sale": lambda: own_sale(market, "LATER", 4),
        "close": lambda: run_through(market, market.business_date),
        "calendar": lambda: calendar(
            market, "LATER,long_term,2025-07-01,2025-12-31,2025-05-27,2025-05-29,2025-06-05"
        ),
    }
    for step in order.split():
        steps[step]()
    close(market, "2025-06-06")
    assert plan(market)["2025-08,offer,AUG"] == 6
    assert table(market, "invoices", "participant", "amount") == ["X,-2688.00"]
    assert check_books(market) == []
