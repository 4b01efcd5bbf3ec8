"""What disputes ask of the apps above. `config.wiring` says who answers."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Protocol

from settlements.kernel.explain import Figure
from settlements.kernel.ports import Port
from settlements.markets.models import Market, Participant


class PricedAmounts(Protocol):
    def amounts_at_current_prices(self, market: Market, day: date) -> Mapping[int, Decimal]:
        """By participant's id, what the app would settle for an operating day. It writes nothing."""


class OtherCharges(Protocol):
    def charges_of(self, participant: Participant, stream: str, day: date) -> Mapping[str, Figure]:
        """By charge type, the amounts that the operator puts on a statement and the app bills itself."""

    def shares_rent(self, market: Market, day: date) -> bool:
        """Whether the day's shortfall charges have been worked out."""


OTHER_CHARGES: Port[Sequence[OtherCharges]] = Port("disputes.other_charges")
PRICED_AMOUNTS: Port[Sequence[PricedAmounts]] = Port("disputes.priced_amounts")
