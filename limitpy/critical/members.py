"""What each member resists buckling with."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from limitpy.arrays import Bools, Floats
from limitpy.elasticity.members import compliances, missing
from limitpy.frames.frame import Frame
from limitpy.model import Model
from limitpy.model.members import Foundation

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

        model = frame.model
        names = np.unique([member.section for member in model.members.values()]).tolist()
        table = np.array([_torsion(model, name) for name in names])[frame.section] * self.twists[:, None]
        self.shear_centre = table[:, :2]  # along ey and ez, from the centroid
        self.asymmetry = table[:, 2:4]  # Wagner's β, for M and for M_weak
        about_centre = (self.EI + self.EI_weak) * axial * self.twists + (self.shear_centre**2).sum(axis=1)
        self.polar = np.where(np.isnan(table[:, 4]), about_centre, table[:, 4] ** 2)  # the polar radius, squared
        self.lopsided: Bools = table[:, 5] > 0
        beds = [member.foundation or Foundation() for member in model.members.values()]
        # Against movement along ey and ez, and against twist. In a plane, ez is across the member.
        self.foundation = np.array([(bed.y, bed.z, bed.twist) if self.space else (0.0, bed.y, 0.0) for bed in beds])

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


def _torsion(model: Model, name: str) -> list[float]:
    """A section's shear centre, its two β, its polar radius or NaN, and whether its asymmetry is not fully known."""
    written, solid = model.sections[name], model.capacities(name).solid
    centre, wagner, unknown = written.shear_centre, written.wagner, False
    if solid is not None and solid.shape.kind in ("tee", "polygon"):
        shape, moment = solid.shape, solid.shape.centred.moment
        third = np.array([moment(0, 3) + moment(2, 1), moment(3, 0) + moment(1, 2)]) / [shape.I, shape.I_weak]
        if centre is None and shape.kind == "tee":
            centre = 0.0, float(shape.centred.corners[:, 1].max()) - dict(shape.dimensions)["tf"] / 2
        skew = abs(moment(1, 1)) > 1e-3 * np.sqrt(shape.I * shape.I_weak)
        unknown = skew or (centre is None and np.abs(third).max() > 1e-3 * np.sqrt(shape.area))
        if wagner is None and centre is not None:
            wagner = third[0] - 2 * centre[1], third[1] - 2 * centre[0]
    radius = np.nan if written.polar_radius is None else written.polar_radius
    return [*(centre or (0.0, 0.0)), *(wagner or (0.0, 0.0)), radius, unknown]
