"""Recording and loading bill determinants.

A batch replaces only the values that it gives. A run reads its own batches and those of earlier runs.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import F, Max

from settlements.energy.models import Determinant, DeterminantBatch
from settlements.energy.rules.catalog import CATALOG
from settlements.energy.rules.packing import pack, pack_lines, spare_places, unpack
from settlements.energy.rules.series import Series, overlay
from settlements.energy.rules.validity import fault_in
from settlements.energy.services.approving import ask_if_billed
from settlements.energy.services.beside import admit_determinants
from settlements.energy.signals import determinants_changed
from settlements.kernel.errors import UserError
from settlements.markets.models import Market, MarketTotal
from settlements.markets.ports import WAITING_JOBS
from settlements.markets.rules.arrays import IntArray, price_of, run_starts
from settlements.markets.rules.hours import hour_endings
from settlements.markets.services import lock
from settlements.store import copy_rows, fetch
from settlements.store.binary import binary_rows

INITIAL, FINAL, TRUE_UP, RESETTLEMENT = RUNS = MarketTotal.Run.values
# A resettlement can come at any time. It takes the odd rank above the latest run then on file.
RANKS = {INITIAL: 0, FINAL: 2, TRUE_UP: 4, RESETTLEMENT: 5}
_STORED = ("market", "batch", "name", "participant", "count", "scale", "points", "labels", "values", "lines")


@dataclass
class Recorded:
    batch: DeterminantBatch | None = None  # None if it was all on file already
    added: int = 0
    corrected: int = 0  # they replace another value
    confirmed: int = 0  # they repeat the value of an earlier run or version
    superseded: int = 0  # a later run or version gives them already
    known: int = 0  # on file for this same run and version


class VersionConflict(UserError):
    """A run and version was given another value than it has on file."""

    def __init__(self, message: str, line: int | None) -> None:
        super().__init__(message)
        self.line = line


def periods_of(name: str, day: date) -> int:
    return len(hour_endings(day)) * CATALOG[name].per_hour


def batches_for(market: Market, day: date, run: str | None = None) -> list[int]:
    """The ids of the batches that hold for `run`, lowest first. Keep them to load the same values again."""
    query = """
        SELECT id FROM energy_determinantbatch
        WHERE market_id = %(market)s AND day = %(day)s AND rank <= %(rank)s AND NOT withdrawn
        ORDER BY rank, version, id
    """
    return [pk for (pk,) in fetch(query, market=market.pk, day=day, rank=RANKS[run or RESETTLEMENT])]


def load_determinants(
    market: Market,
    day: date,
    run: str | None = None,
    names: Iterable[str] | None = None,
    participants: Iterable[int] | None = None,
    batches: Sequence[int] | None = None,
) -> dict[str, Series]:
    """What holds for `run`, or the latest; or what `batches` gave, even if they were withdrawn since."""
    batches = batches_for(market, day, run) if batches is None else batches
    layers = load_layers(day, batches, names, participants)
    return {name: overlay(list(own.values())) for name, own in layers.items()}


def load_layers(
    day: date,
    batches: Sequence[int],
    names: Iterable[str] | None = None,
    participants: Iterable[int] | None = None,
) -> dict[str, dict[int, Series]]:
    """What each of the batches gave, by name and then in the order of `batches`."""
    if not batches:
        return {}
    query = """
        SELECT name, batch_id, id, participant_id, scale, points, labels, "values" FROM energy_determinant
        WHERE batch_id = ANY(%(batches)s::bigint[])
    """
    params: dict[str, Any] = {"batches": list(batches)}
    if names is not None:
        query, params["names"] = f"{query} AND name = ANY(%(names)s::text[])", list(names)
    if participants is not None:
        query += " AND participant_id = ANY(%(ids)s::bigint[])"
        params["ids"] = [int(pk) for pk in participants]
    order = {pk: place for place, pk in enumerate(batches)}
    rows = sorted(binary_rows(query, params), key=lambda row: (row[0], order[row[1]], row[3]))
    layers: dict[str, dict[int, Series]] = defaultdict(dict)
    for (name, batch), own in groupby(rows, lambda row: row[:2]):
        layers[name][batch] = unpack_series([row[2:] for row in own], periods_of(name, day))
    return dict(layers)


def unpack_series(stored: Sequence[Sequence[Any]], periods: int) -> Series:
    """From stored rows' id, participant, scale, points, labels and values."""
    ids, participants, scales, points, labels, packs = zip(*stored, strict=True)
    counts = [len(pairs) // 8 for pairs in points]
    point, sink = np.frombuffer(b"".join(points), "<i4").reshape(-1, 2).T.astype(np.int64)
    resource, site, bus = np.array("".join(labels).split("\t")[:-1], object).reshape(-1, 3).T
    values, given = unpack(packs, periods)
    values = values * np.repeat(scales, counts)[:, None]
    owner, source = np.repeat(participants, counts), np.repeat(ids, counts)
    return Series(owner, point, sink, resource, site, bus, values, given, source)


def determinant_days(market: Market, first: date, last: date) -> list[date]:
    query = """
        SELECT DISTINCT day FROM energy_determinantbatch
        WHERE market_id = %(market)s AND day BETWEEN %(first)s AND %(last)s AND NOT withdrawn ORDER BY day
    """
    return [day for (day,) in fetch(query, market=market.pk, first=first, last=last)]


def next_version(market: Market, day: date, run: str) -> int:
    batches = market.determinant_batches.filter(day=day, run=run, withdrawn=False)
    return (batches.aggregate(last=Max("version"))["last"] or 0) + 1


def mark_changed(market: Market, days: Collection[date]) -> int:
    """Have those of `days` that have determinants settled again. Says how many there are."""
    return market.determinant_days.filter(day__in=list(days)).update(stale=True, revision=F("revision") + 1)


@transaction.atomic
def record_determinants(
    market: Market,
    day: date,
    series_by_name: Mapping[str, Series],
    run: str = INITIAL,
    version: int = 1,
    origin: str = "",
    lines: Mapping[str, IntArray] | None = None,
    sheets: Sequence[str] = (),
    rank: int | None = None,
) -> Recorded:
    """Store the given values as one batch. `lines[name][row, period]` is the file's row for each.

    What this run and version already has is passed over if it is the same, and refused if it is not.
    `rank` places a resettlement below runs that are on file but still to be made.
    """
    lock(market)
    for name, series in series_by_name.items():
        if fault := fault_in(name, series, len(hour_endings(day))):
            raise UserError(fault)
    rank = _rank(market, day, run) if rank is None else rank
    batch = DeterminantBatch(market=market, day=day, run=run, version=version, rank=rank)
    batch.origin, batch.sheets, batch.recorded = origin[-255:], list(sheets), market.business_date
    result = Recorded()
    new = _new_values(batch, series_by_name, lines or {}, result)
    batch.count = sum(int(series.given.sum()) for series in new.values())
    if not batch.count:
        return result
    batch.save()
    rows = (
        (market.pk, batch.pk, name, *packed)
        for name in sorted(new)
        for packed in _packed(new[name], lines[name] if lines else None)
    )
    copy_rows(Determinant, _STORED, rows)
    admit_determinants(market, day)
    if not mark_changed(market, [day]):
        market.determinant_days.create(day=day)
    WAITING_JOBS.get().wake(market)
    determinants_changed.send(Market, market=market, days=[day])
    result.batch = batch
    return result


def _rank(market: Market, day: date, run: str) -> int:
    if run != RESETTLEMENT:
        return RANKS[run]
    standing = market.determinant_batches.filter(day=day, withdrawn=False)
    return (standing.aggregate(top=Max("rank"))["top"] or 0) | 1


def _new_values(
    batch: DeterminantBatch, given: Mapping[str, Series], lines: Mapping[str, IntArray], result: Recorded
) -> dict[str, Series]:
    """The values that the batch's run and version lacks, counted into `result`."""
    standing = batch.market.determinant_batches.filter(day=batch.day, withdrawn=False)
    others = list(standing.order_by("rank", "version", "pk"))
    same = {b.pk for b in others if (b.run, b.version) == (batch.run, batch.version)}
    above = {b.pk for b in others if (b.rank, b.version) > (batch.rank, batch.version)}
    read = {b.pk for b in others if b.rank <= batch.rank}
    owners = {pk for series in given.values() for pk in series.participant.tolist()}
    layers, new = load_layers(batch.day, [b.pk for b in others], given, owners), {}
    changes = {}
    for name, series in given.items():
        own, keys = layers.get(name, {}), series.keys()
        (values, known), (_, hidden), (before, held) = (
            overlay([Series.empty(series.periods), *(own[pk] for pk in own if pk in ids)]).at(keys)
            for ids in (same, above, own)
        )
        for row, period in np.argwhere(series.given & known & (values != series.values))[:1]:
            now, was = (f"{price_of(v[row, period]).normalize():f}" for v in (series.values, values))
            raise VersionConflict(
                f"{name} of {batch.day} is {now} here, but {was} on file for version {batch.version} of the "
                f"{batch.get_run_display().lower()} run. To correct it, give it as version "
                f"{next_version(batch.market, batch.day, batch.run)} or as a later run, or undo that import.",
                int(lines[name][row, period]) if lines else None,
            )
        new[name] = series.only(~known)
        counting = new[name].given & ~hidden
        result.known += int((series.given & known).sum())
        result.superseded += int((new[name].given & hidden).sum())
        result.added += int((counting & ~held).sum())
        result.corrected += int((counting & held & (before != series.values)).sum())
        result.confirmed += int((counting & held & (before == series.values)).sum())
        # A value that a later run hides still changes its own run's statement.
        was_read, _ = overlay([Series.empty(series.periods), *(own[pk] for pk in own if pk in read)]).at(keys)
        changes[name] = new[name].only(was_read != series.values), was_read
    ask_if_billed(batch, changes)
    return new


def _packed(series: Series, lines: IntArray | None) -> Iterator[tuple[Any, ...]]:
    rows = np.flatnonzero(series.given.any(axis=1))
    rows = rows[np.argsort(series.participant[rows], kind="stable")]
    series, lines = series.take(rows), None if lines is None else lines[rows]
    points = np.column_stack([series.point, series.sink]).astype("<i4")
    labels = ["\t".join(key[3:]) + "\t" for key in series.keys()]  # noqa: SIM118
    for start, end in pairwise([*run_starts(series.participant).tolist(), len(series)]):
        values, given = series.values[start:end], series.given[start:end]
        scale = 10 ** spare_places(values)
        yield (
            int(series.participant[start]),
            int(given.sum()),
            scale,
            points[start:end].tobytes(),
            "".join(labels[start:end]),
            pack(values // scale, given),
            b"" if lines is None else pack_lines(lines[start:end]),
        )
