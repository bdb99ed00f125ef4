"""The collapse program of a frame as a linear one, in which any sites can be barred from yielding.

Strength is imposed by tangent planes, added where the forces pass it. Whatever planes there are, the multipliers are a
true mechanism, and the simplex method makes it a vertex. Each solve starts from the one before.
"""

from __future__ import annotations

import time
from collections.abc import Iterable
from dataclasses import dataclass

import highspy
import numpy as np
from scipy import sparse

from limitpy.arrays import Bools, Floats, Ints
from limitpy.certificate import FrameMechanism
from limitpy.frames.frame import BASIC_IS_MOMENT
from limitpy.frames.kinematic import moving
from limitpy.frames.loads import Forces
from limitpy.frames.static import Places
from limitpy.ranking.planes import Planes, values_at
from limitpy.ranking.sites import Sites

CEILING = 1e5  # in the program's units: a load factor beyond it stands for none
FEASIBLE = 1e-9
BEYOND = 1.002  # times a cutoff: no higher factor is sought
MOST_ROUNDS = 80
GRACE = 60.0  # seconds past the deadline that a program which has been started may take


class SolverFailed(Exception):
    """The simplex method gave no answer."""


@dataclass(frozen=True)
class Vertex:
    """The least mechanism that leaves some sites alone. The least factor lies between `floor` and `factor`."""

    factor: float
    floor: float
    settled: bool  # whether the two are as near as was asked, or as they will come
    motion: Floats  # the multipliers of equilibrium
    hinges: Places  # with strains for normals
    unknowns: Floats


class Linear:
    """`room` is the part of the strength that the fixed loads are known to leave. `idle` sites never yield.

    With `motions`, the nodes can move only as sums of its rows, which weight the equations of equilibrium.
    """

    def __init__(
        self, sites: Sites, idle: Bools, room: float, deadline: float, motions: sparse.csr_array | None = None
    ) -> None:
        self.sites, self.static, self.room, self.deadline = sites, sites.static, room, deadline
        self.planes, self.rounds = Planes(sites), 0
        program = self.static.program
        self._motions = sparse.eye_array(len(program.fixed), format="csr") if motions is None else motions
        self._equations, self._unknowns = self._motions.shape[0], program.balance.shape[1]
        self._fixed = self._motions @ program.fixed
        self._places = Places.joined()
        self._live: Bools = np.zeros(0, bool)
        self._high, self._strained = np.zeros(0), np.zeros((0, 6), int)
        self._idle = self._barred = np.append(idle, False)  # The last entry stands for no site.

        self._engine = engine = highspy.Highs()
        options = {"output_flag": False, "solver": "simplex", "presolve": "off", "small_matrix_value": 1e-12}
        # The program is already in scale, and each solve is too short to repay finer pricing.
        options |= {"simplex_strategy": 0, "simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}
        options |= {f"{kind}_feasibility_tolerance": FEASIBLE for kind in ("primal", "dual")}
        for option, value in options.items():
            engine.setOptionValue(option, value)
        # After the program's unknowns come the load factor, and an excess over the strength that is mostly held at 0.
        free = np.full(self._unknowns, np.inf)
        engine.addVars(self._unknowns + 2, np.append(-free, [-np.inf, 0.0]), np.append(free, [CEILING, 0.0]))
        engine.changeColCost(self._unknowns, -1.0)
        balance = self._motions @ sparse.hstack([program.balance, -program.scaled[:, None]])
        self._rows(balance.tocsr(), self._fixed, self._fixed)
        self.add(self.planes.first())

    def _rows(self, matrix: sparse.csr_array, low: Floats, high: Floats) -> None:
        self._engine.addRows(len(high), low, high, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)

    def operator(self, planes: Places) -> sparse.csr_array:
        """From the unknowns and the load factor to how far the forces go along each normal, less the fixed loads'."""
        static, frame, spans = self.static, self.sites.frame, self.sites.spans
        member = spans.member[planes.span]
        basic = frame.interpolation(member, spans.position(planes.span, planes.part) / frame.length[member])
        values = (
            np.einsum("pi,pij->pj", planes.normal, basic) * static.scales.of(BASIC_IS_MOMENT) * frame.carried[member]
        )
        loads = static.scales.factor * (planes.normal * values_at(static.scaled.cubics, planes)).sum(axis=1)
        values, columns = np.column_stack([values, loads]), np.cumsum(frame.carried).reshape(-1, 6)[member] - 1
        columns = np.column_stack([columns, np.full(len(member), self._unknowns)])
        row, entry = np.nonzero(values)
        return sparse.csr_array((values[row, entry], (row, columns[row, entry])), (len(member), self._unknowns + 1))

    def add(self, planes: Places) -> None:
        planes, limit = self.planes.scaled(planes)
        sites = self.sites.of(planes)
        kept = np.flatnonzero(~self._idle[sites].any(axis=1))
        planes, limit, sites = planes[kept], limit[kept], sites[kept]
        high = limit - (planes.normal * values_at(self.static.fixed.cubics, planes)).sum(axis=1)
        live = ~self._barred[sites].any(axis=1)
        matrix = sparse.hstack([self.operator(planes), sparse.csr_array(-limit[:, None])], format="csr")
        self._rows(matrix, np.full(len(high), -np.inf), np.where(live, high, np.inf))
        self._places, self._strained = Places.joined(self._places, planes), np.vstack([self._strained, sites])
        self._high, self._live = np.append(self._high, high), np.append(self._live, live)

    def bar(self, sites: Iterable[int]) -> None:
        """Let every site yield but these."""
        self._barred = self._idle.copy()
        self._barred[list(sites)] = True
        live = ~self._barred[self._strained].max(axis=1)
        changed, self._live = np.flatnonzero(live != self._live), live
        high = np.where(live[changed], self._high[changed], np.inf)
        self._engine.changeRowsBounds(len(changed), self._equations + changed, np.full(len(changed), -np.inf), high)
        holds = self._barred[self.sites.index.size : -1]
        columns = self._unknowns - len(holds) + np.arange(len(holds))
        self._engine.changeColsBounds(len(holds), columns, np.where(holds, -np.inf, 0.0), np.full(len(holds), np.inf))

    def allow(self, sites: Bools) -> None:
        """Let only these sites (spans, 3, 6, 2) yield, and whatever has no strength to lose."""
        self.bar(self.sites.index[~sites & (self.sites.reach[self.sites.spans.member, None] > 0)])

    def confine(self, moving: Bools) -> None:
        """Hold all the motions but these."""
        slack = np.where(moving, 0.0, np.inf)
        self._engine.changeRowsBounds(len(slack), np.arange(len(slack)), self._fixed - slack, self._fixed + slack)

    def _run(self) -> Floats:
        engine = self._engine
        for _ in range(2):
            engine.setOptionValue(
                "time_limit", engine.getRunTime() + max(self.deadline - time.perf_counter(), 0) + GRACE
            )
            engine.run()
            if (status := engine.getModelStatus().name) == "kOptimal":
                self.rounds += 1
                return np.array(engine.getSolution().col_value)
            engine.clearSolver()
        raise SolverFailed(status)

    def forces(self, unknowns: Floats) -> Forces:
        return self.static.forces(unknowns[: self._unknowns], unknowns[self._unknowns])

    def _passed(self, unknowns: Floats) -> tuple[Places, Floats]:
        """Planes, and by what part of the strength the forces pass each."""
        cubics, index = self.forces(unknowns).cubics, self.sites.index
        planes, limit = self.planes.scaled(self.planes.passed(cubics, self._barred[: index.size].reshape(index.shape)))
        return planes, (planes.normal * values_at(cubics, planes)).sum(axis=1) - limit * (1 + unknowns[-1])

    def least(self, tolerance: float, cutoff: float = np.inf) -> Vertex | None:
        """The least mechanism, or None. The search is left as soon as that is known to lie above `cutoff`."""
        unit, allowed = self.static.scales.factor, max(tolerance * self.room, 3 * FEASIBLE)
        ceiling = min(BEYOND * cutoff / unit, CEILING)
        self._engine.changeColBounds(self._unknowns, -np.inf, ceiling)
        for left in range(MOST_ROUNDS, -1, -1):
            unknowns = self._run()
            planes, excess = self._passed(unknowns)
            factor, worst = unknowns[self._unknowns] * unit, excess.max(initial=0.0)
            floor = factor * self.room / (self.room + worst) if worst else factor
            settled = worst <= allowed or not left
            if settled or floor >= cutoff or time.perf_counter() > self.deadline:
                break
            self.add(planes[np.flatnonzero(excess > max(allowed, 0.01 * worst))])
        if factor >= (1 - FEASIBLE) * ceiling * unit:
            if ceiling == CEILING and settled:
                return None
            return Vertex(np.inf, float(floor), False, np.zeros(0), Places.joined(), unknowns)
        duals = np.array(self._engine.getSolution().row_dual)
        sizes = -duals[self._equations :]
        rows = np.flatnonzero(sizes > 1e-13 * sizes.max(initial=0.0))
        hinges = Places(self._places.span[rows], self._places.part[rows], self._places.normal[rows] * sizes[rows, None])
        motion = self._motions.T @ duals[: self._equations]
        return Vertex(float(factor), float(floor), bool(settled), motion, hinges, unknowns)

    def mechanism(self, vertex: Vertex) -> FrameMechanism:
        velocities = (self.static.to_rows.T @ vertex.motion).reshape(-1, 6)
        # A frame that overturns has no hinge, so one of no size is added.
        hinges = Places.joined(vertex.hinges, Places.at(np.zeros(1, int), 0.0))
        return moving(self.static, velocities, hinges, self.static.strengths).mechanism

    def strained(self, vertex: Vertex) -> frozenset[int]:
        """Every site that it strains, however little."""
        return frozenset([*self.sites.of(vertex.hinges).ravel().tolist(), *self.lifted(vertex).tolist()])

    def lifted(self, vertex: Vertex) -> Ints:
        """The sites of the supports that it leaves."""
        moves = np.abs(vertex.motion)
        return self.sites.index.size + np.flatnonzero(moves[self.sites.frame.lifting] > 1e-7 * moves.max(initial=0.0))

    def mildest(self, vertex: Vertex, tolerance: float) -> tuple[Forces, float]:
        """The forces at the factor of this mechanism that pass the strength least, with that factor.

        Its hinges are held to their strength, so they carry just that. The program is of no further use afterwards.
        """
        held: Bools = self._live.copy()
        for row in self._equations + np.flatnonzero(held):
            self._engine.changeCoeff(int(row), self._unknowns + 1, 0.0)
        self.bar(())
        factor = vertex.unknowns[self._unknowns]
        self._engine.changeColBounds(self._unknowns, factor - FEASIBLE * abs(factor), factor)
        self._engine.changeColBounds(self._unknowns + 1, 0.0, np.inf)
        self._engine.changeColCost(self._unknowns + 1, 1.0)
        for _ in range(MOST_ROUNDS):
            unknowns = self._run()
            planes, excess = self._passed(unknowns)
            if excess.max(initial=0.0) <= tolerance or time.perf_counter() > self.deadline:
                break
            self.add(planes[np.flatnonzero(excess > tolerance)])
        return self.forces(unknowns), float(unknowns[self._unknowns] * self.static.scales.factor)
