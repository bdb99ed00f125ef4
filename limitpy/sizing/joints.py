"""Strong columns with weak beams: at each joint, the columns' moments must exceed the beams' by a ratio.

Each column's end has an unknown moment, which must be within its strength beside its axial force in every loading.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.history.storeys import ACROSS, UPRIGHT
from limitpy.sizing.planes import Planes
from limitpy.sizing.statics import Statics
from limitpy.sizing.task import STRONG_COLUMNS, Task, Trial


class Joints:
    """One condition for each joint with a column above it, and each sense of sway along x and y."""

    def __init__(self, task: Task, statics: Statics) -> None:
        frame, up = statics.frame, np.eye(3)[task.model.dimension - 1]
        pushes = np.vstack([sense * np.eye(3)[: task.model.dimension - 1] for sense in (1, -1)])
        slope = frame.axes[:, 0] @ up
        upright = np.abs(slope) > UPRIGHT
        acting = upright | (np.abs(pushes @ frame.axes[:, 0].T) > ACROSS)
        push, member, end = np.nonzero(acting[..., None] & ~frame.released)
        node, column = frame.ends[member, end], upright[member]
        joint, held = push * len(frame.points) + node, [frame.node_index[name] for name in task.model.supports]
        rising = column & ((slope[member] > 0) == (end == 0)) & ~np.isin(node, held)
        joints = np.intersect1d(joint[rising], joint[~column])
        if not joints.size:
            cause = "no beam is rigidly joined to a column that goes on above it, so there is no joint to apply it to"
            raise task.model.error(("design", STRONG_COLUMNS), cause, "Remove it")

        # The node turns its beams one way and its columns the other.
        turned = np.einsum("pij,pj->pi", frame.to_local[member, :, 3:], np.cross(up, pushes)[push]) * (1 - np.eye(6)[3])
        turned *= ((2 * end - 1) * (2 * column - 1))[:, None] * (np.abs(turned) > 1e-9)
        columns, beams = (np.flatnonzero(np.isin(joint, joints) & kind) for kind in (column, ~column))
        self.of_columns, self.of_beams = (
            sparse.csr_array(
                (np.ones(len(ends)), (np.searchsorted(joints, joint[ends]), np.arange(len(ends)))),
                (len(joints), len(ends)),
            )
            for ends in (columns, beams)
        )
        self.beams: Ints = member[beams]
        self._bending = turned[beams]
        self.moments: Floats = turned[columns] * statics.units[1]  # the forces of a unit of each unknown
        self._part = 1.0 * end[columns]
        self._span = np.searchsorted(statics.spans.member, member[columns] + end[columns]) - end[columns]

    def beam_moments(self, trial: Trial) -> Floats:
        """The full moments of the sections: neither an axial force nor buckling may be counted on to lessen them."""
        frame = trial.frame
        table = np.array([[each.Mp, each.Mp_neg, each.Mp_weak] for each in frame.sections])[frame.section[self.beams]]
        strong, weak = self._bending[:, 1], self._bending[:, 2]
        sizes = np.column_stack([np.maximum(strong, 0.0), np.maximum(-strong, 0.0), np.abs(weak)])
        moments = (sizes * np.where(sizes > 0, table, 0.0)).sum(axis=1)
        if np.isinf(moments).any():
            name = list(frame.member_index)[self.beams[moments.argmax()]]
            cause = f"no column can be stronger than beam {name!r}, whose moment is unlimited"
            raise trial.task.model.error(("design", STRONG_COLUMNS), cause, "Give its section an Mp, or design it")
        return moments

    def places(self, loading: int, normal: Floats) -> Planes:
        return Planes.at(loading, self._span, self._part, normal, np.arange(len(self._span)))
