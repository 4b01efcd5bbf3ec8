"""Taking off the calendar an auction that has not opened."""

from django.db.models import QuerySet

from crr.auctions.models import Auction
from crr.auctions.services.calendar import why_not_withdrawn, withdraw_auction
from settlements.billing.correcting import Change, by, correction_kind, undoes


@correction_kind("withdraw_auction", "Withdraw auction", Auction, by("name"))
def withdraw(change: Change, auction: Auction) -> None:
    """Takes an auction whose bids have not opened off the calendar. Its name can be used again."""
    if obstacle := why_not_withdrawn(auction):
        change.cannot(obstacle)
        return
    bids = withdraw_auction(auction)
    change.say(f"{auction}, for {auction.start} to {auction.end}, leaves the calendar.")
    if bids:
        change.say(f"Its bids on file are withdrawn with it: {bids:,}.")


@undoes(Auction)
def undo_auctions(change: Change, auctions: QuerySet[Auction]) -> None:
    for auction in auctions.filter(withdrawn_on=None).order_by("name"):
        withdraw(change, auction)
