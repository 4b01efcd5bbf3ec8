"""Past prices by hour ending, and their exact percentiles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

import numpy as np

from settlements.markets.rules.arrays import MICROS, FloatArray
from settlements.markets.rules.prices import INTERVALS

# An hour's mean price is a whole number of these parts of a dollar, which a float holds exactly.
UNITS = MICROS * INTERVALS
_HUNDRED_DOLLARS = Decimal(100 * UNITS)
N = TypeVar("N", int, Fraction)


def hundred_percentiles(ordered: Sequence[N], rank: int) -> N:
    """100 times the percentile of sorted values, interpolated linearly, so that no digit is lost."""
    place, part = divmod(rank * (len(ordered) - 1), 100)
    return ordered[place] * (100 - part) + (ordered[place + 1] * part if part else 0)


def percentile(sample: Sequence[int], rank: int) -> Decimal:
    """In dollars, of a sorted sample in UNITS."""
    return hundred_percentiles(sample, rank) / _HUNDRED_DOLLARS


class _Samples:
    """Every place's and hour's values, sorted all at once."""

    def __init__(self, values: FloatArray) -> None:
        self.counts: list[list[int]] = np.count_nonzero(values == values, axis=2).tolist()  # NaN is no price
        self.ordered = np.nan_to_num(np.sort(values)).astype(np.int64)

    def at(self, place: int, hour: int) -> list[int]:
        sample: list[int] = self.ordered[place, hour - 1, : self.counts[place][hour - 1]].tolist()
        return sample


@dataclass(frozen=True)
class Prices:
    """`[place, hour ending − 1, day]` in UNITS, or NaN. A place is a settlement point or a service."""

    places: Mapping[str, int]
    dam: FloatArray
    real_time: FloatArray

    @cached_property
    def _day_ahead(self) -> _Samples:
        return _Samples(self.dam)

    @cached_property
    def _rises(self) -> _Samples:
        return _Samples(np.maximum(0, self.real_time - self.dam))

    def day_ahead(self, place: str, hour: int) -> list[int]:
        return self._day_ahead.at(self.places[place], hour)

    def rises(self, place: str, hour: int) -> list[int]:
        """max(0, real-time − DAM)"""
        return self._rises.at(self.places[place], hour)

    def reversals(self, source: str, sink: str, hour: int) -> list[int]:
        """max(0, real-time source − real-time sink)"""
        gaps = self.real_time[self.places[source], hour - 1] - self.real_time[self.places[sink], hour - 1]
        return sorted([int(gap) if gap > 0 else 0 for gap in gaps.tolist() if gap == gap])


@dataclass(frozen=True)
class History:
    energy: Prices
    reserves: Prices
