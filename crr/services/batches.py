"""Batches: opening one, and deciding when it counts."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction

from crr.models import Batch, Ownership
from crr.ports import REPOSSESSOR
from crr.rules.book import auction_stage
from crr.services.days import book_changed
from crr.signals import crrs_changed
from settlements.markets.models import Market
from settlements.markets.services import lock

# Joined as `b`: the batches of a market that count on a day.
COUNTING = "b.market_id = %(market)s AND (b.effective IS NULL OR b.effective <= %(as_of)s)"


def open_batch(
    market: Market,
    kind: str,
    span: tuple[date, date],
    count: int,
    *,
    auction: str = "",
    origin: str = "",
    held_for: int = 0,
) -> Batch:
    return market.crr_batches.create(
        kind=kind,
        auction=auction,
        stage=auction_stage(auction),
        origin=origin[-255:],
        first=span[0],
        last=span[1],
        count=count,
        recorded=market.business_date,
        held_for=held_for,
    )


def announce(market: Market, first: date, last: date, participant_ids: Iterable[int]) -> None:
    """These participants' CRRs have changed for these days."""
    book_changed(market, first, last)
    holders = set(participant_ids)
    REPOSSESSOR.get().review_holdings(market, holders)
    crrs_changed.send(Batch, market=market, participant_ids=holders)


@transaction.atomic
def schedule_batch(batch: Batch, on: date) -> None:
    """Have an auction's awards or prices count from `on`, and its purchases settle only once paid for."""
    market = lock(batch.market)
    batch.effective, batch.needs_payment = on, batch.kind == Batch.Kind.AWARDS
    batch.save(update_fields=["effective", "needs_payment"])
    if batch.needs_payment:
        announce(market, batch.first, batch.last, batch.packs.values_list("owner", flat=True))


@transaction.atomic
def grant_ownership(batch: Batch, participant_ids: Iterable[int], day: date) -> None:
    """These participants have paid. Closed days that their purchases cover settle at the next close."""
    market = lock(batch.market)
    new = set(participant_ids) - set(batch.ownerships.values_list("participant", flat=True))
    Ownership.objects.bulk_create(Ownership(batch=batch, participant_id=pk, date=day) for pk in sorted(new))
    if new:
        book_changed(market, batch.first, batch.last)


def batch_recency(market: Market) -> dict[int, int]:
    """A rank for each batch. Among those that cover one month, a higher rank is a later auction."""
    batches = market.crr_batches.values_list("stage", "effective", "id")
    ordered = sorted((stage, effective or date.min, pk) for stage, effective, pk in batches)
    return {pk: rank for rank, (_, _, pk) in enumerate(ordered, 1)}
