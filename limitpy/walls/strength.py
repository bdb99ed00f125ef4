"""The strength of every face of an elevation, as a force per unit length: a stress times the thickness."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.model import WallStrength
from limitpy.regions.strength import PADDING, Batches
from limitpy.strength.membranes import Concrete, Coulomb, CoulombSheet
from limitpy.strength.plates import HAIR, VonMises, mohr


def _domain(face: WallStrength) -> str:
    if face.plane == "strain":
        return "coulomb"
    return face.criterion if face.criterion in ("concrete", "von-mises") else "coulomb sheet"


def _capacities(face: WallStrength) -> tuple[float, ...]:
    if face.criterion == "concrete":
        return face.fc, face.ftx, face.fty
    if face.criterion == "von-mises":
        return (face.fy / np.sqrt(3) if face.plane == "strain" else face.fy,) * 3
    return (face.fy / 2 + face.c * np.cos(np.radians(face.phi)),) * 3


class Strengths(Batches):
    """Friction draws its strength from the `confinement` of the fixed loads, so that may set the unit instead."""

    bars = slice(1, 3)

    def __init__(self, faces: Sequence[WallStrength], confinement: float = 0.0) -> None:
        self._faces = faces
        table = np.array([np.multiply(_capacities(face), face.thickness) for face in faces])
        self.criterion = np.array([_domain(face) for face in faces])
        self.friction = np.sin(np.radians([face.phi for face in faces]))
        self.unit = (
            float(max(table.max(), confinement * self.friction[self.criterion == "coulomb"].max(initial=0))) or 1.0
        )
        self.capacities = table / self.unit
        self._take(np.arange(len(faces)))

    def _take(self, face: Ints) -> None:
        self.friction = self.friction[face]
        first, rest = self.capacities[:, 0], self.capacities[:, 1:]
        self._domains = {
            "coulomb": Coulomb(first, self.friction),
            "coulomb sheet": CoulombSheet(first, self.friction),
            "von-mises": VonMises(rest, rest, 0.0 * first),
            "concrete": Concrete(first, rest),
        }

    @property
    def pointed(self) -> bool:
        """Whether zero stress lies on the rim of some domain, so that no scaling brings a stress within it."""
        return not self.capacities.all()

    def used(self, face: Ints, stresses: Floats) -> Floats:
        """The gauge. Without cohesion that is 0 or infinite, so the part of the friction that is used stands for it."""
        (centre, radius), loose = mohr(stresses), (self.criterion == "coulomb") & (self.capacities[:, 0] == 0)
        mobilised = radius / np.maximum(-self.friction[face] * centre + HAIR, np.maximum(radius, HAIR))
        return np.where(loose[face], mobilised, self.gauge(face, stresses))

    @cached_property
    def padded(self) -> Strengths:
        """With some steel in all concrete, and no friction: with that, dissipation is linear and shows no unrest."""

        def pad(face: WallStrength) -> WallStrength:
            if face.plane == "strain":
                return replace(face, c=max(face.c, PADDING * self.unit / face.thickness * bool(face.phi)), phi=0.0)
            least = PADDING * (max(face.ftx, face.fty) or face.fc / 20)
            return replace(face, ftx=max(face.ftx, least), fty=max(face.fty, least))

        return Strengths([pad(face) for face in self._faces])
