"""What each member resists buckling with."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from limitpy.arrays import Bools, Floats
from limitpy.elasticity.members import compliances, missing
from limitpy.frames.frame import Frame

# EA, over the largest EI / length², of a beam that keeps its length. More would lose its bending in rounding error.
RIGID = 1e8


class Members:
    """Arrays over the members. A stiffness that a member lacks, or that a plane frame has no use for, is zero."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self.space = frame, frame.model.dimension == 3
        self.beam: Bools = frame.types == "beam"
        axial, stiff = compliances(frame)[:, 0], frame.types != "cable"
        self.EI = np.nan_to_num(self.given("EI")) * stiff
        weak = self.given("EI_weak")
        self.EI_weak = np.where(np.isnan(weak) | (weak == 0), self.EI, weak) * (self.EI > 0) * self.space
        self.bends: Bools = self.EI > 0
        self.GJ, self.ECw = (np.nan_to_num(self.given(key)) * self.bends * self.space for key in ("GJ", "ECw"))
        self.twists: Bools = (self.GJ > 0) | (self.beam & (self.ECw > 0))
        self.ECw *= self.twists
        if (limp := np.flatnonzero(self.beam & ~self.twists & self.space)).size:
            section = list(frame.model.members.values())[limp[0]].section
            raise missing(frame.model, section, "GJ", "buckling in space, where it may not be zero,", "E and nu")
        self.EA = self._axial(axial)

        self.shear_centre = np.zeros((len(axial), 2))  # along ey and ez, from the centroid
        self.asymmetry = np.zeros((len(axial), 2))  # Wagner's β, for M and for M_weak
        self.polar = (self.EI + self.EI_weak) * axial * self.twists  # the square of the polar radius
        self.foundation = np.zeros((len(axial), 3))  # against movement along ey and ez, and against twist

    def given(self, key: str) -> Floats:
        """A property of each member's section, NaN where it is unknown."""
        return np.array([getattr(section, key) for section in self.frame.sections], float)[self.frame.section]

    def names(self, which: Bools) -> list[str]:
        return [name for name, chosen in zip(self.frame.member_index, which.tolist(), strict=True) if chosen]

    def _axial(self, compliance: Floats) -> Floats:
        stiffness = np.divide(1.0, compliance, out=np.full(len(compliance), np.inf), where=compliance > 0)
        if not self.beam.any():
            return stiffness
        across = (np.maximum(self.EI, self.EI_weak) / self._runs() ** 2)[self.beam].max()
        most = max(RIGID * across, 1e3 * stiffness[~self.beam].max(initial=0.0))
        return np.minimum(stiffness, most)

    def _runs(self) -> Floats:
        """The length of the chain that each member is part of, between nodes at which more than two meet."""
        ends, count = self.frame.ends, len(self.beam)
        inner = np.bincount(ends.ravel())[ends] == 2
        joins = sparse.csr_array((np.ones(inner.sum()), (np.nonzero(inner)[0], ends[inner])), (count, ends.max() + 1))
        chain = connected_components(joins @ joins.T, directed=False)[1]
        return np.bincount(chain, self.frame.length)[chain]
