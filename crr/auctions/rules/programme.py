"""The auction as a linear programme whose matrix is never built whole.

A column is a bid, in MW. A row is a constraint in one period and direction, or after those a credit limit.
Last come a grid's branches under the outages that have been brought in, so the rows grow as the solve goes.
With 100,000 bids and 2,000 constraints the matrix has some 250 million entries, so callers ask for the parts
they need, and those are worked out from the shift factors.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from crr.auctions.rules.outages import Outages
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
from crr.auctions.rules.routes import ROUTES_AT_ONCE, Routes
from crr.auctions.rules.routes import batches as batches

NO_PERIOD = -1  # of a credit limit's row
NEARLY_FULL = 0.97
OUTAGES_EACH = 20  # the most that are brought in at once for one branch
PAIRS_AT_ONCE = 20_000


def flows(network: Network, paths: Paths, mw: Floats) -> Floats:
    """MW on each constraint, shaped like the limits. An option counts only where its flow is positive."""
    points, constraints = network.factors.shape
    routes = Routes(paths, points)
    return routes.flows(routes.totals(mw), partial(_columns, network), np.arange(constraints))


def _columns(network: Network, constraints: Ints) -> Floats:
    return network.factors[:, constraints].toarray(order="C")


def first_of_each(groups: Ints, count: int) -> Ints:
    """The places of each group's first `count` members, in their order."""
    order = np.argsort(groups, kind="stable")
    rank = np.arange(len(groups)) - np.searchsorted(groups[order], groups[order])
    return np.sort(order[rank < count])


class Programme:
    """Maximise `value` · x, with 0 ≤ x ≤ `most` and `usage(x)` ≤ `room`."""

    def __init__(self, problem: ClearingProblem) -> None:
        self.network, self.bids = network, bids = problem.network, problem.bids
        points, self.listed = network.factors.shape
        self.sign = np.where(bids.sell, -1.0, 1.0)
        hours = bids.covers @ network.hours
        self.value = self.sign * bids.price * hours
        self.most = bids.mw
        self.routes, self._held = Routes(bids, points), Routes(problem.outstanding, points)
        self._held_mw = self._held.totals(problem.outstanding.mw)
        self.outages = Outages(network, problem.share) if len(network.branches) else None
        self.pairs = np.zeros(0, np.int64)  # the outage constraints, which follow the listed ones
        self.outstanding = self._held.flows(self._held_mw, self.factors, np.arange(self.listed))
        self.capacity = np.maximum(network.limits * problem.share, self.outstanding)
        self.flow_rows = network.limits.size
        self.credit_limits = slice(self.flow_rows, self.flow_rows + len(problem.credit_limits))
        self.room = self._by_row(self.capacity - self.outstanding, problem.credit_limits)
        self._number_rows()
        users = np.flatnonzero(bids.party != NO_CREDIT)
        self.credit = sparse.csr_array(
            ((credit_per_mwh(bids) * hours)[users], (bids.party[users], users)),
            shape=(len(problem.credit_limits), len(bids)),
        )
        self._cleared: Floats | None = None  # the last awards that every outage was found to allow
        self._totals, self._flows = self.routes.totals(0 * self.most), np.zeros(self.capacity.shape)

    def _number_rows(self) -> None:
        none = np.full(self.credit_limits.stop - self.flow_rows, NO_PERIOD)
        places = np.indices(self.capacity.shape)
        period, way, constraint = places[0], places[1], places[2]
        self.period, self.way, self.constraint = (self._by_row(n, none) for n in (period, way, constraint))
        self.tolerance = np.where(self.period == NO_PERIOD, CREDIT_TOLERANCE, FLOW_TOLERANCE)
        if self.outages:
            constraint[:, :, self.listed :] = self.outages.first + self.outages.branches_of(self.pairs)[0]
        # Each row's own number or, under an outage, that of the same branch with nothing lost.
        self.parent = self._by_row(
            (2 * period + way) * self.listed + constraint, self.flow_rows + np.arange(len(none))
        )

    def _by_row(self, by_constraint: NDArray[Any], credit: NDArray[Any]) -> NDArray[Any]:
        listed, brought_in = np.split(by_constraint, [self.listed], axis=2)
        return np.concatenate([listed.ravel(), credit, brought_in.transpose(2, 0, 1).ravel()])

    def by_constraint(self, rows: Floats) -> Floats:
        """The network's part of a figure that every row has: periods × 2 × constraints."""
        shape = self.network.limits.shape
        brought_in = rows[self.credit_limits.stop :].reshape(-1, *shape[:2]).transpose(1, 2, 0)
        return np.concatenate([rows[: self.flow_rows].reshape(shape), brought_in], axis=2)

    def padded(self, rows: NDArray[Any], value: float = 0) -> NDArray[Any]:
        """A figure of every row, with `value` for those brought in since."""
        return np.pad(rows, (0, len(self.room) - len(rows)), constant_values=value)

    def factors(self, constraints: Ints) -> Floats:
        """Points × constraints."""
        listed = constraints < self.listed
        if self.outages is None or listed.all():
            return _columns(self.network, constraints)
        factors = np.empty((self.routes.points, len(constraints)))
        factors[:, listed] = _columns(self.network, constraints[listed])
        factors[:, ~listed] = self.outages.factors(self.pairs[constraints[~listed] - self.listed])
        return factors

    def row_factors(self, rows: Ints) -> Floats:
        """Points × rows, each in its row's direction."""
        return self.factors(self.constraint[rows]) * (1 - 2 * self.way[rows])

    def usage(self, mw: Floats) -> Floats:
        return self._by_row(self._load(mw), self.credit @ mw)

    def _load(self, mw: Floats) -> Floats:
        """The flows of these awards. From one call to the next few routes change, so it works on those."""
        totals = self.routes.totals(self.sign * mw)
        change, before = totals - self._totals, self._flows
        if np.count_nonzero(change) >= np.count_nonzero(totals):
            change, before = totals, np.zeros(before.shape)
        self._totals, constraints = totals, np.arange(self.listed + len(self.pairs))
        self._flows = before + self.routes.flows(change, self.factors, constraints)
        return self._flows

    def usage_of(self, rows: Ints, mw: Floats) -> Floats:
        """As `usage`, for a few rows."""
        used, totals = self.credit_rows(rows) @ mw, self.routes.totals(self.sign * mw)
        for period, places in self.by_period(rows):
            flow = self.routes.flows(totals[[period]], self.factors, self.constraint[rows[places]])
            used[places] = flow[0, self.way[rows[places]], np.arange(len(places))]
        return used

    def bring_in(self, mw: Floats, each: int | None = None, tick: Callable[[], None] = lambda: None) -> bool:
        """Add the outages under which these awards fill a branch, and say whether any overloads one.

        It looks at every outage, or only at the likeliest for `each` branch. `tick` may stop a long search.
        """
        if (outages := self.outages) is None or (self._cleared is not None and (mw == self._cleared).all()):
            return False
        lines = np.arange(outages.first, self.listed)
        awarded = self._load(mw)[:, :, lines]
        sold = self.routes.flows(np.maximum(0, -self._totals) * self.routes.option, self.factors, lines)
        suspects = outages.suspects(self.outstanding[:, :, lines], awarded, sold, each)
        overloaded = False
        for pairs in batches(np.setdiff1d(suspects, self.pairs), PAIRS_AT_ONCE):
            tick()
            branch = outages.branches_of(pairs)[0]
            held = self._held.flows(self._held_mw, outages.factors, pairs)
            flow = self.routes.flows(self._totals, outages.factors, pairs)
            capacity = np.maximum(outages.limits[:, :, branch], held)
            excess = held + flow - capacity
            overloaded |= bool((excess > FLOW_TOLERANCE).any())
            worst = np.argsort(-excess.max(axis=(0, 1)), kind="stable")
            worst = worst[(held + flow - NEARLY_FULL * capacity).max(axis=(0, 1))[worst] >= 0]
            kept = worst[first_of_each(branch[worst], OUTAGES_EACH)]
            self.pairs = np.append(self.pairs, pairs[kept])
            self.outstanding = np.dstack([self.outstanding, held[:, :, kept]])
            self.capacity = np.dstack([self.capacity, capacity[:, :, kept]])
            self._flows = np.dstack([self._flows, flow[:, :, kept]])
        self.room = self._by_row(self.capacity - self.outstanding, self.room[self.credit_limits])
        self._number_rows()
        self._cleared = None if overloaded or each else mw.copy()
        return overloaded

    def overloaded(self, excess: Floats, known: Ints, count: int) -> Ints:
        """Rows beyond `known` that are over their room: each period's worst `count`, and credit limits.

        A branch's outages are much alike, so only the worst of them is among these.
        """
        over = excess > self.tolerance
        over[known] = False
        rows = np.flatnonzero(over & (self.period != NO_PERIOD))
        capacity = self.capacity[self.period[rows], self.way[rows], self.constraint[rows]]
        rows = rows[np.argsort(-excess[rows] / (capacity + 1), kind="stable")]
        rows = rows[first_of_each(self.parent[rows], 1)]
        worst = rows[first_of_each(self.period[rows], count)]
        return np.concatenate([worst, self.flow_rows + np.flatnonzero(over[self.credit_limits])])

    def by_period(self, rows: Ints) -> Iterator[tuple[int, Ints]]:
        """Each period that has flow rows among `rows`, and their places there."""
        periods = self.period[rows]
        for period in np.unique(periods[periods != NO_PERIOD]).tolist():
            yield period, np.flatnonzero(periods == period)

    def blocks(self, rows: Ints, columns: Ints) -> Iterator[tuple[int, Ints, Ints, NDArray[Any]]]:
        """The flow rows in dense pieces: (period, places in `rows`, places in `columns`, columns × rows)."""
        for period, places in self.by_period(rows):
            factors = self.row_factors(rows[places])
            for some in batches(np.flatnonzero(self.bids.covers[columns, period]), 16 * ROUTES_AT_ONCE):
                block = self.routes.per_mw(self.routes.of[columns[some]], factors)
                block *= self.sign[columns[some], None]
                yield period, places, some, block

    def credit_rows(self, rows: Ints) -> sparse.csr_array:
        """`rows` × bids, empty but for the credit limits."""
        places = np.flatnonzero(self.period[rows] == NO_PERIOD)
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
        rows, routes = np.flatnonzero(duals), self.routes
        charges = np.zeros(self.bids.covers.shape)
        for period, places in self.by_period(rows):
            factors, bids = self.row_factors(rows[places]), routes.members[period]
            by_route = np.zeros(len(routes))
            for some in batches(np.flatnonzero(np.bincount(routes.of[bids])), ROUTES_AT_ONCE):
                by_route[some] = routes.per_mw(some, factors) @ duals[rows[places]]
            charges[bids, period] = self.sign[bids] * by_route[routes.of[bids]]
        return charges

    def surplus(self, duals: Floats) -> Floats:
        """What a MW of each bid is worth beyond the capacity and the credit that it takes."""
        return self.value - self.congestion(duals).sum(axis=1) - duals[self.credit_limits] @ self.credit
