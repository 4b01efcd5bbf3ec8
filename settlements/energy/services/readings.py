"""Determinants one value at a time: where each came from, and correcting one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from django.db import transaction

from settlements.energy.models import Determinant, DeterminantBatch
from settlements.energy.rules.catalog import CATALOG, INDICES
from settlements.energy.rules.findings import clock_of
from settlements.energy.rules.packing import SHEET_STEP, unpack_lines
from settlements.energy.rules.series import Key, Series
from settlements.energy.services.determinants import (
    batches_for,
    load_determinants,
    next_version,
    periods_of,
    record_determinants,
    unpack_series,
)
from settlements.kernel.errors import UserError
from settlements.markets.models import Market
from settlements.markets.rules.arrays import MICROS, NONE, price_of
from settlements.markets.services import lock
from settlements.markets.services.points import load_points


class Reading(NamedTuple):
    participant: str
    name: str
    point: str
    sink: str
    resource: str
    site: str
    bus: str
    period: int
    hour_ending: int
    repeated_hour: bool
    interval: int | None
    value: Decimal
    batch: DeterminantBatch  # its run, version and file
    sheet: str
    row: int | None


def readings(
    market: Market,
    day: date,
    run: str | None = None,
    names: Iterable[str] | None = None,
    participants: Iterable[int] | None = None,
    batches: Sequence[int] | None = None,
    replaced: bool = False,
) -> Iterator[Reading]:
    """The values that `load_determinants` gives. With `replaced`, each follows those that it replaced."""
    order = {pk: n for n, pk in enumerate(batches_for(market, day, run) if batches is None else batches)}
    by_id, points = market.determinant_batches.in_bulk(order), [*load_points(market).codes, ""]
    stored = market.determinants.filter(batch__in=order).order_by("participant__code", "name")
    stored = stored if names is None else stored.filter(name__in=list(names))
    stored = stored if participants is None else stored.filter(participant__in=list(participants))
    rows = stored.select_related("participant")
    for (code, name), own in groupby(rows, lambda row: (row.participant.code, row.name)):
        periods, cells = periods_of(name, day), defaultdict(list)
        clocks = [clock_of(day, period, CATALOG[name].per_hour) for period in range(periods)]
        for one in sorted(own, key=lambda one: order[one.batch_id]):
            for key, period, *found in _cells(one, by_id[one.batch_id], periods):
                cells[points[key[1]], points[key[2]], *key[3:], period].append(found)
        for place in sorted(cells):
            for found in cells[place][0 if replaced else -1 :]:
                yield Reading._make((code, name, *place, *clocks[place[-1]], *found))


def _cells(one: Determinant, batch: DeterminantBatch, periods: int) -> Iterator[tuple[Any, ...]]:
    series = _series_of(one, periods)
    lines = unpack_lines(bytes(one.lines), periods) if one.lines else np.zeros_like(series.values)
    for key, values, given, own in zip(
        series.keys(), series.values, series.given, lines.tolist(), strict=True
    ):
        for period in np.flatnonzero(given).tolist():
            sheet, row = divmod(own[period], SHEET_STEP)
            yield (
                key,
                period,
                price_of(values[period]),
                batch,
                batch.sheets[sheet] if row else "",
                row or None,
            )


def _series_of(one: Determinant, periods: int) -> Series:
    packed = one.pk, one.participant_id, one.scale, bytes(one.points), one.labels, bytes(one.values)
    return unpack_series([packed], periods)


def imports_of(market: Market, batches: Iterable[int]) -> dict[int, int]:
    """The number of the import that made each batch. One that was typed in has none."""
    wanted, label = set(batches), DeterminantBatch._meta.label_lower
    logs = market.imports.filter(kind="determinants", dry_run=False).only("market", "made")
    return {pk: log.pk for log in logs for pk in log.rows_made().get(label, ()) if pk in wanted}


@transaction.atomic
def correct_reading(
    like: Determinant,
    hour_ending: int,
    value: Decimal,
    reason: str,
    interval: int | None = None,
    repeated_hour: bool = False,
    run: str | None = None,
    **indices: str | None,
) -> Determinant:
    """Give one value of the same participant, name and day as the next version of `run`.

    That is by default the latest run on file. An index is needed only where it tells several rows apart.
    """
    market, day, name = lock(like.market), like.batch.day, like.name
    clocks = [clock_of(day, period, CATALOG[name].per_hour) for period in range(periods_of(name, day))]
    if CATALOG[name].hourly != (interval is None):
        raise UserError(
            f"{name} is hourly, and takes no interval." if interval else f"{name} needs an interval."
        )
    if (hour_ending, repeated_hour, interval) not in clocks:
        raise UserError(f"{day} has no {'repeated ' * repeated_hour}hour ending {hour_ending}.")
    held = load_determinants(market, day, None, [name], [like.participant_id]).get(name)
    if held is None:
        raise UserError(f"{like} was withdrawn. Import the right values instead.")
    row = held.take([_find_row(market, held.keys(), like, indices)])
    cell = np.arange(len(clocks))[None] == clocks.index((hour_ending, repeated_hour, interval))
    if row.given[cell][0] and row.values[cell][0] == value * MICROS:
        raise UserError(f"That value of {name} is {value.normalize():f} already.")
    row.values[cell], row.given[cell] = int(value * MICROS), True
    run = run or market.determinant_batches.get(pk=batches_for(market, day)[-1]).run
    version, origin = next_version(market, day, run), f"Typed in: {reason}"[:255]
    recorded = record_determinants(market, day, {name: row.only(cell)}, run, version, origin)
    return market.determinants.get(batch=recorded.batch)


def _find_row(market: Market, keys: list[Key], like: Determinant, indices: dict[str, str | None]) -> int:
    points = dict(enumerate(load_points(market).codes)) | {NONE: ""}
    places = [dict(zip(INDICES, (points[key[1]], points[key[2]], *key[3:]), strict=True)) for key in keys]
    fitting = [n for n, place in enumerate(places) if all(place[i] == v for i, v in indices.items() if v)]
    if len(fitting) != 1:
        listed = "; ".join(", ".join(f"{i} {v}" for i, v in place.items() if v) for place in places[:10])
        raise UserError(f"Say which {like} is meant: {listed}.")
    return fitting[0]
