"""A quick estimate of the shadow prices, which tells the solver where to look.

Most bids of a large auction are far from the margin, and most constraints are slack. Minimising a smoothed
dual finds out which, for a few matrix products a step. The estimate affects speed alone: the simplex method
has the last word on every row and column.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import Bounds, minimize
from scipy.special import expit

from crr.auctions.rules.problem import Floats, Ints
from crr.auctions.rules.programme import NEARLY_FULL, Programme, first_of_each
from crr.auctions.rules.routes import ROUTES_AT_ONCE, batches

SMOOTHING = (0.4, 0.3, 0.2, 0.15, 0.1, 0.07, 0.05, 0.03, 0.02, 0.02)  # as a part of each bid's size
STEPS = 50
NEARLY_THERE = 7  # from this stage on, every outage is looked at
GRID_STEPS = 150  # in those stages: a branch's outages are much alike, and their prices part slowly
NEW_ROWS = 200
LIKELIEST_OUTAGES = 2  # of each branch, looked at while the awards are still far from settled


def bid_sizes(programme: Programme) -> Floats:
    """The scale against which a bid's surplus is near to or far from zero."""
    size = np.abs(programme.value)
    return size + (np.median(size[size > 0]) / 4 if size.any() else 1)


def estimate(programme: Programme, report: Callable[[float, str], None]) -> tuple[Ints, Floats]:
    """The rows that are likely to bind, and roughly the shadow price of every row."""
    sizes = bid_sizes(programme)
    duals = np.zeros(len(programme.room))
    mw = np.where(programme.value > 0, programme.most, 0)
    for done, smoothing in enumerate(SMOOTHING):
        part, doing = done / len(SMOOTHING), "Estimating prices"
        report(part, doing)
        near = done >= NEARLY_THERE
        programme.bring_in(mw, None if near else LIKELIEST_OUTAGES, partial(report, part, doing))
        duals = programme.padded(duals)
        priced = np.flatnonzero(duals)
        rows = np.union1d(
            priced, programme.overloaded(programme.usage(mw) - programme.room, priced, NEW_ROWS)
        )
        if len(rows):
            steps = GRID_STEPS if near and programme.outages else STEPS
            duals[rows], mw = _descend(programme, rows, duals[rows], smoothing * sizes, steps)
    programme.bring_in(mw, LIKELIEST_OUTAGES)
    duals, used = programme.padded(duals), programme.usage(mw)
    full = np.flatnonzero(used > NEARLY_FULL * programme.room + programme.tolerance)
    full = full[np.argsort((programme.room - used)[full], kind="stable")]
    return np.union1d(np.flatnonzero(duals), full[first_of_each(programme.parent[full], 1)]), duals


class _Period:
    """One period's flow rows, in single precision. Obligations act through their points."""

    def __init__(self, programme: Programme, period: int, rows: Ints, places: Ints) -> None:
        self.routes = routes = programme.routes
        self.places, self.bids = places, routes.members[period]
        self.route, self.sign = routes.of[self.bids], programme.sign[self.bids]
        self.factors = programme.row_factors(rows[places]).astype(np.float32)
        self.options = np.flatnonzero(np.bincount(self.route, minlength=len(routes)) * routes.option)
        self.block = np.empty((len(self.options), len(places)), np.float32)
        for some in batches(np.arange(len(self.options)), ROUTES_AT_ONCE):
            self.block[some] = routes.per_mw(self.options[some], self.factors)

    def charges(self, duals: Floats) -> Floats:
        """What a MW of each of its bids pays."""
        single = duals[self.places].astype(np.float32)
        at_points = self.factors @ single
        by_route = at_points[self.routes.source] - at_points[self.routes.sink]
        by_route[self.options] = self.block @ single
        return self.sign * by_route[self.route]

    def usage(self, mw: Floats) -> Floats:
        totals = np.bincount(self.route, self.sign * mw[self.bids], len(self.routes))
        injected = self.routes.injected(np.where(self.routes.option, 0.0, totals)).astype(np.float32)
        return totals[self.options].astype(np.float32) @ self.block + injected @ self.factors

    def curvature(self, bend: Floats) -> Floats:
        totals = np.bincount(self.route, bend[self.bids], len(self.routes)).astype(np.float32)
        result = np.zeros(len(self.places))
        for some in batches(np.flatnonzero(totals), ROUTES_AT_ONCE):
            result += totals[some] @ np.square(self.routes.per_mw(some, self.factors))
        return result


def _descend(
    programme: Programme, rows: Ints, start: Floats, width: Floats, steps: int
) -> tuple[Floats, Floats]:
    """Better duals for `rows`, and the MW that bids would take if each filled gradually over `width`."""
    periods = [_Period(programme, period, rows, places) for period, places in programme.by_period(rows)]
    credit, room = programme.credit_rows(rows), programme.room[rows]

    def eagerness(duals: Floats) -> Floats:
        surplus = programme.value - duals @ credit
        for period in periods:
            surplus[period.bids] -= period.charges(duals)
        return surplus / width

    filled = expit(eagerness(start))
    bend = programme.most * (filled * (1 - filled) + 0.01) / width
    curvature = credit.power(2) @ bend
    for period in periods:
        curvature[period.places] = period.curvature(bend)
    scale = np.sqrt(np.where(curvature > 0, curvature, 1))

    def dual(scaled: Floats) -> tuple[float, Floats]:
        eager = eagerness(scaled / scale)
        tail = np.exp(-np.minimum(np.abs(eager), 40))  # gives both the logistic curve and its integral
        mw = programme.most * np.where(eager > 0, 1, tail) / (1 + tail)
        used = credit @ mw
        for period in periods:
            used[period.places] = period.usage(mw)
        gains = (programme.most * width) @ (np.maximum(eager, 0) + np.log1p(tail))
        return float(room @ (scaled / scale) + gains), (room - used) / scale

    options = {"maxiter": steps, "maxcor": 20, "ftol": 0}
    best = minimize(dual, start * scale, jac=True, method="L-BFGS-B", bounds=Bounds(0), options=options)
    return best.x / scale, programme.most * expit(eagerness(best.x / scale))
