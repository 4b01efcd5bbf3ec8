"""Day-ahead settlement: MW × (sink price − source price) for each hour, summed exactly."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction

import numpy as np

from crr.rules.arrays import TENTHS, BoolArray, IntArray
from crr.rules.blocks import BLOCKS, OFF_PEAK, blocks_of_hours, day_number, peak_block
from crr.rules.book import FGR, OBL, OPT, Crrs
from settlements.markets.rules.prices import MISSING


@dataclass(frozen=True)
class Coverage:
    """What a day had prices for: `points[block, point]` in every hour of the block, and the flowgates."""

    day: date
    points: BoolArray
    flowgates: bool

    def lacking(self, crrs: Crrs) -> BoolArray:
        """The CRRs that have hours on the day and no price for one of them."""
        known = self.points.shape[1]
        # The added column answers for NONE, and for points that were first named after this day.
        priced = np.pad(self.points, ((0, 0), (0, 1)))
        ends = priced[crrs.block, np.minimum(crrs.source, known)]
        ends &= priced[crrs.block, np.minimum(crrs.sink, known)]
        return live_on(crrs, self.day) & ~np.where(crrs.hedge == FGR, self.flowgates, ends)


@dataclass(frozen=True)
class DayPrices:
    """`points[hour, point]` and `flowgates[hour, flowgate]`, in 1 ÷ `scale` dollars.

    Where options are floored in each interval, `intervals[hour, interval, point]` sum to the hours' prices.
    """

    day: date
    points: IntArray
    flowgates: IntArray | None
    scale: int
    intervals: IntArray | None = None

    def coverage(self) -> Coverage:
        blocks, held = blocks_of_hours(self.day), self.points != MISSING
        whole = np.array([held[blocks == block].all(axis=0) for block in range(len(BLOCKS))])
        return Coverage(self.day, whole, self.flowgates is not None)


@dataclass(frozen=True)
class Earnings:
    """What each CRR earned its owner on one day. An unpriced one has 0 here, and is not settled."""

    per_mw: IntArray  # in 1 ÷ `scale` dollars
    units: IntArray  # in 1 ÷ (10 × `scale`) dollars
    hours: IntArray
    unpriced: BoolArray
    scale: int

    def owed(self, units: int) -> Fraction:
        """`units` earned, as an amount owed to the operator."""
        return Fraction(-int(units), TENTHS * self.scale)


def live_on(crrs: Crrs, day: date) -> BoolArray:
    number = day_number(day)
    in_block = (crrs.block == OFF_PEAK) | (crrs.block == peak_block(day))
    return (crrs.start <= number) & (number <= crrs.end) & in_block


def earnings(crrs: Crrs, prices: DayPrices) -> Earnings:
    """Settle CRRs that are live on the day. An option is floored at 0 in each hour, or each interval."""
    blocks = blocks_of_hours(prices.day)
    unpriced = prices.coverage().lacking(crrs)
    per_mw = np.zeros(len(crrs), np.int64)
    for block in np.unique(blocks):
        due = (crrs.block == block) & ~unpriced
        hourly = prices.points[blocks == block]
        obligations, options, rights = (np.flatnonzero(due & (crrs.hedge == h)) for h in (OBL, OPT, FGR))
        totals = np.where(hourly == MISSING, 0, hourly).sum(axis=0)
        per_mw[obligations] = totals[crrs.sink[obligations]] - totals[crrs.source[obligations]]
        sources, sinks = crrs.source[options], crrs.sink[options]
        periods = hourly if prices.intervals is None else np.concatenate(prices.intervals[blocks == block])
        per_mw[options] = sum(np.maximum(period[sinks] - period[sources], 0) for period in periods)
        if prices.flowgates is not None:
            per_mw[rights] = prices.flowgates[blocks == block].sum(axis=0)[crrs.flowgate[rights]]
    hours = np.bincount(blocks, minlength=len(BLOCKS))[crrs.block]
    return Earnings(per_mw, _exact_product(per_mw, crrs.tenths), hours, unpriced, prices.scale)


def _exact_product(per_mw: IntArray, tenths: IntArray) -> IntArray:
    """In Python's own integers wherever some total of the products might not fit in 64 bits."""
    fits = (np.abs(per_mw) * tenths.astype(float)).sum() < 2.0**62
    return per_mw * tenths if fits else per_mw.astype(object) * tenths.astype(object)
