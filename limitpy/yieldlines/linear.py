"""The linear program of a layout, solved by HiGHS."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import highspy
import numpy as np
from scipy import sparse

from limitpy.arrays import Bools, Floats

Halted = Callable[[], bool]
Method = Literal["interior", "crossover", "simplex"]


@dataclass(frozen=True)
class Optimum:
    x: Floats
    duals: Floats  # of the rows
    value: float


@dataclass(frozen=True)
class Linear:
    """Minimise Σ max(forward·x, −backward·x) over low ≤ x ≤ high, with every row of matrix·x zero but the last, 1.

    The bounds must admit zero, and forward + backward may not be negative.
    """

    matrix: sparse.csc_array
    forward: Floats
    backward: Floats
    low: Floats
    high: Floats

    def solve(self, method: Method, halted: Halted, tolerance: float = 1e-8) -> Optimum | None:
        """None if there is no optimum, or if halted. Only "interior" may stop short of a vertex."""
        kinked = np.flatnonzero(self.forward + self.backward > 0)
        matrix = sparse.hstack([self.matrix, -self.matrix[:, kinked]], format="csc")
        cost, low = np.append(self.forward, self.backward[kinked]), np.append(self.low, np.zeros(len(kinked)))
        high = np.append(self.high, -self.low[kinked])
        low[kinked] = 0.0
        target = np.zeros(matrix.shape[0])
        target[-1] = 1.0

        engine = highspy.Highs()
        engine.setOptionValue("output_flag", False)
        engine.setOptionValue("solver", "simplex" if method == "simplex" else "ipm")
        engine.setOptionValue("run_crossover", "off" if method == "interior" else "on")
        engine.setOptionValue("presolve", "off")
        engine.setOptionValue("ipm_optimality_tolerance", tolerance)
        engine.setOptionValue("small_matrix_value", 1e-11)
        for callback in (engine.cbSimplexInterrupt, engine.cbIpmInterrupt):
            callback.subscribe(lambda event: event.interrupt(halted()))
        nothing = np.zeros(0, np.int32)
        engine.addRows(len(target), target, target, 0, nothing, nothing, np.zeros(0))
        engine.addCols(len(cost), cost, low, high, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)
        engine.run()
        status, found = engine.getModelStatus().name, engine.getSolution()
        if halted():
            return None
        # An interior point that is not quite optimal has no status, but is good enough to go on from.
        if status != "kOptimal" and not (status == "kUnknown" and method == "interior" and found.dual_valid):
            # Rows that are dependent but for rounding can mislead the interior-point method.
            return None if method == "simplex" else self.solve("simplex", halted)
        parts = np.array(found.col_value)
        x = parts[: len(self.forward)].copy()
        x[kinked] -= parts[len(self.forward) :]
        return Optimum(x, np.array(found.row_dual), float(cost @ parts))

    def only(self, columns: Bools) -> Linear:
        return Linear(
            self.matrix[:, columns], *(x[columns] for x in (self.forward, self.backward, self.low, self.high))
        )
