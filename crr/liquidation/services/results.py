"""Results from an outside auction engine, and waiting for them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np
from django.db import transaction
from django.db.models import QuerySet

from crr.auctions.models import Auction
from crr.auctions.services.awards import take_outside_results
from crr.liquidation.models import LIVE, Liquidation, OutsideAward, OutsideResult, Parcel
from crr.liquidation.rulebook import METHOD
from crr.liquidation.rules.names import AGGREGATED, HELD, OFFER, ONE_TIME, ROLLING
from crr.liquidation.rules.pieces import share_out, split, unpack
from crr.liquidation.services.own_sales import take_own_sales
from crr.liquidation.services.parcels import live
from crr.liquidation.services.sales import AWAIT_RESULTS, Outcomes, conclude, results_key
from crr.rules.arrays import MICROS, TENTHS, mw_of
from crr.rules.book import Crrs
from crr.services import references_of
from settlements.defaults.models import Declaration
from settlements.jobs.services import enqueue
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.services import lock, rulebook_for

Status = OutsideResult.Status


class AwardRefused(UserError):
    """An award does not fit what was offered, or what is on file."""

    def __init__(self, award: OutsideAward, cause: str, field: str = "mw") -> None:
        named = f" of CRR {award.crr}" if award.crr else ""
        super().__init__(f"{award}{named} cannot have sold: {cause}.")
        self.award, self.field = award, field


def liquidation_of(declaration: Declaration) -> Liquidation | None:
    return Liquidation.objects.filter(case__declarations=declaration).first()


def method_of(declaration: Declaration) -> str:
    liquidation = liquidation_of(declaration)
    return liquidation.method if liquidation else rulebook_for(declaration.market, declaration.date)[METHOD]


@transaction.atomic
def record_results(declaration: Declaration, auction: Auction, awards: Sequence[OutsideAward]) -> int:
    """Keep awards until the results date, or apply them now if it has closed. Says how many are new.

    With no awards, nothing sold. This takes the market's lock.
    """
    market = lock(declaration.market)
    if method_of(declaration) == ONE_TIME and any(award.mw for award in awards):
        raise UserError(
            f"{declaration.reference} offers nothing in {auction}: as {METHOD.key} is {ONE_TIME}, its CRRs"
            " are sold whole, to the best of its one-time-bids."
        )
    result, first = OutsideResult.objects.get_or_create(declaration=declaration, auction=auction)
    if result.status == Status.REFUSED:
        result.awards.update(replaced=True)
        _mark(result, Status.PENDING)
        first = True
    new = _not_on_file(result, awards)
    if not new and not first:
        return 0
    if result.status == Status.APPLIED:
        raise AwardRefused(
            new[0], f"the results of {declaration.reference} in {auction} are already complete"
        )
    take_outside_results(auction)
    for award in new:
        award.result = result
    OutsideAward.objects.bulk_create(new)

    liquidation = liquidation_of(declaration)
    if liquidation and liquidation.began_on:
        late = auction.results_date < market.business_date
        if late:
            take_own_sales(market, market.business_date)  # first, as they would have been on the results date
        # Only under `aggregated` are the offers final before the auction.
        if late or (
            liquidation.method == AGGREGATED and live(liquidation, OFFER).filter(auction=auction).exists()
        ):
            stored = result.awards.filter(replaced=False).exclude(pk__in=[award.pk for award in new])
            outcomes = _outcomes(liquidation, auction, [*stored, *new])
            if late:
                conclude(liquidation, auction, market.business_date, outcomes)
                _mark(result, Status.APPLIED)
    return len(new)


def _not_on_file(result: OutsideResult, awards: Sequence[OutsideAward]) -> list[OutsideAward]:
    stored, given = defaultdict(list), defaultdict(list)
    for award in result.awards.filter(replaced=False):
        stored[award.key].append(award)
    for award in awards:
        given[award.key].append(award)
    for key in [key for key in given if key in stored]:
        for field in ("mw", "price"):
            was, now = (sorted(getattr(award, field) for award in side[key]) for side in (stored, given))
            if was != now:
                shown = ", ".join(f"{value.normalize():f}" for value in was)
                raise AwardRefused(
                    given[key][0], f"this offer's result is already on file with {field} {shown}", field
                )
    return [award for award in awards if award.key not in stored]


def take_due_results(market: Market, day: date) -> None:
    """Apply the results whose date has come, and leave a waiting job for each that is missing."""
    pending = OutsideResult.objects.filter(
        auction__market=market,
        auction__results_date__lte=day,
        status=Status.PENDING,
        declaration__case__liquidation__began_on__isnull=False,
    )
    for result in pending.order_by("auction__results_date", "auction__name", "declaration__reference"):
        liquidation = Liquidation.objects.get(case__declarations=result.declaration)
        try:
            outcomes = _outcomes(liquidation, result.auction, list(result.awards.filter(replaced=False)))
        except AwardRefused as error:
            _mark(result, Status.REFUSED, str(error))
            _show_waiting(liquidation, result.auction)
        else:
            conclude(liquidation, result.auction, day, outcomes)
            _mark(result, Status.APPLIED)

    overdue = _overdue(day).filter(liquidation__market=market).values_list("liquidation", "auction")
    for liquidation_id, auction_id in overdue.order_by("liquidation", "auction").distinct():
        liquidation, auction = Liquidation.objects.get(pk=liquidation_id), Auction.objects.get(pk=auction_id)
        if live(liquidation, OFFER).filter(auction=auction).exists():
            _show_waiting(liquidation, auction)
        else:  # scaling left nothing to offer, so there are no results to wait for
            conclude(liquidation, auction, day, {})


def missing_results(liquidation: Liquidation, day: date) -> Iterator[tuple[Auction, str]]:
    """Each auction whose results were due by `day` and are not in, with what is missing."""
    refused = OutsideResult.objects.filter(declaration__case=liquidation.case, status=Status.REFUSED)
    # Results for offers that went back to their holder are refused, and nothing waits for better ones.
    causes = dict(refused.filter(declaration__withdrawn_on=None).values_list("auction", "message"))
    overdue = (
        _overdue(day).filter(liquidation=liquidation, disposition=OFFER).values_list("auction", flat=True)
    )
    for auction in Auction.objects.filter(pk__in={*overdue, *causes}).order_by("results_date", "name"):
        what = f"the results of {liquidation.case.reference} in {auction}, due on {auction.results_date}"
        if auction.pk in causes:
            yield (
                auction,
                f"{what}. Those on file were refused: {causes[auction.pk]} Import liquidation-awards again",
            )
        else:
            yield auction, f"{what} ({'clear it again, or ' * auction.cleared_here}import liquidation-awards)"


def _overdue(day: date) -> QuerySet[Parcel]:
    return Parcel.objects.filter(LIVE, disposition__in=(OFFER, HELD), auction__results_date__lte=day)


def _show_waiting(liquidation: Liquidation, auction: Auction) -> None:
    args = {"liquidation": liquidation.pk, "auction": auction.pk}
    enqueue(liquidation.market, AWAIT_RESULTS, results_key(liquidation, auction), args)


def _mark(result: OutsideResult, status: str, message: str = "") -> None:
    result.status, result.message = status, message
    result.save(update_fields=["status", "message"])


def _outcomes(liquidation: Liquidation, auction: Auction, awards: Sequence[OutsideAward]) -> Outcomes:
    by_offer = defaultdict(list)
    for award in awards:
        if award.mw:
            by_offer[award.month, award.tou, award.hedge_type].append(award)
    offers = {(p.month, p.tou, p.hedge_type): p for p in live(liquidation, OFFER).filter(auction=auction)}
    for key, rows in by_offer.items():
        if key not in offers:
            raise AwardRefused(rows[0], f"{liquidation.case.reference} has no such offer in {auction}")
        if liquidation.method != ROLLING and (named := [award for award in rows if award.crr]):
            raise AwardRefused(named[0], "an aggregated offer is sold as one CRR, not by its originals")
    return {offers[key].pk: _sell(unpack(offers[key].pieces), rows) for key, rows in by_offer.items()}


def _sell(pieces: Crrs, awards: list[OutsideAward]) -> tuple[Crrs, Crrs]:
    """Awards that name a CRR come off it; the others come off all that is left, pro rata."""
    rows_of: dict[str, list[int]] = defaultdict(list)
    if any(award.crr for award in awards):
        references = references_of(pieces.id.tolist())
        for row, pk in enumerate(pieces.id.tolist()):
            rows_of[references[pk]].append(row)
    left, sold = pieces.tenths.astype(np.int64), []
    for award in sorted(awards, key=lambda award: (not award.crr, -award.price, award.mw)):
        rows = np.array(rows_of[award.crr], int) if award.crr else np.arange(len(pieces))
        if (tenths := int(award.mw * TENTHS)) > left[rows].sum():
            raise AwardRefused(award, f"only {mw_of(left[rows].sum())} MW are on offer")
        taken = share_out(tenths, left[rows])
        left[rows] -= taken
        sold.append(split(pieces[rows].replace(micros=int(award.price * MICROS)), taken)[0])
    return Crrs.concat(sold), split(pieces, left)[0]


# The first release's name.
Refused = AwardRefused
