"""What would keep a bid or an offer out of the clearing, whatever the other bids are."""

from collections.abc import Iterator

import polars as pl

from crr.auctions.models import Bid
from crr.auctions.rules.problem import NotCleared
from crr.auctions.rules.snapshot import Periods
from crr.auctions.services.bids import as_crrs, stored_bids
from crr.auctions.services.inputs import NOT_HELD, sales_for
from crr.auctions.services.limits import assigned_limits, deadlines
from crr.auctions.services.network import load_grid
from crr.services import load_crrs


def why_it_cannot_win(bid: Bid) -> Iterator[str]:
    """Only the bidder's own affairs and the public network are read, so nothing sealed is given away."""
    auction, party = bid.auction, bid.participant.counter_party
    if party.default_cases.filter(declared_on__isnull=False, closed_on=None).exists():
        yield f"{party} is in default."
    if _takes_credit(bid):
        yield from _lack_of_credit(bid)
    own = stored_bids(auction).filter(pl.col("withdrawn") == 0, pl.col("owner") == bid.participant_id)
    alike = as_crrs(auction, own.filter(pl.col("side") == bid.side))
    this = alike.id == bid.pk
    if bid.side == Bid.Side.SELL:
        held = load_crrs(auction.market, None, auction.start, auction.end, [bid.participant_id])
        if not sales_for(auction, alike, held)[int(this.argmax())]:
            yield NOT_HELD
    try:
        grid = load_grid(auction, Periods(auction.start, auction.end))
    except NotCleared:
        return  # the network may come until the bids close
    if not grid.reaches(alike[this]).all():
        yield "Its path is not in the auction's network."


def _takes_credit(bid: Bid) -> bool:
    if bid.side == Bid.Side.BUY:
        return bid.price > 0
    return bid.hedge_type == "OBL" and bid.price < 0


def _lack_of_credit(bid: Bid) -> Iterator[str]:
    auction, party = bid.auction, bid.participant.counter_party
    limit = assigned_limits(auction).get(party.pk)
    request = auction.limit_requests.filter(counter_party=party).order_by("date", "pk").last()
    if limit or (limit is None and request and request.amount):
        return
    request_by = deadlines(auction)[0]
    if limit is None and auction.market.business_date <= request_by:
        yield f"{party} has no credit limit in {auction}. Request one by {request_by}."
    else:
        yield f"{party} has no credit limit in {auction}, and only the operator can raise one now."
