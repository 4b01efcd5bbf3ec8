"""The auction as a linear programme whose matrix is never built whole.

A column is a bid, in MW. A row is a constraint in one period and direction, or after those a credit limit.
With 100,000 bids and 2,000 constraints the matrix has some 250 million entries, so callers ask for the parts
they need, and those are worked out from the shift factors.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from crr.auctions.rules.problem import (
    CREDIT_TOLERANCE,
    FLOW_TOLERANCE,
    NO_CREDIT,
    ClearingProblem,
    Floats,
    Ints,
    Network,
    Paths,
    credit_per_mwh,
)

PATHS_AT_ONCE = 256  # keeps a block of flows within the processor's cache
CONSTRAINTS_AT_ONCE = 512


def batches(items: Ints, size: int) -> Iterator[Ints]:
    return (items[start : start + size] for start in range(0, len(items), size))


def flows(network: Network, paths: Paths, mw: Floats) -> Floats:
    """MW on each constraint, shaped like the limits. An option counts only where its flow is positive."""
    points, constraints = network.factors.shape
    result = np.zeros(network.limits.shape)
    for some in batches(np.arange(constraints), CONSTRAINTS_AT_ONCE):
        factors = network.factors[:, some].toarray(order="C")
        for period in range(len(network.hours)):
            live = np.where(paths.covers[:, period], mw, 0)
            # max(0, ±f) = (|f| ± f) ÷ 2, so only |f| needs a pass over the options.
            linear = np.where(paths.option, live / 2, live)
            injected = np.bincount(paths.source, linear, points) - np.bincount(paths.sink, linear, points)
            net, either_way = injected @ factors, np.zeros(len(some))
            for options in batches(np.flatnonzero(paths.option & (live != 0)), PATHS_AT_ONCE):
                per_mw = factors[paths.source[options]] - factors[paths.sink[options]]
                either_way += linear[options] @ np.abs(per_mw, out=per_mw)
            result[period][:, some] = either_way + net, either_way - net
    return result


class Programme:
    """Maximise `value` · x, with 0 ≤ x ≤ `most` and `usage(x)` ≤ `room`."""

    def __init__(self, problem: ClearingProblem) -> None:
        self.network, self.bids = network, bids = problem.network, problem.bids
        self.sign = np.where(bids.sell, -1.0, 1.0)
        hours = bids.covers @ network.hours
        self.value = self.sign * bids.price * hours
        self.most = bids.mw
        self.outstanding = flows(network, problem.outstanding, problem.outstanding.mw)
        self.capacity = np.maximum(network.limits * problem.share, self.outstanding)
        self.flow_rows = network.limits.size
        self.room = np.concatenate([(self.capacity - self.outstanding).ravel(), problem.credit_limits])
        is_flow = np.arange(len(self.room)) < self.flow_rows
        self.tolerance = np.where(is_flow, FLOW_TOLERANCE, CREDIT_TOLERANCE)
        users = np.flatnonzero(bids.party != NO_CREDIT)
        self.credit = sparse.csr_array(
            ((credit_per_mwh(bids) * hours)[users], (bids.party[users], users)),
            shape=(len(problem.credit_limits), len(bids)),
        )

    def by_constraint(self, rows: Floats) -> Floats:
        """The network's part of a figure that every row has, shaped like the limits."""
        return rows[: self.flow_rows].reshape(self.network.limits.shape)

    def usage(self, mw: Floats) -> Floats:
        return np.concatenate([flows(self.network, self.bids, self.sign * mw).ravel(), self.credit @ mw])

    def overloaded(self, excess: Floats, known: Ints, count: int) -> Ints:
        """Rows beyond `known` that are over their room: each period's worst `count`, and credit limits."""
        over = excess > self.tolerance
        over[known] = False
        rows = np.flatnonzero(over[: self.flow_rows])
        rows = rows[np.argsort(-excess[rows] / (self.capacity.ravel()[rows] + 1), kind="stable")]
        periods = np.unravel_index(rows, self.capacity.shape)[0]
        worst = [rows[periods == period][:count] for period in np.unique(periods)]
        return np.concatenate([*worst, self.flow_rows + np.flatnonzero(over[self.flow_rows :])])

    def blocks(self, rows: Ints, columns: Ints) -> Iterator[tuple[int, Ints, Ints, NDArray[Any]]]:
        """The flow rows in dense pieces: (period, places in `rows`, places in `columns`, columns × rows)."""
        places = np.flatnonzero(rows < self.flow_rows)
        periods, reverse, constraints = np.unravel_index(rows[places], self.capacity.shape)
        for period in np.unique(periods):
            mine = periods == period
            factors = self.network.factors[:, constraints[mine]].toarray(order="C") * (1 - 2 * reverse[mine])
            for some in batches(np.flatnonzero(self.bids.covers[columns, period]), 8 * PATHS_AT_ONCE):
                bids = columns[some]
                block = factors[self.bids.source[bids]] - factors[self.bids.sink[bids]]
                np.maximum(block, np.where(self.bids.option[bids], 0, -np.inf)[:, None], out=block)
                block *= self.sign[bids, None]
                yield int(period), places[mine], some, block

    def credit_rows(self, rows: Ints) -> sparse.csr_array:
        """`rows` × bids, empty but for the credit limits."""
        places = np.flatnonzero(rows >= self.flow_rows)
        part = self.credit[rows[places] - self.flow_rows].tocoo()
        return sparse.csr_array((part.data, (places[part.row], part.col)), shape=(len(rows), len(self.bids)))

    def matrix(self, rows: Ints, columns: Ints) -> sparse.csc_array:
        credit = self.credit_rows(rows)[:, columns].tocoo()
        entries = [(credit.data, credit.row, credit.col)]
        for _, row_places, column_places, block in self.blocks(rows, columns):
            column, row = np.nonzero(block)
            places = row_places[row].astype(np.int32), column_places[column].astype(np.int32)
            entries.append((block[column, row], *places))
        data, row, column = (np.concatenate(part) for part in zip(*entries, strict=True))
        return sparse.csc_array((data, (row, column)), shape=(len(rows), len(columns)))

    def congestion(self, duals: Floats) -> Floats:
        """Bids × periods: what a MW awarded pays for the flow that it adds, at these shadow prices."""
        rows = np.flatnonzero(duals)
        charges = np.zeros(self.bids.covers.shape)
        for period, places, bids, block in self.blocks(rows, np.arange(len(self.bids))):
            charges[bids, period] = block @ duals[rows[places]]
        return charges

    def surplus(self, duals: Floats) -> Floats:
        """What a MW of each bid is worth beyond the capacity and the credit that it takes."""
        return self.value - self.congestion(duals).sum(axis=1) - duals[self.flow_rows :] @ self.credit
