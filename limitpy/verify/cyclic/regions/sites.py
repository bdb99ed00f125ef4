"""Where a mechanism of slabs or walls strains, as the steps of a cycle share that out.

A *site* is one Bernstein polynomial of the strain in a triangle, or of the fold or the jump along one of its sides. Its
strain is the tensor (xx, yy, xy) that multiplies that polynomial, integrated over the triangle or the side.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import RegionCycle
from limitpy.verify.cyclic.regions.bodies import Bodies
from limitpy.verify.findings import floats, indices
from limitpy.verify.region import polynomials
from limitpy.verify.slab.mechanism import Deflection, curvatures, outward_slopes
from limitpy.verify.slab.plate import Plate
from limitpy.verify.wall.mechanism import Flow, jump_rates, symmetric
from limitpy.verify.wall.panel import Panel

TWICE_SHEAR = np.array([1.0, 1.0, 2.0])


@dataclass(frozen=True)
class Sites:
    """In order of triangle: its `inner` sites, and then `along` on each side. Arrays have one row for each site."""

    bodies: Bodies
    inner: int
    along: int
    strains: Floats
    weight: Floats  # the thickness of a wall
    triangle: Ints
    across: Ints  # the other triangle that a fold may lie in
    normal: Floats | None  # of each fold of a slab; zero inside a triangle

    def admitted(self, site: Ints, strains: Floats) -> Floats:
        """Along a side a slab can only fold, and a head is rigid."""
        if self.normal is None:
            return strains
        fold = self.normal[site][:, [0, 1, 0]] * self.normal[site][:, [0, 1, 1]]
        folded = fold * ((fold * strains) @ TWICE_SHEAR)[:, None]
        return (
            np.where(fold.any(axis=1, keepdims=True), folded, strains) * ~self.bodies.rigid[self.triangle[site], None]
        )

    def shared(self, cycle: RegionCycle) -> tuple[Ints, Ints, Floats]:
        """The site, the step and the tensor of every strain. The first step also has whatever the others leave."""
        site = indices(cycle.site, "the cycle's sites", len(self.triangle), None)
        step = indices(cycle.step, "the cycle's steps", len(cycle.factors), len(site))
        strains, rest = (
            self.admitted(site, floats(cycle.strains, "the cycle's strains", len(site), 3)),
            self.strains.copy(),
        )
        np.subtract.at(rest, site, strains)
        every = np.arange(len(rest))
        return np.append(site, every), np.append(step, 0 * every), np.vstack([strains, self.admitted(every, rest)])

    @property
    def points(self) -> Floats:
        """The centroid of each site's polynomial."""
        mesh, ends = self.bodies.laid.layout.mesh, self.along * polynomials.corner_moments(self.along, 2)
        sides = [np.roll(np.pad(ends, ((0, 0), (0, 1))), side, axis=1) for side in range(3)]
        weights = np.vstack([self.inner * polynomials.corner_moments(self.inner, 3), *sides])
        return mesh.origin + (weights @ mesh.vertices[mesh.triangles]).reshape(-1, 2)

    def dissipation(self, site: Ints, strains: Floats) -> Floats:
        own, other = (self.bodies.dissipation(triangle[site], strains) for triangle in (self.triangle, self.across))
        return np.minimum(own, other) * self.weight[site]

    def means(self, stresses: Floats, degree: int) -> Floats:
        """The mean (cases, sites, 3) of fields on this mesh under each site's polynomial, by Gauss's rule."""
        t, weights = np.polynomial.legendre.leggauss(polynomials.HIGHEST_DEGREE + 1)
        t, weights = (t + 1) / 2, weights / 2
        xi, eta = np.repeat(t, len(t)), np.outer(1 - t, t).ravel()
        points, areas = np.column_stack([1 - xi - eta, xi, eta]), np.outer(weights * (1 - t), weights).ravel()
        tests = polynomials.basis(polynomials.degree_of(self.inner, "the strains"), points).T * areas
        rows = [tests @ polynomials.basis(degree, points)]
        tests, first = polynomials._line_basis(self.along - 1, t).T * weights, np.column_stack([1 - t, t, 0 * t])
        rows += [tests @ polynomials.basis(degree, np.roll(first, side, axis=1)) for side in range(3)]
        table = np.vstack(rows)
        return ((table / table.sum(axis=1, keepdims=True)) @ stresses).reshape(len(stresses), -1, 3)


def _each_site(inside: Floats, on_sides: Floats) -> Floats:
    """From (triangles, inner, ...) and (sides, along, ...)."""
    return np.hstack([inside, on_sides.reshape(len(inside), -1, *inside.shape[2:])]).reshape(-1, *inside.shape[2:])


def _sites(laid: Plate | Panel, inside: Floats, on_sides: Floats, across: Ints) -> Sites:
    mesh, (count, inner, _), along = laid.layout.mesh, inside.shape, on_sides.shape[1]
    lengths = mesh.edge_length[mesh.edge]
    strains = _each_site(inside * mesh.area[:, None, None] / inner, on_sides * lengths[:, None, None] / along)
    triangle = np.repeat(np.arange(count), inner + 3 * along)
    other = _each_site(np.repeat(np.arange(count)[:, None], inner, axis=1), np.repeat(across[:, None], along, axis=1))
    if isinstance(laid, Panel):
        return Sites(Bodies.of(laid), inner, along, strains, laid.thickness[triangle], triangle, triangle, None)
    normal = _each_site(np.zeros((count, inner, 2)), np.repeat(mesh.normal[:, None], along, axis=1))
    return Sites(Bodies.of(laid), inner, along, strains, np.ones(len(triangle)), triangle, other, normal)


def of_slabs(plate: Plate, w: Deflection) -> Sites:
    """A fold between two triangles belongs to the side that is in no head, or else to the first."""
    mesh, varying = plate.layout.mesh, w.coefficients - w.coefficients[:, :1]
    slopes, side, held = (
        outward_slopes(mesh, varying, w.degree),
        np.arange(len(mesh.twin)),
        plate.slope_held[mesh.edge],
    )
    rank = side + len(side) * plate.rigid[side // 3]
    owns = (mesh.twin >= 0) & ~held & (rank < rank[mesh.twin])
    folds = np.select([held[:, None], owns[:, None]], [slopes, slopes + slopes[mesh.twin, ::-1]], 0.0)
    across = np.where(owns & ~plate.rigid[mesh.twin // 3], mesh.twin, side) // 3
    unit = mesh.normal[:, [0, 1, 0]] * mesh.normal[:, [0, 1, 1]]
    return _sites(plate, curvatures(mesh, varying, w.degree), folds[..., None] * unit[:, None], across)


def of_walls(panel: Panel, flow: Flow) -> Sites:
    """A jump between two triangles belongs to the first of its sides, unless it is a seam."""
    mesh, side = panel.layout.mesh, np.arange(len(panel.layout.mesh.twin))
    rates = symmetric(polynomials.gradient(flow.velocities, flow.degree, mesh.gradients))
    jumps = jump_rates(panel, flow, polynomials.on_sides(flow.velocities, flow.degree))
    return _sites(panel, rates, jumps * (flow.is_seam[mesh.edge] | (side < mesh.twin))[:, None, None], side // 3)
