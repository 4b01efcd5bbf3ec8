"""Gathers everything that a clearing needs, as it stands when the bids close."""

from datetime import date

import numpy as np
import polars as pl

from crr.auctions.models import Auction
from crr.auctions.rules.offers import OperatorOffers, Sale, backing
from crr.auctions.rules.problem import Floats
from crr.auctions.rules.snapshot import Orders, Periods, Snapshot, formulate
from crr.auctions.services.bids import as_crrs, stored_bids
from crr.auctions.services.calendar import share_on_offer
from crr.auctions.services.limits import assigned_limits
from crr.auctions.services.network import load_grid
from crr.auctions.signals import ask, collecting_offers, obligation_exposure
from crr.models import Crr
from crr.rules.book import OBL, Crrs
from crr.services import load_crrs

NOT_HELD = "The participant does not hold enough of this CRR."


def take_snapshot(auction: Auction, day: date) -> Snapshot:
    market, periods = auction.market, Periods(auction.start, auction.end)
    grid = load_grid(auction, periods)
    held = load_crrs(market, day, auction.start, auction.end, repossessed=True)
    bids = stored_bids(auction).filter(pl.col("withdrawn") == 0)
    crrs, sell = as_crrs(auction, bids), (bids["side"] == "SELL").to_numpy()
    parties = bids["counter_party"].to_numpy()

    in_default = market.default_cases.filter(declared_on__isnull=False, closed_on=None)
    reasons = np.full(len(crrs), "", object)
    reasons[sell] = ["" if sales else NOT_HELD for sales in sales_for(auction, crrs[sell], held)]
    reasons[~grid.reaches(crrs)] = "Its path is not in the auction's network."
    barred = np.isin(parties, list(in_default.values_list("counter_party", flat=True)))
    reasons[barred] = "The Counter-Party is in default."
    kept = reasons == ""

    _, first, party = np.unique(parties[kept], return_index=True, return_inverse=True)
    assigned = assigned_limits(auction, day)
    limits = np.array([float(assigned.get(pk, 0)) for pk in parties[kept][first].tolist()])
    orders = Orders(crrs[kept], sell[kept], party, _exposure(auction, day, periods, crrs[kept], sell[kept]))
    answers: list[object] = [answer for _, answer in collecting_offers.send(Auction, auction=auction)]
    offers = next((answer for answer in answers if isinstance(answer, OperatorOffers)), OperatorOffers())
    return Snapshot(
        problem=formulate(grid, periods, float(share_on_offer(auction)), held, orders, offers, limits),
        orders=orders.crrs,
        offer_keys=offers.key,
        constraints=np.array(grid.names),
        known=grid.known,
        left_out=crrs.id[~kept],
        reasons=reasons[~kept].astype(str),
    )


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


def _exposure(auction: Auction, day: date, periods: Periods, crrs: Crrs, sell: np.ndarray) -> Floats:
    """Each obligation bid's exposure per MWh under the credit rules: the mean over its hours."""
    bid, period = np.nonzero(periods.covered(crrs) & ((crrs.hedge == OBL) & ~sell)[:, None])
    if not len(bid):
        return np.zeros(len(crrs))
    per_mwh = ask(
        obligation_exposure,
        market=auction.market,
        day=day,
        source=crrs.source[bid],
        sink=crrs.sink[bid],
        block=periods.block[period],
        month=periods.first[period].astype("datetime64[D]").astype("datetime64[M]"),
        price=crrs.price[bid],
    )
    hours = periods.hours[period]
    return np.bincount(bid, per_mwh * hours, len(crrs)) / np.maximum(1, np.bincount(bid, hours, len(crrs)))
