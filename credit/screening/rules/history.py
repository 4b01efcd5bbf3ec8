"""Past prices by hour ending, and their exact percentiles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

import numpy as np

from settlements.markets.rules.arrays import MICROS, FloatArray
from settlements.markets.rules.prices import INTERVALS

# An hour's mean price is a whole number of these parts of a dollar, which a float holds exactly.
UNITS = MICROS * INTERVALS
N = TypeVar("N", int, Fraction)


def hundred_percentiles(ordered: Sequence[N], rank: int) -> N:
    """100 times the percentile of sorted values, interpolated linearly, so that no digit is lost."""
    place, part = divmod(rank * (len(ordered) - 1), 100)
    return ordered[place] * (100 - part) + (ordered[place + 1] * part if part else 0)


def percentile(sample: Sequence[int], rank: int) -> Decimal:
    """In dollars, of a sorted sample in UNITS."""
    return Decimal(hundred_percentiles(sample, rank)) / (100 * UNITS)


def _sample(values: FloatArray) -> list[int]:
    ordered: list[int] = np.sort(values[values == values]).astype(np.int64).tolist()  # NaN is no price
    return ordered


@dataclass(frozen=True)
class Prices:
    """`[place, hour ending − 1, day]` in UNITS, or NaN. A place is a settlement point or a service."""

    places: Mapping[str, int]
    dam: FloatArray
    real_time: FloatArray
    _known: dict[tuple[str, str, int], list[int]] = field(default_factory=dict)

    def day_ahead(self, place: str, hour: int) -> list[int]:
        if (key := ("dam", place, hour)) not in self._known:
            self._known[key] = _sample(self.dam[self.places[place], hour - 1])
        return self._known[key]

    def rises(self, place: str, hour: int) -> list[int]:
        """max(0, real-time − DAM)"""
        if (key := ("rise", place, hour)) not in self._known:
            at = self.places[place], hour - 1
            self._known[key] = _sample(np.maximum(0, self.real_time[at] - self.dam[at]))
        return self._known[key]

    def reversals(self, source: str, sink: str, hour: int) -> list[int]:
        """max(0, real-time source − real-time sink)"""
        prices = self.real_time[:, hour - 1]
        return _sample(np.maximum(0, prices[self.places[source]] - prices[self.places[sink]]))


@dataclass(frozen=True)
class History:
    energy: Prices
    reserves: Prices
