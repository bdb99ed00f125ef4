"""A linear program whose rows know which limit they serve, and its two solvers."""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from scipy import sparse

from limitpy.arrays import Bools, Floats
from limitpy.program import Solver, with_clarabel
from limitpy.program.conic import Standard
from limitpy.program.solving import MOST_CARE

TOLERANCE = 1e-9
# The tree is small and its nodes are cheap, so that restarts and searches of sub-programs cost more than they save.
BRANCHING = {
    "mip_abs_gap": 0.0,
    "mip_feasibility_tolerance": 1e-7,
    "mip_pscost_minreliable": 1,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    **{f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")},
}
Value = TypeVar("Value")


@dataclass(frozen=True)
class Rows:
    """matrix @ x ≤ limit, or = where `equal`. Making a row's load or limit twice as hard takes `demand` off `limit`."""

    matrix: sparse.csr_array
    limit: Floats
    equal: Bools
    name: np.ndarray
    demand: Floats

    def __getitem__(self, index: Bools) -> Rows:
        return Rows(*(array[index] for array in vars(self).values()))

    @classmethod
    def stacked(cls, parts: list[Rows]) -> Rows:
        """Each row is scaled to a largest term of 1."""
        matrix = sparse.vstack([part.matrix for part in parts], "csr")
        limit, equal, name, demand = map(
            np.concatenate, zip(*([*vars(part).values()][1:] for part in parts), strict=True)
        )
        size = np.maximum(abs(matrix).max(axis=1).toarray().ravel(), 1e-3 * np.abs(limit))
        scale = 1 / np.where(size > 1e-9, size, 1.0)
        return cls(sparse.diags_array(scale) @ matrix, scale * limit, equal, name, scale * demand)


@dataclass(frozen=True)
class Linear:
    """Minimise unit × (cost @ x + constant). The first `integers` unknowns are whole numbers."""

    cost: Floats
    constant: float
    unit: float
    rows: Rows
    lower: Floats
    upper: Floats
    integers: int = 0

    def without(self, names: Collection[str]) -> Linear:
        return replace(self, rows=self.rows[~np.isin(self.rows.name, list(names))])


@dataclass(frozen=True)
class Answer:
    """`x` is None without a solution. `least` is the solver's own bound, and `duals` are those of the rows."""

    outcome: str  # "solved", "infeasible", "stopped" or "failed"
    x: Floats | None = None
    least: float = 0.0
    duals: Floats | None = None


def waited(work: Callable[[Callable[[], bool]], Value]) -> Value:
    """A solver runs in a thread of its own, so that this one can answer Ctrl-C and tell it to stop."""
    halt = threading.Event()
    with ThreadPoolExecutor(1, "limitpy") as worker:
        try:
            running = worker.submit(work, halt.is_set)
            while not running.done():
                wait([running], timeout=0.05)
            return running.result()
        finally:
            halt.set()


def relaxed(program: Linear) -> Answer:
    """By Clarabel, whose solution lies amid the optimal ones: forces that do not govern keep away from their planes."""
    rows, width = program.rows, len(program.cost)
    order, same = np.argsort(~rows.equal, kind="stable"), sparse.eye_array(width, format="csr")
    low, high = np.isfinite(program.lower), np.isfinite(program.upper)
    body = sparse.vstack([rows.matrix[order], -same[low], same[high]])
    # The adapter maximises one unknown, which is here the objective with its sign turned.
    matrix = sparse.block_array([[sparse.csr_array(program.cost[None]), sparse.csr_array([[1.0]])], [body, None]])
    limit = np.concatenate([[-program.constant], rows.limit[order], -program.lower[low], program.upper[high]])
    zero = 1 + int(rows.equal.sum())
    standard = Standard(matrix.tocsc(), limit, width, zero, len(limit) - zero, np.zeros(0, int))
    for care in range(1, MOST_CARE + 1):
        found = waited(lambda halted: with_clarabel.solve(standard, Solver(halted=halted), TOLERANCE, care))  # noqa: B023
        if found.outcome == "infeasible":
            return Answer("infeasible")
        if found.outcome == "solved":
            duals = found.z[1 : 1 + len(order)][np.argsort(order)]
            return Answer("solved", found.x[:width], -program.unit * found.x[width], program.unit * duals)
    return branched(replace(program, integers=0), 0.0, np.inf)


def loaded(program: Linear) -> Any:
    """HiGHS, with the program's relaxation."""
    import highspy

    engine, rows, width = highspy.Highs(), program.rows, len(program.cost)
    engine.setOptionValue("output_flag", False)
    engine.addVars(width, program.lower, program.upper)
    engine.changeColsCost(width, np.arange(width, dtype=np.int32), program.cost)
    engine.changeObjectiveOffset(program.constant)
    matrix, low = rows.matrix, np.where(rows.equal, rows.limit, -np.inf)
    engine.addRows(len(low), low, rows.limit, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)
    return engine


def branched(program: Linear, gap: float, seconds: float) -> Answer:
    """By HiGHS, to this part of the objective."""
    engine, whole = loaded(program), np.arange(program.integers, dtype=np.int32)
    for key, value in (BRANCHING | {"mip_rel_gap": gap, "time_limit": max(seconds, 0.01)}).items():
        engine.setOptionValue(key, value)
    engine.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))

    def run(halted: Callable[[], bool]) -> None:
        for callback in (engine.cbMipInterrupt, engine.cbSimplexInterrupt):
            callback.subscribe(lambda event: event.interrupt(halted()))
        engine.run()

    waited(run)
    outcomes = {"kOptimal": "solved", "kInfeasible": "infeasible", "kTimeLimit": "stopped"}
    outcome, info, found = outcomes.get(engine.getModelStatus().name, "failed"), engine.getInfo(), engine.getSolution()
    least = program.unit * max(info.mip_dual_bound if whole.size else info.objective_function_value, 0.0)
    if outcome in ("infeasible", "failed") or info.primal_solution_status != 2:
        return Answer(outcome, least=least if outcome == "stopped" and whole.size else 0.0)
    duals = None if whole.size else -program.unit * np.array(found.row_dual)
    return Answer(outcome, np.array(found.col_value), least, duals)
