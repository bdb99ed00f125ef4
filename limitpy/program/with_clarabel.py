"""The adapter for Clarabel, an interior-point solver for cones that releases the interpreter's lock."""

from __future__ import annotations

import clarabel
import numpy as np
from scipy import sparse

from limitpy.program.conic import Answer, Outcome, Standard
from limitpy.program.solving import Solver

# A nearly solved program is worth having: its field and mechanism are rechecked like any other.
OUTCOMES: dict[str, Outcome] = {
    "Solved": "solved",
    "AlmostSolved": "solved",
    "DualInfeasible": "unbounded",
    "AlmostDualInfeasible": "unbounded",
    "PrimalInfeasible": "infeasible",
    "AlmostPrimalInfeasible": "infeasible",
    "CallbackTerminated": "stopped",
}


def solve(standard: Standard, solver: Solver, tolerance: float, care: int) -> Answer:
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.direct_solve_method = "qdldl"
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = tolerance
    # Refining each step costs a third of the time and is seldom needed.
    settings.iterative_refinement_enable = care > 0
    if care > 1:
        settings.max_step_fraction = 0.9
        settings.max_iter = 400
        settings.static_regularization_constant = 1e-7
        settings.iterative_refinement_max_iter = 30
        settings.iterative_refinement_stop_ratio = 1.5

    kinds = {size: clarabel.SecondOrderConeT(size) for size in set(standard.cones.tolist())}
    cones = [clarabel.ZeroConeT(standard.zero), clarabel.NonnegativeConeT(standard.linear)]
    cones += map(kinds.get, standard.cones.tolist())
    unknowns = standard.matrix.shape[1]
    quadratic = sparse.csc_array((unknowns, unknowns))
    if standard.squares is not None:
        quadratic = sparse.diags_array(np.pad(standard.squares, (0, unknowns - len(standard.squares))), format="csc")
    engine = clarabel.DefaultSolver(quadratic, standard.cost, standard.matrix, standard.limit, cones, settings)
    engine.set_termination_callback(lambda _: solver.halted())
    found = engine.solve()
    return Answer(OUTCOMES.get(str(found.status), "failed"), np.array(found.x), np.array(found.z))
