"""The auction calendar."""

from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from crr.auctions.models import Auction
from crr.auctions.models.calendar import NAME_LENGTH
from crr.auctions.rules.calendar import LONG_TERM, MONTHLY, SEQUENCES
from crr.auctions.services import calendar, clearing
from settlements.billing.actions import Correctable, corrects
from settlements.jobs.models import Job
from settlements.kernel.errors import UserError
from settlements.web.declare import SETTLEMENT, ActionCall, Public, fields, list_action, row_action

_DATES = ("bids_open", "bids_close", "results_date")
_TERMS = {
    **{name: fields.Date() for name in _DATES},
    "share": fields.Number(
        places=6, min_value=Decimal(0), max_value=Decimal(1), required=False, allow_null=True
    ),
}


def _name(auction: Auction) -> str:
    """A withdrawn auction's name may be another's by now, so nothing more is done from its page."""
    if auction.withdrawn_on:
        raise UserError(f"{auction} was withdrawn on {auction.withdrawn_on}.")
    return auction.name


def _can_be_cleared(auction: Auction) -> bool:
    too_late = auction.closes_late or auction.market.business_date > auction.start
    return auction.status in ("closed", "no results on file") and not (auction.outside_results or too_late)


class Auctions(Correctable):
    """The auction calendar."""

    model = Auction
    visible = Public()
    key = "name"
    columns = ("name", "market", "kind", "start", "end", *_DATES, "status")
    ordering = ("bids_open",)
    extra = {"status": fields.Text()}
    inlines = ("limits", "bills", "binding_constraints", "runs")

    withdraw = corrects("withdraw_auction", "Withdraw", _name, when=lambda row: row.status == "planned")

    def queryset(self) -> QuerySet[Auction]:
        return Auction.with_withdrawn.prefetch_related("market")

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
    def create(self, call: ActionCall, **values: Any) -> Auction:
        return calendar.record_auction(call.market, **values)[0]

    @row_action(
        "Revise",
        SETTLEMENT,
        _TERMS,
        prefill=True,
        when=lambda row: not row.withdrawn_on and row.bids_close >= row.market.business_date,
    )
    def revise(self, call: ActionCall, **terms: Any) -> Auction:
        """Changes the dates or the share of an auction whose bids have not closed."""
        _name(call.row)
        fixed = {
            name: getattr(call.row, name) for name in ("name", "kind", "start", "end", "sequence", "share")
        }
        return calendar.record_auction(call.market, **fixed | terms, revise=True)[0]

    @row_action("Clear", SETTLEMENT, when=_can_be_cleared)
    def clear(self, call: ActionCall) -> Job:
        """Clears the auction with today's network and book, in place of any clearing that has not posted."""
        _name(call.row)
        return clearing.clear_again(call.row, call.user)
