"""Energy's part of the `moving-out` report: what the new market needs to make the runs still to come."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from settlements.energy.rules.catalog import INDICES
from settlements.energy.services.determinants import RUNS
from settlements.energy.services.due import days_not_final
from settlements.energy.services.readings import readings
from settlements.files.reporting import Request
from settlements.markets.models import Market
from settlements.markets.services.point_types import load_point_types
from settlements.markets.services.points import load_points
from settlements.moving.exporting import export, left_behind

Rows = Iterator[tuple[Any, ...]]


@export("point-types", "point type")
def point_types(request: Request) -> Rows:
    """This also creates the points, which determinants need."""
    market = request.market
    points = load_points(market)
    types, every = load_point_types(market, points), market.determinant_days.exists()
    rows = zip(points.codes, types.names, types.on_file, strict=True)
    yield from sorted((code, name) for code, name, on_file in rows if on_file or every)


@export(
    "determinants",
    "participant name operating_day hour_ending repeated_hour interval "
    f"{' '.join(INDICES)} value run version",
)
def determinants(request: Request) -> Rows:
    """Each batch becomes a version of the scheduled run that it lies on, which keeps their order."""
    market, only = request.market, request.params["day"]
    for day in (one.day for one in days_not_final(market) if only in (None, one.day)):
        batches = market.determinant_batches.filter(day=day, withdrawn=False)
        versions: Counter[str] = Counter()
        for pk, rank in batches.order_by("rank", "version", "pk").values_list("pk", "rank"):
            versions[run := RUNS[rank // 2]] += 1
            for one in readings(market, day, batches=[pk]):
                when = day, one.hour_ending, "Y" if one.repeated_hour else "N", one.interval
                place = (getattr(one, index) for index in INDICES)
                yield one.participant, one.name, *when, *place, one.value, run, versions[run]


@export("meter-coverage", "operating_day reader meters received")
def meter_coverage(request: Request) -> Rows:
    found = request.market.meter_coverage.filter(
        operating_day__in=days_not_final(request.market).values("day")
    )
    yield from found.order_by("operating_day", "reader").values_list(
        "operating_day", "reader", "meters", "received"
    )


@left_behind
def energy(market: Market) -> Iterator[str]:
    days = days_not_final(market)
    if done := market.determinant_days.count() - days.count():
        yield f"The determinants of {done:,} days that are trued up stay behind. Their statements move."
    if market.energy_runs.exists():
        yield "Computed statements move with their lines. Their amounts by interval stay behind."
    lines = market.imported_lines.filter(withdrawn=False, operating_day__in=days.values("day"))
    runs = market.energy_runs.filter(operating_day__in=lines.values("operating_day"))
    read = {pk for own in runs.values_list("inputs__lines", flat=True) for pk in own}
    for line in lines.exclude(pk__in=read).order_by("pk"):
        yield f"{line} is on no statement yet, and does not move. Import it again after the determinants."
