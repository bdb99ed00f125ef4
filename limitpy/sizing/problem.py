"""The design program, as far as it is known: it grows by a plane wherever a solution proves unsafe.

    minimise the objective   subject to   B s_l = f_l + W w(size),   d·σ(s_l, w) ≤ h(d; size)   for each loading l

Its unknowns are those of the sizes, the weights w, the columns' moments at joints, and a field s_l for each loading.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats
from limitpy.frames.loads import powers
from limitpy.sizing import planes as surfaces
from limitpy.sizing.elastic import Cut, Shaken, histories
from limitpy.sizing.joints import Joints
from limitpy.sizing.linear import Linear, Rows
from limitpy.sizing.planes import Planes
from limitpy.sizing.spaces import Affine, Space
from limitpy.sizing.statics import Loading, Statics, first_loadings
from limitpy.sizing.task import SHAKEDOWN, STRONG_COLUMNS, Task, Trial

SIZES, WEIGHTS, MOMENTS, FIELDS = range(4)  # the kinds of unknown, in their order
AXIAL = np.eye(6)[0]


@dataclass
class Known:
    """What a search has found out, which holds for any other objective."""

    loadings: list[Loading] = field(default_factory=list)
    planes: Planes = field(default_factory=Planes.joined)
    cuts: list[Cut] = field(default_factory=list)
    fields: Floats = field(default_factory=lambda: np.zeros((0, 0, 4, 6)))  # the last, (loadings, spans, 4, 6)
    moments: Floats = field(default_factory=lambda: np.zeros(0))  # the last of the columns at joints


class Problem:
    def __init__(self, task: Task) -> None:
        self.task, self.statics, self.known = task, Statics(task), Known()
        self.joints = Joints(task, self.statics) if task.wants(STRONG_COLUMNS) else None
        self._histories = histories(task)
        self._shaken: tuple[Trial, Shaken] | None = None

    def start(self, trial: Trial) -> None:
        self.known.moments = np.zeros(len(self.joints.moments) if self.joints else 0)
        self.known.fields = np.zeros((0, len(self.statics.group), 4, 6))
        for loading in first_loadings(self.task) + [Loading(SHAKEDOWN, {}, k) for k in range(len(self._histories))]:
            self.add(loading, trial)

    def add(self, loading: Loading, trial: Trial) -> None:
        known, statics = self.known, self.statics
        new = [surfaces.across_axes(statics, trial, len(known.loadings), *surfaces.places(statics, 2))]
        if self.joints and loading.history is None:
            ends = self.joints.places(len(known.loadings), self.joints.moments)
            limited = np.isfinite(ends.facing(trial.capacities[statics.spans.member[ends.span]]))
            new.append(replace(ends, normal=ends.normal * limited)[np.flatnonzero((ends.normal * limited).any(axis=1))])
        known.loadings, known.planes = [*known.loadings, loading], Planes.joined(known.planes, *new)
        known.fields = np.pad(known.fields, ((0, 1), (0, 0), (0, 0), (0, 0)))

    def shaken(self, trial: Trial) -> Shaken | None:
        if self._histories and (self._shaken is None or self._shaken[0] is not trial):
            self._shaken = trial, Shaken(trial, self._histories)
        return self._shaken and self._shaken[1]

    def _starts(self, space: Space) -> list[int]:
        """Where each kind of unknown begins, and where the last ends."""
        fields = len(self.known.loadings) * self.statics.balance.shape[1]
        return np.cumsum([0, len(space.lower), len(self.task.groups), len(self.known.moments), fields]).tolist()

    def program(self, space: Space, more: tuple[Cut, ...] = ()) -> Linear:
        starts, statics, objective = self._starts(space), self.statics, space.objective()

        def rows(name: object, limit: Floats, demand: Floats | float, blocks: dict, equal: bool = False) -> Rows:
            parts = [blocks.get(kind, (len(limit), width)) for kind, width in enumerate(np.diff(starts))]
            each = (np.broadcast_to(np.array(value), limit.shape) for value in (equal, name, demand))
            return Rows(sparse.hstack([sparse.csr_array(part) for part in parts], "csr"), limit, *each)

        order = space.order()
        parts = [rows("", np.zeros(order.shape[0]), 0.0, {SIZES: order})]
        parts += [
            rows(*each) for each in (*self._equilibrium(space), *self._strength(space), *self._limits(space, more))
        ]

        lower, upper, cost = np.full(starts[-1], -np.inf), np.full(starts[-1], np.inf), np.zeros(starts[-1])
        lower[: starts[1]], upper[: starts[1]], cost[: starts[1]] = (
            space.lower,
            space.upper,
            objective.matrix.toarray()[0],
        )
        # Unlimited columns would otherwise let their moments run away.
        lower[starts[MOMENTS] : starts[FIELDS]], upper[starts[MOMENTS] : starts[FIELDS]] = 0.0, 1e5
        width = statics.balance.shape[1]
        lower[starts[FIELDS] :].reshape(-1, width)[:, width - statics.pushing :] = 0.0
        unit = float(np.abs(cost).max(initial=0.0) or abs(objective.constant[0]) or 1.0)
        integers = len(space.lower) * space.integer
        return Linear(cost / unit, objective.constant[0] / unit, unit, Rows.stacked(parts), lower, upper, integers)

    def _weights(self, trial: Trial) -> Floats:
        return trial.values("weight") / self.statics.weight_unit * self.statics.heavy

    def _equilibrium(self, space: Space) -> Iterator[tuple]:
        statics, loadings, count = self.statics, self.known.loadings, len(self.task.groups)
        weights = space.of_groups("weight").mapped(sparse.eye_array(count) * statics.heavy / statics.weight_unit)
        yield "", weights.constant, 0.0, {SIZES: -weights.matrix, WEIGHTS: sparse.eye_array(count)}, True
        if loadings:
            loads = np.concatenate([statics.on_equations(each) for each in loadings])
            weighed = sparse.vstack([statics.gravity(each) * statics.weighed for each in loadings])
            names = np.repeat([each.name for each in loadings], statics.balance.shape[0])
            blocks = {WEIGHTS: -weighed, FIELDS: sparse.block_diag([statics.balance] * len(loadings))}
            yield names, loads, -loads - weighed @ self._weights(space.trial), blocks, True

    def _strength(self, space: Space) -> Iterator[tuple]:
        known, statics, planes, count = self.known, self.statics, self.known.planes, len(self.known.planes)
        if not count:
            return
        at_joint, group = planes.end >= 0, statics.group[planes.span]
        scale = 1 / np.maximum(np.abs(planes.normal * statics.units).max(axis=1), 1e-300)
        normal = scale[:, None] * planes.normal
        acting, loaded, elastic = np.where(at_joint[:, None], normal * AXIAL, normal), *np.zeros((2, count, 6))
        for index, loading in enumerate(known.loadings):
            own = np.flatnonzero(planes.loading == index)
            loaded[own] = statics.forces(loading).at(planes.span[own], planes.part[own])
            if loading.history is not None and (shaken := self.shaken(space.trial)):
                elastic[own] = shaken.elastic(loading.history, planes[own])
        loads = (acting * (loaded + elastic)).sum(axis=1)

        own, width = statics.projected(planes.span, planes.part, acting).tocoo(), statics.balance.shape[1]
        entries = own.data, (own.row, own.col + width * planes.loading[own.row])
        gravity = np.array([statics.gravity(each) for each in known.loadings])[planes.loading]
        weighed = gravity * (acting * statics.of_weight(planes.span, planes.part)).sum(axis=1)
        heavy, ends = np.flatnonzero(weighed * (group >= 0)), np.flatnonzero(at_joint)
        strength = space.strength(planes, self._last(planes) + elastic).mapped(sparse.diags_array(scale))
        blocks = {
            SIZES: -strength.matrix,
            WEIGHTS: sparse.csr_array((weighed[heavy], (heavy, group[heavy])), (count, len(self.task.groups))),
            FIELDS: sparse.csr_array(entries, (count, width * len(known.loadings))),
        }
        if self.joints:
            moments = (normal[ends] * self.joints.moments[planes.end[ends]]).sum(axis=1)
            blocks[MOMENTS] = sparse.csr_array((moments, (ends, planes.end[ends])), (count, len(known.moments)))
        names = np.array([each.name for each in known.loadings])[planes.loading]
        yield names, strength.constant - loads, loads + blocks[WEIGHTS] @ self._weights(space.trial), blocks

    def _last(self, planes: Planes) -> Floats:
        """The forces of the last solution at these places."""
        forces = np.einsum("pk,pkf->pf", powers(planes.part), self.known.fields[planes.loading, planes.span])
        if self.joints:
            moments = (self.known.moments[:, None] * self.joints.moments)[planes.end]
            return np.where(planes.end[:, None] >= 0, forces * AXIAL + moments, forces)
        return forces

    def _limits(self, space: Space, more: tuple[Cut, ...]) -> Iterator[tuple]:
        task, now, sizes = self.task, space.trial.values("size"), space.of_groups("size")
        same = {group.name: row for group, row in zip(task.groups, np.eye(len(now)), strict=True)}
        units = self.statics.units[[int(group.measure == "Mp") for group in task.groups]]

        def at_least(name: str, total: Affine, least: float, demand: float) -> Iterator[tuple]:
            if name not in task.dropped:
                yield name, total.constant - least, demand, {SIZES: -total.matrix}

        for group, unit in zip(task.groups, units, strict=True):
            for key, sign, bound in (("min", 1, group.least), ("max", -1, group.most)):
                if bound is not None:
                    total = sizes.mapped(sign * same[group.name][None] / unit)
                    yield from at_least(f"{key} of section {group.name!r}", total, sign * bound / unit, bound / unit)
        for ratio in task.design.ratios:
            for key, sign, bound in (("min", 1, ratio.min), ("max", -1, ratio.max)):
                if bound is not None:
                    total = sizes.mapped(sign * (same[ratio.of] - bound * same[ratio.to])[None] / units)
                    name = f"{key} of the ratio of {ratio.of!r} to {ratio.to!r}"
                    yield from at_least(name, total, 0.0, bound * float(same[ratio.to] @ (now / units)))
        cuts = [*self.known.cuts, *more]
        properties = {key: space.of_groups(key) for key in {key for cut in cuts for key in cut.weights}}
        for cut in cuts:
            terms = [
                sizes.mapped(np.zeros((1, len(now)))),
                *(properties[k].mapped(w[None]) for k, w in cut.weights.items()),
            ]
            yield from at_least(cut.name, Affine(*map(sum, zip(*terms, strict=True))), cut.least, cut.demand)  # type: ignore[arg-type]
        if joints := self.joints:
            total = joints.of_beams * (task.design.strong_columns or 1.0) / self.statics.units[1]
            beams = space.affine(task.group[joints.beams], joints.beam_moments).mapped(total)
            blocks = {SIZES: beams.matrix, MOMENTS: -joints.of_columns}
            yield STRONG_COLUMNS, -beams.constant, total @ joints.beam_moments(space.trial), blocks

    def read(self, space: Space, x: Floats) -> None:
        """Keep the fields of a solution."""
        known, (_, weights, moments, fields) = self.known, np.split(x, self._starts(space)[1:-1])
        each = zip(known.loadings, fields.reshape(-1, self.statics.balance.shape[1]), strict=True)
        cubics = [self.statics.cubics(loading, unknowns, weights) for loading, unknowns in each]
        known.fields, known.moments = np.reshape(cubics, known.fields.shape), moments

    def tighten(self, trial: Trial, accuracy: float) -> float:
        """Add a plane wherever those fields exceed the trial's strength by `accuracy`. It gives the worst excess."""
        known, statics = self.known, self.statics
        plain = np.flatnonzero([loading.history is None for loading in known.loadings])
        found = [surfaces.worst_places(statics, trial, plain, known.fields[plain], accuracy / 4)]
        for index, loading in enumerate(known.loadings):
            if loading.history is not None and (shaken := self.shaken(trial)):
                found.append(shaken.worst_places(loading.history, index, known.fields[index], accuracy / 4))
            elif self.joints:
                ends = self.joints.places(index, AXIAL)
                found.append(replace(ends, normal=self._last(ends)))
        forces = Planes.joined(*found)
        excess = surfaces.excess(statics, trial, forces)
        zeros = surfaces.past_zeros(statics, trial, plain, known.fields[plain])
        known.planes = Planes.joined(known.planes, surfaces.touching(statics, trial, forces[excess > accuracy]), zeros)
        return float(excess.max(initial=2 * accuracy if len(zeros) else 0.0))
