"""What goes into clearing an auction, and what comes out. A period is one month's hours in one block."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from settlements.kernel.errors import UserError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

NO_CREDIT = -1  # the `party` of an offer that the operator makes
FLOW_TOLERANCE = 1e-6  # MW
CREDIT_TOLERANCE = 1e-3  # dollars


class NotCleared(UserError):
    """The auction has no result, and the message says why."""


@dataclass(frozen=True)
class Branches:
    """A grid's lines and transformers. They join all of its buses, of which 0 is the reference."""

    start: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    end: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    susceptance: Floats = field(default_factory=lambda: np.zeros(0))
    studied: Flags = field(default_factory=lambda: np.zeros(0, bool))  # the awards must fit without it
    limits: Floats = field(default_factory=lambda: np.zeros((0, 2, 0)))  # as a network's, after an outage

    def __len__(self) -> int:
        return len(self.start)

    @property
    def buses(self) -> int:
        return int(max(self.start.max(), self.end.max())) + 1


@dataclass(frozen=True)
class Network:
    factors: sparse.csc_array  # points × constraints
    limits: Floats  # periods × (forward, reverse) × constraints, in MW
    hours: Floats  # of each period
    branches: Branches = field(default_factory=Branches)  # they are the last of the constraints


@dataclass(frozen=True)
class Paths:
    source: Ints  # a row of the network's factors
    sink: Ints
    option: Flags
    covers: Flags  # paths × periods
    tenths: Ints  # of a MW

    def __len__(self) -> int:
        return len(self.source)

    @property
    def mw(self) -> Floats:
        return self.tenths / 10


@dataclass(frozen=True)
class BidArrays(Paths):
    sell: Flags
    price: Floats  # $/MWh
    party: Ints  # a place in the credit limits, or NO_CREDIT
    exposure: Floats  # $/MWh that an obligation bid uses beyond its price


@dataclass(frozen=True)
class ClearingProblem:
    network: Network
    share: float  # of each limit, on offer in this auction
    outstanding: Paths
    bids: BidArrays
    credit_limits: Floats


@dataclass(frozen=True)
class Clearing:
    tenths: Ints  # awarded to each bid
    path_prices: Floats  # bids × periods, $/MWh, 0 where the bid does not reach
    point_prices: Floats  # periods × points, $/MWh
    shadow_prices: Floats  # shaped like the limits, $/MWh
    flows: Floats  # shaped like the limits: outstanding CRRs and awards together
    capacity: Floats  # shaped like the limits: the share on offer, raised where it was oversold
    reserved: Floats  # shaped like the limits: MW held back so that the cut awards fit
    credit_prices: Floats  # what a dollar more of each credit limit would be worth
    trimmed: Flags  # bids cut below what the prices give them, as the last way to make the awards fit
    value: float  # of the bids awarded less the offers awarded
    solver_seconds: float
    # Each outage constraint that has a price: its branch, and the one lost. In what is shaped like the
    # limits, these follow the network's own constraints.
    outages: Ints = field(default_factory=lambda: np.zeros((0, 2), np.int64))


def credit_rate(price: Floats, option: Flags, sell: Flags, exposure: Floats) -> Floats:
    """What each MWh awarded to a participant takes of its auction limit."""
    buying = np.where(option, price, np.maximum(0, price) + exposure)
    return np.where(sell, np.where(option, 0, -np.minimum(0, price)), buying)


def credit_per_mwh(bids: BidArrays) -> Floats:
    """The same for a problem's bids, of which the operator's take none."""
    return np.where(
        bids.party == NO_CREDIT, 0, credit_rate(bids.price, bids.option, bids.sell, bids.exposure)
    )


# The first release's names.
Problem = ClearingProblem
Bids = BidArrays
