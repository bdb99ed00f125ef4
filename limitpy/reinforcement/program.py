"""The program of least reinforcement on one mesh.

    minimise Σ area × capacity   subject to   B s_k = f_k,   (s_k, capacity) within the strength,   for each loading k

With static elements its solution is a safe design. With kinematic ones the strength is asked only on average, so no
design can beat its objective. The program's load factor is minus the objective.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.joined.blocks import scattered
from limitpy.joined.coupled import Coupled
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh
from limitpy.program import ConicForm, Points, Program, Solution
from limitpy.regions.elements import Elements, StaticElements
from limitpy.reinforcement.task import Task
from limitpy.slabs.kinematic import Kinematic as Folding


def region_of(loaded: Any) -> Elements:
    return loaded.region if isinstance(loaded, Coupled) else loaded


@dataclass(frozen=True)
class Batch:
    """Points of the whole program, and the `index` of the batch and the points `among` it of a loading's own."""

    points: Points
    loading: int
    index: int
    among: Ints | slice
    designed: bool = False


@dataclass(frozen=True)
class Least:
    """`loaded` has each loading as the scaled loads of its own program. `scale` multiplies the objective.

    A group is a zone, or a coefficient of a triangle of a field. The last unknowns are the groups' capacities, less
    the least that each may have. Many fields tie, or nearly, and some of them gather their steel into thin bands. So
    what a field has over its least, x, costs x + `evenness` × x² / 2.
    """

    task: Task
    mesh: Mesh
    loaded: Sequence[Any]
    scale: float
    evenness: float = 0.0

    @cached_property
    def group(self) -> Ints:
        """That (triangles, coefficients) of each stress inside a triangle, or −1."""
        region, task = region_of(self.loaded[0]), self.task
        lost = 0 if isinstance(region, StaticElements) else 2 if isinstance(region, Folding) else 1
        part, count = task.part[self.mesh.face], bernstein.count(region.degree - lost)
        free = (part >= 0) & task.free[part]
        group = np.repeat(part[:, None], count, axis=1)
        group[free] = len(task.parts) + np.arange(count * free.sum()).reshape(-1, count)
        return group

    @cached_property
    def part(self) -> Ints:
        """That of each group."""
        zones, own = len(self.task.parts), self.task.part[self.mesh.face, None] + 0 * self.group
        return np.append(np.arange(zones), own[self.group >= zones])

    @cached_property
    def area(self) -> Floats:
        """That of each group."""
        shares = self.mesh.geometry.area[:, None] / self.group.shape[1] + 0 * self.group
        return np.bincount(self.group[self.group >= 0], shares[self.group >= 0], len(self.part))

    @cached_property
    def _starts(self) -> Ints:
        """The first equation and the first unknown of each loading, and then of what follows them."""
        return np.cumsum([(0, 0), *(each.program.balance.shape for each in self.loaded)], axis=0)

    @cached_property
    def column(self) -> Ints:
        """The unknown (groups, layers) of each capacity, or −1 if the limits leave no choice."""
        open_ = (self.task.most > self.task.least)[self.part] & (self.area > 0)[:, None]
        return np.where(open_, self._starts[-1, 1] + np.cumsum(open_).reshape(open_.shape) - 1, -1)

    @property
    def _unknowns(self) -> int:
        return int(self._starts[-1, 1] + (self.column >= 0).sum())

    def _on(self, form: ConicForm, own: Ints, group: Ints) -> Points:
        """Points whose stresses are the unknowns `own` (points, any), and then the capacities of these groups."""
        columns = np.hstack([own, self.column[group]])
        rows, shape = np.arange(columns.size).reshape(columns.shape), (columns.size, self._unknowns + 1)
        offset = np.hstack([np.zeros(own.shape), self.task.least[self.part[group]]])
        return Points(form, scattered(1.0 * (columns >= 0), rows, columns, shape), offset)

    def _designed(self, face: Ints, columns: Ints, group: Ints) -> Points:
        """The limits of a conic form are linear in the bars, which so become further stresses."""
        strengths, layers = self.task.plan.strengths, self.column.shape[1]
        every = np.arange(len(self.task.part))

        def form(bars: Floats) -> ConicForm:
            [(_, domain)] = strengths.reinforced(every, bars).batches(face)
            return domain.conic()

        base = form(np.ones(layers))
        slopes = np.stack([form(1 + unit).limit - base.limit for unit in np.eye(layers)], axis=2)
        slopes[np.abs(slopes) < 1e-14] = 0.0
        stress, limit = np.concatenate([base.stress, -slopes], axis=2), base.limit - slopes.sum(axis=2)
        return self._on(replace(base, stress=stress, limit=limit), columns, group)

    def _owners(self, region: Elements) -> tuple[Ints, Ints]:
        """The group, or −1, and the face of each of the region's unknowns. In a field, jumps belong to no group."""
        columns, count = region.layout.columns, self.group.shape[1]
        group, face = np.full(region.program.balance.shape[1], -1), np.zeros(region.program.balance.shape[1], int)
        if not isinstance(region, Folding):
            zoned = np.where(self.group[:, :1] < len(self.task.parts), self.group[:, :1], -1)
            group[columns], face[columns] = zoned, self.mesh.face[:, None]
        inside = columns[:, : 3 * count : 3]
        group[inside], face[inside] = self.group, self.mesh.face[:, None]
        return group, face

    def _batches_of(self, loading: int) -> Iterator[Batch]:
        program, region = self.loaded[loading].program, region_of(self.loaded[loading])
        start, end = self._starts[loading : loading + 2, 1]
        first, (owner, face) = end - region.program.balance.shape[1], self._owners(region)
        moved = sparse.eye_array(end - start, self._unknowns + 1, k=start, format="csr")
        for index, points in enumerate(program.points):
            count, _, size = points.form.stress.shape
            if index >= len(program.points) - len(region.program.points) and size == 3:
                columns = start + points.operator.indices.reshape(-1, 3)
                own = columns[:, 0] - first
                designed, kept = np.flatnonzero(owner[own] >= 0), np.flatnonzero(owner[own] < 0)
                if designed.size:
                    made = self._designed(face[own[designed]], columns[designed], owner[own[designed]])
                    yield Batch(made, loading, index, designed, designed=True)
                form = replace(points.form, stress=points.form.stress[kept], limit=points.form.limit[kept])
                yield Batch(Points.on_unknowns(form, columns[kept], self._unknowns), loading, index, kept)
            else:
                offset = points.offset + points.operator[:, [-1]].toarray().reshape(count, size)
                yield Batch(Points(points.form, points.operator[:, :-1] @ moved, offset), loading, index, slice(None))

    def _folds(self, loading: int) -> Iterator[Points]:
        """A fold may call on no more than the bars that cross it in a zone beside it."""
        region = region_of(self.loaded[loading])
        if not isinstance(region, Folding):
            return
        zone, face = self.group[:, 0], self.mesh.face
        zoned = (zone >= 0) & (zone < len(self.task.parts)) & ~region.plan.rigid[face]
        triangle, side, step = np.nonzero((region.folds >= 0) & zoned[:, None, None])
        fold = region.folds[triangle, side, step]
        once = np.unique(fold * len(self.task.parts) + zone[triangle], return_index=True)[1]
        triangle, (x, y) = triangle[once], self.mesh.geometry.normals[triangle[once], side[once]].T
        along = np.cos(np.arctan2(y, x) - region.plan.strengths.angle[face[triangle]]) ** 2
        one, none = np.ones(len(along)), np.zeros(len(along))
        normals = np.array([[one, -along, along - 1, none, none], [-one, none, none, -along, along - 1]])
        form = ConicForm.half_spaces(np.moveaxis(normals, 2, 0), np.zeros((len(along), 2)))
        first = self._starts[loading + 1, 1] - region.program.balance.shape[1]
        yield self._on(form, first + fold[once, None], zone[triangle])

    @cached_property
    def batches(self) -> list[Batch]:
        """They follow the two batches of the capacities' own limits."""
        return [batch for loading in range(len(self.loaded)) for batch in self._batches_of(loading)]

    @cached_property
    def capped(self) -> Any:
        """Which capacities (groups, layers) have an upper limit in the program."""
        return (self.column >= 0) & np.isfinite(self.task.most[self.part])

    @property
    def _curvature(self) -> Floats:
        """That (groups, 1) of the cost."""
        return self.evenness * self.task.free[self.part, None]

    @cached_property
    def program(self) -> Program:
        task, column, unknowns = self.task, self.column, self._unknowns
        costs = scattered(self.scale * self.area[:, None] * (column >= 0), np.zeros(1, int), column, (1, unknowns))
        balance = sparse.block_diag([each.program.balance for each in self.loaded], format="csr")
        balance.resize(balance.shape[0], unknowns)
        given = self.scale * self.area @ task.least[self.part].sum(axis=1)
        fixed = np.concatenate([*(each.program.scaled for each in self.loaded), [-given]])
        room = (task.most - task.least)[self.part][self.capped]
        points = (
            Points.pushing(column[column >= 0], unknowns),
            Points.on_unknowns(
                ConicForm.half_spaces(np.ones((len(room), 1, 1)), room[:, None]), column[self.capped], unknowns
            ),
            *(batch.points for batch in self.batches),
            *(points for loading in range(len(self.loaded)) for points in self._folds(loading)),
        )
        squares = np.zeros(unknowns)
        squares[column[column >= 0]] = (self.scale * self.area[:, None] * self._curvature + 0 * column)[column >= 0]
        balance, scaled = sparse.vstack([balance, costs], format="csr"), -np.eye(1, len(fixed), len(fixed) - 1)[0]
        return Program(balance, scaled, fixed, points, squares=squares if squares.any() else None)

    def capacities(self, solution: Solution) -> Floats:
        """Those (groups, layers) that it found."""
        extra = np.where(self.column >= 0, solution.stresses[self.column], 0.0)
        return self.task.least[self.part] + np.maximum(extra, 0.0)

    def split(self, solution: Solution) -> list[Solution]:
        """What it holds for each loading, as if that had been solved alone and had given a factor of 1."""
        found = []
        for loading, each in enumerate(self.loaded):
            (top, left), (bottom, right) = self._starts[loading : loading + 2]
            z = np.zeros(len(each.program.standard.limit))
            z[: bottom - top] = solution.motion[top:bottom]
            for batch, rows in zip(self.batches, self.program.rows[2:], strict=False):
                if batch.loading == loading:
                    z[each.program.rows[batch.index][batch.among]] = solution.answer.z[rows]
            x = np.append(solution.stresses[left:right], 1.0)
            found.append(Solution(each.program, replace(solution.answer, x=x, z=z)))
        return found

    def _as_designed(self, loaded: Any, solution: Solution) -> Any:
        """A fold's capacity changes as it turns, in a way that depends on the bars."""
        region, task = region_of(loaded), self.task
        if not isinstance(region, Folding) or task.free.all():
            return loaded
        plan = copy(region.plan)
        plan.strengths = task.strengths(np.where(task.free[:, None], 1.0, self.capacities(solution)[: len(task.parts)]))
        designed: Any = replace(region_of(loaded), plan=plan)
        return replace(loaded, region=designed) if isinstance(loaded, Coupled) else designed

    def shape_gradient(self, solution: Solution) -> Floats:
        """That of each loading's Lagrangian, and of the objective."""
        pairs = zip(self.loaded, self.split(solution), strict=True)
        gradient = np.sum([self._as_designed(each, solution).shape_gradient(own) for each, own in pairs], axis=0)
        found = self.capacities(solution)
        costs = (found + self._curvature * (found - self.task.least[self.part]) ** 2 / 2).sum(axis=1)
        density = np.where(self.group >= 0, costs[self.group], 0.0).mean(axis=1)
        geometry = self.mesh.geometry
        np.subtract.at(
            gradient, self.mesh.triangles, (self.scale * density * geometry.area)[:, None, None] * geometry.slopes
        )
        return gradient

    def unrest(self, solution: Solution, hubs: Ints) -> Floats:
        return np.sum([each.unrest(own, hubs) for each, own in zip(self.loaded, self.split(solution), strict=True)], 0)
