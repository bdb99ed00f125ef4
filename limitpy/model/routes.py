"""The passage of a moving load, cut into legs. Within a leg no force enters, leaves or passes a node of its path."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from limitpy.errors import ModelError
from limitpy.model.loads import Load, NodeLoad, PointLoad, SlabPressure
from limitpy.model.outlines import Outline
from limitpy.model.quantities import Scope
from limitpy.model.values import defined

if TYPE_CHECKING:
    from limitpy.model.model import Model

SAME = 1e-12  # of the whole passage: two events closer than this are one


class Piece(NamedTuple):
    """A straight part of a path. Its ends are in the order of the path."""

    member: str  # empty on a slab
    start: tuple[float, ...]
    end: tuple[float, ...]
    against: bool = False  # whether the member's nodes are listed the other way

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


class Track(NamedTuple):
    """Where one axle or wheel runs in a leg. Distances are from the member's first node, or the piece's start."""

    force: int  # its index among the axles or the wheels
    piece: Piece
    start: float
    end: float

    def at(self, part: float) -> float:
        return min(max((1 - part) * self.start + part * self.end, 0.0), self.piece.length)


@dataclass(frozen=True)
class Leg:
    """The front of the group goes from `start` to `end`, which are distances from the start of the path."""

    backward: bool
    start: float
    end: float
    tracks: tuple[Track, ...]

    def at(self, part: float) -> float:
        return (1 - part) * self.start + part * self.end


def chain(model: Model, names: Sequence[str]) -> list[Piece]:
    """The pieces of a path of members. A lone member is passed from its first node."""
    members = [defined(name, model.members, "member", index) for index, name in enumerate(names)]
    node, other = members[0].nodes
    if members[1:] and other not in members[1].nodes:
        node = other
    pieces = []
    for index, (name, member) in enumerate(zip(names, members, strict=True)):
        if name in names[:index]:
            raise ModelError(f"the path takes member {name!r} twice", "List each once", where=(index,))
        if node not in member.nodes:
            cause = f"member {name!r} does not go on from the end of member {names[index - 1]!r}"
            raise ModelError(cause, "List the members in the order in which they are passed", where=(index,))
        against = member.nodes[0] != node
        start, node = node, member.nodes[not against]
        pieces.append(Piece(name, model.nodes[start], model.nodes[node], against))
    return pieces


class Route:
    """Every place where a moving load can stand. With open ends, the last leg is the one on which it is away."""

    def __init__(self, model: Model, name: str) -> None:
        self.model, self.name, self.load = model, name, model.moving[name]
        load = self.load
        if load.slab is None:
            self.paths = [chain(model, axle.path or load.path) for axle in load.axles]
        else:
            self.paths = [[Piece("", *ends) for ends in pairwise(load.path)]] * len(load.wheels)
        forces: Sequence[Any] = load.axles or load.wheels
        self._behind = [force.behind for force in forces]
        ways = {"forward": [False], "backward": [True], "both": [False] + [True] * (not self._symmetric())}
        legs = [leg for backward in ways[load.direction] for leg in self._legs(backward)]
        self.travel = sum(leg.end - leg.start for leg in legs) / len(ways[load.direction])
        self.legs = (*legs, *[Leg(False, 0.0, 0.0, ())] * (load.ends == "open"))

    def _symmetric(self) -> bool:
        """Whether the group is the same when it is turned round."""
        across = max(self._behind) + min(self._behind)

        def forces(turned: bool) -> list[tuple[Any, ...]]:
            places = [round((across - each if turned else each) / (across or 1.0), 13) for each in self._behind]
            kinds: list[Any] = [(axle.fx, axle.fy, axle.fz, axle.path or self.load.path) for axle in self.load.axles]
            kinds += [(each.force, each.size, -each.beside if turned else each.beside) for each in self.load.wheels]
            return sorted(zip(places, kinds, strict=True))

        return forces(False) == forces(True)

    def _legs(self, backward: bool) -> Iterator[Leg]:
        # Where the front is when each force reaches each node of its path.
        events = [
            list(accumulate((piece.length for piece in path), initial=-behind if backward else behind))
            for path, behind in zip(self.paths, self._behind, strict=True)
        ]
        every = sorted(event for own in events for event in own)
        least = SAME * (every[-1] - every[0])
        if self.load.ends == "stops":
            every = [each for each in every if max(own[0] for own in events) <= each <= min(own[-1] for own in events)]
        for start, end in pairwise(every):
            if end - start > least:
                tracks = []
                for force, (path, own) in enumerate(zip(self.paths, events, strict=True)):
                    if 0 <= (index := bisect(own, (start + end) / 2) - 1) < len(path):
                        piece, ends = path[index], (start - own[index], end - own[index])
                        tracks.append(Track(force, piece, *(piece.length - x if piece.against else x for x in ends)))
                yield Leg(backward, start, end, tuple(tracks))

    def force(self, track: Track) -> tuple[float, float, float]:
        axle = self.load.axles[track.force]
        return axle.fx, axle.fy, axle.fz

    def direct(self, member: str) -> bool:
        """Whether a force bears on this member itself, and not on its nodes by the lever rule."""
        return self.model.members[member].type == "beam" and not self.load.through_nodes

    def on_member(self, piece: Piece, at: float, force: Sequence[float]) -> list[Load]:
        fx, fy, fz = force
        if self.direct(piece.member):
            return [PointLoad(piece.member, at, fx, fy, fz)]
        shares = zip(self.model.members[piece.member].nodes, (1 - at / piece.length, at / piece.length), strict=True)
        return [NodeLoad(node, share * fx + 0.0, share * fy + 0.0, share * fz + 0.0) for node, share in shares if share]

    def corners(self, track: Track, part: float, backward: bool) -> list[tuple[float, float]]:
        """Those of a wheel's patch, anticlockwise."""
        wheel, start = self.load.wheels[track.force], complex(*track.piece.start)
        along = (complex(*track.piece.end) - start) / track.piece.length
        centre = complex(track.at(part), -wheel.beside if backward else wheel.beside)
        arms = [complex(x * wheel.size[0], y * wheel.size[1]) / 2 for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        return [(corner.real, corner.imag) for corner in (start + along * (centre + arm) for arm in arms)]

    def loads(self, index: int, part: float) -> tuple[Load, ...]:
        """The ordinary loads that it is at this part of a leg. Where it is away, one of no size holds its place."""
        leg, slab = self.legs[index], self.load.slab
        if slab is None:
            loads = [x for each in leg.tracks for x in self.on_member(each.piece, each.at(part), self.force(each))]
            return tuple(loads) or (NodeLoad(self.model.members[self.paths[0][0].member].nodes[0]),)
        patches = []
        for track in leg.tracks:
            wheel, outline = (
                self.load.wheels[track.force],
                Outline.read(self.corners(track, part, leg.backward), Scope()),
            )
            patches.append(SlabPressure(slab, wheel.force / math.prod(wheel.size), outline))
        return tuple(patches) or (SlabPressure(slab, 0.0),)

    def distance(self, index: int, part: float) -> float | None:
        """Of the front from the start of the path, or None where the load is away."""
        return self.legs[index].at(part) if self.legs[index].tracks else None

    def spread(self, steps: int) -> list[tuple[int, float]]:
        """Legs and parts at equal steps in each direction, each halving the widest space left. None is away."""
        order = sorted(range(steps + 1), key=lambda step: (step in (0, steps), -(step & -step), abs(2 * step - steps)))
        ways = sorted({leg.backward for leg in self.legs[: len(self.legs) - (self.load.ends == "open")]})
        starts = {way: min(leg.start for leg in self.legs if leg.tracks and leg.backward == way) for way in ways}
        found = (self.place(starts[way] + self.travel * step / steps, way) for step in order for way in ways)
        return [each for each in found if each is not None]

    def place(self, distance: float, backward: bool) -> tuple[int, float] | None:
        """The leg and the part where the front is at this distance. Where two meet, the one with more forces on."""
        slack = 1e3 * SAME * self.travel
        near = [
            (len(leg.tracks), index)
            for index, leg in enumerate(self.legs)
            if leg.tracks and leg.backward == backward and leg.start - slack <= distance <= leg.end + slack
        ]
        if not near:
            return None
        leg = self.legs[index := max(near)[1]]
        return index, min(max((distance - leg.start) / (leg.end - leg.start), 0.0), 1.0)

    def spacing(self, places: Sequence[tuple[int, float]]) -> float:
        """The longest way that the load goes without meeting one of these places."""
        widest = 0.0
        for way in {leg.backward for leg in self.legs if leg.tracks}:
            legs = [(index, leg) for index, leg in enumerate(self.legs) if leg.tracks and leg.backward == way]
            starts = list(accumulate((leg.end - leg.start for _, leg in legs), initial=0.0))
            own = {index: (start, leg.end - leg.start) for (index, leg), start in zip(legs, starts, strict=False)}
            met = sorted(own[index][0] + part * own[index][1] for index, part in places if index in own)
            widest = max(widest, *(b - a for a, b in pairwise([0.0, *met, starts[-1]])))
        return widest
