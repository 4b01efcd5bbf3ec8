"""The auction calendar."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from crr.auctions.models import Auction
from crr.auctions.ports import OPERATOR_SELLER
from crr.auctions.rulebook import LONG_TERM_SHARES, MONTHLY_SHARE
from crr.auctions.rules.calendar import MONTHLY, sequence_in
from crr.auctions.services.awards import claim_earlier_batches, reschedule, sequence_of
from crr.auctions.signals import calendar_changed, limits_changed
from settlements.kernel.errors import UserError
from settlements.kernel.months import month_end, month_of, months_between
from settlements.markets.models import Market
from settlements.markets.services import lock, rulebook_for
from settlements.store import require_same

MOST_MONTHS = 36
_REVISABLE = ("bids_open", "bids_close", "results_date", "share")


@transaction.atomic
def record_auction(
    market: Market,
    name: str,
    kind: str,
    start: date,
    end: date,
    bids_open: date,
    bids_close: date,
    results_date: date,
    *,
    sequence: int | None = None,
    share: Decimal | None = None,
    revise: bool = False,
    claim: bool = True,
) -> tuple[Auction, str]:
    """Put an auction on the calendar. Also says whether it was added, revised or already on file.

    With `revise`, the dates and share of one whose bids have not closed may change. Without `claim`, the
    caller has more to add, and calls `claim_earlier_batches` once the calendar is whole.
    """
    lock(market)
    if start != month_of(start) or end != month_end(end) or end < start:
        raise UserError(f"{name} must run from the first day of a month to the last, not {start} to {end}.")
    if months_between(start, end) >= (most := 1 if kind == MONTHLY else MOST_MONTHS):
        raise UserError(
            f"{name} runs from {start} to {end}, but a {kind} auction's months are at most {most}."
        )
    if not bids_open <= bids_close <= results_date <= end:
        raise UserError(
            f"The dates of {name} are out of order: bids open {bids_open}, close {bids_close},"
            f" results {results_date}, CRRs end {end}."
        )
    sequence = None if kind == MONTHLY else sequence or sequence_in(name)
    fixed = {"kind": kind, "start": start, "end": end, "sequence": sequence}
    terms = dict(zip(_REVISABLE, (bids_open, bids_close, results_date, share), strict=True))

    auction = market.auctions.filter(name__iexact=name).first()
    if auction is None:
        auction, outcome = market.auctions.create(name=name, **fixed, **terms), "added"
        if claim:
            claim_earlier_batches(auction)
    else:
        require_same(auction, fixed if revise else fixed | terms)
        if all(getattr(auction, field) == value for field, value in terms.items()):
            return auction, "already on file"
        if min(auction.bids_close, bids_close) < market.business_date or auction.cleared_here:
            raise UserError(f"{name} can be revised only while its bids, old and new, have yet to close.")
        for field, value in terms.items():
            setattr(auction, field, value)
        if auction.closes_late and auction.bids.filter(withdrawn=False).exists():
            raise UserError(f"{name} has bids, so they must close before its CRRs begin on {start}.")
        auction.save(update_fields=_REVISABLE)
        reschedule(auction)
        outcome = "revised"
    OPERATOR_SELLER.get().review_calendar(market)
    calendar_changed.send(Auction, market=market)
    return auction, outcome


def why_not_withdrawn(auction: Auction) -> str:
    if auction.bids_open <= auction.market.business_date:
        return f"{auction} opened for bids on {auction.bids_open}, so it cannot be withdrawn."
    if auction.outside_results or auction.postings.exists():
        return f"{auction} has results on file, so it cannot be withdrawn."
    return ""


def withdraw_auction(auction: Auction) -> int:
    """Take it off the calendar, with its limits and its bids, which it counts. The caller holds the lock."""
    auction.withdrawn_on = auction.market.business_date
    auction.save(update_fields=["withdrawn_on"])
    bids = auction.bids.filter(withdrawn=False).update(withdrawn=True)
    parties = {row.counter_party for rows in (auction.limit_requests, auction.limits) for row in rows.all()}
    for party in sorted(parties, key=str):
        limits_changed.send(Auction, counter_party=party)
    OPERATOR_SELLER.get().review_calendar(auction.market)
    calendar_changed.send(Auction, market=auction.market)
    return bids


def find_auction(market: Market, name: str) -> Auction:
    if auction := market.auctions.filter(name__iexact=name).first():
        return auction
    raise UserError(f"There is no auction {name!r} on the calendar of {market}.")


def share_on_offer(auction: Auction) -> Decimal:
    if auction.share is not None:
        return auction.share
    rules = rulebook_for(auction.market, auction.bids_close)
    sequence = sequence_of(auction)
    return rules[LONG_TERM_SHARES][sequence - 1] if sequence else rules[MONTHLY_SHARE]
