"""Clears an auction: solve, cut the awards to 0.1 MW, keep them feasible, and price from the duals."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from crr.auctions.rules.problem import NO_CREDIT, Clearing, ClearingProblem, Flags, Floats, Ints
from crr.auctions.rules.programme import Programme
from crr.auctions.rules.simplex import Infeasible, Simplex
from crr.auctions.rules.ties import share_ties

REFITS = 30
GENTLE_REFITS = 4


def clear(
    problem: ClearingProblem,
    seconds: float = np.inf,
    report: Callable[[float, str], None] = lambda part, doing: None,
) -> Clearing:
    """The awards and prices, or NotCleared. `report` is told the part done and what is being done."""
    programme = Programme(problem)
    simplex = Simplex(programme, seconds, report)
    fitted, duals, reserved = _solve_in_tenths(programme, simplex)
    tenths = _trim(programme, fitted, duals, simplex)
    tenths, trimmed = share_ties(programme, tenths, tenths < fitted, duals)
    hours = np.maximum(problem.network.hours, 1)
    duals = programme.padded(duals)
    shadow_prices = programme.by_constraint(duals) / hours[:, None, None]
    priced, listed = np.flatnonzero(shadow_prices.any(axis=(0, 1))), programme.listed
    shown = np.union1d(np.arange(listed), priced)
    flows = programme.outstanding + programme.by_constraint(programme.usage(tenths / 10))
    pairs = programme.pairs[shown[listed:] - listed]
    return Clearing(
        tenths=tenths,
        path_prices=programme.congestion(duals) * programme.sign[:, None] / hours,
        point_prices=(shadow_prices[:, 0] - shadow_prices[:, 1])[:, priced] @ programme.factors(priced).T,
        shadow_prices=shadow_prices[:, :, shown],
        flows=flows[:, :, shown],
        capacity=programme.capacity[:, :, shown],
        reserved=programme.by_constraint(reserved[programme.parent])[:, :, shown],
        credit_prices=duals[programme.credit_limits],
        trimmed=trimmed,
        value=float(programme.value @ tenths / 10),
        solver_seconds=simplex.solver_seconds,
        outages=np.column_stack(
            programme.outages.branches_of(pairs) if programme.outages else (pairs, pairs)
        ),
    )


def clear_with_buyers(
    problem: ClearingProblem, seconds: float, report: Callable[[float, str], None]
) -> tuple[ClearingProblem, Clearing]:
    """As `clear`, but the operator sells nothing in a month and block in which nobody buys.

    Its offers are priced to sell at any cost, so the programme alone would retire them for $0. The problem
    that is returned is the one that was solved, with those offers at 0 MW.
    """
    started, solver_seconds, allowed = time.monotonic(), 0.0, seconds
    lone = _without_buyers(problem, problem.bids.tenths)
    while True:
        problem = replace(problem, bids=replace(problem.bids, tenths=np.where(lone, 0, problem.bids.tenths)))
        result = clear(problem, allowed, report)
        solver_seconds += result.solver_seconds
        lone = _without_buyers(problem, result.tenths)
        if not result.tenths[lone].any():
            return problem, replace(result, solver_seconds=solver_seconds)
        allowed = seconds - (time.monotonic() - started)


def _without_buyers(problem: ClearingProblem, tenths: Ints) -> Flags:
    bids = problem.bids
    bought = bids.covers[~bids.sell & (tenths > 0)].any(axis=0)
    return bids.sell & (bids.party == NO_CREDIT) & ~(bids.covers & bought).any(axis=1)


def _cut(mw: Floats) -> Ints:
    return np.floor(mw * 10 + 1e-7).astype(np.int64)


def _excess(programme: Programme, simplex: Simplex, tenths: Ints) -> Floats:
    """How far each row is over its room. If none is, no outage outside the rows overloads a branch either."""
    excess = programme.usage(tenths / 10) - programme.room
    if not (excess > programme.tolerance).any():
        programme.bring_in(tenths / 10, tick=simplex.check_time)
        excess = programme.usage(tenths / 10) - programme.room
    return excess


def _solve_in_tenths(programme: Programme, simplex: Simplex) -> tuple[Ints, Floats, Floats]:
    """Awards cut to 0.1 MW, their duals, and the room held back on each row and on those under it.

    Cutting a sale or a counter-flow takes away relief that other awards relied on. Where that overloads a
    row, the overload is held back from its room and the programme solved again, so prices still match awards.
    What is held back on a branch is held back under all its outages, or the next of them would take over.
    """
    reserved = np.zeros(programme.credit_limits.stop)
    mw, duals = simplex.solve(programme.room)
    with suppress(Infeasible):
        for attempt in range(REFITS):
            excess = _excess(programme, simplex, _cut(mw))
            over = np.flatnonzero(excess > programme.tolerance)
            if not len(over):
                break
            wanted, parents = reserved.copy(), programme.parent[over]
            np.maximum.at(wanted, parents, 1.5 * reserved[parents] + excess[over])
            if attempt >= GENTLE_REFITS:
                # In a large auction each answer overloads other rows, so all of them get a growing margin.
                rows, part = simplex.rows, (attempt - GENTLE_REFITS + 1) / 8
                loads = programme.matrix(rows, np.flatnonzero(mw - _cut(mw) / 10 > 1e-7))
                np.maximum.at(wanted, programme.parent[rows], part * 0.1 * (-loads).maximum(0).sum(axis=1))
            mw, duals = simplex.solve(programme.room, wanted)
            reserved = wanted
    return _cut(mw), duals, reserved


def _trim(programme: Programme, awarded: Ints, duals: Floats, simplex: Simplex) -> Ints:
    """Where no room can be held back, cut the awards that lose least. Awarding nothing always fits."""
    tenths = awarded.copy()
    surplus = np.maximum(0, programme.surplus(duals))
    while (excess := _excess(programme, simplex, tenths) - programme.tolerance).max(initial=0) > 0:
        simplex.report(0.99, "Trimming awards to fit")
        row, bids = np.argmax(excess), np.flatnonzero(tenths)
        load = programme.matrix(np.array([row]), bids).toarray()[0] / 10
        bids, load = bids[load > 0], load[load > 0]
        order = np.lexsort((-load, np.round(surplus[bids] / load, 4)))
        bids, load = bids[order], load[order]
        left = excess[row] - (np.cumsum(load * tenths[bids]) - load * tenths[bids])
        tenths[bids] -= np.clip(np.ceil(left / load), 0, tenths[bids]).astype(np.int64)
    return tenths
