"""Reading determinants back."""

from collections.abc import Iterator
from typing import Any

from settlements.energy.rules.catalog import CATALOG, INDICES
from settlements.energy.services.determinants import RUNS, batches_for, determinant_days
from settlements.energy.services.findings import day_findings
from settlements.energy.services.gaps import silent_meters
from settlements.energy.services.readings import imports_of, readings
from settlements.files import columns as c
from settlements.files.problems import unknown_name
from settlements.files.reporting import PUBLIC, SELF, Request, report
from settlements.kernel.errors import UserError
from settlements.kernel.months import each_day

_RUN = c.Choice("run", RUNS, optional=True, help="what holds for this run; default: the latest")


@report(
    "determinants",
    columns=[
        *("participant", "name", c.Date("operating_day"), "hour_ending", "repeated_hour", "interval"),
        *(*INDICES, c.Number("value"), "unit", "run", "version", "import", "file", "sheet", "row"),
    ],
    parameters=[
        c.Code("participant", optional=True),
        c.Code("name", optional=True, help="only this determinant"),
        c.Code("point", optional=True, help="only at, from or to this point"),
        _RUN,
        c.Flag("replaced", default=False, help="also the values that later ones replaced"),
    ],
    scope=SELF,
    date="the operating day; default: the last closed one",
)
def determinants(request: Request) -> Iterator[dict[str, Any]]:
    """A day's bill determinants by interval, each with the file and row that it came from."""
    market, day, asked = request.market, request.day, request.params
    owners = (request.counter_party or market).participants.all()
    if (code := asked["participant"]) and not (owners := owners.filter(code=code)):
        raise UserError(f"There is no participant {code!r}.")
    if (name := (asked["name"] or "").upper()) and name not in CATALOG:
        raise unknown_name("determinant", name, CATALOG)
    batches, empty = batches_for(market, day, asked["run"]), True
    logs, ids = imports_of(market, batches), [owner.pk for owner in owners]
    for one in readings(market, day, None, [name] if name else None, ids, batches, asked["replaced"]):
        if asked["point"] not in (None, one.point, one.sink):
            continue
        empty = False
        origin = {
            "import": logs.get(one.batch.pk),
            "file": one.batch.origin,
            "sheet": one.sheet,
            "row": one.row,
        }
        yield {
            **{field: getattr(one, field) for field in ("participant", "name", "hour_ending", "interval")},
            **{field: getattr(one, field) for field in (*INDICES, "value")},
            "operating_day": day,
            "repeated_hour": "Y" if one.repeated_hour else "N",
            "unit": CATALOG[one.name].unit,
            "run": one.batch.run,
            "version": one.batch.version,
            # The operator's file may be named after another participant.
            **(dict.fromkeys(origin) if request.counter_party else origin),
        }
    if empty:
        request.warn(f"No such determinants are on file for {day}.")


@report(
    "determinant-gaps",
    columns=[c.Date("operating_day"), "finding"],
    parameters=[c.Date("since", optional=True, help="the first operating day; default: only the one"), _RUN],
    date="the operating day; default: the last closed one",
)
def determinant_gaps(request: Request) -> Iterator[tuple[Any, ...]]:
    """Missing meter readings, and trades that have no other side."""
    market, run, first = request.market, request.params["run"], request.params["since"] or request.day
    if not (days := determinant_days(market, first, request.day)):
        request.warn("No determinants are on file for those days.")
    earliest = market.determinant_days.order_by("day").values_list("day", flat=True).first() or request.day
    for day in each_day(max(first, earliest), request.day):
        yield from ((day, line) for line in (day_findings(market, day, run) if day in days else ()))
        for meter, last in silent_meters(market, day, batches_for(market, day, run)).items():
            yield day, f"{meter} has no readings for {day}, and is settled as 0. It was last read on {last}."


@report(
    "determinant-names",
    columns=["name", "meaning", "unit", "period", "needs", "may_have", "sign"],
    scope=PUBLIC,
)
def determinant_names(request: Request) -> Iterator[tuple[str, ...]]:
    """The bill determinants that can be imported."""
    for d in CATALOG.values():
        indices = (" ".join(names) for names in (d.indices, (*d.optional, *d.ignored)))
        yield d.name, d.meaning, d.unit, "hour" if d.hourly else "interval", *indices, d.sign.value
