"""Finds the few single outages that matter among a grid's millions.

With branch k lost, a path's flow on branch l is f(l) + d × f(k), where d is their outage factor. Obligations
add up, so their part is exact from the flows before the outage. Options do not, but |f(l) + d × f(k)| is at
most |f(l)| + |d| × |f(k)|. Only the pairs that this bound cannot clear need a pass over the paths.
"""

import numpy as np

from crr.auctions.rules.powerflow import outage_factors, outages
from crr.auctions.rules.problem import FLOW_TOLERANCE, Floats, Ints, Network
from crr.auctions.rules.routes import batches

BRANCHES_AT_ONCE = 16


class Outages:
    """A pair is a branch and an outage, numbered branch × outages + outage."""

    def __init__(self, network: Network, share: float) -> None:
        branches = network.branches
        self.first = network.factors.shape[1] - len(branches)  # the first branch's place as a constraint
        self.lost = outages(branches)
        self.moved = outage_factors(branches, self.lost)
        self.shift = network.factors[:, self.first :].T.toarray(order="C")
        self.limits = share * branches.limits

    def branches_of(self, pairs: Ints) -> tuple[Ints, Ints]:
        """The branch that each pair limits, and the one that is lost."""
        branch, outage = np.divmod(pairs, max(1, len(self.lost)))
        return branch, self.lost[outage]

    def factors(self, pairs: Ints) -> Floats:
        """Points × pairs."""
        branch, lost = self.branches_of(pairs)
        factors = self.shift[lost]
        factors *= self.moved.ravel()[pairs, None]
        factors += self.shift[branch]
        return np.ascontiguousarray(factors.T)

    def suspects(self, held: Floats, awarded: Floats, sold: Floats, each: int | None) -> Ints:
        """The pairs that may be overloaded: all of them, or the likeliest for `each` branch and direction.

        The flows are the branches', before any outage. `sold` is that of the options in `awarded` that
        are sales, counted as positive.
        """
        found = [np.zeros(0, np.int64)]
        for period, limits in enumerate(self.limits if len(self.lost) else ()):
            new, total = awarded[period], awarded[period] + held[period]
            slip = 2 * sold[period].mean(axis=0)
            lost_new, lost_total = (
                ((flow[0] - flow[1])[self.lost] / 2, (flow.mean(axis=0) + slip)[self.lost])
                for flow in (new, total)
            )
            reach = np.abs(lost_total[0]) + lost_total[1]
            for some in batches(np.arange(len(self.moved)), BRANCHES_AT_ONCE):
                size = np.abs(self.moved[some[0] : some[-1] + 1])
                spare = limits[:, some] - total[:, some] + FLOW_TOLERANCE
                for way, place in np.argwhere((size * reach).max(axis=1) > spare).tolist():
                    branch = some[place]
                    moved = (1 - 2 * way) * self.moved[branch]
                    over = moved * lost_total[0] + size[place] * lost_total[1] - spare[way, place]
                    # An oversold limit is raised to what is outstanding, so the awards must add flow too.
                    added = moved * lost_new[0] + size[place] * lost_new[1] + new[way, branch]
                    excess = np.minimum(over, added - FLOW_TOLERANCE)
                    chosen = np.flatnonzero(excess > 0)
                    if each and len(chosen) > each:
                        chosen = chosen[np.argsort(-excess[chosen], kind="stable")[:each]]
                    found.append(branch * len(self.lost) + chosen)
        return np.unique(np.concatenate(found))
