"""Congestion's part of the `moving-out` report."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Max, Sum

from crr.congestion.models import Distribution, Pool
from crr.congestion.services.changes import in_use
from crr.congestion.services.revenue import fees_by_month, month_revenue, paid_lines, undistributed_revenue
from crr.models import Batch
from crr.reports import holdings_to_move
from settlements.billing.models import Source
from settlements.files.reporting import Request
from settlements.jobs.services import Day
from settlements.kernel.money import ZERO, dollars, total
from settlements.kernel.months import ONE_DAY, each_month, month_end, month_label, month_of
from settlements.markets.models import Market
from settlements.moving.exporting import export, left_behind

Rows = Iterable[tuple[Any, ...]]
REVENUE = Pool.Name.CRRZREV.value, Pool.Name.CRRNZREV.value


@export("fuel-prices", "date price")
def fuel_prices(request: Request) -> Rows:
    return request.market.fuel_prices.order_by("day").values_list("day", "price")


@export("node-resources", "point resource category start end minimum maximum")
def node_resources(request: Request) -> Rows:
    found = request.market.node_resources.order_by("point__code", "resource", "start")
    return found.values_list("point__code", "resource", "category", "start", "end", "minimum", "maximum")


@export("point-zones", "point zone")
def point_zones(request: Request) -> Rows:
    return request.market.point_zones.order_by("point__code").values_list("point__code", "zone")


@export("pre-assigned-crrs", "crr_id with_refund price bill_on")
def pre_assigned(request: Request) -> Rows:
    """One that is not still to be billed has no price, as its cost is in the pools."""
    rows = {one.reference: one for one in request.market.pre_assigned.all()}
    for _, name, *_ in holdings_to_move(Request(request.market)) if rows else ():
        if one := rows.get(name) or rows.get(name.rpartition("/")[0]):
            cost = (one.price, one.bill_on) if one.bill_on and not one.item_id else (ZERO, None)
            yield name, one.with_refund, *cost


@export("crr-pools", "month name zone participant value")
def pools(request: Request) -> Rows:
    """CRRs move as holdings, which earn no revenue, so what their months have collected goes as pools."""
    market, first = request.market, month_of(request.market.business_date)
    if not in_use(Day(market, market.business_date)):
        return
    imported = market.crr_pools.filter(month__gte=first).order_by("month", "name", "zone", "pk")
    others = imported.exclude(name__in=REVENUE)
    for month, *rest in others.values_list("month", "name", "zone", "participant__code", "value"):
        yield f"{month:%Y-%m}", *rest
    ends = market.crr_batches.aggregate(day=Max("last")), imported.aggregate(day=Max("month"))
    for month in each_month(first, max(end["day"] or first for end in ends)):
        for zone, pool in month_revenue(market, month).items():
            if pool.value:
                yield f"{month:%Y-%m}", REVENUE[not zone], zone, None, pool.value


@left_behind
def congestion(market: Market) -> Iterator[str]:
    today = market.business_date
    if market.constraint_days.filter(day__gte=today).exists():
        yield "Shadow prices, deration factors and shift factors do not move. Import their files again."
    if not in_use(Day(market, today)):
        return
    owed = undistributed_revenue(market, market.start, month_of(today) - ONE_DAY).revenue
    for month in sorted({month for month, _ in owed}):
        amount = total(value for (own, _), value in owed.items() if own == month)
        yield f"The new market will not distribute {month_label(month)}'s auction revenue, {dollars(amount)}."
    unpaid = market.items.filter(source=Source.AUCTION, invoice__isnull=False).exclude(
        pk__in=paid_lines(market)
    )
    if market.crr_batches.filter(kind=Batch.Kind.AWARDS).exists() and unpaid.exists():
        yield "Auction invoices that are not paid in full are in no pool. Add them to crr-pools once paid."
    runs, fees = market.distributions.filter(current=True), fees_by_month(market)
    shared = set(runs.filter(kind=Distribution.Kind.BALANCING).values_list("month", flat=True))
    for month in sorted({*each_month(market.start, today), *fees} - shared):
        income, charged = _balancing(market, month)
        if income + fees[month] or charged:
            yield (
                f"The new market will not share out the balancing account's {dollars(income + fees[month])} "
                f"of {month_label(month)}, nor refund that month's {dollars(charged)} of shortfall charges."
            )
    for month in sorted(set(runs.filter(stamp__startswith="False").values_list("month", flat=True))):
        yield f"The new market will not true up the CRR distributions of {month_label(month)}."


def _balancing(market: Market, month: date) -> tuple[Decimal, Decimal]:
    days = month, month_end(month)
    rent = market.rent_days.filter(day__range=days).aggregate(net=Sum("surplus", default=ZERO))
    charges = market.shortfall_charges.filter(current=True, operating_day__range=days)
    return rent["net"], charges.aggregate(net=Sum("amount", default=ZERO))["net"]
