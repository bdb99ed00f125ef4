"""The elastic stresses of slabs or walls on one mesh, in the unknowns and the equilibrium of their static program."""

from __future__ import annotations

import math

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats
from limitpy.elasticity.linear import Elastic, State, blocks
from limitpy.elasticity.region import Region
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh

RELIEVED = 1e-9  # of the stress under full restraint: a temperature that causes less causes none


class Fields:
    """The `stresses` (triangles, count, 3, groups) and the multipliers `motion` (equations, groups) of each group.

    All groups share one factorisation. The stresses are Bernstein coefficients in the plan's units, and each group's
    are in exact equilibrium with its loads under `static`. Raises `Unbalanced` if a group drives a free motion.
    """

    def __init__(self, region: Region, mesh: Mesh, degree: int) -> None:
        self.region, self.mesh, self.degree = region, mesh, degree
        self.static = static = region.static(mesh, degree)
        self._mass, area = bernstein.mean_products(degree, degree), mesh.geometry.area
        moduli = np.linalg.inv(region.compliance)[mesh.face]
        size, columns = 3 * len(self._mass), static.layout.columns
        stiffness = np.einsum("ab,tij->taibj", np.linalg.inv(self._mass), moduli / area[:, None, None])

        loads = np.column_stack([static.vector(region.plan.loads(group)) for group in region.groups])
        strains, imposed = region.strains(mesh, degree), np.zeros((columns.size, len(region.groups)))
        imposed[columns] = np.einsum("t,ab,tbig->taig", area, self._mass, strains).reshape(*columns.shape, -1)
        state = self._solved(blocks(stiffness.reshape(-1, size, size), columns), loads[static.free], imposed)
        self.stresses, self.motion = state.stresses[columns].reshape(strains.shape), np.zeros(loads.shape)
        self.motion[static.free] = state.motion
        restrained = np.abs(moduli[:, None] @ strains).max(axis=(0, 1, 2))
        self.stresses *= np.abs(self.stresses).max(axis=(0, 1, 2)) > RELIEVED * restrained

    def _solved(self, stiffness: sparse.csr_array, loads: Floats, imposed: Floats) -> State:
        self._elastic = Elastic(self.static.balance[self.static.free], stiffness)
        return self._elastic.solve(loads, imposed)

    def energies(self, stresses: Floats) -> Floats:
        """Twice the energy in each triangle of coefficients (triangles, count, 3)."""
        strains = stresses @ self.region.compliance[self.mesh.face]
        return self.mesh.geometry.area * np.maximum(((self._mass @ stresses) * strains).sum(axis=(1, 2)), 0.0)

    def distance(self, coarse: Fields, weights: Floats) -> tuple[float, Floats]:
        """The relative distance in energy from the fields of one degree less, and each triangle's share of it."""
        lattice = bernstein.lattice(self.degree)[0]
        raised = np.linalg.solve(bernstein.values(self.degree, lattice), bernstein.values(coarse.degree, lattice))
        stresses = self.stresses @ weights
        shares = self.energies(stresses - raised @ (coarse.stresses @ weights))
        return math.sqrt(shares.sum() / (self.energies(stresses).sum() or 1.0)), shares

    def loose(self) -> bool:
        """Whether a body can move freely. Equations on edges may depend on each other, so only inner ones are tried."""
        layout = self.static.layout
        inner = layout.rows[:, np.atleast_2d(layout.on_area).any(axis=0)]
        return self._elastic.loose(np.flatnonzero(np.isin(self.static.free, inner)))
