"""DAM, real-time and flowgate prices, and the days on which the DAM did not run."""

import re
from collections.abc import Mapping
from datetime import date

import polars as pl

from settlements.files import columns as c
from settlements.files.importing import SETTLEMENT, Import, Layout, Table, import_kind
from settlements.files.reading.formats.grid import ROW, SHEET
from settlements.markets.imports.hours import DAY, HOUR, POSITION, REPEATED, place_hours
from settlements.markets.imports.moments import END, START, Timestamp, moments, place_intervals
from settlements.markets.imports.shared import (
    HIGHEST_PRICE,
    introduce,
    micros,
    numbered,
    price_column,
    require_plausible_dates,
)
from settlements.markets.models import PriceDay
from settlements.markets.rules.point_types import SORT_OF
from settlements.markets.rules.prices import INTERVALS, MISSING, Grid, grid_from
from settlements.markets.services.point_types import record_point_types
from settlements.markets.services.points import FLOWGATE, POINT
from settlements.markets.services.price_corrections import Correction, record_corrections
from settlements.markets.services.prices import (
    DAM,
    DAM_RESERVES,
    FLOWGATES,
    METERS,
    REAL_TIME,
    REAL_TIME_RESERVES,
    STORAGE_METERS,
    WEIGHTED,
    Recorded,
    periods_of,
    record_outage,
    record_prices,
    withdraw_outage,
)

_POINT, _PRICE, _INTERVAL = "SettlementPoint", "SettlementPointPrice", "DeliveryInterval"
_TYPE, _WEIGHTED = "SettlementPointType", "_weighted"
_GRIDSTATUS_TYPES = {
    "RESOURCE NODE": "RN",
    "LOAD ZONE": "LZ",
    "LOAD ZONE DC TIE": "LZ_DC",
    "TRADING HUB": "HU",
}
_LACKING = {
    WEIGHTED: "some zones lack energy-weighted prices for part of {}; load there waits for them",
    **dict.fromkeys((METERS, STORAGE_METERS), "some meters lack prices for part of {}; RTSPP stands in"),
    **dict.fromkeys((DAM_RESERVES, REAL_TIME_RESERVES), "some services lack prices for part of {}"),
}
_DATE = c.Date(DAY, aliases=("operating_day",))
_FLAG = c.Flag(REPEATED, aliases=("RepeatedHourFlag", "RepeatHourFlag", "repeated_hour"), default=False)
_ANY_HOUR = c.Hour(HOUR, aliases=("DeliveryHour",))
_ANY_POINT = c.Code(_POINT, aliases=("SettlementPointName",))

# The price may be empty only for the skipped spring hour, which `_prepare` checks.
DAM_PRICES = Layout(
    _DATE, c.Hour(HOUR), c.Code(_POINT), price_column(_PRICE, may_be_empty=True), _FLAG, headerless=True
)
REAL_TIME_PRICES = Layout(
    _DATE,
    _ANY_HOUR,
    c.Integer(_INTERVAL, minimum=1, maximum=INTERVALS),
    _ANY_POINT,
    c.Code(_TYPE, default=""),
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


_ORIGINAL, _CORRECTED, _TIME = "SPPOriginal", "SPPCorrected", "PriceCorrectionTime"
_CORRECTION = (price_column(_ORIGINAL), price_column(_CORRECTED), Timestamp(_TIME), _FLAG)
DAM_CORRECTIONS = Layout(
    _DATE, c.Hour(HOUR, aliases=("DeliveryHour",)), c.Code(_POINT), *_CORRECTION, name="corrections"
)
REAL_TIME_CORRECTIONS = Layout(*REAL_TIME_PRICES.columns[:5], *_CORRECTION, name="corrections")
GRIDSTATUS = Layout(
    Timestamp(START, exact=True),
    Timestamp(END),
    c.Code("Location"),
    price_column("SPP"),
    c.Text("Location Type", default=""),
    name="gridstatus",
    ignore=("Time", "Market"),
)
FIRST_POSTING = c.Flag(
    "first_posting",
    default=False,
    help="the file has the prices as first posted, which adders use and which replace no corrected one",
)


def _validate_dam(run: Import, table: Table) -> None:
    if table.layout is DAM_CORRECTIONS:
        if run.options.get(FIRST_POSTING.name):
            table.fail("holds corrections, not a first posting; import it without --first-posting")
        _prepare(run, table, _CORRECTED, _POINT, _TIME)
    elif table.layout is GRIDSTATUS:
        _prepare_frame(table, minutes=60)
    else:
        _prepare(run, table, _PRICE, _POINT)


@import_kind(
    "dam-prices",
    DAM_PRICES,
    DAM_CORRECTIONS,
    GRIDSTATUS,
    options=[FIRST_POSTING],
    roles=SETTLEMENT,
    sealed=False,
    validate=_validate_dam,
    writes=[PriceDay],
)
def dam_prices(run: Import, table: Table) -> None:
    """Day-ahead prices: ERCOT's daily file, yearly workbook, JSON or corrections, or gridstatus's frame.

    A price that differs from the one on file replaces it, unless that one came from a correction file.
    """
    numbers = introduce(run, table, POINT, [_POINT])
    if table.layout is DAM_CORRECTIONS:
        _correct(run, table, DAM, table.frame, numbers)
    else:
        _store(run, table, DAM, grids_of(table.frame, DAM, _POINT, _PRICE, numbers))


def _validate_real_time(run: Import, table: Table) -> None:
    _split_types(run, table)
    corrections = table.layout is REAL_TIME_CORRECTIONS
    if table.layout is GRIDSTATUS:
        _prepare_frame(table, 60 // INTERVALS, _WEIGHTED)
    else:
        keys = (_CORRECTED, _POINT, _INTERVAL, _TIME) if corrections else (_PRICE, _POINT, _INTERVAL)
        _prepare(run, table, *keys, _WEIGHTED)
        table.frame = table.frame.with_columns(pl.col(POSITION) * INTERVALS + pl.col(_INTERVAL) - 1)


def _split_types(run: Import, table: Table) -> None:
    """A zone comes twice. Its energy-weighted price (LZEW, LZ_DCEW) is for metered load, not for CRRs."""
    point, column = ("Location", "Location Type") if table.layout is GRIDSTATUS else (_POINT, _TYPE)
    written = table.frame[column].unique().sort().to_list()
    bare = {text: re.sub(r"\s*(EW|ENERGY WEIGHTED)$", "", text.upper()) for text in written}
    types = {text: name if name in SORT_OF else _GRIDSTATUS_TYPES.get(name) for text, name in bare.items()}
    if unknown := [text for text in written if text and not types[text]]:
        run.warn(
            f"{table.name}: points of the unknown type {', '.join(unknown[:5])} need one from point-types"
        )
    weighted = pl.col(column).is_in([text for text in written if bare[text] != text.upper()])
    frame = table.frame.with_columns(weighted.alias(_WEIGHTED))
    if table.layout is GRIDSTATUS:
        frame = frame.with_columns(
            pl.when(weighted).then(pl.col(point).str.strip_suffix("_EW")).otherwise(point)
        )
    of_point = pl.col(column).replace_strict(types, return_dtype=pl.String).drop_nulls().last().over(point)
    table.frame = frame.with_columns(of_point.alias("_type")).drop(column)


@import_kind(
    "rt-prices",
    REAL_TIME_PRICES,
    REAL_TIME_CORRECTIONS,
    GRIDSTATUS,
    roles=SETTLEMENT,
    sealed=False,
    validate=_validate_real_time,
    writes=[PriceDay],
)
def real_time_prices(run: Import, table: Table) -> None:
    """ERCOT's 15-minute real-time prices or their corrections, with each point's type."""
    numbers = introduce(run, table, POINT, [_POINT])
    types = table.frame.select(_POINT, "_type").drop_nulls().unique()
    record_point_types(run.market, dict(types.rows()), by_hand=False, origin=table.name)
    plain, weighted = table.frame.filter(~pl.col(_WEIGHTED)), table.frame.filter(_WEIGHTED)
    if table.layout is REAL_TIME_CORRECTIONS:
        _correct(run, table, REAL_TIME, plain, numbers)
        if weighted.height:
            _correct(run, table, WEIGHTED, weighted, numbers, "energy-weighted corrections")
        return
    _store(run, table, REAL_TIME, grids_of(plain, REAL_TIME, _POINT, _PRICE, numbers))
    if weighted.height:
        grids = grids_of(weighted, WEIGHTED, _POINT, _PRICE, numbers)
        store_other_prices(run, table, WEIGHTED, grids, "energy-weighted prices")


def _validate_flowgates(run: Import, table: Table) -> None:
    _prepare(run, table, "ShadowPrice", "ConstraintName", "ContingencyName", "ConstraintID")
    hours = table.frame.group_by(DAY, POSITION, "ConstraintName", maintain_order=True)
    table.frame = hours.agg(pl.col("ShadowPrice").sum(), pl.col(ROW, SHEET).first())
    cause = f"the hour's prices of {{ConstraintName}} add up to more than {HIGHEST_PRICE:,}"
    table.reject(pl.col("ShadowPrice").abs() > HIGHEST_PRICE, "ShadowPrice", cause)


@import_kind(
    "flowgate-prices",
    SHADOW_PRICES,
    roles=SETTLEMENT,
    sealed=False,
    validate=_validate_flowgates,
    writes=[PriceDay],
)
def flowgate_prices(run: Import, table: Table) -> None:
    """ERCOT's DAM shadow prices. A flowgate's price in an hour is the sum over its contingencies."""
    numbers = introduce(run, table, FLOWGATE, ["ConstraintName"])
    _store(run, table, FLOWGATES, grids_of(table.frame, FLOWGATES, "ConstraintName", "ShadowPrice", numbers))


@import_kind(
    "dam-outages",
    Layout(
        c.Date("date", aliases=(DAY, "operating_day", "day")),
        c.Text("reason", default="", max_length=1000),
        c.Flag("withdrawn", default=False, help="Y withdraws a record made by mistake"),
    ),
    roles=SETTLEMENT,
    sealed=False,
    validate=lambda run, table: require_plausible_dates(table, "date"),
    unique=["date"],
)
def dam_outages(run: Import, table: Table) -> None:
    """Operating days for which the DAM did not run. Their CRRs settle on real-time prices."""
    for row in table.rows():
        with row.checked("date"):
            if row.withdrawn:
                run.count("DAM outages withdrawn", withdraw_outage(run.market, row.date))
            else:
                run.count("DAM outages recorded", record_outage(run.market, row.date, row.reason)[1])


def _prepare(run: Import, table: Table, price: str, *keys: str) -> None:
    table.check()  # how a day's hours are numbered cannot be told from some of its rows
    require_plausible_dates(table, DAY)
    place_hours(run, table)
    table.reject(pl.col(price).is_null(), price, "is empty")
    table.distinct(DAY, HOUR, REPEATED, *keys)


def _prepare_frame(table: Table, minutes: int, *keys: str) -> None:
    table.check()
    place_intervals(table, minutes)
    table.distinct(START, "Location", *keys)
    table.frame = table.frame.with_columns(pl.col("Location").alias(_POINT), pl.col("SPP").alias(_PRICE))


def _correct(
    run: Import,
    table: Table,
    kind: str,
    frame: pl.DataFrame,
    numbers: Mapping[str, int],
    noun: str = "corrections",
) -> None:
    rows = frame.select(DAY, numbered(_POINT, numbers), POSITION, moments(_TIME), _ORIGINAL, _CORRECTED)
    by_day = {
        day: [Correction(*row) for row in own.iter_rows()]
        for (day,), own in rows.partition_by(DAY, include_key=False, as_dict=True).items()
    }
    new, recorded = record_corrections(run.market, kind, by_day, table.name)
    run.count(f"{noun} recorded", new)
    if same := frame.height - new - recorded.held:
        run.count(f"{noun} already on file", same)
    _report(run, table, recorded, kind)


def grids_of(
    frame: pl.DataFrame, kind: str, name: str, price: str, numbers: Mapping[str, int]
) -> dict[date, Grid]:
    cells = frame.select(DAY, POSITION, number=numbered(name, numbers), micros=micros(price))
    grids = {}
    for rows in cells.partition_by(DAY):
        day = rows[DAY][0]
        columns = (rows[column].to_numpy() for column in (POSITION, "number", "micros"))
        grids[day] = grid_from(periods_of(kind, day), *columns)
    return grids


def store_other_prices(run: Import, table: Table, kind: str, grids: dict[date, Grid], noun: str) -> None:
    """Prices that no CRR settles on."""
    recorded = record_prices(run.market, kind, grids, table.name)
    run.count(f"{noun} recorded", recorded.added)
    if same := _unchanged(grids, recorded):
        run.count(f"{noun} already on file", same)
    _report(run, table, recorded, kind)


def _unchanged(grids: dict[date, Grid], recorded: Recorded) -> int:
    given = sum(int((grid.values != MISSING).sum()) for grid in grids.values())
    return given - recorded.added - recorded.corrected - recorded.superseded - recorded.held


def _store(run: Import, table: Table, kind: str, grids: dict[date, Grid]) -> None:
    first_posting = bool(run.options.get(FIRST_POSTING.name))
    recorded = record_prices(run.market, kind, grids, table.name, first_posting)
    run.count("prices recorded", recorded.added)
    if first_posting:
        run.count("first postings recorded", recorded.first_posted + recorded.reposted)
    if same := _unchanged(grids, recorded):
        run.count("prices already on file", same)
    _report(run, table, recorded, kind)
    if recorded.superseded and not first_posting:
        run.warn(
            f"{table.name}: {recorded.superseded:,} prices differ from their corrections, which stand; "
            "only a correction with a later PriceCorrectionTime changes those"
        )
    if recorded.reposted:
        run.warn(
            f"{table.name}: {recorded.reposted:,} prices replace another first posting, for adders only; "
            "to settle on them too, import the file without --first-posting"
        )
    if recorded.undone:
        advice = "; if it has the prices as first posted, it needs --first-posting" if kind == DAM else ""
        run.warn(
            f"{table.name}: {recorded.undone:,} prices go back to an earlier version, which undoes "
            f"their correction{advice}"
        )


def _report(run: Import, table: Table, recorded: Recorded, kind: str) -> None:
    for what, count in {
        "prices corrected": recorded.corrected,
        "prices that differ from the corrected ones, which stay": recorded.superseded,
        "settled days to resettle at the next close": recorded.days_to_resettle,
    }.items():
        if count:
            run.count(what, count)
    if recorded.held:
        run.count("changes to final prices held", recorded.held)
        run.warn(f"{table.name}: changes to final prices wait for an approval; see the report held-prices")
    if recorded.incomplete:
        lack = _LACKING.get(
            kind, "some points lack prices for part of {}; CRRs that need those hours stay unpriced"
        )
        run.warn(f"{table.name}: {lack.format(_listed(recorded.incomplete))}")
    if recorded.overruled:
        run.warn(
            f"{table.name}: the DAM is recorded as not having run for {_listed(recorded.overruled)}; "
            "these prices count only once that record is withdrawn (import dam-outages)"
        )


def _listed(days: list[date]) -> str:
    return f"{days[0]}" + (f" and {len(days) - 1:,} more days" if len(days) > 1 else "")
