"""The strength of every face of a drawing, in batches by criterion."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from copy import copy
from typing import ClassVar, Self

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.program import Points
from limitpy.strength.plates import Domain

PADDING = 0.2  # of the largest capacity: the least that a padded strength has


class Batches(ABC):
    """Capacities are held in units of the largest, `unit`."""

    unit: float
    capacities: Floats  # (faces, any number)
    criterion: Ints  # (faces,): the key of each one's domain
    bars: ClassVar[slice]  # those of the capacities that reinforcement gives
    _domains: Mapping[str, Domain]  # each with an entry for every face

    @abstractmethod
    def _take(self, face: Ints) -> None:
        """Keep these faces of all else that is known by face, and state the domains of the present capacities."""

    def reinforced(self, face: Ints, bars: Floats) -> Self:
        """The strengths of these faces, in this order, with other capacities (faces, layers) from their bars."""
        other = copy(self)
        other.capacities, other.criterion = self.capacities[face], self.criterion[face]
        other.capacities[:, self.bars] = bars
        other._take(face)
        return other

    @property
    @abstractmethod
    def padded(self) -> Batches:
        """Strengths under which every strain that matters dissipates something. They guide refinement."""

    def batches(self, face: Ints) -> Iterator[tuple[Ints, Domain]]:
        """For points on these faces: the points of each criterion, with their domain."""
        for name, domain in self._domains.items():
            points = np.flatnonzero((self.criterion == name)[face])
            if points.size:
                yield points, domain.take(face[points])

    def _each(self, view: str, face: Ints, tensors: Floats) -> Floats:
        values = np.zeros(len(face))
        for points, domain in self.batches(face):
            values[points] = getattr(domain, view)(tensors[points])
        return values

    def gauge(self, face: Ints, stresses: Floats) -> Floats:
        return self._each("gauge", face, stresses)

    def support(self, face: Ints, strains: Floats) -> Floats:
        return self._each("support", face, strains)

    def excess(self, face: Ints, strains: Floats) -> Floats:
        return self._each("excess", face, strains)

    def points(self, face: Ints, columns: Ints, unknowns: int) -> list[Points]:
        """Stress points on these faces, whose stresses are the unknowns in `columns` (points, 3)."""
        return [Points.on_unknowns(domain.conic(), columns[index], unknowns) for index, domain in self.batches(face)]
