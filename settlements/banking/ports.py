"""What banking asks of other apps. `config.wiring` says who answers."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Protocol

from settlements.kernel.ports import Port
from settlements.markets.models import CounterParty, Market


class Estimator(Protocol):
    def estimate_statements(
        self, market: Market, stream: str, days: Sequence[date]
    ) -> Mapping[tuple[int, date], Decimal]:
        """By participant's id and operating day, the statement totals that the app can work out.

        It writes nothing, and leaves out a day whose inputs are incomplete.
        """


ESTIMATORS: Port[Sequence[Estimator]] = Port("banking.estimators")


class CollateralCalls(Protocol):
    def parties_called(self, market: Market, days: Collection[date]) -> dict[date, list[CounterParty]]:
        """Those on whom a call was made on each of these days. A call's number is its date."""


CALLS: Port[CollateralCalls] = Port("banking.calls")
