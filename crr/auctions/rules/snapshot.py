"""An auction's inputs, put into the solver's terms and kept as bytes."""

import io
from dataclasses import dataclass, field, fields, is_dataclass, replace
from datetime import date
from functools import cached_property, partial
from typing import Any, TypeVar, get_type_hints

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from crr.auctions.rules.offers import EVERY_BLOCK, OperatorOffers
from crr.auctions.rules.problem import (
    NO_CREDIT,
    BidArrays,
    Branches,
    ClearingProblem,
    Flags,
    Floats,
    Ints,
    Network,
    Paths,
)
from crr.auctions.rules.sharing import share_out
from crr.rules.blocks import BLOCKS, block_hours, day_number
from crr.rules.book import FGR, OBL, Crrs
from settlements.kernel.months import each_month, month_end

T = TypeVar("T")


@dataclass(frozen=True)
class Periods:
    """Each block of each of an auction's months."""

    start: date
    end: date

    @cached_property
    def labels(self) -> list[tuple[date, int]]:
        return [(month, block) for month in each_month(self.start, self.end) for block in range(len(BLOCKS))]

    @cached_property
    def block(self) -> Ints:
        return np.array([block for _, block in self.labels])

    @cached_property
    def first(self) -> Ints:
        return np.array([day_number(month) for month, _ in self.labels])

    @cached_property
    def last(self) -> Ints:
        return np.array([day_number(month_end(month)) for month, _ in self.labels])

    @cached_property
    def hours(self) -> Floats:
        return block_hours(self.block, self.first, self.last).astype(float)

    def covered(self, crrs: Crrs) -> Flags:
        """CRRs × periods. One that holds any day of a month uses capacity for all of it."""
        in_block = (crrs.block[:, None] == self.block) | (crrs.block[:, None] == EVERY_BLOCK)
        return in_block & (crrs.start[:, None] <= self.last) & (crrs.end[:, None] >= self.first)


@dataclass(frozen=True)
class NetworkModel:
    """A network in the market's own numbering."""

    names: list[str]  # of the constraints
    factors: sparse.csr_array  # points × constraints
    limits: Floats  # periods × 2 × constraints
    known: Flags  # the points that the shift factors name
    flowgates: Ints  # each flowgate's constraint, or −1
    branches: Branches = field(default_factory=Branches)

    def reaches(self, crrs: Crrs) -> Flags:
        known, gates = np.append(self.known, False), np.append(self.flowgates, -1)
        return np.where(crrs.hedge == FGR, gates[crrs.flowgate] >= 0, known[crrs.source] & known[crrs.sink])


@dataclass(frozen=True)
class Orders:
    """Participants' bids and offers, as CRRs whose id is the bid's."""

    crrs: Crrs
    sell: Flags
    party: Ints
    exposure: Floats


@dataclass(frozen=True)
class Snapshot:
    problem: ClearingProblem  # its bids are the participants', then the operator's
    orders: Crrs
    offer_keys: Ints
    constraints: NDArray[np.str_]
    known: Flags
    left_out: Ints  # bids that the solver never sees
    reasons: NDArray[np.str_]
    # The rest is missing from copies that earlier releases stored.
    flowgates: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # as the grid's
    pieces: Crrs = field(default_factory=Crrs.of)  # of the operator's offers
    piece_offers: Ints = field(default_factory=lambda: np.zeros(0, np.int64))

    def constraint_names(self, outages: Ints) -> list[str]:
        """The network's, and then those of a clearing's `outages`."""
        names = self.constraints.tolist()
        branches = names[len(names) - len(self.problem.network.branches) :]
        return names + [f"{branches[branch]} without {branches[lost]}" for branch, lost in outages.tolist()]

    def net_awards(self, tenths: Ints) -> Crrs:
        """What a clearing's awards add to the CRRs outstanding. A sale has negative MW."""
        count = len(self.orders)
        own = self.orders.replace(tenths=np.where(self.problem.bids.sell, -tenths, tenths)[:count])
        order = np.argsort(self.piece_offers, kind="stable")
        offers, starts = np.unique(self.piece_offers[order], return_index=True)
        sold = np.zeros(len(self.pieces), np.int64)
        for offer, rows in zip(offers, np.split(order, starts[1:]), strict=False):
            sold[rows] = share_out(int(tenths[count + offer]), self.pieces.tenths[rows])
        net = Crrs.concat([own, self.pieces.replace(tenths=-sold)])
        return net[net.tenths != 0]

    def with_outstanding(self, periods: Periods, crrs: Crrs) -> "Snapshot":
        """The same auction, with these CRRs on the network too."""
        more, held = _paths(periods, len(self.known), len(self.flowgates), crrs), self.problem.outstanding
        both = Paths(**{name: np.concatenate([getattr(held, name), added]) for name, added in more.items()})
        return replace(self, problem=replace(self.problem, outstanding=both))


def _paths(periods: Periods, points: int, flowgates: int, *parts: Crrs) -> dict[str, Any]:
    crrs = Crrs.concat(parts)
    return {
        "source": np.where(crrs.hedge == FGR, points + crrs.flowgate, crrs.source),
        "sink": np.where(crrs.hedge == FGR, points + flowgates, crrs.sink),
        "option": crrs.hedge != OBL,
        "covers": periods.covered(crrs),
        "tenths": crrs.tenths.astype(np.int64),
    }


def generic_points(factors: sparse.csr_array, group: Ints, points: Ints, mw: Floats) -> sparse.csr_array:
    """A row of shift factors for each group: the MW-weighted mean of its points' rows."""
    totals = np.bincount(group, mw)
    weights = sparse.csr_array((mw / totals[group], (group, points)), shape=(len(totals), factors.shape[0]))
    return weights @ factors


def formulate(
    grid: NetworkModel,
    periods: Periods,
    share: float,
    held: Crrs,
    orders: Orders,
    offers: OperatorOffers,
    limits: Floats,
) -> ClearingProblem:
    """The rows of shift factors are the points', each flowgate's, one of zeros, and the generic points'."""
    points, constraints = grid.factors.shape
    gates = np.flatnonzero(grid.flowgates >= 0)
    shape = len(grid.flowgates) + 1, constraints
    rows = [
        grid.factors,
        sparse.csr_array((np.ones(len(gates)), (gates, grid.flowgates[gates])), shape=shape),
    ]
    nowhere = points + len(grid.flowgates)

    # The operator's offers are outstanding too, in the form in which they are offered.
    pieces, (_, first, sizes) = offers.pieces, np.unique(offers.offer, return_index=True, return_counts=True)
    offered = pieces[first].replace(tenths=np.bincount(offers.offer, pieces.tenths, len(first)))
    several = sizes[offers.offer] > 1
    if several.any():
        merged, group = np.unique(offers.offer[several], return_inverse=True)
        for side, (ends, generic) in enumerate(
            ((pieces.source, offered.source), (pieces.sink, offered.sink))
        ):
            rows.append(generic_points(grid.factors, group, ends[several], pieces.mw[several]))
            generic[merged] = nowhere + 1 + side * len(merged) + np.arange(len(merged))

    paths, count = partial(_paths, periods, points, len(grid.flowgates)), len(offered)
    bids = BidArrays(
        **paths(orders.crrs, offered),
        sell=np.append(orders.sell, np.ones(count, bool)),
        price=np.append(orders.crrs.price, offers.price),
        party=np.append(orders.party, np.full(count, NO_CREDIT)),
        exposure=np.append(orders.exposure, np.zeros(count)),
    )
    network = Network(sparse.vstack(rows, format="csc"), grid.limits, periods.hours, grid.branches)
    return ClearingProblem(network, share, Paths(**paths(held, offers.elsewhere, offered)), bids, limits)


def to_bytes(record: Any) -> bytes:
    """A dataclass of arrays, numbers and further such dataclasses, as an .npz file."""
    file = io.BytesIO()
    np.savez(file, allow_pickle=False, **_flat(record, ""))
    return file.getvalue()


def from_bytes(kind: type[T], stored: bytes | memoryview) -> T:
    with np.load(io.BytesIO(stored)) as arrays:
        return _built(kind, "", arrays)


def _flat(value: Any, name: str) -> dict[str, Any]:
    if sparse.issparse(value):
        return {f"{name}.{part}": getattr(value, part) for part in ("data", "indices", "indptr", "shape")}
    if not is_dataclass(value):
        return {name: value}
    parts = (_flat(getattr(value, one.name), f"{name}.{one.name}") for one in fields(value))
    return {key: array for part in parts for key, array in part.items()}


def _built(kind: Any, name: str, arrays: Any) -> Any:
    if kind is sparse.csc_array:
        data, indices, indptr, shape = (arrays[f"{name}.{p}"] for p in ("data", "indices", "indptr", "shape"))
        return sparse.csc_array((data, indices, indptr), shape=tuple(shape))
    if isinstance(kind, type) and is_dataclass(kind):
        stored = {key.removeprefix(f"{name}.").partition(".")[0] for key in arrays}
        hints = {key: hint for key, hint in get_type_hints(kind).items() if key in stored}
        return kind(**{key: _built(hint, f"{name}.{key}", arrays) for key, hint in hints.items()})
    return float(arrays[name]) if kind is float else arrays[name]


# The first release's name.
Grid = NetworkModel
