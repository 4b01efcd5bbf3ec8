"""The 2008 valuation of CRRs: ACPE and the forward mark-to-market.

A value depends on the hour ending but not on the day, so a strip is worth its MW-days times one number that
belongs to its path and its shape of day. Those numbers are worked once for each point, or for each path
where an option's floor or a missing price keeps the two ends from being taken apart.
"""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from credit import rulebook as rb
from credit.rules.book import OBL, OPT, Book, Floats, Horizon, Ints, PathPrices, Strips, distinct
from crr.rules.arrays import MICROS
from settlements.kernel.months import add_months, each_day, month_of
from settlements.kernel.rulebook import Rulebook
from settlements.markets.rules.prices import INTERVALS

RECENT_DAYS = 5
# Paths at a time: few enough to stay in the processor's cache, and for BLAS to start no threads of its own.
_CHUNK = 64
# Every price is a whole number of these in a dollar, an hour's real-time mean too. Whole numbers add exactly,
# so the order in which BLAS adds, which varies with the processor and the other paths, cannot show.
_UNITS = MICROS * INTERVALS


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
        self._units = self.prices * _UNITS
        np.rint(self._units, out=self._units)
        missing = np.count_nonzero(np.isnan(self.prices), axis=(1, 2))
        self.gappy, self.blank = missing > 0, missing == 24 * len(days)

    def profiles(self, source: Ints, sink: Ints, floored: bool, shape: Floats) -> tuple[Floats, Floats]:
        """One MW on each path for a day of these hours, as [path, mean]: its value and unpriced hours."""
        hours = np.flatnonzero(shape)
        prices = self._units.take(hours, axis=1).reshape(len(self.prices), -1)
        weights = np.kron(shape[hours, None], self._within)
        by_column = np.concatenate([prices[some] @ weights for some in _chunks(len(prices))])
        value, lacking = by_column[sink] - by_column[source], np.zeros((len(source), 3))
        blank, gappy = self.blank[source] | self.blank[sink], self.gappy[source] | self.gappy[sink]
        value[blank], lacking[blank] = 0, shape.sum() * self._days

        rows = np.flatnonzero(gappy & ~blank)
        (sources, sinks), path = distinct(source[rows], sink[rows])
        found = np.empty((2, len(sinks), 3))
        for some in _chunks(len(sinks)):
            spread = prices[sinks[some]] - prices[sources[some]]
            missing = np.isnan(spread)
            spread[missing] = 0
            found[:, some] = (np.maximum(spread, 0) if floored else spread) @ weights, missing @ weights
        value[rows], lacking[rows] = found[:, path]

        if floored:
            rows = np.flatnonzero(~gappy)
            (sources, sinks), path = distinct(source[rows], sink[rows])
            # max(0, sink − source) = max(sink, source) − source, which saves a pass over the hours.
            found = -by_column[sources]
            for some in _chunks(len(sinks)):
                higher = prices.take(sinks[some], axis=0)
                found[some] += np.maximum(higher, prices.take(sources[some], axis=0), out=higher) @ weights
            value[rows] = found[path]
        return value / (self._days * _UNITS), lacking / self._days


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
        own = weights[self.strips.month]
        return own[:, 0] * self.acp * self.strips.mwh + np.einsum("ij,ij->i", own[:, 1:], self.means)


def mark(
    book: Book, hedge: int, horizon: Horizon, history: History, cleared: PathPrices, rules: Rulebook
) -> Marks:
    strips = horizon.strips(book, hedge, short=hedge != OBL or rules[rb.OBLIGATION_SPAN] == rb.SHORT)
    ends, acp, acpe = (book.source[strips.crr], book.sink[strips.crr]), book.price[strips.crr], 0 * strips.mwh
    if hedge == OBL:
        newest = cleared(strips.month, strips.block, *ends)
        acp = np.where(np.isnan(newest), acp, newest)
        acpe = auction_price_exposure(acp, rules) * strips.mwh
    means, stand_in = np.zeros((2, len(acp), 3))
    for at in np.flatnonzero(np.bincount(strips.shape)):
        rows = np.flatnonzero(strips.shape == at)
        value, lacking = history.profiles(ends[0][rows], ends[1][rows], hedge == OPT, horizon.shapes[at])
        if lacking.any():
            stand_in[rows] = lacking * strips.mw_days[rows, None]
            value += lacking * acp[rows, None]
        means[rows] = value * strips.mw_days[rows, None]
    return Marks(strips, acp, acpe, means, stand_in)
