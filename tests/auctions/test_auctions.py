from decimal import Decimal

import highspy
import numpy as np
import pytest
from django.core.management import call_command
from django.db import connection
from psycopg.pq import TransactionStatus

from crr.auctions.services.bids import place_bid, withdraw_bid
from crr.auctions.services.clearing import clear_again
from crr.auctions.services.limits import Limits, auction_limits
from crr.auctions.services.network import remove_constraint
from crr.liquidation.rules.pieces import by_month, months_of, mwh
from crr.rules.book import OBL
from crr.services import load_auction_prices, load_awards
from settlements.files.services import run_import
from settlements.jobs.services import ask_to_close, perform, run_through
from settlements.kernel.errors import UserError
from settlements.markets.checks import check_books
from settlements.markets.services import change_setting
from tests.support.auctions import (
    AWARDS,
    BIDS,
    CALENDAR,
    HOLDINGS,
    awards,
    calendar,
    day,
    holdings,
    market_with,
    one_line,
    pay,
    post,
    spreads,
    table,
)
from tests.support.crr import load, real_files

pytestmark = pytest.mark.django_db

# Requests are due on Monday 23 June and assigned on the 24th. The invoice is of the 30th, due on 3 July.
JULY = "JUL,monthly,2025-07-01,2025-07-31,2025-06-24,2025-06-26,2025-06-27"
IN_JULY = "2025-07-01,2025-07-31,PeakWD"  # 352 hours
LIMITS = "auction,counter_party,date,amount,kind"


def close(market, through):
    run_through(market, day(through))


def auction_on_one_line(*bids, limit=5_000_000):
    market = market_with("2025-06-23", "XYZ", limit=10_000_000, auctions__monthly_share="100%")
    calendar(market, JULY)
    one_line(market, 100)
    load(market, "auction-limits", LIMITS, *(f"JUL,{party},2025-06-23,{limit},request" for party in "XY"))
    load(market, "auction-bids", BIDS, *(f"JUL,{n},{bid}" for n, bid in enumerate(bids, 1)))
    return market


def results(market):
    assert check_books(market) == []
    return table(market, "auction-bids", "awarded_mw", "clearing_price")


@pytest.mark.parametrize(
    ("large", "small", "expected"),
    [(20, 10, ["100.0,20.000000", "0.0,20.000000"]), (10, 20, ["80.0,10.000000", "20.0,10.000000"])],
)
def test_two_bids_on_one_line(large, small, expected):
    market = auction_on_one_line(f"X,BUY,OBL,A,B,PeakWD,150,{large}", f"Y,BUY,OBL,A,B,PeakWD,20,{small}")
    close(market, "2025-06-26")
    assert results(market) == [",", ","]  # solved, but not to be seen before the results date
    assert market.jobs.get(kind="auction.clear").queue == "auctions"
    close(market, "2025-06-27")
    assert results(market) == expected


def test_a_sale_reduces_the_crr_and_everyone_is_invoiced_at_the_price():
    market = auction_on_one_line(
        "X,BUY,OBL,A,B,PeakWD,150,10", "Y,BUY,OBL,A,B,PeakWD,20,20", "Z,SELL,OBL,A,B,PeakWD,90,15"
    )
    holdings(market, f"1,Z,OBL,A,B,{IN_JULY},90,0")
    close(market, "2025-06-30")
    assert results(market) == ["0.0,15.000000", "20.0,15.000000", "10.0,15.000000"]
    assert table(market, "invoices", "participant", "stream", "issued", "due", "amount") == [
        "Y,AUCTION,2025-06-30,2025-07-03,105600.00",
        "Z,AUCTION,2025-06-30,2025-07-03,-52800.00",
    ]
    assert table(market, "crr-positions", "participant", "mw") == ["Y,20.0", "Z,80.0"]
    assert table(market, "auction-constraints", "constraint", "tou", "flow", "shadow_price") == [
        "L,PeakWD,100.000,15.000000"
    ]


def test_bids_are_held_to_the_limit_and_unsound_ones_are_left_out():
    market = auction_on_one_line(
        "X,BUY,OPT,A,B,PeakWD,50,5",
        "Y,BUY,OPT,C,B,24-hour,10,1",
        "Y,SELL,OPT,A,B,PeakWD,1,1",
        "Z,BUY,OPT,A,B,PeakWD,1,9",
        limit=17_600,
    )
    close(market, "2025-06-27")
    assert table(market, "auction-bids", "awarded_mw", "note") == [
        "10.0,Held back by the auction credit limit.",
        "10.0,",
        "0.0,The participant does not hold enough of this CRR.",
        "0.0,Held back by the auction credit limit.",
    ]
    assert len(table(market, "crr-positions", "mw")) == 4


@pytest.mark.slow
def test_a_solve_that_runs_out_of_time_awards_nothing_until_it_is_cleared_again():
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20")
    change_setting(market, "auctions.solve_seconds", "0")
    close(market, "2025-06-28")
    assert results(market) == [","] and not market.crr_batches.exists()
    assert "ran out of time" in market.jobs.get(status="waiting").waiting_for
    assert auction_limits(market, market.business_date)
    change_setting(market, "auctions.solve_seconds", "60")
    clear_again(market.auctions.get())
    close(market, "2025-06-29")
    assert results(market) == ["100.0,20.000000"]
    assert not market.jobs.exclude(status="done").exists()


def test_a_failed_clearing_that_is_never_mended_frees_its_limits_once_it_is_too_late():
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20")
    change_setting(market, "auctions.solve_seconds", "0")
    spreads(market, "2025-07-01", "2025-07-02")
    close(market, "2025-06-30")
    assert auction_limits(market, market.business_date)
    assert set(table(market, "auction-limits", "released")) == {"2025-07-02"}
    close(market, "2025-07-01")
    with pytest.raises(UserError, match="too late to clear"):
        clear_again(market.auctions.get())
    assert auction_limits(market, market.business_date) == {}
    close(market, "2025-07-02")
    assert not market.jobs.exclude(status="done").exists()


def test_an_offer_that_names_no_crr_leaves_the_one_that_another_offer_names():
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20")
    holdings(market, f"1,Z,OBL,A,B,{IN_JULY},50,0", f"2,Z,OBL,A,B,{IN_JULY},50,0")
    offers = "JUL,a,Z,SELL,OBL,A,B,PeakWD,50,5,", "JUL,b,Z,SELL,OBL,A,B,PeakWD,50,5,1"
    load(market, "auction-bids", f"{BIDS},crr", *offers)
    close(market, "2025-06-27")
    assert results(market) == ["100.0,20.000000", "50.0,20.000000", "50.0,20.000000"]
    assert table(market, "crr-positions", "participant", "mw") == ["X,100.0"]


@pytest.mark.parametrize("replaced_after", ["2025-06-26", "2025-06-27"])
def test_replacing_the_standing_network_changes_nothing_in_an_auction_whose_bids_have_closed(replaced_after):
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20")
    close(market, replaced_after)
    explanation = market.auctions.get().runs.get().explanation
    remove_constraint(market, None, "L")
    load(market, "constraints", "constraint,limit", "M,1", "N,2")
    load(market, "shift-factors", "constraint,point,factor", "L,A,0.1", "M,D,1", "N,B,1")
    close(market, "2025-06-30")
    assert results(market) == ["100.0,20.000000"]
    assert table(market, "auction-constraints", "constraint", "flow", "limit") == ["L,100.000,100.000"]
    assert market.auctions.get().runs.get().explanation == explanation


@pytest.mark.parametrize(
    ("bid", "message"),
    [
        ("9,X,BUY,OPT,A,B,PeakWD,1,0", "option bids start at"),
        ("9,X,BUY,OBL,A,A,PeakWD,1,1", "also the source"),
        ("9,X,BUY,OBL,A,Q,PeakWD,1,1", "no settlement point 'Q'"),
        ("9,W,BUY,OBL,A,B,PeakWD,1,1", "no CRR Account Holder 'W'"),
        ("1,X,BUY,OBL,A,B,PeakWD,1,2", "already on file with another price"),
    ],
)
def test_a_bad_bid_names_its_row_and_keeps_nothing(bid, message):
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,1,1")
    with pytest.raises(UserError, match=f"row 3.*{message}"):
        load(market, "auction-bids", BIDS, "JUL,8,X,BUY,OBL,A,B,PeakWD,1,1", f"JUL,{bid}")
    assert market.auctions.get().bids.count() == 1


def test_a_limit_is_requested_assigned_raised_and_released():
    market = market_with("2025-06-23", credit__frequency="business_days")
    calendar(market, JULY)
    post(market, "X", "2025-06-23", 1000)
    with pytest.raises(UserError, match="due by 2025-06-23"):
        load(market, "auction-limits", LIMITS, "JUL,X,2025-06-24,5000,request")
    load(market, "auction-limits", LIMITS, "JUL,X,2025-06-23,5000,request", "JUL,X,2025-06-26,950,raise")
    close(market, "2025-06-27")
    limits = [list(auction_limits(market, day(f"2025-06-{n}")).values()) for n in (23, 24, 26, 27)]
    assert limits == [[Limits(requested=5000)], [Limits(assigned=900)], [Limits(assigned=950)], []]
    assert table(market, "credit", "crr_limit", "dam_limit", date="2025-06-24") == ["900.00,0.00"]
    assert table(market, "credit", "crr_limit", "dam_limit", date="2025-06-27") == ["0.00,900.00"]
    with pytest.raises(UserError, match="limits are final"):
        load(market, "auction-limits", LIMITS, "JUL,X,2025-06-26,990,raise")


@pytest.mark.parametrize("calendar_first", [True, False])
def test_awards_settle_for_their_buyer_only_once_paid_for(calendar_first):
    market = market_with("2025-06-27", limit=1_000_000)
    for first in (True, False):
        if first == calendar_first:
            calendar(market, JULY)
        else:
            awards(market, "2025.JUL.Monthly.Auction", f"1,,X,OBL,BUY,A,B,{IN_JULY},10,2.5")
    spreads(market, "2025-07-01", "2025-07-02", 1)
    pay(market, "X", "2025-07-02", 8800)
    close(market, "2025-07-01")
    assert table(market, "auction-bills", "amount", "status") == ["8800.00,unpaid"]
    assert table(market, "crr-settlement", "amount") == []
    close(market, "2025-07-02")
    assert table(market, "auction-bills", "status", "date") == ["owned,2025-07-02"]
    assert table(market, "crr-settlement", "amount") == ["-160.00", "-160.00"]
    assert check_books(market) == []


@pytest.mark.parametrize("name", ["JUL", "Elsewhere"])
def test_awards_invoiced_before_the_start_or_off_the_calendar_are_opening_positions(name):
    market = market_with("2025-07-01")
    calendar(market, JULY)
    awards(market, name, f"1,,X,OBL,BUY,A,B,{IN_JULY},10,2.5")
    spreads(market, "2025-07-01", "2025-07-01", 1)
    close(market, "2025-07-01")
    assert table(market, "crr-settlement", "amount") == ["-160.00"]
    assert table(market, "auction-bills", "amount") == []


HALVES = [
    "Near,long_term,2025-10-01,2026-03-31,2025-06-24,2025-06-26,2025-06-27",
    "Later,long_term,2025-10-01,2026-03-31,2025-07-22,2025-07-24,2025-07-25",
]
IN_HALF = "2025-10-01,2026-03-31,PeakWD"


@pytest.mark.parametrize("calendar_first", [True, False])
@pytest.mark.parametrize(
    ("file", "span", "billed"),
    [
        ("awards.csv", IN_JULY, ["JUL"]),
        ("awards.csv", "2025-07-01,2025-08-31,PeakWD", []),
        ("awards.csv", IN_HALF, []),  # two auctions sell these months
        ("results_near.csv", IN_HALF, ["Near"]),
        ("nearly.csv", IN_HALF, []),
        ("jul.csv", IN_HALF, []),
        ("Common_MarketResults_Elsewhere_AUCTION.csv", IN_JULY, []),
    ],
)
def test_awards_in_a_plainly_named_file_find_the_one_auction_that_fits(file, span, billed, calendar_first):
    market = market_with("2025-06-27")
    steps = [
        lambda: calendar(market, JULY, *HALVES),
        lambda: load(market, "crr-awards", AWARDS, f"1,,X,OBL,BUY,A,B,{span},10,2.5", name=file),
    ]
    for step in steps if calendar_first else reversed(steps):
        step()
    close(market, "2025-06-27")
    assert table(market, "auction-bills", "auction") == billed


@pytest.mark.parametrize(("sequence", "billed"), [(1, ["H1"]), (6, [])])
def test_an_ercot_file_finds_a_long_term_auction_that_states_no_sequence(sequence, billed):
    market = market_with("2025-10-30")
    calendar(market, "H1,long_term,2026-01-01,2026-06-30,2025-10-21,2025-10-23,2025-10-30")
    award = "1,,X,OBL,BUY,A,B,2026-01-01,2026-01-31,PeakWD,10,2.5"
    awards(market, f"2026.1st6.AnnualAuction.Seq{sequence}", award)
    close(market, "2025-10-30")
    assert table(market, "auction-bills", "auction") == billed


def test_the_calendar_refuses_nonsense_and_changes_only_when_asked():
    market = market_with("2025-06-02")
    calendar(market, JULY, "H,long_term,2027-01-01,2027-06-30,2025-07-22,2025-07-24,2025-08-07")
    assert table(market, "auctions", "auction", "capacity") == ["JUL,90.00", "H,30.00"]
    with pytest.raises(UserError, match="out of order"):
        calendar(market, "AUG,monthly,2025-08-01,2025-08-31,2025-07-10,2025-07-08,2025-07-17")
    moved = JULY.replace("06-27", "06-30")
    with pytest.raises(UserError, match="results_date 2025-06-27"):
        calendar(market, moved)
    load(market, "auctions", CALENDAR, moved, revise="yes")
    assert market.auctions.get(name="JUL").results_date == day("2025-06-30")


def test_ercots_calendar_is_read_as_published():
    market = market_with("2025-12-01")
    log = run_import(market, "auctions", real_files("data/calendars/CRRActivityCalendar*"))
    assert market.auctions.count() == 77 and not log.warnings
    seq3 = market.auctions.get(name="2027.1st6.AnnualAuction.Seq3")
    assert (seq3.kind, seq3.sequence, seq3.share) == ("long_term", 3, Decimal("0.4"))
    dates = seq3.start, seq3.end, seq3.bids_open, seq3.bids_close, seq3.results_date
    assert list(map(str, dates)) == ["2027-01-01", "2027-06-30", "2025-12-16", "2025-12-18", "2026-01-02"]


@pytest.mark.slow
def test_ercots_obligation_prices_are_source_less_sink_weighted_by_hours():
    market = market_with("2025-06-02")
    run_import(market, "crr-awards", real_files("data/auctions/Common_MarketResults_*Seq6*"))
    run_import(market, "auction-prices", real_files("data/auctions/Common_SourceAndSink*Seq6*"))
    bought, _ = load_awards(market)
    bought = bought[bought.hedge == OBL]
    months = by_month(bought.replace(id=np.arange(len(bought))))
    prices = load_auction_prices(market).path(
        months_of(months.start), months.block, months.source, months.sink
    )
    recomputed = np.bincount(months.id, prices * mwh(months)) / mwh(bought)
    assert len(bought) > 1000 and len(months) > len(bought)
    assert np.abs(recomputed - bought.price).max() < 0.001


def test_days_close_while_the_solver_works_and_only_the_results_date_waits_for_it():
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20")
    ask_to_close(market, day("2025-06-27"))

    def work(queue):
        while job := market.jobs.filter(queue=queue, status="pending").first():
            perform(job.pk)
        market.refresh_from_db()

    work("daily")
    assert market.last_closed == day("2025-06-26")
    assert market.jobs.get(status="waiting").waiting_for == "the clearing of JUL"
    holdings(market, f"1,Z,OBL,A,B,{IN_JULY},90,0")  # too late to count, however late the solver starts
    work("auctions")
    work("daily")
    assert results(market) == ["100.0,20.000000"]


def test_a_long_term_auction_prices_each_month_and_loads_flowgate_rights():
    market = market_with("2025-06-23", "XYZ", limit=10**8)
    calendar(market, "Seq1,long_term,2025-07-01,2025-12-31,2025-06-24,2025-06-26,2025-06-27")
    one_line(market, 200)
    load(market, "constraints", "constraint,limit,month,auction", "L,200,,Seq1", "L,100,2025-08,Seq1")
    load(market, "crr-holdings", f"{HOLDINGS},Flowgate", "1,Z,FGR,,,2025-08-01,2025-08-31,PeakWD,10,0,L")
    load(market, "auction-limits", LIMITS, *(f"Seq1,{party},2025-06-23,9000000,request" for party in "XY"))
    bids = (
        "Seq1,1,X,BUY,OBL,A,B,PeakWD,50,3,,2025-08-31",
        "Seq1,2,Y,BUY,OPT,A,B,PeakWD,50,4.3,2025-08-01,2025-08-31",
    )
    load(market, "auction-bids", f"{BIDS},start,end", *bids)
    close(market, "2025-06-27")
    # August has 70% of 100 MW, less the 10 held. Its $4.30 for 336 hours is $2.10 over July's 352 as well.
    assert results(market) == ["50.0,2.100000", "10.0,4.300000"]
    assert table(market, "auction-bills", "amount") == ["72240.00", "14448.00"]


def test_a_row_of_totals_is_not_a_constraint():
    market = market_with("2025-06-02")
    load(market, "constraints", "constraint,limit", "L,0.1", "M,0.2", "Total,0.3")
    assert sorted(market.network_constraints.values_list("name", flat=True)) == ["L", "M"]


def test_equal_bids_share_the_line_pro_rata():
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20", "Y,BUY,OBL,A,B,PeakWD,50,20")
    close(market, "2025-06-27")
    assert results(market) == ["75.0,20.000000", "25.0,20.000000"]


@pytest.mark.parametrize(("mw", "result"), [(150, "100.0,20.000000"), (40, "40.0,0.000000")])
def test_a_withdrawn_bid_can_be_placed_again_on_any_terms(mw, result):
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20")
    auction, row = market.auctions.get(), f"JUL,1,X,BUY,OBL,A,B,PeakWD,{mw},20"
    close(market, "2025-06-23")
    withdraw_bid(auction.bids.get())
    terms = {"side": "BUY", "hedge_type": "OBL", "source": "A", "sink": "B", "tou": "PeakWD"}
    bidder = market.participants.get(code="X")
    assert not place_bid(auction, bidder, "1", **terms, mw=Decimal(mw), price=Decimal(20)).withdrawn
    call_command("auction", "withdraw", "JUL", "X", "1")
    assert not auction.bids.filter(withdrawn=False).exists()
    assert "had been withdrawn, and are placed again" in load(market, "auction-bids", BIDS, row).warnings[0]
    assert not load(market, "auction-bids", BIDS, row).warnings
    close(market, "2025-06-27")
    assert results(market) == [result]


def test_a_withdrawn_bid_is_refused_once_the_bids_have_closed():
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20")
    withdraw_bid(market.auctions.get().bids.get())
    close(market, "2025-06-26")
    with pytest.raises(UserError, match="closed on 2025-06-26"):
        load(market, "auction-bids", BIDS, "JUL,1,X,BUY,OBL,A,B,PeakWD,150,20")


@pytest.mark.parametrize("closes", ["2025-07-01", "2025-07-02"])
def test_an_auction_whose_bids_close_after_its_crrs_begin_takes_no_bids(closes):
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20")
    late = f"monthly,2025-07-01,2025-07-31,2025-06-24,{closes},2025-07-03"
    assert "cannot be cleared here" in calendar(market, f"LATE,{late}").warnings[0]
    with pytest.raises(UserError, match="takes no bids"):
        load(market, "auction-bids", BIDS, "LATE,1,X,BUY,OBL,A,B,PeakWD,1,1")
    with pytest.raises(UserError, match="must close before its CRRs begin"):
        load(market, "auctions", CALENDAR, f"JUL,{late}", revise="yes")


def test_such_an_auction_awards_nothing_to_bids_that_are_already_on_file():
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20")
    market.auctions.update(bids_close="2025-07-01", results_date="2025-07-02")
    spreads(market, "2025-07-01", "2025-07-02", 50)
    close(market, "2025-07-02")
    assert results(market) == [","] and not market.crr_batches.exists()
    assert "its CRRs begin on 2025-07-01" in table(market, "auctions", "note")[0]
    assert not market.jobs.exclude(status="done").exists()


@pytest.mark.django_db(transaction=True)
def test_no_transaction_is_open_while_highs_runs(monkeypatch):
    states, run = [], highspy.Highs.run

    def watched(highs):
        states.append((connection.in_atomic_block, connection.connection.info.transaction_status))
        return run(highs)

    monkeypatch.setattr(highspy.Highs, "run", watched)
    market = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20")
    close(market, "2025-06-26")
    at_the_close = len(states)
    call_command("auction", "clear", "JUL")
    assert 0 < at_the_close < len(states)
    assert set(states) == {(False, TransactionStatus.IDLE)}
    close(market, "2025-06-27")
    assert results(market) == ["100.0,20.000000"]


def test_outside_results_that_arrive_during_the_solve_replace_it(monkeypatch):
    market, run = auction_on_one_line("X,BUY,OBL,A,B,PeakWD,150,20"), highspy.Highs.run

    def overtaken(highs):
        awards(market, "JUL", f"1,,Y,OBL,BUY,A,B,{IN_JULY},10,2.5")
        return run(highs)

    monkeypatch.setattr(highspy.Highs, "run", overtaken)
    close(market, "2025-06-27")
    assert market.auctions.get().runs.get().status == "superseded"
    assert table(market, "crr-positions", "participant", "mw") == ["Y,10.0"]
