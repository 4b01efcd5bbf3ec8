"""July 2025, in which all happens on the 31st. Its Initial is of 5 August, and its Final of the 12th."""

from datetime import date
from decimal import Decimal

import pytest

from crr.congestion.services.revenue import undistributed_revenue
from settlements.billing.rules import distribution_date, due_date
from settlements.defaults.services.planning import amount_left_to_uplift
from settlements.disputes.models import Dispute, DisputeType
from settlements.disputes.services.filing import _lacking
from settlements.jobs.services import run_through
from settlements.markets.checks import check_books
from settlements.markets.services import calendars_for, rulebook_for
from tests.support.auctions import awards, calendar, declare, holdings, market_with, pay, post, table
from tests.support.crr import load
from tests.support.energy import price, put
from tests.support.markets import make_market

pytestmark = pytest.mark.django_db
JULY, LAST = date(2025, 7, 1), date(2025, 7, 31)
THAT_DAY = f"{LAST},{LAST},PeakWD"
ZONE = [40 if hour in (12, 13) else 30 for hour in range(1, 25)]
POOLS = "month,name,zone,participant,value"


def aug(day):
    return date(2025, 8, day)


def july(start="2025-07-31", holders="XY", **settings):
    settings = {"billing__rtm_statement_days": "5,12,180", "payments__assume_paid": "true"} | settings
    market = market_with(start, holders, rulebook="ercot-2026", **settings)
    price(market, LAST, "DASPP", NODE=30, LZ_A=ZONE, HB_A=ZONE)
    for name in ("RTSPP", "RTSPPEW"):
        price(market, LAST, name, NODE=0, LZ_A=0, LZ_B=0)
    return market


def peak_load(market):
    put(market, LAST, "L", "RTAML", [30, *[1] * 95], "LZ_A")
    put(market, LAST, "M", "RTAML", [10, 45, *[1] * 94], "LZ_A")  # its own peak is not the market's
    put(market, LAST, "M", "RTAML", [10, *[0] * 95], "LZ_B")


def shares(market, run):
    rows = table(market, "crr-shares", "run", "participant", "charge_type", "billed")
    return sorted(
        row.removeprefix(f"{run},") for row in rows if row.startswith(run) and not row.endswith(",0.00")
    )


def accounts(market):
    assert check_books(market) == []
    rows = dict(row.split(",") for row in table(market, "trial-balance", "account", "balance"))
    names = ("congestion_rent", "auction_revenue", "crr_balancing", "crr_balancing_fund")
    return [-float(rows.get(f"operator:{name}", 0)) for name in names]


def cycles(market, stream):
    return [
        (one.issued.day, one.due.day, one.pay_on.day)
        for one in market.cycles.filter(stream=stream).order_by("issued")
    ]


@pytest.mark.slow
def test_a_month_from_its_auction_to_its_resettlement():
    market = july("2025-07-21", "XYZ", liquidation__method="aggregated")
    load(market, "opening-balances", "account,amount", "operator:crr_balancing_fund,-9999900", "cash,9999900")
    load(market, "point-zones", "point,zone", "NODE,North", "LZ_A,North")
    calendar(market, "JUL,monthly,2025-07-01,2025-07-31,2025-06-17,2025-06-18,2025-07-21")
    awards(
        market,
        "JUL",
        f"1,,X,OBL,BUY,NODE,LZ_A,{THAT_DAY},90,1",
        f"2,,Y,OPT,BUY,HB_A,LZ_A,{THAT_DAY},50,0.004",
    )
    holdings(market, f"P1,Z,OBL,HB_A,LZ_A,{THAT_DAY},10,5")
    load(market, "pre-assigned-crrs", "crr_id,price,bill_on", "P1,0.5,2025-07-22")
    put(market, LAST, "T", "RTOBL", {11: 60, 12: 150}, "NODE", "LZ_A")  # $300 short, then $600 over
    peak_load(market)
    put(market, LAST, "L", "RTAML", {0: 20}, "LZ_A", run="final")
    put(market, LAST, "M", "RTAML", {1: 5}, "LZ_A", run="final")

    run_through(market, aug(5))
    assert undistributed_revenue(market, JULY, JULY).revenue == {
        (JULY, "NORTH"): 1440,
        (JULY, ""): Decimal("83.20"),
    }
    assert accounts(market) == [0, 1523.20, 604.80, 9_999_900]

    run_through(market, aug(8))
    assert shares(market, "initial") == [
        *("L,LACMRNZAMT,-49.92", "L,LACMRZAMT,-1080.00", "L,LACRRAMT,-122.88"),
        *("M,LACMRNZAMT,-33.28", "M,LACMRZAMT,-360.00", "M,LACRRAMT,-81.92"),
        "X,CRRRAMT,-300.00",
    ]
    assert accounts(market) == [0, 0, 0, 10_000_000]
    assert (cycles(market, "CARD"), cycles(market, "BALANCING")) == ([(6, 13, 14)], [(6, 7, 8)])
    assert undistributed_revenue(market, JULY, JULY).revenue == {}
    assert "2025-07-31,X,BALANCING,CRRRAMT" in table(
        market, "charges", "operating_day", "participant", "stream", "charge_type"
    )

    run_through(market, aug(13))
    assert shares(market, "true_up") == [
        *("L,LACMRNZAMT,8.32", "L,LACMRZAMT,120.00", "L,LACRRAMT,20.48"),
        *("M,LACMRNZAMT,-8.32", "M,LACMRZAMT,-120.00", "M,LACRRAMT,-20.48"),
    ]

    put(market, LAST, "T", "RTOBL", {12: 100}, "NODE", "LZ_A", run="resettlement")  # $500 less rent
    put(market, LAST, "L", "RTAML", {0: 99}, "LZ_A", run="resettlement")  # the posted shares stand
    run_through(market, aug(19))
    assert shares(market, "resettlement") == ["L,LACRRAMT,102.40", "M,LACRRAMT,102.40"]
    assert cycles(market, "REBALANCING") == [(13, 20, 21), (14, 21, 22)]
    assert accounts(market) == [0, 0, 0, 9_999_704.80]


def test_a_month_with_no_load_keeps_its_money_until_load_comes():
    market = july()
    load(market, "crr-pools", POOLS, "2025-07,CRRNZREV,,,500000", "2025-07,CRRZREV,WEST,,80000")
    run_through(market, aug(6))
    assert "$500,000.00 is kept, as no load is on file" in market.distributions.get(kind="CARD").note
    assert table(market, "auction-revenue", "status") == ["kept: no load is on file"] * 2
    peak_load(market)
    run_through(market, aug(7))
    assert shares(market, "resettlement") == ["L,LACMRNZAMT,-300000.00", "M,LACMRNZAMT,-200000.00"]
    assert undistributed_revenue(market, JULY, JULY).revenue == {(JULY, "WEST"): 80_000}
    load(market, "crr-pools", POOLS, "2025-08,CRRNZREV,,,1000")
    assert undistributed_revenue(market, JULY, aug(1)).due_to([market.participants.get(code="L").pk]) == -600
    load(market, "point-zones", "point,zone", "LZ_A,WEST")
    run_through(market, aug(8))
    assert {"L,LACMRZAMT,-60000.00", "M,LACMRZAMT,-20000.00"} < set(shares(market, "resettlement"))
    assert check_books(market) == []


def test_a_short_payment_draws_collateral_and_cuts_the_cycles_payees_with_no_uplift():
    market = july(payments__assume_paid="false")
    rows = ("CRRNZREV,,,1000", "MLRS,,X,1", "CRRZREV,WEST,,-400", "MLRSZ,WEST,Y,1")
    load(market, "crr-pools", POOLS, *(f"2025-07,{row}" for row in rows))
    post(market, "Y", "2025-07-31", 100)
    pay(market, "Y", "2025-08-13", 50)
    run_through(market, aug(14))
    assert table(market, "invoices", "participant", "amount", "paid") == [
        "X,-1000.00,-750.00",
        "Y,400.00,150.00",
    ]
    assert amount_left_to_uplift(market) == 0
    dispute = Dispute(type=DisputeType.MARKET_INVOICE, invoice=market.invoices.first())
    assert not [lack for lack in _lacking(dispute, []) if "invoice" in lack]
    assert check_books(market) == []


def test_repossessed_crrs_bear_their_shortfall_and_have_their_refund():
    market = july("2025-07-30", liquidation__method="aggregated")
    holdings(market, f"1,X,OBL,NODE,LZ_A,{THAT_DAY},90,1")
    declare(market, "2025-07-30", 5000)
    put(market, LAST, "T", "RTOBL", {11: 60, 12: 100}, "NODE", "LZ_A")
    run_through(market, aug(5))
    assert table(market, "defaults", "dam_net") == ["-1500.00"]
    run_through(market, aug(6))
    assert table(market, "defaults", "dam_net") == ["-1600.00"]
    assert accounts(market) == [0, 0, 0, 0]


def test_a_participants_own_book_takes_the_months_pools():
    market = july(market__scope="own")
    holdings(market, f"1,X,OBL,NODE,LZ_A,{THAT_DAY},90,1")
    totals = (f"DACRRSAMTTOT,{LAST},12,900000", f"DACRRCRTOT,{LAST},12,-1350")
    load(market, "market-totals", "name,operating_day,hour_ending,value", *totals)
    rows = (
        "CRRSAMTTOT,,,900000",
        "CRRRAMTTOT,,,-720000",
        "LACRRAMTTOT,,,0",
        "CRRNZREV,,,500000",
        "MLRS,,Y,0.4",
    )
    load(market, "crr-pools", POOLS, *(f"2025-07,{row}" for row in rows))
    run_through(market, aug(6))
    assert shares(market, "initial") == ["X,CRRRAMT,-480000.00", "Y,LACMRNZAMT,-200000.00"]
    assert check_books(market) == []


def test_under_weekly_invoices_the_first_balancing_invoice_waits_for_the_one_with_the_initial():
    market = make_market()
    when = rulebook_for(market), calendars_for(market)
    # The Initial is dated Sunday 10 August, issued on the 11th, invoiced on the 14th and due on the 21st.
    assert distribution_date(JULY, "initial", *when) == aug(12)
    assert due_date("BALANCING", aug(12), *when) == aug(21)
