"""The edges of a mesh that lie along members: how forces pass from them to the frame, and how the frame moves them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify import tolerances
from limitpy.verify.frame.loads import places
from limitpy.verify.frame.mechanism import Motion
from limitpy.verify.frame.structure import Frame, carry_motion
from limitpy.verify.motion import Misfit
from limitpy.verify.region.layout import Layout

if TYPE_CHECKING:
    from limitpy.model import Model


@dataclass(frozen=True)
class Track:
    """One row for each edge of each attached member, sorted by member and then along it.

    Values at the two ends of an edge are in the order of its first side, which may run against the member.
    """

    member: Ints
    edge: Ints
    position: Floats  # (rows, 2): distances from the member's first node
    tolerance: float

    def line_loads(self, forces: Floats) -> Floats:
        """Rows for `Passed.line`, from the global force per length (rows, 2, 3) at each end."""
        order = np.argsort(self.position, axis=1)
        forces = np.take_along_axis(forces, order[:, :, None], axis=1)
        return np.column_stack([self.member, np.sort(self.position), forces.transpose(0, 2, 1).reshape(-1, 6)])

    def velocities(self, frame: Frame, motion: Motion) -> Floats:
        """The global velocity (rows, 2, 3) at each end, of the rigid piece that holds the middle of the edge."""
        order = np.argsort(places(motion.member, motion.position))
        hinges = places(motion.member, motion.position)[order]
        at_start = carry_motion(motion.jumps, -motion.position)[order]
        running = np.concatenate([np.zeros((1, 6)), np.cumsum(at_start, axis=0)])
        first = np.searchsorted(motion.member[order], self.member)
        past = np.searchsorted(hinges, places(self.member, self.position.mean(axis=1)))
        piece = motion.leaving[self.member] + running[past] - running[first]
        return carry_motion(np.stack([piece, piece], axis=1), self.position)[..., :3] @ frame.axes[self.member]

    def stray_hinges(self, frame: Frame, motion: Motion, shared: Floats, continuous: bool) -> Misfit:
        """How far the hinges of each member take it from those rigid pieces.

        `shared` (members, 3, 3) projects a global velocity on to what the member has in common with the region. A
        region that is `continuous` cannot follow a translation even at a vertex.
        """
        on = np.isin(motion.member, self.member)
        member, position, jumps = motion.member[on], motion.position[on], motion.jumps[on]
        row = np.searchsorted(places(self.member, self.position.min(axis=1)), places(member, position)) - 1
        row = np.maximum(row, np.searchsorted(self.member, member))
        distance = np.abs(self.position[row] - position[:, None]).min(axis=1)
        slide, swing = (
            np.linalg.norm(local[:, None] @ frame.axes[member] @ shared[member], axis=(1, 2))
            for local in (jumps[:, :3], np.cross(jumps[:, 3:], [1.0, 0.0, 0.0]))
        )
        sizes = swing * distance + slide * (continuous | (distance > self.tolerance))
        return Misfit(
            "compatibility",
            np.bincount(member, sizes, len(frame.length)),
            lambda i: f"{frame.member_name(i)} has a hinge that the mesh cannot follow",
        )


def read_track(model: Model, frame: Frame, layout: Layout) -> Track:
    members, edges, shares = [np.zeros(0, dtype=int)], [np.zeros(0, dtype=int)], [np.zeros((0, 2))]
    for name, regions in model.links.members.items():
        ends = [model.nodes[node][:2] for node in model.members[name].nodes]
        edge, share = layout.across(regions).follow(ends, f"member {name!r}")
        members.append(np.full(len(edge), frame.members[name]))
        edges.append(edge)
        shares.append(share)
    member, edge, share = np.concatenate(members), np.concatenate(edges), np.concatenate(shares)
    order = np.lexsort((share.min(axis=1), member))
    position = share * frame.length[member, None]
    return Track(member[order], edge[order], position[order], tolerances.GEOMETRY * layout.size)
