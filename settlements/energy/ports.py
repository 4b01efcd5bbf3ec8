"""What energy settlement asks of the apps above. `config.wiring` says who answers."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Protocol

from settlements.jobs.services import Day
from settlements.kernel.ports import Port
from settlements.markets.models import Market


class RealTimeCrrs(Protocol):
    def crr_amounts_by_hour(self, market: Market, day: date) -> Sequence[Decimal]:
        """For a day with no DAM: what all CRRs settle for in each hour, in whole cents. Empty if none do.

        Load funds that through revenue neutrality. The answering app bills the holders itself.
        """


class ResettlementCalendar(Protocol):
    def run_awaited(self, today: Day, stream: str, operating_day: date) -> str:
        """The scheduled run that is too near for a resettlement to be issued today, if there is one."""


REAL_TIME_CRRS: Port[Sequence[RealTimeCrrs]] = Port("energy.real_time_crrs")
RESETTLEMENT_CALENDAR: Port[ResettlementCalendar] = Port("energy.resettlement_calendar")
