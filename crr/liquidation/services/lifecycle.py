"""A liquidation from the declaration to its end."""

from collections.abc import Iterator
from datetime import date

import numpy as np
from django.db.models import Exists, Min, OuterRef, Q, QuerySet

from crr.auctions.models import AwardBill
from crr.auctions.services.awards import BALANCING_ACCOUNT, forfeit_overdue, unpaid_bills
from crr.liquidation.models import Liquidation, OneTimeAuction
from crr.liquidation.rulebook import METHOD
from crr.liquidation.rules.names import HELD, OFFER, ONE_TIME, SETTLE
from crr.liquidation.rules.pieces import by_month, pack, within
from crr.liquidation.services import one_time
from crr.liquidation.services.parcels import live, pieces_of, take_back
from crr.liquidation.services.placing import place, place_held
from crr.liquidation.services.withdrawing import wind_up
from crr.models import Reduction
from crr.rules.blocks import day_of
from crr.rules.book import Crrs
from crr.services import end_crrs, has_unpriced, load_crrs
from settlements.billing.accounts import OPERATOR
from settlements.billing.models import Invoice
from settlements.defaults import services as defaults
from settlements.defaults.models import Case, Event
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import Market
from settlements.markets.services import rulebook_for

# Whatever the defaulter acquires is taken too, until its case first closes. Reopening is no new declaration.
IN_FORCE = Q(withdrawn_on=None) & (
    Q(finished_on=None) | ~Exists(Event.objects.filter(case=OuterRef("case"), kind=Event.Kind.CLOSED))
)


def open_liquidation(case: Case, day: date) -> None:
    declared = case.declared_on or day
    method = rulebook_for(case.market, declared)[METHOD]
    # A case that is declared again, after a withdrawal, starts its liquidation afresh.
    afresh = dict.fromkeys(("began_on", "finished_on", "withdrawn_on"))
    terms = {"method": method, "declared_on": declared, "next_step": day, **afresh}
    Liquidation.objects.update_or_create(market=case.market, case=case, defaults=terms)
    defaults.start_liquidation(case)


def due_liquidations(market: Market, day: date) -> QuerySet[Liquidation]:
    bills = AwardBill.objects.filter(participant__counter_party=OuterRef("case__counter_party"))
    awarded = IN_FORCE & Exists(bills.filter(Q(status=AwardBill.Status.UNPAID) | Q(decided_on=day)))
    return market.liquidations.filter(Q(next_step__lte=day) | awarded).order_by(
        "declared_on", "case__reference"
    )


def advance(liquidation: Liquidation, day: date) -> None:
    """Do whatever `day` calls for."""
    if liquidation.withdrawn_on:
        wind_up(liquidation, day)
        return
    _repossess(liquidation, day)
    if liquidation.method == ONE_TIME:
        one_time.advance_one_time_auctions(liquidation, day)
    else:
        called_off = live(liquidation, OFFER, HELD).filter(auction__withdrawn_on__isnull=False)
        place(liquidation, day, take_back(called_off, day))
        place_held(liquidation, day)
    liquidation.began_on = liquidation.began_on or day
    liquidation.next_step = min(_next_steps(liquidation, day), default=None)
    awaited = unpaid_bills(liquidation.market).filter(
        participant__counter_party=liquidation.case.counter_party_id
    )
    if not (
        liquidation.finished_on
        or liquidation.next_step
        or live(liquidation, OFFER, HELD).exists()
        or awaited.exists()
    ):
        liquidation.finished_on = day
        liquidation.case.refresh_from_db()
        defaults.finish_liquidation(liquidation.case, day)
    liquidation.save(update_fields=["began_on", "next_step", "finished_on"])


def _repossess(liquidation: Liquidation, day: date) -> None:
    """Take what the defaulter owns from the day after the declaration, and all that it has forfeited.

    An award whose invoice is not yet due stays where it is until it is either paid for or forfeited.
    """
    market, party, name = liquidation.market, liquidation.case.counter_party, str(liquidation)
    overdue = forfeit_overdue(party, day)
    book = load_crrs(market, day, owners=party.participants.values_list("pk", flat=True))
    owned = within(book[book.paid], liquidation.declared_on + ONE_DAY)
    forfeited = Crrs.concat(
        [book[(book.batch == b.batch_id) & (book.owner == b.participant_id)] for b in overdue]
    )
    if len(owned):
        end_crrs(market, np.unique(owned.id).tolist(), liquidation.declared_on, name)
    crrs = Crrs.concat([_without_restatements(owned), forfeited])
    if not len(crrs):
        return
    if liquidation.finished_on:
        liquidation.finished_on = None
        defaults.start_liquidation(liquidation.case)
    if len(forfeited):
        end_crrs(market, np.unique(forfeited.id).tolist(), day_of(forfeited.start.min() - 1), name)
    counts = {"count": len(np.unique(crrs.id)), "forfeited": len(np.unique(forfeited.id))}
    liquidation.repossessions.create(date=day, crrs=pack(crrs), **counts)
    if liquidation.method == ONE_TIME:
        one_time.place_in_one_time_auction(liquidation, day, by_month(crrs))
        for bill in overdue:
            _cancel_price(bill, day)
    else:
        place(liquidation, day, by_month(crrs), None if liquidation.began_on else liquidation.declared_on)


def _without_restatements(owned: Crrs) -> Crrs:
    """A base loading may list CRRs that were taken before it came. Those rows are the same MW over again."""
    if not len(owned):
        return owned
    returned = Reduction.objects.filter(
        crr=OuterRef("crr"), reason=Reduction.Reason.RETURNED, batch__gt=OuterRef("batch")
    )
    ended = Reduction.objects.filter(
        ~Exists(returned), crr=OuterRef("crr"), reason=Reduction.Reason.ENDED, batch__lt=OuterRef("batch")
    )
    copies = Reduction.objects.filter(
        Exists(ended), reason=Reduction.Reason.RESTATED, owner__in=np.unique(owned.owner).tolist()
    )
    return owned[~np.isin(owned.id, list(copies.values_list("cause", flat=True)))]


def _cancel_price(bill: AwardBill, day: date) -> None:
    invoice = Invoice.objects.get(items=bill.item_id)
    for price, account in ((bill.purchases, OPERATOR["AUCTION"]), (bill.option_fee, BALANCING_ACCOUNT)):
        if (unpaid := min(invoice.outstanding, price)) > 0:
            defaults.credit_note(invoice, day, unpaid, account, f"Awards in {bill.auction} are voided")


def _next_steps(liquidation: Liquidation, day: date) -> Iterator[date]:
    """The later days on which there is work to do, whatever else arrives."""
    tomorrow = day + ONE_DAY
    if settling := list(live(liquidation, SETTLE)):
        last = day_of(
            pieces_of(parcel for parcel in settling if parcel.month == settling[-1].month).end.max()
        )
        # Days that had closed before their CRRs were taken are settled at the next close.
        if (
            last > day
            or any(parcel.date == day for parcel in settling)
            or has_unpriced(liquidation.market, liquidation.pk)
        ):
            yield max(last, tomorrow)
    if month := live(liquidation, HELD).filter(auction=None).aggregate(first=Min("month"))["first"]:
        yield month - ONE_DAY
    for auction in liquidation.one_time_auctions.all():
        if auction.status in (OneTimeAuction.Status.OPEN, OneTimeAuction.Status.AWARDED):
            yield max(auction.bids_close, tomorrow)
