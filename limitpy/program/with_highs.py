"""The adapter for HiGHS's simplex method. Cones are approached from outside by tangent planes."""

from __future__ import annotations

from dataclasses import replace

import highspy
import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.program.conic import Answer, Outcome, Standard
from limitpy.program.solving import Solver

OUTCOMES: dict[str, Outcome] = {
    "kOptimal": "solved",
    "kUnbounded": "unbounded",
    "kInfeasible": "infeasible",
    "kInterrupt": "stopped",
}
FINEST = 1e-10  # the least tolerance that HiGHS accepts
MOST_ROUNDS = 300


class Simplex:
    """A linear program whose rows are combinations of the rows of a standard form. More can be added."""

    def __init__(self, standard: Standard, solver: Solver, tolerance: float, care: int = 0) -> None:
        self.standard, self._rows = standard, standard.matrix.tocsr()
        self._combinations: list[sparse.csr_array] = []
        self._engine = engine = highspy.Highs()
        engine.setOptionValue("output_flag", False)
        engine.setOptionValue("solver", "ipm" if care > 1 else "simplex")
        engine.setOptionValue("presolve", "off" if care == 1 else "on")
        engine.setOptionValue("small_matrix_value", 1e-12)
        for kind in ("primal", "dual"):
            engine.setOptionValue(f"{kind}_feasibility_tolerance", max(tolerance, FINEST))
        engine.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(solver.halted()))
        free = np.full(standard.matrix.shape[1], np.inf)
        engine.addVars(len(free), -free, free)
        engine.changeColCost(standard.objective, -1.0)

    def add(self, rows: Ints, weights: Floats | float, equal: bool = False) -> None:
        """Require each weighted sum of slacks, over a line of `rows`, to be at least (or just) zero."""
        count, size = rows.shape
        entries = np.broadcast_to(weights, rows.shape).ravel(), rows.ravel(), size * np.arange(count + 1)
        combination = sparse.csr_array(entries, (count, len(self.standard.limit)))
        matrix, high = combination @ self._rows, combination @ self.standard.limit
        low = high if equal else np.full(count, -np.inf)
        self._engine.addRows(count, low, high, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)
        self._combinations.append(combination)

    def solve(self) -> Answer:
        self._engine.run()
        outcome = OUTCOMES.get(self._engine.getModelStatus().name, "failed")
        if outcome != "solved":
            return Answer.none(outcome, self.standard)
        found = self._engine.getSolution()
        multipliers = -sparse.vstack(self._combinations).T @ np.array(found.row_dual)
        return Answer(outcome, np.array(found.col_value), multipliers)


def solve(standard: Standard, solver: Solver, tolerance: float, care: int) -> Answer:
    simplex = Simplex(standard, solver, tolerance, care)
    simplex.add(np.arange(standard.zero)[:, None], 1.0, equal=True)
    simplex.add(standard.zero + np.arange(standard.linear)[:, None], 1.0)
    batches = standard.cone_rows()
    for rows in batches:
        for column in range(1, rows.shape[1]):
            for sign in (1.0, -1.0):
                simplex.add(rows[:, [0, column]], np.array([1.0, sign]))
    for _ in range(MOST_ROUNDS):
        answer = simplex.solve()
        if answer.outcome != "solved":
            return answer
        slack, settled = standard.limit - standard.matrix @ answer.x, True
        for rows in batches:
            radius = np.linalg.norm(slack[rows[:, 1:]], axis=1)
            outside = radius - slack[rows[:, 0]] > 10 * max(tolerance, FINEST)
            if outside.any():
                tangent = -slack[rows[outside]] / np.maximum(radius[outside, None], FINEST)
                tangent[:, 0] = 1.0
                simplex.add(rows[outside], tangent)
                settled = False
        if settled:
            break
        if solver.halted():
            return replace(answer, outcome="stopped")
    return answer
