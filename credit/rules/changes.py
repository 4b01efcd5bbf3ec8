"""Why a Counter-Party's credit moved between two results."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from settlements.kernel.explain import Figure


@dataclass(frozen=True)
class FigureChange:
    """A figure that differs. `path` names it from the top of the explanation; None is "was not there"."""

    path: tuple[str, ...]
    before: Decimal | None
    after: Decimal | None
    causes: tuple[str, ...]  # its own inputs and settings that differ

    @property
    def name(self) -> str:
        return self.path[-1]

    @property
    def depth(self) -> int:
        return len(self.path) - 1

    @property
    def difference(self) -> Decimal:
        return (self.after or Decimal(0)) - (self.before or Decimal(0))


def changes(
    before: Figure | None, after: Figure | None, above: tuple[str, ...] = ()
) -> Iterator[FigureChange]:
    """Each figure that moved, and each that holds one, in the order of the explanation."""
    figure = after or before
    if figure is None or figure.value is None:  # a heading, such as the list of largest positions
        return
    path = (*above, figure.name)
    old, new = ({part.name: part for part in side.parts} if side else {} for side in (before, after))
    below = [change for name in new | old for change in changes(old.get(name), new.get(name), path)]
    was, now = (_number(side.value) if side else None for side in (before, after))
    if below or (was or 0) != (now or 0):
        yield FigureChange(path, was, now, tuple(_causes(before, after)))
        yield from below


def largest_causes(changes: list[FigureChange]) -> list[FigureChange]:
    """The largest changes at the bottom of TPE and collateral, from which the limits only follow."""
    moved = {one.path: abs(one.difference) for one in changes}
    # When a maximum passes to another day, the old day's figure vanishes whole, but only the maximum moved.
    displaced = [
        one.path
        for one in changes
        if one.depth and None in (one.before, one.after) and moved[one.path] > moved[one.path[:-1]]
    ]
    kept = [one for one in changes if not any(one.path[: len(path)] == path for path in displaced)]
    parents = {one.path[:-1] for one in kept}
    causes = [
        one
        for one in kept
        if one.path not in parents and one.difference and {"TPE", "Collateral"} & set(one.path)
    ]
    return sorted(causes, key=lambda one: -abs(one.difference))[:3]


def _causes(before: Figure | None, after: Figure | None) -> Iterator[str]:
    old, new = ({**side.inputs, **side.settings} if side else {} for side in (before, after))
    for name in new | old:
        if name not in old:
            yield f"{name}: {new[name]} is new"
        elif name not in new:
            yield f"{name}: {old[name]} has gone"
        elif old[name] != new[name]:
            yield f"{name}: {old[name]} → {new[name]}"
    if after and after.note and after.note != (before and before.note):
        yield after.note


def _number(value: Any) -> Decimal | None:
    try:
        return Decimal(str(value))
    except InvalidOperation:
        return None


# The first release's name.
Change = FigureChange
