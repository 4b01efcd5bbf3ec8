"""Prices in arrays: exact for one day's settlement, and as floats for estimates."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from settlements.markets.rules.arrays import MICROS, BoolArray, FloatArray, IntArray

MISSING = np.iinfo(np.int64).min
INTERVALS = 4  # real-time prices in an hour


@dataclass(frozen=True)
class Grid:
    """`values[period, column]` is the price at `points[column]`, in 1 ÷ `scale` dollars, or MISSING."""

    points: IntArray
    values: IntArray
    scale: int = MICROS

    def over(self, points: IntArray, absent: int = MISSING) -> IntArray:
        """The values with a column for each of `points`."""
        if absent == MISSING and np.array_equal(points, self.points):
            return self.values.astype(np.int64)
        values = np.full((len(self.values), len(points)), absent, np.int64)
        column = np.minimum(np.searchsorted(self.points, points), len(self.points) - 1)
        held = self.points[column] == points
        found = self.values[:, column[held]]
        values[:, held] = found if absent == MISSING else np.where(found == MISSING, absent, found)
        return values

    def dollars(self, points: IntArray, absent: int = MISSING) -> FloatArray:
        values = self.over(points, absent)
        return np.where(values == MISSING, np.nan, values / self.scale)


@dataclass(frozen=True)
class Merged:
    grid: Grid
    added: int
    corrected: int


def merge(old: Grid | None, new: Grid) -> Merged:
    """Lay `new` over `old`. A price that `new` does not give stays as it was."""
    if old is None:
        return Merged(new, int((new.values != MISSING).sum()), 0)
    points = np.union1d(old.points, new.points)
    before, given = old.over(points), new.over(points)
    after = np.where(given == MISSING, before, given)
    changed = after != before
    added = int((changed & (before == MISSING)).sum())
    return Merged(Grid(points, after), added, int(changed.sum()) - added)


def without(new: Grid, kept: Grid | None) -> tuple[Grid, int]:
    """`new` less the prices that `kept` has, and the number of them on which the two differ."""
    if kept is None:
        return new, 0
    held = kept.over(new.points)
    both = (held != MISSING) & (new.values != MISSING)
    return Grid(new.points, np.where(both, MISSING, new.values)), int((both & (held != new.values)).sum())


def grid_from(periods: int, period: IntArray, point: IntArray, micros: IntArray) -> Grid:
    """From prices listed one by one, each period and point at most once."""
    points, column = np.unique(point, return_inverse=True)
    values = np.full((periods, len(points)), MISSING)
    values[period, column] = micros
    return Grid(points, values)


def hourly_mean(real_time: Grid) -> Grid:
    """The exact mean of each hour's four prices. An hour that lacks one of them has no price."""
    quarters = real_time.values.reshape(-1, INTERVALS, len(real_time.points))
    lacking = quarters == MISSING
    sums = np.where(lacking.any(axis=1), MISSING, np.where(lacking, 0, quarters).sum(axis=1))
    return Grid(real_time.points, sums, real_time.scale * INTERVALS)


@dataclass(frozen=True)
class PriceCube:
    """`values[day, position, point]` in dollars from day `first`; NaN where there is no price or no hour."""

    first: date
    values: FloatArray
    real_time: BoolArray  # the days on which the DAM did not run
