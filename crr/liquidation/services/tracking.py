"""Following a liquidation: by month and block, and CRR by CRR."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np
from django.db.models import Q, QuerySet, Sum

from crr.liquidation.models import LIVE, Liquidation, OneTimeAuction, Parcel
from crr.liquidation.rules.names import DISPOSITIONS, HELD, OFFER, SOLD
from crr.liquidation.rules.pieces import unpack
from crr.liquidation.services.results import missing_results
from crr.models import Crr
from crr.rules.arrays import mw_of, price_of
from crr.rules.blocks import day_of
from crr.services import has_unpriced, load_points, references_of
from settlements.kernel.months import ONE_DAY
from settlements.markets.services.points import FLOWGATE


@dataclass(frozen=True)
class Progress:
    mw: dict[str, Decimal]  # by disposition, summed over months and blocks
    waiting_for: list[str]
    status: str  # "finished", "waiting" or "under way"


def progress(liquidation: Liquidation) -> Progress:
    sums = dict(liquidation.parcels.filter(LIVE).values_list("disposition").annotate(Sum("mw")))
    waiting = [] if liquidation.finished_on else list(waiting_for(liquidation))
    status = "finished" if liquidation.finished_on else "waiting" if waiting else "under way"
    return Progress({name: sums.get(name, Decimal(0)) for name in DISPOSITIONS}, waiting, status)


def waiting_for(liquidation: Liquidation) -> Iterator[str]:
    """What is overdue, each as the end of the sentence "It is waiting for ..."."""
    closed = liquidation.market.business_date - ONE_DAY
    yield from (what for _, what in missing_results(liquidation, closed))
    for auction in liquidation.one_time_auctions.filter(
        status=OneTimeAuction.Status.AWARDED, handover__lte=closed
    ):
        yield f"the winner of {auction} to pay, or to be declared in default"
    if has_unpriced(liquidation.market, liquidation.pk):
        yield "DAM prices that some of its CRRs lack"


def parcels_on(liquidation: Liquidation, day: date | None = None) -> QuerySet[Parcel]:
    """The parcels in force now, or at the close of `day`."""
    in_force = LIVE if day is None else Q(date__lte=day) & (LIVE | Q(replaced_on__gt=day))
    parcels = liquidation.parcels.filter(in_force).select_related("auction", "one_time")
    return parcels.order_by("month", "tou", "hedge_type", "date", "id")


def described(parcel: Parcel) -> dict[str, Any]:
    """A held parcel is reported as on offer, with no auction yet."""
    held = parcel.disposition == HELD
    auction = None if held else parcel.auction or parcel.one_time
    return {
        "month": parcel.month,
        "tou": parcel.tou,
        "hedge_type": parcel.hedge_type,
        "disposition": OFFER if held else parcel.disposition,
        "auction": auction and auction.name,
        "mw": parcel.mw,
        "offer_price": parcel.offer_price,
        "price": parcel.price,
        "crrs": parcel.count,
        "date": parcel.date,
        "note": parcel.reason,
    }


def trace(
    liquidation: Liquidation, reference: str | None = None, day: date | None = None
) -> Iterator[dict[str, Any]]:
    """Where each month of each repossessed CRR is. For one CRR, the steps that led there come too."""
    market, parcels = liquidation.market, parcels_on(liquidation, day)
    if reference:
        wanted = list(Crr.objects.filter(market=market, reference=reference).values_list("id", flat=True))
        parcels = liquidation.parcels.filter(date__lte=day or date.max).order_by("month", "id")
    points, flowgates = (
        [*found.codes, None] for found in (load_points(market), load_points(market, FLOWGATE))
    )
    for parcel in parcels:
        pieces = unpack(parcel.pieces)
        pieces = pieces[np.isin(pieces.id, wanted)] if reference else pieces
        if not len(pieces):
            continue
        common, references = described(parcel), references_of(pieces.id.tolist())
        replaced = (
            parcel.replaced_on if parcel.replaced_on and parcel.replaced_on <= (day or date.max) else None
        )
        del common["crrs"]
        for row in range(len(pieces)):
            yield common | {
                "crr": references[int(pieces.id[row])],
                "source": points[pieces.source[row]],
                "sink": points[pieces.sink[row]],
                "flowgate": flowgates[pieces.flowgate[row]],
                "start": day_of(pieces.start[row]),
                "end": day_of(pieces.end[row]),
                "forfeited": not pieces.paid[row],
                "mw": mw_of(pieces.tenths[row]),
                "price": price_of(pieces.micros[row])
                if parcel.disposition == SOLD and not parcel.one_time_id
                else None,
                "replaced_on": replaced,
            }
