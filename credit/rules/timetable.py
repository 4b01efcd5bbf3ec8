"""The billing calendar, which says what the latest invoices and statements are, whoever had one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

from settlements.billing import rules as billing
from settlements.kernel.calendars import Calendars
from settlements.kernel.months import ONE_DAY, each_day
from settlements.kernel.rulebook import Rulebook


@dataclass
class Timetable:
    calendars: Calendars
    rules_on: Callable[[date], Rulebook]  # a past day was billed under the rules that it had then
    _issuing: dict[tuple[str, date], bool] = field(default_factory=dict)
    _earliest: dict[tuple[str, date, int], date] = field(default_factory=dict)
    _days: dict[tuple[str, date, date], list[date]] = field(default_factory=dict)

    @classmethod
    def under(cls, rules: Rulebook, calendars: Calendars | None = None) -> "Timetable":
        """For a market whose rules have never changed."""
        return cls(calendars or Calendars(), lambda _: rules)

    def issues(self, source: str, day: date) -> bool:
        """Whether the invoices that carry `source`'s statements go out on `day`."""
        if (source, day) not in self._issuing:
            rules = self.rules_on(day)
            stream = billing.invoice_stream(source, rules)
            self._issuing[source, day] = billing.is_invoice_day(stream, day, rules, self.calendars)
        return self._issuing[source, day]

    def issue_days(self, source: str, first: date, last: date) -> list[date]:
        if (key := (source, first, last)) not in self._days:
            self._days[key] = [day for day in each_day(first, last) if self.issues(source, day)]
        return self._days[key]

    def first_of_latest(self, source: str, day: date, count: int) -> date:
        """The earliest of the `count` latest issue dates up to `day`."""
        if (key := (source, day, count)) not in self._earliest:
            while count := count - self.issues(source, day):
                day -= ONE_DAY
            self._earliest[key] = day
        return self._earliest[key]

    def latest_initial_day(self, day: date) -> date:
        """The newest operating day whose Initial statements are out by `day`."""
        return day - (billing.statement_date("RTM", "initial", day, self.rules_on(day)) - day)

    def latest_dam_day(self, day: date) -> date:
        """The newest operating day whose DAM statements are invoiced by `day`."""
        operating_day = day
        while billing.invoice_date("DAM", operating_day, self.rules_on(operating_day), self.calendars) > day:
            operating_day -= ONE_DAY
        return operating_day
