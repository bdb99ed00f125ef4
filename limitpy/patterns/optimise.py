"""The loading and the values of the parameters that give a pattern its least load factor."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize

from limitpy.arrays import Floats
from limitpy.errors import ModelError
from limitpy.model import Model
from limitpy.model.field_checks import refuse_fields
from limitpy.patterns.faults import fault
from limitpy.patterns.snapping import Board, Snapped
from limitpy.slabs.bounds import Upper
from limitpy.slabs.plan import Plan

# Parameters are measured in parts of their ranges.
FIRST_STEP, SETTLED, PROBE = 0.15, 1e-5, 0.05
WORTHWHILE, MOST_STARTS = 1e-7, 4  # A simplex may collapse early, so it starts afresh while that gains this part.
UNNOTICED = 1e-6  # of the plan's size: a shorter snap is not told


@dataclass(frozen=True)
class Trial:
    """The pattern at some values of its parameters, under one loading."""

    combination: str
    corner: int
    parameters: Mapping[str, float]
    snapped: Snapped
    upper: Upper


class _Halt(Exception):
    """The time is up."""


class Fitting:
    """One pattern on its model. Making it raises `ModelError` unless the pattern is a mechanism at its start.

    `best` is the lowest trial so far, so it outlives a search that is cut short.
    """

    def __init__(self, model: Model, name: str, combinations: Sequence[str]) -> None:
        refuse_fields(model, "a pattern of yield lines")
        self.name, self.pattern, self.plan = name, model.patterns[name], Plan(model)
        moving = np.array([self.pattern.level in (None, slab.level) for slab in model.slabs.values()])
        self._slab, self._board = list(model.slabs)[moving.argmax()], Board(self.plan, moving)
        self._free = {key: each.range for key, each in self.pattern.parameters.items() if each.range}
        self._low, self._high = np.reshape(list(self._free.values()), (-1, 2)).T
        self._finished = not self._free
        try:
            self._starts = self._started(combinations)
        except ModelError as error:
            raise model.error(("patterns", name), error.cause, error.mend) from None
        self.best = self._starts[0]

    def _started(self, combinations: Sequence[str]) -> list[Trial]:
        """The pattern as it is written under every loading that drives it, lowest first."""
        start = self.pattern.start
        snapped = self._snapped(start)
        trials = [
            trial
            for name in combinations
            for corner in range(len(self.plan.model.combinations[name].corners()))
            if (trial := self._tried(name, corner, start, snapped))
        ]
        if trials:
            return sorted(trials, key=lambda trial: trial.upper.factor)
        # Whatever the lines, a slab that may lift can move. But the loads press it on to its supports.
        if (seated := replace(snapped.linkage, seated=True)).complete:
            raise ModelError("it is a mechanism, but the scaled loads do no work on it", "Draw it where they act")
        cause, mend = fault(self._board, seated, self._spelt)
        raise ModelError(f"it is not a mechanism{' at the start of its parameters' * bool(self._free)}: {cause}", mend)

    def _snapped(self, parameters: Mapping[str, float]) -> Snapped:
        lines = self._board.clipped(self.plan.place(self._slab, self.pattern.segments(parameters)).reshape(-1, 2, 2))
        snapped = self._board.snapped(lines) if len(lines) else None
        if snapped is None and len(lines):
            raise ModelError("its lines are too close together to tell the panels apart", "Remove those that repeat")
        if snapped is None or not (snapped.linkage.drawn.any() or snapped.linkage.complete):
            raise ModelError("none of its lines crosses a slab", "Check their coordinates and units")
        return snapped

    def _tried(self, name: str, corner: int, parameters: Mapping[str, float], snapped: Snapped) -> Trial | None:
        combination = self.plan.model.combinations[name]
        upper = snapped.linkage.best(self.plan.loads(combination.fixed), self.plan.loads(combination.corners()[corner]))
        return Trial(name, corner, parameters, snapped, upper) if upper else None

    def _shares(self, trial: Trial) -> Floats:
        return (np.array([trial.parameters[key] for key in self._free]) - self._low) / (self._high - self._low)

    def _varied(self, trial: Trial, shares: Floats) -> Trial | None:
        """The trial with the free parameters at these parts of their ranges; None where it is no mechanism."""
        values = ((1 - shares) * self._low + shares * self._high).tolist()
        parameters = {**trial.parameters, **dict(zip(self._free, values, strict=True))}
        try:
            return self._tried(trial.combination, trial.corner, parameters, self._snapped(parameters))
        except ModelError:
            return None

    def optimise(self, halted: Callable[[], bool]) -> None:
        """Search from the start under each loading, until done or halted."""
        try:
            for start in self._starts if self._free else ():
                self._descend(start, halted)
        except _Halt:
            return
        self._finished = True

    def _descend(self, least: Trial, halted: Callable[[], bool]) -> None:
        """Nelder and Mead's method needs no slopes, which jump where a line passes a load or a corner."""
        scale = abs(least.upper.factor) or 1.0

        def factor(angles: Floats) -> float:
            nonlocal least
            if halted():
                raise _Halt
            # Clipping to the range would flatten the simplex against its end. A sine turns back there instead.
            if (trial := self._varied(least, np.sin(angles) ** 2)) is None:
                return math.inf
            least, self.best = (min(old, trial, key=lambda each: each.upper.factor) for old in (least, self.best))
            return trial.upper.factor / scale

        for _ in range(MOST_STARTS):
            before, angles = least.upper.factor, np.arcsin(np.sqrt(self._shares(least).clip(0, 1)))
            simplex = np.vstack([angles, angles + FIRST_STEP * np.eye(len(angles))])
            options = {"initial_simplex": simplex, "xatol": SETTLED, "fatol": math.inf, "adaptive": len(angles) > 2}
            minimize(factor, angles, method="Nelder-Mead", options=options)
            if len(angles) == 1 or before - least.upper.factor <= WORTHWHILE * scale:
                return

    def _spelt(self, point: Floats) -> str:
        plan = self.plan
        place = plan.origin + (point - plan.place(self._slab, plan.origin.tolist())[0]) * plan.size
        x, y = place.round(4 - math.floor(math.log10(plan.size))) + 0.0
        return f"({x:.12g}, {y:.12g})"

    def warnings(self) -> list[str]:
        """What the user should know about the best trial."""
        best, size, told = self.best, self.plan.size, []
        if best.snapped.moved > UNNOTICED * self._board.size:
            moved, tolerance = best.snapped.moved * size, self._board.tolerance * size
            told.append(
                f"its points were moved by up to {moved:.2g} to make a mechanism; the tolerance is {tolerance:.3g}"
            )
        if best.snapped.linkage.locked.any():
            linkage = best.snapped.linkage
            start, end = map(self._spelt, linkage.mesh.vertices[linkage.mesh.ends[linkage.locked][0]])
            cause = fault(self._board, linkage, self._spelt)[0]
            told.append(f"some lines cannot fold and take no part, such as that from {start} to {end}: {cause}")
        told += self._doubts() if self._finished else ["the search of its parameters was cut short"]
        return [f"pattern {self.name!r}: {text}" for text in told]

    def _doubts(self) -> list[str]:
        """The parameters that something other than the least factor has stopped."""
        told, shares = [], self._shares(self.best)
        for key, share, step in zip(self._free, shares, PROBE * np.eye(len(shares)), strict=True):
            if min(share, 1 - share) < 10 * SETTLED:
                told.append(f"{key!r} is at the end of its range, so a wider range may give a lower factor")
            elif not any(self._varied(self.best, (shares + sign * step).clip(0, 1)) for sign in (1, -1)):
                told.append(
                    f"{key!r} cannot change by itself and leave a mechanism. Tie the points that must follow it"
                )
        return told
