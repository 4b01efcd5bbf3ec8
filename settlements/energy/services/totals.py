"""The imported market totals from which an own book works out its shares."""

from collections.abc import Hashable, Iterable
from datetime import date
from typing import TypeVar

import numpy as np

from settlements.energy.rules.catalog import CATALOG, DAM
from settlements.energy.rules.engine import CRR_TOTAL, TOTAL, GivenTotal, integers, totals_read
from settlements.energy.rules.exact import Column
from settlements.energy.rules.periods import Period, periods_in
from settlements.energy.services.determinants import RANKS, RESETTLEMENT
from settlements.markets.models import Market
from settlements.markets.rules.arrays import MICROS
from settlements.markets.rules.hours import hour_endings

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")
Cells = dict[str, list[int | None]]  # by name, the millionths in each period
_HOURLY = ("RTOBLAMTTOT", "RTOBLLOAMTTOT", CRR_TOTAL)


def holding(rows: Iterable[tuple[K, str, int, V]], rank: int) -> dict[K, V]:
    """Of rows of key, run, version and value, in order of arrival, those that a run of `rank` reads.

    As with determinants, a resettlement lies just above the latest run that was on file when it came.
    """
    top, ranked = 0, []
    for key, run, version, value in rows:
        own = top | 1 if run == RESETTLEMENT else RANKS[run]
        top = max(top, own)
        ranked.append((own, version, key, value))
    ranked.sort(key=lambda row: row[:2])
    return {key: value for own, _, key, value in ranked if own <= rank}


def total_cells(market: Market, day: date, stream: str, rank: int) -> Cells:
    """A total counts only if it is given by hour or by interval, as its charge is."""
    found = market.totals.filter(operating_day=day, name__in=totals_read(stream)).order_by("pk")
    rows = found.values_list("name", *Period._fields, "run", "value")
    values = holding(((row[:4], row[4], 1, int(row[5] * MICROS)) for row in rows), rank)
    hours, cells = len(hour_endings(day)), {}
    for name in sorted({key[0] for key in values}):
        amount = CATALOG.get(name.removesuffix(TOTAL))
        hourly = stream == DAM or name in _HOURLY or bool(amount and amount.hourly)
        cells[name] = [values.get((name, *one)) for one in periods_in(day, hours * (1 if hourly else 4))]
    return cells


def given_totals(cells: Cells) -> dict[str, GivenTotal]:
    return {
        name: GivenTotal(
            Column({}, integers([[value or 0 for value in own]], len(own)), MICROS),
            np.array([value is not None for value in own]),
        )
        for name, own in cells.items()
    }
