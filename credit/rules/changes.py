"""Why a Counter-Party's credit moved between two results."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from credit.rules.accounts import UNBILLED
from settlements.kernel.explain import Figure, plain
from settlements.kernel.money import ZERO
from settlements.kernel.rulebook import SETTINGS

OTHERS = re.compile(r"\d+ others")  # the rest of a list that names only its largest members
# These show a choice of their parts, so one that is shown on one day only has not come or gone.
_SAMPLED = ("Highest ADTE", "Highest RFAF·RTLE", "Highest URTA", "FCEOPT")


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
    old, new = parts_of(before), parts_of(after)
    names = [name for name in new | old if figure.name not in _SAMPLED or (name in old and name in new)]
    below = [change for name in names for change in changes(old.get(name), new.get(name), path)]
    was, now = (_number(side.value) if side else None for side in (before, after))
    if below or (was or 0) != (now or 0):
        yield FigureChange(path, was, now, tuple(input_changes(before, after)))
        yield from below


def largest_causes(changes: list[FigureChange]) -> list[FigureChange]:
    """The first release's summary, kept for its callers. `causes.exposure_causes` says what counted."""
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


def input_changes(before: Figure | None, after: Figure | None) -> Iterator[str]:
    """The inputs and settings that differ, each as "name: what became of it"."""
    figure = after or before
    unbilled = figure is not None and figure.name in UNBILLED
    if unbilled and any(side and value_of(side) and not side.inputs for side in (before, after)):
        yield "One of the two results was stored without the rows behind this sum."
        return
    old, new = ({**side.inputs, **side.settings} if side else {} for side in (before, after))
    if any(map(OTHERS.fullmatch, [*old, *new])):
        old, new = _comparable(old, new), _comparable(new, old)
    for name in new | old:
        if name not in old:
            yield f"{name}: {new[name]} {'came in' if unbilled else 'is new'}"
        elif name not in new:
            yield f"{name}: {old[name]} {'is no longer unbilled' if unbilled else 'has gone'}"
        elif str(plain(old[name])) != str(plain(new[name])):
            yield f"{name}: {old[name]} → {new[name]}"
    if after and after.note and after.note != (before and before.note):
        yield after.note


def _comparable(own: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    """Where a list was cut short, a member that the other side may hold unnamed goes in with the rest."""
    cut = any(map(OTHERS.fullmatch, other))
    amounts = {name: amount for name, value in other.items() if (amount := _member(name, value)) is not None}
    least = min((abs(amount) for name, amount in amounts.items() if not OTHERS.fullmatch(name)), default=ZERO)
    kept, rest = {}, ZERO
    for name, value in own.items():
        amount = _member(name, value)
        if amount is not None and (
            OTHERS.fullmatch(name) or (cut and name not in other and abs(amount) <= least)
        ):
            rest += amount
        else:
            kept[name] = value
    return kept | {"The smaller ones together": rest}


def _member(name: str, value: Any) -> Decimal | None:
    return None if name in SETTINGS else _number(value)


def parts_of(figure: Figure | None) -> dict[str, Figure]:
    return {part.name: part for part in figure.parts} if figure else {}


def value_of(figure: Figure | None) -> Decimal:
    return (_number(figure.value) if figure else None) or ZERO


def _number(value: Any) -> Decimal | None:
    try:
        return Decimal(str(value))
    except InvalidOperation:
        return None


# The first release's name.
Change = FigureChange
