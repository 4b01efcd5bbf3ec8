"""Fuel prices, nodes' resources, zones, pre-assigned CRRs and monthly pools. A row replaces its like."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

import polars as pl
from django.db.models import Max, Min, Model, Sum

from crr.congestion.models import FuelPrice, NodeResource, PointZone, Pool, PreAssigned
from crr.congestion.rules.resources import CATEGORIES, RMR
from crr.congestion.services.revenue import is_partial
from crr.congestion.services.terms import FUEL_PRICE_LASTS, deration_changed
from crr.models import Crr
from crr.rules.book import FGR, HEDGES
from crr.services.days import book_changed
from settlements.files import columns as c
from settlements.files.importing import Import, Layout, Row, Table, import_kind
from settlements.markets.imports.shared import introduce, price_column, require_plausible_dates
from settlements.markets.services.points import POINT, load_points

_WITHDRAWN = c.Flag("withdrawn", default=False, help="Y removes a row that was imported by mistake")
_POINT = c.Code("point", aliases=("SettlementPoint", "SettlementPointName"))
Name = Pool.Name
NEARLY = Decimal("0.0001")


class _Rows:
    """The market's rows of one model, by the fields that tell them apart."""

    def __init__(self, run: Import, model: type[Model], *key: str) -> None:
        self.run, self.model, self.key = run, model, key
        stored = model._default_manager.filter(market=run.market)
        self.stored: dict[tuple[Any, ...], Any] = {
            tuple(getattr(one, name) for name in key): one for one in stored
        }

    def put(self, row: Row, **values: Any) -> bool:
        """Says whether anything changed."""
        old = self.stored.get(tuple(values[name] for name in self.key))
        if row.withdrawn:
            if not old:
                row.fail("withdrawn", "there is no such row on file to withdraw")
            old.delete()
            outcome = "withdrawn"
        elif old and all(getattr(old, name) == value for name, value in values.items()):
            outcome = "already on file"
        else:
            one = old or self.model(market=self.run.market)
            for name, value in values.items():
                setattr(one, name, value)
            one.save()
            outcome = "corrected" if old else "recorded"
        self.run.count(f"{self.model._meta.verbose_name_plural} {outcome}")
        return outcome != "already on file"


def _point_ids(run: Import, table: Table) -> Mapping[str, int]:
    introduce(run, table, POINT, ["point"])
    points = load_points(run.market)
    return dict(zip(points.codes, points.ids, strict=True))


def _resettling(run: Import, days: int) -> None:
    if days:
        run.count("settled days to resettle at the next close", days)


@import_kind(
    "fuel-prices",
    Layout(
        c.Date("date", aliases=("operating_day", "DeliveryDate")),
        c.Number("price", aliases=("FIP",), places=5, minimum=0, maximum=99_999),
        _WITHDRAWN,
    ),
    sealed=False,
    validate=lambda run, table: require_plausible_dates(table, "date"),
    unique=["date"],
)
def fuel_prices(run: Import, table: Table) -> None:
    """The fuel index price of each day, in $/MMBtu, which sets the hedge value at gas and diesel units."""
    book, changed = _Rows(run, FuelPrice, "day"), []
    for row in table.rows():
        with row.checked():
            if book.put(row, day=row.date, price=row.price):
                changed.append(row.date)
    if changed:
        _resettling(run, deration_changed(run.market, min(changed), max(changed) + FUEL_PRICE_LASTS))


@import_kind(
    "node-resources",
    Layout(
        _POINT,
        c.Choice("category", list(CATEGORIES)),
        c.Code("resource", optional=True, help="needed to tell apart two units of one category"),
        c.Date("start", optional=True),
        c.Date("end", optional=True),
        price_column("minimum", optional=True, help="a must-run unit's offer at its low limit"),
        price_column("maximum", optional=True, help="and at its high limit"),
        _WITHDRAWN,
    ),
    sealed=False,
)
def node_resources(run: Import, table: Table) -> None:
    """The categories of the resources at each node, which set its hedge value in deration."""
    table.frame = table.frame.with_columns(pl.coalesce("resource", "category").alias("resource"))
    table.distinct("point", "resource", "start")
    ids, book, starts = _point_ids(run, table), _Rows(run, NodeResource, "point_id", "resource", "start"), []
    for row in table.rows():
        with row.checked():
            offers = row.filled("minimum", "maximum")
            if len(offers) != (2 if row.category == RMR else 0):
                row.fail(
                    "category", f"only the category {RMR} has a minimum and a maximum, and it needs both"
                )
            if offers and row.minimum > row.maximum:
                row.fail("minimum", "is above the maximum")
            if row.start and row.end and row.end < row.start:
                row.fail("end", "is before the start")
            names = ("resource", "category", "start", "end", "minimum", "maximum")
            if book.put(row, point_id=ids[row.point], **{name: row[name] for name in names}):
                starts.append(row.start or date.min)
    if starts:
        _resettling(run, deration_changed(run.market, min(starts), None))


@import_kind(
    "point-zones",
    Layout(_POINT, c.Code("zone", aliases=("CMZ",)), _WITHDRAWN),
    sealed=False,
    unique=["point"],
)
def point_zones(run: Import, table: Table) -> None:
    """Each point's congestion management zone of 2003. A path within one zone earns zonal revenue."""
    ids, book = _point_ids(run, table), _Rows(run, PointZone, "point_id")
    for row in table.rows():
        with row.checked():
            book.put(row, point_id=ids[row.point], zone=row.zone.upper())


@import_kind(
    "pre-assigned-crrs",
    Layout(
        c.Code("crr_id"),
        c.Flag("with_refund", aliases=("refund",), default=False),
        price_column("price", optional=True, help="what its holder pays for a MWh; default: its own price"),
        c.Date("bill_on", optional=True, help="when to invoice its cost; empty if it was paid elsewhere"),
        _WITHDRAWN,
    ),
    unique=["crr_id"],
)
def pre_assigned(run: Import, table: Table) -> None:
    """Which CRRs on file were pre-assigned, what they cost, and which of them are with refund."""
    market, book = run.market, _Rows(run, PreAssigned, "reference")
    named = Crr.objects.filter(
        market=market, side=Crr.Side.BUY, reference__in=table.frame["crr_id"].to_list()
    )
    crrs, changed = {one.reference: one for one in named.order_by("-edition", "-start")}, []
    awarded = set(named.filter(batch__auction_posting__isnull=False).values_list("reference", flat=True))
    for row in table.rows():
        with row.checked():
            crr, old = crrs.get(row.crr_id), book.stored.get((row.crr_id,))
            if not crr:
                row.fail("crr_id", f"there is no CRR {row.crr_id}; import it first, with crr-holdings")
            price = crr.price if row.price is None else row.price
            if row.with_refund and crr.hedge_type == HEDGES[FGR]:
                row.fail("with_refund", "a flowgate right has no path to use, so it cannot be with refund")
            if row.crr_id in awarded and (row.bill_on or price != crr.price):
                row.fail("crr_id", "is billed with its auction's awards, at its own price")
            if old and old.item_id and (row.withdrawn or (old.price, old.bill_on) != (price, row.bill_on)):
                row.fail("crr_id", "has been billed, so its price and date stand")
            if bool(old and old.with_refund) != (row.with_refund and not row.withdrawn):
                changed.append(row.crr_id)
            terms = {"with_refund": row.with_refund, "price": price, "bill_on": row.bill_on}
            book.put(row, reference=row.crr_id, owner_id=crr.owner_id, **terms)
    if changed:
        span = named.filter(reference__in=changed).aggregate(first=Min("start"), last=Max("end"))
        book_changed(market, span["first"], span["last"])


@import_kind(
    "crr-pools",
    Layout(
        c.Month("month"),
        c.Choice("name", Name.values),
        c.Number("value", places=12, digits=13),
        c.Code("zone", optional=True),
        c.Code("participant", optional=True),
        _WITHDRAWN,
    ),
    unique=["month", "name", "zone", "participant"],
)
def crr_pools(run: Import, table: Table) -> None:
    """A month's auction revenue, balancing account or load ratio shares, where these books lack them."""
    ids = dict(run.market.participants.values_list("code", "pk"))
    book = _Rows(run, Pool, "month", "name", "zone", "participant_id")
    for row in table.rows():
        with row.checked():
            is_share = row.name in (Name.MLRS, Name.MLRSZ)
            for column, needed in (
                ("zone", row.name in (Name.CRRZREV, Name.MLRSZ)),
                ("participant", is_share),
            ):
                if needed != bool(row[column]):
                    row.fail(column, f"{row.name} {'needs a' if needed else 'takes no'} {column}")
            if is_share and not 0 <= row.value <= 1:
                row.fail("value", "a share lies between 0 and 1")
            if row.name.endswith("TOT") and not is_partial(run.market, row.month):
                row.fail(
                    "name", f"{row.name} is worked out here; it is imported only while market.scope is own"
                )
            key = {"month": row.month, "name": row.name, "zone": (row.zone or "").upper()}
            book.put(row, **key, participant_id=row.find("participant", ids), value=row.value)
    for month, zone, whole in (
        run.market.crr_pools.filter(participant__isnull=False)
        .values_list("month", "zone")
        .annotate(Sum("value"))
    ):
        if month in table.frame["month"] and abs(whole - 1) > NEARLY and not is_partial(run.market, month):
            where = f"{month:%Y-%m} {zone}".strip()
            run.warn(f"The shares of {where} add up to {whole.normalize():f}. They are scaled to 1.")
