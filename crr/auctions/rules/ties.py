"""Equal bids at the margin. The solver fills one before the other; they should fill pro rata."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import cache

import numpy as np

from crr.auctions.rules.problem import NO_CREDIT, Flags, Floats, Ints, credit_per_mwh
from crr.auctions.rules.programme import Programme
from crr.auctions.rules.sharing import share_out, share_within

AT_THE_MARGIN = 1e-4  # $/MWh


def share_ties(programme: Programme, awarded: Ints, trimmed: Flags, duals: Floats) -> tuple[Ints, Flags]:
    """The awards, and which are trimmed, once each set of equal bids has shared what it won.

    No flow or price changes. A bidder gets no more than its credit limit covers.
    """
    bids, tenths, trimmed = programme.bids, awarded.copy(), trimmed.copy()
    hours = bids.covers @ programme.network.hours
    cost = credit_per_mwh(bids) * hours / 10
    unused = programme.room[programme.credit_limits] - programme.credit @ (tenths / 10)
    marginal = np.abs(programme.surplus(duals)) <= AT_THE_MARGIN * hours
    candidates = np.flatnonzero((marginal | np.isin(bids.price, bids.price[trimmed])) & (bids.tenths > 0))
    for equal in _equal_bids(programme, candidates, cost, duals):
        asked, won = bids.tenths[equal], tenths[equal]
        party, costs = bids.party[equal], cost[equal]
        tenths[equal] = share_within(int(won.sum()), asked, _affordable(asked, won, party, costs, unused))
        users = party != NO_CREDIT
        np.subtract.at(unused, party[users], (costs * (tenths[equal] - won))[users])
        trimmed[equal] = trimmed[equal].any() & (tenths[equal] < asked)
    return tenths, trimmed


def _equal_bids(programme: Programme, candidates: Ints, cost: Floats, duals: Floats) -> Iterator[Ints]:
    """Sets with the same side, price, hours and flows, each in the order of the bids."""
    bids, factors = programme.bids, programme.network.factors.tocsr()
    kinds: dict[bytes, int] = {}

    @cache
    def flows(source: int, sink: int) -> int:
        per_mw = np.round((factors[[source]] - factors[[sink]]).toarray(), 12) + 0.0  # so that no zero is −0
        return kinds.setdefault(per_mw.tobytes(), len(kinds))

    alike: dict[Hashable, list[int]] = defaultdict(list)
    for bid in candidates.tolist():
        # A bidder whose limit binds has already put its credit to its best use, so it ties only with itself.
        limited = cost[bid] > 0 and duals[programme.flow_rows + bids.party[bid]] > 1e-9
        bidder = (bids.party[bid], cost[bid]) if limited else None
        alike[bids.sell[bid], bids.option[bid], bids.price[bid], bids.covers[bid].tobytes(), bidder].append(
            bid
        )
    for some in (some for some in alike.values() if len(some) > 1):
        by_flows = defaultdict(list)
        for bid in some:
            by_flows[flows(int(bids.source[bid]), int(bids.sink[bid]))].append(bid)
        yield from (np.array(equal) for equal in by_flows.values() if len(equal) > 1)


def _affordable(asked: Ints, won: Ints, party: Ints, cost: Floats, unused: Floats) -> Ints:
    """The most that each of some equal bids can take within its bidder's credit."""
    most = asked.copy()
    for bidder in np.unique(party[cost > 0]):
        own = (party == bidder) & (cost > 0)
        spare = max(0.0, unused[bidder])
        if spare >= cost[own] @ (asked - won)[own]:
            continue
        rates = np.unique(cost[own])
        for rate in rates:
            same = own & (cost == rate)
            covered = won[same].sum() + np.floor(spare / len(rates) / rate + 1e-9)
            most[same] = share_out(int(min(covered, asked[same].sum())), asked[same])
    return most
