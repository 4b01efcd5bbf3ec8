"""Marks input that is allowed but is probably a mistake.

A service says what looks wrong, and carries on. The admin asks before it keeps such work. The API, imports
and commands keep it, and pass the warning on.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date

SHOWN_OF_A_KIND = 3
# Price history goes back for years, and ERCOT's auction calendar reaches six years ahead.
USUAL_DAYS_BEFORE, USUAL_DAYS_AFTER = 9 * 365, 7 * 365


class Doubts:
    def __init__(self) -> None:
        self.by_kind: dict[str, list[str]] = defaultdict(list)

    @property
    def warnings(self) -> list[str]:
        """The first few of each kind, with a count of the rest."""
        found = []
        for messages in self.by_kind.values():
            distinct = list(dict.fromkeys(messages))
            found += distinct[:SHOWN_OF_A_KIND]
            if (more := len(distinct) - SHOWN_OF_A_KIND) > 0:
                found[-1] += f" There {'is' if more == 1 else 'are'} {more:,} more like this."
        return found


_doubts: ContextVar[Doubts | None] = ContextVar("doubts", default=None)


def unlikely(kind: str, message: str) -> None:
    if (doubts := _doubts.get()) is not None:
        doubts.by_kind[kind].append(message)


@contextmanager
def collecting_doubts() -> Iterator[Doubts]:
    token = _doubts.set(doubts := Doubts())
    try:
        yield doubts
    finally:
        _doubts.reset(token)


def doubt_date(what: str, day: date, open_day: date, usual_days: int | None = None) -> None:
    """Mark a date that is further from the open day than `usual_days`, or than almost any date would be."""
    days = (day - open_day).days
    if -(usual_days or USUAL_DAYS_BEFORE) <= days <= (usual_days or USUAL_DAYS_AFTER):
        return
    span = f"{abs(days):,} days" if abs(days) < 730 else f"{round(abs(days) / 365.25)} years"
    side = "after" if days > 0 else "before"
    unlikely("date", f"{what} is {day}, which is {span} {side} the open day, {open_day}.")
