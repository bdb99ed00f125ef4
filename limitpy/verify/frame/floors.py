"""The nodes of a floor move as one body in plan, and so need only balance as one in ux, uy and rz."""

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify import tolerances
from limitpy.verify.frame.structure import Frame
from limitpy.verify.motion import Misfit

_IN_PLAN = [0, 1, 5]


def _rigid_motions(frame: Frame, nodes: Ints) -> Floats:
    """From the motion of the first node to that of each (nodes, 3, 3), with rotations times the lever."""
    x, y = (frame.points[nodes, :2] - frame.points[nodes[0], :2]).T / frame.lever[5]
    motions = np.tile(np.eye(3), (len(nodes), 1, 1))
    motions[:, 0, 2], motions[:, 1, 2] = -y, x
    return motions


def pooled(frame: Frame, needed: Floats) -> Floats:
    """The forces (nodes, 6) that the nodes lack, with what each floor lacks as a whole at its first node."""
    needed, lever = needed.copy(), frame.lever[_IN_PLAN]
    for nodes in frame.floors:
        motions, cells = _rigid_motions(frame, nodes), np.ix_(nodes, np.array(_IN_PLAN))
        resultant = np.einsum("nij,ni->j", motions, needed[cells] / lever)
        restraint, node = np.nonzero((frame.held_node[:, None] == nodes) & ~frame.one_way[:, None])
        held = np.einsum("rij,ri->jr", motions[node], frame.held_direction[restraint][:, _IN_PLAN])
        # Supports that are in line to within the geometry's tolerance give no couple.
        resultant -= held @ np.linalg.pinv(held, tolerances.GEOMETRY) @ resultant
        needed[cells] = 0.0
        needed[nodes[0], _IN_PLAN] = resultant * lever
    return needed


def floor_misfit(frame: Frame, velocities: Floats) -> Misfit:
    sizes, in_plan = np.zeros(len(velocities)), (velocities * frame.lever)[:, _IN_PLAN]
    for nodes in frame.floors:
        sizes[nodes] = np.abs(in_plan[nodes] - _rigid_motions(frame, nodes) @ in_plan[nodes[0]]).max(axis=1)
    return Misfit("compatibility", sizes, lambda node: f"{frame.node_name(node)} does not move with its floor")
