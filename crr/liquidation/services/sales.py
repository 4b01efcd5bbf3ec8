"""Offers in auctions on the calendar, and what becomes of them when the results are in."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

import numpy as np

from crr.auctions.models import Auction
from crr.auctions.rules.offers import OperatorOffers
from crr.liquidation.models import LIVE, Liquidation, Parcel
from crr.liquidation.rules.names import HELD, OFFER, ROLLING, SOLD, VOID
from crr.liquidation.rules.pieces import mean_price, mwh, share_out, split, unpack, worth
from crr.liquidation.services.parcels import book_proceeds, live, make_parcels, pieces_of, store, take_back
from crr.liquidation.services.placing import place
from crr.rules.arrays import IntArray
from crr.rules.book import Crrs
from settlements.billing.accounts import OPERATOR
from settlements.jobs.models import Job
from settlements.jobs.services.queueing import requeue_all
from settlements.kernel.explain import Figure
from settlements.kernel.money import cents

AWAIT_RESULTS = "liquidation.results"

# By an offer's parcel: its pieces that sold, at the prices that they fetched, and those that did not.
Outcomes = Mapping[int, tuple[Crrs, Crrs]]


def offers_in(auction: Auction) -> OperatorOffers:
    """An aggregated parcel is one offer; under `rolling` each of its pieces is."""
    waiting = Parcel.objects.filter(
        LIVE,
        liquidation__market=auction.market,
        disposition__in=(OFFER, HELD),
        month__range=(auction.start, auction.end),
    )
    order = "liquidation__case__reference", "month", "tou", "hedge_type", "id"
    here, elsewhere, offer, price = [], [], [], []
    key: list[int] = []
    for parcel in waiting.select_related("liquidation").order_by(*order):
        if parcel.disposition != OFFER or parcel.auction_id != auction.pk:
            elsewhere.append(parcel)
            continue
        here.append(pieces := unpack(parcel.pieces))
        count = len(pieces) if parcel.liquidation.method == ROLLING else 1
        offer += (len(key) + np.arange(len(pieces)) % count).tolist()
        price += [parcel.offer_price] * count
        key += [parcel.pk] * count
    arrays = np.array(offer, int), np.array(price, float), np.array(key, int)
    return OperatorOffers(pieces_of(elsewhere), Crrs.concat(here), *arrays)


def take_cleared(auction: Auction, day: date, sales: Mapping[int, tuple[IntArray, IntArray]]) -> None:
    """`sales` has, by parcel, the tenths of a MW sold of each of its offers, and their prices."""
    liquidations = Liquidation.objects.filter(parcels__in=list(sales)).distinct().order_by("case__reference")
    for liquidation in liquidations:
        outcomes = {}
        for parcel in live(liquidation, OFFER).filter(auction=auction):
            pieces, (tenths, micros) = unpack(parcel.pieces), sales[parcel.pk]
            taken = tenths if liquidation.method == ROLLING else share_out(int(tenths[0]), pieces.tenths)
            outcomes[parcel.pk] = split(pieces.replace(micros=micros), taken)[0], split(pieces, taken)[1]
        conclude(liquidation, auction, day, outcomes)


def conclude(liquidation: Liquidation, auction: Auction, day: date, outcomes: Outcomes) -> None:
    """Book what sold. The rest is voided, or under `rolling` goes on to the next auction."""
    parcels = list(live(liquidation, OFFER, HELD).filter(auction=auction))
    take_back(parcels, day)
    new, onward, parts = [], [], []
    for parcel in parcels:
        sold, unsold = outcomes.get(parcel.pk) or (Crrs.of(), unpack(parcel.pieces))
        terms = {"auction": auction, "offer_price": parcel.offer_price}
        if len(sold):
            earned, energy = worth(sold), Decimal(f"{mwh(sold).sum():.1f}")
            price = mean_price(sold)
            new += make_parcels(liquidation, day, sold, SOLD, f"Sold in {auction}.", price=price, **terms)
            inputs = {"MW": new[-1].mw, "MWh": energy, "price": price}
            name = f"{parcel.month:%Y-%m} {parcel.tou} {parcel.hedge_type}"
            parts.append(Figure(name, -earned, "−price × MW × hours", inputs))
        if liquidation.method == ROLLING:
            onward.append(unsold)
        else:
            new += make_parcels(liquidation, day, unsold, VOID, f"Unsold in {auction}.", **terms)
    store(liquidation, new)
    place(liquidation, day, Crrs.concat(onward))
    if parts:
        amount = cents(sum(part.value for part in parts))
        figure = Figure(f"Sales in {auction}", amount, "the sum, rounded once", parts=parts)
        book_proceeds(liquidation, day, auction.name, figure, OPERATOR["AUCTION"])
    Liquidation.objects.filter(pk=liquidation.pk, finished_on=None).update(next_step=day)
    key = results_key(liquidation, auction)
    requeue_all(liquidation.market.jobs.filter(kind=AWAIT_RESULTS, key=key, status=Job.Status.WAITING))


def results_key(liquidation: Liquidation, auction: Auction) -> str:
    return f"{liquidation.case.reference}/{auction}"
