from django.db.models import F, Q, QuerySet

from crr import services
from crr.models import (
    AuctionPriceSheet,
    BaseLoading,
    Batch,
    Crr,
    Ownership,
    Pack,
    Reduction,
    SettledDay,
    Settlement,
)
from crr.rules.arrays import price_of
from crr.services.status import GONE, with_status
from crr.services.voiding import void_crrs
from settlements.kernel.errors import UserError
from settlements.markets.api.prices import (  # noqa: F401 (released under this path too)
    STORAGE,
    DamOutages,
    Points,
    PriceCorrections,
    PriceDays,
)
from settlements.markets.services.grids import grid_of
from settlements.web import fields
from settlements.web.declare import EVERYONE, SETTLEMENT, ActionCall, Own, Public, Resource, row_action


class Batches(Resource):
    """CRRs recorded together: a file's new rows, an auction's results, or an act of a liquidation."""

    model = Batch
    path = "crr-batches"
    columns = ("id", "kind", "auction", "origin", "first", "last", "count", "effective", "market")
    search = ("auction", "origin")


class BaseLoadings(Resource):
    """The base loadings on file. Each ends its holders' older CRRs that it leaves out of its month."""

    model = BaseLoading
    path = "crr-base-loadings"
    columns = ("batch", "whole_market")
    hidden = ("owners", "references")


class AuctionPriceSheets(Resource):
    """One auction's shadow prices at every point, for one month and block."""

    model = AuctionPriceSheet
    visible = Public(
        when=Q(batch__effective=None) | Q(batch__effective__lte=F("batch__market__business_date"))
    )
    columns = ("month", "block", "auction", "count")
    ordering = ("-month", "block")
    search = ("batch__auction",)
    extra = {"auction": fields.Text()}
    hidden = STORAGE

    def queryset(self) -> QuerySet[AuctionPriceSheet]:
        return AuctionPriceSheet.objects.annotate(auction=F("batch__auction"))

    @row_action("Show prices", EVERYONE, reads=True)
    def prices(self, call: ActionCall) -> list[dict[str, str]]:
        """An obligation's price is its source's less its sink's."""
        grid, codes = grid_of(call.row), services.load_points(call.market).codes
        prices = sorted(zip((codes[number] for number in grid.points), grid.values[0], strict=True))
        return [{"point": code, "price": str(price_of(micros))} for code, micros in prices]


class Crrs(Resource):
    """CRRs as they were bought or first held, and sales. The crr-positions report shows what is left."""

    model = Crr
    visible = Own("owner__counter_party")
    columns = (
        "reference",
        "status",
        "owner",
        "hedge_type",
        "source",
        "sink",
        "block",
        "start",
        "end",
        "mw",
        "price",
    )
    found_by = "reference"
    search = ("reference",)
    filters = ("reference",)
    inlines = ("reductions",)
    extra = {"status": fields.Text(help_text="Such as held, unpaid, sold, repossessed or void.")}

    def queryset(self) -> QuerySet[Crr]:
        return with_status(Crr.objects.all())

    @row_action(
        "Void", SETTLEMENT, {"reason": fields.Text(max_length=200)}, when=lambda crr: crr.status not in GONE
    )
    def void(self, call: ActionCall, reason: str) -> str:
        """Voids a CRR that was imported by mistake, for all its days. Closed days are resettled."""
        voided, billed = void_crrs(call.market, [call.row.reference], reason)
        if not voided:
            raise UserError(f"{call.row} is void already.")
        return f"{call.row} is void." + (
            " Its award has been billed, and that amount stands." if billed else ""
        )


class Reductions(Resource):
    """MW that came off a CRR: by a sale, a base loading, a liquidation or a voiding."""

    model = Reduction
    path = "crr-reductions"
    visible = Own("owner__counter_party")
    columns = ("crr", "owner", "reason", "start", "end", "mw")


class Ownerships(Resource):
    """When a participant's purchases in an auction were paid for, and so began to settle."""

    model = Ownership
    path = "crr-ownerships"
    visible = Own("participant__counter_party")
    columns = ("participant", "batch", "date")


class Packs(Resource):
    """The packed copies of CRRs that calculations read, one for each batch and owner."""

    model = Pack
    path = "crr-packs"
    columns = ("batch", "owner", "first", "last")


class SettledDays(Resource):
    """Operating days with CRRs: which still lack prices, and which the next close will resettle."""

    model = SettledDay
    path = "crr-days"
    columns = ("day", "unpriced_crrs", "real_time", "stale", "market")
    ordering = ("-day",)
    conditions = {"unpriced": Q(unpriced_crrs__gt=0)}


class Settlements(Resource):
    """What a participant's CRRs came to on an operating day. A resettlement adds a version."""

    model = Settlement
    visible = Own("participant__counter_party")
    columns = ("operating_day", "participant", "amount", "difference", "unpriced_crrs", "version", "current")
    hidden = ("hours",)  # the crr-hours report shows them in dollars
    conditions = {"unpriced": Q(unpriced_crrs__gt=0)}
