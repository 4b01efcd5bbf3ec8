"""Checks a clearing against the rules as written. It shares no arithmetic with the solver."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import sparse

from crr.auctions.rules.problem import NO_CREDIT, Clearing, ClearingProblem, Floats, Ints, Network, Paths
from crr.auctions.rules.verify_flows import Book, detours, overloads_after_outages

MW = 1e-5
DOLLARS = 0.005
PRICE = 1e-4  # $/MWh


def faults(problem: ClearingProblem, result: Clearing) -> Iterator[str]:
    """One sentence for each way in which `result` breaks the rules."""
    network, bids = problem.network, problem.bids
    if count := np.sum((result.tenths < 0) | (result.tenths > bids.tenths)):
        yield f"{count} awards are negative or larger than their bids."

    outstanding = Book(problem.outstanding, problem.outstanding.tenths / 10)
    awards = Book(bids, np.where(bids.sell, -result.tenths, result.tenths) / 10)
    if len(network.branches):
        detour = detours(network.branches)
        over = overloads_after_outages(network, problem.share, detour, outstanding, awards, MW)
        if len(over):
            yield f"{len(over)} limits are broken after an outage, by up to {over.max():.6f} MW."
        if not all(lost in detour for lost in result.outages[:, 1].tolist()):
            yield "A price is put on an outage that is not studied."
            return
        network = _with_outages(network, detour, result.outages)

    held = outstanding.load(network.factors)
    flow = held + awards.load(network.factors)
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
    at_points = network.factors @ (result.shadow_prices[:, 0] - result.shadow_prices[:, 1]).T
    if count := np.sum(np.abs(at_points.T - result.point_prices).max(axis=0, initial=0) > PRICE):
        yield f"{count} points' prices are not the sum of shadow price × shift factor."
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
        lost = Book(bids, cut).load(network.factors, either_way=True)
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


def _with_outages(network: Network, detour: dict[int, Floats], outages: Ints) -> Network:
    """The network with these outage constraints written out."""
    first = network.factors.shape[1] - len(network.branches)
    branch, lost = outages.T
    parts = sparse.diags_array(np.array([detour[gone][left] for left, gone in outages.tolist()]))
    factors = network.factors[:, first + branch] + network.factors[:, first + lost] @ parts
    return replace(
        network,
        factors=sparse.hstack([network.factors, factors], format="csc"),
        limits=np.concatenate([network.limits, network.branches.limits[:, :, branch]], axis=2),
    )


def _path_prices(network: Network, paths: Paths, shadow_prices: Floats) -> Floats:
    priced = np.flatnonzero(shadow_prices.any(axis=(0, 1)))
    book = Book(paths, np.ones(len(paths)))
    return book.prices(network.factors[:, priced], shadow_prices[:, :, priced]) * paths.covers
