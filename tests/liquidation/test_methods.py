import pytest

from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from tests.support.auctions import (
    HOLDINGS,
    SOLD,
    awards,
    calendar,
    day,
    debt,
    declare,
    holdings,
    market_with,
    pay,
    plan,
    post,
    sell,
    spreads,
    table,
)
from tests.support.crr import load, set_prices

pytestmark = pytest.mark.django_db

# Declared on Monday 2 June 2025, so bids that open on the 9th are just in time.
HALF = "H2,long_term,2025-07-01,2025-12-31,2025-06-09,2025-06-09,2025-06-10"
AUGUST = "AUG,monthly,2025-08-01,2025-08-31,2025-06-11,2025-06-11,2025-06-12"  # 336 weekday peak hours
IN_AUGUST = "2025-08-01,2025-08-31,PeakWD"


def defaulted(method, *crrs, auctions=(), on="2025-06-02", holders="XYZ", **settings):
    market = market_with(on, holders, method=method, **settings)
    if auctions:
        calendar(market, *auctions)
    holdings(market, *crrs)
    declare(market, on, 100_000)
    return market


def close(market, through):
    run_through(market, day(through))


def one_time_bids(market, *rows):
    return load(market, "one-time-bids", "default,participant,date,amount", *rows)


@pytest.mark.parametrize(("opens", "route"), [("2025-06-06", "settle,"), ("2025-06-09", "offer,JUL")])
def test_a_month_is_too_late_if_its_bids_open_in_under_five_business_days(opens, route):
    july = f"JUL,monthly,2025-07-01,2025-07-31,{opens},2025-06-12,2025-06-19"
    market = defaulted("aggregated", "1,X,OBL,A,B,2025-07-01,2025-07-31,PeakWD,5,0", auctions=[july])
    close(market, "2025-06-02")
    assert plan(market) == {f"2025-07,{route}": 5}


def test_a_month_with_no_auction_is_held_until_one_is_known_or_it_begins():
    market = defaulted("aggregated", "1,X,OBL,A,B,2025-07-01,2025-08-31,PeakWD,5,0", on="2025-06-27")
    close(market, "2025-06-27")
    assert plan(market) == {"2025-07,offer,": 5, "2025-08,offer,": 5}
    calendar(market, "AUG,monthly,2025-08-01,2025-08-31,2025-07-08,2025-07-10,2025-07-17")
    spreads(market, "2025-07-01", "2025-07-01", 2)
    close(market, "2025-07-01")
    assert plan(market) == {"2025-07,settle,": 5, "2025-08,offer,AUG": 5}
    assert plan(market, "2025-06-27") == {"2025-07,offer,": 5, "2025-08,offer,": 5}
    assert debt(market)[1] == -5 * 16 * 2


def test_a_flowgate_right_settles_in_the_dam():
    market = market_with("2025-06-02", method="aggregated")
    calendar(market, HALF)
    load(market, "crr-holdings", f"{HOLDINGS},Flowgate", "1,X,FGR,,,2025-06-03,2025-07-31,PeakWD,5,0,G")
    set_prices(market, day("2025-06-03"), "flowgate", G=3)
    declare(market, "2025-06-02", 1000)
    close(market, "2025-06-03")
    assert plan(market) == {"2025-06,settle,": 5, "2025-07,settle,": 5}
    assert debt(market) == (1000, -240, 0, 760, 0)


def test_the_holder_keeps_the_day_of_the_declaration_and_corrected_prices_reach_the_default():
    market = defaulted("aggregated", "1,X,OBL,A,B,2025-06-01,2025-06-03,PeakWD,5,0")
    spreads(market, "2025-06-02", "2025-06-03", 1)
    close(market, "2025-06-03")
    assert table(market, "crr-settlement", "operating_day", "amount") == ["2025-06-02,-80.00"]
    assert market.liquidations.get().finished_on == day("2025-06-03")
    spreads(market, "2025-06-03", "2025-06-03", -4)
    close(market, "2025-06-04")
    assert debt(market)[1] == 320


@pytest.mark.slow
def test_a_corrected_price_after_the_case_has_closed_goes_to_the_holders_next_case():
    market = market_with("2025-06-02", method="aggregated")
    holdings(market, "1,X,OBL,A,B,2025-06-03,2025-06-03,PeakWD,5,0")
    spreads(market, "2025-06-03", "2025-06-03", 1)
    declare(market, "2025-06-02", 80)
    declare(market, "2025-06-04", 500, reference="D2")
    close(market, "2025-06-04")
    spreads(market, "2025-06-03", "2025-06-03", 3)
    close(market, "2025-06-05")
    assert (debt(market), debt(market, "D2")) == ((80, -80, 0, 0, 0), (500, -160, 0, 340, 0))


@pytest.mark.parametrize("late", ["loss", "results"])
def test_what_comes_in_after_a_case_has_closed_takes_no_crrs_bought_since(late):
    market = market_with("2025-06-02", method="aggregated")
    calendar(market, "JUL,monthly,2025-07-01,2025-07-31,2025-05-28,2025-05-29,2025-06-04")
    holdings(market, "1,X,OBL,A,B,2025-06-03,2025-06-03,PeakWD,5,0")
    spreads(market, "2025-06-03", "2025-06-03", 1)
    declare(market, "2025-06-02", 80)
    close(market, "2025-06-03")
    if late == "loss":
        spreads(market, "2025-06-03", "2025-06-03", 0)
    else:
        sell(market, "D1,JUL,,,,0,")
    close(market, "2025-06-04" if late == "loss" else "2025-06-03")
    holdings(market, f"2,X,OBL,A,B,{IN_AUGUST},7,0")
    close(market, "2025-06-05")
    assert (plan(market), debt(market)[3]) == ({"2025-06,settle,": 5}, 80 if late == "loss" else 0)


@pytest.mark.slow
def test_missing_results_show_as_waiting_and_the_days_go_on():
    market = defaulted(
        "aggregated", f"1,X,OBL,A,B,{IN_AUGUST},6,0", f"2,X,OBL,B,A,{IN_AUGUST},4,0", auctions=[HALF]
    )
    close(market, "2025-06-11")
    job = market.jobs.get(kind="liquidation.results")
    assert (job.status, "D1 in H2" in job.waiting_for) == ("waiting", True)
    assert table(market, "liquidation", "disposition", "note")[0].startswith("offer,Waiting for results")

    with pytest.raises(UserError, match=r"row 2.*only 10.0 MW are on offer"):
        sell(market, "D1,H2,2025-08,PeakWD,OBL,10.1,2")
    sell(market, "D1,H2,2025-08,PeakWD,OBL,5,2")
    sell(market, "D1,H2,2025-08,PeakWD,OBL,5,2")
    assert table(market, "liquidation-crrs", "crr", "disposition", "mw") == [
        *("1,sold,3.0", "2,sold,2.0", "1,void,3.0", "2,void,2.0")
    ]
    with pytest.raises(UserError, match="already on file with price 2"):
        sell(market, "D1,H2,2025-08,PeakWD,OBL,5,3")
    with pytest.raises(UserError, match="already complete"):
        sell(market, "D1,H2,2025-09,PeakWD,OBL,5,3")
    close(market, "2025-06-12")
    assert market.jobs.get(pk=job.pk).status == "done"
    assert debt(market) == (100_000, 0, -5 * 336 * 2, 96_640, 0)


def test_results_imported_ahead_that_do_not_fit_are_refused_and_can_be_replaced():
    market = defaulted("aggregated", f"1,X,OBL,A,B,{IN_AUGUST},6,0", auctions=[HALF])
    sell(market, "D1,H2,2025-08,PeakWD,OPT,6,2")
    close(market, "2025-06-10")
    assert "no such offer" in market.jobs.get(status="waiting").waiting_for
    assert plan(market) == {"2025-08,offer,H2": 6}
    sell(market, "D1,H2,2025-08,PeakWD,OBL,6,2")
    assert plan(market) == {"2025-08,sold,H2": 6}


def test_a_seq1_forfeit_goes_to_its_monthly_auctions():
    market = market_with("2025-06-02", method="aggregated")
    calendar(
        market,
        "Seq1,long_term,2025-07-01,2025-12-31,2025-05-20,2025-05-22,2025-06-02",
        "Extra,long_term,2025-07-01,2025-12-31,2025-06-17,2025-06-18,2025-06-20",
        "JUL,monthly,2025-07-01,2025-07-31,2025-06-17,2025-06-18,2025-06-24",
    )
    awards(market, "Seq1", "1,,X,OPT,BUY,A,B,2025-07-01,2025-08-31,PeakWD,5,1")
    declare(market, "2025-06-04")  # before the invoice falls due, on the 6th
    close(market, "2025-06-05")
    assert plan(market) == {}
    close(market, "2025-06-06")
    assert plan(market) == {"2025-07,offer,JUL": 5, "2025-08,offer,": 5}


@pytest.mark.slow
def test_rolling_offers_each_path_and_carries_the_unsold_on_to_the_dam():
    crrs = f"1,X,OBL,A,B,{IN_AUGUST},6,1", f"2,X,OBL,B,C,{IN_AUGUST},4,1"
    market = defaulted("rolling", *crrs, auctions=[HALF, AUGUST])
    load(
        market,
        "liquidation-awards",
        f"{SOLD},crr",
        "D1,H2,2025-08,PeakWD,OBL,4,-1,2",
        "D1,H2,2025-08,PeakWD,OBL,1,3,1",
    )
    sell(market, "D1,AUG,2025-08,PeakWD,OBL,1,2", "D1,AUG,2025-08,PeakWD,OBL,1,5")
    close(market, "2025-06-12")
    assert table(market, "liquidation", "auction", "mw", "offer_price", date="2025-06-02") == [
        "H2,10.0,-500.00"
    ]
    assert plan(market, "2025-06-10") == {"2025-08,sold,H2": 5, "2025-08,offer,AUG": 5}
    assert table(market, "liquidation-crrs", "disposition", "auction", "mw", "price", crr="1") == [
        "offer,H2,6.0,",
        "sold,H2,1.0,3.000000",
        "offer,AUG,5.0,",
        "sold,AUG,1.0,5.000000",
        "sold,AUG,1.0,2.000000",
        "settle,,3.0,",
    ]
    assert debt(market)[2] == -336 * (-4 + 3 + 2 + 5)


@pytest.mark.slow
@pytest.mark.parametrize(("others", "offered"), [(900, 100), (400, 49.9)])
def test_rolling_offers_are_scaled_below_a_tenth_of_the_markets_counter_flow(others, offered):
    crrs = (
        f"1,X,OBL,B,A,{IN_AUGUST},100,-2",
        f"2,Y,OBL,B,A,{IN_AUGUST},{others},-2",
        f"3,Y,OBL,A,B,{IN_AUGUST},900,2",
    )
    market = defaulted("rolling", *crrs, auctions=[HALF, AUGUST])
    sell(market, "D1,H2,2025-08,PeakWD,OBL,40,-2")
    close(market, "2025-06-10")
    waiting = {"2025-08,offer,": 50.1} if offered < 100 else {}
    assert plan(market, "2025-06-02") == {"2025-08,offer,H2": offered} | waiting
    # 60 MW are left, and the market's counter-flow is now 960 or 460 MW.
    assert plan(market)["2025-08,offer,AUG"] == (60 if others == 900 else 45.9)
    assert debt(market)[2] == 40 * 336 * 2


@pytest.mark.parametrize(("declared", "july"), [("2025-06-13", "offer,D1.OneTime"), ("2025-06-20", "void,")])
def test_one_time_voids_the_current_month_and_the_next_if_it_cannot_pass_in_time(declared, july):
    market = defaulted("one_time", "1,X,OBL,A,B,2025-06-21,2025-08-31,PeakWD,5,0", on=declared)
    close(market, declared)
    assert plan(market) == {"2025-06,void,": 5, f"2025-07,{july}": 5, "2025-08,offer,D1.OneTime": 5}


def test_one_time_with_no_winner_voids_everything():
    market = defaulted("one_time", f"1,X,OBL,A,B,{IN_AUGUST},5,0")
    one_time_bids(market, "D1,Y,2025-06-03,100", "D1,Y,2025-06-04,0")
    close(market, "2025-06-09")
    assert plan(market) == {"2025-08,void,D1.OneTime": 5}
    assert debt(market) == (100_000, 0, 0, 100_000, 0)
    with pytest.raises(UserError, match="no one-time auction that is taking bids"):
        one_time_bids(market, "D1,Z,2025-06-09,100")


@pytest.mark.slow
def test_one_time_goes_to_the_highest_bidder_that_is_sound_and_passes_when_paid():
    market = defaulted("one_time", f"1,X,OBL,A,B,{IN_AUGUST},5,0", holders="VWXYZ")
    # The portfolio's exposure is $10 × 5 MW × 336 hours, or $16,800.
    for party, collateral in {"V": 90_000, "W": 90_000, "Y": 24_700, "Z": 23_800}.items():
        post(market, party, "2025-06-02", collateral)
    declare(market, "2025-06-03", 99_000, "W", "D2")
    one_time_bids(
        market, "D1,W,2025-06-02,9000", "D1,Y,2025-06-03,8000", "D1,Z,2025-06-09,7000", "D1,V,2025-06-03,10"
    )
    pay(market, "Z", "2025-06-12", 7000)
    close(market, "2025-06-06")
    assert table(market, "one-time-bids", "amount") == []
    close(market, "2025-06-11")
    assert table(market, "one-time-bids", "participant", "outcome") == [
        "V,Outbid.",
        "W,A party in breach cannot bid.",
        "Y,Failed the credit check by $100.00.",
        "Z,Won.",
    ]
    assert plan(market) == {"2025-08,offer,D1.OneTime": 5}
    close(market, "2025-06-12")
    assert plan(market) == {"2025-08,sold,D1.OneTime": 5}
    assert table(market, "crr-positions", "participant", "mw") == ["Z,5.0"]
    assert debt(market) == (100_000, 0, -7000, 93_000, 0)


@pytest.mark.slow
def test_a_one_time_winner_that_defaults_forfeits_the_portfolio():
    market = defaulted("one_time", f"1,X,OPT,A,B,{IN_AUGUST},5,0", limit=50_000)
    one_time_bids(market, "D1,Y,2025-06-03,8000")
    pay(market, "Y", "2025-06-13", 3000)
    declare(market, "2025-06-16", party="Y", reference="D2")
    close(market, "2025-06-16")
    assert plan(market) == {"2025-08,void,D1.OneTime": 5}
    assert (debt(market), debt(market, "D2")) == ((100_000, 0, -3000, 97_000, 0), (5000, 0, 0, 0, 0))


def test_one_time_voids_unpaid_awards_and_cancels_their_price():
    market = market_with("2025-06-12", "XY")
    calendar(market, AUGUST)
    awards(market, "AUG", f"1,,X,OBL,BUY,A,B,{IN_AUGUST},10,10", f"2,,Y,OBL,BUY,A,B,{IN_AUGUST},1,10")
    post(market, "X", "2025-06-12", 3600)
    pay(market, "Y", "2025-06-16", 3360)
    declare(market, "2025-06-20")
    close(market, "2025-06-20")
    assert plan(market) == {"2025-08,void,": 10}
    assert debt(market) == (30_000, 0, 0, 0, 0)
    assert "operator:auction_revenue,-6960.00" in table(market, "trial-balance", "account", "balance")
    assert table(market, "uplift-schedule", "amount") == []


def test_a_preview_shows_each_method_and_keeps_nothing():
    market = market_with("2025-06-26", "XY")
    calendar(market, "AUG,monthly,2025-08-01,2025-08-31,2025-07-08,2025-07-10,2025-07-17")
    holdings(market, "1,X,OBL,A,B,2025-06-27,2025-06-30,PeakWD,5,0", f"2,X,OBL,A,B,{IN_AUGUST},10,0")
    spreads(market, "2025-06-25", "2025-06-26", 2, d0625=4)
    prices = (
        "SourceSink,CalendarPeriod,TimeOfUse,ShadowPricePerMWH",
        "A,AUG_2025,PeakWD,7",
        "B,AUG_2025,PeakWD,0",
    )
    load(market, "auction-prices", *prices)
    before = table(market, "crr-positions", "mw"), market.jobs.count()
    columns = "method", "settle_mw", "offer_mw", "void_mw", "dam_net", "auction_net", "outstanding"
    assert table(market, "liquidation-preview", *columns, counter_party="X", debt="50000") == [
        "one_time,0.0,10.0,5.0,0.00,-23520.00,26480.00",
        "aggregated,5.0,10.0,0.0,-480.00,-23520.00,26000.00",  # 5 MW × 32 h × $3; 10 MW × 336 h × $7
        "rolling,5.0,10.0,0.0,-480.00,-23520.00,26000.00",
    ]
    assert (table(market, "crr-positions", "mw"), market.jobs.count()) == before
    assert not market.default_cases.exists() and not market.liquidations.exists()


def test_a_default_dated_before_the_start_takes_the_first_days_settlement():
    market = market_with("2025-06-03", method="aggregated")
    holdings(market, "1,X,OBL,A,B,2025-06-01,2025-06-30,PeakWD,10,0")
    spreads(market, "2025-06-03", "2025-06-03", 2)
    declare(market, "2025-06-02", 100_000)
    run_through(market, day("2025-06-03"))
    assert debt(market) == (100_000, -320, 0, 99_680, 0)  # 10 MW × 16 hours × $2
    assert table(market, "crr-settlement", "amount") == []


def test_outside_sales_are_refused_where_the_portfolio_is_sold_whole():
    market = defaulted("one_time", f"1,X,OBL,A,B,{IN_AUGUST},10,0", auctions=[AUGUST])
    with pytest.raises(UserError, match=r"liquidation\.method is one_time"):
        sell(market, "D1,AUG,2025-08,PeakWD,OBL,10,1")
