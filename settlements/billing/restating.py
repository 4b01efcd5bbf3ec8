"""What each of an operating day's statements bills, whatever the order in which runs and versions come.

Every statement gives the day's whole total, so the one that ranks highest says what the day comes to.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from settlements.billing.rules import RESETTLEMENT, RUNS
from settlements.kernel.money import ZERO, total

Rank = tuple[int, bool, int]


def rank(run: str, version: int, follows: str = "") -> Rank:
    """A resettlement ranks above every version of the scheduled run that it `follows`, and below the next."""
    if run == RESETTLEMENT:
        return RUNS.index(follows or RUNS[0]), True, version
    return RUNS.index(run), False, version


@dataclass(slots=True, eq=False)
class Stated:
    """A statement of the day. `item` is its amount to bill, for `billed`, once it has been posted."""

    id: int
    run: str
    version: int
    amount: Decimal
    date: date
    follows: str = ""
    item: int | None = None
    billed: Decimal = ZERO
    invoiced: bool = False
    settled: bool = False  # it was invoiced elsewhere

    @property
    def rank(self) -> Rank:
        return rank(self.run, self.version, self.follows)


@dataclass(slots=True)
class Posting:
    """An amount to bill. With no `statement`, it takes back what withdrawn statements had billed."""

    statement: Stated | None
    amount: Decimal
    before: Stated | None  # the highest statement posted before it
    corrects: int | None = None  # the item that invoiced the first version of its run


@dataclass(slots=True)
class Restatement:
    dropped: list[Stated] = field(default_factory=list)  # replaced before they were invoiced
    cancelled: list[int] = field(default_factory=list)  # items that will never be invoiced
    postings: list[Posting] = field(default_factory=list)


def restate(
    posted: Sequence[Stated],
    arriving: Sequence[Stated],
    withdrawn: Sequence[Stated] = (),
    carried: Decimal = ZERO,
) -> Restatement:
    """Post `arriving`, and take away `withdrawn`. `carried` is what earlier withdrawals left billed.

    Where a posted statement goes, the later ones that are not yet invoiced are posted afresh, so that each
    bills what it would have billed had the mistake never been made.
    """
    known = [*posted, *arriving]
    for new in sorted(arriving, key=lambda one: one.version):
        if new.run == RESETTLEMENT:
            new.follows = _run_before(new, known)
    highest: dict[str, int] = {}
    for one in known:
        highest[one.run] = max(one.version, highest.get(one.run, 0))
    replaced = [one for one in known if one.version < highest[one.run]]
    dropped = [one for one in replaced if not one.invoiced]

    runs = {one.run for one in arriving}
    going = [*withdrawn, *(one for one in replaced if one.item and one.run in runs)]
    lowest = min((one.rank for one in going), default=None)
    standing = [one for one in posted if one not in dropped]
    again = [one for one in standing if lowest and one.rank > lowest and not one.invoiced]
    kept = [one for one in standing if one not in again]
    cancelled = [one.item for one in (*dropped, *again, *withdrawn) if one.item and not one.invoiced]

    billed = carried + total(one.billed for one in (*kept, *(w for w in withdrawn if w.invoiced)))
    top = max(kept, key=lambda one: one.rank, default=None)
    postings = []
    for one in sorted((one for one in (*arriving, *again) if one not in dropped), key=lambda one: one.rank):
        before, top = top, top if top and top.rank > one.rank else one
        postings.append(Posting(one, top.amount - billed, before, _first_invoiced(one.run, kept)))
        billed = top.amount
    if withdrawn and (left := (top.amount if top else ZERO) - billed):
        run = max(withdrawn, key=lambda one: one.rank).run
        postings.append(Posting(None, left, top, _first_invoiced(run, [*kept, *withdrawn])))
    return Restatement(dropped, cancelled, postings)


def _run_before(resettlement: Stated, known: Sequence[Stated]) -> str:
    """The latest scheduled run dated up to the resettlement, or followed by one of its lower versions."""
    runs = [one.run for one in known if one.run != RESETTLEMENT and one.date <= resettlement.date]
    runs += [one.follows for one in known if one.follows and one.version < resettlement.version]
    return max(runs, key=RUNS.index, default=RUNS[0])


def _first_invoiced(run: str, statements: Sequence[Stated]) -> int | None:
    invoiced = [one for one in statements if one.run == run and one.invoiced]
    return min(invoiced, key=lambda one: one.version).item if invoiced and run != RESETTLEMENT else None
