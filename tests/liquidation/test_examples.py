"""The examples of ERCOT's presentation on CRR liquidation, from imported CRRs, prices and awards."""

import csv
import io
from calendar import monthrange
from collections import Counter
from decimal import Decimal

import polars as pl
import pytest

from settlements.files.reporting import build
from settlements.files.services import run_import
from settlements.jobs.services import run_through
from tests.support.auctions import (
    awards,
    calendar,
    day,
    debt,
    declare,
    holdings,
    market_with,
    plan,
    post,
    sell,
    spreads,
    table,
)
from tests.support.crr import load, real_files

pytestmark = pytest.mark.django_db

MAY = "2020.MAY.Monthly.Auction,monthly,2020-05-01,2020-05-31,2020-04-07,2020-04-09,2020-04-16"
JUNE = "2020.JUN.Monthly.Auction,monthly,2020-06-01,2020-06-30,2020-05-12,2020-05-14,2020-05-21"
JULY = "2020.JUL.Monthly.Auction,monthly,2020-07-01,2020-07-31,2020-06-09,2020-06-11,2020-06-18"
HALVES = [("2020-07-01", "2020-12-31"), ("2021-01-01", "2021-06-30"), ("2021-07-01", "2021-12-31")]
HALVES += [("2022-01-01", "2022-06-30"), ("2022-07-01", "2022-12-31")]
# A month of each half-year that has no holiday, and its weekdays.
WEEKDAYS = {"2020-08": 21, "2021-03": 23, "2021-08": 22, "2022-03": 23, "2022-08": 23}
BLOCKS = ("PeakWD", "PeakWE", "Off-peak")


def sequences(months):
    """Seq1 to Seq5, with bids opening on the 21st of these months of 2020."""
    return [
        f"Seq{n},long_term,{start},{end},2020-{month:02}-21,2020-{month:02}-23,2020-{month:02}-28"
        for n, ((start, end), month) in enumerate(zip(HALVES, months, strict=True), 1)
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("dam", "auctions", "expected"),
    [
        (50_000, 250_000, (500_000, -50_000, -250_000, 200_000, 0)),
        (-25_000, -100_000, (500_000, 25_000, 100_000, 625_000, 0)),
    ],
    ids=["gain", "loss"],
)
def test_a_default_ends_as_printed(dam, auctions, expected):
    market = market_with("2020-04-10", method="aggregated")
    calendar(market, MAY, JUNE, JULY, *sequences([4, 4, 4, 5, 5]))
    holdings(market, "1,X,OBL,A,B,2020-04-01,2022-12-31,PeakWD,25,0")
    half = dam / 2 / (25 * 16)
    spreads(market, "2020-04-10", "2020-06-01", d0413=half, d0529=half, d0601=99)
    declare(market, "2020-04-10", 500_000)
    sell(
        market,
        "D1,2020.JUN.Monthly.Auction,2020-06,PeakWD,OBL,0,0",
        *(
            f"D1,Seq{n},{month},PeakWD,OBL,25,{auctions / 5 / (25 * 16 * weekdays):.6f}"
            for n, (month, weekdays) in enumerate(WEEKDAYS.items(), 1)
        ),
    )
    run_through(market, day("2020-06-01"))
    assert debt(market) == expected
    assert market.liquidations.get().finished_on == day("2020-05-31")
    assert {key for key in plan(market) if "void" not in key} == {
        "2020-04,settle,",
        "2020-05,settle,",
        *(f"{month},sold,Seq{n}" for n, month in enumerate(WEEKDAYS, 1)),
    }


@pytest.mark.slow
@pytest.mark.parametrize(("dam", "outstanding"), [(10_000, 40_000), (-10_000, 60_000)], ids=["gain", "loss"])
def test_a_monthly_forfeit_settles_in_the_dam(dam, outstanding):
    market = market_with("2020-04-24", method="aggregated")
    calendar(market, "MAY,monthly,2020-05-01,2020-05-31,2020-04-20,2020-04-22,2020-04-24")
    awards(market, "MAY", "1,,X,OBL,BUY,A,B,2020-05-01,2020-05-31,PeakWD,25,12.5")  # 320 hours
    post(market, "X", "2020-04-24", 50_000)
    spreads(market, "2020-05-01", "2020-05-31", d0501=dam / 800, d0529=dam / 800)
    declare(market, "2020-05-04")  # the month has begun by then, and all of it counts
    run_through(market, day("2020-05-31"))
    assert table(market, "auction-bills", "amount", "status") == ["100000.00,forfeited"]
    assert debt(market) == (50_000, -dam, 0, outstanding, 0)
    assert table(market, "crr-settlement", "amount") == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sales", "outstanding", "returned"), [(300_000, 0, 50_000), (-25_000, 275_000, 0)], ids=["gain", "loss"]
)
def test_a_long_term_forfeit_goes_to_the_next_auction_for_its_half_year(sales, outstanding, returned):
    market = market_with("2020-04-16", method="aggregated")
    calendar(
        market,
        "Seq2,long_term,2021-01-01,2021-06-30,2020-04-07,2020-04-09,2020-04-16",
        "Seq1,long_term,2021-01-01,2021-06-30,2020-05-01,2020-05-04,2020-05-05",
        "FEB,monthly,2021-02-01,2021-02-28,2021-01-12,2021-01-14,2021-01-21",
    )
    awards(market, "Seq2", "1,,X,OBL,BUY,A,B,2021-02-01,2021-02-28,PeakWD,125,12.5")  # 320 hours
    post(market, "X", "2020-04-16", 250_000)
    declare(market, "2020-04-24")
    sell(market, f"D1,Seq1,2021-02,PeakWD,OBL,125,{sales / 40_000}")
    run_through(market, day("2020-05-05"))
    assert plan(market) == {"2021-02,sold,Seq1": 125}
    assert debt(market) == (250_000, 0, -sales, outstanding, returned)


@pytest.mark.parametrize(
    ("year", "months", "each", "auction"),
    [(2020, [7], 25, "2020.JUL.Monthly.Auction"), (2021, range(1, 7), 18, "Seq2")],
)
def test_crrs_aggregate_into_one_offer_for_each_month_block_and_hedge_type(year, months, each, auction):
    market = market_with("2020-04-10", method="aggregated")
    calendar(market, JULY, sequences([5] * 5)[1])
    kinds = [(month, block, hedge) for month in months for block in BLOCKS for hedge in ("OBL", "OPT")]
    crrs = [
        f"X,{hedge},P{n},Q{n},{year}-{month:02}-01,{year}-{month:02}-{monthrange(year, month)[1]},{block},1,0"
        for month, block, hedge in kinds
        for n in range(each)
    ]
    holdings(market, *(f"{n},{crr}" for n, crr in enumerate(crrs, 1)))
    declare(market, "2020-04-10")
    run_through(market, day("2020-04-10"))

    rows = list(csv.reader(io.StringIO(build("liquidation", market).render("csv").decode())))
    assert rows[0][:8] == [
        "default",
        "month",
        "tou",
        "hedge_type",
        "disposition",
        "auction",
        "mw",
        "offer_price",
    ]
    assert (len(crrs), len(rows) - 1) in [(150, 6), (648, 36)]
    assert {tuple(row[:8]) for row in rows[1:]} == {
        (
            "D1",
            f"{year}-{month:02}",
            block,
            hedge,
            "offer",
            auction,
            f"{each}.0",
            "-250.00" if hedge == "OBL" else "-0.01",
        )
        for month, block, hedge in kinds
    }


@pytest.mark.slow
def test_the_default_of_10_april_2020_runs_on_real_prices_and_its_final_debt_is_uplifted():
    [prices] = real_files("data/prices/*DAMLZHBSPP_2020.xlsx")
    market = market_with("2020-04-10", "XY", method="aggregated", uplift__wait_days=145)
    run_import(market, "dam-prices", [prices])
    calendar(market, MAY, JUNE, JULY, *sequences(range(4, 9)))
    holdings(market, "1,X,OBL,HB_WEST,HB_HOUSTON,2020-04-01,2022-12-31,Off-peak,40,0")
    load(market, "activity", "participant,month,category,mwh", "Y,2020-03,crr_purchases,100")
    declare(market, "2020-04-10", 500_000)
    sell(
        market,
        "D1,2020.JUN.Monthly.Auction,2020-06,Off-peak,OBL,40,2",
        *(f"D1,Seq{n},{month},Off-peak,OBL,10,1.5" for n, month in enumerate(WEEKDAYS, 1)),
    )
    run_through(market, day("2020-09-02"))

    hours = pl.concat(pl.read_excel(prices, sheet_name=["Apr", "May"]).values())
    spread = Counter()
    for delivery, ending, _, point, price in hours.rows():
        if not "07:00" <= ending <= "22:00":
            spread[delivery] += Decimal(str(price)) * {"HB_HOUSTON": 1, "HB_WEST": -1}.get(point, 0)
    dam = float(40 * sum(value for delivery, value in spread.items() if delivery > "04/10/2020"))
    set_off = float(40 * spread["04/10/2020"])  # the holder's own last day
    # Each March has an hour less, for the spring clock change.
    sales = 40 * 2 * 240 + 10 * 1.5 * (3 * 248 + 2 * 247)
    final = round(500_000 - set_off - dam - sales, 2)
    assert dam != 0 and debt(market) == (500_000, -dam, -sales, final, 0)
    # A day's loss is a short payment of that day, so it waits for the second set.
    losses = float(-40 * sum(min(0, value) for delivery, value in spread.items() if delivery > "04/10/2020"))
    assert (
        table(market, "uplift", "issue_date", "participant", "amount")[0]
        == f"2020-09-02,Y,{final - losses:.2f}"
    )
    assert sum(map(float, table(market, "uplift-schedule", "amount"))) == pytest.approx(final, abs=0.001)
