"""One determinant on one day, in columns, and how later values are laid over earlier ones."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from settlements.markets.rules.arrays import NONE, BoolArray, IntArray

TextArray = NDArray[np.object_]
Key = tuple[int, int, int, str, str, str]  # participant, point, sink, resource, site, bus


@dataclass(frozen=True)
class Series:
    """A row for each participant and index. Loaded rows are in order of their keys, and no key repeats."""

    participant: IntArray  # ids
    point: IntArray  # Point.number, or NONE
    sink: IntArray
    resource: TextArray  # "" where there is none
    site: TextArray
    bus: TextArray
    values: IntArray  # [row, period], in millionths; 0 where nothing was given
    given: BoolArray  # [row, period]
    source: IntArray  # the id of the latest stored `Determinant` that gave the row a value, or NONE

    @classmethod
    def of(cls, participant: Any, values: Any, **columns: Any) -> Self:
        """From `values[row, period]` in millionths. A column may be one value for all rows, or left out."""
        values = np.atleast_2d(np.asarray(values, np.int64))
        columns["participant"] = participant

        def take(name: str, default: Any, dtype: type, shape: Any = values.shape[:1]) -> Any:
            return np.broadcast_to(np.asarray(columns.pop(name, default), dtype), shape).copy()

        return cls(
            values=values,
            given=take("given", True, bool, values.shape),
            **{name: take(name, NONE, np.int64) for name in ("participant", "point", "sink", "source")},
            **{name: take(name, "", object) for name in ("resource", "site", "bus")},
            **columns,
        )

    @classmethod
    def empty(cls, periods: int) -> Self:
        return cls.of([], np.zeros((0, periods)))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*(np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(cls)))

    def __len__(self) -> int:
        return len(self.values)

    @property
    def periods(self) -> int:
        return self.values.shape[1]

    def keys(self) -> list[Key]:
        columns = (self.participant, self.point, self.sink, self.resource, self.site, self.bus)
        return list(zip(*(column.tolist() for column in columns), strict=True))

    def take(self, rows: Any) -> Self:
        """The rows that a mask, a slice or a list of positions picks."""
        return type(self)(*(getattr(self, f.name)[rows] for f in fields(self)))

    def of_participants(self, ids: Iterable[int]) -> Self:
        return self.take(np.isin(self.participant, list(ids)))

    def only(self, cells: BoolArray) -> Self:
        """The same rows, with only these of the given values."""
        return replace(self, values=np.where(cells, self.values, 0), given=self.given & cells)

    def at(self, keys: Sequence[Key]) -> tuple[IntArray, BoolArray]:
        """`values` and `given`, with a row for each of `keys`."""
        places = {key: row for row, key in enumerate(self.keys())}
        rows = np.array([places.get(key, NONE) for key in keys], np.int64)
        blank = np.zeros((1, self.periods), bool)  # NONE picks this last row
        return np.vstack([self.values, blank])[rows], np.vstack([self.given, blank])[rows]


def overlay(layers: Sequence[Series]) -> Series:
    """Each value is that of the last layer which gives it. No key may repeat within a layer."""
    keys = [layer.keys() for layer in layers]
    places = {key: row for row, key in enumerate(sorted({key for own in keys for key in own}))}
    if not places:
        return layers[0]
    values = np.zeros((len(places), layers[0].periods), np.int64)
    given, source = np.zeros(values.shape, bool), np.full(len(places), NONE)
    for layer, own in zip(layers, keys, strict=True):
        rows = np.array([places[key] for key in own], np.int64)
        values[rows] = np.where(layer.given, layer.values, values[rows])
        given[rows] |= layer.given
        source[rows] = layer.source
    participant, point, sink, resource, site, bus = zip(*places, strict=True)
    indices = {"point": point, "sink": sink, "resource": resource, "site": site, "bus": bus}
    return Series.of(participant, values, given=given, source=source, **indices)
