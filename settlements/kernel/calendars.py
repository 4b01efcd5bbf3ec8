"""Working-day calendars. Holidays are worked from rules, so they reach any year."""

from calendar import MONDAY, SATURDAY, SUNDAY, THURSDAY
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache, cached_property

from settlements.kernel.months import ONE_DAY

HolidayRule = Callable[[int], frozenset[date]]


def weekday_from(day: date, weekday: int) -> date:
    """The first such weekday on or after `day`."""
    return day + timedelta(days=(weekday - day.weekday()) % 7)


def _observed(year: int, month: int, day: int) -> date:
    """A holiday on a Sunday moves to Monday; one on a Saturday does not move."""
    holiday = date(year, month, day)
    return holiday + ONE_DAY if holiday.weekday() == SUNDAY else holiday


def _king_day(year: int) -> date:
    return weekday_from(date(year, 1, 15), MONDAY)


def _thanksgiving(year: int) -> date:
    return weekday_from(date(year, 11, 22), THURSDAY)


@cache
def nerc_holidays(year: int) -> frozenset[date]:
    memorial_day = weekday_from(date(year, 5, 25), MONDAY)
    labor_day = weekday_from(date(year, 9, 1), MONDAY)
    fixed = {_observed(year, 1, 1), _observed(year, 7, 4), _observed(year, 12, 25)}
    return frozenset(fixed | {memorial_day, labor_day, _thanksgiving(year)})


@cache
def bank_holidays(year: int) -> frozenset[date]:
    """The Federal Reserve's."""
    presidents_day = weekday_from(date(year, 2, 15), MONDAY)
    columbus_day = weekday_from(date(year, 10, 8), MONDAY)
    juneteenth = {_observed(year, 6, 19)} if year >= 2021 else set()
    veterans_day = _observed(year, 11, 11)
    return nerc_holidays(year) | juneteenth | {_king_day(year), presidents_day, columbus_day, veterans_day}


@cache
def ercot_holidays(year: int) -> frozenset[date]:
    return nerc_holidays(year) | {_king_day(year), _thanksgiving(year) + ONE_DAY, _observed(year, 12, 24)}


@dataclass(frozen=True)
class Calendar:
    is_open: Callable[[date], bool]

    @classmethod
    def of(cls, holidays: HolidayRule, exceptions: Mapping[date, bool] | None = None) -> "Calendar":
        """Weekdays less `holidays`. `exceptions` says whether a day is open, whatever the rule."""
        known = exceptions or {}
        return cls(lambda day: known.get(day, day.weekday() < SATURDAY and day not in holidays(day.year)))

    def __and__(self, other: "Calendar") -> "Calendar":
        return Calendar(lambda day: self.is_open(day) and other.is_open(day))

    def roll(self, day: date) -> date:
        """`day` if it is open, else the next open day."""
        while not self.is_open(day):
            day += ONE_DAY
        return day

    def add(self, day: date, count: int) -> date:
        """The `count`th open day after `day`, or before it if `count` is negative."""
        step = ONE_DAY if count > 0 else -ONE_DAY
        for _ in range(abs(count)):
            day += step
            while not self.is_open(day):
                day += step
        return day

    def count(self, after: date, through: date) -> int:
        """Open days later than `after`, up to and including `through`."""
        return sum(self.is_open(after + timedelta(days=n + 1)) for n in range((through - after).days))


@dataclass(frozen=True)
class Calendars:
    """The operator's Business Days and the Bank Business Days."""

    business: Calendar = field(default=Calendar.of(ercot_holidays))
    bank: Calendar = field(default=Calendar.of(bank_holidays))

    @cached_property
    def both(self) -> Calendar:
        return self.business & self.bank

    def due(self, issued: date, bank_days: int) -> date:
        """So many Bank Business Days on, then to the next day on which the operator is open too."""
        return self.both.roll(self.bank.add(issued, bank_days))

    def overdue_through(self, day: date) -> date:
        """The latest due date that has run out when `day` begins.

        One that became a holiday after it was printed runs until the next day on which money can move.
        """
        return self.both.add(day, -1)
