"""CRR settlement with deration and shortfall charges."""

from unittest.mock import patch

import numpy as np

from crr.congestion.services.constraints import Kind, Sheet, record_sheet
from crr.congestion.tasks import share_congestion_rent
from crr.rules.arrays import MICROS
from crr.rules.prices import Grid
from crr.tasks import settle_crrs
from settlements.jobs.services import Day
from settlements.markets.services.points import load_points
from tests.bench.harness import benchmark, rolled_back
from tests.bench.reference import DAY
from tests.support.crr import load
from tests.support.energy import put

OVERSOLD = 10  # constraints in every hour


@benchmark("congestion")
def congestion(bench):
    """The reference market's CRRs, when every sink is a node and every hour is oversold and short of rent."""
    market, random = bench.market, np.random.default_rng(16)
    with rolled_back(), bench.timed("Settle CRRs with no congestion inputs"):
        settle_crrs(Day(market, DAY))

    codes = load_points(market).codes
    keys = [(hour, f"LINE_{n}") for hour in range(24) for n in range(OVERSOLD)]
    for kind, columns, low, high in (
        (Kind.SHADOW_PRICES, 1, 1, 50 * MICROS),
        (Kind.DERATION_FACTORS, 1, 1, MICROS // 5),
        (Kind.SHIFT_FACTORS, len(codes), -MICROS // 2, MICROS // 2),
    ):
        grid = Grid(np.arange(columns), random.integers(low, high, (len(keys), columns)))
        record_sheet(market, kind, DAY, Sheet(keys, grid))
    load(market, "node-resources", "point,category", *(f"{code},solar" for code in codes))
    put(market, DAY, "SELLER", "DAES", 100_000, codes[0])

    with bench.timed(f"Settle them by hour, derated on {OVERSOLD} constraints", target=5):
        settle_crrs(Day(market, DAY))
    # The reference market imports its DAM statements, and so would have no rent to share.
    as_if_computed = patch("crr.congestion.services.rent.stated_apart", return_value=[])
    with as_if_computed, bench.timed("Share the rent, and charge the shortfalls", target=2):
        share_congestion_rent(Day(market, DAY))
    assert market.shortfall_charges.exists()
    assert "Deration" in str(market.crr_settlements.filter(operating_day=DAY).first().explanation)
