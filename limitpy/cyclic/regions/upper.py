"""Koiter's bound: a mechanism in the kinematic elements, whose strain at each site is shared among the states.

A site is one Bernstein polynomial of a strain, a fold or a jump. The elastic stress that it meets is the mean under
that polynomial, so the work is exact. Dissipation is convex, so its sum over the sites is never too little.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import JoinedMechanism, RegionCycle
from limitpy.cyclic.melan import Failure, Trials
from limitpy.cyclic.regions.elastic import ElasticCases
from limitpy.cyclic.regions.lower import Lower, Residual
from limitpy.cyclic.regions.programs import Tried
from limitpy.cyclic.states import History
from limitpy.frames.frame import IS_MOMENT, IS_ROTATION
from limitpy.frames.kinematic import NOISE, moving
from limitpy.frames.reading import FITS
from limitpy.frames.static import Places
from limitpy.joined.bounds import fitted_motion
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh
from limitpy.program import Solution
from limitpy.regions.elements import KinematicElements
from limitpy.slabs.kinematic import Kinematic as SlabKinematic
from limitpy.strength.plates import folding
from limitpy.walls.kinematic import Kinematic as WallKinematic

FREE = 1e-7  # of the least capacity: a cycle that dissipates less dissipates nothing
SLAB_DEGREE, WALL_DEGREE = 4, 3
SPECK = 1e-6  # of a site's strains: a trial with less hands them to the busiest


@dataclass(frozen=True)
class Strained:
    """Trials that work in a cycle, with their strains and what those dissipate. All work is in the region's unit."""

    trials: Trials
    strains: Floats
    dissipation: Floats


def _shared(trials: Trials, strains: Floats, net: Floats, lever: Floats) -> tuple[Trials, Floats]:
    """Strains that add up to exactly `net` at each point. The busiest trial there takes what is left."""
    sizes = np.abs(strains * lever).max(axis=1)
    order = np.lexsort((-sizes, trials.element))
    busiest = order[np.searchsorted(trials.element[order], np.arange(len(net)))]
    kept = sizes > SPECK * sizes.max()
    kept[busiest], strains = True, strains * kept[:, None]
    rest = net.copy()
    np.subtract.at(rest, trials.element, strains)
    strains[busiest] += rest
    return trials[np.flatnonzero(kept)], strains[kept]


class Upper(Tried[KinematicElements]):
    def __init__(self, cases: ElasticCases, history: History, mesh: Mesh, before: Upper | None, factor: float) -> None:
        self._slabs = slabs = bool(cases.model.slabs)
        degree = SLAB_DEGREE if slabs else WALL_DEGREE
        super().__init__(cases, history, SlabKinematic if slabs else WallKinematic, degree, mesh, before)
        own, (inner, along) = cases.fields.degree, (degree - 2, degree - 1) if slabs else (degree - 1, degree)
        lines = bernstein.mean_products_on_line(along, own) @ np.eye(bernstein.count(own))[bernstein.sides(own)]
        means = np.vstack([bernstein.mean_products(inner, own), *lines])
        self._means, self._inner = means / means.sum(axis=1, keepdims=True), bernstein.count(inner)

        # For each of a triangle's unknowns, its site. The site of an unknown is its first that is real and in no head.
        kinematic: Any = self.elements
        columns, count, slots = kinematic.layout.columns, len(mesh.triangles), len(means)
        real = np.repeat(kinematic._folds[0][..., 0] >= 0 if slabs else kinematic._jumping, along + 1, axis=1)
        real = np.hstack([np.ones((count, self._inner), bool), real])
        slot = np.repeat(np.arange(slots), np.where(slabs & (np.arange(slots) >= self._inner), 1, 3))
        site, rigid = slots * np.arange(count)[:, None] + slot, cases.rigid(mesh)
        rank = (site + site.size * (rigid[:, None] + 2 * ~real[:, slot])).ravel()
        order = np.argsort(rank, kind="stable")
        self._pick = order[np.unique(columns.ravel()[order], return_index=True)[1]]
        self._site: Ints = site.ravel()[self._pick]
        self._triangle = self._site // slots
        self._rigid = rigid[self._triangle]
        where = self._means @ bernstein.lattice(own)[0] @ mesh.geometry.corners
        elastic = self._at_columns(self.elastic) * ~self._rigid[:, None]
        self.begun(elastic, where.reshape(-1, 2)[self._site], mesh.face[self._triangle], factor)

    def _at_columns(self, stresses: Floats) -> Floats:
        """From coefficients (triangles, count, 3, any) to the mean (unknowns, any) that each unknown stands for."""
        means, count = np.einsum("nk,tksc->tnsc", self._means, stresses, optimize=True), len(stresses)
        parts = [means.reshape(count, -1, means.shape[-1])]
        if self._slabs:
            sides = means[:, self._inner :].reshape(count, 3, -1, *means.shape[2:])
            normal = np.einsum("tansc,tas->tanc", sides, folding(self.mesh.geometry.normals))
            parts = [parts[0][:, : 3 * self._inner], normal.reshape(count, -1, means.shape[-1])]
        return np.hstack(parts).reshape(-1, means.shape[-1])[self._pick]

    def _folded(self, solution: Solution) -> Solution:
        """As if collapse had been solved: each point has the multipliers of all its trials."""
        z = np.zeros(self.base.standard.matrix.shape[0])
        z[: len(solution.motion)] = solution.motion
        for index, (batch, trials) in enumerate(zip(self._batches, self.solved, strict=True)):
            np.add.at(z, self.base.rows[batch][trials.element], solution.answer.z[solution.program.rows[index]])
        return Solution(self.base, replace(solution.answer, z=z))

    def _hinges(self, solution: Solution, net: Places) -> tuple[Trials, Floats]:
        """The trials at the stations, which stand in their `element`, with strains that add up to these hinges."""
        assert self.coupled is not None
        members, parts = self.coupled.members, self.solved[: self.in_members]
        stations, batches = members.stations, members.station_batches
        trials = Trials.joined(
            [replace(t, element=index[t.element]) for t, (index, _) in zip(parts, batches, strict=True)]
        )
        strains = np.concatenate([solution.strains(batch) for batch in range(self.in_members)])
        # Stations may coincide, and the first of them then takes the whole hinge.
        places, first = np.unique(stations.span + 1j * stations.part, return_index=True)
        whole = np.zeros((len(stations.span), 6))
        whole[first] = net.normal[np.searchsorted(net.span + 1j * net.part, places)]
        return _shared(trials, strains, whole, members.scales.length**IS_MOMENT)

    def failure(self, solution: Solution, factor: float) -> Failure | None:
        """The cycle that the multipliers make. The states that exceed the strength become trials."""
        self.learn_corners(solution, factor)
        for each in self.sites:
            each.examined(solution.stresses, factor, proved=False)
        kinematic, force, frame = self.elements, 1.0, None
        self._worked: list[Strained] = []
        if self.coupled is None:
            motion = kinematic.motion(solution)
            divisor = np.abs(motion).max() or 1.0
        else:
            members, force = self.coupled.members, self.coupled.structure.force
            fitted, net, misfit = fitted_motion(self.coupled, self._folded(solution))
            nodes, _, free = self.coupled.equations(fitted)
            motion, velocities = np.zeros(len(kinematic.layout.hold)), (members.to_rows.T @ nodes).reshape(-1, 6)
            motion[kinematic.free], (trials, strains) = free, self._hinges(solution, net)
            length = members.loads.frame.length.max()
            sizes = np.abs(strains * length**IS_MOMENT).max(axis=1)
            largest = max(sizes.max(), np.abs(velocities * length**IS_ROTATION).max(), np.abs(motion).max() / force)
            kept = np.flatnonzero(sizes >= min(10 * NOISE * largest, sizes.max()))
            trials, strains, stations = trials[kept], strains[kept], members.stations[trials.element[kept]]
            hinges = Places(stations.span, stations.part, strains)
            frame = moving(members, velocities, hinges, self.strengths, np.abs(motion).max() / force)
            if not misfit <= FITS:
                return None
            kept = np.arange(len(frame.mechanism.member))
            divisor, strains = force * frame.divisor, strains[kept] / frame.divisor / force
            spent = self.strengths.support(members.station_members[trials.element[kept]], strains)
            self._worked.append(Strained(trials[kept], strains, spent))
        motion, sites, tensors = motion / divisor, [], []
        net_strains = kinematic.balance.T @ motion
        for batch, columns in enumerate(self.columns, self.in_members):
            trials, strains = _shared(
                self.solved[batch], solution.strains(batch) / divisor, net_strains[columns], np.ones(1)
            )
            first = columns[trials.element, 0]
            strains = strains * ~self._rigid[first, None]
            if columns.shape[1] == 1:
                limits = self.sites[batch].points.form.limit[trials.element]
                spent = (strains * [1.0, -1.0] * limits).max(axis=1)
                side = (self._site[first] % len(self._means) - self._inner) // kinematic.degree
                tensors.append(strains * folding(self.mesh.geometry.normals[self._triangle[first], side]))
            else:
                spent = self.cases.plan.strengths.support(self.mesh.face[self._triangle[first]], strains)
                tensors.append(strains)
            sites.append(self._site[first])
            self._worked.append(Strained(trials, strains, spent))
        return self._cycle(motion, frame and frame.mechanism, np.concatenate(sites), np.vstack(tensors))

    def _cycle(self, motion: Floats, frame: Any, site: Ints, tensors: Floats) -> Failure | None:
        cases, parts = self.cases, self._worked
        spent = sum(float(part.dissipation.sum()) for part in parts)
        fixed = sum(float(np.vdot(part.trials.fixed, part.strains)) for part in parts)
        scaled = sum(float(np.vdot(part.trials.scaled, part.strains)) for part in parts)
        if not scaled > 0:
            return None
        plain = [replace(part.trials, fixed=part.trials.place, scaled=part.trials.place) for part in parts]
        combination, factors, step = Trials.joined(plain).steps(self.history)
        hinge_step, step = np.split(step, [len(step) - len(site)])
        mechanism: Any = cases.part.mechanism(self.mesh, motion[self.elements.layout.rows])
        mechanism = JoinedMechanism(frame, mechanism) if frame else mechanism
        # The first step takes whatever the others leave.
        later, strains = step > 0, tensors * [1.0, 1.0, 0.5] * (1.0 if self._slabs else cases.plan.size)
        cycle = RegionCycle(
            cases.record, combination, factors, mechanism, site[later], step[later], strains[later], hinge_step
        )
        capacities = cases.plan.strengths.capacities
        return Failure(
            cycle, (spent - fixed) / scaled, max(spent, -fixed) <= FREE * capacities[capacities > 0].min(initial=1.0)
        )

    def shares(self, lower: Lower, field: Residual) -> Floats:
        """Each triangle's dissipation less the work of the lower bound's stresses. They add up to the gap."""
        mesh, residual = self.mesh, self._at_columns(field.stresses[..., None])[:, 0]
        shares, parts = np.zeros(len(mesh.triangles)), list(self._worked)

        def slack(part: Strained, own: Floats) -> Floats:
            stresses = own + part.trials.fixed + field.factor * part.trials.scaled
            return np.maximum(part.dissipation - (stresses * part.strains).sum(axis=1), 0.0)

        if self.coupled is not None and lower.forces is not None:
            members, part = self.coupled.members, parts.pop(0)
            stations = members.stations[part.trials.element]
            piece, own = members.piece[stations.span], slack(part, lower.forces.at(stations.span, stations.part))
            on_edges = np.bincount(members.pieces.edge[piece[piece >= 0]], own[piece >= 0], len(mesh.ends))
            shares += (on_edges[mesh.edge] / mesh.sharing).sum(axis=1)
        for part, columns in zip(parts, self.columns, strict=True):
            site = self._site[columns[part.trials.element, 0]]
            triangle, slot = np.divmod(site, len(self._means))
            side = np.maximum(slot - self._inner, 0) // ((len(self._means) - self._inner) // 3)
            across = np.where(slot < self._inner, triangle, mesh.twin[triangle, side] // 3)
            half = slack(part, residual[columns[part.trials.element]]) / 2
            shares += np.bincount(triangle, half, len(shares)) + np.bincount(across, half, len(shares))
        return shares
