"""Credit limits, bids and offers."""

from typing import Any

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Value, When

from crr.auctions.models import ALL_HOURS, Auction, AuctionLimit, Bid, BidResult, LimitRequest
from crr.auctions.services import limits
from crr.rules.blocks import BLOCKS
from crr.rules.book import HEDGES
from settlements.kernel.unlikely import unlikely
from settlements.markets.models import CODE_LENGTH, CounterParty, Participant
from settlements.web.declare import (
    CREDIT,
    PARTICIPANT,
    ActionCall,
    Own,
    Resource,
    Sealed,
    fields,
    list_action,
    row_action,
)

BIDS_CLOSED = Q(auction__bids_close__lt=F("auction__market__business_date"))


def _code(help_text: str = "") -> Any:
    return fields.Text(max_length=CODE_LENGTH, required=False, allow_blank=True, help_text=help_text)


class LimitRequests(Resource):
    """Requests for auction credit limits. A Counter-Party's latest for an auction holds."""

    model = LimitRequest
    path = "auction-limit-requests"
    visible = Own("counter_party")
    columns = ("auction", "counter_party", "date", "amount")
    totals = {}  # a later request replaces an earlier one

    @list_action(
        "Request a limit",
        {*PARTICIPANT, *CREDIT},
        {"auction": fields.Ref(Auction), "counter_party": fields.Ref(CounterParty), "amount": fields.Money()},
    )
    def create(self, call: ActionCall, **values: Any) -> LimitRequest:
        return limits.request_limit(**values)[0]


class AuctionLimits(Resource):
    """Credit limits as assigned or raised. The highest holds until the auction's results."""

    model = AuctionLimit
    visible = Own("counter_party")
    columns = ("auction", "counter_party", "date", "amount", "raised")
    totals = {}  # a raised limit replaces the one before

    @list_action(
        "Raise a limit",
        CREDIT,
        {
            "auction": fields.Ref(Auction),
            "counter_party": fields.Ref(CounterParty),
            "amount": fields.Money(help_text="The new limit."),
            "reason": fields.Text(max_length=200),
        },
    )
    def create(self, call: ActionCall, **values: Any) -> AuctionLimit:
        return limits.raise_limit(**values)[0]


class Bids(Resource):
    """Sealed bids and offers. Staff see them only after the auction's bids have closed."""

    model = Bid
    path = "auction-bids"
    visible = Sealed("participant__counter_party", until=BIDS_CLOSED)
    columns = (
        "reference",
        "auction",
        "participant",
        "status",
        "side",
        "hedge_type",
        "source",
        "sink",
        "tou",
        "mw",
        "price",
    )
    search = ("reference", "participant__code", "source__code", "sink__code")
    extra = {"status": fields.Text(help_text="Live, withdrawn, closed, awarded or not awarded.")}

    def queryset(self) -> QuerySet[Bid]:
        results = BidResult.objects.filter(bid=OuterRef("pk"))
        closed = Auction.with_withdrawn.filter(
            Q(bids_close__lt=F("market__business_date"))
            | Q(cleared_here=True)
            | Q(withdrawn_on__isnull=False),
            pk=OuterRef("auction"),
        )
        return Bid.objects.annotate(
            status=Case(
                When(withdrawn=True, then=Value("withdrawn")),
                When(Exists(results.filter(mw__gt=0)), then=Value("awarded")),
                When(Exists(results), then=Value("not awarded")),
                When(Exists(closed), then=Value("closed")),
                default=Value("live"),
            )
        )

    @list_action(
        "Bid or offer",
        PARTICIPANT,
        {
            "auction": fields.Ref(Auction),
            "participant": fields.Ref(Participant),
            "reference": fields.Text(max_length=CODE_LENGTH),
            "side": fields.Choice(Bid.Side),
            "hedge_type": fields.Choice(HEDGES),
            "source": _code(),
            "sink": _code(),
            "flowgate": _code(),
            "tou": fields.Choice([*BLOCKS, ALL_HOURS]),
            "start": fields.Date(required=False),
            "end": fields.Date(required=False),
            "mw": fields.Number(places=1, digits=7),
            "price": fields.Number(places=6, digits=5, help_text="In $/MWh."),
            "crr": _code("The CRR offered; by default, the oldest on the path."),
        },
    )
    def create(self, call: ActionCall, **values: Any) -> Bid:
        from crr.auctions.services.bids import place_bid
        from crr.auctions.services.chances import why_it_cannot_win

        bid = place_bid(**values)
        for cause in why_it_cannot_win(bid):
            unlikely("cannot win", f"{bid} cannot win as things stand. {cause}")
        return bid

    @row_action("Withdraw", PARTICIPANT, when=lambda bid: bid.status == "live")
    def withdraw(self, call: ActionCall) -> Bid:
        from crr.auctions.services.bids import withdraw_bid

        return withdraw_bid(call.row)
