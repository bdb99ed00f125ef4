"""The strength of every member, in batches, and the search along the spans for the worst section."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.frames.frame import PLANE_FORCES, Frame
from limitpy.frames.loads import powers
from limitpy.strength.members import Interaction
from limitpy.strength.surfaces import SectionSurface

PIECES = 6  # each level of the search cuts a stretch into this many, which sharpens its bound 36 times
LEVELS = 8
FINEST = 2e-10


def member_capacities(frame: Frame) -> Floats:
    """(members, 2, 6): the capacities for positive and for negative forces."""
    table = [
        [[c.Np, c.Mp, c.Mp_weak, c.Tp, c.Vp, c.Vp_weak], [c.Nc, c.Mp_neg, c.Mp_weak, c.Tp, c.Vp, c.Vp_weak]]
        for c in frame.sections
    ]
    capacities = np.array(table, float)[frame.section]
    capacities[frame.types != "beam", :, 1:] = np.inf
    capacities[frame.types == "cable", 1, 0] = capacities[frame.types == "strut", 0, 0] = 0.0
    if frame.model.dimension == 2:
        capacities[:, :, ~np.isin(np.arange(6), PLANE_FORCES)] = np.inf
    return capacities


@dataclass(frozen=True)
class Peaks:
    """The worst section of each span: its utilisation lies between `found` and `bound`."""

    part: Floats
    found: Floats
    bound: Floats


class Strengths:
    """The members in groups that share a rule and the places of their zero and unlimited capacities.

    With `rigid`, every limited capacity is zero: what is left is what can never yield.
    """

    def __init__(self, frame: Frame, hair: Floats, unit: Floats, rigid: bool = False) -> None:
        capacities = member_capacities(frame)
        if rigid:
            capacities[np.isfinite(capacities)] = 0.0
        rules = [("none", False, -1)] + [
            (c.interaction, c.shear_interaction, -1 if c.surface is None else index)
            for index, c in enumerate(frame.sections)
        ]
        first_alike = np.array([rules.index(rule) for rule in rules])
        rule = first_alike[np.where((frame.types == "beam") & (not rigid), frame.section + 1, 0)]
        pattern = ((capacities == 0) + 2 * np.isinf(capacities)).reshape(-1, 12) @ 3 ** np.arange(12)
        _, examples, self.group = np.unique(rule * 3**12 + pattern, return_index=True, return_inverse=True)

        self.domains: list[Interaction] = []
        for example in examples:
            name, shear, section = rules[rule[example]]
            surface = frame.sections[section].surface if section >= 0 else None
            if surface is None:
                self.domains.append(Interaction(name, shear, capacities, hair, unit))
            else:
                width = frame.model.dimension
                others = np.where(np.arange(6) < 3, np.inf, capacities)
                self.domains.append(SectionSurface(name, shear, others, hair, unit, surface, width))

    def batches(self, member: Ints) -> Iterator[tuple[Ints, Interaction]]:
        """For points on these members: the points of each group, with their domain."""
        group = self.group[member]
        for index in np.unique(group):
            points = np.flatnonzero(group == index)
            yield points, self.domains[index].take(member[points])

    def support(self, member: Ints, strains: Floats) -> Floats:
        dissipation = np.zeros(len(member))
        for points, domain in self.batches(member):
            dissipation[points] = domain.support(strains[points])
        return dissipation

    def ceiling(self, member: Ints, forces: Floats, floor: Floats) -> Floats:
        """The utilisation of forces (points, samples, 6); below `floor` it may be overstated, up to that."""
        gauge, samples = np.zeros(forces.shape[:2]), forces.shape[1]
        for points, domain in self.batches(np.repeat(member, samples)):
            gauge.flat[points] = domain.ceiling(forces.reshape(-1, 6)[points], floor[points // samples])
        return gauge

    def peaks(self, member: Ints, cubics: Floats, floor: float = 1.0, finest: float = FINEST) -> Peaks:
        """The worst section of each span, by branch and bound. Peaks below `floor` are not sought.

        The gauge is convex, so on any stretch it is at most its largest value at the four Bézier points of the forces.
        """
        count = len(member)
        part, found, bound = np.zeros(count), np.zeros(count), np.zeros(count)
        span, start, width, pieces = np.arange(count), np.zeros(count), 1.0, 1
        for level in range(LEVELS):
            width /= pieces
            knots = start[:, None] + width * np.arange(pieces + 1)
            values = powers(knots) @ cubics[span]
            handles = width / 3 * powers(knots)[..., :3] * [1, 2, 3] @ cubics[span, 1:]
            points = np.hstack([values, (values + handles)[:, :-1], (values - handles)[:, 1:]])
            gauge = self.ceiling(member[span], points, np.maximum(found[span], floor))
            at_knots, within = gauge[:, : pieces + 1], gauge[:, pieces + 1 :].reshape(-1, 2, pieces).max(axis=1)

            np.maximum.at(found, span, at_knots.max(axis=1))
            row, knot = np.nonzero(at_knots == found[span, None])
            part[span[row]] = np.minimum(knots[row, knot], 1.0)
            # A peak far above 1 is about to be cut off, so it need not be placed finely.
            enough = np.maximum(found, floor) + finest + 1e-3 * np.clip(found - 1, 0, 1) ** 1.5
            open_ = (within > enough[span, None]) & (level < LEVELS - 1)
            np.maximum.at(bound, span, np.where(open_, 0.0, within).max(axis=1))
            row, piece = np.nonzero(open_)
            if not row.size:
                break
            span, start, pieces = span[row], knots[row, piece], PIECES
        return Peaks(part, found, np.maximum(bound, found))
