"""Cover the passage of a moving load across a frame with fields, solving only the positions that need it.

The passage is cut into runs, with a field at each end. An end that has not been solved borrows the field of the nearest
that has, plus the elastic forces of moving the load there. The verifier says which runs are then safe throughout. Of
the others the worst have their ends solved, and after that are halved. What a blend exceeds the strength by falls with
the square of the run's length, so the runs close in on the worst position within a few dozen solves.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from limitpy.analysis.bracket import Bracket
from limitpy.analysis.many_ranges import case_forces
from limitpy.analysis.moving.run import ParkedRun
from limitpy.analysis.run import PATIENCE
from limitpy.arrays import Floats
from limitpy.certificate import Crossing, FrameField
from limitpy.cyclic.states import History
from limitpy.elasticity.linear import Unbalanced
from limitpy.errors import ModelError
from limitpy.model.parking import Position
from limitpy.verify import tolerances
from limitpy.verify.moving.crossing import Crossed
from limitpy.verify.moving.influence import EVERY_CASE, Influence

OF_SOLVES, OF_BLENDS = 0.2, 0.9  # the parts of the gap that a position, and that the whole passage, may take
FIRST_RUNS = 24  # in each direction, and more where there are more legs
AT_ONCE = 4  # runs that are refined in one round
MOST_SOLVES = 1000  # of one corner
SHORTEST = 2.0**-24  # part of a leg
NEAR_NODE = 2.0**-9  # part of a leg within which an axle is solved beside a node, and not on it
BESIDE = 4 * tolerances.SAME_PLACE  # of a member

Place = tuple[int, float]  # a leg, and a part of it


class Span(NamedTuple):
    leg: int
    first: float
    last: float

    @property
    def ends(self) -> tuple[Place, Place]:
        return (self.leg, self.first), (self.leg, self.last)


@dataclass
class Cover:
    """The runs that are known to be safe for one corner, each with its factor and the start forces at its ends."""

    corner: int
    solved: dict[Place, FrameField]
    safe: list[tuple[Span, float, Floats]]


class Sweep:
    def __init__(self, run: ParkedRun) -> None:
        self.run, self._crossed = run, Crossed(run.whole, run.name)
        self.route = self._crossed.route
        self._covers = [Cover(corner, {}, []) for corner in reversed(range(run.combination.count))]
        self._beside: set[tuple[int, Place]] = set()
        self._lowest = math.inf  # of the lower bounds of the positions that were solved

    @property
    def _factor(self) -> float:
        """The factor at which the runs are to be safe. It never rises, so those that were safe stay so."""
        return min(self.run.least / (1 + OF_BLENDS * self.run.target), self._lowest)

    def find_upper(self) -> None:
        """Solve a first position. If nothing collapses there, try the middle and the ends of each leg."""
        start, legs = self.run.worst, range(len(self.route.legs))
        for place in [(start.leg or 0, start.part), *((leg, part) for part in (0.5, 0.0, 1.0) for leg in legs)]:
            for cover in self._covers:
                self._solve(cover, place)
            if self.run.least < math.inf or self.run.overdue(PATIENCE):
                break
        self._covers.sort(key=lambda cover: min((field.factor for field in cover.solved.values()), default=math.inf))

    def cover(self) -> tuple[float | None, list[Crossing]]:
        """The lower bound for the whole passage, and its evidence."""
        if not all(self._close(cover) for cover in self._covers):
            return None, []
        for corner in range(self.run.combination.count):
            if corner not in self.run.found or self.run.found[corner].proof.field is None:
                self.run.at(self.run.worst, corner, self._enough)
        factor, crossings = min(factor for cover in self._covers for _, factor, _ in cover.safe), []
        for cover in self._covers:
            spans = np.array([span for span, *_ in cover.safe])
            forces = np.array([self._drawn_back(ends, own, factor) for _, own, ends in cover.safe])
            crossings.append(
                Crossing(self.run.name, cover.corner, factor, spans[:, 0].astype(int), spans[:, 1:], forces)
            )
        return factor * (1 - self.run.search.margin), crossings

    def _enough(self, bracket: Bracket) -> bool:
        spare = (bracket.lower or 0.0) / self.run.least - 1 if self.run.least > 0 else 0.0
        return bracket.gap <= max(OF_SOLVES * self.run.target, 0.01 * spare)

    def _solve(self, cover: Cover, place: Place, part: float | None = None) -> bool:
        field = self.run.at(Position(self.run.name, place[0], part or place[1]), cover.corner, self._enough).field
        if isinstance(field, FrameField):
            cover.solved[place], self._lowest = field, min(self._lowest, field.factor)
        return field is not None

    def _drawn_back(self, forces: Floats, own: float, factor: float) -> Floats:
        share, alone = factor / own if own else 1.0, self.run.alone.proof.field if self.run.alone else None
        return share * forces + (
            (1 - share) * alone.start_forces / alone.factor if isinstance(alone, FrameField) else 0.0
        )

    @cached_property
    def _influence(self) -> tuple[Influence, Floats] | None:
        """None where nothing can be borrowed: the strength of the members does not tell whether a support lifts."""
        model = self.run.whole
        if any(one_way for node in model.supports for _, one_way in model.restraints(node)):
            return None
        influence = Influence(model, [self.run.name])
        try:
            return influence, case_forces(
                influence.model, History.of(influence.model, [EVERY_CASE])
            ).record.start_forces
        except (Unbalanced, ModelError):
            return None

    def _field(self, cover: Cover, place: Place, factor: float) -> Floats | None:
        if place in cover.solved:
            return self._drawn_back(cover.solved[place].start_forces, cover.solved[place].factor, factor)
        if self._influence is None or not cover.solved:
            return None
        (influence, forces), legs = self._influence, self.route.legs

        def apart(other: Place) -> tuple[bool, float]:
            one, two = legs[place[0]], legs[other[0]]
            return one.backward != two.backward, abs(one.at(place[1]) - two.at(other[1]))

        near = min(cover.solved, key=apart)
        here, there = (influence.weights(self.route, leg, [part])[0] for leg, part in (place, near))
        size = factor * self.run.combination.corner(cover.corner)[self.route.name]
        moved = np.flatnonzero(here != there)
        return self._field(cover, near, factor) + size * np.tensordot((here - there)[moved], forces[moved], 1)

    def _sift(self, cover: Cover, spans: list[Span], factor: float) -> dict[Span, float]:
        """Note the runs that are safe, and give the utilisation of the others."""
        fields = {end: self._field(cover, end, factor) for end in {end for span in spans for end in span.ends}}
        left = {span: math.inf for span in spans if any(fields[end] is None for end in span.ends)}
        if known := [span for span in spans if span not in left]:
            ends, table = np.array([[fields[end] for end in span.ends] for span in known]), np.array(known)
            used = self._crossed.used(cover.corner, factor, [span.leg for span in known], table[:, 1:], ends, 0.2)
            for span, forces, value in zip(known, ends, used.tolist(), strict=True):
                if value <= (1 + tolerances.UTILISATION) / 2:
                    cover.safe.append((span, factor, forces))
                else:
                    left[span] = value
        return left

    def _close(self, cover: Cover) -> bool:
        spans, before = [], self.run.solves
        for index, leg in enumerate(self.route.legs):
            count = math.ceil(FIRST_RUNS * (leg.end - leg.start) / self.route.travel) if leg.tracks else 1
            spans += [Span(index, *pair) for pair in pairwise(np.linspace(0.0, 1.0, count + 1).tolist())]
        while left := self._sift(cover, spans, self._factor):
            spans = sorted(left, key=lambda span: -left[span])
            if self.run.overdue() or self.run.solves - before > MOST_SOLVES:
                return self._settle(cover, spans)
            # The neighbours of a position that is solved may then borrow a better field, so they wait a round.
            refinable, chosen = [span for span in spans if span.last - span.first > SHORTEST], list[Span]()
            for span in refinable:
                if len(chosen) < AT_ONCE * (1 + 15 * (left[span] == math.inf)) and (
                    all(end in cover.solved for end in span.ends) or not any(self._close_by(span, x) for x in chosen)
                ):
                    chosen.append(span)
            if not chosen:
                return self._settle(cover, spans)
            for span in chosen:
                if (halves := self._refined(cover, span)) is None:
                    return self._settle(cover, spans)
                spans = [each for each in spans if each != span] + halves
        return True

    def _close_by(self, one: Span, other: Span) -> bool:
        a, b = self.route.legs[one.leg], self.route.legs[other.leg]
        apart = abs(a.at(one.first) - b.at(other.first))
        return self._influence is not None and a.backward == b.backward and apart < self.route.travel / 8

    def _refined(self, cover: Cover, span: Span) -> list[Span] | None:
        """The runs that take its place, or None if a position could not be solved."""
        if unsolved := [end for end in span.ends if end not in cover.solved]:
            return [span] if all(self._solve(cover, end) for end in unsolved) else None
        leg = self.route.legs[span.leg]
        for end in span.ends:
            # On a node an axle causes no shear in the member beside it, so its field there may be of no use to the run.
            if end[1] in (0, 1) and span.last - span.first < NEAR_NODE and (cover.corner, end) not in self._beside:
                self._beside.add((cover.corner, end))
                longest = max((track.piece.length for track in leg.tracks), default=0.0)
                inside = min(BESIDE * longest / (leg.end - leg.start or 1.0), 0.5)
                return [span] if self._solve(cover, end, abs(end[1] - inside)) else None
        middle = (span.first + span.last) / 2
        return (
            [span._replace(last=middle), span._replace(first=middle)]
            if self._solve(cover, (span.leg, middle))
            else None
        )

    def _settle(self, cover: Cover, spans: list[Span]) -> bool:
        """Lower the factor until the runs that are left are safe as they stand."""
        for end in {end for span in spans for end in span.ends} if self._influence is None or not cover.solved else ():
            if end not in cover.solved and (self.run.overdue(PATIENCE) or not self._solve(cover, end)):
                return False
        alone = self.run.alone.proof.field if self.run.alone else None
        factor, room = self._factor, 1.0 if alone is None else 1 - 1 / alone.factor
        for _ in range(8):
            if not (left := self._sift(cover, spans, factor)):
                self._lowest = min(self._lowest, factor)
                return True
            spans, factor = list(left), factor * room / (room + max(left.values()) - 1 + 1e-8)
        return False
