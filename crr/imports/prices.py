"""DAM, real-time and flowgate prices, and the days on which the DAM did not run."""

from datetime import date

import numpy as np
import polars as pl

from crr import services
from crr.imports.hours import DAY, HOUR, POSITION, REPEATED, place_hours
from crr.imports.shared import introduce, micros, numbered, price_column, require_plausible_dates
from crr.rules.blocks import hour_endings
from crr.rules.prices import INTERVALS, MISSING, Grid
from crr.services.points import FLOWGATE, POINT
from crr.services.prices import DAM, FLOWGATES, REAL_TIME
from settlements.files import columns as c
from settlements.files.importing import Import, Layout, Table, import_kind
from settlements.files.reading.formats.grid import ROW, SHEET

_POINT, _PRICE, _INTERVAL = "SettlementPoint", "SettlementPointPrice", "DeliveryInterval"
_DATE = c.Date(DAY, aliases=("operating_day",))
_FLAG = c.Flag(REPEATED, aliases=("RepeatedHourFlag", "RepeatHourFlag"), default=False)
_ANY_HOUR = c.Hour(HOUR, aliases=("DeliveryHour",))
_ANY_POINT = c.Code(_POINT, aliases=("SettlementPointName",))

# The price may be empty only for the spring hour that never was, which `_prepare` sees to.
DAM_PRICES = Layout(
    _DATE, c.Hour(HOUR), c.Code(_POINT), price_column(_PRICE, may_be_empty=True), _FLAG, headerless=True
)
REAL_TIME_PRICES = Layout(
    _DATE,
    _ANY_HOUR,
    c.Integer(_INTERVAL, minimum=1, maximum=INTERVALS),
    _ANY_POINT,
    c.Code("SettlementPointType", default=""),
    price_column(_PRICE, may_be_empty=True),
    _FLAG,
    headerless=True,
)
SHADOW_PRICES = Layout(
    _DATE,
    _ANY_HOUR,
    c.Code("ConstraintName", aliases=("Flowgate",)),
    price_column("ShadowPrice", may_be_empty=True),
    c.Code("ContingencyName", default=""),
    c.Code("ConstraintID", default=""),
    _FLAG,
    ignore=(
        *("ConstraintLimit", "ConstraintValue", "ViolationAmount", "DeliveryTime"),
        *("FromStation", "ToStation", "FromStationkV", "ToStationkV"),
    ),
)


@import_kind("dam-prices", DAM_PRICES)
def dam_prices(run: Import, table: Table) -> None:
    """Day-ahead prices: ERCOT's daily file, its yearly workbook, or its API's JSON.

    A price that differs from the one on file is a correction.
    """
    _prepare(run, table, _PRICE, _POINT)
    _store(run, table, DAM, _grids(run, table, POINT, _POINT, _PRICE))


@import_kind("rt-prices", REAL_TIME_PRICES)
def real_time_prices(run: Import, table: Table) -> None:
    """ERCOT's 15-minute real-time prices, on which CRRs settle when the DAM did not run."""
    # A zone comes twice. Its energy-weighted price (LZEW, LZ_DCEW) is for metered load, not for CRRs.
    weighted = table.frame["SettlementPointType"].str.to_uppercase().str.ends_with("EW")
    if weighted.any():
        run.count("energy-weighted zone prices left out", int(weighted.sum()))
    table.frame = table.frame.filter(~weighted).drop("SettlementPointType")
    _prepare(run, table, _PRICE, _POINT, _INTERVAL)
    table.frame = table.frame.with_columns(pl.col(POSITION) * INTERVALS + pl.col(_INTERVAL) - 1)
    _store(run, table, REAL_TIME, _grids(run, table, POINT, _POINT, _PRICE, INTERVALS))


@import_kind("flowgate-prices", SHADOW_PRICES)
def flowgate_prices(run: Import, table: Table) -> None:
    """ERCOT's DAM shadow prices. A flowgate's price in an hour is the sum over its contingencies."""
    _prepare(run, table, "ShadowPrice", "ConstraintName", "ContingencyName", "ConstraintID")
    hours = table.frame.group_by(DAY, POSITION, "ConstraintName", maintain_order=True)
    table.frame = hours.agg(pl.col("ShadowPrice").sum(), pl.col(ROW, SHEET).first())
    _store(run, table, FLOWGATES, _grids(run, table, FLOWGATE, "ConstraintName", "ShadowPrice"))


@import_kind(
    "dam-outages",
    Layout(
        c.Date("date", aliases=(DAY, "operating_day", "day")),
        c.Text("reason", default="", max_length=1000),
        c.Flag("withdrawn", default=False, help="Y takes back a record made by mistake"),
    ),
)
def dam_outages(run: Import, table: Table) -> None:
    """Operating days for which the DAM did not run. Their CRRs settle on real-time prices."""
    require_plausible_dates(table, "date")
    table.distinct("date")
    for row in table.rows():
        with row.checked("date"):
            if row.withdrawn:
                run.count("DAM outages withdrawn", services.withdraw_outage(run.market, row.date))
            else:
                run.count("DAM outages recorded", services.record_outage(run.market, row.date, row.reason)[1])


def _prepare(run: Import, table: Table, price: str, *keys: str) -> None:
    table.check()  # how a day's hours are numbered cannot be told from some of its rows
    require_plausible_dates(table, DAY)
    place_hours(run, table)
    table.reject(pl.col(price).is_null(), price, "is empty")
    table.distinct(DAY, HOUR, REPEATED, *keys)


def _grids(
    run: Import, table: Table, kind: str, name: str, price: str, per_hour: int = 1
) -> dict[date, Grid]:
    numbers = introduce(run, table, kind, [name])
    cells = table.frame.select(DAY, POSITION, number=numbered(name, numbers), micros=micros(price))
    grids = {}
    for rows in cells.partition_by(DAY):
        day = rows[DAY][0]
        points, column = np.unique(rows["number"].to_numpy(), return_inverse=True)
        values = np.full((len(hour_endings(day)) * per_hour, len(points)), MISSING)
        values[rows[POSITION].to_numpy(), column] = rows["micros"].to_numpy()
        grids[day] = Grid(points, values)
    return grids


def _store(run: Import, table: Table, kind: str, grids: dict[date, Grid]) -> None:
    recorded = services.record_prices(run.market, kind, grids, table.name)
    run.count("prices recorded", recorded.added)
    for what, count in {
        "prices corrected": recorded.corrected,
        "prices already on file": len(table) - recorded.added - recorded.corrected,
        "settled days to resettle at the next close": recorded.days_to_resettle,
    }.items():
        if count:
            run.count(what, count)
    if recorded.incomplete:
        run.warn(
            f"{table.name}: some points lack prices for part of {_listed(recorded.incomplete)}; "
            "CRRs that need those hours stay unpriced"
        )
    if recorded.overruled:
        run.warn(
            f"{table.name}: the DAM is recorded as not having run for {_listed(recorded.overruled)}; "
            "these prices count only once that record is withdrawn (import dam-outages)"
        )


def _listed(days: list[date]) -> str:
    return f"{days[0]}" + (f" and {len(days) - 1:,} more days" if len(days) > 1 else "")
