"""Builds sparse programmes from arrays and solves them with HiGHS."""

import math
from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import ArrayLike

from fleetdss.engine.ragged import max_by
from fleetdss.errors import SolverError
from fleetdss.model.arrays import Bools, Floats, Ints

NO_ROW = -1
_Status = highspy.HighsModelStatus
_SOLVED = (_Status.kOptimal, _Status.kModelEmpty)
_STOPPED = (_Status.kTimeLimit, _Status.kSolutionLimit)  # the second is how a limit on nodes ends


class OutOfTime(SolverError):
    """The time limit passed before HiGHS had an answer."""


@dataclass(frozen=True, eq=False)
class Solution:
    amounts: Floats  # [column]
    prices: Floats  # [row]: the gain from one more on the right-hand side
    objective: float
    optimal: bool


@dataclass(frozen=True, eq=False)
class Columns:
    """Columns with any number of entries: those of column n begin at `starts[n]` in `rows` and `values`."""

    gain: Floats
    starts: Ints
    rows: Ints
    values: ArrayLike = 1.0
    upper: ArrayLike = math.inf
    lower: ArrayLike = 0.0

    def arrays(self) -> tuple[Floats, Ints, Floats]:
        """[gain, lower or upper, column], each column's count of entries, and each entry's value."""
        terms = np.empty((3, len(self.gain)))
        terms[0], terms[1], terms[2] = self.gain, self.lower, self.upper
        return terms, np.diff(self.starts, append=len(self.rows)), np.full(len(self.rows), self.values, np.float64)


class Programme:
    """A maximisation built a block at a time. `name` appears in errors."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.row_count = 0
        self.column_count = 0
        self._rows: list[Floats] = []  # [lower or upper, row]
        self._columns: list[Floats] = []  # [gain, lower or upper, column]
        self._entry_counts: list[Ints] = []
        self._entry_rows: list[Ints] = []
        self._entry_values: list[Floats] = []

    def add_rows(self, lower: ArrayLike, upper: ArrayLike) -> Ints:
        """Returns the rows' numbers, in the shape of the bounds."""
        bounds = np.array(np.broadcast_arrays(lower, upper), dtype=np.float64)
        self._rows.append(bounds.reshape(2, -1))
        self.row_count += bounds[0].size
        return np.arange(self.row_count - bounds[0].size, self.row_count).reshape(bounds.shape[1:])

    def add_rows_where(self, wanted: Bools, lower: ArrayLike, upper: ArrayLike) -> Ints:
        """As `add_rows`, with NO_ROW where none is wanted."""
        rows = np.full(wanted.shape, NO_ROW)
        rows[wanted] = self.add_rows(*(np.broadcast_to(bound, wanted.shape)[wanted] for bound in (lower, upper)))
        return rows

    def add_columns(
        self, gain: Floats, upper: ArrayLike, *entries: tuple[Ints, ArrayLike], lower: ArrayLike = 0.0
    ) -> Ints:
        """Each entry gives every column one row (or NO_ROW) and its coefficient. Returns the columns' numbers."""
        rows = np.empty((len(gain), len(entries)), dtype=np.int64)
        values = np.empty(rows.shape)
        for place, (row, value) in enumerate(entries):
            rows[:, place], values[:, place] = row, value
        terms = np.empty((3, len(gain)))
        terms[0], terms[1], terms[2] = gain, lower, upper
        present = rows != NO_ROW
        return self._append(terms, present.sum(axis=1), rows[present], values[present])

    def add(self, columns: Columns) -> Ints:
        """Returns the columns' numbers."""
        terms, counts, values = columns.arrays()
        return self._append(terms, counts, columns.rows, values)

    def _append(self, terms: Floats, counts: Ints, rows: Ints, values: Floats) -> Ints:
        self._columns.append(terms)
        self._entry_counts.append(counts)
        self._entry_rows.append(rows)
        self._entry_values.append(values)
        self.column_count += len(counts)
        return np.arange(self.column_count - len(counts), self.column_count)

    def load(self, likely_prices: Floats | None = None) -> "Solver":
        """`likely_prices`, by row and NaN where a row may be slack, only speed up the first solve."""
        rows, values = np.concatenate(self._entry_rows), np.concatenate(self._entry_values)
        counts = np.concatenate(self._entry_counts)
        starts = np.cumsum(counts) - counts
        gain, lower, upper = np.concatenate(self._columns, axis=1)
        row_lower, row_upper = np.concatenate(self._rows, axis=1)
        # A fresh object each time: one that moves between threads can give results that vary.
        solver = Solver(self.name, highspy.Highs())  # type: ignore[no-untyped-call]
        solver.require(
            solver.highs.passModel(
                self.column_count,
                self.row_count,
                len(rows),
                int(highspy.MatrixFormat.kColwise),
                int(highspy.ObjSense.kMaximize),
                0.0,
                gain,
                lower,
                upper,
                row_lower,
                row_upper,
                starts.astype(np.int32),
                rows.astype(np.int32),
                values,
                np.zeros(self.column_count, dtype=np.int32),
            )
        )
        if likely_prices is not None:
            owner = np.repeat(np.arange(len(counts)), counts)
            surplus = gain - np.bincount(owner, np.nan_to_num(likely_prices)[rows] * values, len(counts))
            solver.require(solver.highs.setBasis(_likely_basis(rows[starts], counts == 1, surplus, likely_prices)))
        return solver


def _likely_basis(first_row: Ints, alone: Bools, surplus: Floats, prices: Floats) -> highspy.HighsBasis:
    """Each priced row takes one of the columns that start in it, which halves the simplex iterations.

    A column that is `alone` in its row sets that row's price, so the nearest is taken. Otherwise it is the best.
    """
    fit = np.where(alone, -np.abs(surplus), surplus)
    best = max_by(first_row, fit[None], len(prices))[0]
    columns = np.flatnonzero((fit == best[first_row]) & ~np.isnan(prices[first_row]))
    rows, first = np.unique(first_row[columns], return_index=True)
    statuses = np.array([highspy.HighsBasisStatus.kLower, highspy.HighsBasisStatus.kBasic], dtype=object)
    basis = highspy.HighsBasis()
    basis.col_status = statuses[np.bincount(columns[first], minlength=len(surplus))].tolist()
    basis.row_status = statuses[1 - np.bincount(rows, minlength=len(prices))].tolist()
    basis.alien = False
    return basis


class Solver:
    """One loaded programme. Each solve starts from the basis of the one before."""

    def __init__(self, name: str, highs: highspy.Highs) -> None:
        self.name = name
        self.highs = highs
        self._whole = False
        self.set_options(output_flag=False, presolve="off", threads=1)

    def require(self, status: highspy.HighsStatus) -> None:
        if status == highspy.HighsStatus.kError:
            raise SolverError(f"HiGHS refused {self.name}. Look for extremely large amounts in the input.")

    def set_options(self, **options: bool | int | float | str) -> None:
        for option, value in options.items():
            self.require(self.highs.setOptionValue(option, value))

    def add(self, columns: Columns) -> Ints:
        """Returns the new columns' numbers. They start outside the basis, which is kept."""
        first = self.highs.getNumCol()
        (gain, lower, upper), _, values = columns.arrays()
        starts, rows = columns.starts.astype(np.int32), columns.rows.astype(np.int32)
        self.require(self.highs.addCols(len(gain), gain, lower, upper, len(rows), starts, rows, values))
        return np.arange(first, first + len(gain))

    def fix_rows(self, rows: Ints, values: Floats) -> None:
        change = self.highs.changeRowsBounds  # type: ignore[attr-defined]
        self.require(change(rows.size, rows.ravel().astype(np.int32), values.ravel(), values.ravel()))

    def bound_columns(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self.require(self.highs.changeColsBounds(len(columns), columns.astype(np.int32), lower, upper))

    def set_gains(self, columns: Ints, gains: Floats) -> None:
        self.require(self.highs.changeColsCost(len(columns), columns.astype(np.int32), gains))

    def make_whole(self, columns: Ints, relative_gap: float = 0.0) -> None:
        kinds = np.full(len(columns), int(highspy.HighsVarType.kInteger), dtype=np.uint8)
        self.require(self.highs.changeColsIntegrality(len(columns), columns.astype(np.int32), kinds))
        self._whole = True
        self.set_options(presolve="on", solver="choose", mip_rel_gap=relative_gap, mip_abs_gap=1e-3)

    def solve(self, seconds: float = math.inf) -> Solution:
        """The optimum or, at a limit, the best whole-number answer found."""
        # HiGHS times a linear programme from its first solve, and an integer one from this solve.
        self.set_options(time_limit=seconds + (0.0 if self._whole else self.highs.getRunTime()))
        self.highs.run()
        if self.highs.getModelStatus() == _Status.kNotset:
            # Another user of HiGHS has sized this thread's scheduler, and HiGHS refuses any other size. 0 takes it.
            self.set_options(threads=0)
            self.highs.run()
        if self.highs.getModelStatus() not in (*_SOLVED, *_STOPPED):
            # Numerical trouble seldom survives a cold start by another route.
            self.highs.clearSolver()
            self.set_options(presolve="on", solver="choose")
            self.highs.run()
        status = self.highs.getModelStatus()
        if status in _STOPPED:
            info = self.highs.getInfo()
            feasible = info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
            if info.mip_node_count < 0 or not feasible:
                raise OutOfTime(f"The time limit passed while solving {self.name}.")
        elif status not in _SOLVED:
            raise SolverError(
                f'HiGHS ended {self.name} with the status "{self.highs.modelStatusToString(status)}". '
                "Look for amounts that are many orders of magnitude apart in Rates, Lanes and Empty moves."
            )
        solution = self.highs.getSolution()
        return Solution(
            np.array(solution.col_value), np.array(solution.row_dual), self.highs.getObjectiveValue(), status in _SOLVED
        )

    def reduced_costs(self) -> Floats:
        """After solving a linear programme: what each unit of a column costs, against that optimum."""
        return np.array(np.abs(self.highs.getSolution().col_dual))

    def column_bounds(self) -> tuple[Floats, Floats]:
        model = self.highs.getLp()
        return np.array(model.col_lower_), np.array(model.col_upper_)

    def start_from(self, solution: Solution) -> None:
        start = highspy.HighsSolution()
        start.col_value = solution.amounts.tolist()
        self.require(self.highs.setSolution(start))


def is_whole(amounts: Floats) -> bool:
    return bool(np.all(np.abs(amounts - np.rint(amounts)) < 1e-6))
