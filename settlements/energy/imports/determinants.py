"""The import of bill determinants."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import polars as pl

from settlements.energy.imports.layouts import DAY, LAYOUTS, OPTIONS, RUNS
from settlements.energy.imports.validation import AMOUNT, PERIOD, validate
from settlements.energy.models import Determinant, DeterminantBatch
from settlements.energy.rules.catalog import CRR_USE
from settlements.energy.rules.packing import SHEET_STEP
from settlements.energy.rules.series import Series
from settlements.energy.rules.validity import SORTS_FOR
from settlements.energy.services.determinants import VersionConflict, periods_of, record_determinants
from settlements.energy.services.findings import day_findings
from settlements.files.importing import SETTLEMENT, Import, Table, import_kind
from settlements.files.reading.formats.grid import ROW, SHEET
from settlements.markets.imports.shared import numbered
from settlements.markets.models import Role
from settlements.markets.rules.arrays import IntArray
from settlements.markets.services.point_types import load_point_types
from settlements.markets.services.points import load_points

MOST_NAMED = 20  # findings in one file's warnings


@import_kind(
    "determinants",
    *LAYOUTS,
    options=OPTIONS,
    roles=SETTLEMENT,
    sealed=False,
    validate=validate,
    writes=[Determinant],
)
def determinants(run: Import, table: Table) -> None:
    """Meter readings, awards, trades and other bill determinants, with a row for each value or each day.

    A later run or version replaces only the values that it gives.
    """
    _find_participants(run, table)
    _find_points(run, table)
    sheets = table.frame["sheets"].explode().unique(maintain_order=True).to_list()
    batches = table.frame.partition_by(DAY, "run", "version", as_dict=True)
    changed: dict[date, set[str]] = {}
    for day, name, version in sorted(batches, key=lambda key: (key[0], RUNS.index(key[1]), key[2])):
        given = list(_series(day, batches[day, name, version], sheets))
        series, lines = {key: one for key, one, _ in given}, {key: rows for key, _, rows in given}
        try:
            recorded = record_determinants(run.market, day, series, name, version, table.name, lines, sheets)
        except VersionConflict as conflict:
            sheet, row = divmod(conflict.line or 0, SHEET_STEP)
            table.problems.append(table.problem({ROW: row, SHEET: sheets[sheet]}, None, str(conflict)))
            continue
        run.made(DeterminantBatch, [recorded.batch] if recorded.batch else [])
        changed.setdefault(day, set()).update(series)
        run.count("values recorded", recorded.added)
        for what, count in {
            "values corrected": recorded.corrected,
            "values as in the version before": recorded.confirmed,
            "values that a later run or version replaces": recorded.superseded,
            "values already on file": recorded.known,
        }.items():
            if count:
                run.count(what, count)
    table.check()
    found = [line for day, names in changed.items() for line in day_findings(run.market, day, names=names)]
    for line in found[:MOST_NAMED]:
        run.warn(f"{table.name}: {line}")
    if len(found) > MOST_NAMED:
        run.warn(f"{table.name}: {len(found) - MOST_NAMED:,} more are in the report determinant-gaps")


def _find_participants(run: Import, table: Table) -> None:
    known = list(run.market.participants.values_list("code", "pk", "role"))
    table.lookup("participant", {code: pk for code, pk, _ in known})
    is_qse = pl.col("participant").is_in([code for code, _, role in known if role == Role.QSE])
    cause = "{participant} is not a QSE, so it cannot have {name}"
    table.reject(~is_qse & ~pl.col("name").is_in(CRR_USE), "participant", cause)


def _find_points(run: Import, table: Table) -> None:
    points = load_points(run.market)
    for column in ("point", "sink"):
        unknown = table.frame.filter(~pl.col(column).is_in(points.codes))
        table.reject_rows(
            unknown.unique(column, keep="first", maintain_order=True),
            column,
            f"there is no settlement point {{{column}!r}}; if it is new, import its prices or its type first",
        )
    types = load_point_types(run.market, points)
    for name in SORTS_FOR.keys() & set(table.frame["name"]):
        sorts, place = SORTS_FOR[name]
        wrong = [points.codes[n] for n in np.flatnonzero(types.on_file & ~np.isin(types.sort, sorts))]
        misplaced = (pl.col("name") == name) & pl.col("point").is_in(wrong)
        table.reject(misplaced, "point", f"{name} is settled at {place}, and {{point}} is not one")
    table.frame = table.frame.with_columns(
        *(numbered(column, points.numbers).alias(column) for column in ("point", "sink")),
        pl.col("resource", "site", "bus").fill_null(""),
    )


def _series(day: date, batch: pl.DataFrame, sheets: list[str]) -> Iterator[tuple[str, Series, IntArray]]:
    for rows in batch.partition_by("name"):
        name = rows["name"][0]
        shape = rows.height, periods_of(name, day)
        cells = np.repeat(np.arange(rows.height), rows[PERIOD].list.len()), rows[PERIOD].explode().to_numpy()
        values, lines = np.zeros(shape, np.int64), np.zeros(shape, np.int64)
        values[cells], lines[cells] = (rows[column].explode().to_numpy() for column in (AMOUNT, "rows"))
        if len(sheets) > 1:
            places = (
                rows["sheets"].explode().replace_strict(sheets, range(len(sheets)), return_dtype=pl.Int64)
            )
            lines[cells] += places.to_numpy() * SHEET_STEP
        indices = {index: rows[index].to_numpy() for index in ("point", "sink", "resource", "site", "bus")}
        yield name, Series.of(rows["participant_id"].to_numpy(), values, given=lines > 0, **indices), lines
