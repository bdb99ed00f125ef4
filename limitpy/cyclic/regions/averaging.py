"""Elastic stresses that are averaged round singular points, and still balance their loads."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from limitpy.arrays import Bools, Floats, Ints
from limitpy.elasticity.fields import Fields
from limitpy.mesh.mesh import Mesh
from limitpy.mesh.refine import refined
from limitpy.program import Balance, Program

FINEST = 0.7  # of the radius: the longest side of a triangle that is averaged
EASE = 30.0  # a head is rigid, so its moments may change this much more freely


def reached(mesh: Mesh, centres: Floats, radius: float) -> Ints:
    """For each triangle, the nearest centre if its middle lies within the radius or it touches that, and else −1."""
    if not len(centres):
        return np.full(len(mesh.triangles), -1)
    tree, corners = KDTree(centres), mesh.geometry.corners
    distance, nearest = tree.query(corners.mean(axis=1))
    return np.where((distance < radius) | (tree.query(corners)[0].min(axis=1) < 1e-9), nearest, -1)


def resolved(mesh: Mesh, centres: Floats, radius: float) -> Mesh:
    """With triangles round the centres that are small enough to follow the circles."""
    while (marked := (reached(mesh, centres, radius) >= 0) & (mesh.geometry.lengths.max(1) > FINEST * radius)).any():
        mesh = refined(mesh, marked, np.zeros(0, int))
    return mesh


def averaged(fields: Fields, centres: Floats, radius: float, rigid: Bools) -> Floats:
    """In each circle, the coefficients that are nearest to the mean stress there and have the same equilibrium.

    Nothing changes outside the circles, nor in what the members bear. Each case is treated alike, so they still add up.
    """
    mesh, static, stresses = fields.mesh, fields.static, fields.stresses.copy()
    circle = reached(mesh, centres, radius)
    inside = np.flatnonzero(circle >= 0)
    if not inside.size:
        return stresses
    area, sums = (mesh.geometry.area * ~rigid)[inside], np.zeros((len(centres), *stresses.shape[2:]))
    np.add.at(sums, circle[inside], area[:, None, None] * stresses[inside].mean(axis=1))
    means = (sums / np.maximum(np.bincount(circle[inside], area, len(centres)), 1e-300)[:, None, None])[circle[inside]]
    wanted = (means[:, None] - stresses[inside]) * ~rigid[inside, None, None, None]

    # Shear counts twice, so that the distance does not depend on the axes.
    ease = np.broadcast_to(
        np.where(rigid[inside], EASE, 1.0)[:, None, None] * [1, 1, 0.5**0.5], wanted.shape[:3]
    ).ravel()
    rows = static.balance[static.free][:, static.layout.columns[inside].ravel()] @ sparse.diags_array(ease)
    rows = rows[np.flatnonzero(abs(rows).sum(axis=1))]
    nothing = np.zeros(rows.shape[0])
    balance = Balance(Program(rows, nothing, nothing, ()))
    changes = [ease * balance.restored(case.ravel() / ease, 0.0) for case in np.moveaxis(wanted, -1, 0)]
    stresses[inside] += np.stack(changes, axis=-1).reshape(wanted.shape)
    return stresses
