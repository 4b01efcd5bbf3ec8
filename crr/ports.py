"""What CRRs ask of the apps above, with the market locked. `config.wiring` says who answers."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Protocol

from crr.models import Batch
from settlements.kernel.ports import Port
from settlements.markets.models import Market

if TYPE_CHECKING:
    from crr.rules.hourly import Terms
    from settlements.jobs.services import Day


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


class Congestion(Protocol):
    def terms_of(self, market: Market, operating_day: date) -> "Terms | None":
        """What the day's CRRs settle on besides prices, or None if there is nothing."""

    def days_with_new_terms(self, day: "Day") -> Collection[date]:
        """The days up to this one whose determinants or market totals have changed since they settled."""

    def follow_settlement(self, day: "Day", operating_day: date) -> None:
        """That day's CRRs have new versions, so its rent must be shared again."""


CONGESTION: Port[Congestion] = Port("crr.congestion")
AUCTION_CALENDAR: Port[AuctionCalendar] = Port("crr.auction_calendar")
REPOSSESSOR: Port[Repossessor] = Port("crr.repossessor")
