"""Closing the bracket of a frame: solve, find the overloaded sections, hold them, and solve again."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from limitpy.analysis.search import FREE, Effort, Field, Loading, Step
from limitpy.certificate import FrameField
from limitpy.errors import listing
from limitpy.frames.frame import IS_MOMENT, IS_ROTATION, Frame
from limitpy.frames.kinematic import Motion, motion
from limitpy.frames.loads import Forces, MemberLoads
from limitpy.frames.static import Scales, Static
from limitpy.frames.strength import Strengths, member_capacities
from limitpy.model import Model
from limitpy.program import Balance, Solution, vertex
from limitpy.program.solving import MOST_CARE

TOLERANCE = 1e-10
MOST_ROUNDS = 200
HAIR = 5e-8  # how far a force may pass a zero capacity, as a part of the least capacity or the largest load
FITS = 1e-9  # the misfit above which a cleaned mechanism is not one


class FrameSearch:
    margin = 1e-8

    def __init__(self, model: Model) -> None:
        self.frame = frame = Frame(model)
        self.loads = MemberLoads(frame)
        self.warnings: list[str] = []
        self._longest = frame.length.max()
        self._length = float(np.median(frame.length))
        capacities = member_capacities(frame)
        self._capacities = np.where(np.isfinite(capacities) & (capacities > 0), capacities, np.nan)
        self._least = np.nanmin(self._capacities / self._longest**IS_MOMENT, initial=np.inf)
        self._surveyed = False

    def _size(self, forces: Forces, length: float) -> float:
        """The largest load or force, with moments divided by a length."""
        parts = (forces.nodes, IS_ROTATION), (forces.cubics, IS_MOMENT), (forces.end, IS_MOMENT)
        return max(float(np.abs(values / length**power).max()) for values, power in parts)

    def _static(self, fixed: Forces, scaled: Forces, loading: Loading, force: float, rigid: bool = False) -> Static:
        scales = Scales(force, self._length, force / (self._size(scaled, self._length) or 1.0))
        if loading.ceiling is not None:
            scales = replace(scales, factor=min(scales.factor, loading.ceiling))
        hair = HAIR * min(self._least, force) * self._longest**IS_MOMENT
        strengths = Strengths(self.frame, hair, scales.of(IS_MOMENT), rigid)
        return Static(self.loads, fixed, scaled, strengths, scales, loading.ceiling)

    def _guesses(self, fixed: Forces, scaled: Forces, loading: Loading) -> list[float]:
        """Likely sizes of the forces at collapse, the likeliest first. Users write 1e12 for "rigid" and 1e-9 for "none"."""
        sizes = self._capacities / self._length**IS_MOMENT
        bending = sizes[:, :, 1:3]
        sizes = np.unique(sizes if np.isnan(bending).all() else bending)
        sizes = sizes[np.isfinite(sizes)]
        loads = max(self._size(fixed, self._length), (loading.ceiling or 0) * self._size(scaled, self._length))
        guesses = [*sizes[[(len(sizes) - 1) // 2, 0, -1]]] if sizes.size else [loads or 1.0]
        return [max(guess, 1e-3 * loads) for guess in guesses]

    def _never_yields(self, scaled: Forces, loading: Loading, effort: Effort) -> bool:
        """Whether unlimited forces alone can carry the scaled loads. The answer does not depend on any scale."""
        size = self._size(scaled, self._length) or 1.0
        static = self._static(scaled.plus(-1, scaled), scaled, replace(loading, ceiling=1.0), size, rigid=True)
        solution = effort.solver.solve(static.program, TOLERANCE, care=1)
        return solution.solved and solution.factor * static.scales.factor > 0.5

    def steps(self, loading: Loading, effort: Effort, safe: Field | None) -> Iterator[Step]:
        fixed, scaled = self.loads.forces(loading.fixed), self.loads.forces(loading.scaled)
        guesses = self._guesses(fixed, scaled, loading)
        static = self._static(fixed, scaled, loading, guesses.pop(0))
        for _ in range(MOST_ROUNDS):
            solution = effort.solver.solve(static.program, TOLERANCE, effort.care)
            size = len(static.stations.span)
            if solution.answer.outcome == "stopped":
                return
            if not solution.solved or solution.factor > 1e6:
                if loading.ceiling is None and self._never_yields(scaled, loading, effort):
                    yield Step(size, unbounded=True)
                    return
                if not solution.solved:
                    if not guesses:
                        return
                    static = self._static(fixed, scaled, loading, guesses.pop())
                    continue

            balance = Balance(static.program)
            self._survey(static, balance)
            forces = static.forces(balance.restored(solution.stresses, solution.factor), solution.factor)
            peaks = static.strengths.peaks(self.loads.spans.member, forces.cubics)
            factor = solution.factor * static.scales.factor
            field = self._within_strength(forces, factor, float(peaks.bound.max()), safe)
            last = field.factor * (1 + effort.gap) >= factor or solution.factor < 1e-5
            tighter = static.tightened(forces, peaks, slack=1e-9) if not last else None
            care = effort.care
            yield self._step(static, solution, field, effort if tighter is None else None)

            if tighter := tighter or static.tightened(forces, peaks, slack=1e-9):
                static = tighter
            elif care < MOST_CARE:
                effort.care = care + 1
            else:
                return
            if tighter is None or not 1e-3 < solution.factor < 1e3:
                static = self._rescaled(static, loading, forces, factor)

    def _rescaled(self, static: Static, loading: Loading, forces: Forces, factor: float) -> Static:
        """The same program, in units of the loads that it was found to carry."""
        force = max(self._size(static.fixed, self._length), abs(factor) * self._size(static.scaled, self._length))
        force = np.sqrt(force * self._size(forces, self._length)) or static.scales.force
        rescaled = self._static(static.fixed, static.scaled, loading, force)
        scales = replace(rescaled.scales, factor=abs(factor) or rescaled.scales.factor)
        return replace(rescaled, scales=scales, added=static.added, cuts=static.cuts)

    def _within_strength(self, forces: Forces, factor: float, gauge: float, safe: Field | None) -> FrameField:
        """The field, drawn back towards one that is safe under the fixed loads until it overloads no section."""
        start = -np.einsum("mij,mi->mj", self.frame.to_local, forces.start)
        anchor, anchor_gauge = np.zeros_like(start), 0.0
        if isinstance(safe, FrameField):
            anchor, anchor_gauge = safe.start_forces / safe.factor, 1 / safe.factor
        share = (1 - anchor_gauge) / (gauge - anchor_gauge) if gauge > 1 else 1.0
        return FrameField(share * factor, share * start + (1 - share) * anchor)

    def _step(self, static: Static, solution: Solution, field: FrameField, cleaning: Effort | None) -> Step:
        size, found = len(static.stations.span), motion(static, solution)
        if static.ceiling is not None and field.factor > 0.999 * static.ceiling:
            return Step(size, field)
        if cleaning is not None and (clean := vertex(solution, cleaning.solver)).solved:
            simple = motion(static, clean)
            allowed = _upper(found) + 0.1 * cleaning.gap * abs(_upper(found))
            if simple.misfit <= max(FITS, found.misfit) and (_upper(simple) <= allowed or self._free(simple)):
                found = simple
        if found.scaled_work <= 0:
            return Step(size, field)
        return Step(size, field, found.mechanism, _upper(found), self._free(found))

    def _free(self, found: Motion) -> bool:
        least = self._least if np.isfinite(self._least) else abs(found.scaled_work)
        return found.scaled_work > 0 and max(found.dissipation, -found.fixed_work) <= FREE * least

    def _survey(self, static: Static, balance: Balance) -> None:
        """Warn of nodes that can move freely. A joint that only spins, as where all members are hinged, is harmless."""
        if self._surveyed:
            return
        self._surveyed, free = True, balance.free_motion()
        if free is not None:
            moves = np.abs(static.scales.force * static.to_rows.T @ free).reshape(-1, 6)[:, :3].max(axis=1)
            names = [name for name, move in zip(self.frame.node_index, moves, strict=True) if move > 1e-6]
            if names:
                self.warnings.append(
                    f"nothing resists a motion of the node{'s' * (len(names) > 1)} {listing(names)}. "
                    "The bounds hold only because no load drives it"
                )


def _upper(found: Motion) -> float:
    return (found.dissipation - found.fixed_work) / found.scaled_work if found.scaled_work > 0 else np.inf
