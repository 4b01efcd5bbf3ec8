"""Loading the prices that a day's energy settlement reads."""

from datetime import date

from settlements.energy.rules.prices import EnergyPrices
from settlements.markets.models import Market, PriceDay
from settlements.markets.rules.hours import hour_endings
from settlements.markets.services.grids import GRID_COLUMNS, unpack_grid
from settlements.markets.services.point_types import load_point_types
from settlements.markets.services.points import METER, load_points
from settlements.markets.services.prices import outage_days
from settlements.store.binary import binary_rows

NAMES = {
    PriceDay.Kind.DAM.value: "DASPP",
    PriceDay.Kind.REAL_TIME.value: "RTSPP",
    PriceDay.Kind.WEIGHTED.value: "RTSPPEW",
    PriceDay.Kind.METER.value: "RTRMPR",
    PriceDay.Kind.STORAGE_METER.value: "RTRMPRESR",
    PriceDay.Kind.DAM_RESERVES.value: "MCPC",
    PriceDay.Kind.REAL_TIME_RESERVES.value: "RTMCPC",
}


def day_prices(market: Market, day: date, versions: list[int] | None = None) -> EnergyPrices:
    """The day's current prices; or, given the ids in an earlier answer's `versions`, the same ones again."""
    query = f"""
        SELECT kind, id, {GRID_COLUMNS} FROM crr_priceday
        WHERE market_id = %(market)s AND day = %(day)s AND kind = ANY(%(kinds)s)
          AND {"current" if versions is None else "id = ANY(%(ids)s::bigint[])"}
    """
    rows = list(binary_rows(query, {"market": market.pk, "day": day, "kinds": list(NAMES), "ids": versions}))
    grids = {NAMES[kind].lower(): unpack_grid(*packed) for kind, _, *packed in rows}
    points = load_points(market)
    return EnergyPrices(
        hours=len(hour_endings(day)),
        codes=points.codes,
        types=load_point_types(market, points),
        meters=load_points(market, METER).numbers if grids.keys() & {"rtrmpr", "rtrmpresr"} else {},
        dam_ran=not outage_days(market, day, day),
        versions={NAMES[kind]: pk for kind, pk, *_ in rows},
        **grids,
    )
