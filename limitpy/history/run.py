"""Following a load path, leg by leg."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from limitpy.arrays import Floats
from limitpy.history.complementarity import Stuck
from limitpy.history.control import Control, ControlPoint, likeliest
from limitpy.history.faces import Faces
from limitpy.history.ledger import Ledger
from limitpy.history.steps import Change, Rate, Room, State, Step, Stepper
from limitpy.history.structure import Planes, Structure
from limitpy.model import Model

FIXED, SCALED = 0, 1  # the first two groups of loads
ENDLESS = 1e8  # times the load of first yield: a frame that carries this never collapses
ARRIVED, NOTHING = 1e-9, 1e-9  # of a leg, and of the load of first yield
# Where forces interact, the last trifle of load may take a displacement without end. The history then stops once it is
# this close to the limit, with this part of its elastic stiffness left, if the displacement would still grow so much.
CLOSE, FLAT, LONG_TAIL = 0.01, 1e-3, 1.5
SOFT = 0.01  # of the elastic stiffness; below it, the displacement grows by half at most in a step
MERE_HARDENING = 0.01  # with less of its stiffness than this from anything else, a hardening frame is a mechanism
MOST_IDLE = 500  # steps in a row that get nowhere


class OutOfTime(Exception):
    pass


@dataclass(frozen=True)
class Target:
    """Where a leg ends: at `weights` on the groups, at a control `displacement`, or with neither at collapse."""

    weights: tuple[float, ...] | None = None
    displacement: float | None = None
    cycle: int = 0
    sense: float = 1.0  # of the scaled loads, on the way to collapse


@dataclass(frozen=True)
class Ending:
    """Why a leg ended, and at which point: "reached", "collapse", or else the status of the whole history."""

    reason: str
    point: int
    target: Target
    limit: Floats | None = None  # the weights at collapse
    formed: int | None = None  # the point at which the mechanism formed
    motion: Floats | None = None  # of the nodes in that mechanism


class Run:
    def __init__(
        self,
        model: Model,
        groups: Sequence[Mapping[str, float]],
        point: ControlPoint | None,
        deadline: float,
        overstrength: Floats | None = None,
    ) -> None:
        self.structure = structure = Structure(model, groups, harden=overstrength is None)
        self.deadline, self.endings, self._axes = deadline, list[Ending](), np.eye(len(groups))
        frame, spans, lever = structure.frame, structure.spans, structure.force_unit(1.0)
        # The forces at first yield measure those against a capacity of zero.
        sizes = np.abs(structure.groups).sum(axis=2)
        used = (sizes * Faces(frame, spans, structure.bent, lever, overstrength).inverse).max(axis=(1, 2))
        largest = (sizes / lever).max(axis=(1, 2))
        level = min((largest[used > 0] / used[used > 0]).min(initial=np.inf), 1e3 * largest.max()) or 1.0
        self.level = level
        self.faces = Faces(frame, spans, structure.bent, structure.force_unit(level), overstrength)
        driving = next((group for group in range(SCALED, len(groups)) if largest[group]), SCALED)
        self.control = Control(structure, point or likeliest(structure, self._axes[driving]))
        self.state = self._stepper(self._axes[SCALED]).at_rest(structure.contact_planes(level))
        self.ledger = Ledger(structure, self.state.total)

    def _stepper(self, direction: Floats) -> Stepper:
        return Stepper(self.structure, self.faces, self.control, direction)

    def _heed(self) -> None:
        if time.perf_counter() > self.deadline:
            raise OutOfTime

    def follow(self, targets: Sequence[Target]) -> None:
        """Stops at the first leg that does not end where it should."""
        for index, target in enumerate(targets):
            self._pending: list[Step] = []
            try:
                ending = self._leg(target, last=index == len(targets) - 1)
            except (OutOfTime, KeyboardInterrupt, Stuck) as error:
                reasons: dict[type, str] = {OutOfTime: "time-limit", Stuck: "solver-failed"}
                self._enter(len(self._pending))
                ending = Ending(reasons.get(type(error), "interrupted"), len(self.ledger.totals) - 1, target)
            self.endings.append(ending)
            pushed = target.weights is None and target.displacement is None
            if ending.reason != ("collapse" if pushed else "reached"):
                return

    def _enter(self, count: int) -> None:
        for _ in range(count):
            self.ledger.add(self._pending.pop(0))

    def _leg(self, target: Target, last: bool) -> Ending:
        self.state = replace(self.state, total=replace(self.state.total, t=0.0), tau=0.0)
        start, direction, goal = self.state.total, target.sense * self._axes[SCALED], target.displacement
        room: Room = lambda *_: np.inf  # noqa: E731
        if target.weights is not None:
            direction = np.array(target.weights) - start.weights
            room = lambda total, change, *_: _times(1 - total.t, change.t, 1.0) if direction.any() else 0.0  # noqa: E731
        elif goal is not None:
            way, span = np.sign(goal - start.control), abs(goal - start.control)
            direction = direction * (way * np.sign(self.control.elastic[SCALED]) or 1.0)
            room = lambda total, change, *_: _times(way * (goal - total.control), way * change.control, span)  # noqa: E731
        pushed = target.weights is None and goal is None
        stepper = self._stepper(direction)
        reason, rate = self._go(stepper, room, pushed, through=goal is not None)
        limit, formed = self.state.total.weights if reason == "collapse" else None, None
        if reason == "collapse" and self._without_tail():
            rate = stepper.rate(self.state)
        self._enter(len(self._pending))
        if reason in ("collapse", "unbounded"):
            self.ledger.flow(self.state.planes, rate.amounts, self.state.planes.position)
        if reason == "collapse":
            formed = len(self.ledger.totals) - 1
            if pushed and last and not self.ledger.spent.any() and np.isfinite(self.ledger.capacity).any():
                self._to_capacity(stepper)
        motion = rate.change.motion.reshape(-1, 6) if reason == "collapse" else None
        return Ending(reason, len(self.ledger.totals) - 1, target, limit, formed, motion)

    def _to_capacity(self, stepper: Stepper) -> None:
        """Drive the mechanism on until a hinge has used up its rotation capacity."""

        def room(total: Change, change: Change, planes: Planes, amounts: Floats) -> float:
            self._enter(len(self._pending))
            return 0.0 if self.ledger.spent.any() else self.ledger.room(planes, amounts)

        rate = stepper.rate(self.state)
        # A hinge that merely creeps beside the mechanism would take it far beyond any small displacement.
        if room(self.state.total, rate.change, self.state.planes, rate.amounts) < 1e4 * self.state.tau:
            self._go(stepper, room, False, through=True)
            self._enter(len(self._pending))

    def _go(self, stepper: Stepper, room: Room, pushed: bool, through: bool) -> tuple[str, Rate]:
        """Step until the goal or a mechanism. With `through`, a mechanism that moves towards the goal is driven on."""
        start, idle = self.state.total, 0
        elastic = Change(1.0, stepper.direction, 0 * start.residual, start.motion, 0 * start.back, 0.0)
        contacts = np.abs(elastic.on(self.state.planes))[self.state.planes.contact].max(initial=0.0)
        forces = np.abs(self.structure.along(elastic.weights, elastic.residual)) / self.structure.force_unit(self.level)
        scale = 1 / (max(stepper.size(elastic), contacts, 1e-3 * forces.max()) or 1.0)
        step: Step | State | None
        while idle < MOST_IDLE:
            self._heed()
            state, rate = self.state, stepper.rate(self.state)
            left = room(state.total, rate.change, state.planes, rate.amounts)
            if left <= 0:
                return "reached", rate
            ended = rate.mechanism and not (through and left < ENDLESS * scale)
            if ended and (step := stepper.settled(state, self._heed)) is None:
                carried = start.weights.any() or state.total.t > NOTHING * scale
                return "collapse" if carried else "mechanism", rate
            if pushed and self.structure.hardens and stepper.unhardened(state) < MERE_HARDENING * rate.change.t:
                return "collapse", rate
            if not ended:
                longest = ENDLESS * scale if rate.change.t > SOFT or rate.mechanism else state.tau / 2 + scale
                step = stepper.step(state, rate, longest, room, self._heed)
            idle += 1
            if isinstance(step, State):
                self.state = step
                continue
            assert step is not None
            if np.isinf(left) and max(step.after.total.t, 1e-6 * step.after.tau) > ENDLESS * scale / 2:
                return "unbounded", rate
            idle *= step.after.tau <= state.tau * (1 + 1e-9)
            self.state = step.after
            self._pending.append(step)
            # Only the steps that may turn out to be the tail are held back.
            reached = (1 - 2 * CLOSE) * step.after.total.t
            self._enter(next((i for i, each in enumerate(self._pending) if each.after.total.t >= reached), 0))
        raise Stuck

    def _without_tail(self) -> bool:
        end = self.state
        for index, (here, there) in enumerate(pairwise(step.after for step in self._pending)):
            flat = there.total.t - here.total.t < FLAT * (there.tau - here.tau) and there.tau > here.tau
            if flat and here.total.t >= (1 - CLOSE) * end.total.t > 0 and end.tau > LONG_TAIL * here.tau:
                self.state = here
                del self._pending[index + 1 :]
                return True
        return False


def _times(left: float, change: float, whole: float) -> float:
    """How many changes fit in what is left of a whole."""
    return 0.0 if left <= ARRIVED * whole else left / change if change > 0 else np.inf
