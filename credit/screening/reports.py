from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import Any

from credit.screening import rulebook as rb
from credit.screening.models import Usage
from credit.screening.services.limits import load_rooms
from credit.screening.services.reviews import reviews_in_force
from settlements.files import columns as c
from settlements.files.reporting import Request, by_counter_party, report
from settlements.kernel.months import ONE_DAY
from settlements.markets.models import Role
from settlements.markets.services import rulebook_for

Row = tuple[Any, ...]
_DATE = "the operating day; by default the one after the open day"
_TERMS = ("hour_ending", "repeated_hour", "kind", "point", "sink", "service", "resource", "configuration")
_AMOUNTS = ("exposure", "limit", "left", "counted")


def _day(request: Request) -> date:
    return request.date or request.market.business_date + ONE_DAY


def _parties(request: Request) -> dict[int, str]:
    """Those that have a QSE."""
    parties = request.market.counter_parties.filter(participants__role=Role.QSE).order_by("code")
    if request.counter_party:
        parties = parties.filter(pk=request.counter_party.pk)
    return dict(parties.values_list("pk", "code"))


@report(
    "dam-submissions",
    columns=[
        *("counter_party", "participant", "reference", c.Date("operating_day")),
        *(*_TERMS, "curve", "status"),
        *map(c.Money, _AMOUNTS),
        *(c.Number("matched", places=3), "stand_in", "reason", "origin"),
    ],
    scope=by_counter_party(),
    date=_DATE,
)
def dam_submissions(request: Request) -> Iterable[Row]:
    """A day's DAM submissions in the order of screening, each with its exposure and the limit left."""
    rows = (request.counter_party or request.market).dam_submissions.filter(operating_day=_day(request))
    return rows.order_by("pk").values_list(
        *("counter_party__code", "participant__code", "reference", "operating_day", *_TERMS, "curve"),
        *("status", *_AMOUNTS, "matched", "stand_in", "reason", "origin"),
    )


@report(
    "dam-limits",
    columns=[
        *("counter_party", c.Date("operating_day")),
        *map(c.Money, ("limit", "used", "other_days", "left")),
        *("accepted", "rejected", "cancelled"),
    ],
    scope=by_counter_party(),
    date=_DATE,
)
def dam_limits(request: Request) -> Iterator[Row]:
    """Each DAM limit and its use for a day. For a day that has begun, only the use is given."""
    market, day, parties = request.market, _day(request), _parties(request)
    rooms = load_rooms(market, parties)
    usage = {row.counter_party_id: row for row in market.dam_usage.filter(operating_day=day)}
    for pk, code in parties.items():
        own, room = usage.get(pk, Usage()), rooms[pk]
        amounts: Row = (None, own.used, None, None)
        if day > market.business_date:
            amounts = (room.limit, room.used.get(day, own.used), room.elsewhere(day), room.left(day))
        yield code, day, *amounts, own.accepted, own.rejected, own.cancelled


@report(
    "dam-factors",
    columns=[
        "counter_party",
        *(c.Number(name, places=2) for name in ("e1", "e2", "e3")),
        "favourable",
        *("overridden", c.Date("reviewed"), c.Date("next_review"), "reason"),
    ],
    scope=by_counter_party(),
)
def dam_factors(request: Request) -> Iterator[Row]:
    """The factors e1, e2 and e3 that a DAM submission would be screened with now."""
    parties, rules = _parties(request), rulebook_for(request.market)
    reviews = reviews_in_force(request.market, parties, rules)
    for pk, code in parties.items():
        one = reviews[pk]
        overridden = " ".join(f"e{n}" for n, value in enumerate(one.overrides, 1) if value is not None)
        due = one.date + timedelta(rules[rb.REVIEW_DAYS])
        yield code, one.e1, one.e2, one.e3, one.favourable, overridden, one.date, due, one.reason
