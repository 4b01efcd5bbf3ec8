"""Load on a day whose meters have not been read: an earlier day's load ratio share × system load."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from settlements.energy.rules.periods import periods_in
from settlements.energy.rules.series import Series
from settlements.markets.rules.arrays import MICROS
from settlements.markets.rules.hours import hour_endings
from settlements.markets.rules.prices import INTERVALS


class SystemLoad(NamedTuple):
    """Millionths of a MWh in each interval, spread evenly over the `step` intervals of one given value."""

    values: Sequence[Fraction]
    step: int


def system_load(day: date, totals: Mapping[tuple[object, ...], Decimal]) -> SystemLoad | None:
    """From MWh by period: by interval, by hour or for the day, whichever is the finest that is complete."""
    hours = len(hour_endings(day))
    for count in (hours * INTERVALS, hours, 1):
        periods, step = periods_in(day, count), hours * INTERVALS // count
        if all(period in totals for period in periods):
            return SystemLoad(
                [Fraction(totals[one]) * MICROS / step for one in periods for _ in range(step)], step
            )
    return None


def metered_total(load: Series) -> SystemLoad:
    """RTAMLTOT of a whole market, in which no QSE counts for less than 0."""
    owners, row = np.unique(load.participant, return_inverse=True)
    sums = np.zeros((len(owners), load.periods), np.int64)
    np.add.at(sums, row, load.values)
    return SystemLoad([Fraction(value) for value in np.maximum(sums, 0).sum(axis=0).tolist()], 1)


def estimate_load(
    earlier: Series, earlier_day: date, day: date, then: SystemLoad | None, now: SystemLoad | None
) -> Series:
    """Each row's share of `then` × `now`. Without both, the earlier day's load is repeated."""
    endings = hour_endings(earlier_day)
    # The hour that a spring day lacks copies the one before it.
    hours = [endings.index(end if end in endings else end - 1) for end in hour_endings(day)]
    places = [hour * INTERVALS + part for hour in hours for part in range(INTERVALS)]
    values = earlier.values[:, places]
    if then and now:
        step = max(then.step, now.step)
        step = step if step <= INTERVALS else len(places)
        for start in range(0, len(places), step):
            span = slice(start, start + step)
            if whole := sum(then.values[place] for place in places[span]):
                over, under = (sum(now.values[span], Fraction()) / whole).as_integer_ratio()
                values[:, span] = (values[:, span].astype(object) * 2 * over + under) // (2 * under)
    return replace(earlier, values=values, given=np.ones(values.shape, bool))
