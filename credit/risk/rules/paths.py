"""A book of CRRs on every day of a price history.

What a MW earns on a path on a past day depends only on which hours count, whatever window the day is in and
whoever holds it. So each path meets each past hour once, and a window is a sum of days. Prices are whole
numbers held in floats, which add exactly, so a day rounds to the same cent as its settlement would.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from scipy.sparse import csr_array

from credit.risk.rules.windows import Tally, positions, whole_cents
from credit.rules.adders import chunks
from credit.rules.book import Book, distinct
from crr.rules.arrays import MICROS, TENTHS, FloatArray, IntArray
from crr.rules.blocks import hours_by_ending
from crr.rules.book import OPT
from crr.rules.settlement import DayPrices
from settlements.markets.rules.prices import INTERVALS, MISSING

UNITS = MICROS * INTERVALS  # in a dollar


def price_table(prices: DayPrices, columns: int) -> FloatArray:
    """[column, hour ending, period], with NaN for no price. The columns are those of `Book`."""
    hourly = prices.points[:, None] if prices.intervals is None else prices.intervals
    points, factor = hourly.shape[2], UNITS // prices.scale
    table = np.full((*hourly.shape[:2], columns), np.nan)
    table[..., :points] = np.where(hourly == MISSING, np.nan, hourly * float(factor))
    table[..., points] = 0
    if prices.flowgates is not None and columns > points + 1:
        table[..., points + 1 :] = prices.flowgates[:, None] * (factor / hourly.shape[1])
    return table[positions(prices.day)].transpose(2, 0, 1)


@dataclass(frozen=True)
class _Hours:
    """The paths held in one block, on those days of the horizon on which the block has the same hours."""

    endings: IntArray  # counted from 0; the repeated autumn hour is there twice
    option: IntArray
    source: IntArray
    sink: IntArray
    holdings: list[tuple[csr_array, list[int]]]  # tenths of a MW as [owner, path], and the days they are held

    def earned(self, prices: FloatArray) -> FloatArray:
        """By one MW, as [path, day]. NaN where an hour has no price."""
        periods = prices[:, self.endings].reshape(len(prices), -1, prices.shape[-1])
        totals = periods.sum(axis=1)
        earned, priced = totals[self.sink], ~np.isnan(totals).all(axis=1)
        # max(0, sink − source) = max(sink, source) − source, which saves a pass over the hours.
        for rows in chunks(np.flatnonzero((self.option == 1) & priced[self.source] & priced[self.sink])):
            higher = periods[self.sink[rows]]
            earned[rows] = np.maximum(higher, periods[self.source[rows]], out=higher).sum(axis=1)
        earned -= totals[self.source]
        return earned


class PathReplay:
    """Give `add` each day of the history once, in any order. `book.party` counts the owners from 0."""

    def __init__(self, book: Book, first: date, last: date, tally: Tally) -> None:
        self.tally, self.parts = tally, []
        hours, days = hours_by_ending(first, last), np.arange(first.toordinal(), last.toordinal() + 1)
        alike: dict[tuple[int, tuple[int, ...]], list[int]] = {}
        for offset, block in zip(*np.nonzero(hours.any(axis=2)), strict=True):
            alike.setdefault((block, tuple(hours[offset, block])), []).append(int(offset))
        for (block, counts), offsets in alike.items():
            own = days[offsets]
            some = np.searchsorted(own, book.start) < np.searchsorted(own, book.end, "right")
            if len(held := book.take(some & (book.block == block))):
                self.parts.append(self._part(held, np.repeat(np.arange(24), counts), offsets, own))

    def _part(self, book: Book, endings: IntArray, offsets: Sequence[int], days: IntArray) -> _Hours:
        (option, source, sink), path = distinct((book.hedge == OPT).astype(int), book.source, book.sink)
        changes = np.searchsorted(np.union1d(book.start, book.end + 1), days, "right")
        holdings = []
        for change in np.unique(changes):
            same = np.flatnonzero(changes == change)
            live = (book.start <= days[same[0]]) & (days[same[0]] <= book.end)
            entries = (np.rint(book.mw[live] * TENTHS), (book.party[live], path[live]))
            holdings.append(
                (csr_array(entries, (len(self.tally.cents), len(sink))), [offsets[n] for n in same.tolist()])
            )
        return _Hours(endings, option, source, sink, holdings)

    def add(self, days: IntArray, prices: FloatArray) -> None:
        """`prices` has the `price_table` of each of `days` along a last axis."""
        totals: dict[int, FloatArray] = {}
        for part in self.parts:
            earned = part.earned(prices)
            if gaps := (lacking := np.isnan(earned)).any():
                earned[lacking] = 0
            for tenths, offsets in part.holdings:
                owed = -(tenths @ earned)
                unpriced = tenths @ lacking.astype(float) * len(part.endings) if gaps else np.zeros_like(owed)
                both = np.array([owed, unpriced])
                for offset in offsets:
                    totals[offset] = totals[offset] + both if offset in totals else both
        for offset, (owed, unpriced) in totals.items():
            self.tally.add(offset, days, whole_cents(owed, UNITS * TENTHS // 100), unpriced / TENTHS)
