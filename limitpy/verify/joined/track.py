"""The edges of a mesh that lie along members: how forces pass from them to the frame, and how the frame moves them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify import tolerances
from limitpy.verify.frame.loads import Loads, places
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

    def velocities(self, frame: Frame, motion: Motion, inset: float = 0.5) -> Floats:
        """The global velocity (rows, 2, 3) at each end, of the rigid piece that is this part of the edge from it."""
        order = np.argsort(places(motion.member, motion.position))
        hinges = places(motion.member, motion.position)[order]
        at_start = carry_motion(motion.jumps, -motion.position)[order]
        running = np.concatenate([np.zeros((1, 6)), np.cumsum(at_start, axis=0)])
        first = np.searchsorted(motion.member[order], self.member)
        within = (1 - inset) * self.position + inset * self.position[:, ::-1]
        past = np.searchsorted(hinges, places(self.member[:, None], within))
        pieces = (motion.leaving[self.member] - running[first])[:, None] + running[past]
        return carry_motion(pieces, self.position)[..., :3] @ frame.axes[self.member]

    def _holding(self, motion: Motion) -> tuple[Ints, Ints, Floats]:
        """The hinges on the track, the row of each, and its distance from the nearer end of that edge."""
        on = np.flatnonzero(np.isin(motion.member, self.member))
        member, position = motion.member[on], motion.position[on]
        row = np.searchsorted(places(self.member, self.position.min(axis=1)), places(member, position)) - 1
        row = np.maximum(row, np.searchsorted(self.member, member))
        return on, row, np.abs(self.position[row] - position[:, None]).min(axis=1)

    def spread(self, frame: Frame, motion: Motion, loads: Loads) -> tuple[Motion, Misfit]:
        """The motion in which a translation inside an edge is a strain all along that edge.

        Its halves at the two Gauss points dissipate the same. The loads do the same work on them too, as long as the
        edge lies in one stretch, where the force is quadratic.
        """
        on, row, distance = self._holding(motion)
        hinge, ends = on[distance > self.tolerance], np.sort(self.position[row[distance > self.tolerance]])
        member, slides, jumps = motion.member[hinge], motion.jumps[hinge] * [1, 1, 1, 0, 0, 0], motion.jumps.copy()
        jumps[hinge] -= slides
        gauss = (ends.mean(axis=1) + np.outer([-1, 1], np.ptp(ends, axis=1)) / np.sqrt(12)).ravel()
        first, last = (loads.stretch_at(member, at) for at in (ends + np.array([1, -1]) * self.tolerance).T)
        return replace(
            motion,
            member=np.concatenate([motion.member, member, member]),
            position=np.append(motion.position, gauss),
            inside=np.append(motion.inside, gauss),
            jumps=np.vstack([jumps, slides / 2, slides / 2]),
        ), Misfit(
            "compatibility",
            np.abs(slides).max(axis=1) * (first != last),
            lambda i: f"{frame.member_name(int(member[i]))} shears along an edge in which a load starts or stops",
        )

    def stray_hinges(self, frame: Frame, motion: Motion, shared: Floats, continuous: bool) -> Misfit:
        """How far the hinges of each member take it from those rigid pieces.

        `shared` (members, 3, 3) projects a global velocity on to what the member has in common with the region. A
        `continuous` region cannot follow a translation at a vertex, but only one that is `spread` along an edge.
        """
        on, _, distance = self._holding(motion)
        member, jumps = motion.member[on], motion.jumps[on]
        slide, swing = (
            np.linalg.norm(local[:, None] @ frame.axes[member] @ shared[member], axis=(1, 2))
            for local in (jumps[:, :3], np.cross(jumps[:, 3:], [1.0, 0.0, 0.0]))
        )
        sizes = swing * distance + slide * (continuous != (distance > self.tolerance))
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
