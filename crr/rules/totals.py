"""A day's earnings summed for each party, rounded once, and explained."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from crr.rules.arrays import IntArray, mw_of, run_starts
from crr.rules.book import FGR, HEDGES, OBL, OPT, Crrs
from crr.rules.settlement import Earnings
from settlements.kernel.explain import Figure
from settlements.kernel.money import cents

LARGEST_SHOWN = 5
_NAMES = {OBL: "Obligations", OPT: "Options", FGR: "Flowgate rights"}
_FORMULAS = {
    OBL: "−Σ MW × (sink price − source price)",
    OPT: "−Σ MW × max(0, sink price − source price)",
    FGR: "−Σ MW × flowgate price",
}
_BY_INTERVAL = "−Σ MW × the mean of the four intervals' max(0, sink price − source price)"


@dataclass(frozen=True)
class Subtotal:
    hedge: int
    owed: Fraction
    crrs: int
    unpriced: int
    mwh: Decimal
    largest: dict[int, Fraction]  # what is owed on the largest CRRs, by id


@dataclass(frozen=True)
class Adjustment:
    """What a rule adds to the amounts that prices alone would give."""

    name: str
    owed: Fraction
    formula: str
    crrs: int
    largest: dict[int, Fraction]
    note: str


@dataclass(frozen=True)
class HolderTotal:
    parts: list[Subtotal]
    # Only a day that has congestion inputs has these. The last two are as `Settlement` stores them.
    adjustments: Sequence[Adjustment] = ()
    by_type: dict[str, str] | None = None
    hours: dict[str, Any] | None = None

    @property
    def shown(self) -> list[int]:
        """The ids of the CRRs that its explanation names."""
        named = [*(part.largest for part in self.parts), *(one.largest for one in self.adjustments)]
        return [pk for largest in named for pk in largest]

    @property
    def amount(self) -> Decimal:
        owed = sum((part.owed for part in self.parts), Fraction())
        return cents(sum((one.owed for one in self.adjustments), owed))

    @property
    def crrs(self) -> int:
        return sum(part.crrs for part in self.parts)

    @property
    def unpriced(self) -> int:
        return sum(part.unpriced for part in self.parts)


def totals(party: IntArray, crrs: Crrs, earned: Earnings) -> dict[int, HolderTotal]:
    """The total for each value of `party`, which has one for each CRR."""
    if not len(crrs):
        return {}
    key = party * len(HEDGES) + crrs.hedge
    order = np.argsort(key, kind="stable")
    mwh = np.where(earned.unpriced, 0, earned.hours * crrs.tenths)
    found: dict[int, HolderTotal] = {}
    for rows in np.split(order, run_starts(key[order])[1:]):
        units = earned.units[rows]
        weight = -np.abs(units)
        floor = np.partition(weight, min(LARGEST_SHOWN, len(rows)) - 1)[:LARGEST_SHOWN].max()
        heavy = np.flatnonzero((weight <= floor) & (weight < 0))
        heaviest = rows[heavy[np.lexsort((crrs.id[rows[heavy]], weight[heavy]))[:LARGEST_SHOWN]]]
        part = Subtotal(
            hedge=int(crrs.hedge[rows[0]]),
            owed=earned.owed(units.sum()),
            crrs=len(rows),
            unpriced=int(earned.unpriced[rows].sum()),
            mwh=mw_of(mwh[rows].sum()),
            largest={int(crrs.id[row]): earned.owed(earned.units[row]) for row in heaviest},
        )
        found.setdefault(int(party[rows[0]]), HolderTotal([])).parts.append(part)
    return found


def explain(
    name: str, total: HolderTotal, references: Mapping[int, str], real_time: bool, by_interval: bool = False
) -> Figure:
    formulas = _FORMULAS | ({OPT: _BY_INTERVAL} if by_interval else {})
    parts = [
        Figure(
            _NAMES[part.hedge],
            exact(part.owed),
            f"{formulas[part.hedge]}, over each CRR's hours",
            {"CRRs": part.crrs, "unpriced CRRs": part.unpriced, "MWh settled": part.mwh},
            parts=[Figure(f"CRR {references[pk]}", exact(owed)) for pk, owed in part.largest.items()],
            note="The largest are shown; the crr-detail report has them all."
            if part.crrs - part.unpriced > len(part.largest)
            else "",
        )
        for part in total.parts
    ]
    for one in total.adjustments:
        largest = [Figure(f"CRR {references[pk]}", exact(owed)) for pk, owed in one.largest.items()]
        parts.append(
            Figure(one.name, exact(one.owed), one.formula, {"CRRs": one.crrs}, {}, largest, one.note)
        )
    prices = "hourly mean of real-time prices, as the DAM did not run" if real_time else "DAM"
    waiting = f"{total.unpriced} CRRs lack a price, and settle when it arrives." if total.unpriced else ""
    return Figure(name, total.amount, "the parts' sum, rounded once", {"prices": prices}, {}, parts, waiting)


def exact(amount: Fraction) -> Decimal:
    """In full: a settlement's denominators are all made of twos and fives."""
    value = Decimal(amount.numerator) / amount.denominator
    return cents(value) if value == cents(value) else value


# The first release's name.
Total = HolderTotal
