"""Determinants and their prices for tests, written as a person would: codes, MW and dollars.

A value is one number for the whole day, a list with one for each period, or {period: value}, from 0.
"""

import numpy as np

from settlements.energy.rules.series import Series
from settlements.energy.services import determinants
from settlements.markets.rules.arrays import NONE
from settlements.markets.rules.prices import MISSING, Grid
from settlements.markets.rules.reserves import SERVICES
from settlements.markets.services import ensure_participants, prices
from settlements.markets.services.point_types import record_point_types
from settlements.markets.services.points import METER, POINT, ensure_points
from tests.support.crr import micros

KINDS = {
    "DASPP": "dam",
    "RTSPP": "real_time",
    "RTSPPEW": "weighted",
    "RTRMPR": "meter",
    "RTRMPRESR": "meter_esr",
    "MCPC": "dam_as",
    "RTMCPC": "rt_as",
}


def by_period(value, periods):
    if isinstance(value, dict):
        value = [value.get(period) for period in range(periods)]
    return np.array([micros(v) for v in (value if isinstance(value, list) else [value] * periods)], np.int64)


def series(market, day, participant, name, value, point=None, sink=None, **labels):
    """One row, not yet on file. The QSE and the points are created if they are new."""
    owner = ensure_participants(market, [participant], "QSE")[0][participant]
    numbers = ensure_points(market, filter(None, (point, sink)))[0].numbers
    values = by_period(value, determinants.periods_of(name, day))
    path = {"point": numbers.get(point, NONE), "sink": numbers.get(sink, NONE)}
    return Series.of(owner.pk, values, **path, **labels).only(values != MISSING)


def put(market, day, participant, name, value, point=None, sink=None, run="initial", version=1, **labels):
    """put(market, day, "L", "RTAML", 24, "LZ_A"). `labels` are resource, site and bus."""
    row = series(market, day, participant, name, value, point, sink, **labels)
    return determinants.record_determinants(market, day, {name: row}, run, version, origin="made-up.csv")


def price(market, day, name, **values):
    """price(market, day, "RTSPP", LZ_A=45), or price(market, day, "MCPC", RU=8)."""
    if name.endswith("MCPC"):
        numbers = {service: number for number, service in enumerate(SERVICES)}
    else:
        numbers = ensure_points(market, values, METER if name.startswith("RTRMPR") else POINT)[0].numbers
    codes, periods = sorted(values, key=numbers.get), prices.periods_of(KINDS[name], day)
    columns = np.array([by_period(values[code], periods) for code in codes]).T
    grid = Grid(np.array([numbers[code] for code in codes]), columns)
    return prices.record_prices(market, KINDS[name], {day: grid})


def set_types(market, **types):
    """set_types(market, NODE="RN", ZONE="LZ", HUB="HU"). Names that start LZ_, HB_ or DC_ need none."""
    ensure_points(market, types)
    return record_point_types(market, types)
