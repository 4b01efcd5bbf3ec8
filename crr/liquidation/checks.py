from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Sum

from crr.congestion.models import Share
from crr.liquidation.models import Proceeds
from crr.liquidation.rules.names import HELD, OFFER, SETTLE, SOLD
from crr.liquidation.rules.pieces import unpack, worth
from crr.liquidation.services.own_sales import sold_twice
from crr.liquidation.services.parcels import live, pieces_of, repossessed
from crr.rules.arrays import mw_of
from crr.rules.blocks import day_of
from crr.rules.book import Crrs
from crr.services import load_crrs, references_of
from settlements.defaults import services as defaults
from settlements.kernel.money import ZERO, cents, total
from settlements.kernel.months import ONE_DAY
from settlements.markets.checks import books_check
from settlements.markets.models import Market


def _tenths(crrs: Crrs, *names: str) -> Counter[tuple[int, ...]]:
    totals: Counter[tuple[int, ...]] = Counter()
    for *key, tenths in zip(*(getattr(crrs, name).tolist() for name in (*names, "tenths")), strict=True):
        totals[tuple(key)] += tenths
    return totals


def _steps(crrs: Crrs) -> Counter[tuple[int, ...]]:
    """By how much each CRR's MW change on each day. That is the same however its days are cut into rows."""
    steps = _tenths(crrs, "id", "start")
    steps.subtract(_tenths(crrs.replace(end=crrs.end + 1), "id", "end"))
    return steps


@books_check("liquidated MW")
def every_repossessed_mw_is_accounted_for(market: Market) -> Iterator[str]:
    liquidations = list(market.liquidations.filter(repossessions__isnull=False).distinct())
    for liquidation in liquidations:
        crrs = repossessed(liquidation)
        book, parcels = load_crrs(market, owners=set(crrs.owner), repossessed=True), list(live(liquidation))
        taken, placed = (_steps(side) for side in (crrs, pieces_of(parcels)))
        if odd := sorted(key for key in taken.keys() | placed.keys() if taken[key] != placed[key]):
            pk, day = odd[0]
            was, now = (
                sum(n for key, n in side.items() if key[0] == pk and key[1] <= day)
                for side in (taken, placed)
            )
            yield (
                f"{liquidation}: {mw_of(was)} MW of CRR {references_of([pk]).get(pk, pk)} were"
                f" repossessed for {day_of(day):%Y-%m}, but {mw_of(now)} MW are accounted for."
            )
        if len(twice := sold_twice(liquidation, market.business_date - ONE_DAY)):
            pk = int(twice.id[0])
            yield (
                f"{liquidation}: {mw_of(twice.tenths[0])} MW of CRR {references_of([pk])[pk]} for"
                f" {day_of(twice.start[0]):%Y-%m} were sold by their holder, but have not come off it."
            )
        for parcel in parcels:
            if parcel.mw != mw_of(unpack(parcel.pieces).tenths.sum()):
                yield f"{liquidation}: parcel {parcel.pk} ({parcel}) is not the sum of its CRRs."
        path = "hedge", "block", "source", "sink", "flowgate", "start", "end"
        settling = pieces_of(parcel for parcel in parcels if parcel.disposition == SETTLE)
        if _tenths(settling, *path) != _tenths(book[book.held_for == liquidation.pk], *path):
            yield f"{liquidation}: the inventory does not hold the CRRs that should settle for it."
        if liquidation.withdrawn_on and liquidation.finished_on and len(settling):
            yield f"{liquidation} was withdrawn, but still has CRRs that settle for it."
        if liquidation.finished_on and any(parcel.disposition in (OFFER, HELD) for parcel in parcels):
            yield f"{liquidation} is finished, but has MW on offer."


@books_check("liquidation proceeds")
def the_default_has_what_its_crrs_brought(market: Market) -> Iterator[str]:
    """By Counter-Party, since what comes in after a case has closed goes to any that has opened since."""
    for party in market.counter_parties.filter(default_cases__liquidation__isnull=False).distinct():
        own = market.liquidations.filter(case__counter_party=party)
        totals = defaults.statements(party.default_cases.all()).values()
        settled = market.crr_settlements.filter(held_for__in=own.values("pk"), current=True)
        held = {"held_for__in": own.values("pk")}
        short = market.shortfall_charges.filter(**held, current=True)
        refunded = Share.objects.filter(**held, distribution__current=True)
        for what, tables, shown in (
            ("settled for", [settled, short, refunded], total(one.dam_net for one in totals)),
            (
                "sold for",
                [Proceeds.objects.filter(liquidation__in=own)],
                total(one.auction_net for one in totals),
            ),
        ):
            if shown != (
                brought := total(rows.aggregate(net=Sum("amount", default=ZERO))["net"] for rows in tables)
            ):
                yield f"The repossessed CRRs of {party} {what} {brought}, but its default shows {shown}."


@books_check("liquidation sales")
def proceeds_are_what_the_sold_mw_fetched(market: Market) -> Iterator[str]:
    for liquidation in market.liquidations.select_related("case"):
        proceeds = dict(liquidation.proceeds.values_list("auction").annotate(Sum("amount")))
        sales: dict[str, Decimal] = {}
        for parcel in live(liquidation, SOLD).filter(own_sale=None).select_related("auction"):
            if parcel.auction:
                sales[parcel.auction.name] = sales.get(parcel.auction.name, ZERO) + worth(
                    unpack(parcel.pieces)
                )
        for name, value in sales.items():
            if proceeds.get(name) != cents(-value):
                yield f"{liquidation}: its sales in {name} come to {cents(-value)}, not {proceeds.get(name)}."
