"""Credit limits for auctions: requested, assigned, raised and released."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Exists, Max, OuterRef, Q, QuerySet

from crr.auctions.models import Auction, AuctionLimit, LimitRequest
from crr.auctions.ports import AUCTION_CREDIT
from crr.auctions.rulebook import ASSIGN_DAYS, REQUEST_DAYS, SCREENING
from crr.auctions.signals import limits_changed
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents, dollars
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import calendars_for, lock, rulebook_for


@dataclass
class Limits:
    """One Counter-Party's, over all the auctions in force."""

    requested: Decimal = ZERO  # and not yet assigned
    assigned: Decimal = ZERO  # and not yet released


def deadlines(auction: Auction) -> tuple[date, date]:
    """The last day for requests, and the day on which limits are assigned."""
    rules, business = rulebook_for(auction.market, auction.bids_open), calendars_for(auction.market).business
    request_by = business.add(auction.bids_close, -rules[REQUEST_DAYS])
    if rules[SCREENING]:
        return request_by, auction.bids_close
    return request_by, max(request_by, business.add(auction.bids_close, -rules[ASSIGN_DAYS]))


def auction_limits(
    market: Market, day: date, counter_party_ids: Iterable[int] | None = None
) -> dict[int, Limits]:
    """The limits at the close of `day`, for each Counter-Party that has any."""
    # A clearing that has failed holds its limits past the results date, for as long as it can be run again.
    unposted = Q(auction__posted_on=None) | Q(auction__posted_on__gt=day)
    late = Q(auction__cleared_here=True, auction__start__gte=day) & unposted
    chosen = Q(auction__market=market, date__lte=day) & (Q(auction__results_date__gt=day) | late)
    chosen &= Q(auction__withdrawn_on=None) | Q(auction__withdrawn_on__gt=day)
    if counter_party_ids is not None:
        chosen &= Q(counter_party__in=list(counter_party_ids))
    highest = (
        AuctionLimit.objects.filter(chosen).values_list("auction", "counter_party").annotate(Max("amount"))
    )
    limits: dict[int, Limits] = defaultdict(Limits)
    for _, party, amount in highest:
        limits[party].assigned += amount
    for request in _unassigned(day).filter(chosen):
        limits[request.counter_party_id].requested += request.amount
    return dict(limits)


def released_on(auction: Auction, today: date) -> date:
    """When its limits were or will be released. For a failed clearing, that is at the latest."""
    if not auction.cleared_here or auction.results_date >= today:
        return auction.results_date
    return max(auction.results_date, min(auction.posted_on or date.max, auction.start + ONE_DAY))


def assigned_limits(auction: Auction, day: date = date.max) -> dict[int, Decimal]:
    return dict(auction.limits.filter(date__lte=day).values_list("counter_party").annotate(Max("amount")))


@transaction.atomic
def request_limit(
    auction: Auction, counter_party: CounterParty, amount: Decimal, day: date | None = None
) -> tuple[LimitRequest, bool]:
    """Ask for a credit limit, in place of any earlier request. Also says whether the request is new."""
    market = lock(auction.market)
    day = day or market.business_date
    requests = auction.limit_requests.filter(counter_party=counter_party, date=day).order_by("id")
    if (latest := requests.last()) and latest.amount == amount:
        return latest, False
    if amount < 0:
        raise UserError("A credit limit cannot be negative.")
    counter_party.require_not_merged()
    request_by, assign_on = deadlines(auction)
    if day > request_by:
        raise UserError(f"Limit requests for {auction} were due by {request_by}, and this one is of {day}.")
    if market.last_closed and assign_on <= market.last_closed:
        raise UserError(
            f"The limits of {auction} were assigned on {assign_on}; only staff can raise one now."
        )
    if assigned := auction.limits.filter(counter_party=counter_party, raised=False).first():
        raise UserError(f"{assigned} was assigned on {assigned.date}; only staff can raise it now.")
    request = auction.limit_requests.create(counter_party=counter_party, date=day, amount=amount)
    if day <= market.business_date:
        limits_changed.send(LimitRequest, counter_party=counter_party)
    return request, True


@transaction.atomic
def raise_limit(
    auction: Auction, counter_party: CounterParty, amount: Decimal, day: date | None = None, reason: str = ""
) -> tuple[AuctionLimit, bool]:
    """Raise a limit to `amount`, at the staff's discretion. Also says whether this raise is new."""
    market = lock(auction.market)
    day = day or market.business_date
    same = auction.limits.filter(counter_party=counter_party, date=day, amount=amount, raised=True)
    if repeated := same.first():
        return repeated, False
    _, assign_on = deadlines(auction)
    if max(day, market.business_date) > auction.bids_close or auction.cleared_here:
        raise UserError(f"The bids of {auction} closed on {auction.bids_close}, so its limits are final.")
    if day < assign_on < auction.bids_close:  # if they are assigned at the close, no later day is left
        raise UserError(f"The limits of {auction} can be raised from {assign_on}, when they are assigned.")
    held = assigned_limits(auction, day).get(counter_party.pk, ZERO)
    if amount <= held:
        raise UserError(f"The limit of {counter_party} is {dollars(held)} already, and can only be raised.")
    figure = Figure("Auction limit", amount, "raised by staff", note=reason)
    limit = auction.limits.create(
        counter_party=counter_party, date=day, amount=amount, raised=True, explanation=figure.to_json()
    )
    if day <= market.business_date:
        limits_changed.send(AuctionLimit, counter_party=counter_party)
    return limit, True


def assign_limits(market: Market, day: date) -> None:
    """Assign the requests whose day has come, the auction that closes first having first call on credit."""
    waiting = _unassigned(day).filter(
        auction__market=market, auction__results_date__gte=day, auction__withdrawn_on=None
    )
    by_auction: dict[Auction, list[LimitRequest]] = defaultdict(list)
    for request in waiting.select_related("auction__market").order_by("auction__bids_close", "auction__name"):
        by_auction[request.auction].append(request)
    for auction, requests in by_auction.items():
        if deadlines(auction)[1] <= day:
            _assign(auction, requests, day)


def _assign(auction: Auction, requests: list[LimitRequest], day: date) -> None:
    parties = [request.counter_party_id for request in requests]
    credit = AUCTION_CREDIT.get().credit_for_auctions(auction.market, day, parties, closing=True)
    held, here = auction_limits(auction.market, day, parties), assigned_limits(auction, day)
    screened, limits = _screening_exposures(auction, day, parties), []
    for request in requests:
        party = request.counter_party_id
        elsewhere = max(ZERO, held.get(party, Limits()).assigned - here.get(party, ZERO))
        terms = [request.amount, cents(credit[party].value) - elsewhere]
        formula, parts = "requested, credit for auctions − assigned to other auctions", [credit[party]]
        if screened:
            terms.append(screened[party].value)
            parts.append(screened[party])
            formula += ", screening exposure"
        amount = max(ZERO, min(terms))
        figure = Figure(
            "Auction limit",
            amount,
            f"max(0, min({formula}))",
            inputs={"requested": request.amount, "assigned to other auctions": elsewhere},
            parts=parts,
        )
        limits.append(
            AuctionLimit(
                auction=auction, counter_party_id=party, date=day, amount=amount, explanation=figure.to_json()
            )
        )
    AuctionLimit.objects.bulk_create(limits)


def _screening_exposures(auction: Auction, day: date, parties: list[int]) -> dict[int, Figure]:
    """Empty if no bid was ever placed here: the bids are then with another engine, and cannot be screened."""
    if not rulebook_for(auction.market, auction.bids_open)[SCREENING] or not auction.bids.exists():
        return {}
    from crr.auctions.services.screening import screening_exposures

    return screening_exposures(auction, day, parties)


def _unassigned(day: date) -> QuerySet[LimitRequest]:
    """Each Counter-Party's latest request for each auction, where no limit has been assigned for it."""
    same = {"auction": OuterRef("auction"), "counter_party": OuterRef("counter_party"), "date__lte": day}
    later = Q(date__gt=OuterRef("date")) | Q(date=OuterRef("date"), id__gt=OuterRef("id"))
    return LimitRequest.objects.filter(
        ~Exists(LimitRequest.objects.filter(later, **same)),
        ~Exists(AuctionLimit.objects.filter(raised=False, **same)),
        date__lte=day,
    )
