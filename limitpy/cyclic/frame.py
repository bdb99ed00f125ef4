"""Melan's program for a frame: its trials are states at sections, added where the strength is exceeded."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import Cycle, FrameField, MelanField, Reversal
from limitpy.cyclic import melan, worst
from limitpy.cyclic.frame_cases import Cases
from limitpy.cyclic.frame_range import FrameRange, has_range
from limitpy.cyclic.melan import Failure, Trials
from limitpy.cyclic.states import History
from limitpy.frames.frame import IS_MOMENT, IS_ROTATION
from limitpy.frames.kinematic import NOISE, moving
from limitpy.frames.loads import powers
from limitpy.frames.reading import FITS
from limitpy.frames.static import Places
from limitpy.frames.strength import Strengths, member_capacities
from limitpy.program import Balance, ConicForm, Program, Solution
from limitpy.strength.surfaces import SectionSurface
from limitpy.verify.cyclic import Overload

# A force may pass a zero capacity by this part of the largest force, or of the least capacity if that is less.
HAIR = 3e-8
WIDEST_FAN = 0.5  # radians between the planes that first stand for a section's own surface
FREE = 1e-7  # of the least capacity: a cycle that dissipates less dissipates nothing


class FrameTrying:
    """With `ranged`, the elastic range of the sections is a limit too."""

    def __init__(self, cases: Cases, history: History, ranged: bool) -> None:
        self.cases, self.history, self._ranged = cases, history, ranged
        self.unit = cases.unit(history)
        self._plain = Strengths(cases.frame, np.full(6, np.inf), np.ones(6))
        self._hints: list[Overload] = []
        span, part = cases.sections
        elastic, parts = cases.at(span, part), []
        limited = member_capacities(cases.frame).min(axis=1)[cases.spans.member[span], None] < np.inf
        for index, box in enumerate(history.boxes):
            point, signs = worst.envelope((elastic @ box.spread.T).transpose(0, 2, 1) * limited)
            parts.append(self._trials(span[point], part[point], index, signs))
        first = Trials.joined(parts)
        self.trials = first[first.without(first[np.zeros(0, int)])]
        # Where the planes of a section's own surface touch it for each trial, and how far apart they are.
        self._facing, self._fan = self.trials.fixed + self.unit * self.trials.scaled, np.full(self.size, WIDEST_FAN)
        self._planes = np.zeros((0, 13, 3))

    @property
    def size(self) -> int:
        return len(self.trials)

    def _trials(self, span: Ints, part: Floats, box: int, signs: Floats) -> Trials:
        weights = self.history.boxes[box].scaled(signs)
        return Trials.of(self.history, span, part, np.full(len(span), box), weights, self.cases.at(span, part))

    def reversal(self) -> Failure | None:
        cases, history, model = self.cases, self.history, self.cases.frame.model
        if not (self._ranged and any(has_range(model, name) for name in {m.section for m in model.members.values()})):
            return None
        swings = list(history.swings())
        if (limit := cases.limit(FrameRange(cases.frame), [box for *_, box in swings], self.unit)) is None:
            return None
        i, j, _ = swings[limit.box]
        span, part = np.array([limit.span]), np.array([limit.part])
        place = cases.spans.member[span], cases.spans.position(span, part), part < 1
        states = history.combinations[[i, j]], history.swung(i, j, limit.signs)
        return Failure(Reversal(cases.record, *states, *place), limit.factor)

    def program(self, unit: float, ceiling: float) -> Program:
        cases, trials = self.cases, self.trials
        force = float((np.array([1.0, unit]) @ self.history.reach * cases.sizes).max()) or 1.0
        self._static = static = cases.scaling.static(cases.nothing, cases.nothing, None, force)
        lever = cases.frame.length.max() ** IS_MOMENT
        self._hair = HAIR * min(cases.scaling.least, force * static.scales.length / lever.max()) * lever
        self._batches, points = [], []
        self._planes = np.pad(self._planes, ((0, self.size - len(self._planes)), (0, 0), (0, 0)))
        for index, domain in static.strengths.batches(cases.spans.member[trials.element]):
            form = self._outside(domain, index) if isinstance(domain, SectionSurface) else domain.conic()
            residual = static.points(form, trials.element[index], powers(trials.place[index])[:, None])
            points.append(trials[index].added_to(residual, unit))
            self._batches.append(index)
        return melan.program(static.balance, points, ceiling / unit)

    def _outside(self, domain: SectionSurface, index: Ints) -> ConicForm:
        """The domain within some tangent planes of the surface: those across its axes, and a fan for each trial."""
        width, scale, count = domain.width, domain.surface.scale[: domain.width], 4 * domain.width + 1
        if (lacking := np.flatnonzero(~self._planes[index].any(axis=(1, 2)))).size:
            new, surface = index[lacking], domain.take(lacking).surface
            axes = np.vstack([np.eye(width), -np.eye(width)])
            normals = surface.gauge(self._facing[new, :width], 1e-11)[1][:, None] * scale
            fan = normals + self._fan[new, None, None] * axes
            normals = np.hstack([normals, fan, np.broadcast_to(axes, fan.shape)]).reshape(-1, width) / scale
            reach = (normals * surface.extreme(normals)).sum(axis=1, keepdims=True)
            self._planes[new, :count, :width] = (normals / np.maximum(reach, 1e-300)).reshape(-1, count, width)
        form = domain.conic()
        at = np.full(count, form.zero)
        # The first spare unknown is the gauge of the surface.
        spare = np.insert(form.spare, at, -np.eye(form.spare.shape[1])[0], axis=0)
        stress = np.insert(form.stress, at, 0.0, axis=1)
        stress[:, form.zero : form.zero + count, :width] = self._planes[index, :count, :width]
        limit = np.insert(form.limit, at, 0.0, axis=1)
        return replace(form, stress=stress, limit=limit, spare=spare, linear=form.linear + count)

    def examined(self, solution: Solution, factor: float, accuracy: float) -> tuple[MelanField, float]:
        cases, static = self.cases, self._static
        self._balance = Balance(solution.program)
        residual = static.forces(self._balance.one_sided(solution.stresses, solution.factor), 0.0)
        strengths, used = Strengths(cases.frame, self._hair, np.ones(6)), 0.0
        for index, box in enumerate(self.history.boxes):
            found = cases.worst(strengths, box, factor, residual.cubics, accuracy, self._hinted(index))
            used, excess = max(used, found.bound), found.utilisation - 1
            over = np.flatnonzero(excess > accuracy)
            # The next peak will lie beside this one, by about the root of the excess.
            near = np.minimum(np.sqrt(excess[over]), WIDEST_FAN)
            inside = np.flatnonzero((found.part[over] > 0) & (found.part[over] < 1))
            which = np.concatenate([np.arange(len(over)), inside, inside])
            shift = np.concatenate([0 * near, -near[inside], near[inside]]) / 4
            part = np.clip(found.part[over[which]] + shift, 0.0, 1.0)
            new = self._trials(found.span[over[which]], part, index, found.signs[over[which]])
            forces = residual.at(new.element, new.place) + new.fixed + factor * new.scaled
            self._add(new, forces, 0.7 * near[which])
        start = -np.einsum("mij,mi->mj", cases.frame.to_local, residual.start)
        return MelanField(cases.record, FrameField(factor, start)), used

    def _add(self, new: Trials, forces: Floats, fan: Floats) -> None:
        """A trial on a section's own surface may come again, with other planes."""
        shaped = np.array([isinstance(domain, SectionSurface) for domain in self._plain.domains])
        once = new.without(new[np.zeros(0, int)])
        kept = np.union1d(
            new.without(self.trials), once[shaped[self._plain.group[self.cases.spans.member[new.element[once]]]]]
        )
        self.trials = Trials.joined([self.trials, new[kept]])
        self._facing, self._fan = np.vstack([self._facing, forces[kept]]), np.append(self._fan, fan[kept])

    def heed(self, overloads: list[Overload]) -> None:
        self._hints += overloads

    def _hinted(self, box: int) -> tuple[Ints, Floats, Floats] | None:
        if not (hints := [hint for hint in self._hints if hint.box == box]):
            return None
        spans = self.cases.spans
        member, start, position = np.array([(hint.member, hint.inside, hint.position) for hint in hints]).T
        span = np.searchsorted(spans.member + 1j * spans.start, member + 1j * start) - 1
        part = np.clip((position - spans.start[span]) / spans.length[span], 0.0, 1.0)
        return span, part, self.history.boxes[box].signs(np.array([hint.scaled for hint in hints]))

    def drawn_back(self, field: MelanField, share: float, safe: MelanField | None) -> MelanField:
        start = share * field.residual.start_forces
        if safe is not None:
            start = start + (1 - share) * safe.residual.start_forces / safe.factor
        return replace(field, residual=FrameField(share * field.factor, start))

    def failure(self, solution: Solution) -> Failure | None:
        solution, static = self._balance.steadied(solution), self._static
        trials = self.trials[np.concatenate(self._batches)]
        strains = np.concatenate([solution.strains(batch) for batch in range(len(self._batches))])
        velocities, length = (static.to_rows.T @ solution.motion).reshape(-1, 6), self.cases.frame.length.max()
        sizes = np.abs(strains * length**IS_MOMENT).max(axis=1)
        kept = np.flatnonzero(sizes > 10 * NOISE * max(sizes.max(), np.abs(velocities * length**IS_ROTATION).max()))
        if not kept.size:
            return None
        trials, strains = trials[kept], strains[kept]
        motion = moving(static, velocities, Places(trials.element, trials.place, strains), self._plain)
        fixed, scaled = (float(np.vdot(forces, strains)) / motion.divisor for forces in (trials.fixed, trials.scaled))
        if scaled <= 0 or motion.misfit > FITS:
            return None
        free = max(motion.dissipation, -fixed) <= FREE * min(self.cases.scaling.least, scaled * self.unit)
        cycle = Cycle(self.cases.record, *trials.steps(self.history), motion.mechanism)
        return Failure(cycle, (motion.dissipation - fixed) / scaled, free)
