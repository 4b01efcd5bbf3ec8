"""The scaled integers in which CRRs are held, with the array types that they share with prices."""

from decimal import Decimal

from settlements.markets.rules.arrays import (  # noqa: F401 (released under this path too)
    MICROS,
    NONE,
    PRICE_PLACES,
    BoolArray,
    FloatArray,
    IntArray,
    price_of,
    run_starts,
    sums_by,
)

TENTHS = 10  # in a MW


def mw_of(tenths: int) -> Decimal:
    return Decimal(int(tenths)).scaleb(-1)
