"""Standing in for prices, volumes and statements that are not on file yet."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from settlements.energy.rules.catalog import CATALOG, DAM, RTM
from settlements.kernel.money import cents, total
from settlements.markets.rules.arrays import IntArray
from settlements.markets.rules.hours import hour_endings
from settlements.markets.rules.prices import MISSING, Grid

WEEKDAYS_AVERAGED = 4
WEEKS_BACK = 8  # a participant with nothing for so long has stopped
HUB_AVERAGE = "HB_HUBAVG"
METERED = "metered"


def same_weekdays(day: date) -> list[date]:
    """The latest first."""
    return [day - timedelta(weeks=back) for back in range(1, WEEKS_BACK + 1)]


def group_of(determinant: str) -> str:
    """Meter readings come days after a day's trades, so having the one does not mean having the other."""
    known = CATALOG[determinant]
    return METERED if known.stream == RTM and known.unit == "MWh" else known.stream


def volumes_day(stream: str, days: Iterable[tuple[date, Collection[str]]]) -> date | None:
    """Whose volumes a participant repeats, given its days, latest first, with the groups that each has."""
    partial = None
    for day, groups in days:
        if (METERED if stream == RTM else DAM) in groups:
            return day
        partial = partial or (day if stream in groups else None)
    return partial


def day_like(day: date, priced: Collection[date]) -> date | None:
    """The latest earlier day of the same weekday, or failing that of any."""
    earlier = [one for one in priced if one < day]
    return max([one for one in earlier if one.weekday() == day.weekday()] or earlier, default=None)


def periods_from(source: date, day: date, per_hour: int) -> IntArray:
    """For each period of `day`, `source`'s of the same hour ending, or else of the hour before."""
    endings = hour_endings(source)
    hours = np.array([endings.index(end if end in endings else end - 1) for end in hour_endings(day)])
    return (hours[:, None] * per_hour + np.arange(per_hour)).ravel()


def moved_prices(grid: Grid, source: date, day: date, scale: Decimal) -> Grid:
    values = grid.values[periods_from(source, day, len(grid.values) // len(hour_endings(source)))]
    if scale != 1:
        held = values != MISSING
        values[held] = np.rint(values[held] * float(scale))
    return Grid(grid.points, values)


def hub_points(codes: Sequence[str]) -> list[int]:
    """The hub average's number, or else the hubs', or else every point's."""
    if HUB_AVERAGE in codes:
        return [codes.index(HUB_AVERAGE)]
    return [n for n, code in enumerate(codes) if code.startswith("HB_")] or list(range(len(codes)))


def mean_price(grid: Grid, points: Sequence[int]) -> Decimal | None:
    values = grid.over(np.array(points))
    given = values[values != MISSING]
    return Decimal(int(given.sum())) / (len(given) * grid.scale) if len(given) else None


def price_ratio(price: Decimal | None, earlier: Sequence[Decimal | None]) -> Decimal | None:
    """None if a price is lacking, or the divisor is not positive."""
    known = [one for one in earlier if one is not None]
    if price is None or len(known) < len(earlier) or sum(known) <= 0:
        return None
    return price * len(known) / sum(known)


def net_statement(amounts: Sequence[Decimal], ratio: Decimal) -> Decimal:
    return cents(total(amounts) * ratio / len(amounts))
