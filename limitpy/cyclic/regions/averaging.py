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

FINEST = 1.0  # of the radius: the longest side of a triangle that is averaged
EASE = 30.0  # a head is rigid, so its moments may change this much more freely
ROUNDS, LEAST_HEED = 6, 1e-3
NORM = np.sqrt([1.0, 1.0, 2.0])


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


def averaged(fields: Fields, centres: Floats, radius: float, rigid: Bools, weights: Floats) -> Floats:
    """In each circle, the coefficients that are nearest to the mean stress there and have the same equilibrium.

    Nothing changes outside the circles, nor in what the members bear. Each case is treated alike, so they still add up.
    The `weights` say how much each counts.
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

    rows = static.balance[static.free][:, static.layout.columns[inside].ravel()]
    rows, heed = rows[np.flatnonzero(abs(rows).sum(axis=1))], np.ones(wanted.shape[:2])
    nothing = np.zeros(rows.shape[0])
    for _ in range(ROUNDS):
        # Shear counts twice, so that the distance does not depend on the axes.
        ease = (np.where(rigid[inside, None], EASE, heed**-0.5)[..., None] / NORM).ravel()
        balance = Balance(Program(rows @ sparse.diags_array(ease), nothing, nothing, ()))
        changes = [ease * balance.restored(case.ravel() / ease, 0.0) for case in np.moveaxis(wanted, -1, 0)]
        change = np.stack(changes, axis=-1).reshape(wanted.shape)
        # Lawson's weights turn least squares into the least largest distance.
        apart = np.linalg.norm((change - wanted) * NORM[:, None], axis=2) @ weights * ~rigid[inside, None]
        heed, most = heed * apart, np.zeros(len(centres))
        np.maximum.at(most, circle[inside], heed.max(axis=1))
        heed = np.maximum(heed / np.maximum(most[circle[inside], None], 1e-300), LEAST_HEED)
    stresses[inside] += change
    return stresses
