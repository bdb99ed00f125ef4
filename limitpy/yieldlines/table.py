"""The work equation of a mechanism of rigid panels, as an engineer would write it out."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.slabs.bounds import Upper
from limitpy.slabs.plan import Loads
from limitpy.yieldlines.shadows import lengths
from limitpy.yieldlines.straight import linked, straightened

RIGID = 1e-7  # a fold is rounding error below this part of the steepest slope


@dataclass(frozen=True)
class Lines:
    """Straight yield lines, those that dissipate most first: dissipation = capacity × length × |rotation|."""

    ends: Floats  # (lines, 2, 2)
    slab: Ints  # the number of a slab beside it
    rotation: Floats  # sagging is positive
    capacity: Floats  # the moment across it, per unit length

    @property
    def length(self) -> Floats:
        return lengths(self.ends)

    @property
    def sagging(self) -> Bools:
        return self.rotation > 0

    @property
    def dissipation(self) -> Floats:
        return self.capacity * self.length * np.abs(self.rotation)


@dataclass(frozen=True)
class Panels:
    """Rigid panels, those on which the scaled loads do most work first. A load between panels is shared."""

    of_triangle: Ints  # (triangles,): the panel that each triangle of the mesh is in
    area: Floats
    centroid: Floats  # (panels, 2)
    deflection: Floats  # the mean, which is that of the centroid
    slope: Floats  # (panels, 2): its gradient
    fixed_work: Floats
    scaled_work: Floats  # at a load factor of 1


@dataclass(frozen=True)
class Table:
    """In the plan's scaled units: factor = (Σ dissipation − Σ fixed_work) / Σ scaled_work."""

    lines: Lines
    panels: Panels


def table(upper: Upper) -> Table:
    """The yield lines and panels of a mechanism of degree 1. Free rotation about a simple support is not a line."""
    mesh = upper.kinematic.mesh
    if upper.kinematic.degree != 1:
        raise ValueError("only a mechanism of degree 1 consists of rigid panels")
    slopes = np.einsum("tk,tkc->tc", upper.deflections[mesh.triangles], mesh.geometry.slopes)
    steepest = np.linalg.norm(slopes, axis=1).max() or 1.0
    return Table(_lines(upper, steepest), _panels(upper, slopes, steepest))


def _lines(upper: Upper, steepest: float) -> Lines:
    kinematic, mesh = upper.kinematic, upper.kinematic.mesh
    # Where the slope is held each side folds against the ground by itself; elsewhere it holds half of the fold.
    alone = kinematic.plan.holds(mesh).slope[mesh.edge]
    rotation = upper.deformation.folds[..., 0] / mesh.geometry.lengths * np.where(alone, 1.0, 2.0)
    triangle, side = np.nonzero((alone | mesh.owns) & (np.abs(rotation) > RIGID * steepest))
    rotation, length = rotation[triangle, side], mesh.geometry.lengths[triangle, side]
    capacity = np.where(rotation > 0, *kinematic.capacities(mesh.geometry)[:, triangle, side])
    facing = mesh.geometry.normals[triangle, side] * alone[triangle, side, None]
    pieces = np.column_stack([mesh.triangles[triangle, side], mesh.triangles[triangle, (side + 1) % 3]])
    ends, line = straightened(mesh.vertices, pieces, np.column_stack([rotation / steepest, capacity, facing]))
    first, turn = np.unique(line, return_index=True)[1], np.bincount(line, rotation * length)
    order = np.argsort(-capacity[first] * np.abs(turn), kind="stable")
    slab = kinematic.plan.slab[mesh.face[triangle[first]]]
    return Lines(ends[order], slab[order], (turn / lengths(ends))[order], capacity[first][order])


def _work(upper: Upper, loads: Loads) -> Floats:
    """The work on each triangle. A point load is shared by the angles round it."""
    mesh, geometry = upper.kinematic.mesh, upper.kinematic.mesh.geometry
    corners = upper.deflections[mesh.triangles]
    angles = np.arccos(-(geometry.tangents * np.roll(geometry.tangents, 1, axis=1)).sum(axis=2).clip(-1, 1))
    share = angles / np.bincount(mesh.triangles.ravel(), angles.ravel())[mesh.triangles]
    point = np.pad(loads.point, (0, len(mesh.vertices) - len(loads.point)))[mesh.triangles] * share
    line = loads.line[mesh.segment] * geometry.lengths / mesh.sharing
    area = (loads.pressure[mesh.face] * geometry.area)[:, None]
    return ((point + (line + np.roll(line, 1, axis=1)) / 2 + area / 3) * corners).sum(axis=1)


def _panels(upper: Upper, slopes: Floats, steepest: float) -> Panels:
    kinematic, mesh = upper.kinematic, upper.kinematic.mesh
    pairs = np.column_stack([np.arange(mesh.twin.size), mesh.twin.ravel()]) // 3
    panel = linked(pairs[lengths(slopes[pairs]) <= RIGID * steepest], len(slopes))
    scaled = _work(upper, kinematic.scaled)
    panel = np.argsort(np.argsort(-np.bincount(panel, scaled), kind="stable"))[panel]
    area = np.bincount(panel, mesh.geometry.area)
    measures = [*mesh.geometry.corners.mean(axis=1).T, upper.deflections[mesh.triangles].mean(axis=1), *slopes.T]
    means = np.column_stack([np.bincount(panel, mesh.geometry.area * measure) / area for measure in measures])
    works = (np.bincount(panel, work) for work in (_work(upper, kinematic.fixed), scaled))
    return Panels(panel, area, means[:, :2], means[:, 2], means[:, 3:], *works)
