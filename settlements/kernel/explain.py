"""Explanation trees: a figure with its formula, inputs, settings and sub-figures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

_AS_THEY_ARE = (str, int)


@dataclass(frozen=True, slots=True)
class Figure:
    name: str
    value: Any
    formula: str = ""
    inputs: Mapping[str, Any] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    parts: Sequence["Figure"] = ()
    note: str = ""

    def to_json(self) -> dict[str, Any]:
        """Plain JSON, with amounts as decimal strings and empty fields left out."""
        tree = {"name": self.name, "value": plain(self.value)}
        if self.formula:
            tree["formula"] = self.formula
        if self.inputs:
            tree["inputs"] = _plain_items(self.inputs)
        if self.settings:
            tree["settings"] = _plain_items(self.settings)
        if self.parts:
            tree["parts"] = [part.to_json() for part in self.parts]
        if self.note:
            tree["note"] = self.note
        return tree

    @classmethod
    def from_json(cls, tree: Mapping[str, Any]) -> "Figure":
        return cls(**{**tree, "parts": [cls.from_json(part) for part in tree.get("parts", ())]})

    def walk(self) -> Iterator["Figure"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def find(self, name: str) -> "Figure | None":
        return next((figure for figure in self.walk() if figure.name == name), None)


def plain(value: Any) -> Any:
    """`value` as JSON can hold it without losing a digit."""
    if isinstance(value, Decimal):
        text = str(value)  # several times as fast as a format
        return f"{value:f}" if "E" in text else text
    if value is None or isinstance(value, _AS_THEY_ARE):
        return value
    if isinstance(value, float):
        return float(value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return _plain_items(value)
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return plain(value.tolist()) if hasattr(value, "tolist") else str(value)  # tolist: numpy's values


def _plain_items(items: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(key): item if type(item) is str else plain(item) for key, item in items.items()}
