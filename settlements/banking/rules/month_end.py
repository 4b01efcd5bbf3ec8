"""The month-end journal's lines, the map to a user's own accounts, and the bands of ageing."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple, Protocol

BANDS = {"not_due": 0, "days_1_30": 30, "days_31_60": 60, "days_61_90": 90, "over_90": None}


class Accrued(NamedTuple):
    participant: str
    source: str
    account: str  # the operator's
    estimated: bool
    amount: Decimal  # positive if owed to the operator


class Line(NamedTuple):
    account: str
    estimated: bool
    amount: Decimal  # a debit is positive


class Mapped(Protocol):
    @property
    def account(self) -> str: ...
    @property
    def effective(self) -> date: ...


def journal_lines(accrued: Iterable[Accrued], *, for_operator: bool) -> list[Line]:
    """Each participant is a debtor or a creditor by its net, and is never netted with another."""
    accrued = list(accrued)
    nets: dict[str, Decimal] = defaultdict(Decimal)
    by_source: dict[str, Decimal] = defaultdict(Decimal)
    for one in accrued:
        nets[one.participant] += one.amount
        by_source[one.source] += one.amount
    lines: dict[tuple[str, bool], Decimal] = defaultdict(Decimal)
    for one in accrued:
        owes = nets[one.participant] > 0
        if for_operator:
            debit, credit = f"accrued:{'receivable' if owes else 'payable'}:{one.participant}", one.account
        else:
            debit = f"{'charges' if by_source[one.source] > 0 else 'revenue'}:{one.source}"
            credit = f"accrued:{'payable' if owes else 'receivable'}"
        lines[debit, one.estimated] += one.amount
        lines[credit, one.estimated] -= one.amount
    return [Line(*key, amount) for key, amount in sorted(lines.items()) if amount]


def mapping_for(account: str, month: date, mappings: Sequence[Mapped]) -> int | None:
    """The place among `mappings`, which are oldest first, of the one that numbers `account` in `month`.

    The nearest account above it that was mapped by then holds. Failing any, the first to be mapped since
    does, so that a missing number can be supplied without a later change rewriting the month.
    """
    fitting = [
        (-max((one.effective - month).days, 0), len(one.account), one.effective, place)
        for place, one in enumerate(mappings)
        if f"{account}:".startswith(f"{one.account}:")
    ]
    return max(fitting)[-1] if fitting else None


def band(days_overdue: int) -> str:
    return next(name for name, most in BANDS.items() if most is None or days_overdue <= most)
