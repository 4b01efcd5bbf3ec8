"""The check's own flows, before and after each outage. It shares no arithmetic with the solver."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order
from scipy.sparse.linalg import splu

from crr.auctions.rules.problem import Branches, Floats, Network, Paths

PATHS_AT_ONCE = 128
CONSTRAINTS_AT_ONCE = 256


class Book:
    """MW by period on each distinct path. The obligations come first."""

    def __init__(self, paths: Paths, mw: Floats) -> None:
        self.chosen = np.flatnonzero(mw)
        ends = np.array([paths.option, paths.source, paths.sink], np.int64)[:, self.chosen]
        shape = ends.max(axis=1, initial=0) + 1
        keys, self.row = np.unique(np.ravel_multi_index(tuple(ends), shape), return_inverse=True)
        option, self.source, self.sink = np.unravel_index(keys, shape)
        self.obligations = int(np.sum(option == 0))
        self.mw = np.zeros((len(keys), paths.covers.shape[1]))
        np.add.at(self.mw, self.row, paths.covers[self.chosen] * mw[self.chosen, None])

    def per_mw(self, factors: sparse.csc_array | Floats) -> Iterator[tuple[slice, slice, bool, Floats]]:
        """(paths, constraints, whether they are options, paths × constraints): a MW's forward flow."""
        for first in range(0, factors.shape[1], CONSTRAINTS_AT_ONCE):
            columns = slice(first, first + CONSTRAINTS_AT_ONCE)
            part = factors[:, columns]
            dense = np.ascontiguousarray(part if isinstance(part, np.ndarray) else part.toarray())
            for option, low, high in ((False, 0, self.obligations), (True, self.obligations, len(self.mw))):
                for start in range(low, high, PATHS_AT_ONCE):
                    some = slice(start, min(high, start + PATHS_AT_ONCE))
                    yield some, columns, option, dense[self.source[some]] - dense[self.sink[some]]

    def load(self, factors: sparse.csc_array | Floats, either_way: bool = False) -> Floats:
        """Periods × 2 × constraints."""
        total = np.zeros((self.mw.shape[1], 2, factors.shape[1]))
        for some, columns, option, flow in self.per_mw(factors):
            mw = self.mw[some].T
            net = mw @ flow
            if option or either_way:
                along = mw @ np.maximum(flow, 0, out=flow)
                against = along - net
                forward, reverse = (along, against) if option else (along + against,) * 2
            else:
                forward, reverse = net, -net
            total[:, 0, columns] += forward
            total[:, 1, columns] += reverse
        return total

    def prices(self, factors: sparse.csc_array, shadow_prices: Floats) -> Floats:
        """The book's paths, as they were given, × periods."""
        prices = np.zeros(self.mw.shape)
        for some, columns, option, forward in self.per_mw(factors):
            for direction, flow in enumerate((forward, -forward)):
                prices[some] += (flow.clip(min=0) if option else flow) @ shadow_prices[
                    :, direction, columns
                ].T
        return prices[self.row]

    def exposure(self, factors: Floats) -> Floats:
        """Periods × 2 × branches: the most that sending all of a branch's flow over another adds there,
        in the same direction and in the opposite one. A sale relieves no more than it would have loaded.
        """
        total = np.zeros((self.mw.shape[1], 2, factors.shape[1]))
        for some, columns, option, flow in self.per_mw(factors):
            mw = self.mw[some].T
            for direction, one_way in enumerate((flow, -flow)):
                if option:
                    added = mw.clip(min=0) @ one_way.clip(min=0) + mw.clip(max=0) @ one_way.clip(max=0)
                total[:, direction, columns] += added if option else mw @ one_way
        return total


def detours(branches: Branches) -> dict[int, Floats]:
    """For each outage, the flows of a MW sent between the lost branch's ends, by a power flow without it."""
    start, end, buses = branches.start, branches.end, branches.buses
    # Numbering the buses in a good order of elimination serves every outage, and is most of a solve.
    links = sparse.csr_array((np.ones(2 * len(start)), (np.append(start, end), np.append(end, start))))
    place = splu((sparse.diags_array(links.sum(axis=1) + 1) - links).tocsc(), "MMD_AT_PLUS_A").perm_c
    start, end = place[start].astype(np.int64), place[end].astype(np.int64)
    cells = np.concatenate(
        [start * buses + start, end * buses + end, start * buses + end, end * buses + start]
    )
    cells, cell = np.unique(cells, return_inverse=True)
    layout = (
        (cells % buses).astype(np.int32),
        np.searchsorted(cells, buses * np.arange(buses + 1)).astype(np.int32),
    )

    def laplacian(weights: Floats) -> sparse.csc_array:
        values = np.bincount(cell, np.concatenate([weights, weights, -weights, -weights]))
        return sparse.csc_array((values, *layout), shape=(buses, buses))

    found = {}
    for lost in np.flatnonzero(branches.studied).tolist():
        left = (np.arange(len(start)) != lost).astype(float)
        joined = laplacian(left).T.copy()
        joined.eliminate_zeros()
        if len(breadth_first_order(joined, 0, return_predecessors=False)) < buses:
            continue
        matrix, sent = laplacian(left * branches.susceptance), np.zeros(buses)
        matrix.data[-1] += 1  # ties the last bus to the ground, which takes nothing as the MW balance
        sent[[start[lost], end[lost]]] = 1, -1
        angles = splu(matrix, "NATURAL", diag_pivot_thresh=0.1, relax=1, panel_size=1).solve(sent)
        found[lost] = np.where(left, branches.susceptance * (angles[start] - angles[end]), -1)
    return found


def overloads_after_outages(
    network: Network, share: float, detour: dict[int, Floats], held: Book, awards: Book, tolerance: float
) -> Floats:
    """The MW of each overload, over every outage, branch, period and direction.

    A branch carries at most what it did, and the most that the lost one's flow can add. Where that does not
    show it to be within its limit, its flow is added up path by path.
    """
    limits = share * network.branches.limits
    factors = network.factors[:, network.factors.shape[1] - len(network.branches) :].toarray()
    new, spare = awards.load(factors), limits - held.load(factors)
    from_held, from_new = held.exposure(factors), awards.exposure(factors)
    doubtful = []
    for lost, moved in detour.items():
        along, against = moved.clip(min=0), -moved.clip(max=0)
        more_held, more_new = (
            one[:, :, lost, None] * along + one[:, ::-1, lost, None] * against
            for one in (from_held, from_new)
        )
        unproven = (new + more_new > np.maximum(0, spare - more_held) + tolerance).any(axis=(0, 1))
        doubtful += [(branch, lost, moved[branch]) for branch in np.flatnonzero(unproven) if branch != lost]
    found = [np.zeros(0)]
    for start in range(0, len(doubtful), CONSTRAINTS_AT_ONCE):
        branch, gone, part = map(np.array, zip(*doubtful[start : start + CONSTRAINTS_AT_ONCE], strict=True))
        after = factors[:, branch] + part * factors[:, gone]
        excess = awards.load(after) - np.maximum(0, limits[:, :, branch] - held.load(after))
        found.append(excess[excess > tolerance])
    return np.concatenate(found)
