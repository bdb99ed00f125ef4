"""The program of a frame whose members lie on a region, with the stations that it takes from one mesh to the next."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from limitpy.arrays import Bools, Floats, Ints
from limitpy.frames.loads import SAME_PLACE, Forces, slopes
from limitpy.frames.static import Static
from limitpy.frames.stations import Stations
from limitpy.frames.strength import member_capacities
from limitpy.joined.blocks import scattered
from limitpy.joined.pieces import Pieces, along
from limitpy.program import ConicForm, Points

IS_SHEAR = np.arange(6) >= 4
BEZIER = np.array([[3, 0, 0, 0], [3, 1, 0, 0], [3, 2, 1, 0], [3, 3, 3, 3]]) / 3  # from powers of ξ

MEAN = np.outer([1, 0, 0, 0], 1 / np.arange(1, 5))  # from a cubic to its mean


def _joined(first: Stations, second: Stations) -> Stations:
    return Stations(*map(np.concatenate, zip(vars(first).values(), vars(second).values(), strict=True)))


@dataclass(frozen=True, kw_only=True)
class Members(Static):
    """Its unknowns are the basic forces, the potentials of the pieces, and the reactions that cannot pull.

    With `rigid` pieces, the strength on the region is asked only at the mesh's vertices, so only there are hinges.
    A slab cannot follow a slip at a point, so under it a whole piece shears, against its mean shear force.
    """

    pieces: Pieces
    rigid: bool
    slips: bool  # whether a hinge on the region may slip in shear

    @cached_property
    def piece(self) -> Ints:
        """The piece that each span lies in, or −1."""
        return self.pieces.holding(self.loads.spans)

    @cached_property
    def bonded(self) -> Bools:
        """Whether each span lies on the region."""
        return self.piece >= 0

    @cached_property
    def _degrees(self) -> Ints:
        return np.where(self.bonded, 1 if self.rigid else 3, super()._degrees)

    def _parts(self, stations: Stations) -> Floats:
        """The part of its piece at which each of these stations lies."""
        piece, position = self.piece[stations.span], self.loads.spans.position(stations.span, stations.part)
        return (position - self.pieces.start[piece]) / self.pieces.length[piece]

    @cached_property
    def stations(self) -> Stations:
        stations = super().stations
        if not self.rigid:
            return stations
        on = np.flatnonzero(self.bonded[stations.span])
        part, piece = self._parts(stations[on]), self.piece[stations.span[on]]
        off_vertex = np.minimum(part, 1 - part) * self.pieces.length[piece]
        within = off_vertex > 2 * SAME_PLACE * self.loads.frame.length[self.pieces.member[piece]]
        kept, spans = stations[np.setdiff1d(np.arange(len(stations.span)), on[within])], self.loads.spans
        if self.slips:
            return kept
        span = np.flatnonzero(self.bonded & np.isfinite(member_capacities(self.loads.frame)[spans.member, 0, 4]))
        span = span[spans.length[span] > 0.999 * self.pieces.length[self.piece[span]]]
        middle = np.full(len(span), 0.5)
        return _joined(kept, Stations(span, middle, middle, middle, np.zeros((len(span), *kept.corners.shape[1:]))))

    def following(self, before: Members, improved: Stations) -> Members:
        """With the stations of another mesh where that is clear of the region, and elsewhere their nearest corners."""
        if not self.bonded.any():
            return replace(self, refined=improved)
        was_on, fresh = before.bonded[improved.span], self.stations[self.bonded[self.stations.span]]
        kept, old = improved[~was_on], improved[was_on & before.deforms(improved.span, improved.part)[:, 1]]
        kept = replace(kept, span=np.flatnonzero(~self.bonded)[np.cumsum(~before.bonded)[kept.span] - 1])
        known, sought = before._along(old), self._along(fresh)
        order = np.argsort(known)
        nearest = order[np.searchsorted((known[order][1:] + known[order][:-1]) / 2, sought)]
        return replace(self, refined=_joined(kept, replace(fresh, corners=old.corners[nearest])))

    def _along(self, stations: Stations) -> Floats:
        spans = self.loads.spans
        return along(self.loads.frame, spans.member[stations.span], spans.position(stations.span, stations.part))

    @property
    def _spreads(self) -> bool:
        return self.rigid and not self.slips

    def deforms(self, span: Ints, part: Floats) -> Bools:
        """In which of the six ways a hinge at these parts of these spans may deform."""
        return ~(self.bonded[span, None] & self._spreads) | ((part == 0.5)[:, None] == IS_SHEAR)

    @cached_property
    def station_batches(self) -> list[tuple[Ints, ConicForm]]:
        deforms = self.deforms(self.stations.span, self.stations.part)
        return [
            (points, replace(form, stress=form.stress * deforms[points, None]))
            for points, form in super().station_batches
        ]

    @cached_property
    def to_states(self) -> sparse.csr_array:
        """From the program's unknowns to the states of the pieces."""
        frame, own = self.loads.frame, self.scales.force * self.pieces.to_states(self.scales.length)
        before, after = (sparse.csr_array((own.shape[0], mask.sum())) for mask in (frame.carried, frame.lifting))
        return sparse.hstack([before, own, after], format="csr")

    @cached_property
    def to_basic(self) -> sparse.csr_array:
        matrix = super().to_basic
        matrix.resize(matrix.shape[0], self.to_states.shape[1])
        return matrix

    @cached_property
    def balance(self) -> sparse.csr_array:
        return super().balance + self.to_rows @ self.pieces.to_nodes @ self.to_states

    @cached_property
    def _to_cubics(self) -> sparse.csr_array:
        exact = self.pieces.to_cubics(self.loads.spans)
        if not self._spreads:
            return exact
        levelled = np.kron(np.eye(4), np.diag(~IS_SHEAR)) + np.kron(MEAN, np.diag(IS_SHEAR))
        return sparse.kron(sparse.eye_array(len(self.piece)), sparse.csr_array(levelled), "csr") @ exact

    def points(self, form: ConicForm, span: Ints, weights: Floats, normals: Floats | None = None) -> Points:
        points = super().points(form, span, weights, normals)
        count, size = len(span), 6 if normals is None else weights.shape[1]
        if normals is None:
            blocks = weights[:, :, :, None] * np.eye(6)[:, None]
        else:
            blocks = weights[..., None] * normals[:, None, None]
        rows, columns = np.arange(count * size), 24 * span[:, None] + np.arange(24)
        shape = count * size, self._to_cubics.shape[0]
        sums = scattered(blocks.reshape(count, size, 24), rows.reshape(count, size, 1), columns[:, None], shape)
        added = sums @ self._to_cubics @ self.to_states
        added.resize(points.operator.shape)
        return replace(points, operator=points.operator + added)

    def forces(self, stresses: Floats, factor: float) -> Forces:
        own, states = super().forces(stresses, factor), self.to_states @ stresses
        start, end = ((matrix @ states).reshape(-1, 6) for matrix in self.pieces.to_ends)
        return own.plus(1.0, Forces(0.0 * own.nodes, start, end, (self._to_cubics @ states).reshape(-1, 4, 6)))

    def sliding(self, stresses: Floats, factor: float, strains: Floats, on_states: Floats) -> Floats:
        """The derivatives (pieces, 2) of the Lagrangian by the positions of each piece's two ends.

        `on_states` is the derivative of its equations' part by the states. With the potentials held, a longer piece
        has less steep ones, and its stations move along the forces that the frame has without them.
        """
        pieces, stations, spans = self.pieces, self.stations, self.loads.spans
        on_cubics = np.zeros((len(spans.member), 4, 6))
        np.add.at(on_cubics, stations.span, stations.weights[..., None] * strains[:, None])
        work = (on_states - self._to_cubics.T @ on_cubics.ravel()) * (self.to_states @ stresses)
        derivatives = (work[pieces.states[..., 4:]].sum(axis=(1, 2)) / pieces.length)[:, None] * [1.0, -1.0]

        on = self.bonded[stations.span]
        span, part, cubics = stations.span[on], self._parts(stations[on]), Static.forces(self, stresses, factor).cubics
        # A control point lies on the tangent at the nearer end, which turns as that end moves.
        end, works = stations.part[on].round(), np.einsum("pkf,pf->pk", cubics[span], strains[on])
        rate = (slopes(end) * works).sum(axis=1)
        turn = (stations.part[on] - end) * (2 * works[:, 2] + 6 * end * works[:, 3])
        moves = rate[:, None] * np.column_stack([1 - part, part]) + turn[:, None] * np.column_stack([1 - end, end])
        np.subtract.at(derivatives, self.piece[span], moves / spans.length[span, None])
        return derivatives

    def unrest(self, forces: Forces, strains: Floats) -> Floats:
        """For each piece, how much more work its strains would do at a control point of the forces than at an end."""
        total = np.zeros((len(self.piece), 6))
        np.add.at(total, self.stations.span, strains)
        works = np.einsum("ck,skf,sf->sc", BEZIER, forces.cubics, total)
        gains = works.max(axis=1) - works[:, [0, 3]].max(axis=1)
        return np.bincount(self.piece[self.bonded], gains[self.bonded], len(self.pieces.edge))
