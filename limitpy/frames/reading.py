"""A solution of a frame's program, read as a safe field and a mechanism."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitpy.certificate import FrameField
from limitpy.frames.frame import Frame
from limitpy.frames.kinematic import Motion, motion
from limitpy.frames.loads import Forces
from limitpy.frames.scaling import Scaling
from limitpy.frames.static import Static
from limitpy.frames.strength import Strengths
from limitpy.program import Balance, Solution, Solver, vertex

FITS = 3e-8  # the misfit above which a motion is not a mechanism
NO_FACTOR = 1e-9  # in the program's units: the solver's noise on a factor of zero


def drawn_back(frame: Frame, forces: Forces, factor: float, excess: float, safe: FrameField | None) -> FrameField:
    """Forces that pass the strength by `excess`, drawn towards the safe field, or else zero, until they do not."""
    start = -np.einsum("mij,mi->mj", frame.to_local, forces.start)
    anchor, room = 0 * start, 1.0
    if safe is not None:
        anchor, room = safe.start_forces / safe.factor, 1 - 1 / safe.factor
    share = room / (room + excess) if excess else 1.0
    return FrameField(share * factor, share * start + (1 - share) * anchor)


@dataclass(frozen=True)
class Reading:
    """`safe` carries the fixed loads with room to spare: its factor on them is above 1."""

    scaling: Scaling
    static: Static
    solution: Solution
    safe: FrameField | None

    @property
    def factor(self) -> float:
        """The load factor that the solver claims."""
        return float(self.solution.factor * self.static.scales.factor)

    @cached_property
    def balance(self) -> Balance:
        return Balance(self.static.program)

    @cached_property
    def _strengths(self) -> Strengths:
        return self.scaling.strengths(self.static, self.factor)

    @cached_property
    def forces(self) -> Forces:
        stresses = self.balance.one_sided(self.solution.stresses, self.solution.factor)
        return self.static.forces(stresses, self.solution.factor)

    @cached_property
    def excess(self) -> float:
        """How far the solver's error takes the forces past the strength."""
        return max(self.static.utilisation(self.forces, self._strengths) - 1, 0.0)

    @cached_property
    def field(self) -> FrameField:
        return drawn_back(self.static.loads.frame, self.forces, self.factor, self.excess, self.safe)

    def _motion(self, solution: Solution) -> Motion:
        return motion(self.static, self.balance.steadied(solution), self._strengths)

    @cached_property
    def blend(self) -> Motion:
        """The solver's mechanism. That of an interior-point method blends all that are tied."""
        return self._motion(self.solution)

    @property
    def upper(self) -> float:
        """At the ceiling there is no mechanism: the multipliers are noise."""
        ceiling = self.static.ceiling
        return np.inf if ceiling is not None and self.factor > 0.999 * ceiling else self.blend.factor

    @property
    def leverage(self) -> float:
        """The part of the dissipation that the scaled loads supply. The factor magnifies errors by its inverse."""
        found = self.blend
        return min(abs(self.factor * found.scaled_work) / found.dissipation, 1.0) if found.dissipation else 1.0

    def cleaned(self, solver: Solver, gap: float) -> Motion:
        """One of the tied mechanisms, if that costs no more than a tenth of this gap."""
        if (clean := vertex(self.solution, solver)).solved:
            simple, blend = self._motion(clean), self.blend
            as_good = (
                simple.factor <= blend.factor + 0.1 * gap * abs(blend.factor) + NO_FACTOR * self.static.scales.factor
            )
            if as_good and simple.misfit <= max(FITS, blend.misfit):
                return simple
        return self.blend
