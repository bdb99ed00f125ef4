"""What the two bounds share: the program of collapse without loads, with states tried at its stress points."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Generic, TypeVar

import numpy as np
from scipy.spatial import KDTree

from limitpy.arrays import Floats, Ints
from limitpy.cyclic import melan, worst
from limitpy.cyclic.regions.elastic import ElasticCases, Nested
from limitpy.cyclic.regions.sites import Sites
from limitpy.cyclic.states import History
from limitpy.frames.frame import IS_MOMENT
from limitpy.frames.stations import Stations
from limitpy.frames.strength import Strengths
from limitpy.joined.coupled import Coupled
from limitpy.joined.members import Members
from limitpy.mesh.mesh import Mesh
from limitpy.program import Program, Solution
from limitpy.regions.elements import Elements, KinematicElements
from limitpy.strength.surfaces import SectionSurface

PIECES = 16  # of a span that lies on no region and is loaded along its length
REMEMBERED = 16  # corners of a section's own surface, at each station
CURVED = 1e-12

E = TypeVar("E", bound=Elements)


class Tried(Generic[E]):
    """`sites` holds the members' batches, if there are any, and then the region's."""

    def __init__(
        self, cases: ElasticCases, history: History, kind: Any, degree: int, mesh: Mesh, before: Tried[E] | None
    ) -> None:
        self.cases, self.history, self.mesh, self._before = cases, history, mesh, before
        joined = cases.joined
        nothing = joined.structure.loads({}) if joined else cases.plan.loads({})
        self.elements: E = kind(cases.plan, mesh, degree, nothing, nothing)
        self.elastic = Nested.of(cases.mesh, mesh).restated(cases.stresses)
        self.coupled: Coupled[E] | None = None
        self.sites: list[Sites] = []
        self.base: Program = self.elements.program
        self._batches = list(range(len(self.base.points) - 1))
        self.in_members = 0
        self.corners: Floats = np.zeros((0, 0, 2, 3))
        if joined:
            members = joined.structure.members(self.elements, rigid=isinstance(self.elements, KinematicElements))
            members = replace(members, refined=self._stations(members))
            self.coupled = Coupled(joined.structure, members, self.elements)
            self.base, self.in_members = self.coupled.program, len(members.station_batches)
            self._batches = [3 + index for index in range(self.in_members + len(self._batches))]
            self.sites += self._member_sites(members)

    def begun(self, at_columns: Floats, where: Floats, face: Ints, factor: float) -> None:
        """From the elastic stresses (unknowns, cases) of the region's unknowns, and where each is and on what face."""
        self.columns: list[Ints] = []
        for own, batch in zip(self.elements.program.points[:-1], self._batches[self.in_members :], strict=True):
            self.columns.append(columns := own.operator.indices.reshape(len(own.form.limit), -1))
            gauge = self._gauge(face[columns[:, 0]], own.form.limit if columns.shape[1] == 1 else None)
            self.sites.append(
                Sites(self.base.points[batch], at_columns[columns], gauge, where[columns[:, 0]], self.history)
            )
        earlier = self._before.sites if self._before else [None] * len(self.sites)
        for sites, before in zip(self.sites, earlier, strict=True):
            sites.start(factor, before)
        self._before = None

    def _gauge(self, face: Ints, folds: Floats | None) -> worst.Gauge:
        if folds is None:
            return lambda point, stresses, floor: self.cases.plan.strengths.gauge(face[point], stresses)
        return lambda point, moments, floor: (moments * [1.0, -1.0] / np.maximum(folds[point], 1e-7)).max(axis=1)

    def _stations(self, members: Members) -> Stations:
        """A span that is clear of the region is cut up where any case loads it. Corners come from the last mesh."""
        spans, stations = members.loads.spans, members.stations
        first, second = (self.cases.in_members(spans.member, spans.start, x * spans.length) for x in (0.0, 1.0))
        last = self.cases.in_members(spans.member, spans.end, -0.0 * spans.length)
        middle = self.cases.in_members(spans.member, spans.start + spans.length / 2, 0.0 * spans.length)
        lever = members.scales.of(IS_MOMENT)[:, None]
        bends = np.maximum(np.abs(second - last), np.abs(first + last - 2 * middle)) / lever
        curved = ~members.bonded & (bends.max(axis=(1, 2)) > CURVED * np.abs(middle / lever).max())
        span, piece = np.repeat(np.flatnonzero(curved), PIECES), np.tile(np.arange(PIECES), curved.sum()) / PIECES
        if members.rigid:
            inner = [(span[piece > 0], piece[piece > 0], piece[piece > 0], piece[piece > 0])]
        else:
            inner = [(span, piece, piece + 1 / PIECES, np.full(len(span), lean)) for lean in (1 / 3, 2 / 3)]
        own = stations.span, stations.low, stations.high, stations.lean
        span, low, high, lean = map(np.concatenate, zip(own, *inner, strict=True))
        stations = Stations(span, low, high, lean, np.zeros((len(span), 0, 2, 3)))
        if self._before and self._before.coupled:
            old = self._before.coupled.members
            near = KDTree(old._along(old.stations)[:, None]).query(members._along(stations)[:, None])[1]
            stations = replace(stations, corners=self._before.corners[near])
        self.corners = stations.corners
        return stations

    def at_stations(self, members: Members) -> Floats:
        """The elastic forces (stations, 6, cases) at the control points."""
        stations, spans = members.stations, members.loads.spans
        backward = (stations.lean > 0.5) & (stations.high > stations.low) | (stations.low == 1)
        end, length = np.where(backward, stations.high, stations.low), spans.length[stations.span]
        lean = np.where(backward, -1.0, 1.0) * np.abs(stations.part - end) * length
        forces = self.cases.in_members(members.station_members, spans.position(stations.span, end), lean)
        if members._spreads:
            # A whole piece shears, against the mean of a force that is quadratic on it.
            piece = members.bonded[stations.span] & (stations.part == 0.5)
            span = stations.span[piece]
            ends = (
                self.cases.in_members(spans.member[span], *at)
                for at in ((spans.start[span], 0.0 * length[piece]), (spans.end[span], -0.0 * length[piece]))
            )
            forces[piece] = (4 * forces[piece] + sum(ends)) / 6
        return forces * members.deforms(stations.span, stations.part)[..., None]

    def _member_sites(self, members: Members) -> list[Sites]:
        assert self.cases.joined is not None
        structure, elastic = self.cases.joined.structure, self.at_stations(members)
        hair = 3e-8 * min(structure._least, structure.scales.force) * structure.frame.length.max() ** IS_MOMENT
        self.strengths = strengths = Strengths(structure.frame, hair, structure.scales.of(IS_MOMENT))
        where = np.column_stack([members._along(members.stations), np.zeros(len(elastic))])

        def gauge(index: Ints) -> worst.Gauge:
            member, ways = (
                members.station_members[index],
                members.deforms(members.stations.span, members.stations.part)[index],
            )
            return lambda at, forces, floor: strengths.ceiling(member[at], (forces * ways[at])[:, None], floor)[:, 0]

        return [
            Sites(self.base.points[batch], elastic[index], gauge(index), where[index], self.history)
            for (index, _), batch in zip(members.station_batches, self._batches, strict=False)
        ]

    @property
    def size(self) -> int:
        """The number of rows of the program."""
        return sum(len(sites.tried) * sites.points.form.limit.shape[1] for sites in self.sites)

    def program(self, unit: float, ceiling: float) -> Program:
        """With λ in this unit."""
        self.solved = [sites.tried for sites in self.sites]
        return melan.program(self.base.balance, [sites.program(unit) for sites in self.sites], ceiling / unit)

    def learn_corners(self, solution: Solution, factor: float) -> None:
        """Points of each section's own surface that face the forces and the strains of its two busiest trials."""
        if self.coupled is None:
            return
        members = self.coupled.members
        new = np.zeros((len(self.corners), 4, 2, 3))
        for batch, (index, domain) in enumerate(members.strengths.batches(members.station_members)):
            if not isinstance(domain, SectionSurface):
                continue
            trials, spent = self.solved[batch], solution.dissipation(batch)
            order = np.lexsort((-spent, trials.element))
            rank = np.arange(len(order)) - np.searchsorted(trials.element[order], trials.element[order])
            busy = (rank < 2) & (spent[order] > 1e-3 * spent.max())
            trials, strains, slot = trials[order[busy]], solution.strains(batch)[order[busy]], 2 * rank[busy]
            if not len(trials):
                continue
            forces = (
                self.sites[batch].residual(solution.stresses)[trials.element] + trials.fixed + factor * trials.scaled
            )
            own, station = domain.take(trials.element), index[trials.element]
            new[station, slot] = own.towards(forces)
            new[station, slot + 1] = own.grown(new[station, :0], strains, np.ones(len(slot), bool))[:, 0]
        if new.any():
            self.corners = np.hstack([new, self.corners])[:, :REMEMBERED]
