import random
from collections import Counter

import numpy as np
import pytest
from django.db import connection, transaction
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from crr.auctions.rules.offers import OperatorOffers
from crr.auctions.rules.programme import flows
from crr.auctions.rules.snapshot import NetworkModel, Orders, Periods, formulate
from crr.liquidation.rules.pieces import by_month, share_out
from crr.rules.blocks import day_number
from crr.rules.book import Crrs
from settlements.jobs.services import run_through
from settlements.markets.checks import check_books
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
    sell,
    spreads,
    table,
)
from tests.support.crr import load, rows_of
from tests.support.networks import meshed_factors

AUCTIONS = {
    "H2": "H2,long_term,2025-07-01,2025-12-31,2025-06-03,2025-06-03,2025-06-04",
    "JUL": "JUL,monthly,2025-07-01,2025-07-31,2025-06-02,2025-06-03,2025-06-05",
    "AUG": "AUG,monthly,2025-08-01,2025-08-31,2025-06-05,2025-06-05,2025-06-06",
}
ENDS = ["2025-06-30", "2025-07-31", "2025-08-31", "2025-09-30"]
BLOCKS = ("PeakWD", "PeakWE", "Off-peak")


@pytest.mark.slow
@pytest.mark.django_db
@pytest.mark.parametrize("seed", range(9))
def test_every_mw_repossessed_is_settled_sold_voided_or_still_on_offer(seed):
    rng = random.Random(seed)
    method = ("one_time", "aggregated", "rolling")[seed % 3]
    market = market_with(
        "2025-06-02", "XY", method=method, liquidation__lead_days=1, liquidation__bidding_days=3
    )
    known = rng.sample(sorted(AUCTIONS), rng.randint(2, 3))
    calendar(market, *(AUCTIONS[name] for name in known))
    crrs, repossessed = [], Counter()
    for number in range(40):
        first, last = sorted(rng.choices(range(4), k=2))
        owner, hedge, block = rng.choice("XXY"), rng.choice(["OBL", "OPT"]), rng.choice(BLOCKS)
        tenths, path = rng.randint(1, 300), rng.choice(["A,B", "B,A"])
        span = f"2025-{6 + first:02}-{rng.choice([1, 1, 15]):02},{ENDS[last]}"
        crrs.append(f"{number},{owner},{hedge},{path},{span},{block},{tenths / 10},{rng.randint(-5, 5)}")
        repossessed.update(
            {(f"2025-{6 + n:02}", block): tenths for n in range(first, last + 1) if owner == "X"}
        )
    holdings(market, *crrs)
    spreads(market, "2025-06-02", "2025-06-06", 1.25)
    declare(market, "2025-06-02", 1000)

    for today in range(2, 7):
        run_through(market, day(f"2025-06-0{today}"))
        rows, accounted = rows_of(market, "liquidation"), Counter()
        for row in rows:
            assert row["disposition"] in ("settle", "offer", "sold", "void")
            accounted[row["month"], row["tou"]] += int(row["mw"] * 10)
        assert accounted == repossessed
        for name in (
            name for name in known if AUCTIONS[name].endswith(f"0{today + 1}") and rng.random() < 0.9
        ):
            offers = [row for row in rows if (row["disposition"], row["auction"]) == ("offer", name)]
            sold = [f"D1,{name},,,,0,"]
            for row in offers:
                mw = rng.randint(0, int(row["mw"] * 10)) / 10
                sold.append(f"D1,{name},{row['month']},{row['tou']},{row['hedge_type']},{mw},1.37")
            sell(market, *sold)
    assert check_books(market) == []


@given(st.integers(0, 10_000), st.integers(2, 30))
def test_an_aggregated_obligation_puts_the_same_flow_on_every_constraint_as_its_originals(seed, count):
    rng = np.random.default_rng(seed)
    factors, periods = meshed_factors(rng, 8, 13), Periods(day("2025-07-01"), day("2025-07-31"))
    source, sink, tenths = (
        rng.integers(8, size=count),
        rng.integers(8, size=count),
        rng.integers(1, 500, count),
    )
    pieces = Crrs.of(
        source=source, sink=sink, tenths=tenths, start=day_number(periods.start), end=day_number(periods.end)
    )
    offers = OperatorOffers(Crrs.of(), pieces, np.zeros(count, int), np.array([-250.0]), np.array([1]))
    grid = NetworkModel(
        [""] * 13, sparse.csr_array(factors), np.ones((3, 2, 13)), np.ones(8, bool), np.zeros(0, int)
    )
    nobody = Orders(Crrs.of(), np.zeros(0, bool), np.zeros(0, int), np.zeros(0))
    problem = formulate(grid, periods, 1, Crrs.of(), nobody, offers, np.zeros(0))
    assert len(problem.bids) == 1
    originals = sum(
        mw * (factors[a] - factors[b]) for mw, a, b in zip(tenths / 10, source, sink, strict=True)
    )
    assert flows(problem.network, problem.bids, problem.bids.mw)[0, 0] == pytest.approx(originals, abs=1e-9)


@given(st.integers(19_000, 21_000), st.integers(0, 900))
def test_a_crr_splits_into_months_with_no_day_lost(start, length):
    pieces = by_month(Crrs.of(start=start, end=start + length, tenths=5))
    assert [*pieces.start, start + length + 1] == [start, *(pieces.end + 1)]
    first, last = (
        days.astype("datetime64[D]").astype("datetime64[M]") for days in (pieces.start, pieces.end)
    )
    assert (first == last).all() and len(set(first)) == len(pieces)


@given(st.lists(st.integers(1, 10**7), min_size=1, max_size=20), st.floats(0, 1))
def test_mw_sold_are_shared_among_the_originals_to_the_last_tenth(sizes, part):
    sold = int(sum(sizes) * part)
    shares = share_out(sold, np.array(sizes, np.int32))
    assert shares.sum() == sold
    assert all(abs(share - size * sold / sum(sizes)) < 1 for share, size in zip(shares, sizes, strict=True))


def cleared_here(method, code="M", day_by_day=False):
    """X holds 60 MW of the line and Z 20. Y bids $4 for 70 MW of the 90 that the auction offers."""
    market = market_with(
        "2025-06-02", "XYZ", method=method, code=code, limit=10_000_000, credit__frequency="business_days"
    )
    one_line(market, 100)
    august = "2025-08-01,2025-08-31,PeakWD"
    holdings(market, f"1,X,OBL,A,B,{august},40,1", f"2,X,OBL,C,B,{august},40,1", f"3,Z,OBL,A,B,{august},20,1")
    calendar(market, "AUG,monthly,2025-08-01,2025-08-31,2025-06-09,2025-06-10,2025-06-11")
    arrivals = {
        2: lambda: declare(market, "2025-06-02", 100_000),
        5: lambda: load(
            market, "auction-limits", "auction,counter_party,date,amount", "AUG,Y,2025-06-05,900000"
        ),
        9: lambda: load(market, "auction-bids", BIDS, "AUG,1,Y,BUY,OBL,A,B,PeakWD,90,4"),
    }
    for today in range(2, 13):
        arrivals.get(today, lambda: None)()
        if day_by_day or today == 12:
            run_through(market, day(f"2025-06-{today:02}"))
    return market


@pytest.mark.slow
@pytest.mark.django_db
@pytest.mark.parametrize(
    ("method", "prices"), [("aggregated", ["3.000000"] * 2), ("rolling", ["4.000000", "2.000000"])]
)
def test_repossessed_crrs_sell_in_an_auction_cleared_here(method, prices):
    market = cleared_here(method)
    assert table(market, "auction-bids", "awarded_mw", "clearing_price") == ["70.0,4.000000"]
    assert plan(market) == {"2025-08,sold,AUG": 80}
    assert table(market, "liquidation-crrs", "price") == prices
    assert debt(market) == (100_000, 0, -60 * 336 * 4, 19_360, 0)


@pytest.mark.django_db
@pytest.mark.slow
def test_a_history_imported_first_ends_as_one_lived_day_by_day():
    markets = cleared_here("aggregated", "FIRST"), cleared_here("aggregated", "DAILY", day_by_day=True)
    for report in ("liquidation", "defaults", "trial-balance", "auction-bids", "auction-limits", "credit"):
        first, daily = (rows_of(market, report) for market in markets)
        assert first == daily and first


@pytest.mark.slow
@pytest.mark.django_db
def test_check_finds_tampering():
    market = cleared_here("aggregated")
    for name, change, found in [
        ("liquidation_parcel", "replaced_on = date", "0.0 MW are accounted for"),
        ("liquidation_parcel", "mw = mw + 1", "not the sum of its CRRs"),
        ("liquidation_parcel", "disposition = 'settle'", "does not hold the CRRs"),
        ("liquidation_proceeds", "amount = amount + 1", "its default shows"),
        ("auctions_awardbill", "amount = amount + 1", "not its awards' price"),
        ("auctions_awardbill", "status = 'owned'", "invoice is not paid"),
        ("auctions_bidresult", "mw = 91", "got 91.0 MW of 90.0"),
    ]:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(f"SET LOCAL session_replication_role = replica; UPDATE {name} SET {change}")
            assert any(found in problem.message for problem in check_books(market)), change
            transaction.set_rollback(True)
