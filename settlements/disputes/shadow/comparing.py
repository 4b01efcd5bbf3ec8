"""Where one of the operator's statements differs from ours."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from django.db.models import QuerySet

from settlements.billing.rules import RUNS
from settlements.disputes.models import OperatorStatement
from settlements.disputes.rules.differences import aligned, our_name, side_by_side
from settlements.disputes.services.record import deadlines
from settlements.disputes.services.statements import RESETTLEMENT
from settlements.disputes.shadow.ours import Ours, Runs
from settlements.energy.rules.periods import Period, periods_in
from settlements.jobs.services import Day
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, dollars, from_cents, total
from settlements.markets.models import Market

AGREES, DIFFERS, NOT_COMPUTED = "agrees", "differs", "not computed"
OPERATOR_ONLY, OURS_ONLY = "operator only", "ours only"
WHOLE_DAY, ALL = Period(None, None, False), "TOTAL"


class Line(NamedTuple):
    charge_type: str
    period: Period
    operator: Decimal | None
    ours: Decimal | None
    status: str
    note: str = ""

    @property
    def difference(self) -> Decimal | None:
        """Positive if the operator has charged more than we would."""
        return None if self.status == NOT_COMPUTED else (self.operator or ZERO) - (self.ours or ZERO)


def largest_first(line: Line) -> tuple[bool, Decimal]:
    return line.difference is None, -abs(
        (line.operator or ZERO) if line.difference is None else line.difference
    )


class Comparison:
    def __init__(self, theirs: OperatorStatement, runs: Runs | None = None) -> None:
        self.theirs, self.ours = theirs, Ours(theirs, runs or Runs(theirs.market))

    @cached_property
    def lines(self) -> list[Line]:
        """Every period in which either side has an amount, with the largest difference first."""
        theirs, ours = aligned(self.theirs.lines, self.ours.lines)
        found = (
            self._lines(name, theirs.get(name, []), ours.get(name, [])) for name in sorted(theirs | ours)
        )
        return sorted((line for own in found for line in own), key=largest_first)

    def _lines(self, name: str, theirs: list[int], ours: list[int]) -> Iterator[Line]:
        pairs = list(side_by_side(theirs, ours))
        periods, left_out = periods_in(self.theirs.operating_day, len(pairs)), list[tuple[int, str]]()
        for place, a, b in (pair for pair in pairs if any(pair[1:])):
            if why := self.ours.why_not(name, place, len(pairs)):
                left_out.append((a, why))
                continue
            status = OURS_ONLY if not theirs else OPERATOR_ONLY if not ours else DIFFERS if a != b else AGREES
            both = from_cents(a) if theirs else None, from_cents(b) if ours else None
            yield Line(name or ALL, periods[place], *both, status)
        if left_out:
            amount = from_cents(sum(cents for cents, _ in left_out))
            yield Line(name or ALL, WHOLE_DAY, amount, None, NOT_COMPUTED, left_out[0][1])

    @property
    def differences(self) -> list[Line]:
        return [line for line in self.lines if line.difference]

    @property
    def our_total(self) -> Decimal | None:
        """With what we do not compute taken as the operator gives it. None if nothing could be compared."""
        if self.lines and all(line.difference is None for line in self.lines):
            return None
        return self.theirs.amount - total(line.difference or ZERO for line in self.lines)

    @property
    def verdict(self) -> str:
        unchecked = total(line.operator or ZERO for line in self.lines if line.difference is None)
        if (own := self.our_total) is None:
            return f"None of its {dollars(unchecked)} could be checked. {self.lines[0].note}"
        count, compared = len(self.differences), sum(line.difference is not None for line in self.lines)
        found = f"Amounts that differ from ours: {count:,} of {compared:,}"
        found += f", by {dollars(self.theirs.amount - own)} in all." if count else "."
        return found + f" Not computed here, and so not checked: {dollars(unchecked)}." * (
            compared < len(self.lines)
        )

    def select(self, charge_type: str, when: Period = WHOLE_DAY) -> list[Line]:
        """A charge type's lines, in the order of the day: all of them, an hour's or an interval's."""
        name = our_name(charge_type.upper())
        found = [
            line
            for line in self.lines
            if line.charge_type == name
            and (
                when.hour_ending is None or line.period == when or line.period._replace(interval=None) == when
            )
        ]
        if not found:
            raise UserError(f"{self.theirs} and ours have no {name} for {when}.")
        return sorted(found, key=lambda line: (line.period[0] or 0, line.period[2], line.period[1] or 0))

    def explain(self, line: Line, staff: bool = False) -> Figure:
        """The difference, opening into our formula."""
        name, when = line.charge_type, line.period
        inputs = {"operator": line.operator or ZERO, "ours": line.ours or ZERO}
        if line.difference is None:
            return Figure(f"{name}, {when}", line.operator, "as the operator gives it", note=line.note)
        hourly = when.hour_ending and not when.interval and len(self.ours.lines.get(name, ())) > 25
        periods = [when._replace(interval=n) for n in (1, 2, 3, 4)] if hourly else [when]
        names = list(self.ours.others | self.ours.energy) if name == ALL else [name]
        parts = [
            part for own in names for one in periods if (part := self.ours.explain(own.upper(), one, staff))
        ]
        note = f"Ours is imported: {self.ours.imported}." if self.ours.imported else ""
        note = note or ("" if parts else "These books have no quantity for it.")
        return Figure(
            f"Difference in {name}, {when}", line.difference, "operator − ours", inputs, {}, parts, note
        )


def in_order(statements: Iterable[OperatorStatement], today: Day) -> list[OperatorStatement]:
    """One day's statements as they were issued. A resettlement with no date is taken to be the latest."""
    rules = deadlines(today)

    def place(one: OperatorStatement) -> tuple[object, ...]:
        if one.run != RESETTLEMENT:
            return RUNS.index(one.run), False, one.version
        due = [
            run
            for run in RUNS
            if not one.issued or rules.scheduled("RTM", run, one.operating_day) <= one.issued
        ]
        return max(len(due) - 1, 0), True, one.version

    return sorted(statements, key=place)


def latest(statements: QuerySet[OperatorStatement], today: Day) -> Iterator[OperatorStatement]:
    """Of those that stand, each participant's latest for each day and stream."""
    found = statements.filter(status=OperatorStatement.Standing.CURRENT).select_related("participant")
    ordered = found.order_by("operating_day", "participant__code", "stream").iterator(500)
    for _, same_day in groupby(ordered, lambda one: (one.operating_day, one.participant_id, one.stream)):
        yield in_order(same_day, today)[-1]


def compare_latest(market: Market, statements: QuerySet[OperatorStatement]) -> Iterator[Comparison]:
    runs = Runs(market)
    return (Comparison(one, runs) for one in latest(statements, runs.today))
