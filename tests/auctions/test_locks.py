"""Today's auction lock. Bids close on Thursday 26 June 2025, and July has 352 weekday peak hours."""

from decimal import Decimal

import pytest

from crr.auctions.services.bids import withdraw_bid
from crr.auctions.services.limits import raise_limit, request_limit
from settlements.jobs.services import run_through
from settlements.kernel.errors import UserError
from settlements.markets.services import change_setting
from tests.support.auctions import BIDS, calendar, day, market_with, one_line, post, table
from tests.support.crr import load

pytestmark = pytest.mark.django_db
OPTION = "X,BUY,OPT,A,B,PeakWD,10,2"  # could use $7,040


def bidding(*bids, **settings):
    """X has an ACLC of $100,000: $650,000 less 110% of its Independent Amount."""
    market = market_with(
        "2025-06-24", "XY", rulebook="ercot-2026", credit__frequency="business_days", **settings
    )
    calendar(market, "JUL,monthly,2025-07-01,2025-07-31,2025-06-24,2025-06-26,2025-06-27")
    post(market, "X", "2025-06-24", 650_000)
    post(market, "Y", "2025-06-24", 650_000)
    one_line(market, 1000)
    load(market, "adders", "TargetDate,Source,Sink,TimeOfUse,ACI99", "2025-06-02,A,B,PeakWD,-1.5")
    if bids:
        load(market, "auction-bids", BIDS, *(f"JUL,{n},{bid}" for n, bid in enumerate(bids, 1)))
    return market


def request(market, amount):
    request_limit(market.auctions.get(), market.counter_parties.get(code="X"), Decimal(amount))


def lock_at_the_close(market):
    run_through(market, day("2025-06-26"))
    rows = table(market, "credit", "counter_party", "lock", date="2025-06-26")
    return dict(row.split(",") for row in rows)["X"]


def test_requests_are_open_until_the_bids_close():
    market = bidding()
    request(market, 1000)
    run_through(market, day("2025-06-25"))
    request(market, 2000)
    assert lock_at_the_close(market) == "2000.00"
    assert table(market, "auctions", "limits_due") == ["2025-06-26"]
    with pytest.raises(UserError, match="due by 2025-06-26"):
        request(market, 3000)


@pytest.mark.parametrize(
    ("requested", "bids", "lock"),
    [
        (5_000, [OPTION], "5000.00"),
        (500_000, [OPTION], "7040.00"),
        (500_000, ["X,BUY,OPT,A,B,PeakWD,200,2"], "100000.00"),
        (500_000, [OPTION, "X,BUY,OBL,A,B,PeakWD,10,2"], "19360.00"),  # and 3,520 MWh at $2 + $1.50
        (500_000, ["X,BUY,OBL,A,B,PeakWD,10,-2", "X,SELL,OBL,A,B,PeakWD,1,-3"], "6336.00"),  # 5,280 + 1,056
        (500_000, ["X,BUY,OPT,A,B,24-hour,1,2", "X,SELL,OPT,A,B,PeakWD,1,-3"], "1488.00"),  # 744 hours
        (500_000, ["Y,BUY,OPT,A,B,PeakWD,10,2"], "0.00"),
    ],
)
def test_the_lock_is_the_least_of_the_request_aclc_and_what_the_bids_could_use(requested, bids, lock):
    market = bidding(*bids)
    request(market, requested)
    assert lock_at_the_close(market) == lock


def test_a_screened_limit_ignores_withdrawn_bids_and_covers_the_others_in_full():
    market = bidding(OPTION, "X,BUY,OPT,A,B,PeakWD,0.1,0.0101")  # 35.2 MWh cost $0.35552
    withdraw_bid(market.auctions.get().bids.get(reference="1"))
    request(market, 500_000)
    assert lock_at_the_close(market) == "0.36"
    run_through(market, day("2025-06-27"))
    assert table(market, "auction-bids", "awarded_mw") == ["0.1"]


def test_staff_may_raise_a_limit_before_the_day_of_the_close():
    market = bidding(OPTION)
    request(market, 500_000)
    raise_limit(market.auctions.get(), market.counter_parties.get(code="X"), Decimal(9000))
    assert lock_at_the_close(market) == "9000.00"


def test_a_request_is_refused_once_earlier_rules_have_assigned_the_limit():
    market = bidding(auctions__screening="false", auctions__request_days=2)
    request(market, 1000)
    run_through(market, day("2025-06-24"))
    change_setting(market, "auctions.request_days", "0")
    calendar_row = "JUL,monthly,2025-07-01,2025-07-31,2025-06-25,2025-06-26,2025-06-27"
    load(
        market,
        "auctions",
        "auction,kind,start,end,bids_open,bids_close,results_date",
        calendar_row,
        revise="yes",
    )
    with pytest.raises(UserError, match="was assigned on 2025-06-24"):
        request(market, 2000)
