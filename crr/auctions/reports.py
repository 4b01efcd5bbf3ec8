from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import Max, QuerySet

from crr.auctions.models import AuctionLimit, AwardBill, Bid, BindingConstraint, LimitRequest
from crr.auctions.services.calendar import find_auction, share_on_offer
from crr.auctions.services.limits import deadlines, released_on
from settlements.files import columns as c
from settlements.files.reporting import PUBLIC, SELF, Request, by_counter_party, by_participant, report

ONE_AUCTION = [c.Text("auction", optional=True, help="Only this auction.")]


def _chosen(rows: QuerySet[Any], request: Request) -> QuerySet[Any]:
    name = request.params.get("auction")
    rows = rows.filter(auction__market=request.market)
    return rows.filter(auction=find_auction(request.market, name)) if name else rows


@report(
    "auctions",
    columns=[
        "auction",
        "kind",
        "sequence",
        *map(c.Date, ("start", "end", "limits_due", "bids_open", "bids_close", "results_date")),
        c.Number("capacity", places=2),
        "status",
        "note",
    ],
    scope=PUBLIC,
)
def auctions(request: Request) -> Iterator[tuple[Any, ...]]:
    """The auction calendar, and how far each auction has come."""
    for auction in request.market.auctions.order_by("bids_open", "name"):
        run = auction.runs.exclude(status="superseded").values("status", "message").last()
        note = f"Clearing {run['status']}. {run['message']}".strip() if run else ""
        dates = auction.start, auction.end, deadlines(auction)[0], auction.bids_open, auction.bids_close
        state = 100 * share_on_offer(auction), auction.status, note
        yield auction.name, auction.kind, auction.sequence, *dates, auction.results_date, *state


@report(
    "auction-limits",
    columns=["auction", "counter_party", c.Money("requested"), c.Money("assigned"), c.Date("released")],
    parameters=ONE_AUCTION,
    scope=by_counter_party(),
)
def auction_limits(request: Request) -> Iterator[tuple[Any, ...]]:
    """Each Counter-Party's credit limit in each auction."""
    key = "auction__results_date", "auction__name", "counter_party__code"
    requests = _chosen(LimitRequest.objects.all(), request).order_by("date", "id")
    requested = {row[:3]: row[3] for row in requests.values_list(*key, "amount")}
    limits = _chosen(AuctionLimit.objects.filter(date__lte=request.market.business_date), request)
    assigned = {row[:3]: row[3] for row in limits.values_list(*key).annotate(Max("amount"))}
    released = {
        one.name: released_on(one, request.market.business_date) for one in request.market.auctions.all()
    }
    for row in sorted(requested.keys() | assigned.keys()):
        yield *row[1:], requested.get(row), assigned.get(row), released[row[1]]


@report(
    "auction-bids",
    columns=[
        *("auction", "participant", "reference", "side", "hedge_type", "source", "sink", "flowgate", "tou"),
        c.Date("start"),
        c.Date("end"),
        c.Number("mw", places=1),
        c.Number("price"),
        c.Number("awarded_mw", places=1),
        c.Number("clearing_price"),
        "note",
    ],
    parameters=ONE_AUCTION,
    scope=SELF,
)
def auction_bids(request: Request) -> Iterable[tuple[Any, ...]]:
    """Bids and offers, with their results once posted. Staff see them only after the bids have closed."""
    bids = _chosen(Bid.objects.filter(withdrawn=False), request)
    if request.counter_party:
        bids = bids.filter(participant__counter_party=request.counter_party)
    else:
        if sealed := bids.filter(auction__bids_close__gte=request.market.business_date).count():
            request.warn(f"{sealed:,} bids and offers are sealed until their auctions' bids close.")
        bids = bids.filter(auction__bids_close__lt=request.market.business_date)
    return bids.order_by("auction__name", "participant__code", "reference").values_list(
        *("auction__name", "participant__code", "reference", "side", "hedge_type"),
        *("source__code", "sink__code", "flowgate__code", "tou", "start", "end", "mw", "price"),
        *("result__mw", "result__price", "result__note"),
    )


@report(
    "auction-constraints",
    columns=[
        "auction",
        "constraint",
        c.Month("month"),
        "tou",
        "direction",
        c.Float("flow", places=3),
        c.Float("limit", places=3),
        c.Float("shadow_price"),
    ],
    parameters=ONE_AUCTION,
    scope=PUBLIC,
)
def auction_constraints(request: Request) -> Iterable[tuple[Any, ...]]:
    """The constraints that set prices in the auctions cleared here."""
    order = "auction__name", "name", "month", "tou", "direction"
    binding = _chosen(BindingConstraint.objects.all(), request).order_by(*order)
    return binding.values_list(*order, "flow", "limit", "shadow_price")


@report(
    "auction-bills",
    columns=[
        "auction",
        "participant",
        c.Money("purchases"),
        c.Money("amount"),
        "invoice",
        "status",
        c.Date("date"),
        c.Money("option_fee"),
    ],
    parameters=ONE_AUCTION,
    scope=by_participant(),
)
def auction_bills(request: Request) -> Iterable[tuple[Any, ...]]:
    """What each participant owes for its awards, and whether they are unpaid, owned or forfeited."""
    order = "auction__name", "participant__code"
    bills = _chosen(AwardBill.objects.all(), request).order_by(*order, "id")
    return bills.values_list(
        *order, "purchases", "amount", "item__invoice__number", "status", "decided_on", "option_fee"
    )
