"""Moving vertices downhill, without leaving the drawing or spoiling a triangle."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from limitpy.arrays import Floats
from limitpy.mesh.mesh import Geometry, Mesh

THINNEST = 0.002  # no move makes a triangle's height a smaller part of its length than this


def allowed(mesh: Mesh, shifts: Floats) -> Floats:
    """The part of each vertex's shift that keeps it on its segment of the drawing, or at its node."""
    shifts = shifts.copy()
    triangle, side = np.nonzero(mesh.segment >= 0)
    vertex = np.concatenate([mesh.triangles[triangle, side], mesh.triangles[triangle, (side + 1) % 3]])
    tangent = np.tile(mesh.geometry.tangents[triangle, side], (2, 1))
    shifts[vertex] = tangent * (shifts[vertex] * tangent).sum(axis=1, keepdims=True)
    shifts[: mesh.pinned] = 0.0
    return shifts


def downhill(mesh: Mesh, gradient: Floats, calm: float) -> Floats:
    """A shift for each vertex against the gradient, about as long as its triangles are deep in that direction.

    Shifts fade where the gradient is under the part `calm` of its mean.
    """
    slopes = mesh.geometry.slopes
    metric = np.zeros((len(mesh.vertices), 2, 2))
    np.add.at(metric, mesh.triangles, slopes[..., None] * slopes[..., None, :])
    metric /= np.maximum(np.bincount(mesh.triangles.ravel(), minlength=len(metric)), 1)[:, None, None]
    metric += np.eye(2) * (5e-4 * np.trace(metric, axis1=1, axis2=2)[:, None, None] + 1e-12)
    shifts = allowed(mesh, np.linalg.solve(metric, -allowed(mesh, gradient)[..., None])[..., 0])
    sizes = np.sqrt(np.einsum("vi,vij,vj->v", shifts, metric, shifts))
    return shifts / (sizes + calm * sizes.mean() + 1e-300)[:, None]


def moved(mesh: Mesh, shifts: Floats) -> Mesh:
    """The mesh with these shifts, each cut back as far as the triangles round it need."""
    shifts, before = allowed(mesh, shifts), mesh.geometry
    for attempt in range(1000):
        after = Geometry((mesh.vertices + shifts)[mesh.triangles])
        spoilt = (after.area < 0.3 * before.area) | (after.quality < np.minimum(THINNEST, before.quality))
        if not spoilt.any():
            break
        shifts[np.unique(mesh.triangles[spoilt])] *= 0.5 if attempt < 3 else 0.0
    return replace(mesh, vertices=mesh.vertices + shifts)
