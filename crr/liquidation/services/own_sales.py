"""A defaulter's own sales, whose results come after its CRRs were repossessed.

The outside engine has awarded them, so they stand and come off the liquidation. MW that the liquidation has
already passed on cannot sell again: that part lapses, and its price is billed back.
"""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

import numpy as np
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Greatest

from crr.auctions.models import Auction
from crr.liquidation.models import Liquidation, OneTimeAuction, Parcel
from crr.liquidation.rules.names import HELD, OFFER, RETURNED, SETTLE, SOLD, VOID
from crr.liquidation.rules.pieces import by_month, mean_price, mwh, take, unpack, worth
from crr.liquidation.services.parcels import live, make_parcels, pieces_of, repossessed, store, take_back
from crr.models import Batch, Reduction
from crr.rules.arrays import MICROS, TENTHS
from crr.rules.blocks import BLOCKS, day_number
from crr.rules.book import HEDGES, Crrs
from crr.services import end_crrs, load_crrs
from settlements.billing.models import Item, Source
from settlements.billing.services import add_items
from settlements.kernel.explain import Figure
from settlements.kernel.money import cents
from settlements.kernel.months import ONE_DAY, month_end
from settlements.markets.models import Market

GIVEN_UP_FIRST = (VOID, HELD, SETTLE, OFFER)


def take_own_sales(market: Market, day: date) -> None:
    """Take the sales that count on `day` off their liquidations. The caller holds the market's lock."""
    party = "owner__counter_party"
    ended_before = Reduction.objects.filter(
        Q(batch__lt=OuterRef("batch")) | Q(batch__recorded__lt=OuterRef("batch__effective")),
        crr=OuterRef("crr"),
        reason=Reduction.Reason.ENDED,
        start__lte=OuterRef("end"),
    )
    taken = Parcel.objects.filter(
        own_sale=OuterRef("batch"), liquidation__case__counter_party=OuterRef(party)
    )
    defaulters = market.liquidations.values("case__counter_party")
    new = _sales(day).filter(Exists(ended_before), ~Exists(taken), owner__counter_party__in=defaulters)
    for liquidation in market.liquidations.filter(case__counter_party__in=new.values(party)).order_by("pk"):
        sales = sold_twice(liquidation, day)
        for batch in Batch.objects.filter(pk__in=np.unique(sales.batch).tolist()).order_by("effective", "pk"):
            _take_off(liquidation, day, batch, by_month(sales[sales.batch == batch.pk]))
    _bill_back_lapsed(market, day)


def sold_twice(liquidation: Liquidation, day: date) -> Crrs:
    """The MW that their holder had sold by `day` and the liquidation still counts, at the sales' prices."""
    found = _sales(day).filter(owner__counter_party=liquidation.case.counter_party_id)
    newest_first = found.order_by(Greatest("batch__recorded", "batch__effective").desc(), "-cause")
    columns = "crr", "batch", "start", "end", "mw", "cause__price", "crr__mw"
    if not (rows := list(newest_first.values_list(*columns))):
        return Crrs.of()
    _, crrs = take(repossessed(liquidation), pieces_of(live(liquidation, RETURNED)))
    place = {pk: row for row, pk in enumerate(crrs.id.tolist())}
    if not (rows := [row for row in rows if row[0] in place]):
        return Crrs.of()
    ids, batches, starts, ends, sold, prices, bought = zip(*rows, strict=True)
    sales = crrs[np.array([place[pk] for pk in ids])].replace(
        batch=batches,
        start=[day_number(start) for start in starts],
        end=[day_number(end) for end in ends],
        tenths=[int(mw * TENTHS) for mw in sold],
        micros=[int(price * MICROS) for price in prices],
    )
    crrs, whole = crrs[np.isin(crrs.id, ids)], dict(zip(ids, bought, strict=True))
    _, unsold = take(crrs.replace(tenths=[int(whole[pk] * TENTHS) for pk in crrs.id.tolist()]), sales)
    dealt_with = pieces_of(liquidation.parcels.exclude(own_sale=None))
    _, excess = take(crrs, Crrs.concat([unsold, dealt_with]))
    return take(sales, excess)[0]


def _sales(day: date) -> QuerySet[Reduction]:
    counting = Q(batch__effective=None) | Q(batch__effective__lte=day)
    return Reduction.objects.filter(counting, reason=Reduction.Reason.SOLD, batch__recorded__lte=day)


def _take_off(liquidation: Liquidation, day: date, batch: Batch, sales: Crrs) -> None:
    lapsed, rest = sales, {}
    parcels = list(live(liquidation, *GIVEN_UP_FIRST).select_related("auction", "one_time"))
    for parcel in sorted(filter(is_free, parcels), key=lambda one: GIVEN_UP_FIRST.index(one.disposition)):
        pieces = unpack(parcel.pieces)
        gone, left = take(pieces[pieces.paid], lapsed)  # it cannot sell what it never paid for
        if len(gone):
            lapsed, rest[parcel] = take(lapsed, gone)[1], Crrs.concat([left, pieces[~pieces.paid]])
    _shrink(liquidation, day, parcels, rest)

    auction = Auction.objects.filter(postings__batch=batch).first()
    name, terms = auction or batch.auction or "an auction", {"auction": auction, "own_sale": batch}
    why = f"Sold by its holder in {name}, for its own account."
    stood = make_parcels(liquidation, day, take(sales, lapsed)[1], SOLD, why, **terms)
    why = f"Its holder's sale in {name} lapses, as the MW were no longer there to sell."
    undone = make_parcels(liquidation, day, lapsed, SOLD, why, replaced_on=day, **terms)
    for parcel in (*stood, *undone):
        parcel.price = mean_price(unpack(parcel.pieces))
    store(liquidation, [*stood, *undone])
    Liquidation.objects.filter(pk=liquidation.pk, finished_on=None).update(next_step=day)


def is_free(parcel: Parcel) -> bool:
    """An offer is not, once it has gone to the solver or has been won."""
    if parcel.disposition != OFFER:
        return True
    if parcel.auction:
        return parcel.auction.outside_results or not parcel.auction.cleared_here
    return not parcel.one_time or parcel.one_time.status == OneTimeAuction.Status.OPEN


def _shrink(liquidation: Liquidation, day: date, parcels: Sequence[Parcel], rest: dict[Parcel, Crrs]) -> None:
    """Leave `rest` of these parcels. The inventory keeps no link to a piece, so a whole kind is reissued."""
    kinds = {(one.month, one.tou, one.hedge_type) for one in rest if one.disposition == SETTLE}
    for one in parcels:
        if one.disposition == SETTLE and (one.month, one.tou, one.hedge_type) in kinds:
            rest.setdefault(one, unpack(one.pieces))
    market, owners = (
        liquidation.market,
        liquidation.case.counter_party.participants.values_list("pk", flat=True),
    )
    for month, tou, hedge_type in sorted(kinds):
        book = load_crrs(market, day, month, month_end(month), owners, repossessed=True)
        alike = (book.block == BLOCKS.index(tou)) & (book.hedge == HEDGES.index(hedge_type))
        held = book[alike & (book.held_for == liquidation.pk)]
        end_crrs(market, np.unique(held.id).tolist(), month - ONE_DAY, str(liquidation))
    take_back(rest, day)
    smaller = []
    for one, left in rest.items():
        terms = {"auction": one.auction, "one_time": one.one_time, "offer_price": one.offer_price}
        smaller += make_parcels(liquidation, day, left, one.disposition, one.reason, **terms)
    store(liquidation, smaller)


def _bill_back_lapsed(market: Market, day: date) -> None:
    """A sale is credited only once its auction is on the calendar, which may be after it has lapsed."""
    lapsed = Parcel.objects.filter(
        liquidation__market=market,
        replaced_on__isnull=False,
        own_sale__auction_posting__auction__results_date__lte=day,
    )
    for liquidation_id, batch_id in sorted(set(lapsed.values_list("liquidation", "own_sale"))):
        pieces = pieces_of(lapsed.filter(liquidation=liquidation_id, own_sale=batch_id))
        prefix = f"lapsed/{liquidation_id}/{batch_id}/"
        references = [f"{prefix}{owner}" for owner in np.unique(pieces.owner).tolist()]
        if not market.items.filter(reference__in=references).exists():
            _bill_back(Auction.objects.get(postings__batch=batch_id), prefix, pieces)


def _bill_back(auction: Auction, prefix: str, lapsed: Crrs) -> None:
    items = []
    for owner in np.unique(lapsed.owner).tolist():
        own = lapsed[lapsed.owner == owner]
        inputs = {"MWh": Decimal(f"{mwh(own).sum():.1f}"), "price": mean_price(own)}
        why = Figure("Lapsed sales", cents(worth(own)), "Σ price × MW × hours, rounded once", inputs)
        items.append(
            Item(
                participant_id=owner,
                source=Source.AUCTION,
                kind="lapsed_sales",
                operating_day=auction.results_date,
                amount=why.value,
                description=f"Sales in {auction} that lapse, as their CRRs were repossessed",
                reference=f"{prefix}{owner}",
                explanation=why.to_json(),
            )
        )
    add_items(auction.market, [item for item in items if item.amount])
