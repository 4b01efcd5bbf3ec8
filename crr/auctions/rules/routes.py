"""Bids and CRRs that load the network alike, taken together. Most paths have many bids."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crr.auctions.rules.problem import Floats, Ints, Paths

ROUTES_AT_ONCE = 128  # keeps a block of flows within the processor's cache
CONSTRAINTS_AT_ONCE = 256

Factors = Callable[[Ints], Floats]  # gives points × these constraints


def batches(items: Ints, size: int) -> Iterator[Ints]:
    return (items[start : start + size] for start in range(0, len(items), size))


class Routes:
    """A route is a source, a sink and whether it is an option. `of` gives each path's."""

    def __init__(self, paths: Paths, points: int) -> None:
        keys = (paths.source.astype(np.int64) * points + paths.sink) * 2 + paths.option
        _, first, self.of = np.unique(keys, return_index=True, return_inverse=True)
        self.source, self.sink, self.option = paths.source[first], paths.sink[first], paths.option[first]
        self.points = points
        self.members = [np.flatnonzero(covers) for covers in paths.covers.T]  # each period's paths

    def __len__(self) -> int:
        return len(self.source)

    def totals(self, mw: Floats) -> Floats:
        """Periods × routes, from each path's MW."""
        return np.array([np.bincount(self.of[some], mw[some], len(self)) for some in self.members], float)

    def flows(self, totals: Floats, factors_of: Factors, constraints: Ints) -> Floats:
        """Periods × 2 × constraints. An option counts only where its flow is positive."""
        result = np.zeros((len(totals), 2, len(constraints)))
        if not totals.any():
            return result
        # max(0, ±f) = (|f| ± f) ÷ 2, so only |f| needs a pass over the options.
        linear = np.where(self.option, totals / 2, totals)
        injected = np.array([self.injected(mw) for mw in linear])
        options = [
            (self.source[some], self.sink[some], linear[:, some])
            for some in batches(np.flatnonzero(self.option & totals.any(axis=0)), ROUTES_AT_ONCE)
        ]
        for places in batches(np.arange(len(constraints)), CONSTRAINTS_AT_ONCE):
            factors = factors_of(constraints[places])
            net, either_way = injected @ factors, np.zeros((len(totals), len(places)))
            for source, sink, mw in options:
                per_mw = factors[source]
                per_mw -= factors[sink]
                either_way += mw @ np.abs(per_mw, out=per_mw)
            result[:, 0, places], result[:, 1, places] = either_way + net, either_way - net
        return result

    def injected(self, mw: Floats) -> Floats:
        """The net MW put in at each point by these MW on each route."""
        net = np.bincount(self.source, mw, self.points) - np.bincount(self.sink, mw, self.points)
        return np.asarray(net, float)

    def per_mw(self, routes: Ints, factors: NDArray[Any]) -> NDArray[Any]:
        """Routes × the columns of `factors`: the flow that a MW of each counts for."""
        block = factors[self.source[routes]]
        block -= factors[self.sink[routes]]
        floor = np.where(self.option[routes], 0, -np.inf).astype(block.dtype)
        return np.maximum(block, floor[:, None], out=block)
