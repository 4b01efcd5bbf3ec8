import pytest

from settlements.jobs.services import run_through
from settlements.markets.checks import check_books
from tests.support.auctions import BIDS, awards, calendar, day, declare, market_with, one_line, post, table
from tests.support.crr import load

pytestmark = pytest.mark.django_db
JULY = "JUL,monthly,2025-07-01,2025-07-31,2025-06-17,2025-06-18,2025-06-19"
IN_JULY = "2025-07-01,2025-07-31,PeakWD"  # 352 hours


def balances(market):
    assert check_books(market) == []
    rows = dict(row.split(",") for row in table(market, "trial-balance", "account", "balance"))
    return [float(rows.get(f"operator:{name}", 0)) for name in ("auction_revenue", "crr_balancing")]


@pytest.mark.parametrize(
    ("rulebook", "amount", "fee"), [("ercot-2026", "176.00", "105.60"), ("ercot-classic", "70.40", "0.00")]
)
def test_an_option_that_clears_below_the_lowest_bid_pays_the_difference(rulebook, amount, fee):
    market = market_with("2025-06-19", rulebook=rulebook)
    calendar(market, JULY)
    awards(market, "JUL", f"1,,X,OPT,BUY,A,B,{IN_JULY},50,0.004")
    run_through(market, day("2025-06-20"))
    assert table(market, "invoices", "amount") == [amount]
    assert table(market, "auction-bills", "purchases", "option_fee", "amount") == [f"70.40,{fee},{amount}"]
    assert balances(market) == [-70.40, -float(fee)]


def test_the_fee_is_by_holder_and_month_and_spares_sales_obligations_and_dearer_options():
    market = market_with("2025-06-19", "XY", rulebook="ercot-2026")
    calendar(market, "H2,long_term,2025-07-01,2025-12-31,2025-06-17,2025-06-18,2025-06-19")
    awards(
        market,
        "H2",
        "1,,X,OPT,BUY,A,B,2025-07-01,2025-08-31,PeakWD,10,0",  # August has 336 hours
        f"2,,X,OPT,BUY,B,A,{IN_JULY},1,0.009",
        f"3,,X,OPT,BUY,A,C,{IN_JULY},10,5",
        f"4,,X,OBL,BUY,A,B,{IN_JULY},10,0",
        f"5,9,X,OPT,SELL,C,B,{IN_JULY},10,0",
        "6,,Y,OPT,BUY,A,B,2025-11-01,2025-11-30,Off-peak,10,0",  # 241 hours, as the clocks change
    )
    run_through(market, day("2025-06-20"))
    lines = market.items.filter(kind="option_award_fee").order_by("participant__code", "description")
    assert [f"{line.participant.code} {line.description} {line.amount}" for line in lines] == [
        "X Option award fee for 2025-07 in H2 35.55",
        "X Option award fee for 2025-08 in H2 33.60",
        "Y Option award fee for 2025-11 in H2 24.10",
    ]
    assert balances(market) == [-17_603.17, -93.25]


def test_an_option_cleared_here_for_nothing_is_not_owned_until_its_fee_is_paid():
    market = market_with("2025-06-18", rulebook="ercot-2026")
    calendar(market, JULY)
    one_line(market, 100)
    post(market, "X", "2025-06-18", 600_000)
    load(market, "auction-limits", "auction,counter_party,date,amount", "JUL,X,2025-06-10,1000")
    load(market, "auction-bids", BIDS, "JUL,1,X,BUY,OPT,A,B,PeakWD,50,0.01")
    run_through(market, day("2025-06-20"))
    assert table(market, "auction-bills", "purchases", "amount", "status") == ["0.00,176.00,unpaid"]


def test_voiding_unpaid_awards_cancels_their_fee_too():
    market = market_with("2025-06-19", rulebook="ercot-2026")
    calendar(market, JULY)
    awards(market, "JUL", f"1,,X,OPT,BUY,A,B,{IN_JULY},50,0.004")
    declare(market, "2025-06-26")
    run_through(market, day("2025-06-26"))
    assert table(market, "auction-bills", "status", "option_fee") == ["forfeited,105.60"]
    assert market.invoices.get().outstanding == 0
    assert balances(market) == [0, 0]
