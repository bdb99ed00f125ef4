"""The limits that elastic stresses reach by themselves: first yield, and the swing that a point can take."""

from __future__ import annotations

from typing import Any

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import RegionReversal, Reversal
from limitpy.cyclic import worst
from limitpy.cyclic.frame_cases import Cases
from limitpy.cyclic.frame_range import FrameRange
from limitpy.cyclic.melan import Failure
from limitpy.cyclic.regions.elastic import ElasticCases
from limitpy.cyclic.regions.sites import worst_states
from limitpy.cyclic.states import Box, History
from limitpy.elasticity.frame_yield import FrameYield, place_on
from limitpy.elasticity.joined import JoinedFields
from limitpy.elasticity.slab import SHAPE_FACTOR
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh

STEPS = 6  # along each side of a triangle, between the points that are tried
CANDIDATES, ZOOMS = 24, 9
BATCH = 1 << 22
_AROUND = np.stack(np.meshgrid(*[[-1.0, 0.0, 1.0]] * 3), axis=-1).reshape(-1, 3)


def _directions() -> Floats:
    """Strains (εx, εy, γ), spread over half a sphere. They hold the pure folds, where Johansen's cones touch."""
    angle, turn = np.meshgrid(np.linspace(0, np.pi / 2, 7), np.linspace(0, 2 * np.pi, 24, endpoint=False))
    centre, a, b = np.cos(angle), np.sin(angle) * np.cos(turn), np.sin(angle) * np.sin(turn)
    return np.unique(np.stack([centre + a, centre - a, 2 * b], axis=-1).reshape(-1, 3).round(12), axis=0)


class Swings:
    """A point can take a swing Δσ while Δσ·ε ≤ D(ε) + D(−ε) for every strain ε. A solid plate has two thirds of that.

    Against one strain each range takes its worse sign, so no corners are listed.
    """

    def __init__(self, cases: ElasticCases, history: History) -> None:
        self._cases, self._history, self._swings = cases, history, list(history.swings())
        self._strengths = cases.plan.strengths
        self.part = np.where(bool(cases.model.slabs) & (self._strengths.criterion != "johansen"), 1 / SHAPE_FACTOR, 1.0)

    def _width(self, face: Ints, strains: Floats) -> Floats:
        flat, face = strains.reshape(-1, 3), np.repeat(face, strains.shape[1])
        both = self._strengths.support(face, flat) + self._strengths.support(face, -flat)
        return (both * self.part[face] / 2).reshape(strains.shape[:2])

    @staticmethod
    def _factors(box: Box, width: Floats, works: Floats) -> Floats:
        """From the works (..., cases) of the cases, the factor (2, ...) for each sign of the strain."""
        fixed, middle, spread = works @ box.fixed, works @ box.middle, np.abs(works @ box.spread.T).sum(axis=-1)
        rates = np.array([spread + middle, spread - middle])
        return np.where(rates > 0, np.array([width - fixed, width + fixed]) / np.maximum(rates, 1e-300), np.inf)

    def limits(self, face: Ints, elastic: Floats) -> tuple[Floats, Ints, Floats]:
        """Roughly, the factor at which each point's stresses (points, 3, cases) swing too far, the swing and strain."""
        strains, faces = _directions(), np.arange(len(self.part))
        widths = self._width(faces, np.broadcast_to(strains, (len(faces), *strains.shape)))
        least, swing, way = np.full(len(face), np.inf), np.zeros(len(face), int), np.zeros(len(face), int)
        for index, (*_, box) in enumerate(self._swings):
            used = np.flatnonzero(np.abs(np.vstack([box.fixed, box.middle, box.spread])).sum(axis=0))
            box = Box(box.fixed[used], box.middle[used], box.spread[:, used])
            for at in np.array_split(np.arange(len(face)), 1 + len(face) * len(strains) * len(used) // BATCH):
                factors = self._factors(box, widths[face[at]], strains @ elastic[at][..., used]).min(axis=0)
                better = factors.min(axis=1) < least[at]
                at, factors = at[better], factors[better]
                least[at], swing[at], way[at] = factors.min(axis=1), index, factors.argmin(axis=1)
        return least, swing, strains[way]

    def reversal(self) -> Failure | None:
        """At the worst point that is found."""
        found = [each for each in (self._in_regions(), self._in_members()) if each] if self._swings else []
        return min(found, key=lambda failure: failure.factor, default=None)

    def _in_regions(self) -> Failure | None:
        cases, degree = self._cases, self._cases.fields.degree
        triangle, point, elastic = sampled(cases, degree)
        least, swing, strains = self.limits(cases.mesh.face[triangle], elastic)
        best = np.argsort(least)[:CANDIDATES]
        if not np.isfinite(least[best[0]]):
            return None
        i, j, box = self._swings[swing[best[0]]]
        triangle, point, strains, rows = triangle[best], point[best], strains[best], np.arange(len(best))
        face, own = cases.mesh.face[triangle], cases.stresses[triangle]
        for width in 0.5 ** np.arange(ZOOMS) / STEPS:
            points = np.maximum(point[:, None] + width * _AROUND, 0.0)
            points /= points.sum(axis=2, keepdims=True)
            elastic = np.einsum(
                "pnk,pksc->pnsc", bernstein.values(degree, points.reshape(-1, 3)).reshape(len(best), 27, -1), own
            )
            works = np.einsum("pnsc,ps->pnc", elastic, strains)
            pick = self._factors(box, self._width(face, strains[:, None]), works).min(axis=0).argmin(axis=1)
            point, elastic, tried = points[rows, pick], elastic[rows, pick], strains[:, None] + width * _AROUND
            factors = self._factors(box, self._width(face, tried), tried @ elastic)
            strains = tried[rows, factors.min(axis=0).argmin(axis=1)]
        way, at, _ = np.unravel_index(factors.argmin(), factors.shape)
        strain = strains[at] * (1 - 2 * way)
        signs = np.where(box.spread @ (strain @ elastic[at]) < 0, -1.0, 1.0)
        states = self._history.combinations[[i, j]], self._history.swung(i, j, signs)
        reversal = RegionReversal(cases.record, *states, triangle[[at]], point[at], strain * [1, 1, 0.5])
        return Failure(reversal, float(factors.min()))

    def _in_members(self) -> Failure | None:
        members = member_cases(self._cases)
        boxes = [box for *_, box in self._swings]
        if members is None or not (
            limit := members.limit(FrameRange(members.frame), boxes, members.unit(self._history))
        ):
            return None
        i, j, _ = self._swings[limit.box]
        span, part = np.array([limit.span]), np.array([limit.part])
        place = members.spans.member[span], members.spans.position(span, part), part < 1
        states = self._history.combinations[[i, j]], self._history.swung(i, j, limit.signs)
        return Failure(Reversal(self._cases.record, *states, *place), limit.factor)

    def safe(self, mesh: Mesh, elastic: Floats, factor: float) -> float:
        """A factor, up to this one, at which the coefficients of solid plates stay within their elastic range."""
        solid = (self.part[mesh.face] < 1) & ~self._cases.rigid(mesh)
        face, elastic = np.repeat(mesh.face[solid], elastic.shape[1]), elastic[solid].reshape(-1, *elastic.shape[2:])

        def gauge(point: Ints, stresses: Floats, floor: Floats) -> Floats:
            return SHAPE_FACTOR * self._strengths.gauge(face[point], stresses)

        for *_, box in self._swings if face.size else ():
            used, fixed = (worst_states(gauge, box, at, elastic, 0.0, True)[0].max() for at in (factor, 0.0))
            # The swing is convex in the factor.
            factor *= 1.0 if used <= 1 else max(1 - fixed, 0.0) / (used - min(fixed, 1.0))
        return factor


def sampled(cases: ElasticCases, degree: int) -> tuple[Ints, Floats, Floats]:
    """The triangles, the barycentric coordinates and the stresses (points, 3, cases) of points outside the heads."""
    lattice, triangles = bernstein.lattice(STEPS)[0], np.flatnonzero(~cases.rigid(cases.mesh))
    elastic = np.einsum("nk,tksc->tnsc", bernstein.values(degree, lattice), cases.stresses[triangles], optimize=True)
    return (
        np.repeat(triangles, len(lattice)),
        np.tile(lattice, (len(triangles), 1)),
        elastic.reshape(-1, *elastic.shape[2:]),
    )


def member_cases(cases: ElasticCases) -> Cases | None:
    fields = cases.fields
    return Cases.of_forces(fields.members.loads, fields.forces) if isinstance(fields, JoinedFields) else None


def first_yield(cases: ElasticCases, unit: float) -> dict[str, Any]:
    """Of the same field, and away from any singular point that was not averaged."""
    history, mesh, found = cases.history, cases.mesh, []
    triangle, point, elastic = sampled(cases, cases.fields.degree)
    points = np.einsum("pk,pkx->px", point, mesh.geometry.corners[triangle])
    clear = np.linalg.norm(points[:, None] - cases.centres, axis=2).min(axis=1, initial=np.inf) >= cases.radius
    clear |= cases.length is not None
    face, points, elastic = mesh.face[triangle[clear]], points[clear], elastic[clear]

    def gauge(at: Ints, stresses: Floats, floor: Floats) -> Floats:
        return cases.region.gauge(face[at], np.pad(stresses, ((0, 0), (0, int(bool(cases.model.walls))))))

    for box in history.boxes:
        if (limit := _yielding(gauge, box, elastic, unit)) is not None:
            found.append((limit[0], str(cases.region.place(face[limit[1]], points[limit[1]]))))
    members = member_cases(cases)
    if members and (own := members.limit(FrameYield(members.frame), history.boxes, members.unit(history))):
        [position] = members.spans.position(np.array([own.span]), np.array([own.part]))
        found.append((own.factor, str(place_on(members.frame, members.spans.member[own.span], position))))
    return dict(zip(("factor", "place"), min(found) if found else (None, None), strict=True))


def _yielding(gauge: worst.Gauge, box: Box, elastic: Floats, factor: float) -> tuple[float, int] | None:
    every, fixed, limit = np.arange(len(elastic)), elastic @ box.fixed, None
    if (used := gauge(every, fixed, 0.0 * every)).max() > 1:
        return 0.0, int(used.argmax())
    for _ in range(12):
        used, signs = worst_states(gauge, box, factor, elastic, 0.0)
        over = np.argsort(-used)[:200]
        if not (over := over[used[over] > 1 + 1e-6]).size:
            if limit is not None:
                break
            factor *= 10
            continue
        scaled = np.einsum("psc,pc->ps", elastic[over], box.scaled(signs[over]))
        factors = worst.crossing(gauge, over, fixed[over], scaled, factor)
        limit = (factor := float(factors.min())), int(over[factors.argmin()])
    return limit
