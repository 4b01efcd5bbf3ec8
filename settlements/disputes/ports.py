"""What disputes ask of the apps above. `config.wiring` says who answers."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Protocol

from settlements.kernel.ports import Port
from settlements.markets.models import Market


class PricedAmounts(Protocol):
    def amounts_at_current_prices(self, market: Market, day: date) -> Mapping[int, Decimal]:
        """By participant's id, what the app would settle for an operating day. It writes nothing."""


PRICED_AMOUNTS: Port[Sequence[PricedAmounts]] = Port("disputes.priced_amounts")
