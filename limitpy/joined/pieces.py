"""The members that lie on a region, cut at the vertices of its mesh, and the forces that the region causes in them.

For each direction d in which a member is bonded, those forces derive from a potential P along it:

    force = d P′,   moment = −(ex × d) P,   line load = −d P″,   point load = −d × the jump of P′.

P is continuous, cubic on each piece, and zero at both ends of the member, which is therefore simply supported under
it. Its Bézier coefficients are unknowns of the program. Each touches only its own pieces, so the program stays sparse.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from limitpy.arrays import Bools, Floats, Ints
from limitpy.frames.frame import Frame
from limitpy.frames.loads import Spans
from limitpy.joined.blocks import scattered
from limitpy.mesh.mesh import Mesh

# The *state* of a piece in one direction is the four Bézier coefficients of P and then the three of P′.
STATE = 7
VALUE, SLOPE = np.zeros((2, 4, STATE))  # from the state to the coefficients of 1, u, u², u³ in P and in P′
VALUE[:, :4] = [[1, 0, 0, 0], [-3, 3, 0, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]
SLOPE[:3, 4:] = [[1, 0, 0], [-2, 2, 0], [1, -2, 1]]
CUBIC = np.vstack([np.eye(4), 3 * np.diff(np.eye(4), axis=0)])  # from P to the state of a piece of unit length
BINOMIAL = np.array([[1, 1, 1, 1], [0, 1, 2, 3], [0, 0, 1, 3], [0, 0, 0, 1]])


def along(frame: Frame, member: Ints, position: Floats) -> Floats:
    """One number for each place, which grows along a member and from one member to the next."""
    return 2 * member + position / frame.length[member]


@dataclass(frozen=True)
class Pieces:
    """In order along each member. Each lies on one edge of the mesh."""

    frame: Frame
    member: Ints
    start: Floats
    end: Floats
    edge: Ints
    vertices: Ints  # (pieces, 2): of the mesh, at the start and at the end
    directions: Floats  # (pieces, directions, 3), global

    @classmethod
    def cut(cls, frame: Frame, directions: Floats, member: Ints, edge: Ints, vertices: Ints, reach: Floats) -> Pieces:
        """From the edges that members lie on, with the vertices and the positions (edges, 2) of their ends."""
        order, rising = np.argsort(along(frame, member, reach.mean(axis=1))), np.argsort(reach, axis=1)
        vertices, reach = (np.take_along_axis(ends, rising, axis=1)[order] for ends in (vertices, reach))
        member, (start, end) = member[order], reach.T
        first = np.diff(member, prepend=-1) > 0
        start[first], end[np.roll(first, -1)] = 0.0, frame.length[member[first]]
        return cls(frame, member, start, end, edge[order], vertices, directions[member])

    @property
    def length(self) -> Floats:
        return self.end - self.start

    @cached_property
    def first(self) -> Bools:
        return self.start == 0

    @cached_property
    def last(self) -> Bools:
        return np.roll(self.first, -1)

    def along_edges(self, mesh: Mesh, count: int) -> Ints:
        """The mesh's numbers (pieces, count) for `count` things along every edge, in the members' direction."""
        steps, forward = np.arange(count), mesh.ends[self.edge, :1] == self.vertices[:, :1]
        return count * self.edge[:, None] + np.where(forward, steps, steps[::-1])

    def _numbers(self, each: int) -> Ints:
        shape = (*self.directions.shape[:2], each)
        return np.arange(np.prod(shape)).reshape(shape)

    @cached_property
    def states(self) -> Ints:
        """The numbers (pieces, directions, 7) of the states."""
        return self._numbers(STATE)

    @cached_property
    def loads(self) -> Ints:
        """The numbers (pieces, directions, 3) of the loads.

        They are the line load at each end times the length, and the point load at the start. A node takes that at a
        member's own end.
        """
        return self._numbers(3)

    def to_states(self, unit: float) -> sparse.csr_array:
        """From the unknowns, which are the coefficients of P over this length, to the states."""
        own = self._numbers(3)
        columns = np.concatenate([own, np.roll(own[..., :1], -1, axis=0)], axis=2)
        blocks = unit * CUBIC / np.where(np.arange(STATE) < 4, 1.0, self.length[:, None])[:, None, :, None]
        matrix = scattered(blocks, self.states[..., None], columns[:, :, None], (self.states.size, own.size))
        return matrix[:, np.setdiff1d(own, own[self.first, :, 0])]

    @cached_property
    def to_loads(self) -> sparse.csr_array:
        """From the states to the loads that the members take."""
        slopes = self.states[..., 4:]
        columns = np.concatenate([np.roll(slopes[..., 2:], 1, axis=0), slopes], axis=2)
        blocks = np.tile([[0.0, 2, -2, 0], [0, 0, 2, -2], [1, -1, 0, 0]], (len(slopes), 1, 1, 1))
        blocks[self.first, :, 2] = 0.0
        return scattered(blocks, self.loads[..., None], columns[:, :, None], (self.loads.size, self.states.size))

    def _at_end(self, which: Bools, slope: int) -> sparse.csr_array:
        local = self.directions[which] @ self.frame.to_local[self.member[which], :, :3].transpose(0, 2, 1)
        rows = 6 * self.member[which, None, None] + np.arange(6)
        return scattered(local, rows, self.states[which, :, slope, None], (6 * len(self.frame.ends), self.states.size))

    @cached_property
    def to_ends(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        """From the states to the local forces at the start of every member, and to those at its end."""
        return self._at_end(self.first, 4), self._at_end(self.last, 6)

    @cached_property
    def to_nodes(self) -> sparse.csr_array:
        """From the states to what the nodes exert on the members."""
        ends, shape = self.frame.ends[self.member], (6 * len(self.frame.points), self.states.size)
        start, end = (
            scattered(
                self.directions[at], 6 * ends[at, side, None, None] + np.arange(3), self.states[at, :, k, None], shape
            )
            for side, at, k in ((0, self.first, 4), (1, self.last, 6))
        )
        return end - start

    def holding(self, spans: Spans) -> Ints:
        """The piece that each span lies in, or −1."""
        middle = along(self.frame, spans.member, (spans.start + spans.end) / 2)
        piece = np.searchsorted(along(self.frame, self.member, self.start), middle) - 1
        return np.where(np.isin(spans.member, self.member), piece, -1)

    def to_cubics(self, spans: Spans) -> sparse.csr_array:
        """From the states to the coefficients (spans, 4, 6) of the local forces."""
        piece = self.holding(spans)
        span, piece = np.flatnonzero(piece >= 0), piece[piece >= 0]
        length, power = self.length[piece, None, None], np.arange(4)
        low, width = (
            (spans.start[span] - self.start[piece])[:, None, None] / length,
            spans.length[span, None, None] / length,
        )
        shifted = BINOMIAL * low ** np.maximum(power - power[:, None], 0) * width ** power[:, None]
        local, d = self.frame.to_local[self.member[piece]], self.directions[piece]
        lever = -np.cross(self.frame.axes[self.member[piece], :1], d)
        blocks = np.einsum("skj,sfi,sdi->skfdj", shifted @ SLOPE, local[..., :3], d)
        blocks += np.einsum("skj,sfi,sdi->skfdj", shifted @ VALUE, local[..., 3:], lever)
        rows = (24 * span[:, None] + np.arange(24)).reshape(-1, 4, 6, 1, 1)
        return scattered(blocks, rows, self.states[piece, None, None], (24 * len(spans.member), self.states.size))
