from typing import Any

import numpy as np

from crr.congestion.models import (
    ConstraintDay,
    Distribution,
    FuelPrice,
    NodeResource,
    PointZone,
    Pool,
    PreAssigned,
    RentDay,
    Share,
    ShortfallCharge,
)
from crr.congestion.rules.rent import Hour
from crr.congestion.services.constraints import sheet_of
from crr.congestion.services.rent import hour_labels
from crr.rules.arrays import price_of
from settlements.kernel.errors import UserError
from settlements.kernel.money import cents
from settlements.ledger.api import JournalCause
from settlements.markets.api.prices import STORAGE
from settlements.markets.services.points import load_points
from settlements.web import fields
from settlements.web.declare import EVERYONE, ActionCall, Own, Public, Resource, row_action


class RentDays(JournalCause):
    """Each operating day's congestion rent against its CRRs: what fell short, and what was left over."""

    model = RentDay
    path = "congestion-rent"
    visible = Public()
    columns = ("day", "rent", "crr_amounts", "shortfall", "surplus", "note")
    ordering = ("-day",)
    hidden = ("hours", "terms", "stamp")

    @row_action("Show hours", EVERYONE, reads=True)
    def by_hour(self, call: ActionCall) -> list[dict[str, Any]]:
        """Rent, CRR credits and charges, and the shortfall or surplus that they leave."""
        names = ("rent", "credits", "charges", "shortfall", "surplus")
        return [
            {"hour": label} | {name: str(cents(getattr(Hour.from_json(one), name))) for name in names}
            for label, one in zip(hour_labels(call.row.day), call.row.hours, strict=False)
        ]


class ShortfallCharges(Resource):
    """What a CRR owner gave back of a day's credits, as rent fell short. The month's end may refund it."""

    model = ShortfallCharge
    path = "crr-shortfall-charges"
    visible = Own("participant__counter_party")
    columns = ("operating_day", "participant", "amount", "difference", "version", "current")


class Distributions(JournalCause):
    """Each month's CRR balancing account and auction revenue, with their true-ups and resettlements."""

    model = Distribution
    path = "crr-distributions"
    visible = Public()
    columns = (
        "month",
        "kind",
        "run",
        "date",
        "income",
        "refund",
        "to_load",
        "kept",
        "fund_closing",
        "current",
    )
    ordering = ("-month", "kind", "-version")
    hidden = ("load", "stamp")
    inlines = ("shares",)


class Shares(Resource):
    """A participant's refund, or its part of a month's surplus or auction revenue."""

    model = Share
    path = "crr-shares"
    visible = Own("participant__counter_party")
    columns = ("distribution", "participant", "charge_type", "zone", "amount", "difference")


class ConstraintDays(Resource):
    """The DAM's shadow prices, deration factors and shift factors, by day. A correction adds a version."""

    model = ConstraintDay
    path = "dam-constraints"
    visible = Public()
    columns = ("day", "kind", "version", "current", "origin")
    ordering = ("-day", "kind", "-version")
    hidden = (*STORAGE, "keys")

    @row_action("Show figures", EVERYONE, {"point": fields.Text(required=False)}, reads=True)
    def figures(self, call: ActionCall, point: str = "") -> list[dict[str, str]]:
        """By hour and constraint. Shift factors are shown for one settlement point at a time."""
        sheet, number = sheet_of(call.row), 0
        if call.row.kind == ConstraintDay.Kind.SHIFT_FACTORS:
            if point not in (numbers := load_points(call.market).numbers):
                raise UserError(
                    f"There is no settlement point {point!r}." if point else "Name a settlement point."
                )
            number = numbers[point]
        labels, values = hour_labels(call.row.day), sheet.grid.over(np.array([number]), absent=0)[:, 0]
        return [
            {"hour": labels[hour], "constraint": name, "value": f"{price_of(value).normalize():f}"}
            for (hour, name), value in zip(sheet.keys, values, strict=True)
        ]


class FuelPrices(Resource):
    """Each day's fuel index price, which sets the hedge value at gas and diesel units."""

    model = FuelPrice
    path = "fuel-prices"
    visible = Public()
    columns = ("day", "price")
    ordering = ("-day",)


class NodeResources(Resource):
    """The resources at each node. Their categories set the hedge value below which no CRR is derated."""

    model = NodeResource
    path = "node-resources"
    visible = Public()
    columns = ("point", "resource", "category", "start", "end")
    search = ("point__code", "resource")
    staff_fields = ("minimum", "maximum")


class PointZones(Resource):
    """Each point's congestion management zone. Revenue from a path within one goes to that zone's load."""

    model = PointZone
    path = "point-zones"
    visible = Public()
    columns = ("point", "zone")
    search = ("point__code", "zone")


class PreAssignedCrrs(Resource):
    """CRRs that were allocated before their auction, with what they cost."""

    model = PreAssigned
    path = "pre-assigned-crrs"
    visible = Own("owner__counter_party")
    columns = ("reference", "owner", "with_refund", "price", "bill_on")
    search = ("reference",)


class Pools(Resource):
    """Monthly figures that were imported, as these books cannot work them out."""

    model = Pool
    path = "crr-pools"
    visible = Own("participant__counter_party")
    columns = ("month", "name", "zone", "participant", "value")
