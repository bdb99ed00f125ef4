"""The program of a frame under one loading: equilibrium at the nodes, and strength along the spans.

Strength is imposed in three ways, none of which cuts off a safe field:

- at *stations*: both ends of every span, and the worst sections of earlier solutions;
- on a flat face of the domain under a uniform load, along the whole span at once by one cone;
- by *cuts*, planes that touch a section's own surface.

So the multipliers are always a true mechanism, and the field is safe once no section is overloaded.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.frames.frame import BASIC_IS_MOMENT, IS_MOMENT, IS_ROTATION
from limitpy.frames.loads import Forces, MemberLoads, powers
from limitpy.frames.strength import Peaks, Strengths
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
    """Sections at parts of spans. For a cut or a face, each has the normal of its plane."""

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
    added: Places = Places.joined()  # noqa: RUF009 (immutable)
    cuts: Places = Places.joined()  # noqa: RUF009

    @cached_property
    def _shapes(self) -> Floats:
        """The terms in ξ² and ξ³ of both kinds of load, (spans, kinds, 2, 6), without rounding error."""
        cubics = np.stack([self.fixed.cubics, self.scaled.cubics], axis=1)
        sizes = np.abs(cubics) / self.scales.of(IS_MOMENT)
        return (cubics * (sizes > STRAIGHT * sizes.max(axis=(2, 3), keepdims=True)))[:, :, 2:]

    @cached_property
    def faces(self) -> tuple[Places, Floats, Ints]:
        """The faces that a uniform load may reach inside a span, their limits, and the spans that these do not settle."""
        member = self.loads.spans.member
        curved = np.flatnonzero(self._shapes.any(axis=(1, 2, 3)))
        places, limits, unsettled = [], [np.zeros(0)], [np.zeros(0, int)]
        for points, domain in self.strengths.batches(member[curved]):
            spans = curved[points]
            if isinstance(domain, SectionSurface):
                unsettled.append(spans)
                continue
            normals, limit = domain.faces()
            terms = np.einsum("sfi,skpi->sfkp", normals, self._shapes[spans])
            uniform = ~self._shapes[spans, :, 1].any(axis=(1, 2))
            span, face = np.nonzero(uniform[:, None] & (terms[..., 0] < 0).any(axis=2))
            places.append(Places.at(spans[span], 0.0, normals[span, face]))
            limits.append(limit[span, face])
            flat = domain.rule in ("none", "linear", "aisc") and not (domain.shear and domain.conic().cones)
            unsettled.append(spans[~(uniform & flat)])
        return Places.joined(*places), np.concatenate(limits), np.concatenate(unsettled)

    @cached_property
    def stations(self) -> Places:
        every, unsettled = np.arange(len(self.loads.spans.member)), self.faces[2]
        inner = [Places.at(unsettled, part) for part in (0.25, 0.5, 0.75)]
        return Places.joined(Places.at(every, 0.0), Places.at(every, 1.0), *inner, self.added)

    @cached_property
    def station_batches(self) -> list[tuple[Ints, ConicForm]]:
        member = self.loads.spans.member[self.stations.span]
        return [(points, domain.conic()) for points, domain in self.strengths.batches(member)]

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

    def _points(self, form: ConicForm, span: Ints, weights: Floats, normals: Floats | None = None) -> Points:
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
        return Points(form, sparse.csr_array(entries, (count * blocks.shape[1], unknowns + 1)), blocks[..., 7])

    @cached_property
    def program(self) -> Program:
        """Its batches are the faces, the cuts, the reactions that cannot pull, and then the stations."""
        frame, stations, cuts = self.loads.frame, self.stations, self.cuts
        faces, limits, _ = self.faces
        count, unknowns, lifting = len(limits), self.to_basic.shape[1], np.flatnonzero(frame.lifting)
        reactions = unknowns - len(lifting) + np.arange(len(lifting))

        stress = np.broadcast_to(WHOLE_SPAN, (count, 4, 3))
        whole = ConicForm(stress, limits[:, None] * WHOLE_SPAN.sum(axis=1), WHOLE_SPAN_SPARE, linear=1, cones=(3,))
        planes = ConicForm.half_spaces(cuts.normal[:, None], np.ones((len(cuts.span), 1)))
        points = (
            self._points(whole, faces.span, np.broadcast_to(BERNSTEIN, (count, 3, 4)), faces.normal),
            self._points(planes, cuts.span, powers(cuts.part)[:, None]),
            Points.pushing(reactions, unknowns),
            *(
                self._points(form, stations.span[index], powers(stations.part[index])[:, None])
                for index, form in self.station_batches
            ),
        )
        pushes = sparse.csr_array((np.ones(len(lifting)), (lifting, reactions)), (self.to_rows.shape[0], unknowns))
        return Program(
            self.to_rows @ frame.equilibrium @ self.to_basic - pushes,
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

    def tightened(self, forces: Forces, peaks: Peaks, slack: float) -> Static | None:
        """With stations and cuts at the sections that are overloaded by more than `slack`; None if there are none."""
        spans = np.flatnonzero(peaks.found > 1 + slack)
        worst = Places.at(spans, peaks.part[spans])
        inner = worst[(worst.part > 0) & (worst.part < 1)]
        places = Places.joined(inner, Places.at(spans, 0.0), Places.at(spans, 1.0))
        member, values = self.loads.spans.member[places.span], forces.at(places.span, places.part)
        over = self.strengths.ceiling(member, values[:, None], np.full(len(member), 1 + slack))[:, 0] > 1 + slack
        places, member, values = places[over], member[over], values[over]

        cuts = []
        for points, domain in self.strengths.batches(member):
            point, normals = domain.cuts(values[points])
            cuts.append(replace(places[points[point]], normal=normals))
        grown = replace(self, added=Places.joined(self.added, inner), cuts=Places.joined(self.cuts, *cuts))
        return grown if len(inner.span) or len(grown.cuts.span) > len(self.cuts.span) else None
