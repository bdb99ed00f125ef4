"""The strength of every face of a plan, in batches by criterion."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.model import SlabStrength
from limitpy.strength.plates import CRITERIA, Plate

PADDING = 0.2


class Strengths:
    """Capacities are held in units of the largest, `unit`."""

    def __init__(self, faces: Sequence[SlabStrength]) -> None:
        self._faces = faces
        table = np.array([(face.mx, face.my, face.mx_top, face.my_top) for face in faces])
        self.unit = float(table.max()) or 1.0
        self.capacities = table / self.unit
        self.criterion = np.array([face.criterion for face in faces])
        arrays = self.capacities[:, :2], self.capacities[:, 2:], np.radians([face.angle for face in faces])
        self._domains = {name: CRITERIA[name](*arrays) for name in np.unique(self.criterion)}

    @cached_property
    def padded(self) -> Strengths:
        """The same with no capacity near zero. It measures strains that dissipate nothing, for refinement."""
        table = self.unit * np.maximum(self.capacities, PADDING)
        return Strengths(
            [SlabStrength(x.criterion, a, b, c, d, x.angle) for x, (a, b, c, d) in zip(self._faces, table, strict=True)]
        )

    def batches(self, face: Ints) -> Iterator[tuple[Ints, Plate]]:
        """For points on these faces: the points of each criterion, with their domain."""
        for name, domain in self._domains.items():
            points = np.flatnonzero((self.criterion == name)[face])
            if points.size:
                yield points, domain.take(face[points])

    def gauge(self, face: Ints, moments: Floats) -> Floats:
        gauge = np.zeros(len(face))
        for points, domain in self.batches(face):
            gauge[points] = domain.gauge(moments[points])
        return gauge

    def support(self, face: Ints, curvatures: Floats) -> Floats:
        dissipation = np.zeros(len(face))
        for points, domain in self.batches(face):
            dissipation[points] = domain.support(curvatures[points])
        return dissipation
