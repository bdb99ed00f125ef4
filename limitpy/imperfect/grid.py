"""The subdivided frame, with its supports' freedoms and its initial shapes kept as further unknowns.

One matrix then holds the stiffness, the reactions, and the loads that the imperfections amount to.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from functools import cached_property

import numpy as np
from scipy import sparse

from limitpy.arrays import Bools, Floats
from limitpy.critical import basis
from limitpy.critical.freedoms import SIDE, TWIST, UP, Freedoms
from limitpy.critical.matrices import Stress, geometric, load_vector, scales, stiffness
from limitpy.critical.members import Members
from limitpy.critical.mesh import PHI, PHI1, PHI2, U1, V1, V2, W1, W2, Mesh, Strain, U, V, W
from limitpy.critical.statics import Stage, Statics
from limitpy.elasticity.members import imposed_strains
from limitpy.frames.frame import PLANE_FREEDOMS, Frame
from limitpy.frames.loads import Spans, locate, powers
from limitpy.imperfect.shapes import Pattern

PARTS = np.linspace(0.0, 1.0, 13)  # of an element, at which everything is sampled
BIMOMENT = 6  # follows (N, M, M_weak, T, V, V_weak)
_FITTED = (1 - np.cos(np.linspace(0.0, np.pi, basis.SIZE))) / 2


class _Unsupported(Frame):
    @property
    def freedoms(self) -> sparse.csr_array:
        used = np.isin(np.arange(6), PLANE_FREEDOMS) | (self.model.dimension == 3)
        return sparse.eye_array(6 * len(self.points), format="csr")[np.flatnonzero(np.tile(used, len(self.points)))]

    @property
    def lifting(self) -> Bools:
        return np.zeros(self.freedoms.shape[0], bool)


def _freed(members: Members) -> Members:
    freed, frame = copy(members), _Unsupported.__new__(_Unsupported)
    vars(frame).update(vars(members.frame))
    freed.frame = frame
    return freed


class Grid:
    """For one stage of loading. Motions are on the unknowns of `mesh`, and `allowed` spans those that are free.

    Motions and loads have a column for the perfect frame and one for each pattern. Samples are at `PARTS`.
    """

    def __init__(self, statics: Statics, stage: Stage, elements: Spans, patterns: Sequence[Pattern]) -> None:
        self.statics, self.stage, self.patterns = statics, stage, patterns
        self.mesh = mesh = Mesh(_freed(statics.members), statics.loads.spans, stage.slack, stage.lifted, elements)
        held = copy(mesh)
        held.freedoms = Freedoms(statics.members, elements, stage.slack, stage.lifted)
        held.size, outer = held.freedoms.size, len(held.freedoms.node)
        inner = sparse.eye_array(mesh.size, held.size, k=outer - len(mesh.freedoms.node))
        inner = inner @ sparse.diags_array(1.0 * (np.arange(held.size) >= outer))
        self.allowed = sparse.csr_array(mesh.freedoms.nodes.T @ held.freedoms.nodes + inner)
        self.elastic = stiffness(mesh)
        self.scale, springs = scales(held, self.restricted(self.elastic))
        self.springs = sparse.diags_array(springs * (statics.loose or stage.slack.any() or stage.lifted.any()))

        self.member = np.repeat(elements.member, len(PARTS))
        self.position = elements.position(np.arange(len(elements.member))[:, None], PARTS).ravel()
        self._after = np.tile(PARTS < 1, len(elements.member))
        self._samplers: dict[Strain, sparse.csr_array] = {}
        wide = self._widened()
        self._base, self._rate = (self._terms(wide, stress) for stress in (stage.base, stage.rate))

    def restricted(self, matrix: sparse.csr_array) -> sparse.csr_array:
        return sparse.csr_array(self.allowed.T @ matrix @ self.allowed)

    def _widened(self) -> Mesh:
        mesh, wide, elements = self.mesh, copy(self.mesh), self.mesh.elements
        member, length = elements.member[:, None], elements.length[:, None]
        fit = np.linalg.inv(basis.values(_FITTED, length, 0))
        y, z = mesh.members.shear_centre[elements.member].T[..., None]
        fields, nodes = [[field] for field in mesh.freedoms.fields], [mesh.freedoms.nodes]
        for pattern in self.patterns:
            local = pattern.at(member, elements.start[:, None] + length * _FITTED)
            local[..., :3] = local[..., :3] @ mesh.frame.axes[elements.member].transpose(0, 2, 1)
            local[..., SIDE] -= z * local[..., TWIST]
            local[..., UP] += y * local[..., TWIST]
            for field, column in zip(fields, (fit @ local).reshape(-1, 4).T, strict=True):
                field.append(sparse.csr_array(column[:, None]))
            nodes.append(sparse.csr_array(pattern.nodes.reshape(-1, 1)))
        wide.size, wide.freedoms = mesh.size + len(self.patterns), copy(mesh.freedoms)
        wide.freedoms.fields = [sparse.hstack(field, "csr") for field in fields]
        wide.freedoms.nodes = sparse.hstack(nodes, "csr")
        return wide

    def _terms(self, wide: Mesh, stress: Stress) -> tuple[sparse.csr_array, Floats]:
        """The geometric stiffness, and the loads that the patterns amount to."""
        size, whole = self.mesh.size, geometric(wide, stress)
        loads = -whole[:size, size:].toarray()
        if wide.members.space and any(kinked := [pattern.kinked for pattern in self.patterns]):
            # Across a kink Δθ at a member's end, the moment C does the work ½ C·δθ×Δθ. Here it is as an integral.
            _, M, M_weak, T, shear, shear_weak = wide.forces(stress.cubics) / 2
            kinks = [(M, PHI1, V1), (shear, PHI, V1), (M, PHI, V2), (-T, W1, V2), (-T, W2, V1)]
            kinks += [(-M_weak, PHI1, W1), (-shear_weak, PHI, W1), (-M_weak, PHI, W2), (T, V1, W2), (T, V2, W1)]
            loads -= wide.matrix(kinks)[:size, size:].toarray() * kinked
        return whole[:size, :size], loads

    def geometric(self, factor: float) -> sparse.csr_array:
        return self._base[0] + factor * self._rate[0]

    def cases(self, factor: float) -> dict[str, float]:
        base, rate = self.stage.base.factors, self.stage.rate.factors
        return {case: base.get(case, 0.0) + factor * rate.get(case, 0.0) for case in {**base, **rate}}

    def loads(self, factor: float) -> Floats:
        """Without temperature and misfit."""
        return np.column_stack([self._applied[0] + factor * self._applied[1], self._base[1] + factor * self._rate[1]])

    @cached_property
    def _applied(self) -> list[Floats]:
        limp = self.scaled(np.zeros((2, 1)), 0.0)
        return [load_vector(limp, self.statics.loads, each.factors) for each in (self.stage.base, self.stage.rate)]

    def imposed(self, factor: float) -> Floats:
        """The stretch and the curvature (members, 2) of temperature and misfit."""
        return self._imposed[0] + factor * self._imposed[1]

    @cached_property
    def _imposed(self) -> list[Floats]:
        return [imposed_strains(self.mesh.frame, each.factors)[:, :2] for each in (self.stage.base, self.stage.rate)]

    def scaled(self, bending: Floats, stretch: Bools | float = 1.0, bed: float = 1.0) -> Mesh:
        """The mesh with factors on each member's stiffnesses. `bending` (2, members) is on EI, and on the others."""
        mesh, members = copy(self.mesh), copy(self.mesh.members)
        for key in ("EI", "EI_weak", "GJ", "ECw"):
            setattr(members, key, getattr(members, key) * bending[int(key != "EI")])
        members.EA, members.foundation, mesh.members = members.EA * stretch, members.foundation * bed, members
        return mesh

    def sampler(self, strain: Strain) -> sparse.csr_array:
        """From the unknowns to the samples."""
        if strain not in self._samplers:
            self._samplers[strain] = self.mesh.at(strain, self.member, self.position, self._after)
        return self._samplers[strain]

    def axial(self, factor: float) -> tuple[Floats, Floats]:
        """The first-order axial force at the samples, and its mean in each member."""
        spans, cubics = self.mesh.spans, self.stage.cubics(factor)[:, :, 0]
        span, part = locate(spans, self.member, self.position, self._after)
        mean = np.bincount(spans.member, spans.length * (cubics @ (1 / np.arange(1, 5)))) / self.mesh.frame.length
        return (powers(part) * cubics[span]).sum(axis=1), mean

    def forces(self, members: Members, strained: Floats, imposed: Floats) -> Floats:
        """The forces and the bimoment (samples, columns, 7) of these strains. N is the mean along the member."""

        def force(stiffness: Floats, strain: Strain, free: Floats | None = None) -> Floats:
            if not stiffness.any():
                return np.zeros((len(self.member), strained.shape[1]))
            values = self.sampler(strain) @ strained
            values[:, 0] -= 0.0 if free is None else free[self.member]
            return (stiffness * ~self.mesh.slack)[self.member, None] * values

        return np.stack(
            [
                force(members.EA, U1, imposed[:, 0]),
                force(members.EI, W2, imposed[:, 1]),
                force(members.EI_weak, V2),
                force(members.GJ, PHI1) - force(members.ECw, (TWIST, 3)),
                force(members.EI, (UP, 3)),
                force(members.EI_weak, (SIDE, 3)),
                force(members.ECw, PHI2),
            ],
            axis=-1,
        )

    def movements(self, motions: Floats) -> Floats:
        """The centroid's global translation and the twist (samples, columns, 4)."""
        local = np.stack([self.sampler(strain) @ motions for strain in (U, V, W, PHI)], axis=-1)
        y, z = self.mesh.members.shear_centre[self.member].T[..., None]
        local[..., SIDE] += z * local[..., TWIST]
        local[..., UP] -= y * local[..., TWIST]
        local[..., :3] = local[..., :3] @ self.mesh.frame.axes[self.member]
        return local
