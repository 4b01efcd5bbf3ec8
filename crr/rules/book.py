"""CRRs in columns, and what is left of them after sales and endings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from crr.rules.arrays import MICROS, NONE, TENTHS, BoolArray, FloatArray, IntArray

OBL, OPT, FGR = range(3)
HEDGES = ("OBL", "OPT", "FGR")

COLUMNS: dict[str, Any] = {
    "id": np.int64,
    "owner": np.int64,
    "batch": np.int32,
    "hedge": np.int8,
    "block": np.int8,
    "source": np.int32,
    "sink": np.int32,
    "flowgate": np.int32,
    "start": np.int32,
    "end": np.int32,
    "tenths": np.int32,
    "micros": np.int64,
    "paid": np.bool_,
    "held_for": np.int32,
}
_DEFAULTS = {"source": NONE, "sink": NONE, "flowgate": NONE, "paid": True}


@dataclass(frozen=True)
class Crrs:
    """One array a column. A CRR whose MW change within its span takes several rows, all with its id."""

    id: IntArray
    owner: IntArray  # a participant's id
    batch: IntArray
    hedge: IntArray
    block: IntArray
    source: IntArray  # a point's number, or NONE
    sink: IntArray
    flowgate: IntArray
    start: IntArray  # day numbers, both included
    end: IntArray
    tenths: IntArray  # of a MW
    micros: IntArray  # the price on its record, in millionths of a dollar per MWh
    paid: BoolArray
    held_for: IntArray  # the liquidation that repossessed it, or 0

    @classmethod
    def of(cls, **given: Any) -> "Crrs":
        """From arrays, lists or single values. A column left out is 0, NONE or paid, as suits it."""
        if unknown := given.keys() - COLUMNS.keys():
            raise TypeError(f"CRRs have no column {min(unknown)}")
        shape = np.broadcast_shapes(*(np.shape(value) for value in given.values())) if given else (0,)
        values = _DEFAULTS | given
        return cls(**{name: np.full(shape or 1, values.get(name, 0), kind) for name, kind in COLUMNS.items()})

    @classmethod
    def concat(cls, parts: Sequence["Crrs"]) -> "Crrs":
        parts = parts or [cls.of()]
        return cls(**{name: np.concatenate([getattr(part, name) for part in parts]) for name in COLUMNS})

    def replace(self, **columns: Any) -> "Crrs":
        return replace(
            self, **{name: np.full(len(self), new, COLUMNS[name]) for name, new in columns.items()}
        )

    def __len__(self) -> int:
        return len(self.id)

    def __getitem__(self, rows: BoolArray | IntArray | slice) -> "Crrs":
        if not isinstance(rows, slice) and rows.dtype == bool:
            rows = np.flatnonzero(rows)
        return Crrs(**{name: getattr(self, name)[rows] for name in COLUMNS})

    @property
    def mw(self) -> FloatArray:
        return self.tenths / TENTHS

    @property
    def price(self) -> FloatArray:
        return self.micros / MICROS


@dataclass(frozen=True)
class Cuts:
    """MW taken off CRRs, each from day `start` to day `end`."""

    crr: IntArray
    start: IntArray
    end: IntArray
    tenths: IntArray

    @cached_property
    def _by_crr(self) -> tuple[IntArray, IntArray]:
        """Sorted once, as each part of a large book looks its own up."""
        order = np.argsort(self.crr, kind="stable")
        return order, self.crr[order]

    def of(self, ids: IntArray) -> tuple[BoolArray, "Cuts"]:
        """Which of these CRRs have cuts, and those cuts."""
        order, crrs = self._by_crr
        low, high = np.searchsorted(crrs, ids), np.searchsorted(crrs, ids, "right")
        touched = low < high
        edges = np.zeros(len(crrs) + 1, np.int8)
        edges[low[touched]] += 1
        edges[high[touched]] -= 1
        rows = order[edges.cumsum()[:-1] > 0]
        return touched, Cuts(self.crr[rows], self.start[rows], self.end[rows], self.tenths[rows])


def _stretches(crrs: Crrs, cuts: Cuts) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """Each CRR split where a cut begins or ends: row, start, end and tenths, negative if it is oversold."""
    order = np.argsort(crrs.id)
    row = order[np.minimum(np.searchsorted(crrs.id[order], cuts.crr), len(crrs) - 1)]
    start, end = np.maximum(cuts.start, crrs.start[row]), np.minimum(cuts.end, crrs.end[row])
    bites = (crrs.id[row] == cuts.crr) & (start <= end)
    row, start, end, taken = row[bites], start[bites], end[bites], cuts.tenths[bites]

    # A sweep along each CRR's days. Its steps sum to zero, so one running total serves them all.
    every = np.arange(len(crrs))
    rows = np.concatenate([every, every, row, row])
    days = np.concatenate([crrs.start, crrs.end + 1, start, end + 1])
    steps = np.concatenate([crrs.tenths, -crrs.tenths, -taken, taken])
    sweep = np.lexsort((days, rows))
    rows, days, level = rows[sweep], days[sweep], steps[sweep].cumsum(dtype=np.int64)
    lasting = np.flatnonzero((rows[:-1] == rows[1:]) & (days[:-1] < days[1:]))
    return rows[lasting], days[lasting], days[lasting + 1] - 1, level[lasting]


def remaining(crrs: Crrs, cuts: Cuts) -> Crrs:
    """What is still held, in the same order. No position is ever negative."""
    touched, cuts = cuts.of(crrs.id)
    if not touched.any():
        return crrs
    rows = np.flatnonzero(touched)
    row, start, end, tenths = _stretches(crrs[rows], cuts)
    held = tenths > 0
    counts = np.ones(len(crrs), np.intp)
    counts[rows] = np.bincount(row[held], minlength=len(rows))
    left, cut = crrs[np.repeat(np.arange(len(crrs)), counts)], np.flatnonzero(np.repeat(touched, counts))
    left.start[cut], left.end[cut], left.tenths[cut] = start[held], end[held], tenths[held]
    return left


MONTHLY_STAGE = 7


def auction_stage(name: str) -> int:
    """How late an auction sells a month: 1 for Seq6, 6 for Seq1, and 7 for the monthly one or any other."""
    sequence = re.search(r"seq\W?([1-6])(?!\d)", name, re.IGNORECASE)
    return MONTHLY_STAGE - int(sequence[1]) if sequence else MONTHLY_STAGE
