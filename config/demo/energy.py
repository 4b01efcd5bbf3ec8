"""Made-up awards, trades and meter readings, as rows of wide `determinants` files.

In each period what is sold is what is bought, so the market's rent comes from congestion alone.
"""

from collections.abc import Iterator
from datetime import date
from math import pi

import numpy as np
from numpy.typing import NDArray

from config.demo import cast, grid, totals
from config.demo.cast import DESKS, LOADS, PLANTS, Party, dice, within
from config.demo.files import Row
from config.demo.grid import PEAK, RESOURCES, hours, line_is_out

# Released under these names.
activity, prices, statements = totals.activity, totals.prices, totals.statements
typical_spread = grid.typical_spread

Curve = NDArray[np.floating]  # MW, by hour or by interval

# Fitted to ERCOT's hourly load of 2025 in its North Central and Coast weather zones. By month: the level
# against the year's mean, the daily wave's height against that level, and the hour of its crest.
LOAD_SHAPES = {
    "CITY_ZONE": {
        8: (1.24, 0.25, 16.9),
        9: (1.08, 0.27, 16.7),
        10: (0.94, 0.23, 16.5),
        11: (0.84, 0.14, 15.8),
    },
    "COAST_ZONE": {
        8: (1.19, 0.19, 16.2),
        9: (1.12, 0.21, 16.3),
        10: (1.0, 0.2, 16.3),
        11: (0.87, 0.13, 15.7),
    },
}
WEEKEND = 0.96
HEDGED = 0.85  # of its load, a retailer usually buys so much in the DAM
UNHEDGED = {cast.DEFAULTER: cast.HEAT_WAVE, cast.FORESEEN: cast.AUTUMN_SPIKE}
BATTERY_MW, CHARGING, DISCHARGING = 40, range(2, 6), range(18, 21)
TRADE_MW = 20
MISREAD_BY = 1.5

GAS = [plant for plant in PLANTS if plant.point == "RIVER_GAS"]
(BATTERY,) = (plant for plant in PLANTS if plant.code == cast.STORAGE)


def awards(day: date) -> Iterator[Row]:
    """The DAM's energy, PTP obligations and reserves, and the trades, in MW by hour."""
    clock, rng = _clock(day, 1), dice("awards", day)
    flat, loads = np.ones(len(clock)), {party: _load(party, day, clock) for party in _loads(day)}
    bought = {party: load * _hedge(party, day) for party, load in loads.items()}
    calm = not any(within(day, span) for span in UNHEDGED.values())  # traders sit out the spikes

    def row(party: Party, name: str, curve: Curve, point: str = "", sink: str = "") -> Row:
        return _row(party, name, day, "HE", curve.round(1), point=point, sink=sink)

    if calm:
        for desk, buyer in zip(DESKS[:2], LOADS[-2:], strict=True):
            bought[desk], bought[buyer] = TRADE_MW * flat, bought[buyer] - TRADE_MW
            yield row(desk, "RTQQES", TRADE_MW * flat, desk.point)
            yield row(buyer, "RTQQEP", TRADE_MW * flat, desk.point)
    for desk in DESKS[2:]:
        mw = desk.mwh / 24 * rng.uniform(0.5, 1.5) * ~_line_out(day, clock)
        yield row(desk, "RTOBL", mw, "WEST_HUB", "COAST_ZONE")
    for party, curve in bought.items():
        if curve.any():
            yield row(party, "DAEP", curve, party.point)
    for plant, curve in _dispatch(day, clock, sum(bought.values(), 0 * flat)).items():
        yield row(plant, "DAES", curve, plant.point)
    for service, share, sellers in (("RU", 0.01, GAS[-2:]), ("RR", 0.04, GAS[:2])):
        for party, load in loads.items():
            yield row(party, f"DA{service}O", load * share)
        for plant in sellers:
            yield row(plant, f"PC{service}", sum(loads.values(), 0 * flat) * share / len(sellers))


def readings(day: date) -> Iterator[Row]:
    """Meter data, in MWh by interval."""
    clock, loads = _clock(day, 4), _metered(day)
    charging, discharging = (BATTERY_MW * _during(clock, span) for span in (CHARGING, DISCHARGING))
    for party, load in loads.items():
        if (party.code, day) == (cast.MISREAD, cast.MISREAD_DAY):
            load = load * np.where(_during(clock, PEAK), MISREAD_BY, 1)
        yield _reading(party, "RTAML", day, load)
    for party in LOADS:
        if party not in loads:  # its customers have moved, but a silent meter would be reported
            yield _reading(party, "RTAML", day, np.zeros(len(clock)))
    for plant, output in _dispatch(day, clock, sum(loads.values(), charging - discharging)).items():
        yield _reading(plant, "RTMG", day, output, resource=f"{plant.code}_UNIT1")
    battery, site = f"{BATTERY.code}_BATTERY", f"{BATTERY.code}_SITE"
    yield _reading(BATTERY, "MEBL", day, 0 - charging, resource=battery)
    yield _reading(BATTERY, "MEB", day, discharging, site=site, bus=f"{BATTERY.code}_BUS")
    yield _reading(BATTERY, "GSSPLITSCA", day, discharging, resource=battery, site=site)


def corrected_reading() -> Row:
    """What the misread meter should have said."""
    day = cast.MISREAD_DAY
    ((party, load),) = (pair for pair in _metered(day).items() if pair[0].code == cast.MISREAD)
    return _reading(party, "RTAML", day, load) | {"run": "resettlement"}


def _loads(day: date) -> list[Party]:
    return [party for party in LOADS if party.code != cast.DEFAULTER or day < cast.DECLARED]


def _load(party: Party, day: date, clock: Curve) -> Curve:
    shapes = LOAD_SHAPES[party.point]
    level, height, crest = shapes.get(day.month, shapes[11])
    level *= dice("weather", day).uniform(0.95, 1.05) * (WEEKEND if day.weekday() > 4 else 1)
    return party.mwh / 24 * level * (1 + height * np.cos((clock - crest) * pi / 12))


def _metered(day: date) -> dict[Party, Curve]:
    clock, rng = _clock(day, 4), np.random.default_rng(dice("meters", day).getrandbits(32))
    return {party: _load(party, day, clock) * rng.normal(1, 0.01, len(clock)) for party in _loads(day)}


def _hedge(party: Party, day: date) -> float:
    if party.code == cast.CALLED and within(day, cast.WRONG_BIDS):
        return 10 * HEDGED
    for code, span in UNHEDGED.items():
        if within(day, span):
            return float(party.code != code)  # the others see the spike coming
    return HEDGED


def _dispatch(day: date, clock: Curve, demand: Curve) -> dict[Party, Curve]:
    """The plants share the demand by their size and the weather. With the line out, gas meets all of it."""
    west = ~_line_out(day, clock)
    weather = {
        "wind": west * dice("wind", day).uniform(0.6, 1.2) * (1 + 0.3 * np.cos(clock * pi / 12)),
        "solar": west * np.maximum(0, 2 * np.cos((clock - 13.5) * pi / 12)),
    }
    offers = {plant: plant.mwh * weather.get(RESOURCES[plant.point], np.ones(len(clock))) for plant in PLANTS}
    return {plant: demand * offer / sum(offers.values()) for plant, offer in offers.items()}


def _clock(day: date, per_hour: int) -> Curve:
    """The middle of each period, in hours on the clock."""
    return np.array(
        [hour - 1 + (part + 0.5) / per_hour for hour, _ in hours(day) for part in range(per_hour)]
    )


def _during(clock: Curve, hours_ending: range) -> Curve:
    return np.isin(np.ceil(clock), hours_ending).astype(float)


def _line_out(day: date, clock: Curve) -> NDArray[np.bool_]:
    return np.array([line_is_out(day, int(hour) + 1) for hour in clock])


def _reading(party: Party, name: str, day: date, mw: Curve, **labels: str) -> Row:
    indices = {"point": party.point, "resource": "", "site": "", "bus": ""} | labels
    return _row(party, name, day, "INT", (mw / 4).round(3), **indices)


def _row(party: Party, name: str, day: date, prefix: str, values: Curve, **indices: str) -> Row:
    cells = {f"{prefix}{number}": value for number, value in enumerate(values.tolist(), 1)}
    return {"participant": party.qse, "name": name, "operating_day": day, **indices, **cells}


def earlier_activity(month: date) -> Iterator[Row]:
    """For a month before the books began. Later months' activity is derived from the determinants."""
    rng = dice("activity", month)
    for party in cast.CAST:
        categories = ("generation", "dam_sales") if party in PLANTS else ("load", "dam_purchases")
        for category, days in (
            (("ptp_obligations", 30),) if party in DESKS else zip(categories, (30, 25), strict=True)
        ):
            mwh = round(party.mwh * days * rng.uniform(0.9, 1.1))
            yield {"participant": party.qse, "month": f"{month:%Y-%m}", "category": category, "mwh": mwh}
