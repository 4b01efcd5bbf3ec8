"""Array types and the scaled integers in which prices are held."""

from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

IntArray = NDArray[np.signedinteger[Any]]
FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]

PRICE_PLACES = 6
MICROS = 10**PRICE_PLACES  # in a dollar
NONE = -1  # in place of a point or a flowgate


def price_of(micros: int) -> Decimal:
    return Decimal(int(micros)).scaleb(-PRICE_PLACES)


def run_starts(*keys: IntArray) -> IntArray:
    """Where each run of equal keys begins, in arrays that are sorted by them."""
    begins = np.zeros(len(keys[0]), bool)
    begins[:1] = True
    for key in keys:
        begins[1:] |= key[1:] != key[:-1]
    return np.flatnonzero(begins)


def sums_by(key: IntArray, values: IntArray) -> dict[int, int]:
    """Exact totals of `values` for each key."""
    order = np.argsort(key, kind="stable")
    starts = run_starts(key[order])
    return dict(
        zip(key[order][starts].tolist(), np.add.reduceat(values[order], starts).tolist(), strict=True)
    )
