"""The strength in bending of every face of a plan."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from limitpy.arrays import Ints
from limitpy.model import SlabStrength
from limitpy.regions.strength import PADDING, Batches
from limitpy.strength.plates import CRITERIA


class Strengths(Batches):
    bars = slice(0, 4)

    def __init__(self, faces: Sequence[SlabStrength]) -> None:
        self._faces = faces
        table = np.array([(face.mx, face.my, face.mx_top, face.my_top) for face in faces])
        self.unit = float(table.max()) or 1.0
        self.capacities = table / self.unit
        self.criterion = np.array([face.criterion for face in faces])
        self.angle = np.radians([face.angle for face in faces])
        self._take(np.arange(len(faces)))

    def _take(self, face: Ints) -> None:
        self.angle = self.angle[face]
        arrays = self.capacities[:, :2], self.capacities[:, 2:], self.angle
        self._domains = {name: CRITERIA[name](*arrays) for name in np.unique(self.criterion)}

    @cached_property
    def padded(self) -> Strengths:
        """The same with no capacity near zero. It measures strains that dissipate nothing, for refinement."""
        table = self.unit * np.maximum(self.capacities, PADDING)
        return Strengths(
            [SlabStrength(x.criterion, a, b, c, d, x.angle) for x, (a, b, c, d) in zip(self._faces, table, strict=True)]
        )
