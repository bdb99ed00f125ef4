"""Where and how a frame can yield, and which of those ways are the same hinge.

A *site* is the start, the inside or the end of a span, with one force and one sense. Sites are numbered as the entries
of an array (spans, 3, 6, 2), positive sense first; after those come the supports that can lift off.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse

from limitpy.arrays import Bools, Floats, Ints
from limitpy.frames.frame import IS_MOMENT, IS_ROTATION
from limitpy.frames.loads import Forces
from limitpy.frames.static import Places, Static
from limitpy.frames.strength import member_capacities
from limitpy.ranking.skeleton import Skeleton, groups

START, INSIDE, END = range(3)
SENSES = np.array([1.0, -1.0])
NOTHING = 1e-9  # of the forces that the loads cause
ALIKE = 1e-9


def zone(part: Floats) -> Ints:
    return np.where(part == 0, START, np.where(part == 1, END, INSIDE))


class Sites:
    """The sites of a frame under one loading, whose load factor is near `factor`."""

    def __init__(self, static: Static, skeleton: Skeleton, factor: float) -> None:
        self.static, self.skeleton, self.frame, self.spans = static, skeleton, static.loads.frame, static.loads.spans
        self.index: Ints = np.arange(36 * len(self.spans.member)).reshape(-1, 3, 6, 2)
        self.count = self.index.size + int(self.frame.lifting.sum())
        self._both = static.fixed.plus(factor, static.scaled)
        self._loads = static.fixed, self._both.plus(-1, static.fixed)
        self._noise = NOTHING * static.scales.of(IS_MOMENT)

        every, limited = np.arange(len(self.frame.length)), np.isfinite(member_capacities(self.frame))
        self.end_spans = np.column_stack([np.searchsorted(self.spans.member, every + end) - end for end in (0, 1)])
        self.reach = np.full((len(every), 6, 2), np.inf)  # the most that each force can be, in either sense
        member, sense, force = np.nonzero(limited)
        self.reach[member, force, sense] = static.strengths.support(member, np.eye(6)[force] * SENSES[sense, None])
        self.released: Bools = (self.reach == 0).all(axis=2)
        self.coupled = np.zeros(len(every), bool)  # whether the forces of a member limit one another
        for points, domain in static.strengths.batches(every):
            strong = limited[points].any(axis=1) & ~self.released[points]
            joined = strong[:, : 6 if domain.shear else 4].sum(axis=1) > 1
            self.coupled[points] = (joined & (domain.rule != "none")) | strong[:, 4:].all(axis=1)
        curves = np.any([np.abs(loads.cubics[:, 2:]) > self._noise for loads in self._loads], axis=(0, 2))
        self.curved: Bools = curves & limited[self.spans.member].any(axis=1)

    def of(self, places: Places) -> Ints:
        """The sites (places, 6) that the terms of their normals strain, or −1 for a term of zero."""
        sites = self.index[places.span[:, None], zone(places.part)[:, None], np.arange(6), 1 * (places.normal < 0)]
        return np.where(places.normal != 0, sites, -1)

    def _bulges(self, forces: Forces) -> Bools:
        """Where (spans, 6, 2) a force can have a peak of that sense inside its span."""
        square, cube = forces.cubics[:, 2], forces.cubics[:, 3]
        return (np.stack([square, square + 3 * cube])[..., None] * SENSES < -self._noise[:, None]).any(axis=0)

    @cached_property
    def _joins(self) -> tuple[Ints, Ints, Bools, Floats]:
        """Pairs of sites at one point that always yield together, whether they lie in one line, and the sharpness
        (3, pairs) of the peak that the fixed loads, the scaled loads and both make there."""
        parts = zip(self._along_members(), self._across_nodes(), strict=True)
        first, second, in_line, peaks = (np.concatenate(part, axis=-1) for part in parts)
        return first, second, in_line, peaks

    def _along_members(self) -> tuple[Ints, Ints, Bools, Floats]:
        span, length = np.flatnonzero(np.diff(self.spans.member) == 0), self.spans.length[:, None]
        cubics = np.array([loads.cubics for loads in (*self._loads, self._both)])
        steps = cubics[:, span + 1, 0] - cubics[:, span].sum(axis=2)
        kinks = np.einsum("k,lskf->lsf", np.arange(4), cubics[:, span]) / length[span]
        kinks = (kinks - cubics[:, span + 1, 1] / length[span + 1]) * self.static.scales.length / self._noise
        pair, force, sense = np.nonzero((np.abs(steps) <= self._noise).all(axis=0)[..., None] & [True, True])
        first, second = self.index[span[pair], END, force, sense], self.index[span[pair] + 1, START, force, sense]
        return first, second, np.ones(len(pair), bool), kinks[:, pair, force] * SENSES[sense]

    def _across_nodes(self) -> tuple[Ints, Ints, Bools, Floats]:
        """A joint that only two equally strong members hold in some direction can move with either."""
        frame, span = self.frame, self.end_spans
        carries = np.where(np.isin(np.arange(6), (1, 2)), ~frame.released[..., None], True) & ~self.released[:, None]
        carries[frame.types != "beam", :, 1:] = False
        member, end, force = np.nonzero(carries)
        node, pull = frame.ends[member, end], frame.to_local[member, force] * (2 * end - 1)[:, None]
        holders = np.zeros((len(frame.points), 6, 6))
        np.add.at(holders, node, pull[:, :, None] * pull[:, None])
        for name in frame.model.supports:
            held = np.array([restraint.direction for restraint in frame.model.restraints(name)]).reshape(-1, 6)
            holders[frame.node_index[name]] += held.T @ held

        applied = self.applied[:, node]
        free = np.abs(np.einsum("hi,hij,hj->h", pull, holders[node], pull) - 2) < ALIKE
        free &= (np.abs((applied * pull).sum(axis=2)) <= self._noise[force]).all(axis=0)
        at_node = sparse.csr_array((free.astype(float), (np.arange(len(node)), node)))
        a, b = sparse.triu(at_node @ at_node.T, 1).nonzero()
        cosine = (pull[a] * pull[b]).sum(axis=1)
        pair, sense = np.nonzero((np.abs(cosine) > 1 - ALIKE)[:, None] & [True, True])
        a, b, other = a[pair], b[pair], np.where(cosine[pair] < 0, sense, 1 - sense)
        equal = np.isclose(self.reach[member[a], force[a], sense], self.reach[member[b], force[b], other], ALIKE, 0)
        a, b, sense, other = a[equal], b[equal], sense[equal], other[equal]

        first = self.index[span[member[a], end[a]], END * end[a], force[a], sense]
        second = self.index[span[member[b], end[b]], END * end[b], force[b], other]
        shear = frame.to_local[member[a], np.minimum(force[a] + 3, 5)] * np.isin(force[a], (1, 2))[:, None]
        peaks = (applied[:, a] * shear).sum(axis=2) * SENSES[sense] / self._noise[0]
        return first, second, self.skeleton.inner[node[a]], peaks

    @cached_property
    def applied(self) -> Floats:
        """The fixed, the scaled and all loads (3, nodes, 6) on the nodes and on the very ends of their members."""
        (first, last), totals = self.end_spans.T, []
        for forces in (*self._loads, self._both):
            start, end = forces.cubics[first, 0], forces.cubics[last].sum(axis=1)
            totals.append(forces.nodes - self.frame.on_nodes(forces.start - start, forces.end - end))
        return totals * (np.abs(totals) > NOTHING * self.static.scales.of(IS_ROTATION))

    def _inside(self, site: Ints) -> Ints:
        return site - site % 36 + 12 * INSIDE + site % 12

    def _spread(self, by_span: Bools) -> Bools:
        """From (spans, 6, 2) to every site of those spans."""
        return np.broadcast_to(by_span[:, None], self.index.shape).ravel()

    @cached_property
    def hinge(self) -> Ints:
        """A label for each site, shared by those that are one hinge.

        These are the two sides of a joint of equal members, a stretch of constant force, and a stretch under a spread
        load, along which a hinge moves to its best position.
        """
        first, second, in_line, peaks = self._joins
        bulges = self._spread(self._bulges(self._both))
        smooth = in_line & (np.abs(peaks[2]) <= 1)
        links = [(first, second)]
        for side in (first, second):
            onward = side[smooth | (in_line & (peaks[2] > 0) & bulges[side])]
            links.append((onward, self._inside(onward)))
        level = np.all([np.abs(loads.cubics[:, 1:]) <= self._noise for loads in self._loads], axis=(0, 2))
        level[:, 1:3] = False
        for end in (START, END):
            links.append((self.index[:, end][level].ravel(), self.index[:, INSIDE][level].ravel()))
        return groups(self.count, *np.concatenate(links, axis=1))

    @cached_property
    def peakless(self) -> Bools:
        """The sites where no load can make a peak. A hinge there would always do better elsewhere."""
        first, second, in_line, peaks = self._joins
        bulges = self._bulges(self._loads[0]) | self._bulges(self._loads[1])
        idle, near = np.zeros(self.count, bool), self._spread(bulges)
        idle[self.index[:, INSIDE][~bulges]] = True
        flat = in_line & (peaks <= 1).all(axis=0) & ~near[first] & ~near[second]
        idle[first[flat]] = idle[second[flat]] = True
        return idle

    @property
    def idle(self) -> Bools:
        """The sites that need never yield. Where forces interact, the peak of one may bring the others to."""
        return self.peakless & ~np.isin(np.arange(self.count), self.index[self.coupled[self.spans.member]])

    def family(self, site: int) -> frozenset[int]:
        """The sites of this one's hinge, and for a hinge at the end of a span those to which it could slide."""
        own = np.flatnonzero(self.hinge == self.hinge[site])
        beside = self._inside(own[own < self.index.size])
        return frozenset(np.flatnonzero(np.isin(self.hinge, self.hinge[np.append(own, beside)])).tolist())
