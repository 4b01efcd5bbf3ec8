"""Each hour's rent against its CRR amounts (Protocols 7.9.3.1 to 7.9.3.3). Everything is exact."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from crr.rules.totals import HolderTotal, exact
from settlements.kernel.explain import Figure
from settlements.kernel.money import cents, total

NOTHING = Fraction()
SHOWN = Decimal("0.000001")


@dataclass(frozen=True)
class Hour:
    """The whole market's figures. Books that hold only their own part know no rent and no charges."""

    credits: Fraction  # DACRRCRTOT, never positive
    shortfall: Fraction  # DACRRSAMTTOT
    rent: Fraction = NOTHING  # DACONGRENT
    charges: Fraction = NOTHING  # DACRRCHTOT
    surplus: Fraction = NOTHING  # CRRBACR

    @property
    def carried(self) -> Fraction:
        """With no credits there is nobody to charge, and the operator's account bears the hour."""
        return NOTHING if self.credits else self.shortfall

    def charge_on(self, credits: Fraction) -> Fraction:
        """DACRRSAMT."""
        return self.shortfall * credits / self.credits if self.credits else NOTHING

    def to_json(self) -> dict[str, str]:
        return {name: str(value) for name, value in vars(self).items()}

    @classmethod
    def from_json(cls, stored: Mapping[str, str]) -> "Hour":
        return cls(**{name: Fraction(value) for name, value in stored.items()})


def hour_of(rent: Fraction, credits: Fraction, charges: Fraction) -> Hour:
    net = rent + credits + charges
    return Hour(credits, max(NOTHING, -net), rent, charges, max(NOTHING, net))


def summed(holders: Iterable[Mapping[str, Any]], side: str, count: int) -> list[Fraction]:
    """The credits or the charges of these `Settlement.hours`, for each hour."""
    by_unit: dict[int, list[list[int]]] = {}
    for one in holders:
        by_unit.setdefault(one["unit"], []).append(one[side])
    return [
        sum((Fraction(sum(row[hour] for row in rows), unit) for unit, rows in by_unit.items()), NOTHING)
        for hour in range(count)
    ]


def shortfall_charge(
    name: str, hours: Sequence[Hour], own: Mapping[str, Any], labels: Sequence[str]
) -> Figure:
    """One holder's day, from its `Settlement.hours`."""
    whole, parts = NOTHING, []
    for hour, units, label in zip(hours, own["credits"], labels, strict=True):
        if hour.shortfall and units and (charge := hour.charge_on(credits := Fraction(units, own["unit"]))):
            whole += charge
            inputs = {
                "DACRRSAMTTOT": exact(hour.shortfall),
                "own credits": exact(credits),
                "DACRRCRTOT": exact(hour.credits),
            }
            formula = "DACRRSAMTTOT × own credits ÷ DACRRCRTOT"
            parts.append(Figure(label, exact(charge).quantize(SHOWN), formula, inputs))
    return Figure(name, cents(whole), "the hours' exact sum, rounded once", parts=parts)


def in_cents(holders: Sequence[HolderTotal]) -> list[Decimal]:
    """All CRRs' amounts by hour. They add up to what the holders are billed, each rounded once a day."""
    if not (own := [holder.hours for holder in holders if holder.hours]):
        return []
    credits, charges = (summed(own, side, len(own[0][side])) for side in ("credits", "charges"))
    hours = [cents(credit + charge) for credit, charge in zip(credits, charges, strict=True)]
    hours[hours.index(max(hours, key=abs))] += total(holder.amount for holder in holders) - total(hours)
    return hours
