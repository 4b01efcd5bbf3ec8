"""When, and under which rules, credit is being calculated."""

import datetime
from dataclasses import dataclass
from functools import cache, cached_property

from credit.rules.timetable import Timetable
from settlements.jobs.services import Day
from settlements.kernel.calendars import Calendars
from settlements.kernel.months import ONE_DAY
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import Market
from settlements.markets.services import RuleHistory


@dataclass(frozen=True)
class Moment:
    market: Market
    date: datetime.date
    closing: bool  # the day's CRRs have settled
    rules: Rulebook
    calendars: Calendars

    @classmethod
    def of(cls, day: Day, *, closing: bool) -> "Moment":
        # A rulebook of its own, so that `used` names credit's settings and no other step's.
        return cls(day.market, day.date, closing, day.rules.replacing({}), day.calendars)

    @classmethod
    def now(cls, market: Market) -> "Moment":
        return cls.of(Day(market, market.business_date), closing=False)

    @property
    def valued(self) -> datetime.date:
        """The formulas' day D. Between closes it stays the last closed day, and only what arrives moves."""
        return self.date if self.closing else self.date - ONE_DAY

    @cached_property
    def timetable(self) -> Timetable:
        """The market's own billing calendar, whichever formulas are being applied to its books."""
        history = RuleHistory(self.market)
        changes = sorted({effective for effective, _, _ in history.changes})
        since = cache(history.on)  # one rulebook serves all the days between two changes

        def rules_on(day: datetime.date) -> Rulebook:
            return since(max((on for on in changes if on <= day), default=datetime.date.min))

        return Timetable(self.calendars, rules_on)
