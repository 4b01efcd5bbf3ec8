"""An auction: when things are due, and what came of it."""

from datetime import date
from typing import Any

from django.http import HttpRequest

from crr.auctions.models import Auction, Bid, LimitRequest
from crr.auctions.services.limits import deadlines
from crr.models import AuctionPriceSheet, Crr
from settlements.access.callers import Caller, caller_of
from settlements.web.admin import ResourceAdmin, button
from settlements.web.display import action_url
from settlements.web.relatives import INLINE_ROWS, table_of
from settlements.web.resources import resource_for

FACTS = ("market", "kind", "sequence", "share", "status", "posted_on", "withdrawn_on", "corrections")
CRR_COLUMNS = (
    "reference",
    "status",
    "owner",
    "hedge_type",
    "source",
    "sink",
    "block",
    "start",
    "mw",
    "price",
)


class AuctionAdmin(ResourceAdmin):
    model = Auction
    row_template = "console/auction.html"

    def buttons(self, caller: Caller, row: Any) -> list[dict[str, Any]]:
        found = super().buttons(caller, row)
        if row is None or row.withdrawn_on or row.posted_on:
            return found
        offered: list[tuple[Any, dict[str, Any]]] = []
        if row.status == "taking bids" and not row.closes_late:
            offered.append((Bid, {}))
        if row.market.business_date <= deadlines(row)[0]:
            offered.append((LimitRequest, {"counter_party": caller.counter_party}))
        return [
            button(action.label, action_url(model, "create", market=row.market, auction=row, **filled))
            for model, filled in offered
            if caller.has((action := resource_for(model).actions["create"]).roles)
        ] + found

    def row_context(self, request: HttpRequest, row: Auction) -> dict[str, Any]:
        caller, batches = caller_of(request), list(row.postings.values_list("batch", flat=True))
        crrs, sheets = resource_for(Crr), resource_for(AuctionPriceSheet)
        awarded = crrs.rows(caller, detail=False).filter(batch__in=batches)
        first = list(awarded.order_by("pk")[: INLINE_ROWS + 1])
        prices = list(sheets.rows(caller, detail=False).filter(batch__in=batches).order_by("month", "block"))
        return super().row_context(request, row) | {
            "facts": self.facts(row, [name for name in FACTS if self.resource.shows(caller, name)]),
            "deadlines": _deadlines(row),
            "crrs": first and table_of(crrs, first[:INLINE_ROWS], CRR_COLUMNS),
            "more_crrs": len(first) > INLINE_ROWS,
            "prices": prices,
        }


def _deadlines(auction: Auction) -> list[tuple[date, str, bool]]:
    """Each with whether it has passed."""
    request_by, assign_on = deadlines(auction)
    steps = [
        (auction.bids_open, "Bids open"),
        (request_by, "Last day to request a credit limit"),
        (assign_on, "Credit limits are assigned"),
        (auction.bids_close, "Last day for bids and offers"),
        (auction.results_date, "Results are posted"),
        (auction.start, "Its CRRs begin"),
        (auction.end, "Its CRRs end"),
    ]
    return [
        (day, what, day < auction.market.business_date) for day, what in sorted(steps, key=lambda one: one[0])
    ]
