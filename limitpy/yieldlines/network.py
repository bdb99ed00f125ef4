"""Nodes joined by lines that may fold, and a mechanism on them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.slabs.plan import Hold
from limitpy.yieldlines.ground import Ground
from limitpy.yieldlines.shadows import gradients, lengths


def keys(pairs: Ints) -> Ints:
    """One number for each pair of nodes, whichever comes first."""
    first, second = pairs.T.astype(np.int64)
    return np.minimum(first, second) << 32 | np.maximum(first, second)


@dataclass(frozen=True)
class Network:
    """The first nodes are the ground's. The first `rims` lines are pieces of rims, with the slab on their left."""

    ground: Ground
    nodes: Floats  # (nodes, 2)
    home: Ints  # (nodes,): the segment that each slides on, or −1
    lines: Ints  # (lines, 2)
    segment: Ints  # (lines,): the segment that each lies on, or −1
    side: Ints  # (lines,): and the side of it
    rims: int

    @classmethod
    def bare(cls, ground: Ground, points: Floats, home: Ints) -> Network:
        """The ground's nodes and these points, with every piece into which they cut the segments."""
        nodes, home = np.vstack([ground.nodes, points]), np.concatenate([np.full(len(ground.nodes), -1), home])
        node = np.concatenate([ground.segments.ravel(), np.flatnonzero(home >= 0)])
        segment = np.concatenate([np.arange(ground.segments.size) // 2, home[home >= 0]])
        order = np.lexsort((np.linalg.norm(nodes[node] - ground.lines[segment, 0], axis=1), segment))
        node, segment = node[order], segment[order]
        step = np.flatnonzero(segment[1:] == segment[:-1])
        pieces, segment = np.column_stack([node[step], node[step + 1]]), segment[step]
        left, right = ground.rim[segment].T
        piece = np.concatenate([np.flatnonzero(kind) for kind in (left, right, ~left & ~right)])
        side = np.repeat([0, 1, 0], [left.sum(), right.sum(), (~left & ~right).sum()])
        lines = np.where(side[:, None], pieces[piece, ::-1], pieces[piece])
        return cls(ground, nodes, home, lines, segment[piece], side, int(left.sum() + right.sum()))

    def joined(self, pairs: Ints) -> Network:
        """With lines between these pairs of nodes, where there is none yet."""
        wanted, first = np.unique(keys(pairs), return_index=True)
        pairs = pairs[first[~np.isin(wanted, keys(self.lines))]]
        segment, side = (np.concatenate([old, np.full(len(pairs), -1)]) for old in (self.segment, self.side))
        return replace(self, lines=np.vstack([self.lines, pairs]), segment=segment, side=side)

    def only(self, kept: Bools) -> Network:
        """With these lines, which must include the rims."""
        return replace(self, lines=self.lines[kept], segment=self.segment[kept], side=self.side[kept])

    @cached_property
    def ends(self) -> Floats:
        return self.nodes[self.lines]

    @cached_property
    def room(self) -> Floats:
        """The length of the shortest line at each node."""
        shortest = np.ones(len(self.nodes))
        np.minimum.at(shortest, self.lines, lengths(self.ends)[:, None])
        return shortest

    @cached_property
    def allowed(self) -> Bools:
        allowed = self.segment >= 0
        allowed[~allowed] = self.ground.allows(self.ends[~allowed])
        return allowed

    @cached_property
    def hold(self) -> Ints:
        hold = np.where(self.home >= 0, self.ground.hold[self.home], Hold.NOTHING)
        hold[: len(self.ground.nodes)] = self.ground.node_hold
        return hold

    @cached_property
    def probed(self) -> Ints:
        """The nodes off the rims whose deflection matters, because they are held or loaded."""
        return np.setdiff1d(np.union1d(np.flatnonzero(self.hold), self.ground.hubs), self.lines[: self.rims])

    @cached_property
    def deflecting(self) -> Bools:
        """Whether each node's deflection is an unknown."""
        deflecting = np.zeros(len(self.nodes), bool)
        deflecting[self.probed] = deflecting[self.lines[: self.rims]] = True
        return deflecting & (self.hold != Hold.BOTH_WAYS)

    @cached_property
    def axes(self) -> Floats:
        """The two directions (nodes, 2, 2) in which each node may move. One that is denied it is zero."""
        axes = np.tile(np.eye(2), (len(self.nodes), 1, 1))
        chords = np.diff(self.ground.lines[self.home[self.home >= 0]], axis=1)
        axes[self.home >= 0] = chords / np.linalg.norm(chords, axis=2, keepdims=True) * [[1.0], [0.0]]
        axes[: len(self.ground.nodes)] = 0.0
        return axes


@dataclass(frozen=True)
class Pattern:
    """A mechanism on which the scaled loads do unit work."""

    network: Network
    motion: Floats  # the sagging rotation of each line, then the deflection of each node where that is an unknown
    dissipation: float
    factor: float

    @property
    def rotations(self) -> Floats:
        return self.motion[: len(self.network.lines)]

    @property
    def scale(self) -> float:
        """What a gain in the factor is measured against. A mechanism may well be free."""
        return max(self.dissipation, abs(self.factor), 1e-3)

    def planes(self, points: Floats) -> tuple[Floats, Floats]:
        """The deflection (points,) and its gradient (points, 2) at points that lie on no rim."""
        network = self.network
        jumps = np.column_stack([self.motion[len(network.lines) :][network.lines], self.rotations])
        jumps[network.rims :, :2] = 0.0
        point, line, sign = network.ground.shadows.beneath(network.ends, points)
        slopes = sign[:, None] * gradients(network.ends, jumps)[line]
        values = sign * jumps[line, 0] + (slopes * (points[point] - network.ends[line, 0])).sum(axis=1)
        sums = np.column_stack([np.bincount(point, part, len(points)) for part in (values, *slopes.T)])
        return sums[:, 0], sums[:, 1:]
