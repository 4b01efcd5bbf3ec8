"""The figures behind the charts. Floats here only place things on a page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from settlements.kernel.money import ZERO, total


@dataclass(frozen=True)
class WaterfallBar:
    """A bar of a waterfall: a change, or the total so far. `left` and `width` are parts of the chart."""

    label: str
    amount: Decimal
    kind: str  # total, up or down
    left: float
    width: float


def waterfall(steps: Iterable[tuple[str, Decimal | None]], first: tuple[str, Decimal]) -> list[WaterfallBar]:
    """From `first`, each change in turn; None draws the total so far. Changes of zero are left out."""
    level = first[1]
    bars = [(first[0], level, "total", ZERO, level)]
    for label, amount in steps:
        if amount is None:
            bars.append((label, level, "total", ZERO, level))
        elif amount:
            bars.append((label, amount, "up" if amount > 0 else "down", level, level + amount))
            level += amount
    ends = [end for bar in bars for end in bar[3:]]
    low, span = min(ends), (max(ends) - min(ends)) or 1
    return [
        WaterfallBar(
            label, amount, kind, float((min(start, end) - low) / span), float(abs(end - start) / span)
        )
        for label, amount, kind, start, end in bars
    ]


@dataclass(frozen=True)
class Slice:
    label: str
    amount: Decimal
    part: float
    tone: str


def slices(amounts: Sequence[tuple[str, Decimal, str]]) -> list[Slice]:
    """The pieces of one stacked bar, from (label, amount, tone). Empty ones are left out."""
    whole = total(amount for _, amount, _ in amounts)
    return [Slice(label, amount, float(amount / whole), tone) for label, amount, tone in amounts if amount]


def history(rows: Sequence[tuple[date, Decimal, Decimal, Decimal]]) -> dict[str, Any] | None:
    """Lines over time, from (date, TPE, collateral, cover). Cover is drawn only if it differs."""
    if not rows:
        return None
    days, tpe, collateral, cover = zip(*rows, strict=True)
    lines = {"Exposure (TPE)": tpe, "Collateral": collateral}
    if cover != collateral:
        lines["With unsecured limit"] = cover
    return {"days": days, "lines": [{"label": label, "values": values} for label, values in lines.items()]}


# The first release's name.
Step = WaterfallBar
