"""One statement's amounts to and from their stored form: names and lengths as text, and packed cents."""

from collections.abc import Mapping

import numpy as np

from settlements.energy.rules.packing import pack, unpack
from settlements.markets.rules.arrays import IntArray

# By charge type, the cents in each hour or interval. An imported line has one value, for the day.
Cents = Mapping[str, IntArray]


def pack_amounts(amounts: Cents) -> tuple[str, bytes]:
    names = sorted(amounts)
    values = np.concatenate([amounts[name] for name in names]).astype(np.int64)[None]
    return "\t".join(f"{name}\t{len(amounts[name])}" for name in names), pack(
        values, np.ones(values.shape, bool)
    )


def unpack_amounts(layout: str, packed: bytes) -> dict[str, IntArray]:
    fields = layout.split("\t")
    lengths = list(map(int, fields[1::2]))
    values, start, amounts = unpack([packed], sum(lengths))[0][0], 0, {}
    for name, length in zip(fields[::2], lengths, strict=True):
        amounts[name], start = values[start : start + length], start + length
    return amounts


def same_amounts(a: Cents, b: Cents) -> bool:
    return a.keys() == b.keys() and all(np.array_equal(a[name], b[name]) for name in a)
