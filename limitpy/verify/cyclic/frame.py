"""Melan's and Koiter's theorems on a frame."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import Cycle, FrameField, FrameMechanism, MelanField, Reversal
from limitpy.verify import tolerances
from limitpy.verify.cyclic import corners
from limitpy.verify.cyclic.elastic import Elastic
from limitpy.verify.cyclic.ranges import Plastic, Range
from limitpy.verify.cyclic.states import States
from limitpy.verify.findings import Findings, Unusable, Work, flags, floats, indices, number, share
from limitpy.verify.frame.field import Stresses
from limitpy.verify.frame.loads import evaluate
from limitpy.verify.frame.mechanism import Motion, account, read_motion
from limitpy.verify.frame.peaks import control_points, peaks
from limitpy.verify.frame.strength import sectional
from limitpy.verify.frame.structure import read_frame
from limitpy.verify.motion import Account, settle

if TYPE_CHECKING:
    from limitpy.model import Model

_NUMBERS = 1 << 20  # of the control points that are looked at together


class Overload(NamedTuple):
    """A state of one of the history's combinations that exceeds the strength at or near a section."""

    box: int
    member: int
    inside: float  # a position in the middle of the section's stretch
    position: float
    scaled: Floats


class FrameHistory:
    """A frame under a history. Unless it is `elastic`, any forces that balance each case will do, as for collapse."""

    def __init__(self, model: Model, states: States, elastic: bool) -> None:
        self._model, self._states, self._elastic, self._frame = model, states, elastic, read_frame(model)
        one_sided = elastic and any(member.type in ("cable", "strut") for member in model.members.values())
        if one_sided or self._frame.one_way.any():
            raise Unusable("the model has parts that act one way only, so its load cases cannot be added up")
        self._read: Elastic | None = None
        self._residual: Stresses | None = None
        self.overloads: list[Overload] = []

    @cached_property
    def _range(self) -> Range:
        return Range(self._model, self._frame.strength)

    def _cases(self, saved: Any) -> Elastic:
        if self._read is None or self._read.saved is not saved:
            self._read = Elastic(self._model, self._frame, self._states.cases, saved)
        return self._read

    def _sectional(self, forces: Floats) -> Floats:
        return sectional(forces) * (np.isin(np.arange(6), [0, 1, 4]) | (not self._frame.plane))

    def field(self, field: MelanField, findings: Findings) -> float:
        if not isinstance(field.residual, FrameField):
            raise Unusable("the residual field is not a frame's")
        cases, factor = self._cases(field.cases), number(field.residual.factor, "the field's factor")
        reach = self._states.reach(factor)
        cases.check(reach, self._elastic, findings)
        residual, left = cases.balanced(cases.unloaded, field.residual.start_forces)
        scale = cases.scale(reach)
        findings.measure(
            "equilibrium",
            share(np.array([left]), scale),
            tolerances.EQUILIBRIUM,
            lambda _: "the residual forces are not in balance by themselves",
        )
        self.check_strength(cases, control_points(residual.cubics, cases.unloaded.length), factor, scale, findings)
        self._residual = None if findings.problems else residual
        return factor

    def check_strength(self, cases: Elastic, own: Floats, factor: float, scale: float, findings: Findings) -> None:
        """In every state, with the residual forces whose control points are `own`."""
        frame, states, member, strength = (
            self._frame,
            self._states,
            cases.unloaded.member,
            Plastic(self._frame.strength),
        )
        if (
            not np.abs(own).max() + states.reach(factor) @ np.abs(cases.points).max(axis=(1, 2, 3))
            < tolerances.RANGE[1]
        ):
            raise Unusable("the forces in the members are too large to compute")

        for index, box in enumerate(states.boxes(factor)):
            findings.measure(
                "utilisation",
                self._peaks(cases, strength, box, own, np.arange(len(member)), index),
                tolerances.UTILISATION,
                lambda stretch: f"some state loads {frame.member_name(member[stretch])} beyond its strength",
            )
            self._zero_capacities(cases, box, own, scale, findings)
        if self._elastic and (ranged := np.flatnonzero(self._range.limited[member])).size:
            for swing in states.swings(factor):
                findings.measure(
                    "elastic range",
                    self._peaks(cases, self._range, swing, 0 * own, ranged, None),
                    tolerances.UTILISATION,
                    lambda i: (
                        f"the forces in {frame.member_name(member[ranged[i]])} swing by more than its elastic range"
                    ),
                )

    def _curves(self, cases: Elastic, box: Floats, own: Floats, stretches: Ints) -> Floats:
        """The control points (stretches, 4, 1 + ranges, 6) of the forces at the middle state and of each range."""
        points = np.einsum("rc,cspf->sprf", box, cases.points[:, stretches], optimize=True)
        points[:, :, 0] += own[stretches]
        return self._sectional(points)

    def _peaks(
        self, cases: Elastic, domain: Plastic, box: Floats, own: Floats, stretches: Ints, index: int | None
    ) -> Floats:
        """The worst state at a section is convex in all these forces together, so control points bound it too."""
        loads, limit = cases.unloaded, tolerances.UTILISATION
        where = np.zeros((len(loads.member), len(box)))

        def bounded(batch: Ints) -> Floats:
            def function(points: Floats, curve: Ints) -> Floats:
                forces, stretch = points[:, 1:].reshape(len(points), -1, 6), batch[curve]
                used, signs = corners.largest(
                    domain, loads.member[stretch], forces[:, 0], forces[:, 1:], self._frame.plane, limit
                )
                # Later calls look more closely, and within one the worst is written last.
                over = np.argsort(used)[np.count_nonzero(used <= limit) :]
                where[stretch[over]] = np.column_stack([points[over, 0], signs[over]])
                return used

            positions = loads.start[batch, None] + loads.length[batch, None] * np.linspace(0.0, 1.0, 4)
            curves = self._curves(cases, box, own, batch).reshape(len(batch), 4, -1)
            return peaks(np.dstack([positions, curves]), function, limit)

        batches = np.array_split(stretches, 1 + 24 * len(stretches) * len(box) // _NUMBERS)
        found = np.concatenate([bounded(batch) for batch in batches if batch.size])
        if index is not None:
            low, high = self._states.low[index], self._states.high[index]
            for stretch in stretches[found > limit]:
                scaled = (low + high) / 2
                scaled[high > low] += where[stretch, 1:] * (high - low)[high > low] / 2
                inside = loads.start[stretch] + loads.length[stretch] / 2
                self.overloads.append(Overload(index, loads.member[stretch], inside, where[stretch, 0], scaled))
        return found

    def _zero_capacities(self, cases: Elastic, box: Floats, own: Floats, scale: float, findings: Findings) -> None:
        """Each of these limits one force, so the envelope of that force is exact."""
        frame, limit = self._frame, tolerances.ZERO_CAPACITY
        barred = np.flatnonzero(frame.strength.has_zero(cases.unloaded.member))
        if not barred.size:
            return
        owner = cases.unloaded.member[barred]

        def forbidden(points: Floats, curve: Ints) -> Floats:
            forces = points.reshape(len(points), -1, 6)
            ends = (forces[:, 0] + sign * np.abs(forces[:, 1:]).sum(axis=1) for sign in (1, -1))
            return share(
                np.maximum(*(frame.strength.forbidden(end, owner[curve], frame.lever[3]) for end in ends)), scale
            )

        findings.measure(
            "zero-capacity force",
            peaks(self._curves(cases, box, own, barred).reshape(len(barred), 4, -1), forbidden, limit),
            limit,
            lambda i: f"in some state {frame.member_name(owner[i])} carries a force for which it has no capacity",
        )

    def _forces(self, cases: Elastic, member: Ints, position: Floats, inside: Floats) -> Floats:
        """The elastic forces (cases, sections, 6)."""
        stretch = cases.unloaded.stretch_at(member, inside)
        return self._sectional(evaluate(cases.cubics[:, stretch], position - cases.unloaded.start[stretch]))

    def worked(self, cases: Elastic, motion: Motion, factors: tuple[Floats, Floats], step: Ints) -> Account:
        """The balance of hinges that each work on the elastic forces of their own step."""
        strains = sectional(motion.jumps)
        strains = strains - self._frame.strength.dissipation(strains, motion.member)[1]
        works = (self._forces(cases, motion.member, motion.position, motion.inside) * strains).sum(axis=2).T
        fixed, scaled = (float((each[step] * works).sum()) for each in factors)
        return replace(account(self._frame, cases.unloaded, motion, self._residual), fixed=fixed, scaled=scaled)

    def cycle(self, cycle: Cycle, findings: Findings) -> Work:
        """The strains of all the steps add up to a mechanism, and each works on the elastic forces of its own state."""
        if not isinstance(cycle.strains, FrameMechanism):
            raise Unusable("the strains of the cycle are not a frame's")
        cases, motion = self._cases(cycle.cases), read_motion(self._frame, cycle.strains)
        factors = self._states.visited(cycle)
        step = indices(cycle.step, "the hinges' steps", len(factors[0]), len(motion.member))
        found = self.worked(cases, motion, factors, step)
        fixed, scaled = found.fixed, found.scaled
        load = float((np.abs(factors[1]) * cases.sizes).max(initial=0.0))
        work = settle(findings, replace(found, load=load))
        if scaled > 0:
            # A cycle that dissipates nothing has the factor 0, but must still be driven by true forces.
            least = work.negligible / tolerances.FREE_MOTION / scaled
            cases.check(
                self._states.reach(
                    max(abs(work.dissipation - fixed) / scaled, least * (work.dissipation <= work.negligible))
                ),
                True,
                findings,
            )
        return work

    def reversal(self, reversal: Reversal, findings: Findings) -> float:
        cases = self._cases(reversal.cases)
        factor = self.swung(cases, reversal)
        cases.check(self._states.reach(factor), True, findings)
        return factor

    def swung(self, cases: Elastic, reversal: Reversal) -> float:
        """The factor past which the forces at one section swing by more than its elastic range."""
        frame = self._frame
        member = indices(reversal.member, "the reversal's member", len(frame.length), 1)
        position = floats(reversal.position, "the reversal's position", 1)
        factors, length = self._states.visited(reversal), frame.length[member]
        if len(factors[0]) != 2 or not 0 <= position[0] <= (1 + tolerances.SAME_PLACE) * length[0]:
            raise Unusable("a reversal needs two states, and a section on its member")
        nudge = np.where(flags(reversal.after, "the reversal's side", 1), 1, -1) * tolerances.SAME_PLACE * length
        forces = self._forces(cases, member, position, position + nudge)[:, 0]
        fixed, scaled = ((each[0] - each[1]) / 2 @ forces for each in factors)

        def exceeded(factor: float) -> bool:
            return bool(self._range.utilisation((fixed + factor * scaled)[None], member, 0.0)[0] > 1)

        rate = float(self._range.utilisation(scaled[None], member, 0.0)[0])
        if not 0 < rate < np.inf or exceeded(0.0):
            raise Unusable("the scaled loads do not take the reversal from within the elastic range to beyond it")
        # The range is symmetric, so the fixed swing can put the limit off by no more than as much again.
        low, high = 0.0, 2.001 / rate
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (low, middle) if exceeded(middle) else (middle, high)
        return high
