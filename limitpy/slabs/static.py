"""The lower bound: moments that are polynomials on each triangle, in exact equilibrium.

By parts, the work of M on the curvature of any continuous deflection w, and on its folds, is

    Σ ∫ −(div div M) w dA  +  Σ ∫ V w ds  +  Σ R w,     V = (div M)·n + ∂Mnt/∂t,   R = the jump of Mnt at a corner,

so these three must match the pressure, the line loads and the point loads. Each is matched coefficient by coefficient.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from limitpy.arrays import Floats
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Geometry
from limitpy.regions.drawing import Hold
from limitpy.regions.elements import Layout, StaticElements
from limitpy.slabs.plan import Plan
from limitpy.strength.plates import folding


class Static(StaticElements[Plan]):
    """A triangle's equations are R at its corners, V and then Mnn along its sides, and div div M inside."""

    @cached_property
    def layout(self) -> Layout:
        mesh, degree = self.mesh, self.degree
        holds = self.plan.holds(mesh)
        count, inside = len(mesh.triangles), bernstein.count(degree - 2)
        parts = [
            (mesh.triangles, holds.vertex),
            (mesh.along_edges(degree), np.repeat(holds.edge, degree)),
            (mesh.along_edges(degree + 1), np.repeat(holds.slope * Hold.BOTH_WAYS, degree + 1)),
            (np.arange(count * inside), np.repeat(holds.triangle, inside)),
        ]
        starts = np.cumsum([0] + [len(hold) for _, hold in parts])
        rows = np.hstack([start + rows.reshape(count, -1) for start, (rows, _) in zip(starts, parts, strict=False)])
        on_area, on_sides = np.zeros(rows.shape[1]), np.zeros((3, rows.shape[1]))
        on_area[-inside:] = 1.0
        on_sides[:, 3 : 3 + 3 * degree] = np.repeat(np.eye(3), degree, axis=1)
        columns = np.arange(3 * count * bernstein.count(degree)).reshape(count, -1)
        return Layout(rows, columns, np.concatenate([hold for _, hold in parts]), on_area, on_sides)

    def local(self, geometry: Geometry) -> Floats:
        degree, slopes = self.degree, geometry.slopes
        count, size = len(slopes), bernstein.count(degree)
        on_side = np.eye(size)[bernstein.sides(degree)]
        (nx, ny), (tx, ty) = np.moveaxis(geometry.normals, -1, 0), np.moveaxis(geometry.tangents, -1, 0)
        twist = np.stack([nx * tx, ny * ty, nx * ty + ny * tx], axis=-1)

        corner = on_side[:, 0, :, None] * (twist - np.roll(twist, 1, axis=1))[:, :, None]
        # (div M)·n is ∂/∂x of (mx nx + mxy ny) plus ∂/∂y of (my ny + mxy nx).
        traction = np.stack([np.stack([nx, 0 * nx, ny], axis=-1), np.stack([0 * ny, ny, nx], axis=-1)], axis=2)
        weights = slopes[:, None] @ traction * geometry.lengths[..., None, None]
        side = np.arange(3)
        weights[:, side, side] -= twist
        weights[:, side, (side + 1) % 3] += twist
        along = bernstein.derivatives(degree)[:, bernstein.sides(degree - 1)].transpose(1, 2, 3, 0)
        shear = along.reshape(3, -1, 3) @ weights
        sign = np.where(self.mesh.owns, 1.0, -1.0)[..., None]
        normal = on_side[..., None] * (sign * folding(geometry.normals))[:, :, None, None]
        inside = -geometry.area[:, None, None, None] * bernstein.hessian(slopes, degree).transpose(0, 2, 3, 1)
        return np.concatenate([part.reshape(count, -1, 3 * size) for part in (corner, shear, normal, inside)], axis=1)
