"""Closing the bracket of slabs or walls under a history: both bounds on one mesh, which is halved where they differ."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np

from limitpy.analysis.search import Effort, Field, Loading, Step
from limitpy.analysis.tracks import TIGHTEST
from limitpy.analysis.wall_search import ZOOM
from limitpy.arrays import Bools
from limitpy.certificate import Certificate, RegionCycle
from limitpy.cyclic.melan import Failure
from limitpy.cyclic.regions.elastic import ElasticCases, Nested
from limitpy.cyclic.regions.lower import Lower, Residual
from limitpy.cyclic.regions.swing import Swings, first_yield
from limitpy.cyclic.regions.upper import Upper
from limitpy.cyclic.states import History
from limitpy.errors import listing
from limitpy.mesh.mesh import Mesh
from limitpy.mesh.refine import holding, refined
from limitpy.model import Model
from limitpy.progress import gap

ROOM = 1e4  # times the factor at which the elastic stresses reach a capacity: one that gets so far has no limit
REFINED, FEWEST = 0.65, 0.08  # the triangles that hold this part of the gap are halved, and at least this part
LOOSE, LOOSEST = 0.01, 1e-4  # the solver's tolerance: this part of the present gap, and at most this
WIDER = 2.0  # times the gap that a mesh could give
MOST_AGAIN, MOST_FAILURES, MOST_CUTS, PATIENCE = 3, 2, 8, 8
MOST_ROWS = 1_200_000  # of one program, which keeps its memory near a gigabyte
HAIR = 1e-8  # by which every field is drawn back


class RegionShakedown:
    """Slabs or walls under a history. Making one finds its elastic field, or raises `Unbalanced`."""

    margin = 1e-7

    def __init__(self, model: Model, history: History, gap: float, averaging: float | None, deadline: float) -> None:
        self._cases = cases = ElasticCases(model, history, gap, averaging, deadline)
        self._mesh, self._history = cases.mesh, history
        self._alone: list[tuple[Field, Residual]] = []
        self._collapse: Step | None = None
        self.warnings: list[str] = []
        if history.varies and not cases.plan.strengths.capacities.all():
            self.warnings.append(
                "A capacity is zero. An elastic stress that comes and goes against it at an edge yields in every "
                "cycle, so the factor may be near zero. Give it the least reinforcement that will be there."
            )
        if cases.error > cases.tolerance:
            self.warnings.append(
                f"The elastic field may be out by {cases.error:.1%}, which is more than the gap. The bounds "
                "hold for it as it is. A smaller gap or more time makes it finer."
            )

    def beside(self, collapse: Certificate) -> None:
        """The mechanism of a collapse is a cycle of one step, whatever the elastic field."""
        model, cases = self._cases.model, self._history.cases
        proofs = [p for p in collapse.proofs if p.corner is not None and p.upper is not None and p.mechanism]
        if proofs:
            proof: Any = min(proofs, key=lambda proof: proof.upper or 0.0)
            corner, none = model.combinations[proof.combination].corner(proof.corner), np.zeros(0, int)
            state = (
                np.array([list(model.combinations).index(proof.combination)]),
                np.array([[corner.get(c, 0.0) for c in cases]]),
            )
            cycle = RegionCycle(self._cases.record, *state, proof.mechanism, none, none, np.zeros((0, 3)), none)
            self._collapse = Step(len(self._mesh.triangles), None, cycle, proof.upper)

    def _unit(self, history: History) -> float:
        """A factor at which the scaled loads cause stresses of the size of the capacities."""
        cases = self._cases
        return 1 / (float((np.abs(cases.stresses) @ history.reach[1]).max()) or 1.0)

    def first_yield(self) -> dict[str, Any]:
        return first_yield(self._cases, self._unit(self._history))

    @property
    def notes(self) -> dict[str, Any]:
        cases = self._cases
        places = [place.to_dict() for place in cases.places]
        return {
            "elastic": {"error": cases.error, "rounds": cases.rounds, "averaging": cases.length, "singular": places}
        }

    @property
    def assumptions(self) -> list[str]:
        cases, model = self._cases, self._cases.model
        remarks = [
            f"Both bounds hold for one computed elastic field, on {len(cases.mesh.triangles)} triangles. Its "
            f"equilibrium is rechecked, and its error is estimated at {cases.error:.2%}.",
            *cases.region.assumptions,
        ]
        if cases.places:
            places = listing(map(str, cases.places), limit=3).replace('"', "")
            remarks.append(
                f"The elastic stresses are AVERAGED over a length of {cases.length:g} round {places}. Yielding to and "
                "fro within that length, and fatigue from it, are not checked."
                if cases.length
                else f"The elastic stress of a steady load has no limit at {places}. First yield is sought further off."
            )
        elif cases.length:
            remarks.append("No elastic stress is singular, so nothing was averaged.")
        if model.slabs and (cases.plan.strengths.criterion != "johansen").any():
            remarks.append("A solid plate's moment may swing by twice that at first yield, not twice the plastic one.")
        if model.slabs and (cases.plan.strengths.criterion == "johansen").any():
            remarks.append("A Johansen slab's moment may swing from its hogging to its sagging capacity.")
        if cases.joined is None:
            return [*remarks, "Strength and stiffness do not change. Fatigue and the deflections are not checked."]
        from limitpy.cyclic.frame_structure import assumptions

        return [*remarks, *assumptions(model)]

    def _peaky(self, swings: Swings, mesh: Mesh, wanted: float) -> Bools:
        """The triangles whose Bernstein coefficients swing too far at this factor, although their stresses do not."""
        elastic = Nested.of(self._cases.mesh, mesh).restated(self._cases.stresses)
        limits = swings.limits(np.repeat(mesh.face, elastic.shape[1]), elastic.reshape(-1, *elastic.shape[2:]))[0]
        return (limits.reshape(len(elastic), -1).min(axis=1) < wanted) & ~self._cases.rigid(mesh)

    def steps(self, loading: Loading, effort: Effort, safe: Field | None) -> Iterator[Step]:
        cases, alone = self._cases, loading.corner is None
        history = self._history.alone() if alone else self._history
        held = next((residual for field, residual in self._alone if field is safe), None)
        swings, unit, mesh = Swings(cases, history), self._unit(history), self._mesh
        room, best, upper, furthest = 1 - 1 / held.factor if held else 1.0, 0.0, np.inf, ROOM * unit
        for step in (_step(mesh, swings.reversal()), None if alone else self._collapse):
            if step is not None and step.upper is not None:
                upper = min(upper, step.upper)
                yield step
        pointed = not cases.plan.strengths.capacities.all()
        static = replace(effort.solver, zoom=ZOOM if pointed and cases.model.walls else 1.0)
        unit, again, failures, widths = min(2 * unit, upper if upper > 0 else np.inf), 0, 0, list[float]()
        failure: Failure | None = None
        lower: Any = None
        koiter: Any = None
        with ExitStack() as stack:
            stack.callback((pool := ThreadPoolExecutor(1, "limitpy")).shutdown, wait=False)
            while upper > 0:
                ceiling = min(loading.ceiling or np.inf, upper, furthest)
                if not again:
                    wanted = (min(1.02, ceiling) if alone else ceiling if best else min(ceiling, unit)) / (
                        1 + effort.gap / 2
                    )
                    for _ in range(MOST_CUTS):
                        if not (marked := self._peaky(swings, mesh, wanted)).any():
                            break
                        mesh = refined(mesh, marked, cases.hubs[:0])
                    self._mesh, lower = mesh, Lower(cases, history, mesh, lower, unit)
                    # The fixed loads are nearly always carried at once, and then need no upper bound.
                    koiter = Upper(cases, history, mesh, koiter, unit) if widths or not alone else None
                if lower.size > MOST_ROWS:
                    return
                accuracy = float(np.clip(LOOSE * room * gap(best, upper) / 10**effort.care, TIGHTEST, LOOSEST))
                cycle = (
                    pool.submit(_cycle, koiter, unit, 1.05 * ceiling, effort, accuracy)
                    if koiter and not again
                    else None
                )
                capped = min(ceiling, swings.safe(mesh, lower.elastic, ceiling))
                solution = static.solve(
                    lower.program(unit, capped), TIGHTEST if pointed else accuracy, max(effort.care, pointed)
                )
                field, raw, excess = None, 0.0, 0.0
                if solution.solved:
                    raw = float(np.clip(solution.factor * unit, 0.0, capped))
                    field, used = lower.examined(solution, solution.factor * unit)
                    excess = max(used - 1, 0.0)
                    share = min(room / (room + excess + HAIR), raw / field.factor if field.factor > 0 else 0.0)
                    drawn = field.drawn_back(share * (1 - HAIR), held)
                    record, best = drawn.record(cases), max(best, drawn.factor)
                    self._alone += [(record, drawn)] * alone
                    yield Step(len(mesh.triangles), record)
                    if drawn.factor > 0.9 * furthest:
                        yield Step(len(mesh.triangles), unbounded=True)
                        return
                failure = cycle.result() if cycle else failure
                if effort.solver.halted() or (failures := (failures + 1) * (field is None)) > MOST_FAILURES:
                    return
                if failure is not None and cycle:
                    upper = min(upper, failure.factor)
                    yield _step(mesh, failure)

                unit, widths = max(raw, unit / 100), [*widths, gap(best, upper)]
                if len(widths) > PATIENCE and not widths[-1] < 0.9 * widths[-1 - PATIENCE]:
                    return
                between = max(gap(raw, upper), effort.gap) if raw else np.inf
                # The states that were left out are worth another solve if they hold the bracket open, or far too wide.
                unsettled = excess > effort.gap * room / 50 and (
                    between <= effort.gap or gap(best, upper) > WIDER * between or not koiter
                )
                again = again + 1 if unsettled and again < MOST_AGAIN else 0
                if not again and koiter is not None:
                    shares = koiter.shares(lower, field) if field and failure else mesh.geometry.area
                    mesh = refined(
                        mesh, holding(shares, REFINED, FEWEST), cases.hubs if len(widths) % 2 else cases.hubs[:0]
                    )


def _cycle(upper: Upper, unit: float, ceiling: float, effort: Effort, accuracy: float) -> Failure | None:
    solution = effort.solver.solve(upper.program(unit, 20 * ceiling), accuracy, effort.care)
    return upper.failure(solution, solution.factor * unit) if solution.solved else None


def _step(mesh: Mesh, failure: Failure | None) -> Step:
    size = len(mesh.triangles)
    return Step(size, None, failure.cycle, failure.factor, failure.free) if failure else Step(size)
