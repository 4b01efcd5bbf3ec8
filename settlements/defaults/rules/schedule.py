"""When sets of uplift invoices go out, and what each one charges."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Generic, TypeVar

from settlements.kernel.calendars import Calendar
from settlements.kernel.money import total

HORIZON = date(9000, 1, 1)  # dates end with the year 9999, and a small cap can reach that

T = TypeVar("T")


@dataclass(frozen=True)
class ScheduleTerms:
    """The schedule's settings from `effective` on."""

    effective: date
    wait_days: int
    spacing_days: int
    cap: Decimal | None


@dataclass(frozen=True)
class ShortPayment(Generic[T]):
    """An amount left to uplift from a short payment of `date`."""

    date: date
    amount: Decimal
    of: T


@dataclass(frozen=True)
class PlannedSet(Generic[T]):
    date: date
    parts: Sequence[ShortPayment[T]]

    @property
    def amount(self) -> Decimal:
        return total(part.amount for part in self.parts)


def plan(
    shorts: Iterable[ShortPayment[T]],
    start: date,
    last_set: date | None,
    terms: Sequence[ScheduleTerms],
    business: Calendar,
) -> Iterator[PlannedSet[T]]:
    """The sets from `start` on. `terms` are in date order, and the first holds on `start`."""
    queue = deque(sorted((short for short in shorts if short.amount), key=lambda short: short.date))
    coming = deque(terms)
    now, day = coming.popleft(), start
    while queue:
        earliest = [day, queue[0].date + timedelta(now.wait_days)]
        if last_set:
            earliest.append(last_set + timedelta(now.spacing_days))
        due = business.roll(max(earliest))
        if coming and coming[0].effective <= due:
            now = coming.popleft()
            day = max(day, now.effective)
            continue
        if due >= HORIZON:
            return
        yield PlannedSet(due, _fill(queue, due - timedelta(now.wait_days), now.cap))
        day = last_set = due


def _fill(queue: deque[ShortPayment[T]], short_by: date, cap: Decimal | None) -> list[ShortPayment[T]]:
    """Take from the front of `queue` what has waited long enough, up to the cap."""
    parts: list[ShortPayment[T]] = []
    room = cap
    while queue and queue[0].date <= short_by and room != 0:
        short = queue.popleft()
        taken = short.amount if room is None else min(short.amount, room)
        parts.append(ShortPayment(short.date, taken, short.of))
        if taken < short.amount:
            queue.appendleft(ShortPayment(short.date, short.amount - taken, short.of))
        room = None if room is None else room - taken
    return parts


def years_after(day: date, years: int) -> date:
    leap_day = (day.month, day.day) == (2, 29)
    return day.replace(year=day.year + years, day=28 if leap_day else day.day)


# The first release's names.
Terms = ScheduleTerms
Short = ShortPayment
