"""An event's totals as they are revised over time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from settlements.kernel.money import ZERO


class MemberTotals(NamedTuple):
    charge: Decimal = ZERO
    bonus: Decimal = ZERO


@dataclass(frozen=True)
class StatedTotals:
    """A member's totals from `effective` on. An amount of None stays as it was."""

    member: str
    effective: date
    revision: int
    charge: Decimal | None
    bonus: Decimal | None

    @property
    def amounts(self) -> dict[str, Decimal]:
        given = {"charge": self.charge, "bonus": self.bonus}
        return {name: amount for name, amount in given.items() if amount is not None}

    def applied_to(self, before: MemberTotals) -> MemberTotals:
        return before._replace(**self.amounts)


def history(statements: Iterable[StatedTotals]) -> Iterator[tuple[date, dict[str, MemberTotals]]]:
    """Everybody's totals after each revision, in the order that they take effect."""

    def order(stated: StatedTotals) -> tuple[date, int]:
        return stated.effective, stated.revision

    totals: dict[str, MemberTotals] = {}
    for (effective, _), revision in groupby(sorted(statements, key=order), order):
        totals = totals | {
            new.member: new.applied_to(totals.get(new.member, MemberTotals())) for new in revision
        }
        yield effective, totals


def in_force(statements: Iterable[StatedTotals], day: date) -> dict[str, MemberTotals]:
    states = [totals for effective, totals in history(statements) if effective <= day]
    return states[-1] if states else {}


# The first release's names.
Totals = MemberTotals
Stated = StatedTotals
