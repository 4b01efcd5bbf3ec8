"""Rows of integers to and from their stored form.

Each row is written a byte plane at a time. The high planes of small numbers are all zero, and compress away.
"""

import zlib
from collections.abc import Iterable

import numpy as np

from settlements.markets.rules.arrays import PRICE_PLACES, BoolArray, IntArray

SHEET_STEP = 2**32  # a line is a row's number, and so much more for each sheet before its own


def spare_places(values: IntArray) -> int:
    """How many of the six decimals are zero in every value."""
    common = int(np.gcd.reduce(values, axis=None))
    return next(n for n in range(PRICE_PLACES, -1, -1) if common % 10**n == 0)


def pack(values: IntArray, given: BoolArray) -> bytes:
    # 0 stands for a value that was not given, and 1, 2, 3, 4 for 0, -1, 1, -2.
    codes = np.ascontiguousarray(np.where(given, ((values << 1) ^ (values >> 63)) + 1, 0), "<i8")
    return zlib.compress(codes.view(np.uint8).reshape(len(codes), -1, 8).transpose(0, 2, 1).tobytes(), 4)


def unpack(packs: Iterable[bytes], periods: int) -> tuple[IntArray, BoolArray]:
    """The rows of all the packs, and which values were given. zlib's checksum refuses damaged bytes."""
    planes = np.frombuffer(b"".join(map(zlib.decompress, packs)), np.uint8).reshape(-1, 8, periods)
    codes = np.ascontiguousarray(planes.transpose(0, 2, 1)).view("<i8").reshape(-1, periods)
    folded = np.maximum(codes - 1, 0)
    return (folded >> 1) ^ -(folded & 1), codes > 0


def pack_lines(lines: IntArray) -> bytes:
    """A file's row numbers rise by even steps, so the steps are what is stored."""
    return pack(np.diff(lines, prepend=0), np.ones(lines.shape, bool))


def unpack_lines(packed: bytes, periods: int) -> IntArray:
    return np.cumsum(unpack([packed], periods)[0], axis=1)
