"""Gathers everything that a clearing needs, as it stands when the bids close."""

from collections.abc import Sequence
from datetime import date

import numpy as np
import polars as pl

from crr.auctions.models import Auction, ClearingRun, Posting
from crr.auctions.ports import OPERATOR_SELLER
from crr.auctions.rules.offers import Sale, backing, less
from crr.auctions.rules.snapshot import Orders, Periods, Snapshot, formulate, from_bytes
from crr.auctions.services.bids import as_crrs, stored_bids
from crr.auctions.services.calendar import share_on_offer
from crr.auctions.services.limits import assigned_limits
from crr.auctions.services.network import load_grid
from crr.auctions.services.screening import bid_exposure
from crr.models import Batch, Crr
from crr.rules.book import Crrs, Cuts
from crr.services import load_awards, load_crrs
from crr.services.loading import load_cuts

NOT_HELD = "The participant does not hold enough of this CRR."
ON_OFFER = "These MW are on offer in another auction, whose results have yet to post."


def take_snapshot(auction: Auction, day: date, earlier: Sequence[ClearingRun] = ()) -> Snapshot:
    """`earlier` are the clearings for its months that have yet to post. Their awards join at the solve."""
    market, periods = auction.market, Periods(auction.start, auction.end)
    grid = load_grid(auction, periods, day)
    held = _outstanding(auction, day)
    bids = stored_bids(auction).filter(pl.col("withdrawn") == 0)
    crrs, sell = as_crrs(auction, bids), (bids["side"] == "SELL").to_numpy()
    parties = bids["counter_party"].to_numpy()

    in_default = market.default_cases.filter(declared_on__isnull=False, closed_on=None)
    reasons = np.full(len(crrs), "", object)
    reasons[sell] = ["" if sales else NOT_HELD for sales in sales_for(auction, crrs[sell], held)]
    if earlier:
        backed = np.flatnonzero(sell & (reasons == ""))
        found = sales_for(auction, crrs[backed], _not_on_offer(held, earlier, day))
        reasons[backed] = ["" if sales else ON_OFFER for sales in found]
    reasons[~grid.reaches(crrs)] = "Its path is not in the auction's network."
    barred = np.isin(parties, list(in_default.values_list("counter_party", flat=True)))
    reasons[barred] = "The Counter-Party is in default."
    leaving = market.counter_parties.filter(terminated__lte=auction.results_date).values_list("pk", flat=True)
    reasons[np.isin(parties, list(leaving)) & ~sell] = "The Counter-Party is terminated."
    kept = reasons == ""

    _, first, party = np.unique(parties[kept], return_index=True, return_inverse=True)
    assigned = assigned_limits(auction, day)
    limits = np.array([float(assigned.get(pk, 0)) for pk in parties[kept][first].tolist()])
    exposure = bid_exposure(auction, day, periods, crrs[kept], sell[kept])
    orders = Orders(crrs[kept], sell[kept], party, exposure)
    offers = OPERATOR_SELLER.get().offers_in(auction)
    return Snapshot(
        problem=formulate(grid, periods, float(share_on_offer(auction)), held, orders, offers, limits),
        orders=orders.crrs,
        offer_keys=offers.key,
        constraints=np.array(grid.names),
        known=grid.known,
        left_out=crrs.id[~kept],
        reasons=reasons[~kept].astype(str),
        flowgates=grid.flowgates,
        pieces=offers.pieces,
        piece_offers=offers.offer.astype(np.int64),
    )


def _outstanding(auction: Auction, day: date) -> Crrs:
    """The book, as it will be once the imported awards of auctions that have closed take effect."""
    market, first, last = auction.market, auction.start, auction.end
    held = load_crrs(market, day, first, last, repossessed=True)
    coming = Posting.objects.filter(
        auction__market=market,
        auction__bids_close__lte=day,
        batch__kind=Batch.Kind.AWARDS,
        batch__effective__gt=day,
    )
    if batches := list(coming.values_list("batch", flat=True)):
        bought, _ = load_awards(market, batches=batches, first=first, last=last)
        sold = load_cuts("b.id = ANY(%(batches)s::bigint[])", {"batches": batches})
        held = less(Crrs.concat([held, bought.replace(paid=False)]), sold)
    return held


def _not_on_offer(held: Crrs, earlier: Sequence[ClearingRun], day: date) -> Crrs:
    """`held`, less what its holders have offered in these clearings. It must not sell twice."""
    taken: list[tuple[int, ...]] = []

    def left_of(crrs: Crrs) -> Crrs:
        return less(crrs, Cuts(*np.array(taken, np.int64).T)) if taken else crrs

    for run in earlier:
        other, snapshot = run.auction, from_bytes(Snapshot, run.inputs)
        offers = snapshot.orders[snapshot.problem.bids.sell[: len(snapshot.orders)]]
        theirs = load_crrs(other.market, day, other.start, other.end, np.unique(offers.owner).tolist())
        for sales in sales_for(other, offers, left_of(theirs)):
            taken += [(sale.crr, sale.start, sale.end, sale.tenths) for sale in sales or ()]
    return left_of(held)


def sales_for(auction: Auction, offers: Crrs, held: Crrs) -> list[list[Sale] | None]:
    """The holdings that each of these offers would sell."""
    if not len(offers):
        return []
    references = dict(auction.bids.exclude(crr="").values_list("id", "crr"))
    rows = Crr.objects.filter(market=auction.market, reference__in=set(references.values()))
    ids: dict[str, set[int]] = {}
    for reference, pk in rows.values_list("reference", "id"):
        ids.setdefault(reference, set()).add(pk)
    named = {bid: ids.get(reference, set()) for bid, reference in references.items()}
    return backing(offers, held[np.isin(held.owner, offers.owner) & (held.held_for == 0)], named)
