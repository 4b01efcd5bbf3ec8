from datetime import date
from typing import Any

from django.db.models import QuerySet

from settlements.markets.models import CODE_LENGTH, DamOutage, Point, PointType, PriceCorrection, PriceDay
from settlements.markets.services.grids import grid_of
from settlements.markets.services.point_types import record_point_types
from settlements.markets.services.price_listing import priced_hours
from settlements.markets.services.prices import record_outage, withdraw_outage
from settlements.web import fields
from settlements.web.declare import (
    EVERYONE,
    SETTLEMENT,
    ActionCall,
    Public,
    Resource,
    list_action,
    row_action,
)

STORAGE = ("places", "width", "checksum")


class Points(Resource):
    """Settlement points, flowgates and meters. They are created as price and CRR files name them."""

    model = Point
    visible = Public()
    key = "code"
    columns = ("code", "kind", "market")
    ordering = ("code",)
    hidden = ("number",)


class PointTypes(Resource):
    """Each point's type. The latest that was set by hand holds, or else the latest from a price file."""

    model = PointType
    visible = Public()
    columns = ("point", "type", "by_hand", "recorded", "market")
    search = ("point__code",)
    staff_fields = ("origin",)

    @list_action(
        "Set a point's type",
        SETTLEMENT,
        {"point": fields.Text(max_length=CODE_LENGTH), "type": fields.Choice(PointType.Type)},
    )
    def create(self, call: ActionCall, point: str, type: str) -> PointType:
        """Days that were settled with the point as another sort of place are settled again."""
        record_point_types(call.market, {point: type})
        return PointType.objects.filter(market=call.market, point__code=point, by_hand=True).latest("pk")


class PriceDays(Resource):
    """Each version of a day's prices of one kind, such as DAM, real-time, meter or ancillary service."""

    model = PriceDay
    path = "price-days"
    visible = Public()
    columns = ("day", "kind", "version", "current", "count", "corrected", "market")
    ordering = ("-day", "-version")
    search = ("origin",)
    hidden = STORAGE
    staff_fields = ("origin",)

    @row_action(
        "Show prices", EVERYONE, {"point": fields.Text(required=False, help_text="All if empty.")}, reads=True
    )
    def prices(self, call: ActionCall, point: str | None = None) -> list[dict[str, Any]]:
        """The prices of this version, in $/MWh."""
        rows = priced_hours(call.market, call.row.kind, call.row.day, grid_of(call.row), point)
        return [row | {"price": str(row["price"])} for row in rows]


class PriceCorrections(Resource):
    """The rows of ERCOT's correction files. Of those for one price, the latest counts."""

    model = PriceCorrection
    visible = Public()
    columns = ("day", "kind", "point", "hour_ending", "interval", "original", "corrected", "time", "market")
    ordering = ("-day", "period", "-time")
    search = ("point__code",)
    hidden = ("period",)
    staff_fields = ("origin",)

    def queryset(self) -> QuerySet[Any]:
        """One row for a zone's interval, as released. The energy-weighted twin shows in its day of prices."""
        return PriceCorrection.objects.exclude(kind=PriceDay.Kind.WEIGHTED)


class DamOutages(Resource):
    """Days for which the DAM did not run. Their CRRs settle on the hourly mean of real-time prices."""

    model = DamOutage
    visible = Public()
    columns = ("day", "reason", "withdrawn", "market")
    ordering = ("-day",)
    search = ("reason",)

    @list_action(
        "Record that the DAM did not run",
        SETTLEMENT,
        {"day": fields.Date(), "reason": fields.Text(default="", allow_blank=True, max_length=1000)},
    )
    def create(self, call: ActionCall, day: date, reason: str) -> DamOutage:
        """A day that is waiting for DAM prices goes on as soon as it has real-time ones."""
        return record_outage(call.market, day, reason)[0]

    @row_action("Withdraw", SETTLEMENT, when=lambda row: not row.withdrawn)
    def withdraw(self, call: ActionCall) -> DamOutage:
        """The day then settles, or is resettled, on DAM prices."""
        if not call.row.withdrawn:
            withdraw_outage(call.market, call.row.day)
        return DamOutage.objects.get(pk=call.row.pk)
