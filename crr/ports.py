"""What CRRs ask of the apps above, with the market locked. `config.wiring` says who answers."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import Protocol

from crr.models import Batch
from settlements.kernel.ports import Port
from settlements.markets.models import Market


class AuctionCalendar(Protocol):
    def claim_batch(self, batch: Batch) -> None:
        """Schedule newly recorded awards or prices, which otherwise count at once. UserError refuses them."""


class Repossessor(Protocol):
    def book_dam_amount(self, held_for: int, operating_day: date, day: date, amount: Decimal) -> None:
        """Book what repossessed CRRs settled for, less what was booked before for that operating day.

        A loss is positive.
        """

    def review_holdings(self, market: Market, participant_ids: Collection[int]) -> None:
        """What these participants hold has changed, so a defaulter may have more CRRs to repossess."""


AUCTION_CALENDAR: Port[AuctionCalendar] = Port("crr.auction_calendar")
REPOSSESSOR: Port[Repossessor] = Port("crr.repossessor")
