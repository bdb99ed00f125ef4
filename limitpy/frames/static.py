"""The program of a frame under one loading: equilibrium at the nodes, and strength along the spans.

Strength is imposed so that every solution is safe along the whole of every member:

- on a flat domain under a uniform load, exactly, by one cone for each face that the load may reach;
- otherwise at *stations*, the control points of pieces of the span.

The basic forces are linear along a member, so a strain at a control point fits like a hinge at its place. The
multipliers are therefore always a true mechanism. Its dissipation at each station, less the work of the field on it, is
that station's share of the gap.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.frames.frame import BASIC_IS_MOMENT, IS_MOMENT, IS_ROTATION
from limitpy.frames.loads import Forces, MemberLoads
from limitpy.frames.stations import Stations
from limitpy.frames.strength import Strengths
from limitpy.program import ConicForm, Points, Program
from limitpy.strength.surfaces import SectionSurface

# A quadratic with Bernstein coefficients b ≤ 0 at its ends is nowhere positive just when some t has
# t ≤ −b1 and t² ≤ b0·b2. The rows are that inequality and that cone.
WHOLE_SPAN = np.array([[0.0, 1.0, 0.0], [0.5, 0.0, 0.5], [0.5, 0.0, -0.5], [0.0, 0.0, 0.0]])
WHOLE_SPAN_SPARE = np.array([[1.0], [0.0], [0.0], [-1.0]])
BERNSTEIN = np.array([[1.0, 0.0, 0.0, 0.0], [1.0, 0.5, 0.0, 0.0], [1.0, 1.0, 1.0, 0.0]])  # from powers of ξ
STRAIGHT = 1e-13  # of a span's largest term: less curvature than this is rounding error


@dataclass(frozen=True)
class Places:
    """Sections at parts of spans. For a face, each has the normal of its plane."""

    span: Ints
    part: Floats
    normal: Floats

    @classmethod
    def at(cls, span: Ints, part: Floats | float, normal: Floats | float = 0.0) -> Places:
        return cls(span, np.broadcast_to(part, span.shape), np.broadcast_to(normal, (len(span), 6)))

    @classmethod
    def joined(cls, *parts: Places) -> Places:
        parts = (cls.at(np.zeros(0, int), 0.0), *parts)
        return cls(*(np.concatenate(arrays) for arrays in zip(*(vars(part).values() for part in parts), strict=True)))

    def __getitem__(self, index: Ints) -> Places:
        return Places(self.span[index], self.part[index], self.normal[index])


@dataclass(frozen=True)
class Scales:
    """What 1 stands for in the program."""

    force: float
    length: float
    factor: float

    def of(self, is_moment: Ints) -> Floats:
        return self.force * self.length**is_moment


@dataclass(frozen=True)
class Static:
    loads: MemberLoads
    fixed: Forces
    scaled: Forces
    strengths: Strengths
    scales: Scales
    ceiling: float | None = None
    refined: Stations | None = None
    shrink: float = 0.0  # the part by which every domain is made smaller, to leave room for the solver's error
    box: float | None = None  # a limit on every unknown, against self-stress so large that it drowns the loads

    @cached_property
    def _shapes(self) -> Floats:
        """The terms in ξ² and ξ³ of both kinds of load, (spans, kinds, 2, 6), without rounding error."""
        cubics = np.stack([self.fixed.cubics, self.scaled.cubics], axis=1)
        sizes = np.abs(cubics) / self.scales.of(IS_MOMENT)
        return (cubics * (sizes > STRAIGHT * sizes.max(axis=(2, 3), keepdims=True)))[:, :, 2:]

    @cached_property
    def _degrees(self) -> Ints:
        return (self._shapes.any(axis=(1, 3)) * np.array([2, 3])).max(axis=1, initial=1)

    @cached_property
    def faces(self) -> tuple[Places, Floats, Ints]:
        """The faces that a uniform load may reach inside a span, their limits, and the spans that these settle."""
        uniform = np.flatnonzero(self._degrees == 2)
        places, limits, settled = [], [np.zeros(0)], [np.zeros(0, int)]
        for points, domain in self.strengths.batches(self.loads.spans.member[uniform]):
            if (faces := domain.faces()) is not None:
                spans, (normals, limit) = uniform[points], faces
                bulges = np.einsum("sfi,ski->sfk", normals, self._shapes[spans, :, 0])
                span, face = np.nonzero((bulges < 0).any(axis=2))
                places.append(Places.at(spans[span], 0.0, normals[span, face]))
                limits.append(limit[span, face])
                settled.append(spans)
        return Places.joined(*places), np.concatenate(limits), np.concatenate(settled)

    @cached_property
    def stations(self) -> Stations:
        if self.refined is not None:
            return self.refined
        quadratic = np.setdiff1d(np.flatnonzero(self._degrees == 2), self.faces[2])
        return Stations.first(len(self._degrees), quadratic, np.flatnonzero(self._degrees == 3))

    @cached_property
    def station_members(self) -> Ints:
        return self.loads.spans.member[self.stations.span]

    @cached_property
    def station_batches(self) -> list[tuple[Ints, ConicForm]]:
        corners = self.stations.corners
        return [
            (points, domain.inscribed(corners[points]) if isinstance(domain, SectionSurface) else domain.conic())
            for points, domain in self.strengths.batches(self.station_members)
        ]

    @property
    def exact(self) -> bool:
        """Whether the program leaves out no safe field."""
        pieces = self.stations.high > self.stations.low
        return not (pieces.any() or any(form.hull.size for _, form in self.station_batches))

    @cached_property
    def to_basic(self) -> sparse.csr_array:
        """From the program's unknowns to all six basic forces of every member. The last unknowns are reactions."""
        frame = self.loads.frame
        rows = np.flatnonzero(frame.carried)
        entries = self.scales.of(BASIC_IS_MOMENT)[rows % 6], (rows, np.arange(len(rows)))
        return sparse.csr_array(entries, (frame.carried.size, len(rows) + frame.lifting.sum()))

    @cached_property
    def to_rows(self) -> sparse.csr_array:
        """From forces on the nodes to the program's equations."""
        frame = self.loads.frame
        return frame.freedoms @ sparse.diags_array(np.tile(1 / self.scales.of(IS_ROTATION), len(frame.points)))

    def unbalanced(self, forces: Forces) -> Floats:
        """The loads on the nodes that are left for the basic forces to carry."""
        return (forces.nodes - self.loads.frame.on_nodes(forces.start, forces.end)).ravel()

    def points(self, form: ConicForm, span: Ints, weights: Floats, normals: Floats | None = None) -> Points:
        """Stress points that are sums of each span's cubic, with weights (points, rows, 4) on the powers of ξ.

        With normals, each row is projected on its point's normal.
        """
        frame, spans = self.loads.frame, self.loads.spans
        count, rows, _ = weights.shape
        member = np.repeat(spans.member[span], rows)
        position = spans.start[span, None] + spans.length[span, None] * weights[:, :, 1]
        basic = frame.interpolation(member, position.ravel() / frame.length[member]).reshape(count, rows, 6, 6)
        scaled, fixed = self.scales.factor * weights @ self.scaled.cubics[span], weights @ self.fixed.cubics[span]
        blocks = np.concatenate([basic, scaled[..., None], fixed[..., None]], axis=3)
        blocks = blocks[:, 0] if normals is None else np.einsum("pi,prij->prj", normals, blocks)

        unknowns = self.to_basic.shape[1]
        column = np.cumsum(frame.carried).reshape(-1, 6)[spans.member[span]] - 1
        column = np.column_stack([column, np.full(count, unknowns)])
        unit = np.column_stack([frame.carried[spans.member[span]] * self.scales.of(BASIC_IS_MOMENT), np.ones(count)])
        values = blocks[..., :7] * unit[:, None]
        point, row, entry = np.nonzero(values)
        entries = values[point, row, entry], (point * blocks.shape[1] + row, column[point, entry])
        form = replace(form, limit=(1 - self.shrink) * form.limit)
        return Points(form, sparse.csr_array(entries, (count * blocks.shape[1], unknowns + 1)), blocks[..., 7])

    @cached_property
    def balance(self) -> sparse.csr_array:
        """B, but for the reactions that cannot pull."""
        return self.to_rows @ self.loads.frame.equilibrium @ self.to_basic

    @cached_property
    def program(self) -> Program:
        """Its batches are the faces, the box, the reactions that cannot pull, and then the stations."""
        frame, span, weights = self.loads.frame, self.stations.span, self.stations.weights[:, None]
        faces, limits, _ = self.faces
        count, unknowns, lifting = len(limits), self.to_basic.shape[1], np.flatnonzero(frame.lifting)
        reactions = unknowns - len(lifting) + np.arange(len(lifting))

        stress = np.broadcast_to(WHOLE_SPAN, (count, 4, 3))
        whole = ConicForm(stress, limits[:, None] * WHOLE_SPAN.sum(axis=1), WHOLE_SPAN_SPARE, linear=1, cones=(3,))
        boxed = np.arange(unknowns if self.box else 0)
        sides = np.tile([[1.0], [-1.0]], (len(boxed), 1, 1)) / (self.box or 1.0)
        points = (
            self.points(whole, faces.span, np.broadcast_to(BERNSTEIN, (count, 3, 4)), faces.normal),
            Points.on_unknowns(ConicForm.half_spaces(sides, np.ones((len(boxed), 2))), boxed, unknowns),
            Points.pushing(reactions, unknowns),
            *(self.points(form, span[index], weights[index]) for index, form in self.station_batches),
        )
        pushes = sparse.csr_array((np.ones(len(lifting)), (lifting, reactions)), (self.to_rows.shape[0], unknowns))
        return Program(
            self.balance - pushes,
            self.scales.factor * (self.to_rows @ self.unbalanced(self.scaled)),
            self.to_rows @ self.unbalanced(self.fixed),
            points,
            None if self.ceiling is None else self.ceiling / self.scales.factor,
        )

    def forces(self, stresses: Floats, factor: float) -> Forces:
        """The forces everywhere, from the program's unknowns."""
        loaded = self.fixed.plus(factor * self.scales.factor, self.scaled)
        basic = (self.to_basic @ stresses).reshape(-1, 6)
        start = np.einsum("mij,mj->mi", self.loads.frame.interpolation(slice(None), 0.0), basic)
        return self.loads.started(loaded, loaded.start + start)

    def at_stations(self, read: Callable[[int], Floats]) -> Floats:
        """In the order of the stations, what a solution gives batch by batch."""
        order = np.argsort(np.concatenate([index for index, _ in self.station_batches]))
        return np.concatenate([read(batch) for batch in range(3, len(self.program.points))])[order]

    def utilisation(self, forces: Forces, strengths: Strengths) -> float:
        """A bound on the utilisation anywhere, or anything between it and 1."""
        stations, member, settled = self.stations, self.station_members, self.faces[2]
        values = stations.values(forces.cubics)
        gauges = [strengths.peaks(self.loads.spans.member[settled], forces.cubics[settled]).bound]
        # A curve that passes a zero capacity by a hair on a short piece may cross it at a far greater slope.
        curved = self._shapes[stations.span].any(axis=(1, 2)) & (stations.high > stations.low)[:, None]
        steep = values / np.where(curved, (stations.high - stations.low)[:, None], 1.0)
        for points, domain in strengths.batches(member):
            gauges += [domain.ceiling(values[points], np.ones(len(points))), domain.forbidden(steep[points])]
        frame = self.loads.frame
        pulls = (frame.freedoms @ self.unbalanced(forces))[frame.lifting]
        return float(np.concatenate([*gauges, pulls / strengths.domains[0].hair[0]]).max())
