"""An hour or an interval as people write it, and its place in the day, from 0."""

from datetime import date
from typing import NamedTuple

from settlements.markets.rules.hours import hour_endings

INTERVALS = (1, 2, 3, 4)


class Period(NamedTuple):
    hour_ending: int | None  # None for the whole day
    interval: int | None
    repeated_hour: bool

    def __str__(self) -> str:
        if self.hour_ending is None:
            return "the whole day"
        hour = f"{'repeated ' * self.repeated_hour}hour ending {self.hour_ending}"
        return f"{hour}, interval {self.interval}" if self.interval else hour


def periods_in(day: date, count: int) -> list[Period]:
    """The day as `count` periods: itself, its hours or its intervals."""
    endings = hour_endings(day)
    if count == 1:
        return [Period(None, None, False)]
    parts = (None,) if count == len(endings) else INTERVALS
    return [Period(end, part, end == endings[n - 1]) for n, end in enumerate(endings) for part in parts]
