"""A made-up operating day the size of ERCOT's: 400 QSEs, 1,000 points, 1,200 resources, 500,000 values.

    market, shape = open_market(size), Shape.of(size)
    put_prices(market, shape, DAY)
    put_determinants(market, shape, DAY)  # or import determinant_frame(shape, DAY).write_csv()

Every trade has its other side, and every price that the determinants need is there.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
import polars as pl

from settlements.energy.rules.catalog import CATALOG, INDICES, RESERVES
from settlements.energy.rules.findings import clock_of
from settlements.energy.rules.series import Series
from settlements.energy.services.determinants import periods_of, record_determinants
from settlements.markets.rules.arrays import NONE
from settlements.markets.rules.prices import Grid
from settlements.markets.services import create_market, ensure_participants, prices
from settlements.markets.services.point_types import record_point_types
from settlements.markets.services.points import METER, ensure_points, load_points

DAY = date(2025, 6, 2)
ZONES = [f"LZ_{n}" for n in range(8)]
HUBS = [f"HB_{n}" for n in range(7)]
TIES = [f"DC_{n}" for n in range(4)]


@dataclass(frozen=True)
class Shape:
    size: float
    qses: list
    nodes: list

    @classmethod
    def of(cls, size=1):
        qses, nodes = max(4, round(400 * size)), max(4, round(981 * size))
        return cls(size, [f"Q{n:04d}" for n in range(qses)], [f"N{n:05d}" for n in range(nodes)])

    def count(self, full):
        return max(2, round(full * self.size))


def open_market(size=1, code="ENERGY", start=DAY, rulebook="ercot-classic"):
    market, shape = create_market(code, rulebook, start), Shape.of(size)
    ensure_participants(market, shape.qses, "QSE")
    kinds = {"RN": shape.nodes, "LZ": ZONES, "HU": HUBS, "LZ_DC": TIES}
    types = {point: kind for kind, points in kinds.items() for point in points}
    ensure_points(market, types)
    record_point_types(market, types)
    return market


def put_prices(market, shape, day):
    random, numbers = np.random.default_rng(day.toordinal()), load_points(market).numbers
    meters = ensure_points(market, shape.nodes, METER)[0].numbers
    for kind, columns, mean in (
        (prices.DAM, numbers.values(), 35),
        (prices.REAL_TIME, numbers.values(), 35),
        (prices.WEIGHTED, [numbers[zone] for zone in ZONES], 35),
        (prices.METERS, meters.values(), 35),
        (prices.STORAGE_METERS, meters.values(), 35),
        (prices.DAM_RESERVES, range(len(RESERVES)), 6),
    ):
        cents = random.normal(100 * mean, 25 * mean, (prices.periods_of(kind, day), len(columns)))
        grid = Grid(np.array(sorted(columns)), cents.astype(np.int64) * 10_000)
        prices.record_prices(market, kind, {day: grid})


def made_up(shape, day):
    """By name: the codes of each row, and `values[row, period]` in millionths."""
    places, random = np.random.default_rng(16), np.random.default_rng(day.toordinal())
    anywhere, found = [*ZONES, *HUBS, *shape.nodes], {}

    def rows(count, **choices):
        """So many different rows, or as many as there can be."""
        choices = {"participant": shape.qses, **choices}
        sizes = [len(codes) for codes in choices.values()]
        picked = places.choice(np.prod(sizes), min(count, np.prod(sizes)), replace=False)
        columns = zip(choices.items(), np.unravel_index(picked, sizes), strict=True)
        frame = pl.DataFrame({name: np.array(codes)[at] for (name, codes), at in columns})
        return frame.filter(pl.col("point") != pl.col("sink")) if "sink" in choices else frame

    def add(name, keys, highest, step=100_000, sign=1):
        level = random.uniform(0.2, 1, (keys.height, 1)) * highest * 1e6 / step
        values = level * random.uniform(0.6, 1, (keys.height, periods_of(name, day)))
        found[name] = keys, values.astype(np.int64) * step * sign

    units = rows(shape.count(1200), point=shape.nodes).with_row_index()
    units = units.select("participant", "point", resource=pl.format("R{}", "index"))
    storage, sites = units.head(shape.count(150)), units.tail(shape.count(100))
    add("RTMG", units.head(-sites.height), 25, step=100)
    add("MEBL", storage, 5, step=100, sign=-1)
    sites = sites.with_columns(site=pl.format("S{}", "resource"), bus=pl.format("B{}", "resource"))
    add("MEB", sites.drop("resource"), 25, step=100)
    add("GSSPLITSCA", sites.drop("bus"), 25, step=100)
    add("RTAML", rows(shape.count(1000), point=ZONES), 25, step=100)
    add("DAES", rows(shape.count(1200), point=anywhere), 60)
    add("DAEP", rows(shape.count(1200), point=[*ZONES, *HUBS]), 60)
    add("RTOBL", rows(shape.count(2900), point=anywhere, sink=anywhere), 20)
    add("RTOBLLO", rows(shape.count(200), point=anywhere, sink=anywhere), 20)
    add("SSQ", rows(shape.count(60), point=shape.nodes, sink=ZONES), 30)
    add("RTDCIMP", rows(shape.count(10), point=TIES), 50)
    add("RTQQES", rows(shape.count(500), point=HUBS), 50)
    buyers = dict(zip(shape.qses, np.roll(shape.qses, 1).tolist(), strict=True))
    found["RTQQEP"] = (
        found["RTQQES"][0].with_columns(pl.col("participant").replace(buyers)),
        found["RTQQES"][1],
    )
    for x in RESERVES:
        for name, count in ((f"PC{x}", 60), (f"DA{x}OAWD", 10), (f"DA{x}O", 150), (f"DASA{x}Q", 20)):
            add(name, rows(shape.count(count)), 5 if name.startswith("DASA") else 40)
    return found


def put_determinants(market, shape, day, **batch):
    """Without a file, which is quicker. `batch` may give a run and a version."""
    ids, numbers = dict(market.participants.values_list("code", "pk")), load_points(market).numbers
    given = {}
    for name, (keys, values) in made_up(shape, day).items():
        columns = keys.to_dict(as_series=False)
        for index in {"point", "sink"} & set(columns):
            columns[index] = [numbers.get(code, NONE) for code in columns[index]]
        given[name] = Series.of([ids[code] for code in columns.pop("participant")], values, **columns)
    return record_determinants(market, day, given, **batch)


def determinant_frame(shape, day):
    """The same values as a long file."""
    parts = []
    for name, (keys, values) in made_up(shape, day).items():
        clocks = [clock_of(day, period, CATALOG[name].per_hour) for period in range(values.shape[1])]
        schema = {"hour_ending": pl.Int64, "repeated_hour": pl.Boolean, "interval": pl.Int64}
        cells = keys.join(
            pl.DataFrame(clocks, schema, orient="row"), how="cross", maintain_order="left_right"
        )
        parts.append(cells.with_columns(name=pl.lit(name), operating_day=day, value=values.ravel() / 1e6))
    columns = ("participant", "name", "operating_day", "hour_ending", "interval", "repeated_hour", *INDICES)
    return pl.concat(parts, how="diagonal").select(*columns, "value")
