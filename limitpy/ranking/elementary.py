"""The upper bound that each independent mechanism gives by itself."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from limitpy.arrays import Bools
from limitpy.certificate import Proof
from limitpy.ranking.independent import SAME_PLACE, Beam, Independent
from limitpy.ranking.linear import Linear, SolverFailed
from limitpy.ranking.loading import Loading
from limitpy.ranking.naming import described
from limitpy.ranking.sites import END, START


@dataclass(frozen=True)
class Elementary:
    """An independent mechanism. `factor` is an upper bound; it is None where the loads cannot drive it alone."""

    kind: str
    name: str
    factor: float | None


class Pricing:
    """Each mechanism is the least that the program finds when the joints can move in no other.

    That puts a hinge in a span at its best position, and one at a knee in the weaker member. Hinges only turn.
    """

    def __init__(self, basis: Independent, loading: Loading) -> None:
        self.basis, self.loading, sites, frame = basis, loading, loading.sites, basis.frame
        nodes, freedoms = len(frame.points), frame.freedoms
        node, turns = np.divmod(freedoms.indices[freedoms.indptr[:-1]], 6)
        # The rows are the shifts, and then the freedoms that follow them or that turn a joint.
        others = np.flatnonzero((turns >= 3) | basis.skeleton.inner[node])
        shapes = np.pad(basis.shapes * (np.abs(basis.shapes) > 1e-12), ((0, 0), (0, 0), (0, 3))).reshape(-1, 6 * nodes)
        motions = [sparse.csr_array(shapes @ freedoms.T), sparse.eye_array(len(node), format="csr")[others]]
        self._node = np.append(np.full(len(shapes), -1), node[others])
        self._follows = (self._node >= 0) & ~np.isin(self._node, basis.joints)
        self._follows[len(shapes) :] |= turns[others] < 3
        self.linear = Linear(
            sites, sites.peakless, loading.room, loading.deadline, sparse.vstack(motions, format="csr")
        )

        self._at_joints = np.zeros(sites.index.shape, bool)
        self._at_joints[frame.types[sites.spans.member] != "beam", :, 0] = True
        for end, zone in enumerate((START, END)):
            self._at_joints[sites.end_spans[~basis.skeleton.inner[frame.ends[:, end]], end], zone, 1:4] = True

    def priced(self) -> Iterator[tuple[Elementary, Proof | None]]:
        basis, rows = self.basis, np.arange(len(self._node))
        for beam in basis.beams:
            yield self._price("beam", beam.name, self._follows, self._inside(beam))
        for index, shift in enumerate(basis.shifts):
            yield self._price(shift.kind, shift.name, self._follows | (rows == index))
        for node in basis.joints:
            name, driven = f"joint {basis.node_names[node]}", self.loading.sites.applied[1, node, 3:].any()
            yield self._price("joint", name, self._follows | (self._node == node) if driven else None)

    def _price(
        self, kind: str, name: str, moving: Bools | None, more: Bools | bool = False
    ) -> tuple[Elementary, Proof | None]:
        loading, linear, proof = self.loading, self.linear, None
        if moving is not None and time.perf_counter() < loading.deadline:
            linear.confine(moving)
            linear.allow(self._at_joints | more)
            try:
                vertex = linear.least(loading.tolerance(final=True))
            except SolverFailed:
                vertex = None
            if vertex is not None:
                mechanism = linear.mechanism(vertex)
                alone = name in [part.name for part in described(self.basis, mechanism)[1]]
                proof = loading.proved(mechanism) if alone else None
        return Elementary(kind, name, proof.upper if proof else None), proof

    def _inside(self, beam: Beam) -> Bools:
        skeleton, spans, sites = self.basis.skeleton, self.basis.loads.spans, np.zeros_like(self._at_joints)
        own = skeleton.line[spans.member] == beam.line
        sites[own, :, 1:3] = beam.at is None
        for zone, position in ((START, spans.start), (END, spans.end)):
            apart = np.abs(skeleton.along(spans.member, position) - (beam.at or np.inf))
            sites[own & (apart < 2 * SAME_PLACE * skeleton.length[beam.line]), zone, 1:3] = True
        return sites
