"""Cutting CRRs into months, grouping the pieces, and sharing MW among them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise

import numpy as np

from crr.auctions.rules.sharing import share_out as share_out
from crr.rules.arrays import FloatArray, IntArray, run_starts
from crr.rules.blocks import block_hours, day_number, day_of
from crr.rules.book import Crrs

# Stored bytes are read with this, so it may never change.
_RECORD = np.dtype(
    [
        *((name, "<i8") for name in ("id", "owner", "micros")),
        *((name, "<i4") for name in ("batch", "source", "sink", "flowgate", "start", "end", "tenths")),
        ("hedge", "i1"),
        ("block", "i1"),
        ("paid", "?"),
    ]
)


def pack(crrs: Crrs) -> bytes:
    return np.rec.fromarrays([getattr(crrs, name) for name in _RECORD.names or ()], _RECORD).tobytes()


def unpack(stored: bytes | memoryview) -> Crrs:
    records = np.frombuffer(stored, _RECORD)
    return Crrs.of(**{name: records[name] for name in _RECORD.names or ()})


def months_of(days: IntArray) -> IntArray:
    return days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)


def first_days(months: IntArray) -> IntArray:
    return months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)


def by_month(crrs: Crrs) -> Crrs:
    first = months_of(crrs.start)
    count = months_of(crrs.end) - first + 1
    rows = np.repeat(np.arange(len(crrs)), count)
    month = first[rows] + np.arange(len(rows)) - (count.cumsum() - count)[rows]
    return crrs[rows].replace(
        start=np.maximum(crrs.start[rows], first_days(month)),
        end=np.minimum(crrs.end[rows], first_days(month + 1) - 1),
    )


def within(crrs: Crrs, first: date, last: date = date.max) -> Crrs:
    """The part of each CRR from `first` to `last`."""
    start, end = np.maximum(crrs.start, day_number(first)), np.minimum(crrs.end, day_number(last))
    return crrs.replace(start=start, end=end)[start <= end]


def groups(pieces: Crrs) -> Iterator[tuple[date, int, int, Crrs]]:
    """(month, block, hedge type, its pieces in the order of their CRRs)."""
    month = months_of(pieces.start)
    order = np.lexsort((pieces.start, pieces.id, pieces.hedge, pieces.block, month))
    starts = run_starts(month[order], pieces.block[order], pieces.hedge[order])
    for rows in np.split(order, starts[1:]) if len(pieces) else ():
        group = pieces[rows]
        yield day_of(group.start[0]).replace(day=1), int(group.block[0]), int(group.hedge[0]), group


def split(pieces: Crrs, tenths: IntArray) -> tuple[Crrs, Crrs]:
    """`tenths` of each piece, and what that leaves."""
    left = pieces.tenths - tenths
    return pieces.replace(tenths=tenths)[tenths > 0], pieces.replace(tenths=left)[left > 0]


def take(pieces: Crrs, wanted: Crrs) -> tuple[Crrs, Crrs]:
    """As much of `wanted` as `pieces` have, CRR by CRR and day by day, and what that leaves of them.

    Earlier rows give first. A row that gives more on some days than on others comes apart.
    """
    touched = np.isin(pieces.id, wanted.id)
    if not touched.any():
        return Crrs.of(), pieces
    first, last = int(pieces.start[touched].min()), int(pieces.end[touched].max())
    asked: dict[int, IntArray] = defaultdict(lambda: np.zeros(last + 1 - first, np.int64))
    for row in np.flatnonzero(np.isin(wanted.id, pieces.id) & (wanted.end >= first)):
        days = slice(max(0, wanted.start[row] - first), wanted.end[row] + 1 - first)
        asked[int(wanted.id[row])][days] += wanted.tenths[row]
    runs = []
    for row in np.flatnonzero(touched):
        start = pieces.start[row]
        need = asked[int(pieces.id[row])][start - first : pieces.end[row] + 1 - first]
        given = np.minimum(need, pieces.tenths[row])
        need -= given
        edges = [*run_starts(given), len(given)]
        runs += [(row, start + begin, start + stop - 1, given[begin]) for begin, stop in pairwise(edges)]
    rows, starts, ends, tenths = np.array(runs, np.int64).T
    taken, left = split(pieces[rows].replace(start=starts, end=ends), tenths)
    return taken, Crrs.concat([pieces[~touched], left])


def mwh(pieces: Crrs) -> FloatArray:
    return pieces.mw * block_hours(pieces.block, pieces.start, pieces.end)


def worth(pieces: Crrs) -> Decimal:
    """Price × MW × hours, exactly."""
    energy = pieces.tenths * block_hours(pieces.block, pieces.start, pieces.end)
    return Decimal(sum(map(int.__mul__, energy.tolist(), pieces.micros.tolist()))).scaleb(-7)


def mean_price(pieces: Crrs) -> Decimal | None:
    """In $/MWh; none, if they have no hours."""
    energy = Decimal(f"{mwh(pieces).sum():.1f}")
    return round(worth(pieces) / energy, 6) if energy else None
