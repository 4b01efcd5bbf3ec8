"""Writing and reading parcels."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import numpy as np
from django.db.models import QuerySet

from crr.liquidation.models import LIVE, Liquidation, Parcel, Proceeds
from crr.liquidation.rules.names import SETTLE
from crr.liquidation.rules.pieces import groups, pack, unpack
from crr.rules.arrays import mw_of
from crr.rules.blocks import BLOCKS
from crr.rules.book import HEDGES, Crrs
from crr.services import add_crrs
from settlements.defaults import services as defaults
from settlements.kernel.explain import Figure


def live(liquidation: Liquidation, *dispositions: str) -> QuerySet[Parcel]:
    parcels = liquidation.parcels.filter(LIVE).order_by("month", "id")
    return parcels.filter(disposition__in=dispositions) if dispositions else parcels


def pieces_of(parcels: Iterable[Parcel]) -> Crrs:
    return Crrs.concat([unpack(parcel.pieces) for parcel in parcels])


def repossessed(liquidation: Liquidation) -> Crrs:
    return Crrs.concat([unpack(one.crrs) for one in liquidation.repossessions.order_by("id")])


def make_parcels(
    liquidation: Liquidation, day: date, pieces: Crrs, disposition: str, reason: str, **details: Any
) -> list[Parcel]:
    """A parcel for each month, block and hedge type among `pieces`, not yet stored."""
    return [
        Parcel(
            liquidation=liquidation,
            month=month,
            tou=BLOCKS[block],
            hedge_type=HEDGES[hedge],
            disposition=disposition,
            mw=mw_of(group.tenths.sum(dtype=np.int64)),
            reason=reason,
            count=len(np.unique(group.id)),
            pieces=pack(group),
            date=day,
            **details,
        )
        for month, block, hedge, group in groups(pieces)
    ]


def store(liquidation: Liquidation, parcels: list[Parcel]) -> None:
    """Those that settle go back into the inventory, for the default's account."""
    Parcel.objects.bulk_create(parcels, batch_size=100)
    settling = pieces_of(parcel for parcel in parcels if parcel.disposition == SETTLE)
    add_crrs(liquidation.market, settling.replace(paid=True), liquidation.pk, str(liquidation))


def take_back(parcels: Iterable[Parcel], day: date) -> Crrs:
    """Retire these parcels. The caller must put their pieces into new ones."""
    parcels = list(parcels)
    if parcels:
        Parcel.objects.filter(pk__in=[parcel.pk for parcel in parcels]).update(replaced_on=day)
    return pieces_of(parcels)


def book_proceeds(liquidation: Liquidation, day: date, auction: str, figure: Figure, account: str) -> None:
    Proceeds.objects.create(
        liquidation=liquidation, auction=auction, date=day, amount=figure.value, explanation=figure.to_json()
    )
    if figure.value:
        defaults.book_liquidation(
            liquidation.case, day, "auction", figure.value, account, f"Sold in {auction}"
        )


# The first release's name.
parcel_up = make_parcels
