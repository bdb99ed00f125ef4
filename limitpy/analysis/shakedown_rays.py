"""Shakedown along rays in the plane of two load cases: a verified load point, and a verified line, from each."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from limitpy.analysis.load_plane import VARIATIONS, LoadPlane
from limitpy.analysis.shakedown import shakedown
from limitpy.analysis.tracing import Answer, Limit
from limitpy.arrays import Floats
from limitpy.certificate import Certificate, Proof
from limitpy.cyclic.states import History
from limitpy.model import Model
from limitpy.model.combinations import Factor
from limitpy.model.loadings import with_loadings
from limitpy.progress import Progress
from limitpy.verify.cyclic import check_history

TRACE = 1e-30  # the range of a case that a ray leaves out, so that the result still has its elastic forces
STEP = 1e-5  # of the loads, across which the slope of a line is taken
MARGIN = 1e-8


class ShakedownRays:
    """Each ray is a whole analysis, and its certificate is the evidence. `refusal` is one that ended them all."""

    def __init__(
        self,
        model: Model,
        plane: LoadPlane,
        solver: str,
        target: float,
        deadline: float,
        progress: Callable[[Progress], None] | None,
    ) -> None:
        self.model, self.plane, self.solver, self.target = model, plane, solver, target
        self.deadline, self.progress = deadline, progress
        self.interrupted = self.late = False
        self.refusal: Certificate | None = None
        self._asked = 0

    def stopped(self) -> bool:
        self.late |= time.perf_counter() > self.deadline
        return self.interrupted or self.refusal is not None or time.perf_counter() > self.deadline

    def _loaded(self, name: str, point: Floats) -> Model:
        scaled: dict[str, Factor] = self.plane.history(point)
        scaled |= {case: (-TRACE, TRACE) for case, factor in zip(self.plane.cases, point, strict=True) if not factor}
        return with_loadings(self.model, self.plane.fixed, {name: scaled})

    def along(self, aim: Floats, enough: float, capped: bool, waiting: int) -> Answer:
        self._asked += 1
        name, seconds = f"ray {self._asked}", max((self.deadline - time.perf_counter()) / max(waiting, 1), 1e-3)
        found = shakedown(self._loaded(name, aim), None, self.target, seconds, self.solver, self.progress, False)
        self.interrupted |= found.status == "interrupted"
        self.late |= found.status == "time-limit"
        if found.status == "overloaded":
            self.refusal = found
        proof = next((proof for proof in found.proofs if proof.corner is not None), None)
        if proof is None:
            return Answer(aim, evidence=found)
        limit = None if proof.upper is None else self._limit(found, proof, aim)
        return Answer(aim, proof.lower or 0.0, limit, found.status == "mechanism" and limit is not None, found)

    def _limit(self, found: Certificate, proof: Proof, aim: Floats) -> Limit | None:
        """The same cycle, with the same ends of the two ranges in each step, bounds every other load point too.

        The verifier gives its work there, which is linear in the point, or the swing at its section, which is convex.
        Three values of a convex function put a line below it: that through the middle one with the slope of the outer
        two, lowered by half their second difference.
        """
        cycle: Any = proof.mechanism
        cases = History.of(found.model, found.combinations).cases
        columns = [cases.index(case) for case in self.plane.cases]
        low, high = np.array([VARIATIONS[word] for word in self.plane.vary]).T
        with np.errstate(invalid="ignore", divide="ignore"):
            ends = np.where(
                aim != 0, cycle.factors[:, columns] / aim, np.where(cycle.factors[:, columns] < 0, low, high)
            )

        def demand(point: Floats) -> tuple[float, float] | None:
            """What the point asks of the cycle, and what that can give."""
            factors = np.array(cycle.factors)
            factors[:, columns] = np.clip(ends, low, high) * point
            moved = Proof(proof.combination, 0, None, replace(cycle, factors=factors), None, None)
            check = check_history(self._loaded(proof.combination, point), found.combinations, moved)
            if check.upper is None:
                return None
            if check.scaled_work is None:
                return (1 / check.upper, 1.0) if check.upper > 0 else None
            return check.scaled_work, max(check.upper * check.scaled_work, 0.0)

        if (middle := demand(aim)) is None:
            return None
        axis, outer = int(aim[0] != 0), None
        step, grown = STEP * (abs(aim[axis]) or 1.0), 0
        for _ in range(12):
            shift = step * np.eye(2)[axis]
            before, after = demand(aim - shift), demand(aim + shift)
            change = (
                np.inf if before is None or after is None else max(abs(x[0] / middle[0] - 1) for x in (before, after))
            )
            if before is None or after is None or change > 10 * STEP:
                if outer is not None:
                    break
                step /= 100
                continue
            outer = step, before, after
            # Nothing says how large a factor on the other case is, so the step is grown until it tells.
            if change > STEP / 100 or (grown := grown + 1) > 4:
                break
            step *= 100
        if outer is None:
            return None
        step, before, after = outer
        normal = np.zeros(2)
        normal[axis], bend = (after[0] - before[0]) / (2 * step), max((after[0] + before[0]) / 2 - middle[0], 0.0)
        normal[1 - axis] = (middle[0] - bend - normal[axis] * aim[axis]) / aim[1 - axis]
        return Limit(normal, max(before[1], middle[1], after[1]) * (1 + MARGIN + 2 * bend / middle[0]))
