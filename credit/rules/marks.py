"""The 2008 valuation of CRRs: ACPE and the forward mark-to-market.

A value depends on the hour ending but not on the day, so a strip is worth its MW-days times one number that
belongs to its path and its shape of day. Those numbers are worked once for each point, or for each path
where an option's floor or a missing price keeps the two ends from being taken apart.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from credit import rulebook as rb
from credit.rules.book import OBL, OPT, Book, Floats, Horizon, Ints, PathPrices, Strips, distinct
from crr.rules.arrays import MICROS
from settlements.kernel.months import add_months, each_day, month_of
from settlements.kernel.rulebook import Rulebook
from settlements.markets.rules.prices import INTERVALS

RECENT_DAYS = 5
# Paths at a time: few enough to stay in the processor's cache, and for BLAS to start no threads of its own.
_CHUNK = 96
# Every price is a whole number of these in a dollar, an hour's real-time mean too. Whole numbers add exactly,
# so the order in which BLAS adds, which varies with the processor and the other paths, cannot show.
_UNITS = MICROS * INTERVALS
_EXACT_IN_SINGLE = 2**24


def auction_price_exposure(price: Floats, rules: Rulebook) -> Floats:
    """ACPE in $/MWh: flat for cheap paths, falling for dear ones, rising for counter-flow."""
    flat, dear = float(rules[rb.ACPE_FLAT]), price > float(rules[rb.ACPE_THRESHOLD])
    return np.divide(float(rules[rb.ACPE_NUMERATOR]), price, out=flat - np.minimum(price, 0), where=dear)


def history_days(day: date) -> list[date]:
    """The days whose prices `day`'s marks rest on."""
    previous = each_day(add_months(day, -1), month_of(day) - timedelta(days=1))
    return sorted({*previous, *each_day(day - timedelta(days=RECENT_DAYS - 1), day)})


class History:
    """Prices of `history_days(day)`, as [column, hour ending, day], with NaN where there is none."""

    def __init__(self, day: date, prices: Floats) -> None:
        days = history_days(day)
        self._within = np.array(
            [[past == day, (day - past).days < RECENT_DAYS, past < month_of(day)] for past in days], float
        )
        self._days = self._within.sum(axis=0)
        self.means = self._within / self._days  # [day, (today, five-day, previous month)]
        self.prices = np.ascontiguousarray(prices)
        self._units, self._per_dollar = _whole_numbers(self.prices)
        by_hour = self._units @ self._within.astype(self._units.dtype)
        self._by_hour = by_hour.astype(float).transpose(2, 0, 1)  # [mean, column, hour ending]
        self.gappy = np.count_nonzero(np.isnan(by_hour), axis=(1, 2)) > 0
        self.blank = self.gappy.copy()
        self.blank[self.gappy] = np.isnan(self.prices[self.gappy]).all(axis=(1, 2))

    def profiles(self, source: Ints, sink: Ints, floored: bool, shape: Floats) -> tuple[Floats, Floats]:
        """One MW on each path for a day of these hours, as [path, mean]: its value and unpriced hours."""
        value, lacking = self.day_values(source, sink, np.zeros(len(sink), int), floored, shape[None])
        return value.T, np.zeros(value.T.shape) if lacking is None else lacking.T

    def day_values(
        self, source: Ints, sink: Ints, shape: Ints, floored: bool, shapes: Floats
    ) -> tuple[Floats, Floats | None]:
        """The same as [mean, path], each for its own one of `shapes`. None if no hour is unpriced."""
        by_column = (self._by_hour @ shapes.T).reshape(3, -1)
        if floored:
            value = self._higher(source, sink, shape, shapes)
        else:
            value = by_column.take(sink * len(shapes) + shape, axis=1)
        # An option earns max(sink, source) − source, which saves a pass over the hours.
        sources = source.astype(np.intp) * len(shapes) + shape
        for own, sums in zip(value, by_column, strict=True):
            own -= sums.take(sources)
        lacking, days = None, self._days[:, None]
        if self.gappy.any() and len(rows := np.flatnonzero(self.gappy[source] | self.gappy[sink])):
            lacking = np.zeros(value.shape)
            for at in np.unique(shape[rows]):
                some = rows[shape[rows] == at]
                value[:, some], lacking[:, some] = self._gappy(source[some], sink[some], floored, shapes[at])
            lacking /= days
        value /= days * self._per_dollar
        return value, lacking

    def _in_hours(self, shapes: Floats) -> tuple[Floats, Floats]:
        """The prices in the hours of these shapes, and weights that sum them by shape and mean."""
        hours = np.flatnonzero(shapes.any(axis=0))
        prices = self._units.take(hours, axis=1).reshape(len(self.prices), -1)
        return prices, np.kron(shapes[:, hours].T, self._within).astype(prices.dtype)

    def _higher(self, source: Ints, sink: Ints, shape: Ints, shapes: Floats) -> Floats:
        """[mean, path]: the sum of the higher end's prices, where neither end lacks one."""
        # Shapes that begin with the same hour are one block's, and share a pass over its prices.
        family, value = (shapes > 0).argmax(axis=1), np.zeros((3, len(shape)))
        used, families = np.bincount(shape, minlength=len(shapes)) > 0, family.take(shape)
        if self.gappy.any():
            families[self.gappy[source] | self.gappy[sink]] = -1
        for first in np.unique(family[used]):
            rows, own = np.flatnonzero(families == first), used & (family == first)
            prices, weights = self._in_hours(shapes[own])
            ends = source.take(rows), sink.take(rows)
            (ones, others), path = distinct(np.minimum(*ends), np.maximum(*ends))
            found = np.empty((len(ones), weights.shape[1]), prices.dtype)
            for some in _chunks(len(ones)):
                higher = prices.take(ones[some], axis=0)
                np.maximum(higher, prices.take(others[some], axis=0), out=higher)
                np.matmul(higher, weights, out=found[some])
            cell = path * own.sum() + (own.cumsum() - 1).take(shape.take(rows))
            for mean, sums in zip(value, found.reshape(-1, 3).T, strict=True):
                mean[rows] = sums.take(cell)
        return value

    def _gappy(self, source: Ints, sink: Ints, floored: bool, shape: Floats) -> Floats:
        """[(value, unpriced hours), mean, path], hour by hour."""
        prices, weights = self._in_hours(shape[None])
        (sources, sinks), path = distinct(source, sink)
        found = np.zeros((2, len(sinks), 3))
        found[1] = shape.sum() * self._days
        priced = np.flatnonzero(~self.blank[sources] & ~self.blank[sinks])
        for some in (priced[chunk] for chunk in _chunks(len(priced))):
            spread = prices[sinks[some]] - prices[sources[some]]
            missing = np.isnan(spread)
            spread[missing] = 0
            found[:, some] = (np.maximum(spread, 0) if floored else spread) @ weights, missing @ weights
        return found[:, path].transpose(0, 2, 1)


def _whole_numbers(prices: Floats) -> tuple[NDArray[Any], int]:
    """The prices in a unit that makes them whole, and how many of it are in a dollar.

    Whole cents go in single precision, which is twice as fast, if no sum over two columns can outgrow it.
    """
    cents = np.empty(prices.shape, np.float32)
    for some in _chunks(len(prices)):
        whole = np.rint(prices[some] * 100)
        cents[some] = whole
        by_hour = np.fmax(np.abs(cents[some]), 0).sum(axis=2)
        most = (by_hour.sum(axis=1) + by_hour.max(axis=1)).max()  # a day may repeat one hour
        small = 2 * most < 0.99 * _EXACT_IN_SINGLE
        if not small or ((whole / 100 != prices[some]) & ~np.isnan(whole)).any():
            return np.rint(prices * _UNITS), _UNITS
    return cents, 100


def _chunks(count: int) -> list[slice]:
    return [slice(at, at + _CHUNK) for at in range(0, count, _CHUNK)]


@dataclass(frozen=True)
class Marks:
    """The strips of one hedge type, valued in dollars."""

    strips: Strips
    acp: Floats  # $/MWh
    acpe: Floats
    means: Floats  # [strip, (today, five-day, previous month)], stand-ins included
    stand_in: Floats  # the MWh of each mean for which ACP stood in

    def fmm(self, weights: Floats) -> Floats:
        """By strip, under `weights` [month, W1 to W4]."""
        month = self.strips.month.astype(np.intp)
        return weights[:, 0].take(month) * self.acp * self.strips.mwh + self.weighted(weights, self.means)

    def weighted(self, weights: Floats, means: Floats) -> Floats:
        """`means` [strip, mean] under W2 to W4 of each strip's month."""
        month = self.strips.month.astype(np.intp)
        today, recent, previous = (weights[:, at + 1].take(month) * means[:, at] for at in range(3))
        return today + recent + previous

    @property
    def has_stand_ins(self) -> bool:
        return any(self.stand_in.strides) and bool(self.stand_in.any())  # with no strides, it is one zero


def mark(
    book: Book, hedge: int, horizon: Horizon, history: History, cleared: PathPrices, rules: Rulebook
) -> Marks:
    strips = horizon.strips(book, hedge, short=hedge != OBL or rules[rb.OBLIGATION_SPAN] == rb.SHORT)
    source, sink, acp = book.source.take(strips.crr), book.sink.take(strips.crr), book.price.take(strips.crr)
    # Zeros that take no memory.
    acpe, stand_in = np.broadcast_to(0.0, len(acp)), np.broadcast_to(0.0, (3, len(acp)))
    if hedge == OBL:
        newest = cleared(strips.month, strips.block, source, sink)
        np.copyto(acp, newest, where=~np.isnan(newest))
        acpe = auction_price_exposure(acp, rules) * strips.mwh
    means, lacking = history.day_values(source, sink, strips.shape, hedge == OPT, horizon.shapes)
    if lacking is not None:
        stand_in = lacking * strips.mw_days
        means += lacking * acp
    means *= strips.mw_days
    return Marks(strips, acp, acpe, means.T, stand_in.T)
