from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q

from crr.liquidation.models import (
    Liquidation,
    OneTimeAuction,
    OneTimeBid,
    OutsideAward,
    OutsideResult,
    Parcel,
    Proceeds,
    Repossession,
)
from crr.liquidation.services import one_time, outlook, tracking
from settlements.kernel.errors import UserError
from settlements.kernel.explain import plain
from settlements.markets.models import CODE_LENGTH, CounterParty, Participant
from settlements.web.declare import (
    EVERYONE,
    PARTICIPANT,
    STAFF,
    ActionCall,
    Public,
    Resource,
    Sealed,
    fields,
    list_action,
    row_action,
)


class Liquidations(Resource):
    """The disposal of each declared default's CRRs. Every participant may follow it."""

    model = Liquidation
    visible = Public()
    columns = ("case", "market", "method", "declared_on", "finished_on")
    reveals = ("case",)
    hidden = ("next_step",)
    inlines = ("repossessions", "one_time_auctions", "proceeds", "parcels")

    @row_action("Progress", EVERYONE, reads=True)
    def progress(self, call: ActionCall) -> dict[str, Any]:
        """MW by disposition, summed over months and blocks, and anything that it is waiting for."""
        return plain(vars(tracking.progress(call.row)))

    @row_action(
        "Follow a CRR", EVERYONE, {"crr": fields.Text(max_length=CODE_LENGTH, label="CRR ID")}, reads=True
    )
    def follow(self, call: ActionCall, crr: str) -> list[dict[str, Any]]:
        """Every step that each month of one repossessed CRR has taken."""
        if steps := list(tracking.trace(call.row, crr)):
            return plain(steps)
        raise UserError(f"CRR {crr} is not among those of this liquidation.")

    @row_action("Likely end", STAFF, reads=True, when=lambda row: not row.finished_on)
    def outlook(self, call: ActionCall) -> dict[str, Any]:
        """The likely final debt at the latest prices."""
        found = outlook.outlook(call.row)
        return plain(found.summary()) | {"explanation": found.explained().to_json()}

    @list_action(
        "Preview",
        STAFF,
        {
            "counter_party": fields.Ref(CounterParty),
            "date": fields.Date(
                required=False, help_text="The day of the declaration. Default: the open day."
            ),
            "debt": fields.Money(
                required=False,
                min_value=Decimal(0),
                help_text="Debt after collateral, beyond any on the books.",
            ),
        },
        reads=True,
    )
    def preview(
        self,
        call: ActionCall,
        counter_party: CounterParty,
        date: date | None = None,
        debt: Decimal | None = None,
    ) -> list[dict[str, Any]]:
        """What each method would settle, offer and void, and the likely final debt. It changes nothing."""
        return plain([found.summary() for found in outlook.preview(counter_party, date, debt)])


class Repossessions(Resource):
    """The CRRs that a liquidation took on one day."""

    model = Repossession
    visible = Public()
    columns = ("liquidation", "date", "count", "forfeited")


class Parcels(Resource):
    """Repossessed MW of one month, block and hedge type. Those with no `replaced_on` are in force."""

    model = Parcel
    path = "liquidation-parcels"
    visible = Public()
    columns = (
        "month",
        "tou",
        "hedge_type",
        "disposition",
        "auction",
        "mw",
        "offer_price",
        "price",
        "replaced_on",
    )
    hidden = ("own_sale",)
    ordering = ("liquidation", "month", "tou", "hedge_type", "pk")
    search = ("liquidation__case__reference", "auction__name", "reason")


class AuctionProceeds(Resource):
    """A liquidation's proceeds from each auction. A gain is negative."""

    model = Proceeds
    visible = Public()
    columns = ("liquidation", "auction", "date", "amount")
    search = ("auction", "liquidation__case__reference")


class OneTimeAuctions(Resource):
    """Sales of a whole portfolio to the highest sealed bid."""

    model = OneTimeAuction
    visible = Public()
    key = "name"
    columns = ("name", "bids_open", "bids_close", "handover", "status")

    @row_action(
        "Bid",
        PARTICIPANT,
        {"participant": fields.Ref(Participant), "amount": fields.Money(help_text="0 withdraws your bid.")},
        when=lambda auction: auction.status == OneTimeAuction.Status.OPEN,
    )
    def bid(self, call: ActionCall, participant: Participant, amount: Decimal) -> OneTimeBid:
        """Places a sealed bid for the whole portfolio, in place of the participant's earlier one."""
        if call.row.status != OneTimeAuction.Status.OPEN:
            raise UserError(f"The bids of {call.row} closed on {call.row.bids_close}.")
        return one_time.record_bid(
            call.row.liquidation.case.declarations.earliest("id"), participant, amount
        )[0]


class OneTimeBids(Resource):
    """Sealed bids for a whole portfolio. Staff see one only once it has been opened."""

    model = OneTimeBid
    visible = Sealed("participant__counter_party", until=Q(auction__isnull=False))
    columns = ("declaration", "participant", "date", "amount", "outcome")
    reveals = ("declaration",)


class OutsideResults(Resource):
    """A default's results in one auction. They arrive by the `liquidation-awards` import."""

    model = OutsideResult
    columns = ("declaration", "auction", "status", "message")
    inlines = ("awards",)


class OutsideAwards(Resource):
    """The rows of the `liquidation-awards` import."""

    model = OutsideAward
    columns = ("result", "month", "tou", "hedge_type", "crr", "mw", "price", "replaced")
