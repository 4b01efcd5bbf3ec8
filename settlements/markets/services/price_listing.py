"""A day's prices, as rows for a report."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.rules.arrays import price_of
from settlements.markets.rules.hours import hour_endings
from settlements.markets.rules.prices import INTERVALS, MISSING, Grid
from settlements.markets.services.points import FLOWGATE, POINT, load_points
from settlements.markets.services.prices import FLOWGATES, REAL_TIME


def priced_hours(
    market: Market, kind: str, day: date, grid: Grid, only: str | None
) -> Iterator[dict[str, Any]]:
    codes = load_points(market, FLOWGATE if kind == FLOWGATES else POINT).codes
    if only and only not in codes:
        raise UserError(f"There is no {'flowgate' if kind == FLOWGATES else 'settlement point'} {only!r}.")
    endings, names = hour_endings(day), [codes[number] for number in grid.points]
    for period, values in enumerate(grid.values.tolist()):
        position, quarter = divmod(period, INTERVALS if kind == REAL_TIME else 1)
        when = {
            "hour_ending": endings[position],
            "repeated_hour": "Y" if endings[position] == endings[position - 1] else "N",
            "interval": quarter + 1 if kind == REAL_TIME else None,
        }
        for name, micros in sorted(zip(names, values, strict=True)):
            if micros != MISSING and (not only or only == name):
                yield when | {"point": name, "price": price_of(micros)}
