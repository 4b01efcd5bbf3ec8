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
        months = np.subtract(month, self.first_month, dtype=np.intp)
        _, month_count, block_count, point_count = self.layers.shape
        sheet = (months * block_count + block) * point_count
        known = (months >= 0) & (months < month_count)
        known = known & (np.minimum(source, sink) >= 0) & (np.maximum(source, sink) < point_count)
        prices = np.full(np.broadcast_shapes(sheet.shape, known.shape), np.nan)
        for layer in self.layers if self.layers.size else ():
            if not (wanted := known & np.isnan(prices)).any():
                break
            found = layer.take(sheet + source, mode="clip") - layer.take(sheet + sink, mode="clip")
            np.copyto(prices, found, where=wanted)
        # Prices have six places, and a rule with a threshold must not see the subtraction's rounding error.
        return prices.round(6, out=prices)
