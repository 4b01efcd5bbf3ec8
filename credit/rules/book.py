"""CRRs as columns, cut into strips over which every day counts alike.

Days are `date.toordinal()`s. A flowgate right is held as a path from a column of zeros to its flowgate's.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from datetime import date
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crr.rules import blocks
from crr.rules import book as crrs
from settlements.kernel.months import add_months, each_month

Floats = NDArray[np.float64]
Ints = NDArray[np.signedinteger[Any]]
Flags = NDArray[np.bool_]
# (month of the horizon, block, source, sink) to a figure in $/MWh, or NaN where there is none
PathPrices = Callable[[Ints, Ints, Ints, Ints], Floats]

# A book holds these codes as the CRR app gives them.
BLOCKS, HEDGES = blocks.BLOCKS, crrs.HEDGES
OBL, OPT, FGR = crrs.OBL, crrs.OPT, crrs.FGR


@dataclass(frozen=True)
class Book:
    id: Ints
    party: Ints  # counted from 0 among the Counter-Parties being calculated
    hedge: Ints
    source: Ints
    sink: Ints
    block: Ints
    start: Ints
    end: Ints
    mw: Floats
    price: Floats

    def __len__(self) -> int:
        return len(self.id)

    def take(self, rows: Ints | Flags) -> "Book":
        return Book(*(getattr(self, column.name)[rows] for column in fields(self)))


@dataclass(frozen=True)
class Gap:
    """An earlier day on which some CRRs are still unsettled: those with an end that is not `priced`."""

    day: int
    priced: Flags  # [block, column]


class Horizon:
    """The hours that lie ahead of `day`, and behind it in `gaps`, by period.

    A period is the days of one block and month that have the same hours. A month has one for each block,
    and a further Off-peak one if the clocks change in it.
    """

    def __init__(self, day: date, first: date, hours: Ints, gaps: Sequence[Gap] = ()) -> None:
        """`hours` is [day, block, hour ending], for whole months from `first`, to next month at least."""
        self.day, self.gaps, self.first = day.toordinal(), gaps, first.toordinal()
        self.day_closed = day
        self.short_end = add_months(day, 2).toordinal() - 1
        self.last = self.first + len(hours) - 1
        self.months = list(each_month(first, date.fromordinal(self.last)))
        self.short_months = np.array([month.toordinal() <= self.short_end for month in self.months])
        starts = np.array([month.toordinal() for month in self.months])
        days = np.arange(self.first, self.last + 1)
        self._month_of = np.searchsorted(starts, days, "right") - 1

        at, block = np.nonzero(hours.any(axis=2))
        worked = hours[at, block]
        _, example, shape = np.unique(worked @ 3 ** np.arange(24), return_index=True, return_inverse=True)
        self.shapes: Floats = worked[example].astype(float)  # [shape, hour ending]
        size = (len(BLOCKS), len(self.months), len(self.shapes))
        keys = np.ravel_multi_index((block, self._month_of[at], shape), size)
        periods, period = np.unique(keys, return_inverse=True)
        # Each by period, and narrow, since every strip gets a copy.
        self.block, self.month, self.shape = np.array(np.unravel_index(periods, size), np.int16)
        self._start = starts[self.month]
        self._bounds = np.searchsorted(periods, np.arange(size[0] * size[1] + 1) * size[2])
        self._period_of = np.full((len(days), len(BLOCKS)), -1)
        self._period_of[at, block] = period
        marks = np.zeros((len(periods), 32), int)
        marks[period, days[at] - self._start[period] + 1] = 1
        self._days_before = marks.cumsum(axis=1).ravel()

    def strips(self, book: Book, hedge: int, short: bool) -> "Strips":
        """What is left of the CRRs of one hedge type: all of it, or if `short` to the end of next month."""
        chosen = book.hedge == hedge
        pieces = [self._ahead(book, chosen, self.short_end if short else self.last)]
        pieces += self._behind(book, np.flatnonzero(chosen)) if self.gaps else []
        crr, period, days = map(np.concatenate, zip(*pieces, strict=True)) if self.gaps else pieces[0]
        mw_days = book.mw.take(crr) * days
        mwh = mw_days * self.shapes.sum(axis=1)[self.shape].take(period)
        block, month, shape = (column.take(period) for column in (self.block, self.month, self.shape))
        return Strips(crr, book.party.take(crr), block, month, shape, mw_days, mwh)

    def _ahead(self, book: Book, chosen: Flags, last: int) -> tuple[Ints, Ints, Ints]:
        """Most CRRs share their block and dates with many others, so each such span is cut only once."""
        rows = np.flatnonzero(chosen & (book.end > self.day) & (book.start <= last))
        start = np.maximum(book.start.take(rows), self.day + 1) - self.first
        end = np.minimum(book.end.take(rows), last) - self.first
        spans, span = distinct(book.block.take(rows), start, end)
        counts, period, days = self._cut(*spans)
        each, piece = runs((counts.cumsum() - counts).take(span), counts.take(span))
        return rows.take(each), period.take(piece), days.take(piece)

    def _cut(self, block: Ints, start: Ints, end: Ints) -> tuple[Ints, Ints, Ints]:
        """The number of each span's periods, and then those periods with its days in them."""
        base = block * len(self.months)
        low = self._bounds[base + self._month_of[start]]
        each, period = runs(low, self._bounds[base + self._month_of[end] + 1] - low)
        opens, row = self._start[period] - self.first, period * 32
        days = self._days_before[row + np.minimum(end[each] + 1 - opens, 31)]
        days -= self._days_before[row + np.maximum(start[each] - opens, 0)]
        kept = np.flatnonzero(days)
        return np.bincount(each[kept], minlength=len(block)), period[kept], days[kept]

    def _behind(self, book: Book, rows: Ints) -> list[tuple[Ints, Ints, Ints]]:
        rows = rows[book.start[rows] <= self.day]
        held = book.take(rows)
        tallies: dict[tuple[int, ...], Ints] = {}
        for gap in self.gaps:
            priced = gap.priced[held.block, held.source] & gap.priced[held.block, held.sink]
            periods = tuple(self._period_of[gap.day - self.first])
            tally = tallies.setdefault(periods, np.zeros(len(rows), int))
            tally += (held.start <= gap.day) & (gap.day <= held.end) & ~priced
        pieces = []
        for periods, tally in tallies.items():
            period = np.array(periods)[held.block]
            kept = (tally > 0) & (period >= 0)
            pieces.append((rows[kept], period[kept], tally[kept]))
        return pieces


@dataclass(frozen=True)
class Strips:
    """Each row is the days of one CRR within one period."""

    crr: Ints
    party: Ints
    block: Ints
    month: Ints
    shape: Ints
    mw_days: Floats
    mwh: Floats

    def totals(self, parties: int, months: int, *columns: Floats) -> Floats:
        """Each column summed, as [column, party, month]."""
        cell = self.party.astype(np.intp) * months + self.month
        sums = [np.bincount(cell, column, parties * months) for column in columns]
        return np.array(sums, float).reshape(len(columns), parties, months)


def runs(first: Ints, count: Ints) -> tuple[Ints, Ints]:
    """For runs of `count` numbers from `first`, end to end: the run that each is in, and the number."""
    run = np.repeat(np.arange(len(count)), count)
    number = (first - count.cumsum() + count).take(run)
    number += np.arange(len(run))
    return run, number


def distinct(*columns: Ints) -> tuple[tuple[Ints, ...], Ints]:
    """The distinct rows of `columns`, in order, and where each row is among them."""
    size = [int(column.max(initial=0)) + 1 for column in columns]
    keys = np.zeros(len(columns[0]), np.int64)
    for column, length in zip(columns, size, strict=True):
        keys *= length
        keys += column
    bits = len(keys).bit_length()
    if prod(size) << bits >= 2**63:
        keys, index = np.unique(keys, return_inverse=True)
        return np.unravel_index(keys, size), index
    # Sorting keys that carry their row in the low bits is several times as fast as an argsort.
    keys <<= bits
    keys |= np.arange(len(keys))
    keys.sort()
    rows = keys & (1 << bits) - 1
    keys >>= bits
    new, index = np.ones(len(keys), bool), np.empty_like(rows)
    new[1:] = keys[1:] != keys[:-1]
    index[rows] = new.cumsum() - 1
    return np.unravel_index(keys.compress(new), size), index


def largest(party: Ints, size: Floats, parties: int, count: int) -> list[Ints]:
    """For each party, its `count` rows of greatest `size` above 0, greatest first."""
    rows = np.flatnonzero(size > 0)
    # Sixteen-bit keys get numpy's radix sort.
    rows = rows[np.argsort(party[rows].astype(np.min_scalar_type(parties)), kind="stable")]
    found: list[Ints] = []
    for own in np.split(rows, np.searchsorted(party[rows], np.arange(1, parties))):
        if len(own) > count:
            own = own[size[own] >= np.partition(size[own], -count)[-count]]
        found.append(own[np.argsort(-size[own], kind="stable")][:count])
    return found[:parties]
