from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from crr.congestion import exports  # noqa: F401 (it registers them)
from crr.congestion.models import Distribution, Share
from crr.congestion.rules.rent import Hour
from crr.congestion.services.rent import hours_of_day
from crr.congestion.services.revenue import month_revenue, undistributed_revenue
from crr.congestion.services.terms import terms_of
from crr.reports import PARTICIPANT, TERMS, described, owners_asked
from crr.rules.arrays import TENTHS, price_of
from crr.rules.blocks import blocks_of_hours
from crr.rules.book import FGR
from crr.rules.deration import dollars_of
from crr.rules.hourly import spreads
from crr.rules.totals import exact
from crr.services.prices import settlement_prices
from crr.services.settlement import crrs_to_settle
from settlements.billing.rules import RUNS, distribution_date
from settlements.files import columns as c
from settlements.files.reporting import SELF, Request, report
from settlements.kernel.money import ZERO
from settlements.kernel.months import each_month
from settlements.markets.services import calendars_for, rulebook_for

Rows = Iterator[tuple[Any, ...]]
SINCE = c.Date("since", optional=True, help="the first operating day to list")
_HOUR: list[c.Column | str] = [c.Date("operating_day"), c.Integer("hour_ending"), "repeated_hour"]


def _span(request: Request) -> tuple[date, date]:
    return request.params["since"] or date.min, request.date or date.max


def _hours(day: date) -> list[tuple[date, int, str]]:
    return [(day, ending, "Y" if repeated else "N") for ending, repeated in hours_of_day(day)]


@report(
    "congestion-rent",
    columns=[*_HOUR, *map(c.Number, ("rent", "credits", "charges", "shortfall", "to_balancing", "carried"))],
    parameters=[SINCE],
    date="the last operating day to list",
)
def congestion_rent(request: Request) -> Rows:
    """Each hour's rent against its CRR credits and charges, and the shortfall or surplus that is left."""
    for row in request.market.rent_days.filter(day__range=_span(request)).order_by("day"):
        if row.note:
            request.warn(f"{row.day}: {row.note}")
        for when, one in zip(_hours(row.day), map(Hour.from_json, row.hours), strict=False):
            yield (
                *when,
                *map(exact, (one.rent, one.credits, one.charges, one.shortfall, one.surplus, one.carried)),
            )


@report(
    "crr-hours",
    columns=[*_HOUR, "participant", *(c.Number(name) for name in ("credits", "charges", "shortfall_charge"))],
    parameters=[PARTICIPANT],
    scope=SELF,
    date="the operating day; default: the last closed one",
)
def crr_hours(request: Request) -> Rows:
    """Each owner's credits, charges and shortfall charge in each hour of a day that has congestion inputs."""
    market, day = request.market, request.day
    rows = market.crr_settlements.filter(operating_day=day, current=True, held_for=0, hours__isnull=False)
    if (owners := owners_asked(request)) is not None:
        rows = rows.filter(participant__in=owners)
    hours = [Hour.from_json(one) for row in market.rent_days.filter(day=day) for one in row.hours]
    for code, own in rows.order_by("participant__code").values_list("participant__code", "hours"):
        assert own is not None  # filtered above
        for place, when in enumerate(_hours(day)):
            credits, charges = (Fraction(own[side][place], own["unit"]) for side in ("credits", "charges"))
            short = exact(hours[place].charge_on(credits)) if hours else ZERO
            yield *when, code, exact(credits), exact(charges), short


@report(
    "crr-deration",
    columns=[
        *_HOUR,
        *TERMS,
        *(c.Number(name) for name in ("price", "deration_price", "hedge_value_price")),
        *(c.Number(name, places=9) for name in ("target_payment", "derated", "amount")),
        "constraints",
    ],
    parameters=[PARTICIPANT],
    scope=SELF,
    date="the operating day; default: the last closed one",
)
def crr_deration(request: Request) -> Rows:
    """Each CRR and hour that was derated, with every constraint's difference × shadow price × factor."""
    market, day = request.market, request.day
    terms = terms_of(market, day)
    if terms and terms.lacking:
        request.warn(f"Some deration is left out, for lack of {terms.lacking}.")
    if not terms or not (deration := terms.deration):
        return
    crrs, prices = crrs_to_settle(market, day, owners_asked(request)), settlement_prices(market, day).prices
    apart = prices.coverage().lacking(crrs) | np.isin(crrs.id, terms.with_refund)
    crrs = crrs[~apart & (crrs.held_for == 0) & (crrs.hedge != FGR)]
    blocks, hours, named = blocks_of_hours(day), _hours(day), dict(described(request, crrs))
    for hour, oversold in sorted(deration.hours.items()):
        rows = np.array([row for row in named if crrs.block[row] == blocks[hour]], int)
        if not len(own := crrs[rows]):
            continue
        point, spread = prices.points[hour], spreads(own, prices, hour)
        hit, cuts = deration.cuts(hour, point, own.source, own.sink, spread)
        source, sink = own.source[hit], own.sink[hit]
        full, floors = oversold.prices(source, sink), deration.hedge_prices(point, source, sink)
        differences = oversold.shift_factors[source] - oversold.shift_factors[sink]
        for n in np.flatnonzero(cuts.any(axis=1)):
            mw, price = Fraction(int(own.tenths[hit[n]]), TENTHS), price_of(spread[hit[n]])
            target, lost = Fraction(price) * mw, dollars_of(cuts[n]) * mw
            factors = zip(
                oversold.names, differences[n], oversold.shadow_prices, oversold.factors, strict=True
            )
            why = "; ".join(
                f"{name}: {' × '.join(f'{price_of(one).normalize():f}' for one in figures)}"
                for name, *figures in factors
                if figures[0] > 0
            )
            per_mwh = price, exact(dollars_of(full[n])), price_of(floors[n])
            yield (
                *hours[hour],
                *named[rows[hit[n]]],
                *per_mwh,
                *map(exact, (target, lost, lost - target)),
                why,
            )


@report(
    "crr-balancing",
    columns=[
        c.Month("month"),
        "run",
        c.Date("invoiced"),
        *map(c.Money, ("fund_opening", "income", "shortfall", "refund", "to_load", "kept", "fund_closing")),
        "note",
    ],
)
def crr_balancing(request: Request) -> Rows:
    """The CRR balancing account month by month, with each true-up and resettlement."""
    runs = request.market.distributions.filter(kind=Distribution.Kind.BALANCING).order_by("month", "version")
    names = ("fund_opening", "income", "shortfall", "refund", "to_load", "kept", "fund_closing", "note")
    yield from runs.values_list("month", "run", "date", *names)


@report(
    "auction-revenue",
    columns=[
        c.Month("month"),
        "zone",
        c.Money("revenue"),
        c.Money("undistributed"),
        c.Date("invoice_date"),
        "status",
    ],
    date="a day in the last month to list; default: the open day",
)
def auction_revenue(request: Request) -> Rows:
    """Revenue collected for each month and zone, and whether load has had it. Non-zonal has no zone."""
    market, last = request.market, request.date or request.market.business_date
    waiting = undistributed_revenue(market, market.start, last).revenue
    rules, calendars = rulebook_for(market), calendars_for(market)
    for month in each_month(market.start, last):
        due = distribution_date(month, RUNS[0], rules, calendars)
        for zone, pool in month_revenue(market, month).items():
            left: Decimal = waiting.get((month, zone), ZERO)
            kept = "not yet due" if due >= market.business_date else "kept: no load is on file"
            yield month, zone, pool.value, left, due, kept if left else "distributed"


@report(
    "crr-shares",
    columns=[
        c.Month("month"),
        "participant",
        "run",
        c.Date("invoiced"),
        "charge_type",
        "zone",
        c.Money("amount"),
        c.Money("billed"),
    ],
    parameters=[PARTICIPANT],
    scope=SELF,
)
def crr_shares(request: Request) -> Rows:
    """Each participant's refunds, and its shares of the balancing surplus and of auction revenue."""
    rows = Share.objects.filter(distribution__market=request.market, held_for=0)
    if (owners := owners_asked(request)) is not None:
        rows = rows.filter(participant__in=owners)
    who = ("distribution__month", "participant__code")
    yield from rows.order_by(*who, "distribution", "charge_type", "zone").values_list(
        *who, "distribution__run", "distribution__date", "charge_type", "zone", "amount", "difference"
    )
