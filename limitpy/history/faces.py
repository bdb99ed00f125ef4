"""Where the forces along the members touch or pass the strength, and the tangent plane normal·σ ≤ limit there.

A flat face is followed exactly, since the forces on a span are cubics. On a curved one, samples climb to the peaks.
"""

from __future__ import annotations

import copy
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.frames.frame import Frame
from limitpy.frames.loads import Spans, powers
from limitpy.frames.strength import Strengths
from limitpy.strength.members import G, Interaction, Row, V, X, inequalities
from limitpy.strength.surfaces import SectionSurface

SAMPLES = np.linspace(0.0, 1.0, 7)
WORTH_CLIMBING, NEARLY = 0.8, 0.97  # utilisations, of a sample and of the peak that its tangent promises
CLIMBS, STILL = 12, 3e-5  # the most moves of a sample, and the part of a span that counts as no move
SAME_PEAK = 0.01  # of a span
SURFACE_ACCURACY = 1e-9


class Touches(NamedTuple):
    """Tangent planes at parts of spans, with how far the forces are past them. A limit is 1, or 0 for no capacity."""

    span: Ints
    part: Floats
    normal: Floats
    limit: Floats
    excess: Floats

    def take(self, index: Ints | Bools) -> Touches:
        return Touches(*(array[index] for array in self))


def summit(cubics: Floats) -> Floats:
    """Where each cubic (n, 4) has a maximum strictly between 0 and 1; otherwise 0."""
    _, c, b, a = cubics.T
    with np.errstate(all="ignore"):
        root = np.sqrt(b * b - 3 * a * c)
        part = np.where(b <= 0, c / (root - b), -(b + root) / (3 * a))
    return np.where((part > 1e-9) & (part < 1 - 1e-9), part, 0.0)


def _inverse(capacities: Floats) -> Floats:
    return 1 / np.where(capacities > 0, capacities, np.inf)


@dataclass(frozen=True)
class Curved:
    """One curved inequality of a rule, on some spans. The domain is that of all members."""

    span: Ints
    bent: Bools  # whether a peak can lie inside the span
    domain: Interaction
    row: Row

    def tangents(self, member: Ints, forces: Floats, floor: float) -> Floats:
        """The normals of the gauge at these forces. Where it is below `floor` they may be zero."""
        inverse = _inverse(self.domain.capacities[member])
        rates = np.where(forces < 0, -inverse[:, 1], inverse[:, 0])
        ratios = forces * rates
        sizes, slopes = np.zeros((len(member), 7)), np.zeros((len(member), 7, 6))
        sizes[:, :V], sizes[:, V] = ratios[:, :V], np.hypot(ratios[:, 4], ratios[:, 5])
        slopes[:, range(V), range(V)] = rates[:, :V]
        slopes[:, V, 4:] = (rates * ratios)[:, 4:] / np.maximum(sizes[:, V, None], 1e-300)
        if isinstance(self.domain, SectionSurface) and G in (*self.row[0], *self.row[1]):
            surface, width = self.domain.surface, self.domain.width
            sizes[:, G] = surface.rough(forces[:, :width])
            near = self._gauge(sizes)[0] > floor
            sizes[~near] = 0.0
            if near.any():
                sizes[near, G], slopes[near, G, :width] = surface.gauge(forces[near, :width], SURFACE_ACCURACY)
        return np.einsum("ps,psf->pf", self._gauge(sizes)[1], slopes)

    def _gauge(self, sizes: Floats) -> tuple[Floats, Floats]:
        """The gauge, and its derivatives by the sizes."""
        weights, squared = self.row
        rates = np.zeros_like(sizes)
        if X in squared:
            g, v = sizes[:, G], sizes[:, V]
            ratio = np.where(2 * v > g, 2 * v / np.maximum(4 * v - g, 1e-300), 1.0)
            rates[:, G], rates[:, V] = ratio**2, 4 * ratio * (1 - ratio)
            return (rates * sizes).sum(axis=1), rates
        rates[:, list(weights)] = list(weights.values())
        squares = sizes * np.isin(np.arange(7), squared)
        linear = (rates * sizes).sum(axis=1)
        root = np.sqrt(linear**2 + 4 * (squares**2).sum(axis=1))
        gauge = (linear + root) / 2
        return gauge, (gauge[:, None] * rates + 2 * squares) / np.maximum(root, 1e-300)[:, None]


class Faces:
    """The strength of every span. `unit` (6,) measures a force against a capacity of zero.

    With `overstrength` (members,), the members are that much stronger and cannot fail in shear.
    """

    def __init__(self, frame: Frame, spans: Spans, bent: Bools, unit: Floats, overstrength: Floats | None) -> None:
        if overstrength is not None:
            frame = copy.copy(frame)
            tough = {"Vp": np.inf, "Vp_weak": np.inf, "shear_interaction": False}
            frame.sections = [replace(section, **tough) for section in frame.sections]  # type: ignore[arg-type]
        strengths, self._member = Strengths(frame, np.full(6, np.inf), unit), spans.member
        self._scale = 1 / (np.ones(len(frame.length)) if overstrength is None else overstrength)[spans.member]
        self._curved: list[Curved] = []
        flat = [(np.zeros(0, int), np.zeros((0, 6)), np.zeros(0))]
        self.inverse = np.zeros((len(spans.member), 6))  # of the least capacity against each force
        for group, domain in enumerate(strengths.domains):
            span = np.flatnonzero((strengths.group[spans.member] == group) & (self._scale > 0))
            if not span.size:
                continue
            capacities = domain.capacities[spans.member[span]]
            inverse = _inverse(capacities) * self._scale[span, None, None]
            self.inverse[span] = inverse.max(axis=1)
            if isinstance(domain, SectionSurface):
                self.inverse[span, : domain.width] = 1 / domain.surface.capacities(domain.width).min(axis=0)
            for row in inequalities(domain.rule, domain.shear):
                if (normals := _flat(row, inverse)) is None:
                    self._curved.append(Curved(span, bent[span], domain, row))
                flat += [(span, normal, np.ones(len(span))) for normal in normals or ()]
            # That a cable cannot push is no matter of strength: it goes slack, and tightens again.
            for sign, force in np.argwhere(capacities[0] == 0):
                own = span[frame.types[spans.member[span]] != ("strut", "cable")[sign]]
                normal = (1 - 2 * sign) * np.eye(6)[force] / unit
                flat.append((own, np.tile(normal, (len(own), 1)), np.zeros(len(own))))
        self._span, self._normal, self._limit = (np.concatenate(arrays) for arrays in zip(*flat, strict=True))

    def touches(self, cubics: Floats, least: float) -> Touches:
        """The ends and the peaks at which these forces (spans, 4, 6) have more than the `least` excess."""
        along = (cubics[self._span] @ self._normal[:, :, None])[..., 0]
        top = summit(along)
        inside = np.where(top > 0, (powers(top) * along).sum(axis=1), -np.inf)
        excess = np.stack([along[:, 0], along.sum(axis=1), inside]) - self._limit
        place, face = np.nonzero(excess > least)
        part = np.where(place == 2, top[face], place)
        found = Touches(self._span[face], part, self._normal[face], self._limit[face], excess[place, face])
        if not self._curved:
            return found
        parts = [found, *(self._climbed(curved, cubics, least) for curved in self._curved)]
        return Touches(*map(np.concatenate, zip(*parts, strict=True)))

    def _climbed(self, curved: Curved, cubics: Floats, least: float) -> Touches:
        def tangents(span: Ints, part: Floats, floor: float) -> tuple[Floats, Floats]:
            forces, scale = np.einsum("pk,pkf->pf", powers(part), cubics[span]), self._scale[span, None]
            normal = curved.tangents(self._member[span], forces * scale, floor) * scale
            return normal, (normal * forces).sum(axis=1)

        row, sample = np.nonzero(curved.bent[:, None] | (SAMPLES % 1 == 0))
        span, part = curved.span[row], SAMPLES[sample]
        normal, value = tangents(span, part, WORTH_CLIMBING if curved.bent.any() else NEARLY)
        at_ends = Touches(span, part.copy(), normal.copy(), np.ones(len(span)), value - 1).take(part % 1 == 0)
        moving = np.flatnonzero(curved.bent[row] & (value > WORTH_CLIMBING))
        peak = np.zeros(len(span), bool)
        for _ in range(CLIMBS):
            along = (cubics[span[moving]] @ normal[moving, :, None])[..., 0]
            top = summit(along)
            height = (powers(top) * along).sum(axis=1)
            rises = (top > 0) & (height > np.maximum(value[moving] - 1e-12, NEARLY))
            # Of the samples that head for one peak, the highest is enough.
            order = np.flatnonzero(rises)[np.argsort(-height[rises])]
            kept = order[np.unique((span[moving] + 1j * np.rint(top / SAME_PEAK))[order], return_index=True)[1]]
            peak[moving], far = False, np.abs(top - part[moving])[kept] > STILL
            moving = moving[kept]
            peak[moving], part[moving], value[moving] = True, top[kept], height[kept]
            if not (moving := moving[far]).size:
                break
            normal[moving], value[moving] = tangents(span[moving], part[moving], 0.0)
        peaks = Touches(span, part, normal, np.ones(len(span)), value - 1).take(peak)
        found = Touches(*map(np.concatenate, zip(at_ends, peaks, strict=True)))
        return found.take(found.excess > least)


def _flat(row: Row, inverse: Floats) -> list[Floats] | None:
    """The normals (spans, 6) of the faces of an inequality, or None if it is curved."""
    weights, squared = row
    limited = inverse[0].any(axis=0)

    def forces(size: int) -> list[int]:
        return [force for force in ([size] if size < V else [4, 5]) if limited[force]]

    if G in (*weights, *squared) or any(map(forces, squared)) or any(len(forces(size)) > 1 for size in weights):
        return None
    terms = [
        [weight * (1 - 2 * sign) * inverse[:, sign] * np.eye(6)[force] for sign in (0, 1)]
        for size, weight in weights.items()
        for force in forces(size)
    ]
    return [normal for choice in product(*terms) if (normal := np.sum(choice, axis=0)).any()]
