"""Price grids to and from their stored form: the narrowest integers that lose no digit."""

import zlib
from typing import Any

import numpy as np

from settlements.markets.models.prices import PackedPrices
from settlements.markets.rules.arrays import PRICE_PLACES
from settlements.markets.rules.prices import MISSING, Grid

GRID_COLUMNS = 'points, "values", places, width'
_NARROW = np.iinfo(np.int32)


def pack_grid(grid: Grid) -> dict[str, Any]:
    """The fields of a `PackedPrices` row."""
    held = grid.values != MISSING
    given = grid.values[held]
    spare = next(n for n in range(PRICE_PLACES, -1, -1) if not (given % 10**n).any())
    width = 4 if np.abs(given).max(initial=0) // 10**spare <= _NARROW.max else 8
    values = np.where(held, grid.values // 10**spare, _NARROW.min if width == 4 else MISSING)
    fields = {
        "points": grid.points.astype("<i4").tobytes(),
        "values": values.astype(f"<i{width}").tobytes(),
        "places": PRICE_PLACES - spare,
        "width": width,
    }
    return fields | {"count": len(given), "checksum": checksum(*fields.values())}


def unpack_grid(points: bytes, values: bytes, places: int, width: int) -> Grid:
    numbers = np.frombuffer(points, "<i4")
    stored = np.frombuffer(values, f"<i{width}").reshape(-1, len(numbers))
    micros = stored * np.int64(10 ** (PRICE_PLACES - places))
    micros[stored == np.iinfo(stored.dtype).min] = MISSING
    return Grid(numbers, micros)


def grid_of(row: PackedPrices) -> Grid:
    return unpack_grid(bytes(row.points), bytes(row.values), row.places, row.width)


def checksum(points: Any, values: Any, places: Any, width: Any) -> int:
    return zlib.crc32(values, zlib.crc32(points, zlib.crc32(bytes([places, width]))))
