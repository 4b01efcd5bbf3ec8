"""X's 10 MW for August are offered in an auction in which nobody buys them."""

import pytest

from crr.auctions.services.clearing import clear_again
from crr.models import Batch
from settlements.jobs.services import run_through
from tests.support.auctions import (
    BIDS,
    calendar,
    day,
    debt,
    declare,
    holdings,
    market_with,
    one_line,
    plan,
    table,
)
from tests.support.crr import load

pytestmark = pytest.mark.django_db
IN_AUGUST = "2025-08-01,2025-08-31,PeakWD"


def offered(method):
    market = market_with("2025-06-02", "XYZ", method=method, limit=10**6)
    calendar(market, "AUG,monthly,2025-08-01,2025-08-31,2025-06-09,2025-06-09,2025-06-10")
    one_line(market, 100)
    holdings(market, f"1,X,OBL,A,B,{IN_AUGUST},10,0", f"2,Z,OBL,A,B,{IN_AUGUST},10,0")
    load(market, "auction-limits", "auction,counter_party,date,amount", "AUG,Y,2025-06-02,900000")
    declare(market, "2025-06-02", 100_000)
    return market


@pytest.mark.slow
@pytest.mark.parametrize(("method", "end"), [("aggregated", "void,AUG"), ("rolling", "settle,")])
def test_an_auction_cleared_with_no_bids_sells_nothing_and_sets_no_prices(method, end):
    market = offered(method)
    run_through(market, day("2025-06-09"))
    clear_again(market.auctions.get())
    run_through(market, day("2025-06-10"))
    assert plan(market) == {f"2025-08,{end}": 10}
    assert not market.crr_batches.filter(kind=Batch.Kind.PRICES).exists()
    assert debt(market) == (100_000, 0, 0, 100_000, 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "bid", "awarded", "end"),
    [
        ("aggregated", "Z,SELL,OBL,A,B,PeakWD,10,5", "0.0", "void,AUG"),
        ("aggregated", "X,BUY,OBL,A,B,PeakWD,100,5", "0.0", "void,AUG"),  # the defaulter's own
        ("rolling", "Z,BUY,OBL,A,B,PeakWD,100,5", "0.0", "settle,"),  # it has no limit
        ("rolling", "Y,BUY,OBL,A,B,Off-peak,10,5", "10.0", "settle,"),
    ],
)
def test_nothing_is_sold_in_a_month_and_block_in_which_nobody_buys(method, bid, awarded, end):
    market = offered(method)
    load(market, "auction-bids", BIDS, f"AUG,1,{bid}")
    run_through(market, day("2025-06-10"))
    assert table(market, "auction-bids", "awarded_mw") == [awarded]
    assert plan(market) == {f"2025-08,{end}": 10}
    assert debt(market) == (100_000, 0, 0, 100_000, 0)
