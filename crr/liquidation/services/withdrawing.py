"""A liquidation whose declaration is withdrawn gives back whatever it has not sold."""

from datetime import date

import numpy as np

from crr.auctions.models import AwardBill
from crr.liquidation.models import LIVE, Liquidation, OneTimeAuction, OutsideResult, Parcel
from crr.liquidation.rules.names import HELD, OFFER, ONE_TIME, RETURNED, SETTLE, VOID
from crr.liquidation.rules.pieces import unpack
from crr.liquidation.services import one_time
from crr.liquidation.services.own_sales import is_free
from crr.liquidation.services.parcels import live, parcel_up, pieces_of, store, take_back
from crr.liquidation.services.sales import AWAIT_RESULTS
from crr.rules.book import Crrs
from crr.services import end_crrs, load_crrs
from crr.services.returning import return_crrs
from settlements.defaults import services as defaults
from settlements.defaults.models import Case
from settlements.jobs.models import Job
from settlements.jobs.services.queueing import requeue_all
from settlements.kernel.months import ONE_DAY


def withdraw_liquidation(case: Case, day: date) -> list[str]:
    """It ends at the next close, once the days that it had settled are settled again. Says what changes."""
    if (liquidation := Liquidation.objects.filter(case=case).first()) is None:
        return []
    liquidation.withdrawn_on, liquidation.finished_on, liquidation.next_step = day, None, day
    liquidation.began_on = liquidation.began_on or day
    liquidation.save(update_fields=["withdrawn_on", "finished_on", "next_step", "began_on"])
    defaults.start_liquidation(case)
    returned, effects = give_back(liquidation, day), []
    called_off = liquidation.one_time_auctions.filter(status=OneTimeAuction.Status.OPEN)
    called_off.update(status=OneTimeAuction.Status.CALLED_OFF)
    if count := len(np.unique(returned.id)):
        effects.append(
            f"What is unsold of {count:,} {'CRR' if count == 1 else 'CRRs'} goes back to "
            f"{case.counter_party}, and the days in between settle to it at the next close."
        )
    bound = live(liquidation, OFFER).select_related("auction", "one_time")
    for name in sorted({str(parcel.auction or parcel.one_time) for parcel in bound}):
        effects.append(f"Its offers in {name} are already being sold, and what does not sell returns then.")
    requeue_all(liquidation.market.jobs.filter(kind=AWAIT_RESULTS, status=Job.Status.WAITING))
    return effects


def wind_up(liquidation: Liquidation, day: date) -> None:
    """See out the sales that were under way, and finish once all that came back has been settled again."""
    one_time.carry_on(liquidation, day)
    returned = give_back(liquidation, day)
    awarded = liquidation.one_time_auctions.filter(status=OneTimeAuction.Status.AWARDED)
    liquidation.next_step = day + ONE_DAY if len(returned) or awarded.exists() else None
    if not (liquidation.finished_on or liquidation.next_step or live(liquidation, OFFER).exists()):
        liquidation.finished_on = day
        liquidation.case.refresh_from_db()
        defaults.finish_liquidation(liquidation.case, day)
    liquidation.save(update_fields=["next_step", "finished_on"])


def give_back(liquidation: Liquidation, day: date) -> Crrs:
    """Return every piece that is neither sold nor being sold. Returns those pieces."""
    market, party = liquidation.market, liquidation.case.counter_party
    decided = OutsideResult.objects.filter(
        declaration__case=liquidation.case, status=OutsideResult.Status.PENDING, auction__bids_close__lt=day
    )
    selling = set(decided.values_list("auction", flat=True))
    # The one-time method cancels the price of awards that were never paid for, so those stay void.
    unpaid_too = liquidation.method != ONE_TIME
    parcels = [
        parcel
        for parcel in live(liquidation, SETTLE, OFFER, HELD, VOID).select_related("auction", "one_time")
        if is_free(parcel)
        and not (parcel.disposition == OFFER and parcel.auction_id in selling)
        and (unpaid_too or parcel.disposition != VOID or unpack(parcel.pieces).paid.any())
    ]
    if not parcels:
        return Crrs.of()
    pieces = take_back(parcels, day)
    returned, void = pieces[pieces.paid | unpaid_too], pieces[~(pieces.paid | unpaid_too)]
    why = "The declaration was withdrawn."
    store(
        liquidation,
        parcel_up(liquidation, day, returned, RETURNED, why)
        + parcel_up(liquidation, day, void, VOID, "Never paid for."),
    )

    book = load_crrs(market, day, owners=party.participants.values_list("pk", flat=True), repossessed=True)
    if len(held := book[book.held_for == liquidation.pk]):
        end_crrs(market, np.unique(held.id).tolist(), date.min + ONE_DAY, str(liquidation))
    kept = Parcel.objects.filter(LIVE, liquidation__case__counter_party=party, own_sale=None).exclude(
        disposition=RETURNED
    )
    return_crrs(market, np.unique(returned.id).tolist(), pieces_of(kept), str(liquidation))
    # Awards that were forfeited pass to their buyer after all, once their invoice is paid.
    AwardBill.objects.filter(
        status=AwardBill.Status.FORFEITED,
        participant__counter_party=party,
        batch__in=np.unique(returned.batch[~returned.paid]).tolist(),
    ).update(status=AwardBill.Status.UNPAID, decided_on=None)
    return returned
