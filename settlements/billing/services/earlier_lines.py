"""Amounts from before the books began that are no statement's, such as CRR days and auction awards."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from settlements.billing import rules
from settlements.billing.models import Item, SettlementRun, Source
from settlements.billing.services.invoicing import add_items
from settlements.jobs.services import Day
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, dollars, total
from settlements.markets.models import Market
from settlements.store import update_all
from settlements.store.references import Conflict

KIND = "earlier"
LINE_SOURCES = (Source.DAM.value, Source.RTM.value, Source.AUCTION.value)
# A DAM line of one of these charge types is a CRR amount, which the credit formulas keep apart.
CRR_CHARGE_TYPES = ("CRR", "DAOBLAMT", "DAOPTAMT", "DAFGRAMT", "DAOBLRAMT", "DAOPTRAMT")
_CRR = "CRR day"


class CrrLine(NamedTuple):
    """What one run and version of a statement gives as a day's whole total for a CRR charge type."""

    participant_id: int
    participant: str
    operating_day: date
    charge_type: str
    run: str
    version: int
    amount: Decimal
    settled: bool
    invoiced: date | None


class EarlierLines:
    """The lines that stand, by reference. One that was undone keeps its own, so the next is numbered."""

    def __init__(self, lines: Iterable[Item]) -> None:
        self.standing: dict[str, Item] = {}
        self._undone: Counter[str] = Counter()
        for line in lines:
            reference = line.reference.partition(" ")[2]
            if line.cancelled:
                self._undone[reference] += 1
            else:
                self.standing[reference] = line

    def stored_as(self, reference: str) -> str:
        return f"{KIND}-{self._undone[reference] + 1} {reference}"


def usual_invoice_date(item: Item, day: Day) -> date:
    basis = item.date if item.source == Source.RTM else item.operating_day
    return item.bill_on or rules.invoice_date(item.source, basis, day.rules, day.calendars)


def record_crr_lines(market: Market, lines: Sequence[CrrLine]) -> tuple[list[Item], list[Item]]:
    """The new items, each for what its line adds, and those on file that are now marked as settled."""
    day = Day(market, market.business_date)
    days = {line.operating_day for line in lines}
    known: dict[str, dict[tuple[int, int], Item]] = defaultdict(dict)
    on_file = EarlierLines(market.items.filter(kind=KIND, operating_day__in=days, run__gt=""))
    for reference, stored in on_file.standing.items():
        subject, run, version = reference.rsplit("/", 2)
        known[subject][_rank(run, int(version))] = stored
    new, marked = [], []
    for line in sorted(lines, key=lambda line: _rank(line.run, line.version)):
        subject = f"{_CRR}/{line.participant}/{line.operating_day}/{line.charge_type}"
        earlier, rank = known[subject], _rank(line.run, line.version)
        if (item := earlier.get(rank)) is None:
            item = earlier[rank] = _crr_item(line, earlier.values(), rank > max(earlier, default=()))
            item.reference = on_file.stored_as(f"{subject}/{line.run}/{line.version}")
            new.append(item)
        elif (stated := _stated(item)) != line.amount:
            name = f"{line.participant}'s {line.charge_type} line for {line.operating_day}"
            state = f"is already on file with {dollars(stated)}"
            raise Conflict(f"{name} {state}; a correction comes as a higher version.", "amount")
        if line.settled and not (item.settled or item.invoice_id):
            item.settled = line.invoiced or usual_invoice_date(item, day)
            marked += [item] if item.pk else []
    add_items(market, new, day)
    update_all(marked, ["settled"])
    return new, marked


def _rank(run: str, version: int) -> tuple[int, int]:
    return SettlementRun.values.index(run), version


def _stated(item: Item) -> Decimal:
    return Decimal(Figure.from_json(item.explanation or {}).inputs["total"])


def _crr_item(line: CrrLine, earlier: Iterable[Item], highest: bool) -> Item:
    before = total(item.amount for item in earlier)
    figure = Figure(
        f"CRR settlement of {line.operating_day} ({line.charge_type})",
        line.amount - before if highest else ZERO,
        "total − billed so far" if highest else "",
        {"total": line.amount, "billed so far": before},
        note="It was settled before the books began." if highest else "A later run replaces it.",
    )
    return Item(
        participant_id=line.participant_id,
        source=Source.DAM,
        kind=KIND,
        operating_day=line.operating_day,
        date=line.operating_day,
        amount=figure.value,
        description=figure.name,
        run=line.run,
        explanation=figure.to_json(),
    )
