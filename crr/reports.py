from collections import Counter
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np

from crr import services
from crr.ports import CONGESTION
from crr.rules.adjusted import taken_from
from crr.rules.arrays import NONE, mw_of, price_of
from crr.rules.blocks import BLOCKS, day_of
from crr.rules.book import HEDGES, Crrs
from crr.rules.hourly import by_hour
from crr.rules.settlement import earnings
from crr.rules.totals import exact
from crr.services.prices import settlement_prices
from crr.services.settlement import crrs_to_settle
from settlements.files import columns as c
from settlements.files.reporting import SELF, Request, report
from settlements.kernel.errors import UserError
from settlements.kernel.months import add_months
from settlements.markets.reports.prices import (  # noqa: F401 (released under this path too)
    prices,
)
from settlements.markets.services.points import FLOWGATE, POINT
from settlements.moving.exporting import export

PARTICIPANT = c.Code("participant", optional=True, help="only this participant")
TERMS: list[c.Column | str] = [
    "participant",
    "crr_id",
    "hedge_type",
    "source",
    "sink",
    "flowgate",
    "tou",
    c.Number("mw", places=1),
]


@report(
    "crr-settlement",
    columns=[c.Date("operating_day"), "participant", c.Money("amount"), c.Integer("unpriced_crrs")],
    parameters=[PARTICIPANT, c.Date("since", optional=True, help="the first operating day to list")],
    scope=SELF,
    date="the last operating day to list",
)
def crr_settlement(request: Request) -> Iterator[tuple[Any, ...]]:
    """What each participant's CRRs came to on each operating day, after any resettlement."""
    span = (request.params["since"] or date.min, request.date or date.max)
    rows = request.market.crr_settlements.filter(current=True, held_for=0, operating_day__range=span)
    if (owners := owners_asked(request)) is not None:
        rows = rows.filter(participant__in=owners)
    if stale := request.market.settled_days.filter(
        stale=True, day__range=span, day__lt=request.market.business_date
    ).count():
        request.warn(f"Prices or CRRs have changed for {stale} of these days; the next close resettles them.")
    yield from sorted(rows.values_list("operating_day", "participant__code", "amount", "unpriced_crrs"))


@report(
    "crr-detail",
    columns=[
        c.Date("operating_day"),
        *TERMS,
        c.Integer("hours"),
        c.Number("value_per_mw", places=8),
        c.Number("amount", places=9),
        "status",
    ],
    parameters=[PARTICIPANT],
    scope=SELF,
    date="the operating day; default: the last closed one",
)
def crr_detail(request: Request) -> Iterator[tuple[Any, ...]]:
    """One operating day CRR by CRR, unrounded, on the prices now on file. Amounts are after deration."""
    crrs = crrs_to_settle(request.market, request.day, owners_asked(request))
    crrs = crrs[crrs.held_for == 0]
    day_prices = settlement_prices(request.market, request.day).prices
    earned, inputs = earnings(crrs, day_prices), CONGESTION.get().terms_of(request.market, request.day)
    hourly = inputs and by_hour(crrs.owner, crrs, day_prices, earned.unpriced, inputs)
    for row, terms in described(request, crrs):
        if earned.unpriced[row]:
            yield request.day, *terms, earned.hours[row], None, None, "unpriced"
        else:
            per_mw = Decimal(int(earned.per_mw[row])) / earned.scale
            owed = earned.owed(earned.units[row])
            if hourly and (hourly.refundable[row] or hourly.cut[row].any()):
                owed += taken_from(np.array([row]), crrs, hourly)
            yield (
                request.day,
                *terms,
                earned.hours[row],
                per_mw,
                exact(owed),
                "priced",
            )


@report(
    "crr-positions",
    columns=[*TERMS, c.Date("start"), c.Date("end"), c.Number("price"), "status"],
    parameters=[PARTICIPANT],
    scope=SELF,
    date="the day on which they are held; default: the open day",
)
def crr_positions(request: Request) -> Iterator[tuple[Any, ...]]:
    """The CRRs that have not expired, net of sales. One that is partly sold has a row for each stretch."""
    day = request.date or request.market.business_date
    crrs = services.load_crrs(request.market, day, first=day, owners=owners_asked(request), repossessed=True)
    status = np.where(crrs.held_for > 0, "repossessed", np.where(crrs.paid, "held", "unpaid")).tolist()
    for row, terms in described(request, crrs):
        yield *terms, day_of(crrs.start[row]), day_of(crrs.end[row]), price_of(crrs.micros[row]), status[row]


@export(
    "crr-holdings",
    "AccountHolder CRR_ID HedgeType Source Sink Flowgate TimeOfUse MW StartDate EndDate ShadowPricePerMWH",
)
def holdings_to_move(request: Request) -> Iterator[tuple[Any, ...]]:
    """With those that expired in the past year, which uplift may count. A further stretch gets its own ID."""
    today = request.market.business_date
    crrs = services.load_crrs(request.market, first=add_months(today, -12))
    if unpaid := int((~crrs.paid).sum()):
        request.warn(f"{unpaid:,} purchases are not yet paid for, and will move as held.")
    stretches: Counter[str] = Counter()
    for row, (owner, reference, *terms) in described(request, crrs):
        stretches[reference] += 1
        name = reference if stretches[reference] == 1 else f"{reference}/{stretches[reference]}"
        yield owner, name, *terms, day_of(crrs.start[row]), day_of(crrs.end[row]), price_of(crrs.micros[row])


def owners_asked(request: Request) -> list[int] | None:
    """The participants that were asked for and may be seen; None for all."""
    code = request.params["participant"]
    if not code and not request.counter_party:
        return None
    visible = (request.counter_party or request.market).participants.all()
    owners = list((visible.filter(code=code) if code else visible).values_list("pk", flat=True))
    if code and not owners:
        raise UserError(f"There is no participant {code!r}.")
    return owners


def described(request: Request, crrs: Crrs) -> list[tuple[int, tuple[Any, ...]]]:
    """Each row's index and its `TERMS`, in order of participant, CRR ID and start."""
    owners = dict(request.market.participants.values_list("pk", "code"))
    references = services.references_of(np.unique(crrs.id).tolist())
    points, flowgates = (
        {NONE: "", **dict(enumerate(services.load_points(request.market, kind).codes))}
        for kind in (POINT, FLOWGATE)
    )
    columns = (
        crrs.owner,
        crrs.id,
        crrs.hedge,
        crrs.source,
        crrs.sink,
        crrs.flowgate,
        crrs.block,
        crrs.tenths,
    )
    terms = [
        (
            owners[who],
            references[pk],
            HEDGES[h],
            points[a],
            points[b],
            flowgates[gate],
            BLOCKS[tou],
            mw_of(mw),
        )
        for who, pk, h, a, b, gate, tou, mw in zip(*(column.tolist() for column in columns), strict=True)
    ]
    return sorted(enumerate(terms), key=lambda pair: (*pair[1][:2], crrs.start[pair[0]]))
