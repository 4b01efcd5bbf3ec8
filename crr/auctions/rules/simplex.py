"""Solves the programme exactly with HiGHS, on the rows and columns that matter.

HiGHS sees the rows that have been violated so far and the bids near the margin. Every other bid is held
empty or full. A round adds the rows that the answer violates and the bids that its prices put on the wrong
side; when there are neither, the answer is optimal for the whole programme.

Bids held full could leave a part with no answer, so while any are held each row may be overdrawn at a
penalty. The penalty keeps prices near their estimate, and rises until nothing is overdrawn.
"""

import time
from collections.abc import Callable

import highspy
import numpy as np
from highspy import HighsBasisStatus, HighsModelStatus
from scipy import sparse

from crr.auctions.rules.estimate import LIKELIEST_OUTAGES, bid_sizes, estimate
from crr.auctions.rules.problem import Floats, Ints, NotCleared
from crr.auctions.rules.programme import NO_PERIOD, Programme

FEWEST_COLUMNS = 3_000  # an auction with no more bids than this goes to HiGHS with all of them
COLUMNS_PER_ROW = 6
NEW_ROWS = 150
SURPLUS_TOLERANCE = 1e-5  # dollars for a MW over the bid's whole span
PENALTY_GROWTH = 4
MOST_RISES = 12

_STATUSES = (HighsBasisStatus.kLower, HighsBasisStatus.kBasic, HighsBasisStatus.kUpper)
_LOWER, _BASIC, _UPPER = range(3)
_ANSWERS = (HighsModelStatus.kOptimal, HighsModelStatus.kInfeasible, HighsModelStatus.kTimeLimit)


class Infeasible(NotCleared):
    def __init__(self) -> None:
        super().__init__("The auction is infeasible: no awards fit its constraints and credit limits.")


class Simplex:
    def __init__(self, programme: Programme, seconds: float, report: Callable[[float, str], None]) -> None:
        self.programme, self._report = programme, report
        self.allowed, self.deadline = seconds, time.monotonic() + seconds
        self.solver_seconds, self.rounds = 0.0, 0
        self.sizes = bid_sizes(programme)
        self.rows = np.zeros(0, np.int64)
        self.free = np.ones(len(programme.most), bool)
        surplus, duals = programme.value, np.zeros(len(programme.room))
        if len(self.free) > FEWEST_COLUMNS:
            self.rows, duals = estimate(programme, lambda part, doing: self.report(part / 2, doing))
            surplus = programme.surplus(duals)
            nearest = np.argsort(np.abs(surplus) / self.sizes, kind="stable")
            self.free[nearest[self._column_budget() :]] = False
        self.usual_penalty = self.sizes.sum() / max(1, len(self.sizes))
        self.penalty = 1.2 * duals + np.where(programme.period == NO_PERIOD, 0.05, self.usual_penalty)
        self.rises = np.zeros(len(duals), int)
        self.column_status = np.where(surplus > 0, _UPPER, _LOWER)
        self.row_status = np.full(len(duals), _BASIC)
        self.overdraft_status = np.full(len(duals), _LOWER)

    def check_time(self) -> None:
        if time.monotonic() >= self.deadline:
            raise self._out_of_time()

    def report(self, part: float, doing: str) -> None:
        self.check_time()
        self._report(part, doing)

    def solve(self, room: Floats, reserved: Floats | None = None) -> tuple[Floats, Floats]:
        """The best MW for each bid within `room`, and each row's dual. Each call starts from the last.

        A caller that holds room back gives it in `reserved`, by parent row, and looks for outages itself.
        """
        programme = self.programme
        while True:
            self.rounds += 1
            doing = f"Round {self.rounds}: {len(self.rows):,} limits, {self.free.sum():,} bids"
            self.report(1 - 0.5 * 0.85**self.rounds, doing)
            mw, duals = self._solve_part(self._room(room, reserved))
            freed = self._free_misplaced(mw, duals)
            rows, overdrawn = self._violated(mw, self._room(room, reserved))
            if reserved is None:
                settled = not len(rows) and not len(overdrawn) and not freed
                programme.bring_in(mw, None if settled else LIKELIEST_OUTAGES, self.check_time)
                rows, overdrawn = self._violated(mw, self._room(room, reserved))
            if not len(rows) and not len(overdrawn) and not freed:
                return mw, programme.padded(duals)
            self.rises[overdrawn] += 1
            if self.rises.max() > MOST_RISES:
                raise Infeasible
            self.rows = np.union1d(self.rows, rows)

    def _room(self, room: Floats, reserved: Floats | None) -> Floats:
        """The room of every row, with those brought in since it was given."""
        programme = self.programme
        self.penalty = programme.padded(self.penalty, self.usual_penalty)
        self.rises = programme.padded(self.rises)
        self.row_status = programme.padded(self.row_status, _BASIC)
        self.overdraft_status = programme.padded(self.overdraft_status, _LOWER)
        room = np.append(room, programme.room[len(room) :])
        return room if reserved is None else room - reserved[programme.parent]

    def _violated(self, mw: Floats, room: Floats) -> tuple[Ints, Ints]:
        """The rows to add, and those of HiGHS's that are overdrawn."""
        excess = self.programme.usage(mw) - room
        overdrawn = self.rows[(excess > self.programme.tolerance)[self.rows]]
        return self.programme.overloaded(excess, self.rows, NEW_ROWS), overdrawn

    def _column_budget(self) -> int:
        return max(FEWEST_COLUMNS, COLUMNS_PER_ROW * len(self.rows))

    def _free_misplaced(self, mw: Floats, duals: Floats) -> bool:
        if self.free.all():
            return False
        surplus = self.programme.surplus(duals)
        wants_more = (surplus > SURPLUS_TOLERANCE) & (mw < self.programme.most)
        wants_less = (surplus < -SURPLUS_TOLERANCE) & (mw > 0)
        misplaced = np.flatnonzero(~self.free & (wants_more | wants_less))
        worst = np.argsort(-np.abs(surplus[misplaced]) / self.sizes[misplaced], kind="stable")
        self.free[misplaced[worst[: self._column_budget() // 2]]] = True
        return bool(len(misplaced))

    def _solve_part(self, room: Floats) -> tuple[Floats, Floats]:
        programme, rows, columns = self.programme, self.rows, np.flatnonzero(self.free)
        mw = np.where(~self.free & (self.column_status == _UPPER), programme.most, 0.0)
        duals = np.zeros(len(room))
        if not len(columns) + len(rows):
            return mw, duals
        overdraft = np.full(len(rows), 0 if self.free.all() else np.inf)
        penalty = self.penalty[rows] * float(PENALTY_GROWTH) ** self.rises[rows]
        hours = programme.network.hours.max()  # HiGHS is steadier with costs near $/MWh than $/MW
        highs = _load(
            sparse.hstack([programme.matrix(rows, columns), -sparse.eye_array(len(rows))], format="csc"),
            np.concatenate([-programme.value[columns], penalty]) / hours,
            np.concatenate([programme.most[columns], overdraft]),
            room[rows] - programme.usage_of(rows, mw),
        )
        basis = highspy.HighsBasis()
        basis.col_status = [
            _STATUSES[n] for n in (*self.column_status[columns], *self.overdraft_status[rows])
        ]
        basis.row_status = [_STATUSES[n] for n in self.row_status[rows]]
        highs.setBasis(basis)
        self._run(highs)

        basis, solution = highs.getBasis(), highs.getSolution()
        statuses = [_status(status) for status in basis.col_status]
        self.column_status[columns], self.overdraft_status[rows] = np.split(statuses, [len(columns)])
        self.row_status[rows] = [_status(status) for status in basis.row_status]
        mw[columns] = np.clip(solution.col_value[: len(columns)], 0, programme.most[columns])
        duals[rows] = np.maximum(0, -hours * np.array(solution.row_dual))
        return mw, duals

    def _run(self, highs: highspy.Highs) -> None:
        started = time.monotonic()
        highs.setOptionValue("time_limit", max(0.0, self.deadline - started))
        highs.run()
        if highs.getModelStatus() not in _ANSWERS:
            # The last round's basis can be badly conditioned for this one.
            highs.clearSolver()
            highs.setOptionValue("solver", "ipm")
            highs.run()
        self.solver_seconds += time.monotonic() - started
        status = highs.getModelStatus()
        if status == HighsModelStatus.kTimeLimit:
            raise self._out_of_time()
        if status == HighsModelStatus.kInfeasible:
            raise Infeasible
        if status != HighsModelStatus.kOptimal:
            raise NotCleared(f"The solver stopped without an answer: {highs.modelStatusToString(status)}.")

    def _out_of_time(self) -> NotCleared:
        return NotCleared(f"The solve ran out of time: it is allowed {self.allowed:g} seconds.")


def _status(status: HighsBasisStatus) -> int:
    return _STATUSES.index(status) if status in _STATUSES else _LOWER


def _load(matrix: sparse.csc_array, cost: Floats, most: Floats, room: Floats) -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("solver", "simplex")
    highs.setOptionValue("small_matrix_value", 1e-12)
    nothing = np.zeros(0, np.int32)
    highs.addRows(len(room), np.full(len(room), -np.inf), room, 0, nothing, nothing, np.zeros(0))
    starts, indices = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    highs.addCols(len(cost), cost, np.zeros(len(cost)), most, matrix.nnz, starts, indices, matrix.data)
    return highs
