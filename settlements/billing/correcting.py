"""How an app declares a kind of correction, and how an import's rows are undone, in its `corrections` module.

@correction_kind("reverse_payment", "Reverse the payment", Payment, by("reference"))
def reverse_payment(change: Change, payment: Payment) -> None: ...

@undoes(Payment)  # for each import kind that calls `run.made(Payment, ...)`
def undo_payments(change: Change, payments: QuerySet[Payment]) -> None: ...
"""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, Literal, TypeVar

from django.db.models import Model, QuerySet
from django.utils.module_loading import autodiscover_modules

from settlements.access.callers import SETTLEMENT
from settlements.billing.models import Correction
from settlements.files.problems import unknown_name
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO
from settlements.markets.models import CounterParty, Market

MOST_LISTED = 10


@dataclass
class Change:
    """One correction as it is being made, with the market locked. All of it is kept, or none."""

    correction: Correction
    effects: list[str] = field(default_factory=list)
    obstacles: list[str] = field(default_factory=list)

    @property
    def market(self) -> Market:
        return self.correction.market

    @property
    def date(self) -> date:
        """The open day."""
        return self.market.business_date

    @property
    def reason(self) -> str:
        return f"{self.correction}: {self.correction.reason}"

    def say(self, effect: str) -> None:
        """A sentence on what changes, with its amounts. The second person approves exactly these."""
        self.effects.append(effect)

    def say_each(self, effects: Sequence[str], rest: str) -> None:
        """The first few sentences, and how many more there are of `rest`, such as "invoices change"."""
        self.effects += effects[:MOST_LISTED]
        if len(effects) > MOST_LISTED:
            self.say(f"{len(effects) - MOST_LISTED:,} more {rest}.")

    def moved(self, amount: Decimal) -> None:
        """Add to the correction's total."""
        self.correction.total = (self.correction.total or ZERO) + amount

    def concerns(self, party: CounterParty) -> None:
        """Let this Counter-Party see the correction."""
        self.correction.counter_party = party

    def cannot(self, obstacle: str) -> None:
        """Name a row that cannot be corrected, and why. The correction is refused once all are named."""
        self.obstacles.append(obstacle)


Finder = Callable[[Market, type[Any], str], Any]
Maker = TypeVar("Maker", bound=Callable[[Change, Any], None])


@dataclass(frozen=True)
class CorrectionKind:
    name: str
    label: str
    model: type[Model]
    find: Finder
    make: Callable[[Change, Any], None]
    roles: frozenset[str]
    amount: Literal["none", "optional", "required"]
    once: bool
    target_may_come_later: bool

    @property
    def help(self) -> str:
        return " ".join((inspect.getdoc(self.make) or "").split())


class NoSuchTarget(UserError):
    pass


_KINDS: dict[str, CorrectionKind] = {}
_UNDOERS: dict[str, Callable[[Change, QuerySet[Any]], None]] = {}


def correction_kind(
    name: str,
    label: str,
    model: type[Model],
    find: Finder,
    *,
    roles: frozenset[str] = SETTLEMENT,
    amount: Literal["none", "optional", "required"] = "none",
    once: bool = True,
    target_may_come_later: bool = False,
) -> Callable[[Maker], Maker]:
    """Register a function that corrects one row of `model`, which `find` gives for a target's text.

    `roles` may ask for it. With `once`, a row takes one correction of this kind. A correction that is dated
    ahead must name a row on file, unless its `target_may_come_later`, as an invoice may.
    """

    def register(make: Maker) -> Maker:
        _KINDS[name] = CorrectionKind(
            name, label, model, find, make, roles, amount, once, target_may_come_later
        )
        return make

    return register


def undoes(model: type[Model]) -> Callable[[Maker], Maker]:
    """Register how `undo_import` corrects the rows of `model` that an import made, all at once.

    The function passes over rows that are corrected already, and calls `change.cannot` for those that cannot
    be. An import's models are undone in the opposite order to that in which it first named them.
    """

    def register(undo: Maker) -> Maker:
        _UNDOERS[model._meta.label_lower] = undo
        return undo

    return register


def by(key: str) -> Finder:
    """Finds the market's row whose field `key` is the target."""

    def find(market: Market, model: type[Any], target: str) -> Any:
        if row := model._default_manager.filter(market=market, **{key: target}).first():
            return row
        raise NoSuchTarget(f"There is no {model._meta.verbose_name} {target} in {market}.")

    return find


def corrections_of(row: Model) -> QuerySet[Correction]:
    """The corrections that name this row as their target, oldest first."""
    return Correction.objects.filter(target_type=row._meta.label_lower, target_id=row.pk).order_by("pk")


@cache
def _discover() -> None:
    autodiscover_modules("corrections")


def correction_kinds() -> dict[str, CorrectionKind]:
    _discover()
    return dict(sorted(_KINDS.items()))


def find_correction_kind(name: str) -> CorrectionKind:
    if name not in correction_kinds():
        raise unknown_name("kind of correction", name, correction_kinds())
    return _KINDS[name]


def undoer_of(label: str) -> Callable[[Change, QuerySet[Any]], None]:
    _discover()
    return _UNDOERS[label]
