"""The auction calendar."""

from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from crr.auctions.models import Auction
from crr.auctions.models.calendar import NAME_LENGTH
from crr.auctions.rules.calendar import LONG_TERM, MONTHLY, SEQUENCES
from crr.auctions.services import calendar, clearing
from settlements.jobs.models import Job
from settlements.web.declare import SETTLEMENT, Call, Public, Resource, fields, list_action, row_action

_DATES = ("bids_open", "bids_close", "results_date")
_TERMS = {
    **{name: fields.Date() for name in _DATES},
    "share": fields.Number(
        places=6, min_value=Decimal(0), max_value=Decimal(1), required=False, allow_null=True
    ),
}


class Auctions(Resource):
    """The auction calendar."""

    model = Auction
    visible = Public()
    key = "name"
    columns = ("name", "market", "kind", "start", "end", *_DATES, "status")
    ordering = ("bids_open",)
    extra = {"status": fields.Text()}
    inlines = ("runs",)

    def queryset(self) -> QuerySet[Auction]:
        return Auction.objects.prefetch_related("market")

    @list_action(
        "Add an auction",
        SETTLEMENT,
        {
            "name": fields.Text(max_length=NAME_LENGTH),
            "kind": fields.Choice([MONTHLY, LONG_TERM]),
            "sequence": fields.Integer(min_value=1, max_value=SEQUENCES, required=False),
            "start": fields.Date(),
            "end": fields.Date(),
            **_TERMS,
        },
    )
    def create(self, call: Call, **values: Any) -> Auction:
        return calendar.record_auction(call.market, **values)[0]

    @row_action(
        "Revise",
        SETTLEMENT,
        _TERMS,
        prefill=True,
        when=lambda row: row.bids_close >= row.market.business_date,
    )
    def revise(self, call: Call, **terms: Any) -> Auction:
        """Changes the dates or the share of an auction whose bids have not closed."""
        fixed = {
            name: getattr(call.row, name) for name in ("name", "kind", "start", "end", "sequence", "share")
        }
        return calendar.record_auction(call.market, **fixed | terms, revise=True)[0]

    @row_action(
        "Clear", SETTLEMENT, when=lambda row: row.bids_close < row.market.business_date and not row.posted_on
    )
    def clear(self, call: Call) -> Job:
        """Clears the auction with today's network and book, in place of any clearing that has not posted."""
        return clearing.clear_again(call.row, call.user)
