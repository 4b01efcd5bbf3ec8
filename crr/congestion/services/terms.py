"""What a day's CRRs settle on besides prices."""

from datetime import date, timedelta
from decimal import Decimal

import numpy as np
from django.db.models import F, Q

from crr.congestion.models import ConstraintDay, FuelPrice, NodeResource
from crr.congestion.rulebook import SHORTFALL_TOTAL
from crr.congestion.rules.resources import CATEGORIES, OTHER, resource_prices
from crr.congestion.services.constraints import oversold_hours
from crr.models import Crr
from crr.rules.arrays import MICROS
from crr.rules.book import OBL, OPT
from crr.rules.deration import Deration
from crr.rules.hourly import Holding, Terms
from crr.services.days import prices_changed
from settlements.billing.models import Source
from settlements.energy.services.determinants import load_determinants
from settlements.markets.models import Market
from settlements.markets.ports import WAITING_JOBS
from settlements.markets.rules.point_types import NODE
from settlements.markets.services.point_types import load_point_types
from settlements.markets.services.prices import outage_days
from settlements.store import fetch

ACTUAL_USE = {"OBLRACT": OBL, "OPTRACT": OPT}
FUEL_PRICE_LASTS = timedelta(4)  # none is published for weekends and holidays

_ON_FILE = """
    SELECT
        EXISTS (SELECT FROM congestion_constraintday WHERE market_id = %(market)s AND day = %(day)s
                AND kind = %(factors)s AND current),
        EXISTS (SELECT FROM energy_determinantbatch WHERE market_id = %(market)s AND day = %(day)s
                AND NOT withdrawn),
        EXISTS (SELECT FROM congestion_preassigned WHERE market_id = %(market)s AND with_refund),
        EXISTS (SELECT FROM markets_markettotal WHERE market_id = %(market)s AND name = %(total)s
                AND operating_day = %(day)s)
"""


def terms_of(market: Market, day: date) -> Terms | None:
    names = {"factors": ConstraintDay.Kind.DERATION_FACTORS.value, "total": SHORTFALL_TOTAL}
    [(factors, determinants, refunds, totals)] = fetch(_ON_FILE, market=market.pk, day=day, **names)
    if not (factors or determinants or refunds or totals):
        return None
    no_dam = bool(outage_days(market, day, day))
    deration, lacking = _deration(market, day) if factors and not no_dam else (None, "")
    return Terms(
        deration,
        _with_refund(market) if refunds else (),
        _actual_use(market, day) if refunds else {},
        Source.RTM.value if no_dam and determinants else Source.DAM.value,
        lacking,
    )


def fuel_price(market: Market, day: date) -> FuelPrice | None:
    return market.fuel_prices.filter(day__range=(day - FUEL_PRICE_LASTS, day)).order_by("day").last()


def deration_changed(market: Market, first: date | None, last: date | None) -> int:
    """Have the days with deration factors in this span settled again. Says how many are closed."""
    days = market.constraint_days.filter(
        kind=ConstraintDay.Kind.DERATION_FACTORS, day__range=(first or date.min, last or date.max)
    )
    WAITING_JOBS.get().wake(market)
    return prices_changed(market, set(days.values_list("day", flat=True)))


def _deration(market: Market, day: date) -> tuple[Deration | None, str]:
    types = load_point_types(market)
    hours, lacking = oversold_hours(market, day, len(types.sort))
    if not hours:
        return None, lacking
    in_force = ~Q(start__gt=day) & ~Q(end__lt=day)
    rows = market.node_resources.filter(in_force).annotate(number=F("point__number"))
    # Of one resource's rows, the one that began last holds.
    resources = {(one.number, one.resource): one for one in rows.order_by(F("start").asc(nulls_first=True))}
    fuel = fuel_price(market, day)
    if fuel is None and any(CATEGORIES[one.category].burns_gas for one in resources.values()):
        return None, f"the fuel index price of {day} (import fuel-prices)"
    lowest, highest = (np.full(len(types.sort), int(p * MICROS)) for p in resource_prices(OTHER, Decimal()))
    assumed = types.sort == NODE
    for (number, _), one in resources.items():
        low, high = (int(price * MICROS) for price in _prices(one, fuel.price if fuel else Decimal()))
        lowest[number] = low if assumed[number] else min(low, lowest[number])
        highest[number] = high if assumed[number] else max(high, highest[number])
        assumed[number] = False
    return Deration(hours, types.sort == NODE, lowest, highest, assumed), lacking


def _prices(resource: NodeResource, fuel_index: Decimal) -> tuple[Decimal, Decimal]:
    if resource.minimum is not None and resource.maximum is not None:
        return resource.minimum, resource.maximum
    return resource_prices(resource.category, fuel_index)


def _with_refund(market: Market) -> list[int]:
    references = market.pre_assigned.filter(with_refund=True).values("reference")
    return list(Crr.objects.filter(market=market, reference__in=references).values_list("pk", flat=True))


def _actual_use(market: Market, day: date) -> dict[Holding, list[int]]:
    return {
        (owner, ACTUAL_USE[name], source, sink): values
        for name, series in load_determinants(market, day, names=ACTUAL_USE).items()
        for (owner, source, sink, *_), values in zip(series.keys(), series.values.tolist(), strict=True)
    }
