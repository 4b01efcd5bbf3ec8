"""A day's prices, as rows for a report."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from settlements.kernel.errors import UserError
from settlements.markets.models import Market, Point
from settlements.markets.rules.arrays import price_of
from settlements.markets.rules.hours import hour_endings
from settlements.markets.rules.prices import MISSING, Grid
from settlements.markets.rules.reserves import ERCOT_NAMES
from settlements.markets.services.points import FLOWGATE, METER, POINT, load_points
from settlements.markets.services.prices import (
    DAM_RESERVES,
    FLOWGATES,
    METERS,
    REAL_TIME_RESERVES,
    STORAGE_METERS,
    per_hour,
)

_PRICED = {FLOWGATES: FLOWGATE, METERS: METER, STORAGE_METERS: METER}


def priced_hours(
    market: Market, kind: str, day: date, grid: Grid, only: str | None
) -> Iterator[dict[str, Any]]:
    if kind in (DAM_RESERVES, REAL_TIME_RESERVES):
        codes, noun = list(ERCOT_NAMES), "ancillary service"
    else:
        priced = Point.Kind(_PRICED.get(kind, POINT))
        codes, noun = load_points(market, priced.value).codes, priced.label.lower()
    if only and only not in codes:
        raise UserError(f"There is no {noun} {only!r}.")
    endings, names = hour_endings(day), [codes[number] for number in grid.points]
    for period, values in enumerate(grid.values.tolist()):
        position, quarter = divmod(period, per_hour(kind))
        when = {
            "hour_ending": endings[position],
            "repeated_hour": "Y" if endings[position] == endings[position - 1] else "N",
            "interval": quarter + 1 if per_hour(kind) > 1 else None,
        }
        for name, micros in sorted(zip(names, values, strict=True)):
            if micros != MISSING and (not only or only == name):
                yield when | {"point": name, "price": price_of(micros)}
