"""FIRST and SECOND both sell July on one 100 MW line, and SECOND's bids close before FIRST posts."""

import io

import numpy as np
import pytest

from crr.auctions.rules.offers import less
from crr.auctions.rules.snapshot import Snapshot, from_bytes
from crr.auctions.services.clearing import clear_again
from crr.rules.book import Crrs, Cuts
from settlements.jobs.services import ask_to_close, perform, run_due, run_through
from settlements.jobs.services.queueing import retry
from settlements.markets.checks import check_books
from tests.support.auctions import (
    BIDS,
    CALENDAR,
    awards,
    day,
    declare,
    holdings,
    market_with,
    one_line,
    plan,
    table,
)
from tests.support.crr import load

pytestmark = pytest.mark.django_db
IN_JULY = "2025-07-01,2025-07-31,PeakWD"


def two_auctions(*bids, second_closes="2025-06-25", second_opens="2025-06-24", **settings):
    market = market_with("2025-06-23", "XYZ", limit=10**8, **settings)
    load(
        market,
        "auctions",
        f"{CALENDAR},capacity",
        f"SECOND,monthly,2025-07-01,2025-07-31,{second_opens},{second_closes},2025-06-27,100",
        "FIRST,long_term,2025-07-01,2025-08-31,2025-06-24,2025-06-24,2025-06-26,100",
    )
    one_line(market, 100)
    limits = (f"{name},{party},2025-06-10,9000000" for name in ("FIRST", "SECOND") for party in "XY")
    load(market, "auction-limits", "auction,counter_party,date,amount", *limits)
    load(market, "auction-bids", f"{BIDS},end", *(f"{bid},2025-07-31" for bid in bids))
    return market


def awarded(market):
    run_through(market, day("2025-06-27"))
    assert check_books(market) == []
    return table(market, "auction-bids", "awarded_mw")


BUYERS = "FIRST,1,X,BUY,OBL,A,B,PeakWD,70,5", "SECOND,1,Y,BUY,OBL,A,B,PeakWD,150,5"


@pytest.mark.slow
@pytest.mark.parametrize("second_closes", ["2025-06-24", "2025-06-25"])
def test_the_second_sells_only_what_the_first_leaves(second_closes):
    market = two_auctions(*BUYERS, second_closes=second_closes)
    assert awarded(market) == ["70.0", "30.0"]
    assert "awards of FIRST" in market.auctions.get(name="SECOND").runs.get().explanation["note"]


def queued():
    market = two_auctions(*BUYERS)
    ask_to_close(market, day("2025-06-25"))
    while job := market.jobs.filter(queue="daily", status="pending").first():
        perform(job.pk)
    market.refresh_from_db()
    return market, *market.jobs.filter(kind="auction.clear").order_by("key")


def test_the_second_waits_for_the_first_to_be_solved():
    market, first, second = queued()
    perform(second.pk)
    assert "the clearing of FIRST" in market.jobs.get(status="waiting").waiting_for
    perform(first.pk)
    assert perform(second.pk)
    assert awarded(market) == ["70.0", "30.0"]


def test_a_first_whose_job_failed_gets_only_what_the_second_has_left():
    market, first, second = queued()
    market.jobs.filter(pk=first.pk).update(status="failed")
    perform(second.pk)
    retry(first)
    run_due(market)
    assert "SECOND was cleared without it" in market.jobs.get(status="waiting").waiting_for
    clear_again(market.auctions.get(name="FIRST"))
    assert awarded(market) == ["0.0", "100.0"]


def test_a_crr_offered_in_both_frees_its_room_once():
    offers = (f"{name},1,Z,SELL,OBL,A,B,PeakWD,80,1" for name in ("FIRST", "SECOND"))
    market = two_auctions(*BUYERS, *offers)
    holdings(market, f"1,Z,OBL,A,B,{IN_JULY},80,0")
    assert awarded(market) == ["70.0", "50.0", "0.0", "0.0"]
    assert table(market, "crr-positions", "participant", "mw") == ["X,70.0", "Z,30.0"]
    assert "on offer in another auction" in table(market, "auction-bids", "note")[-1]


@pytest.mark.slow
def test_room_that_a_liquidation_sold_in_the_first_is_counted_once():
    market = two_auctions(*BUYERS, method="aggregated", liquidation__lead_days=0)
    holdings(market, f"1,Z,OBL,A,B,{IN_JULY},40,0", f"2,Z,OBL,C,B,{IN_JULY},40,0")
    declare(market, "2025-06-23", 1000, party="Z")
    assert awarded(market) == ["70.0", "30.0"]
    assert plan(market) == {"2025-07,sold,FIRST": 80}


def test_imported_awards_count_before_their_results_date():
    market = two_auctions(BUYERS[1])
    holdings(market, f"1,Z,OBL,A,B,{IN_JULY},20,0")
    awards(market, "FIRST", f"2,,X,OBL,BUY,A,B,{IN_JULY},70,5", f"3,1,Z,OBL,SELL,A,B,{IN_JULY},5,5")
    assert awarded(market) == ["15.0"]


def test_a_cut_reaches_every_row_of_its_crr():
    held = Crrs.of(id=[7, 3, 7], start=[20, 0, 0], end=[29, 29, 19], tenths=[6, 9, 10])
    left = less(held, Cuts(*np.array([[7, 10, 24, 4], [5, 0, 29, 1]]).T))
    rows = np.array([left.id, left.start, left.end, left.tenths]).T.tolist()
    assert sorted(rows) == [[3, 0, 29, 9], [7, 0, 9, 10], [7, 10, 19, 6], [7, 20, 24, 2], [7, 25, 29, 6]]


def test_inputs_stored_without_the_operators_pieces_still_open():
    market, *_ = queued()
    older = io.BytesIO()
    with np.load(io.BytesIO(market.auctions.get(name="FIRST").runs.get().inputs)) as arrays:
        np.savez(
            older, **{key: arrays[key] for key in arrays if not key.startswith((".piece", ".flowgates"))}
        )
    assert from_bytes(Snapshot, older.getvalue()).net_awards(np.array([300])).tenths.tolist() == [300]
