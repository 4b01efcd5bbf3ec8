"""What auctions ask of the apps above. `config.wiring` says who answers."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from crr.auctions.models import Auction
from crr.auctions.rules.offers import OperatorOffers
from crr.rules.arrays import FloatArray, IntArray
from crr.rules.book import Crrs
from settlements.kernel.explain import Figure
from settlements.kernel.ports import Port
from settlements.markets.models import CounterParty, Market


class AuctionCredit(Protocol):
    """The credit rules. `closing` says that the day's CRRs have settled already."""

    def credit_for_auctions(
        self, market: Market, day: date, counter_party_ids: Iterable[int], *, closing: bool
    ) -> Mapping[int, Figure]:
        """By Counter-Party id, the credit for auctions, before any limit already assigned."""

    def obligation_exposure(
        self,
        market: Market,
        day: date,
        *,
        source: IntArray,
        sink: IntArray,
        block: IntArray,
        month: NDArray[np.datetime64],
        price: FloatArray,
    ) -> FloatArray:
        """$/MWh. Each array has a row for each obligation bid and month; points and blocks are numbers."""

    def portfolio_credit(
        self,
        market: Market,
        day: date,
        counter_party: CounterParty,
        crrs: Crrs,
        price: Decimal,
        *,
        closing: bool,
    ) -> Figure:
        """The credit left after paying `price` for `crrs`."""


class OperatorSeller(Protocol):
    """Sells repossessed CRRs in the auctions, for the operator."""

    def review_calendar(self, market: Market) -> None:
        """Auctions were added or revised, so there may be another one to sell in."""

    def offers_in(self, auction: Auction) -> OperatorOffers:
        """The repossessed CRRs that are on the network but in nobody's book."""

    def take_cleared(
        self, auction: Auction, day: date, sales: Mapping[int, tuple[IntArray, IntArray]]
    ) -> None:
        """Book what sold. `sales` has, by the offers' key, the tenths of a MW sold of each, and its price."""


AUCTION_CREDIT: Port[AuctionCredit] = Port("auctions.credit")
OPERATOR_SELLER: Port[OperatorSeller] = Port("auctions.operator_seller")
