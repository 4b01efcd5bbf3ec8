"""The one-time auction: the whole portfolio goes to the highest sealed bid that passes a credit check."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from django.db import transaction

from crr.auctions.ports import AUCTION_CREDIT
from crr.liquidation.models import Liquidation, OneTimeAuction, OneTimeBid
from crr.liquidation.rulebook import BIDDING_DAYS
from crr.liquidation.rules import routing
from crr.liquidation.rules.names import OFFER, ONE_TIME, SOLD, VOID
from crr.liquidation.services.parcels import book_proceeds, live, make_parcels, pieces_of, store, take_back
from crr.liquidation.services.placing import origins
from crr.liquidation.services.results import liquidation_of, method_of
from crr.rules.book import Crrs
from crr.services import add_crrs
from settlements.billing import rules as billing
from settlements.billing.models import Item, Source
from settlements.billing.services import add_items
from settlements.defaults import services as defaults
from settlements.defaults.models import Declaration
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, dollars
from settlements.markets.models import Market, Participant, Role
from settlements.markets.services import calendars_for, lock, rulebook_for

ACCOUNT = "operator:liquidation"  # holds a winner's price from its invoice until it is paid
Status = OneTimeAuction.Status


def place_in_one_time_auction(liquidation: Liquidation, day: date, pieces: Crrs) -> None:
    """Void what cannot be sold, and offer the rest in the open auction, or in a new one."""
    auction = liquidation.one_time_auctions.filter(status=Status.OPEN).first() or _planned(liquidation, day)
    routed = defaultdict(list)
    for month, origin, _, alike in routing.kinds(pieces, origins(pieces)):
        routed[routing.one_time_route(month, origin, day, auction.handover)].append(alike)
    for route, parts in routed.items():
        offered = route.disposition == OFFER
        if offered and not auction.pk:
            auction.save()
        terms = route.disposition, route.reason
        store(
            liquidation,
            make_parcels(liquidation, day, Crrs.concat(parts), *terms, one_time=auction if offered else None),
        )


def _planned(liquidation: Liquidation, day: date) -> OneTimeAuction:
    bids_close, handover = _dates(liquidation.market, day)
    number = liquidation.one_time_auctions.count() + 1
    name = f"{liquidation.case.reference}.OneTime" + (f".{number}" if number > 1 else "")
    return OneTimeAuction(
        liquidation=liquidation, name=name, bids_open=day, bids_close=bids_close, handover=handover
    )


def _dates(market: Market, day: date) -> tuple[date, date]:
    """When the bids of an auction opened on `day` close, and when its invoice falls due."""
    rules, calendars = rulebook_for(market, day), calendars_for(market)
    bids_close = calendars.business.add(day, rules[BIDDING_DAYS])
    issued = billing.invoice_date(Source.AUCTION, bids_close, rules, calendars)
    return bids_close, billing.due_date(
        billing.invoice_stream(Source.AUCTION, rules), issued, rules, calendars
    )


@transaction.atomic
def record_bid(
    declaration: Declaration, participant: Participant, amount: Decimal, day: date | None = None
) -> tuple[OneTimeBid, bool]:
    """Take the market's lock and keep a sealed bid. Also says whether it is new."""
    market, name = lock(declaration.market), declaration.reference
    day = day or market.business_date
    earlier = declaration.one_time_bids.filter(participant=participant, date=day).order_by("id").last()
    if earlier and earlier.amount == amount:
        return earlier, False
    if declaration.withdrawn_on:
        raise UserError(f"{declaration} was withdrawn on {declaration.withdrawn_on}, so it takes no bids.")
    if amount < 0:
        raise UserError("A one-time auction takes only positive bids; a bid of 0 withdraws an earlier one.")
    if participant.role == Role.QSE or participant.counter_party_id == declaration.counter_party_id:
        raise UserError(f"{participant} cannot bid: only another Counter-Party's CRR Account Holder can.")
    if amount:
        participant.counter_party.require_trading(day)
    if (method := method_of(declaration)) != ONE_TIME:
        raise UserError(f"{name} is liquidated by the {method} method, which holds no one-time auction.")
    liquidation = liquidation_of(declaration)
    if liquidation and liquidation.began_on:
        auction = liquidation.one_time_auctions.filter(status=Status.OPEN).first()
        if auction is None:
            raise UserError(f"{name} has no one-time auction that is taking bids.")
        closes = auction.bids_close
    else:
        closes, _ = _dates(market, max(declaration.date, market.business_date))
    if not declaration.date <= day <= closes:
        raise UserError(f"{name} takes bids from {declaration.date} to {closes}, not on {day}.")
    return declaration.one_time_bids.create(participant=participant, date=day, amount=amount), True


def advance_one_time_auctions(liquidation: Liquidation, day: date) -> None:
    for auction in liquidation.one_time_auctions.filter(status__in=(Status.OPEN, Status.AWARDED)).order_by(
        "id"
    ):
        if auction.status == Status.AWARDED:
            _transfer_portfolio(liquidation, auction, day)
        elif auction.bids_close <= day:
            _open_bids(liquidation, auction, day)


def _open_bids(liquidation: Liquidation, auction: OneTimeAuction, day: date) -> None:
    market, portfolio = liquidation.market, pieces_of(live(liquidation, OFFER).filter(one_time=auction))
    sealed = OneTimeBid.objects.filter(
        declaration__case=liquidation.case, declaration__withdrawn_on=None, auction=None, date__lte=day
    )
    bids = list(sealed.select_related("participant__counter_party").order_by("date", "id"))
    latest = {bid.participant_id: bid for bid in bids}
    in_breach, winner = defaults.in_breach(market, day), None
    for bid in sorted(bids, key=lambda bid: (-bid.amount, bid.date, bid.participant.code)):
        party = bid.participant.counter_party
        if bid != latest[bid.participant_id]:
            bid.outcome = "Replaced by a later bid."
        elif not bid.amount:
            bid.outcome = "Withdrawn."
        elif not len(portfolio):
            bid.outcome = "Nothing was left to sell."
        elif party.pk in in_breach:
            bid.outcome = "A party in breach cannot bid."
        elif party.is_terminated(day):
            bid.outcome = "A terminated party takes no new positions."
        elif winner:
            bid.outcome = "Outbid."
        else:
            crrs = portfolio.replace(owner=bid.participant_id)
            left = AUCTION_CREDIT.get().portfolio_credit(market, day, party, crrs, bid.amount, closing=True)
            winner, bid.explanation = bid if left.value >= 0 else None, left.to_json()
            bid.outcome = "Won." if winner else f"Failed the credit check by {dollars(-left.value)}."
        bid.auction = auction
        bid.save(update_fields=["auction", "outcome", "explanation"])
    if winner is None:
        _end(liquidation, auction, day, Status.NO_WINNER, "The one-time auction had no winner.")
        return
    item = Item(
        participant=winner.participant,
        source=Source.AUCTION,
        kind="one_time",
        operating_day=day,
        amount=winner.amount,
        description=f"The portfolio of {auction}",
        account=ACCOUNT,
        reference=f"one-time/{auction.pk}",
        explanation=Figure("Portfolio price", winner.amount, "the winning sealed bid").to_json(),
    )
    auction.item, auction.status = add_items(market, [item])[0], Status.AWARDED
    auction.save(update_fields=["item", "status"])


def _transfer_portfolio(liquidation: Liquidation, auction: OneTimeAuction, day: date) -> None:
    """The portfolio passes when it is paid for. A winner that defaults instead forfeits it."""
    item = auction.item
    if item is None or item.invoice is None:
        return
    unpaid = min(item.amount, max(ZERO, item.invoice.outstanding))
    declared = item.participant.counter_party.default_cases.filter(declared_on__isnull=False, closed_on=None)
    if not unpaid:
        pieces = _end(liquidation, auction, day, Status.SOLD, f"Sold whole in {auction}.")
        add_crrs(liquidation.market, pieces.replace(owner=item.participant_id), reason=f"Won in {auction}")
    elif item.invoice.cycle.closed and declared.exists():
        _end(liquidation, auction, day, Status.FORFEITED, "The winner of the one-time auction did not pay.")
        defaults.credit_note(item.invoice, day, unpaid, ACCOUNT, f"The portfolio of {auction} is voided")
    else:
        return
    inputs = {"bid": item.amount, "unpaid": unpaid}
    figure = Figure(f"Sale in {auction}", unpaid - item.amount, "−(bid − unpaid)", inputs)
    book_proceeds(liquidation, day, auction.name, figure, ACCOUNT)


def _end(liquidation: Liquidation, auction: OneTimeAuction, day: date, status: str, reason: str) -> Crrs:
    pieces = take_back(live(liquidation, OFFER).filter(one_time=auction), day)
    disposition = SOLD if status == Status.SOLD else VOID
    store(liquidation, make_parcels(liquidation, day, pieces, disposition, reason, one_time=auction))
    auction.status = status
    auction.save(update_fields=["status"])
    return pieces


# The first release's name.
carry_on = advance_one_time_auctions
