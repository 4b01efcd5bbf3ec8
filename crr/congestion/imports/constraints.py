"""The DAM's constraints by hour: their shadow prices, deration factors and shift factors."""

from datetime import date

import numpy as np
import polars as pl

from crr.congestion.models import ConstraintDay
from crr.congestion.services.constraints import Kind, Sheet, record_sheet
from settlements.files import columns as c
from settlements.files.importing import Import, Layout, Table, import_kind
from settlements.markets.imports.hours import DAY, HOUR, POSITION, REPEATED, place_hours
from settlements.markets.imports.shared import (
    HIGHEST_PRICE,
    introduce,
    micros,
    numbered,
    require_plausible_dates,
)
from settlements.markets.rules.prices import grid_from
from settlements.markets.services.points import POINT

_NAME = ("ConstraintName", "ContingencyName", "Direction")
_POINT = "SettlementPoint"


def _layout(*columns: c.Column) -> Layout:
    return Layout(
        c.Date(DAY, aliases=("operating_day",)),
        c.Hour(HOUR, aliases=("DeliveryHour",)),
        c.Code(_NAME[0], aliases=("constraint",)),
        *columns,
        c.Code(_NAME[1], aliases=("contingency",), default=""),
        c.Code(_NAME[2], default=""),
        c.Flag(REPEATED, aliases=("RepeatedHourFlag", "repeated_hour"), default=False),
        ignore=(
            *("ConstraintID", "ConstraintLimit", "ConstraintValue", "ViolationAmount", "DeliveryTime"),
            *("FromStation", "ToStation", "FromStationkV", "ToStationkV"),
        ),
    )


def _prepare(run: Import, table: Table) -> None:
    table.check()  # how a day's hours are numbered cannot be told from some of its rows
    require_plausible_dates(table, DAY)
    place_hours(run, table)
    table.distinct(DAY, POSITION, *_NAME, *([_POINT] if table.has(_POINT) else []))


@import_kind(
    "dam-shadow-prices",
    _layout(c.Number("ShadowPrice", aliases=("DASP",), minimum=0, maximum=HIGHEST_PRICE)),
    sealed=False,
    validate=_prepare,
    writes=[ConstraintDay],
)
def shadow_prices(run: Import, table: Table) -> None:
    """The DAM's shadow prices by constraint and contingency, for deration. ERCOT's file will do as it is."""
    _store(run, table, Kind.SHADOW_PRICES, "ShadowPrice", pl.lit(0))


@import_kind(
    "deration-factors",
    _layout(c.Number("DRF", aliases=("deration_factor",), minimum=0, maximum=100)),
    sealed=False,
    validate=_prepare,
    writes=[ConstraintDay],
)
def deration_factors(run: Import, table: Table) -> None:
    """How far each constraint was oversold in each hour, as a share of the CRRs' flow on it."""
    _store(run, table, Kind.DERATION_FACTORS, "DRF", pl.lit(0))


@import_kind(
    "dam-shift-factors",
    _layout(
        c.Code(_POINT, aliases=("point", "SettlementPointName")),
        c.Number("ShiftFactor", aliases=("DAWASF",), minimum=-2, maximum=2),
    ),
    sealed=False,
    validate=_prepare,
    writes=[ConstraintDay],
)
def shift_factors(run: Import, table: Table) -> None:
    """The DAM's shift factors by constraint, hour and settlement point. A point that is left out has 0."""
    _store(
        run,
        table,
        Kind.SHIFT_FACTORS,
        "ShiftFactor",
        numbered(_POINT, introduce(run, table, POINT, [_POINT])),
    )


def _store(run: Import, table: Table, kind: ConstraintDay.Kind, value: str, column: pl.Expr) -> None:
    name = pl.concat_str(
        [pl.when(pl.col(part) != "").then(pl.col(part)) for part in _NAME], separator=" / ", ignore_nulls=True
    )
    cells = table.frame.select(
        DAY, POSITION, name=name.str.to_uppercase(), column=column, micros=micros(value)
    )
    what = kind.label.lower()
    for (day,), own in cells.partition_by(DAY, as_dict=True).items():
        keys = own.select(POSITION, "name").unique(maintain_order=True).with_row_index("row")
        placed = own.join(keys, on=[POSITION, "name"])
        grid = grid_from(
            keys.height, *(placed[one].to_numpy().astype(np.int64) for one in ("row", "column", "micros"))
        )
        sheet = Sheet(keys.select(POSITION, "name").rows(), grid)
        merged = record_sheet(run.market, kind, day, sheet, table.name)
        run.count(f"{what} recorded", merged.added)
        for outcome, count in (
            ("corrected", merged.corrected),
            ("already on file", own.height - merged.added - merged.corrected),
        ):
            if count:
                run.count(f"{what} {outcome}", count)
        if kind != Kind.SHIFT_FACTORS:
            _warn_of_strangers(run, day)


def _warn_of_strangers(run: Import, day: date) -> None:
    """An oversold constraint need not bind, but a misspelt one would look just the same."""
    rows = run.market.constraint_days.filter(day=day, current=True).exclude(kind=Kind.SHIFT_FACTORS)
    names = {kind: {name for _, name in keys} for kind, keys in rows.values_list("kind", "keys")}
    if len(names) == 2 and (unpriced := sorted(names[Kind.DERATION_FACTORS] - names[Kind.SHADOW_PRICES])):
        more = f" and {len(unpriced) - 1:,} more" if len(unpriced) > 1 else ""
        run.warn(
            f"{day}: {unpriced[0]}{more} has a deration factor but no shadow price, and derates nothing."
        )
