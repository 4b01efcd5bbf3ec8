"""Estimates of what pieces will fetch. Nothing here is ever booked."""

from datetime import timedelta

import numpy as np

from crr.liquidation.rules.pieces import mwh
from crr.rules.arrays import FloatArray
from crr.rules.blocks import BLOCKS, blocks_of_hours
from crr.rules.book import FGR, OPT, Crrs
from settlements.markets.rules.prices import PriceCube

PATHS_AT_ONCE = 2_000


def first_known(*prices: FloatArray) -> FloatArray:
    known = prices[0]
    for fallback in prices[1:]:
        known = np.where(np.isnan(known), fallback, known)
    return known


def mean_dam_values(pieces: Crrs, points: PriceCube, flowgates: PriceCube) -> FloatArray:
    """Each piece's mean $/MWh over the cubes' hours in its block; NaN where no hour is priced."""
    blocks = np.full(points.values.shape[:2], -1)
    for day in range(len(blocks)):
        hours = blocks_of_hours(points.first + timedelta(days=day))
        blocks[day, : len(hours)] = hours
    # A flowgate right is a path from a point priced at 0 to its flowgate.
    zero = points.values.shape[2]
    prices = np.concatenate([points.values, np.zeros((*blocks.shape, 1)), flowgates.values], axis=2)
    source = np.where(pieces.hedge == FGR, zero, pieces.source).astype(np.int64)
    sink = np.where(pieces.hedge == FGR, zero + 1 + pieces.flowgate, pieces.sink)
    key = (source * prices.shape[2] + sink) * 2 + (pieces.hedge == OPT)

    values = np.full(len(pieces), np.nan)
    for block in range(len(BLOCKS)):
        rows, hourly = np.flatnonzero(pieces.block == block), prices[blocks == block].T.copy()
        _, first, path = np.unique(key[rows], return_index=True, return_inverse=True)
        means = np.full(len(first), np.nan)
        for start in range(0, len(first), PATHS_AT_ONCE):
            some = rows[first[start : start + PATHS_AT_ONCE]]
            floor = np.where(pieces.hedge[some] == OPT, 0, -np.inf)[:, None]
            spread = np.maximum(hourly[sink[some]] - hourly[source[some]], floor)
            priced = (~np.isnan(spread)).sum(axis=1)
            means[start : start + len(some)] = np.nansum(spread, axis=1) / np.where(priced, priced, np.nan)
        values[rows] = means[path]
    return values


def value_at(pieces: Crrs, prices: FloatArray) -> float:
    return float(mwh(pieces) @ prices)


def aggregated_proceeds(pieces: Crrs, prices: FloatArray, offer_price: float) -> float:
    """An aggregated CRR sells at the mean of its originals' prices if that reaches its offer."""
    value = value_at(pieces, prices)
    return value if value >= offer_price * mwh(pieces).sum() else 0.0
