"""A dispute's dates. Counting starts on the day after the event, and a deadline lasts to its day's end."""

from dataclasses import dataclass
from datetime import date, timedelta

from settlements.billing.rulebook import DAM_INVOICE_DAYS
from settlements.billing.rules import RESETTLEMENT, statement_date
from settlements.disputes import rulebook as r
from settlements.kernel.calendars import Calendars
from settlements.kernel.months import ONE_DAY
from settlements.kernel.rulebook import Rulebook, Setting

FINAL, TRUE_UP = "final", "true_up"


@dataclass(frozen=True)
class Deadlines:
    rules: Rulebook
    calendars: Calendars

    def after(self, day: date, business_days: Setting[int]) -> date:
        return self.calendars.business.add(day, self.rules[business_days])

    def scheduled(self, stream: str, run: str, operating_day: date) -> date:
        """When the calendar issues a statement."""
        if stream == "DAM":
            return self.after(operating_day, DAM_INVOICE_DAYS)
        dated = statement_date(stream, run, operating_day, self.rules, self.calendars)
        return self.calendars.business.roll(dated)

    def file_by(self, issued: date) -> date:
        return self.after(issued, r.FILING_DAYS)

    def file_before_true_up(self, operating_day: date) -> date:
        return self._before_true_up(operating_day, r.CLOSED_DAYS) - ONE_DAY

    def file_after_release(self, released: date) -> date:
        return released + timedelta(self.rules[r.CONFIDENTIAL_DAYS])

    def ask_by(self, filed: date) -> date:
        return self.after(filed, r.ASKING_DAYS)

    def answer_by(self, asked: date) -> date:
        return self.after(asked, r.ANSWER_DAYS)

    def latest_agreed(self, operating_day: date) -> date:
        return self._before_true_up(operating_day, r.AGREED_DAYS)

    def denial_closes(self, denied: date) -> date:
        return denied + timedelta(self.rules[r.DENIAL_DAYS])

    def reject_by(self, published: date) -> date:
        return self.after(published, r.EXCEPTION_DAYS)

    def prompt_until(self, operating_day: date) -> date:
        return self.after(self.scheduled("RTM", "initial", operating_day), r.PROMPT_DAYS)

    def resettle_by(self, run: str, operating_day: date) -> date:
        """The last day for an RTM resettlement ahead of the Final or the True-Up."""
        return self.scheduled("RTM", run, operating_day) - timedelta(self.rules[r.QUIET_DAYS])

    def run_awaited(self, stream: str, operating_day: date, today: date) -> str:
        """The scheduled run that is too near for a resettlement to be issued today, if there is one."""
        issued = self.calendars.business.roll(today)
        for run in (FINAL, TRUE_UP) if stream == "RTM" else ():
            if self.resettle_by(run, operating_day) < issued <= self.scheduled(stream, run, operating_day):
                return run
        return ""

    def lands_on(self, stream: str, operating_day: date, filed: date, granted: date) -> str:
        """The run that carries a grant. One that waits for the True-Up also takes an earlier resettlement."""
        if stream == "DAM" or granted > self.scheduled(stream, TRUE_UP, operating_day):
            return RESETTLEMENT
        if granted <= self.scheduled(stream, FINAL, operating_day):
            return FINAL
        if filed <= self.prompt_until(operating_day):
            return self.run_awaited(stream, operating_day, granted) or RESETTLEMENT
        return TRUE_UP

    def _before_true_up(self, operating_day: date, business_days: Setting[int]) -> date:
        true_up = self.scheduled("RTM", TRUE_UP, operating_day)
        return self.calendars.business.add(true_up, -self.rules[business_days])
