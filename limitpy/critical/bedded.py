"""The first-order forces of a frame on elastic foundations, which `ElasticFrame` leaves out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats
from limitpy.critical.matrices import load_vector, scales, stiffness
from limitpy.critical.members import Members
from limitpy.critical.mesh import PHI1, U1, V2, W2, Mesh
from limitpy.critical.roots import Factors
from limitpy.elasticity.linear import Unbalanced
from limitpy.elasticity.members import imposed_strains
from limitpy.frames.loads import MemberLoads, powers

REACH = 0.7  # radians of a foundation's wave in one span, along which each force is then taken as a cubic
MOST_SPANS = 500  # of a member
PARTS = np.array([0.0, 0.25, 0.75, 1.0])  # of a span, at which its cubics are fitted


class BeddedFrame:
    """Raises `Unbalanced` if a group of loads drives a free motion."""

    def __init__(self, members: Members, groups: Sequence[Mapping[str, float]]) -> None:
        frame, self._members = members.frame, members
        if np.isin(frame.types, ("cable", "strut")).any() or frame.lifting.any():
            where = "members", members.names(members.foundation.sum(axis=1) > 0)[0], "foundation"
            cause = "buckling cannot take a foundation together with cables, struts or lift-off supports"
            raise frame.model.error(where, cause, "Make those that act bars or plain supports, and remove the others")
        self.loads = MemberLoads(frame, self._cuts())
        mesh = Mesh(members, self.loads.spans, np.zeros(len(frame.length), bool), np.zeros(len(frame.points), bool))
        elastic = stiffness(mesh)
        scale, springs = scales(mesh, elastic)
        solve = Factors(elastic + sparse.diags_array(springs), mesh.freedoms.order).solve

        def balanced(load: Floats) -> Floats:
            motion = solve(load)
            if springs @ motion**2 > 0.3 * (load @ motion):
                raise Unbalanced
            for _ in range(3):
                motion += solve(load - elastic @ motion)
            return motion

        motions = [balanced(load_vector(mesh, self.loads, group)) for group in groups]
        self._cubics = np.array([self._forces(mesh, *pair) for pair in zip(groups, motions, strict=True)])
        try:
            self.loose = not balanced(np.random.default_rng(0).standard_normal(mesh.size) * scale**0.5).any()
        except Unbalanced:
            self.loose = True

    def _cuts(self) -> Floats:
        members, length = self._members, self._members.frame.length
        resisting = np.column_stack([members.EI_weak, members.EI, members.GJ + members.ECw / length**2])
        waves = (members.foundation / np.where(resisting > 0, resisting, np.inf)) ** np.array([0.25, 0.25, 0.5])
        count = np.clip(np.ceil(waves.max(axis=1) * length / REACH), 1, MOST_SPANS).astype(int)
        member = np.repeat(np.arange(len(count)), count)
        return np.column_stack(
            [member, (np.arange(len(member)) - np.searchsorted(member, member)) * (length / count)[member]]
        )

    def _forces(self, mesh: Mesh, group: Mapping[str, float], motion: Floats) -> Floats:
        members, spans = self._members, self.loads.spans
        member = np.repeat(spans.member, len(PARTS))
        position, after = (
            (spans.start[:, None] + spans.length[:, None] * PARTS).ravel(),
            np.tile(PARTS < 1, len(spans.member)),
        )

        def fitted(stiffness: Floats, strain: tuple[int, int], imposed: Floats | float = 0.0) -> Floats:
            values = stiffness[member] * (mesh.at(strain, member, position, after) @ motion - imposed)
            return values.reshape(-1, len(PARTS)) @ np.linalg.inv(powers(PARTS)).T

        def slope(cubics: Floats) -> Floats:
            return np.pad(cubics[:, 1:] * [1, 2, 3], ((0, 0), (0, 1))) / spans.length[:, None]

        stretch, curvature = imposed_strains(mesh.frame, group)[member, :2].T
        # The stretch gives the mean axial force, and the loads along the member its variation.
        varying = self.loads.forces(group).cubics[:, :, 0]
        mean = np.bincount(spans.member, spans.length * (varying @ (1 / np.arange(1, 5)))) / mesh.frame.length
        varying[:, 0] += fitted(members.EA, U1, stretch)[:, 0] - mean[spans.member]
        strong, weak = fitted(members.EI, W2, curvature), fitted(members.EI_weak, V2)
        torque = fitted(members.GJ, PHI1) - fitted(members.ECw, (PHI1[0], 3))
        return np.stack([varying, strong, weak, torque, slope(strong), slope(weak)], axis=-1)

    def cubics(self, weights: Floats) -> Floats:
        return np.tensordot(weights, self._cubics, 1)
