"""The prices that only energy settlement reads, of meters and ancillary services; and points' types."""

import polars as pl

from settlements.files import columns as c
from settlements.files.importing import SETTLEMENT, Import, Layout, Table, import_kind
from settlements.files.reading.formats.grid import ROW, SHEET
from settlements.markets.imports.hours import DAY, HOUR, POSITION, REPEATED, place_hours
from settlements.markets.imports.prices import REAL_TIME_PRICES, grids_of, store_other_prices
from settlements.markets.imports.shared import introduce, price_column, require_plausible_dates
from settlements.markets.models import PointType, PriceDay
from settlements.markets.rules.prices import INTERVALS
from settlements.markets.rules.reserves import ERCOT_NAMES, SERVICES
from settlements.markets.services.point_types import record_point_types
from settlements.markets.services.points import METER, POINT
from settlements.markets.services.prices import DAM_RESERVES, METERS, REAL_TIME_RESERVES, STORAGE_METERS

_DATE, _HOUR, *_, _FLAG = REAL_TIME_PRICES.columns
_INTERVAL, _SERVICE, _MCPC = "DeliveryInterval", "AncillaryType", "MCPC"
_METER_PRICES = {"RTRMPR": METERS, "RTRMPRESR": STORAGE_METERS}
_SERVICE_OF = dict(zip((*ERCOT_NAMES, *SERVICES), ERCOT_NAMES * 2, strict=True))

BY_SERVICE = Layout(
    _DATE,
    _HOUR,
    c.Choice(_SERVICE, _SERVICE_OF, aliases=("ASType", "service")),
    price_column(_MCPC, may_be_empty=True),
    c.Integer(
        _INTERVAL, aliases=("interval",), optional=True, minimum=1, maximum=INTERVALS, help="real time"
    ),
    _FLAG,
)
YEARLY = Layout(
    _DATE,
    _HOUR,
    *(price_column(name, may_be_empty=True, optional=name == "ECRS") for name in ERCOT_NAMES),
    _FLAG,
    name="yearly",
)
METER_PRICES = Layout(
    _DATE,
    _HOUR,
    c.Integer(_INTERVAL, aliases=("interval",), minimum=1, maximum=INTERVALS),
    c.Code("meter", aliases=("bus", "point", "SettlementPoint"), help="a bus, or a site's settlement point"),
    *(price_column(name, optional=True) for name in _METER_PRICES),
    _FLAG,
)


def _place(run: Import, table: Table, *keys: str) -> None:
    table.check()
    require_plausible_dates(table, DAY)
    place_hours(run, table)
    if table.has(_INTERVAL):
        table.reject(pl.col(_INTERVAL).is_null(), _INTERVAL, "is empty")
        table.frame = table.frame.with_columns(pl.col(POSITION) * INTERVALS + pl.col(_INTERVAL) - 1)
    table.distinct(DAY, HOUR, REPEATED, *keys)


def _validate_services(run: Import, table: Table) -> None:
    if table.layout is BY_SERVICE:
        _place(run, table, _SERVICE, _INTERVAL)
        table.reject(pl.col(_MCPC).is_null(), _MCPC, "is empty")
    else:
        _place(run, table)
        kept = [DAY, POSITION, ROW, SHEET]
        cells = table.frame.unpivot(list(ERCOT_NAMES), index=kept, variable_name=_SERVICE, value_name=_MCPC)
        table.frame = cells.drop_nulls(_MCPC)  # ECRS began in the middle of a year


@import_kind(
    "as-prices",
    BY_SERVICE,
    YEARLY,
    roles=SETTLEMENT,
    sealed=False,
    validate=_validate_services,
    writes=[PriceDay],
)
def ancillary_prices(run: Import, table: Table) -> None:
    """ERCOT's DAM capacity prices, daily or yearly; or, with a DeliveryInterval, its real-time ones."""
    kind = REAL_TIME_RESERVES if table.has(_INTERVAL) else DAM_RESERVES
    numbers = {name: number for number, name in enumerate(ERCOT_NAMES)}
    store_other_prices(run, table, kind, grids_of(table.frame, kind, _SERVICE, _MCPC, numbers), "prices")


def _validate_meters(run: Import, table: Table) -> None:
    _place(run, table, "meter", _INTERVAL)
    table.reject(pl.all_horizontal(pl.col(*_METER_PRICES).is_null()), None, "has no RTRMPR and no RTRMPRESR")


@import_kind(
    "meter-prices", METER_PRICES, roles=SETTLEMENT, sealed=False, validate=_validate_meters, writes=[PriceDay]
)
def meter_prices(run: Import, table: Table) -> None:
    """The prices of resources' meters, RTRMPR and RTRMPRESR. A meter that has none settles at RTSPP."""
    numbers = introduce(run, table, METER, ["meter"])
    for name, kind in _METER_PRICES.items():
        if (rows := table.frame.drop_nulls(name)).height:
            store_other_prices(
                run, table, kind, grids_of(rows, kind, "meter", name, numbers), f"{name} prices"
            )


@import_kind(
    "point-types",
    Layout(
        c.Code("point", aliases=("SettlementPoint", "SettlementPointName")),
        c.Choice("type", PointType.Type.values, aliases=("SettlementPointType",)),
    ),
    roles=SETTLEMENT,
    sealed=False,
    unique=["point"],
)
def point_types(run: Import, table: Table) -> None:
    """Settlement points' types, which hold whatever the price files say. A new point is created."""
    introduce(run, table, POINT, ["point"])
    new = record_point_types(run.market, dict(table.frame.select("point", "type").rows()), origin=table.name)
    run.count("types set", len(new))
    if same := len(table) - len(new):
        run.count("types already on file", same)
