"""A made-up grid of two lines and eight points, and its prices, as rows of the import files."""

from collections.abc import Iterator
from datetime import date, datetime, time
from math import pi, sin
from random import Random
from zoneinfo import ZoneInfo

from config.demo.cast import AUTUMN_SPIKE, HEAT_WAVE, OUTAGE, dice, within
from config.demo.files import Row

ZONE = ZoneInfo("America/Chicago")

# Each point's shift factor on the two lines. Congestion on them is what sets prices apart.
LINES = ("WEST_EXPORT", "COAST_IMPORT")
POINTS = {
    "PRAIRIE_WIND": (0.62, 0.10),
    "MESA_SOLAR": (0.48, 0.05),
    "WEST_HUB": (0.35, 0.08),
    "NORTH_HUB": (0.0, 0.0),
    "RIVER_GAS": (-0.09, 0.15),
    "SOUTH_HUB": (-0.04, -0.12),
    "CITY_ZONE": (-0.12, -0.25),
    "COAST_ZONE": (-0.08, -0.55),
}
RESOURCES = {"PRAIRIE_WIND": "wind", "MESA_SOLAR": "solar", "RIVER_GAS": "combined_cycle_large"}
TYPES = {point: "RN" if point in RESOURCES else "HU" if "HUB" in point else "LZ" for point in POINTS}
ZONES = {
    "NORTH": ("NORTH_HUB", "RIVER_GAS", "CITY_ZONE"),
    "SOUTH": ("SOUTH_HUB", "COAST_ZONE"),
}
TYPICAL_CONGESTION = (6.0, 4.0)
OUTAGE_PRICE = 140  # the western line's shadow price while it is out
PEAK = range(14, 22)  # the hours ending in which things go wrong
SCARCITY = {HEAT_WAVE: 1800, AUTUMN_SPIKE: 350}  # $/MWh that real time adds in those hours


def typical_spread(source: str, sink: str) -> float:
    flows = (out - back for out, back in zip(POINTS[source], POINTS[sink], strict=True))
    return sum(flow * price for flow, price in zip(flows, TYPICAL_CONGESTION, strict=True))


def hours(day: date) -> list[tuple[int, str]]:
    """Each hour ending, with Y for the one that autumn repeats."""
    midnight = datetime.combine(day, time(), ZONE).timestamp()
    moments = (datetime.fromtimestamp(midnight + 3600 * count, ZONE) for count in range(25))
    return [(moment.hour + 1, "NY"[moment.fold]) for moment in moments if moment.date() == day]


def line_is_out(day: date, hour: int) -> bool:
    return within(day, OUTAGE) and hour in PEAK


def point_types() -> Iterator[Row]:
    return ({"point": point, "type": kind} for point, kind in TYPES.items())


def point_zones() -> Iterator[Row]:
    return ({"point": point, "zone": zone} for zone, points in ZONES.items() for point in points)


def node_resources() -> Iterator[Row]:
    return ({"point": point, "category": category} for point, category in RESOURCES.items())


def dam_prices(day: date, rng: Random | None = None) -> Iterator[Row]:
    for hour, repeated, prices in _cleared(day, rng):
        when = {"DeliveryDate": day, "HourEnding": hour, "DSTFlag": repeated}
        for point, price in prices.items():
            yield when | {"SettlementPoint": point, "SettlementPointPrice": f"{price:.2f}"}


def reserve_prices(day: date) -> Iterator[Row]:
    for hour, repeated, prices in _cleared(day):
        when = {"DeliveryDate": day, "HourEnding": hour, "DSTFlag": repeated}
        for service, share in (("REGUP", 0.15), ("RRS", 0.1)):
            yield when | {"AncillaryType": service, "MCPC": f"{prices['NORTH_HUB'] * share:.2f}"}


def real_time_prices(day: date) -> Iterator[Row]:
    for hour, repeated, interval, prices in _dispatched(day):
        when = {"DeliveryDate": day, "DeliveryHour": hour, "DeliveryInterval": interval, "DSTFlag": repeated}
        for point, price in prices.items():
            row = when | {"SettlementPointName": point, "SettlementPointPrice": f"{price:.2f}"}
            yield row | {"SettlementPointType": TYPES[point]}
            if TYPES[point] == "LZ":
                yield row | {"SettlementPointType": "LZEW"}


def meter_prices(day: date) -> Iterator[Row]:
    for hour, repeated, interval, prices in _dispatched(day):
        when = {"operating_day": day, "hour_ending": hour, "interval": interval, "repeated_hour": repeated}
        for node in RESOURCES:
            yield when | {"meter": node} | dict.fromkeys(("RTRMPR", "RTRMPRESR"), f"{prices[node]:.2f}")


def oversold(day: date, **value: object) -> Iterator[Row]:
    """A row with `value` for each hour in which the western line is out."""
    for hour in (hour for hour in PEAK if line_is_out(day, hour)):
        yield {"operating_day": day, "hour_ending": hour, "constraint": LINES[0], **value}


def shadow_prices(day: date) -> Iterator[Row]:
    return oversold(day, DASP=OUTAGE_PRICE)


def deration_factors(day: date) -> Iterator[Row]:
    return oversold(day, DRF=0.3)


def dam_shift_factors(day: date) -> Iterator[Row]:
    for point, (factor, _) in POINTS.items():
        yield from oversold(day, point=point, DAWASF=factor)


def fuel_prices(day: date) -> Iterator[Row]:
    yield {"date": day, "price": f"{dice('gas', day).uniform(2.7, 3.3):.2f}"}


def _cleared(day: date, rng: Random | None = None) -> Iterator[tuple[int, str, dict[str, float]]]:
    rng = rng or dice("DAM prices", day)
    level = rng.uniform(26, 36) * (1.3 if within(day, HEAT_WAVE) else 1)
    usual = [price * rng.uniform(0.4, 1.6) for price in TYPICAL_CONGESTION]
    for hour, repeated in hours(day):
        shape = 1 + 0.45 * sin((hour - 11) * pi / 12)
        west, coast = (OUTAGE_PRICE, 0) if line_is_out(day, hour) else (shape * price for price in usual)
        yield hour, repeated, {p: shape * level - a * west - b * coast for p, (a, b) in POINTS.items()}


def _dispatched(day: date) -> Iterator[tuple[int, str, int, dict[str, float]]]:
    rng = dice("real-time prices", day)
    scarcity = sum(adder for span, adder in SCARCITY.items() if within(day, span))
    for hour, repeated, ahead in _cleared(day):
        for interval in range(1, 5):
            move = rng.gauss(0, 4) + scarcity * (hour in PEAK) * rng.uniform(0.8, 1.2)
            spread, hub = rng.uniform(0.5, 1.5), ahead["NORTH_HUB"]
            yield hour, repeated, interval, {p: hub + move + spread * (x - hub) for p, x in ahead.items()}
