"""The hours of an operating day."""

from datetime import date, datetime, time
from functools import lru_cache
from zoneinfo import ZoneInfo

from settlements.kernel.months import ONE_DAY

LONGEST_DAY = 25
CLOCK = ZoneInfo("America/Chicago")  # every US market changes its clocks on the same days
_ENDINGS = {
    23: (1, 2, *range(4, 25)),
    24: tuple(range(1, 25)),
    25: (1, 2, *range(2, 25)),
}


@lru_cache(4096)
def hour_endings(day: date) -> tuple[int, ...]:
    """The day's hours in order: no hour ending 3 in spring, and hour ending 2 twice in autumn."""
    begins, ends = (datetime.combine(d, time(), CLOCK).timestamp() for d in (day, day + ONE_DAY))
    return _ENDINGS[round((ends - begins) / 3600)]
