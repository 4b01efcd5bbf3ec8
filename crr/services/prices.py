"""The prices on which CRRs settle."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from crr.rulebook import INTERVAL, NO_DAM_FLOOR
from crr.rules.arrays import MICROS
from crr.rules.blocks import hour_endings
from crr.rules.settlement import DayPrices
from settlements.markets.models import Market
from settlements.markets.rules.prices import INTERVALS, MISSING, hourly_mean
from settlements.markets.services import rulebook_for
from settlements.markets.services.points import FLOWGATE, count_points
from settlements.markets.services.prices import (  # noqa: F401 (released under this path too)
    DAM,
    FIRST_POSTED,
    FLOWGATES,
    REAL_TIME,
    Recorded,
    add_versions,
    corrected_grids,
    load_flowgate_prices,
    load_prices,
    outage_days,
    periods_of,
    record_outage,
    record_prices,
    stored_grids,
    withdraw_outage,
)


@dataclass(frozen=True)
class SettlementPrices:
    prices: DayPrices
    real_time: bool
    has_points: bool


def settlement_prices(market: Market, day: date) -> SettlementPrices:
    """The exact prices on which `day` settles."""
    real_time = bool(outage_days(market, day, day))
    numbers = np.arange(count_points(market))
    grid = dict(stored_grids(market, REAL_TIME if real_time else DAM, [day])).get(day)
    if grid is None:
        points = np.full((len(hour_endings(day)), len(numbers)), MISSING)
    else:
        points = (hourly_mean(grid) if real_time else grid).over(numbers)
    factor, flowgates = INTERVALS if real_time else 1, None
    if shadow := dict(stored_grids(market, FLOWGATES, [day])).get(day):
        flowgates = shadow.over(np.arange(count_points(market, FLOWGATE)), absent=0) * factor
    intervals = None
    if real_time and grid is not None and rulebook_for(market, day)[NO_DAM_FLOOR] == INTERVAL:
        intervals = grid.over(numbers).reshape(len(points), INTERVALS, len(numbers))
    prices = DayPrices(day, points, flowgates, MICROS * factor, intervals)
    return SettlementPrices(prices, real_time, grid is not None)
