"""The compatibility and the work equation of a network, and their derivatives by the positions of its nodes.

The unknowns are a pattern's `motion`. Compatibility asks that

- the jumps' gradients add up to nothing on the way round each node (two rows);
- the jumps below a probed node add up to its deflection (one row);
- the jumps below each gap in the slab add up to no plane at all (three rows).

Lines may cross between nodes: a path round the crossing meets each of them twice, in opposite senses.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from limitpy.arrays import Floats, Ints
from limitpy.slabs.plan import Hold
from limitpy.yieldlines.network import Network, Pattern, keys
from limitpy.yieldlines.shadows import gradients, lengths

NUDGE = 1e-5  # of a line's length, for central differences


@dataclass(frozen=True)
class Energy:
    """For a unit of each unknown."""

    dissipation: Floats  # (unknowns, 2): if it is positive, and if it is negative
    work: Floats  # (unknowns, 2): of the fixed and of the scaled loads


def _anchors(network: Network) -> Ints:
    """One piece of each chain of rims. Where only two rims meet, the node's own rows carry the gap's plane along."""
    ends = network.lines[: network.rims].ravel()
    plain = np.flatnonzero(np.bincount(ends)[ends] == 2)
    touching = sparse.csr_array((np.ones(len(plain)), (plain // 2, ends[plain])), (network.rims, len(network.nodes)))
    chain = connected_components(touching @ touching.T, directed=False)[1]
    # The lowest has fewest lines beneath it.
    order = np.argsort(network.ground.shadows.heights(network.ends[: network.rims].mean(axis=1)))
    return order[np.unique(chain[order], return_index=True)[1]]


class Equations:
    """A *term* is the jump that a unit of one unknown makes across one line: a fold, or the drop of a rim's end.

    A *reading* is a term's part in a row: weights on the gradient of its jump and on the value at a place. Which lines
    lie below what is settled once; it stays right while no line passes over a node of the ground.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        count, rims, nodes = len(network.lines), network.rims, len(network.nodes)
        drops = np.flatnonzero(network.deflecting[network.lines[:rims].ravel()])
        self._line = np.concatenate([np.arange(count), drops // 2])
        self._column = np.concatenate([np.arange(count), count + network.lines[:rims].ravel()[drops]])
        self._jumps = np.eye(3)[np.concatenate([np.full(count, 2), drops % 2])]
        self._pairs = pairs = network.lines[self._line]
        shadows, probed, ends = network.ground.shadows, network.probed, network.nodes[pairs]

        probe, term, sign = shadows.beneath(ends, network.nodes[probed])
        apart = (pairs[term] != probed[probe, None]).all(axis=1)
        probe, term, sign = probe[apart], term[apart], sign[apart]
        anchors = _anchors(network)
        gap, gap_term, gap_sign = shadows.beneath(ends, shadows.just_above(network.ends[anchors]))
        # The way up stops in the gap, short of a rim that has the slab above it. A held joint has one on each side.
        passed = (gap_sign < 0) | (keys(pairs[gap_term]) != keys(network.lines[anchors[gap]]))
        gap, gap_term, gap_sign = gap[passed], gap_term[passed], gap_sign[passed]
        gap_row = 2 * nodes + len(probed) + 3 * gap

        # Values are read at a node. For a gap any will do that stays put, and the first is the ground's.
        self._value_rows = np.concatenate([2 * nodes + probe, gap_row])
        self._value_terms, self._value_signs = np.concatenate([term, gap_term]), np.concatenate([sign, gap_sign])
        self._places = np.concatenate([probed[probe], np.zeros(len(gap), int)])
        every = np.arange(len(pairs))
        self._slope_rows = np.concatenate([2 * pairs[:, 0], 2 * pairs[:, 1], gap_row + 1])
        self._slope_terms = np.concatenate([every, every, gap_term])
        self._slope_signs = np.concatenate([np.ones(len(every)), -np.ones(len(every)), gap_sign])
        self._rows = np.concatenate([self._value_rows, self._slope_rows, self._slope_rows + 1])
        self._terms = np.concatenate([self._value_terms, self._slope_terms, self._slope_terms])
        self.shape = 2 * nodes + len(probed) + 3 * len(anchors), count + nodes

        free = np.where(network.deflecting, np.inf, 0.0)
        self.low = np.concatenate([np.full(count, -np.inf), -free])
        self.high = np.concatenate([np.full(count, np.inf), np.where(network.hold == Hold.UPWARD, 0.0, free)])

    def _readings(self, nodes: Floats, ends: Floats) -> Floats:
        """The readings (..., readings) if the terms' lines had these ends (..., terms, 2, 2)."""
        slopes, term = gradients(ends, self._jumps), self._value_terms
        offsets = nodes[self._places] - ends[..., term, 0, :]
        values = self._value_signs * (self._jumps[term, 0] + np.einsum("...c,...c", slopes[..., term, :], offsets))
        return np.concatenate([values, *(self._slope_signs * slopes[..., self._slope_terms, k] for k in (0, 1))], -1)

    def compatibility(self, nodes: Floats) -> sparse.csr_array:
        """The matrix that takes a mechanism to zero."""
        probed = self.network.probed
        rows = np.concatenate([self._rows, 2 * len(nodes) + np.arange(len(probed))])
        columns = np.concatenate([self._column[self._terms], len(self.network.lines) + probed])
        values = np.concatenate([self._readings(nodes, nodes[self._pairs]), -np.ones(len(probed))])
        return sparse.csr_array((values, (rows, columns)), self.shape)

    def _of_terms(self, ends: Floats) -> Floats:
        """The dissipations and the works (..., terms, 4) of the terms, if their lines had these ends."""
        network, ground = self.network, self.network.ground
        jumps = np.broadcast_to(self._jumps, (*ends.shape[:-2], 3))
        parts = ground.shadows.integrals(ends.reshape(-1, 2, 2), jumps.reshape(-1, 3))
        work, capacity = (part.reshape(*ends.shape[:-2], 2) for part in parts)
        segment, length, fold = network.segment[self._line], lengths(ends)[..., None], self._jumps[:, 2:]
        capacity = np.where(segment[:, None] >= 0, ground.capacity[segment, network.side[self._line]], capacity)
        return np.concatenate([fold * length * capacity, work + (1 - fold) * length / 2 * ground.rim_load[segment]], -1)

    def energy(self, nodes: Floats) -> Energy:
        sums = np.column_stack(
            [np.bincount(self._column, x, self.shape[1]) for x in self._of_terms(nodes[self._pairs]).T]
        )
        point = self.network.ground.point
        sums[len(self.network.lines) + np.arange(len(point)), 2:] += point
        return Energy(sums[:, :2], sums[:, 2:])

    def pattern(self, network: Network, motion: Floats) -> Pattern | None:
        """The work equation of a compatible motion, unless the scaled loads do no work on it."""
        energy = self.energy(network.nodes)
        fixed, scaled = motion @ energy.work
        dissipation = np.maximum(motion * energy.dissipation[:, 0], -motion * energy.dissipation[:, 1]).sum()
        if not scaled > 0:
            return None
        return Pattern(network, motion / scaled, dissipation / scaled, (dissipation - fixed) / scaled)

    def _nudged(self, nodes: Floats) -> tuple[Floats, Floats, Ints]:
        """Ends (2, 4, terms, 2, 2), each moved forth and back along each axis; how far; which move (4, terms)."""
        ends, axes = nodes[self._pairs], self.network.axes[self._pairs]
        step = NUDGE * lengths(ends)
        shifts = np.einsum("ef,teac,t->eatfc", np.eye(2), axes, step).reshape(4, -1, 2, 2)
        moves = (2 * self._pairs[..., None] + np.arange(2)).reshape(-1, 4).T
        return np.array([ends + shifts, ends - shifts]), 2 * step, moves

    def misfit_rates(self, nodes: Floats, motion: Floats) -> sparse.csr_array:
        """The derivative (rows, 2 nodes) of compatibility times the motion, by each node's moves along its axes."""
        ends, step, moves = self._nudged(nodes)
        amount = motion[self._column]
        rates = np.subtract(*self._readings(nodes, ends)) * (amount / step)[self._terms]
        # A probed node on a wall takes the place of its reading with it.
        slopes = (amount[:, None] * gradients(nodes[self._pairs], self._jumps))[self._value_terms]
        carried = np.einsum("r,rc,rac->ar", self._value_signs, slopes, self.network.axes[self._places])
        rows = np.concatenate([np.tile(self._rows, 4), np.tile(self._value_rows, 2)])
        columns = np.concatenate([moves[:, self._terms].ravel(), 2 * self._places, 2 * self._places + 1])
        return sparse.csr_array((np.append(rates, carried), (rows, columns)), (self.shape[0], nodes.size))

    def energy_rates(self, nodes: Floats, motion: Floats) -> tuple[Floats, Floats]:
        """The same derivatives (2 nodes,) of the dissipation less the fixed loads' work, and of the scaled loads'."""
        ends, step, moves = self._nudged(nodes)
        amount = motion[self._column]
        sagging, hogging, fixed, scaled = np.subtract(*self._of_terms(ends)).transpose(2, 0, 1) * amount / step
        cost = np.where(amount > 0, sagging, -hogging) - fixed
        return np.bincount(moves.ravel(), cost.ravel(), nodes.size), np.bincount(
            moves.ravel(), scaled.ravel(), nodes.size
        )
