"""Taking off the calendar an auction that has not opened, and withdrawing a grid's tables."""

from django.db.models import QuerySet

from crr.auctions.models import Auction, GridTable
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


@undoes(GridTable)
def undo_grid_tables(change: Change, tables: QuerySet[GridTable]) -> None:
    from crr.auctions.services.grids import posted_with

    for table in tables.filter(withdrawn=False).order_by("pk"):
        if auction := posted_with(table):
            change.cannot(f"{auction} was cleared on these {table.part}, and has posted its results.")
            continue
        table.withdrawn = True
        table.save(update_fields=["withdrawn"])
        change.say(f"{table} are withdrawn, and any that they replaced stand again.")
