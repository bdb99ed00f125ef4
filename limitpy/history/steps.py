"""From one event to the next.

The strength is seen as the planes that touch it where sections yield. The flows x of those planes solve a
complementarity problem. A step is measured by τ = t + bᵀx / c, where t is the part of the load's direction that is
applied, b holds the elastic forces of that direction on the planes and c is twice their energy. So τ is the
displacement that the load works on, every step has a solution, and dt/dτ is the tangent stiffness over the elastic one.

While the planes stay put, everything is linear and a step ends exactly at the next event. Where a hinge travels, or
slides over a curved surface, a step is kept short, and its second half is solved again with the planes at its end.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.frames.loads import powers
from limitpy.history.complementarity import SHIFT, Stuck, flows
from limitpy.history.control import Control
from limitpy.history.faces import Faces, Touches
from limitpy.history.structure import Planes, Structure

# All of these are parts of a capacity.
TIGHT = 1e-8  # a plane with less slack is touched
KEPT = 2e-3  # and one with more is let go: its hinge has unloaded
DRIFT = 1e-3  # how far a step's first guess may leave the strength at a hinge that is already there
ON_THE_WAY, AT_THE_END = 1e-4, 1e-6  # how far the forces may stay outside it
ANOTHER_FACE = 0.05  # a plane that starts a step with more slack is not the drift of an old one

OWN = 1e-2  # of a member's own stiffness, the rounding error of which the shift must cover
MOST_ROUNDS = 200
THIRDS = powers(np.linspace(0.0, 1.0, 4))


@dataclass(frozen=True)
class Change:
    """Also a state, as the change from rest. `amounts` are the flows of the planes at hand."""

    t: float
    weights: Floats
    residual: Floats
    motion: Floats
    back: Floats
    control: float

    def plus(self, factor: float, other: Change) -> Change:
        return Change(*(a + factor * b for a, b in zip(vars(self).values(), vars(other).values(), strict=True)))

    def on(self, planes: Planes) -> Floats:
        forces = planes.basic * self.residual[planes.columns] - planes.normal * self.back[planes.zone]
        return forces.sum(axis=1) + planes.elastic @ self.weights


@dataclass(frozen=True)
class State:
    total: Change
    planes: Planes
    matrix: Floats  # see `Structure.relief`
    gaps: Floats
    flowing: Bools
    tau: float = 0.0

    @property
    def slack(self) -> Floats:
        return self.planes.limit - self.total.on(self.planes)

    def take(self, kept: Bools) -> State:
        if kept.all():
            return self
        planes, matrix = self.planes.take(kept), self.matrix[kept][:, kept]
        return replace(self, planes=planes, matrix=matrix, gaps=self.gaps[kept], flowing=self.flowing[kept])


@dataclass(frozen=True)
class Step:
    """The planes that flowed, and those that were still `held` at its end.

    `origin` is where the hinge of each stood at the start of the step, or NaN if it formed on the way.
    """

    after: State
    planes: Planes
    amounts: Floats
    origin: Floats
    held: Planes


@dataclass(frozen=True)
class Rate:
    """For a unit of τ."""

    change: Change
    amounts: Floats
    mechanism: bool


Room = Callable[[Change, Change, Planes, Floats], float]
"""From a state, how many times a change with these flows fits before a goal is reached."""


class Stepper:
    """Steps with the weights of the groups of loads changing along one `direction`."""

    def __init__(self, structure: Structure, faces: Faces, control: Control, direction: Floats) -> None:
        self.structure, self.faces, self.control, self.direction = structure, faces, control, direction
        self._energy = structure.energy(direction) or 1.0
        self._reach = np.inf
        self.tolerance = ON_THE_WAY

    def _change(self, tau: float, planes: Planes, amounts: Floats) -> Change:
        t = tau - planes.elastic @ self.direction @ amounts / self._energy
        residual, motion, back = self.structure.response(planes, amounts)
        weights = t * self.direction
        return Change(
            t, weights, residual, motion, back, self.control.moved(weights, residual, motion, planes, amounts)
        )

    def _problem(self, state: State) -> tuple[Floats, Floats, Floats]:
        push = state.planes.elastic @ self.direction
        matrix = state.matrix + np.outer(push, push / self._energy)
        return matrix, np.maximum(matrix.diagonal() + OWN * state.planes.own, 1e-30 / self._energy), push

    def _rates(self, state: State) -> tuple[Floats, float, float]:
        """The flows, the energy that they store, and what that would be as mere rounding error."""
        touched = (state.slack < np.where(state.flowing, 100 * TIGHT, TIGHT)) | (state.gaps > 0)
        tight, amounts = state.take(touched), np.zeros(len(touched))
        matrix, sizes, push = self._problem(tight)
        x = amounts[touched] = flows(matrix, sizes, push, np.where(tight.gaps > 0, -np.inf, 0.0), tight.flowing)
        return amounts, float(x @ tight.matrix @ x), float(SHIFT * sizes @ x**2)

    def rate(self, state: State) -> Rate:
        amounts, stored, noise = self._rates(state)
        change = self._change(1.0, state.planes, amounts)
        closing = (amounts < -1e-6 * np.abs(amounts).max(initial=0.0)).any()
        return Rate(change, amounts, change.t < 1e-3 and min(stored, change.t * self._energy) <= noise and not closing)

    def unhardened(self, state: State) -> float:
        """The tangent stiffness that would be left without hardening."""
        bare = replace(state, matrix=state.matrix - self.structure.hardened(state.planes, state.planes))
        return float(1 - state.planes.elastic @ self.direction @ self._rates(bare)[0] / self._energy)

    def _touches(self, total: Change, least: float) -> Touches:
        return self.faces.touches(self.structure.along(total.weights, total.residual, total.back), least)

    def size(self, change: Change) -> float:
        """About the largest part of a capacity that a change uses."""
        cubics = self.structure.along(change.weights, change.residual, change.back)
        return float((np.abs(THIRDS @ cubics) * self.faces.inverse[:, None]).max())

    def _with(self, state: State, new: Planes) -> State:
        if not (count := len(new)):
            return state
        planes, old = state.planes.plus(new), len(state.planes)
        rows, matrix = self.structure.relief(new, planes), np.empty((old + count, old + count))
        matrix[:old, :old], matrix[old:], matrix[:old, old:] = state.matrix, rows, rows[:, :old].T
        matrix[old:, old:] = (rows[:, old:] + rows[:, old:].T) / 2
        gaps, flowing = np.append(state.gaps, np.zeros(count)), np.append(state.flowing, ~new.contact)
        return State(state.total, planes, matrix, gaps, flowing, state.tau)

    def at_rest(self, contacts: Planes) -> State:
        structure, none = self.structure, np.zeros(0)
        total = Change(0.0, 0 * self.direction, *structure.response(contacts, np.zeros(len(contacts))), 0.0)
        return self._with(State(total, contacts.take(np.zeros(0, int)), np.zeros((0, 0)), none, none > 0), contacts)

    def _predicted(self, state: State, rate: Rate, tau: float) -> tuple[float, Touches, Bools, float]:
        """The step to the next new hinge or to the most drift, what it touches, which is new, and the drift."""
        structure, held = self.structure, state.planes.take(~state.planes.contact)
        spans, total = structure.spans, state.total
        start = structure.along(total.weights, total.residual, total.back)
        change = structure.along(rate.change.weights, rate.change.residual, rate.change.back)
        for _ in range(MOST_ROUNDS):
            found = self.faces.touches(start + tau * change, -TIGHT)
            forces = np.einsum("pk,pkf->pf", powers(found.part), start[found.span])
            slack = found.limit - (found.normal * forces).sum(axis=1)
            member, position = spans.member[found.span], spans.position(found.span, found.part)
            old = (nearest(held.block, held.position, member, position, self.structure.near) >= 0) & (
                slack < ANOTHER_FACE
            )
            over = found.excess > np.where(old, DRIFT, TIGHT)
            if (at_once := over & ~old & (slack <= TIGHT)).any():
                return 0.0, found, at_once, 0.0
            if not over.any():
                return tau, found, ~old & (slack > TIGHT), found.excess[old].max(initial=0.0)
            tau *= ((slack + old * DRIFT / 2)[over] / (slack + found.excess)[over]).min()
            if tau <= 0:
                break
        raise Stuck

    def _corrected(
        self, state: State, tau: float, guess: Floats, found: Touches, heed: Callable[[], None]
    ) -> tuple[State, Floats]:
        """The flows of the whole step, with planes added until its end is within the strength.

        Half of the first `guess` is kept, on the planes of the start.
        """
        for _ in range(MOST_ROUNDS):
            state = self._with(state, self.structure.planes(found.take(found.excess > self.tolerance / 4)))
            matrix, sizes, push = self._problem(state)
            least = np.where(state.planes.contact, -state.gaps, np.pad(guess / 2, (0, len(push) - len(guess))))
            amounts = flows(matrix, sizes, tau * push - state.slack, least, state.flowing | (state.gaps > 0))
            state = replace(state, flowing=amounts > least)
            found = self._touches(state.total.plus(1.0, self._change(tau, state.planes, amounts)), self.tolerance / 4)
            if found.excess.max(initial=0.0) <= self.tolerance:
                return state, amounts
            heed()
        raise Stuck

    def step(self, state: State, rate: Rate, longest: float, room: Room, heed: Callable[[], None]) -> Step | State:
        """The next step, of at most this τ. If new planes are touched at once, the state with them comes instead."""
        planes, slack, pressing = state.planes, state.slack, rate.change.on(state.planes)
        lands, closes = planes.contact & (slack > TIGHT) & (state.gaps == 0) & (pressing > 0), rate.amounts < 0
        contact = np.append(slack[lands] / pressing[lands], -state.gaps[closes] / rate.amounts[closes])
        goal, size = room(state.total, rate.change, planes, rate.amounts), self.size(rate.change)
        tau = min(longest, goal, contact.min(initial=np.inf), self._reach, 4 / size if size else np.inf)
        tau, found, new, drift = self._predicted(state, rate, tau)
        if not tau:
            return self._with(state, self.structure.planes(found.take(new)))
        self._reach = tau * np.sqrt(0.7 * DRIFT / drift) if drift > 1.5 * ON_THE_WAY else max(4 * self._reach, tau)
        if tau >= goal:
            self.tolerance = AT_THE_END
        amounts, state = tau * rate.amounts, replace(state, flowing=rate.amounts > 0)
        if drift > self.tolerance or (tau * pressing - slack > np.maximum(-slack, 0) + 10 * TIGHT).any():
            state, amounts = self._corrected(state, tau, amounts, found, heed)
            change = self._change(tau, state.planes, amounts)
            # The strength is convex, so any part of a step is within it.
            part = min(room(state.total, change, state.planes, amounts), 1.0)
            step = self._taken(state, part * tau, part * amounts, state.total.plus(part, change))
        else:
            step = self._taken(state, tau, amounts, state.total.plus(tau, rate.change))
        return replace(step, after=self._with(step.after, self.structure.planes(found.take(new))))

    def settled(self, state: State, heed: Callable[[], None]) -> Step | None:
        """A step of no length that brings the forces as close to the strength as an end needs, if they are not."""
        self.tolerance = AT_THE_END
        found = self._touches(state.total, self.tolerance / 4)
        if found.excess.max(initial=0.0) <= self.tolerance:
            return None
        state, amounts = self._corrected(state, 0.0, np.zeros(0), found, heed)
        return self._taken(state, 0.0, amounts, state.total.plus(1.0, self._change(0.0, state.planes, amounts)))

    def _taken(self, state: State, tau: float, amounts: Floats, total: Change) -> Step:
        planes, tight = state.planes, (state.slack < 100 * TIGHT) & ~state.planes.contact
        gaps = (state.gaps + amounts) * planes.contact
        gaps[gaps < 1e-9 * state.gaps] = 0.0
        after = replace(state, total=total, gaps=gaps, tau=state.tau + tau)
        slack, moved = after.slack, amounts != 0
        after = after.take(planes.contact | (slack < KEPT))
        flowed = planes.take(moved)
        start = nearest(planes.block[tight], planes.position[tight], flowed.block, flowed.position, self.structure.near)
        return Step(after, flowed, amounts[moved], np.append(planes.position[tight], np.nan)[start], after.planes)


def nearest(members: Ints, positions: Floats, member: Ints, position: Floats, reach: Floats) -> Ints:
    """For each `member` and `position`, the nearest of the places given first; −1 if none is within `reach`."""
    if not len(members):
        return np.full(len(member), -1)
    # Complex numbers sort by their real part and then by their imaginary part.
    order = np.argsort(keys := members + 1j * positions)
    after = np.searchsorted(keys[order], member + 1j * position)
    both = order[np.stack([np.maximum(after - 1, 0), np.minimum(after, len(order) - 1)])]
    distance = np.where(members[both] == member, np.abs(positions[both] - position), np.inf)
    return np.where(distance.min(axis=0) <= reach[member], np.where(distance[0] <= distance[1], *both), -1)
