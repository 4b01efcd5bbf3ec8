"""Auction prices in arrays."""

from dataclasses import dataclass

import numpy as np

from crr.rules.arrays import FloatArray, IntArray
from settlements.markets.rules.prices import (  # noqa: F401 (released under this path too)
    INTERVALS,
    MISSING,
    Grid,
    Merged,
    PriceCube,
    grid_from,
    hourly_mean,
    merge,
    without,
)


@dataclass(frozen=True)
class AuctionPrices:
    """`layers[age, month, block, point]`: shadow prices from month `first_month`, newest auction first."""

    first_month: int
    layers: FloatArray

    def path(
        self, month: IntArray | int, block: IntArray | int, source: IntArray, sink: IntArray
    ) -> FloatArray:
        """An obligation's price, source less sink, in the newest auction that priced both. Else NaN."""
        months, blocks, sources, sinks = np.broadcast_arrays(month - self.first_month, block, source, sink)
        _, month_count, _, point_count = self.layers.shape
        prices = np.full(months.shape, np.nan)
        wanted = (months >= 0) & (months < month_count)
        wanted &= (np.minimum(sources, sinks) >= 0) & (np.maximum(sources, sinks) < point_count)
        for layer in self.layers:
            m, b = months[wanted], blocks[wanted]
            prices[wanted] = layer[m, b, sources[wanted]] - layer[m, b, sinks[wanted]]
            wanted &= np.isnan(prices)
        # Prices have six places, and a rule with a threshold must not see the subtraction's rounding error.
        return prices.round(6)
