"""The packed copy of the CRR table: fixed-width records, one array for each batch and owner."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from crr.models import Batch, Pack
from crr.rules.arrays import BoolArray, run_starts
from crr.rules.blocks import day_of
from crr.rules.book import COLUMNS, Crrs
from settlements.store import copy_rows
from settlements.store.binary import binary_rows

RECORD = np.dtype(
    [
        ("id", "<i8"),
        ("micros", "<i8"),
        *((name, "<i4") for name in ("source", "sink", "flowgate", "start", "end", "tenths")),
        ("hedge", "i1"),
        ("block", "i1"),
        ("sale", "?"),
    ]
)
_OWN = [name for name in COLUMNS if name in (RECORD.names or ())]
_SHARED = ("batch", "owner", "held_for", "paid")
_CHUNK_BYTES = 2_000_000
_PACKS_AT_ONCE = 64

_PACKS = """
    SELECT b.id, p.owner_id, b.held_for, NOT b.needs_payment OR o.id IS NOT NULL, p.records
    FROM crr_pack p
    JOIN crr_batch b ON b.id = p.batch_id
    LEFT JOIN crr_ownership o ON o.batch_id = b.id AND o.participant_id = p.owner_id AND o.date <= %(as_of)s
"""


def write_packs(batch: Batch, crrs: Crrs, sale: BoolArray) -> None:
    order = np.argsort(crrs.owner, kind="stable")
    records = np.empty(len(crrs), RECORD)
    records["sale"] = sale[order]
    for name in _OWN:
        records[name] = getattr(crrs, name)[order]
    owners = crrs.owner[order]
    starts = run_starts(owners)
    rows = (
        (batch.pk, owner, day_of(own["start"].min()), day_of(own["end"].max()), own.tobytes())
        for owner, own in zip(owners[starts].tolist(), np.split(records, starts[1:]), strict=True)
    )
    copy_rows(Pack, ["batch", "owner", "first", "last", "records"], rows)


def read_packs(where: str, params: Mapping[str, Any]) -> Iterator[tuple[Crrs, BoolArray]]:
    """The CRRs of the packs `p` of batches `b` that match, and which are sales, a few megabytes at a time."""
    rows, size = [], 0
    for row in binary_rows(f"{_PACKS} WHERE {where} ORDER BY b.id, p.owner_id", params, _PACKS_AT_ONCE):
        rows.append(row)
        size += len(row[-1])
        if size >= _CHUNK_BYTES:
            yield _unpack(rows)
            rows, size = [], 0
    if rows:
        yield _unpack(rows)


def _unpack(rows: Sequence[tuple[Any, ...]]) -> tuple[Crrs, BoolArray]:
    *shared, packed = zip(*rows, strict=True)
    records = np.frombuffer(b"".join(packed), RECORD)
    counts = [len(pack) // RECORD.itemsize for pack in packed]
    columns = {name: records[name].astype(COLUMNS[name]) for name in _OWN}
    for name, values in zip(_SHARED, shared, strict=True):
        columns[name] = np.repeat(np.array(values, COLUMNS[name]), counts)
    return Crrs(**columns), records["sale"].copy()
