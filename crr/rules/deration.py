"""Deration: what oversold constraints take off a CRR that sinks at a resource node (Protocols 7.9.1)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from crr.rules.arrays import MICROS, BoolArray, IntArray

# A deration price is a product of three figures of six places each, which 64 bits cannot hold. So it is
# held as three digits of base one million: micro-dollars, millionths of those, and millionths again.
FINE = MICROS**2  # in a micro-dollar


@dataclass(frozen=True)
class Oversold:
    """The constraints that bound in one hour and were oversold. Every figure is in millionths."""

    names: Sequence[str]
    shadow_prices: Sequence[int]
    factors: Sequence[int]  # DRF
    shift_factors: IntArray  # [point, constraint]

    @cached_property
    def _weights(self) -> IntArray:
        products = (price * factor for price, factor in zip(self.shadow_prices, self.factors, strict=True))
        return np.array([(one // FINE, one // MICROS % MICROS, one % MICROS) for one in products], np.int64)

    def prices(self, source: IntArray, sink: IntArray) -> IntArray:
        """DRPR, as [path, digit]."""
        digits = np.maximum(self.shift_factors[source] - self.shift_factors[sink], 0) @ self._weights
        for place in (2, 1):
            carry, digits[:, place] = np.divmod(digits[:, place], MICROS)
            digits[:, place - 1] += carry
        return digits


@dataclass(frozen=True)
class Deration:
    """One day's inputs. The arrays go by point number, and prices are in micro-dollars."""

    hours: Mapping[int, Oversold]  # by the hour's place in the day
    node: BoolArray
    lowest: IntArray  # MINRESPR
    highest: IntArray  # MAXRESPR
    assumed: BoolArray  # the nodes that have no category on file

    def hedge_prices(self, prices: IntArray, source: IntArray, sink: IntArray) -> IntArray:
        """HVPR, from one hour's prices at every point."""
        return np.maximum(self.highest[sink] - np.where(self.node, self.lowest, prices)[source], 0)

    def cuts(
        self, hour: int, prices: IntArray, source: IntArray, sink: IntArray, spread: IntArray
    ) -> tuple[IntArray, IntArray]:
        """The rows that may lose something in an oversold hour, and what each loses per MW, as digits.

        TP − max(TP − DA, min(TP, HV)) is the lesser of DA and what TP has above HV.
        """
        room = spread - self.hedge_prices(prices, source, sink)
        rows = np.flatnonzero((room > 0) & self.node[sink])
        digits, room = self.hours[hour].prices(source[rows], sink[rows]), room[rows]
        floored = digits[:, 0] >= room
        digits[floored] = 0
        digits[floored, 0] = room[floored]
        return rows, digits


def joined(digits: Sequence[int] | IntArray) -> int:
    """Three digits as one number, in 1 ÷ FINE micro-dollars."""
    return (int(digits[0]) * MICROS + int(digits[1])) * MICROS + int(digits[2])


def dollars_of(digits: Sequence[int] | IntArray) -> Fraction:
    return Fraction(joined(digits), MICROS * FINE)
