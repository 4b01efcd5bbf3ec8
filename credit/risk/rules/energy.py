"""A day's volumes as MWh bought at each price, so that they can be settled on years of prices at once.

A day's prices are one flat row: for each point, 24 DAM prices, 96 real-time ones and 96 energy-weighted ones.
"""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np
from scipy.sparse import csr_array

from credit.risk.rules.windows import positions
from settlements.energy.rules.catalog import POINT, SINK
from settlements.energy.rules.engine import Evaluation
from settlements.energy.rules.inputs import PARTICIPANT, Inputs
from settlements.energy.rules.prices import EnergyPrices
from settlements.energy.rules.series import Series
from settlements.markets.rules.arrays import MICROS, FloatArray, IntArray
from settlements.markets.rules.hours import hour_endings
from settlements.markets.rules.prices import INTERVALS, Grid

DAM, REAL_TIME, WEIGHTED, WIDTH = 0, 24, 120, 216  # where each begins among a point's prices
# A determinant or a term of the engine, its price, where that is read, and the MWh bought for each unit.
# Self-schedules are not here: their congestion charge cancels their imbalance.
LEGS = (
    ("DAEP", DAM, POINT, 1),
    ("DAEP", REAL_TIME, POINT, -1 / 4),
    ("DAES", DAM, POINT, -1),
    ("DAES", REAL_TIME, POINT, 1 / 4),
    ("RTOBL", DAM, SINK, 1),
    ("RTOBL", DAM, POINT, -1),
    ("RTOBL", REAL_TIME, SINK, -1 / 4),
    ("RTOBL", REAL_TIME, POINT, 1 / 4),
    ("RTQQEP", REAL_TIME, POINT, -1 / 4),
    ("RTQQES", REAL_TIME, POINT, 1 / 4),
    ("RTDCIMP", REAL_TIME, POINT, -1 / 4),
    ("RESREV", REAL_TIME, POINT, -1),
    ("RTMG", REAL_TIME, POINT, -1),
    ("MEBL", REAL_TIME, POINT, -1),
    ("MEBR", REAL_TIME, POINT, -1),
    ("RTAML", WEIGHTED, POINT, 1),
    ("RTAMLESRNW", WEIGHTED, POINT, -1),
    ("RTMGSOGZ", WEIGHTED, POINT, -1),
)


def volumes_of(
    determinants: Mapping[str, Series], day: date, prices: EnergyPrices, owners: IntArray
) -> csr_array:
    """MWh bought, as [owner, price]. `owners` are participants' ids, in order."""
    points = np.arange(len(prices.codes))
    # At a dollar everywhere, a resource's revenue is its part of the site's MWh.
    dollar = Grid(points, np.full((prices.hours * INTERVALS, len(points)), MICROS))
    flat = replace(prices, rtspp=dollar, rtrmpr=None, dam_ran=True)
    evaluation, size = Evaluation(Inputs(determinants, flat)), (len(owners), len(points) * WIDTH)
    volumes = csr_array(size)
    for name, price, index, factor in LEGS:
        column = evaluation[name]
        if not len(column := column.take(np.isin(column.keys[PARTICIPANT], owners))):
            continue
        mwh = (column.values / column.scale).astype(float).reshape(len(column), prices.hours, -1) * factor
        mwh = mwh[:, positions(day)]
        if price != DAM:
            mwh = np.broadcast_to(mwh, (len(column), 24, INTERVALS))
        mwh = mwh.reshape(len(column), -1)
        rows = np.repeat(np.searchsorted(owners, column.keys[PARTICIPANT]), mwh.shape[1])
        cells = column.keys[index][:, None] * WIDTH + price + np.arange(mwh.shape[1])
        volumes = volumes + csr_array((mwh.ravel(), (rows, cells.ravel())), size)
    return volumes


def on_day(volumes: csr_array, day: date) -> csr_array:
    """Without spring's missing hour, or with autumn's repeated one twice."""
    hours = np.bincount(np.array(hour_endings(day)) - 1, minlength=24)
    times = np.concatenate([hours, *[np.repeat(hours, INTERVALS)] * 2])
    return scaled(volumes, np.tile(times, volumes.shape[1] // WIDTH))


def scaled(volumes: csr_array, by_price: FloatArray) -> csr_array:
    return csr_array(
        (volumes.data * by_price[volumes.indices], volumes.indices, volumes.indptr), volumes.shape
    )


def price_row(prices: EnergyPrices, day: date) -> tuple[FloatArray, bool]:
    """In dollars or NaN; and whether the day has DAM prices alone, which stand in for the rest."""
    points, rows = np.arange(len(prices.codes)), positions(day)

    def table(grid: Grid | None, periods: int) -> FloatArray:
        if grid is None:
            return np.full((24, periods, len(points)), np.nan)
        return grid.dollars(points).reshape(-1, periods, len(points))[rows]

    dam, real_time, weighted = table(prices.daspp, 1), table(prices.rtspp, 4), table(prices.rtsppew, 4)
    if not prices.dam_ran:
        dam = real_time.mean(axis=1, keepdims=True)
    real_time = np.where(np.isnan(real_time), dam, real_time)
    weighted = np.where(np.isnan(weighted), real_time, weighted)
    row = np.concatenate([part.reshape(-1, len(points)) for part in (dam, real_time, weighted)]).T.ravel()
    return row, prices.rtspp is None and prices.daspp is not None
