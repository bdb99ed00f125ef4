"""Equilibrium of the displaced frame at one load factor: (K + G) u = f − G u₀ + K c.

G is the geometric stiffness of the first-order forces, u₀ the initial shape, u the movement from it, and c the part of
that which has crept. Each mode's share of u₀ thus grows by 1/(1 − λ/λm).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from limitpy.arrays import Bools, Floats
from limitpy.critical.matrices import elastic_terms, stiffness
from limitpy.critical.mesh import U1, V1, W1, W2
from limitpy.critical.roots import Factors, is_symmetric, unsymmetric_roots
from limitpy.imperfect.grid import Grid


class NoRoot(Exception):
    """No stable equilibrium exists."""


class Crept(NamedTuple):
    """What has crept in a group of members: the strains of some `motions`, less the `imposed` ones (members, 2)."""

    members: Bools
    motions: Floats
    imposed: Floats


@dataclass(frozen=True)
class Response:
    """With a column for the perfect frame and one for each pattern."""

    system: System
    motions: Floats
    forces: Floats  # (samples, columns, 7)
    loads: Floats  # that the motions balance, but for the reactions

    def reactions(self, signs: Floats) -> Floats:
        """(nodes, 6), for these factors on the columns."""
        grid, nodes = self.system.grid, self.system.grid.mesh.freedoms.nodes
        given = grid.statics.loads.forces(grid.cases(self.system.factor)).nodes.ravel()
        unfelt = given - nodes @ (nodes.T @ given)
        return (nodes @ (self.system.matrix @ (self.motions @ signs) - self.loads @ signs) - unfelt).reshape(-1, 6)


class System:
    """`moduli` gives E(σ)/E (2, members) from the first-order forces. Without it, the theory is of the first order.

    Raises `NoRoot`.
    """

    def __init__(self, grid: Grid, factor: float, moduli: Callable[[Floats], Floats] | None) -> None:
        self.grid, self.factor, self.imposed = grid, factor, grid.imposed(factor)
        self.axial, self._mean = grid.axial(factor)
        self.second = moduli is not None
        self.thrust = np.zeros(len(self._mean))
        np.maximum.at(self.thrust, grid.member, -self.axial)
        self.moduli = np.ones((2, len(self._mean))) if moduli is None else moduli(grid.stage.cubics(factor))
        if not self.moduli.all():
            raise NoRoot
        self.mesh = grid.scaled(self.moduli)
        elastic = stiffness(self.mesh) if (self.moduli < 1).any() else grid.elastic
        self.matrix = elastic if moduli is None else elastic + grid.geometric(factor)
        self.loads = grid.loads(factor)
        self.loads[:, 1:] *= self.second
        self.loads[:, 0] += self._restrained(self.imposed)

        whole = grid.restricted(self.matrix) + grid.springs
        self._solve: Callable[[Floats], Floats] = np.copy
        if whole.shape[0]:
            even = Factors((whole + whole.T) / 2)
            self._solve, unstable = even.solve, even.negative > 0
            if not is_symmetric(whole, grid.scale):
                own = grid.restricted(elastic) + grid.springs
                if unstable:
                    unstable = any(unsymmetric_roots(own, own - whole, 1, 10.0, lambda: None).factors <= 1)
                self._solve = np.copy if unstable else splu(whole.tocsc()).solve
            if unstable:
                raise NoRoot
        self._parts: dict[bytes, sparse.csr_array] = {}

    def _restrained(self, strains: Floats) -> Floats | float:
        """The load that free stretches and curvatures (members, 2) amount to."""
        if not strains.any():
            return 0.0
        members, at = self.mesh.members, self.mesh.of_members
        return self.mesh.vector([(at(members.EA * strains[:, 0]), U1), (at(members.EI * strains[:, 1]), W2)])

    def _with(self, crept: Sequence[Crept]) -> Floats:
        loads = self.loads.copy()
        for group in crept:
            if (key := group.members.tobytes()) not in self._parts:
                self._parts[key] = stiffness(self.grid.scaled(self.moduli * group.members, group.members, 0.0))
            loads += self._parts[key] @ group.motions
            loads[:, 0] -= self._restrained(group.imposed)
        return loads

    def solve(self, loads: Floats) -> Floats:
        return self.grid.allowed @ self._solve(self.grid.allowed.T @ loads)

    def motions(self, crept: Sequence[Crept] = ()) -> Floats:
        return self.solve(self._with(crept))

    def response(self, crept: Sequence[Crept] = ()) -> Response:
        grid, loads = self.grid, self._with(crept)
        motions = self.solve(loads)
        forces = grid.forces(self.mesh.members, motions, self.imposed)
        for group in crept:
            own = group.members[grid.member]
            forces[own] -= grid.forces(self.mesh.members, group.motions, group.imposed)[own]
        forces[:, 0, 0] += self.axial - self._mean[grid.member]
        return Response(self, motions, forces, loads)

    def weakest(self) -> tuple[int, float]:
        """Near instability: the member and the position at which the softest motion strains the frame most."""
        grid, mesh = self.grid, self.mesh
        motion = self.solve(
            grid.allowed @ (np.random.default_rng(0).standard_normal(len(grid.scale)) * grid.scale**0.5)
        )
        for _ in range(4):
            motion = self.solve(grid.elastic @ motion)
            motion /= np.abs(motion).max() or 1.0
        energy = mesh.integrals([term for terms in elastic_terms(mesh).values() for term in terms], motion)
        # A beam that restrains the columns may store the most, but it is not what buckles.
        work = mesh.integrals([(mesh.of_members(self.thrust), slope, slope) for slope in (V1, W1)], motion)
        member = int((work if work.sum() > 0.1 * energy.sum() else energy).argmax())
        own = np.flatnonzero(grid.member == member)
        moved = np.linalg.norm(grid.movements(motion[:, None])[own, 0, :3], axis=1)
        return member, float(grid.position[own[moved.argmax()]])
