"""When an error resettles a day, and when prices are corrected. Shares are compared unrounded."""

from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from settlements.disputes import rulebook as r
from settlements.kernel.calendars import Calendars
from settlements.kernel.money import ZERO, total
from settlements.kernel.rulebook import Rulebook, Setting
from settlements.markets.rulebook import TIME_ZONE

_FINAL_AT = {"DAM": time(10), "RTM": time(16)}


def share_of(impact: Decimal, stated: Decimal) -> Decimal | None:
    return abs(impact / stated) if stated else None


def _passes(
    impact: Decimal, stated: Decimal, test: tuple[Setting[Decimal], Setting[Decimal]], rules: Rulebook
) -> bool:
    """Any impact is over any share of a total of 0."""
    return abs(impact) > rules[test[0]] * abs(stated) and abs(impact) > rules[test[1]]


def resettles(stream: str, impact: Decimal, stated: Decimal, rules: Rulebook) -> bool:
    """For one recipient and operating day, with all its errors taken together."""
    return _passes(impact, stated, r.ERROR_TESTS[stream], rules)


def within_a_year(operating_day: date, today: date) -> bool:
    return (today.year - 1, today.month, today.day) <= operating_day.timetuple()[:3]


def accumulate(errors: Mapping[date, tuple[Decimal, Decimal]], today: date, rules: Rulebook) -> list[date]:
    """The days that one recipient's smaller DAM errors resettle. Each day has its impact and its total."""
    days = sorted(day for day in errors if day >= today - timedelta(rules[r.WINDOW_DAYS]))
    impact, stated = (total(abs(errors[day][place]) for day in days) for place in (0, 1))
    return days if _passes(impact, stated, r.ACCUMULATED, rules) else []


def prices_final_at(stream: str, operating_day: date, rules: Rulebook, calendars: Calendars) -> datetime:
    day = calendars.business.add(operating_day, rules[r.FINAL_DAYS])
    return datetime.combine(day, _FINAL_AT[stream], rules[TIME_ZONE])


def is_significant(
    stream: str, count: int, node: Decimal, hub: Decimal, rules: Rulebook, meters: Decimal = ZERO
) -> bool:
    """Before prices are final. `node` and `hub` are the largest moves; a reserve counts as a node."""
    return (
        abs(node) > rules[r.NODE_MOVE]
        or abs(hub) > rules[r.HUB_MOVE]
        or count > rules[r.PRICES_CHANGED[stream]]
        or (stream == "RTM" and abs(meters) > rules[r.METER_MOVE])
    )


def goes_to_board(impact: Decimal, stated: Decimal, rules: Rulebook) -> bool:
    """For one Counter-Party, once prices are final."""
    return any(_passes(impact, stated, test, rules) for test in r.BOARD_TESTS)


def notice_by(operating_day: date, rules: Rulebook) -> date:
    return operating_day + timedelta(rules[r.NOTICE_DAYS])
