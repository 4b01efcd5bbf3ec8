"""Checks a clearing against the rules as written. It shares no arithmetic with the solver."""

from collections.abc import Iterator

import numpy as np

from crr.auctions.rules.problem import NO_CREDIT, Clearing, ClearingProblem, Floats, Ints, Network, Paths

MW = 1e-5
DOLLARS = 0.005
PRICE = 1e-4  # $/MWh
ENTRIES_AT_ONCE = 250_000


def faults(problem: ClearingProblem, result: Clearing) -> Iterator[str]:
    """One sentence for each way in which `result` breaks the rules."""
    network, bids = problem.network, problem.bids
    if count := np.sum((result.tenths < 0) | (result.tenths > bids.tenths)):
        yield f"{count} awards are negative or larger than their bids."

    held = _load(network, problem.outstanding, problem.outstanding.tenths / 10)
    flow = held + _load(network, bids, np.where(bids.sell, -result.tenths, result.tenths) / 10)
    spare = np.maximum(problem.share * network.limits, held) - flow
    if count := np.sum(spare < -MW):
        yield f"{count} constraints are overloaded, by up to {-spare.min():.6f} MW."

    hours = bids.covers @ network.hours
    rate = _credit_rate(problem)
    users = bids.party != NO_CREDIT
    taken = rate * hours * result.tenths / 10
    unused = problem.credit_limits - np.bincount(bids.party[users], taken[users], len(problem.credit_limits))
    if count := np.sum(unused < -DOLLARS):
        yield f"{count} credit limits are exceeded, by up to ${-unused.min():,.2f}."

    prices = _path_prices(network, bids, result.shadow_prices)
    if count := np.sum(np.abs(prices - result.path_prices).max(axis=1, initial=0) > PRICE):
        yield f"{count} prices are not the sum of shadow price × flow."
    spread = (result.point_prices[:, bids.source] - result.point_prices[:, bids.sink]).T
    if np.any(np.abs(spread - prices)[bids.covers & ~bids.option[:, None]] > PRICE):
        yield "An obligation's price is not its source's shadow price less its sink's."

    margin = np.where(bids.sell, -1, 1) * (bids.price - prices @ network.hours / np.maximum(hours, 1))
    margin[users] -= result.credit_prices[bids.party[users]] * rate[users]
    if count := np.sum((margin < -PRICE) & (result.tenths > 0)):
        yield f"{count} awards are at a worse price than was bid."
    if count := np.sum((margin > PRICE) & (result.tenths < bids.tenths) & ~result.trimmed & (hours > 0)):
        yield f"{count} bids beat the price and are not filled."

    if np.any(result.shadow_prices < 0) or np.any(result.credit_prices < 0):
        yield "A shadow price is negative."
    if not result.trimmed.any():
        # Each bid at the margin can have lost up to 0.1 MW in the cut, and a limit may be that far from full.
        cut = np.where(np.abs(margin) <= PRICE, 0.1, 0)
        lost = _load(network, bids, cut, either_way=True)
        if count := np.sum((result.shadow_prices > PRICE) & (spare > lost + result.reserved + MW)):
            yield f"{count} constraints have a price but unused capacity."
        given_up = np.bincount(bids.party[users], (cut * rate * hours)[users], len(unused))
        if count := np.sum((result.credit_prices > PRICE) & (unused > given_up + 1)):
            yield f"{count} credit limits hold bids back and are not used up."


def _credit_rate(problem: ClearingProblem) -> Floats:
    bids = problem.bids
    return np.select(
        [~bids.sell & bids.option, ~bids.sell & ~bids.option, bids.sell & ~bids.option],
        [bids.price, bids.price.clip(min=0) + bids.exposure, -bids.price.clip(max=0)],
    )


def _per_mw(network: Network, paths: Paths, chosen: Ints) -> Iterator[tuple[Ints, int, Floats]]:
    """(paths, direction, paths × constraints): the flow of one MW."""
    factors = network.factors.tocsr()
    step = max(1, ENTRIES_AT_ONCE // max(1, factors.shape[1]))
    for start in range(0, len(chosen), step):
        some = chosen[start : start + step]
        forward = factors[paths.source[some]].toarray() - factors[paths.sink[some]].toarray()
        for direction, flow in enumerate((forward, -forward)):
            yield some, direction, np.where(paths.option[some, None] & (flow < 0), 0, flow)


def _load(network: Network, paths: Paths, mw: Floats, either_way: bool = False) -> Floats:
    total = np.zeros(network.limits.shape)
    for some, direction, flow in _per_mw(network, paths, np.flatnonzero(mw)):
        total[:, direction] += (paths.covers[some] * mw[some, None]).T @ (abs(flow) if either_way else flow)
    return total


def _path_prices(network: Network, paths: Paths, shadow_prices: Floats) -> Floats:
    prices = np.zeros(paths.covers.shape)
    for some, direction, flow in _per_mw(network, paths, np.arange(len(paths))):
        prices[some] += flow @ shadow_prices[:, direction].T
    return prices * paths.covers
