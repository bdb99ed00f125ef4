"""The loads on a frame, integrated along each member.

A *station* is an end of a member or a place where a load acts, starts or stops. From each station to the next, the
forces that the loads alone cause (with nothing from the first node) are a cubic in the distance x past the station:

    F(x) = F₀ − w x − w′ x²/2        C(x) = C₀ − ex × ∫F
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.model import LineLoad, MemberStrain, NodeLoad, PointLoad, SelfWeight, WindLoad
from limitpy.model.loads import SlabLoad, WallLoad
from limitpy.verify import tolerances
from limitpy.verify.findings import Factors, Unusable
from limitpy.verify.frame.structure import Frame, add_up, carry_force

if TYPE_CHECKING:
    from limitpy.model import Model

FIXED, SCALED = 0, 1
_GLOBAL, _LOCAL, _PROJECTED = range(3)
_AXES = {"global": _GLOBAL, "local": _LOCAL, "projected": _PROJECTED}


@dataclass(frozen=True)
class Loads:
    """The leading axis of length 2 is FIXED, then SCALED. Stretches are sorted by member, then along it."""

    nodal: Floats  # (2, nodes, 6), global
    at_end: Floats  # (2, members, 6): the forces past every load of the member, at its second node
    member: Ints  # (stretches,)
    start: Floats  # (stretches,)
    length: Floats  # (stretches,)
    cubics: Floats  # (2, stretches, 4, 6): the coefficients of 1, x, x², x³
    largest: Floats  # (2,): the size of the largest load, as a force
    total: Floats  # (2,): the sum of those sizes

    def stretch_at(self, member: Ints, position: Floats) -> Ints:
        """The last stretch of each member that starts at or before `position`, or else its first."""
        found = np.searchsorted(places(self.member, self.start), places(member, position), side="right") - 1
        return np.maximum(found, np.searchsorted(self.member, member))


@dataclass(frozen=True)
class Passed:
    """What slabs or walls put on the frame, in global axes. It is already at the field's factor, so counts as FIXED."""

    line: Floats  # rows of (member, from, to, 3 × 2 w)
    point: Floats = field(default_factory=lambda: np.zeros((0, 8)))  # rows of (member, at, 6 forces)
    nodal: Floats = field(default_factory=lambda: np.zeros((0, 6)))  # for each node, or for none

    def tabulate(self) -> tuple[Floats, Floats]:
        """As `_tabulate` does."""
        at_nodes, on_members = np.zeros((len(self.nodal), 9)), np.zeros((len(self.line) + len(self.point), 18))
        at_nodes[:, :3], on_members[:, :4] = (FIXED, 0, 1.0), (FIXED, 0, 1.0, _GLOBAL)
        at_nodes[:, 1], at_nodes[:, 3:] = np.arange(len(at_nodes)), self.nodal
        lines, points = np.split(on_members, [len(self.line)])
        lines[:, [1, 4, 5]], lines[:, 12:] = self.line[:, :3], self.line[:, 3:]
        points[:, [1, 4, 5]], points[:, 6:12] = self.point[:, [0, 1, 1]], self.point[:, 2:]
        return at_nodes, on_members


@dataclass(frozen=True)
class _Spread:
    """Loads on members, in local axes. Each is a point load at `start` plus a line load from `start` to `stop`."""

    group: Ints
    member: Ints
    start: Floats
    stop: Floats
    point: Floats  # (loads, 6)
    line: Floats  # (loads, 2, 3): the intensity at each end


def read_loads(model: Model, frame: Frame, fixed: Factors, scaled: Factors, passed: Passed | None = None) -> Loads:
    at_nodes, on_members = _tabulate(model, frame, fixed, scaled)
    if passed:
        at_nodes, on_members = map(np.concatenate, zip((at_nodes, on_members), passed.tabulate(), strict=True))
    node_group, node = at_nodes[:, :2].T.astype(int)
    node_forces = at_nodes[:, 2:3] * at_nodes[:, 3:]
    spread = _localise(frame, on_members)

    count = len(frame.length)
    every = np.arange(count)
    members = np.concatenate([every, every, spread.member, spread.member])
    stations = np.unique(places(members, np.concatenate([np.zeros(count), frame.length, spread.start, spread.stop])))
    member, start = stations.real.astype(int), stations.imag
    cubics = _integrate(spread, member, start)
    last = np.append(member[1:] != member[:-1], True)
    length = np.diff(start, append=0.0)
    stretch = ~last & (length > tolerances.SAME_PLACE * frame.length[member])

    line_sizes = np.abs(spread.line).max(axis=2).mean(axis=1) * (spread.stop - spread.start)
    sizes = np.abs(np.concatenate([node_forces, spread.point]) / frame.lever).max(axis=1)
    sizes[len(node) :] += line_sizes
    is_in = np.concatenate([node_group, spread.group]) == np.array([[FIXED], [SCALED]])
    return Loads(
        nodal=add_up(node_group * len(frame.nodes) + node, node_forces, 2 * len(frame.nodes)).reshape(2, -1, 6),
        at_end=cubics[:, last, 0],
        member=member[stretch],
        start=start[stretch],
        length=length[stretch],
        cubics=cubics[:, stretch],
        largest=(sizes * is_in).max(axis=1, initial=0.0),
        total=(sizes * is_in).sum(axis=1),
    )


def evaluate(cubics: Floats, x: Floats) -> Floats:
    """Cubics (..., n, 4, 6), each at its own x (n,)."""
    return (x[:, None, None] ** np.arange(4) @ cubics)[..., 0, :]


def places(member: Ints, position: Floats) -> Floats:
    """Keys that sort by member and then by position, as complex numbers do, with no loss of digits."""
    return member + 1j * position


def _tabulate(model: Model, frame: Frame, fixed: Factors, scaled: Factors) -> tuple[Floats, Floats]:
    """Rows of (group, node, factor, 6 forces), and of (group, member, factor, axes, from, to, 6 forces, 3 × 2 w)."""
    at_nodes: list[tuple[float, ...]] = []
    on_members: list[tuple[float, ...]] = []
    weights = []
    nothing = (0.0,) * 6
    for group, factors in ((FIXED, fixed), (SCALED, scaled)):
        for case, factor in factors.items():
            for load in model.loads[case] if factor else ():
                if isinstance(load, LineLoad):
                    extent = (load.start, np.inf if load.end is None else load.end)
                    head = (group, frame.members[load.member], factor, _AXES[load.axes])
                    on_members.append((*head, *extent, *nothing, *load.wx, *load.wy, *load.wz))
                elif isinstance(load, PointLoad):
                    head = (group, frame.members[load.member], factor, _AXES[load.axes])
                    forces = (load.fx, load.fy, load.fz, load.mx, load.my, load.mz)
                    on_members.append((*head, load.at, load.at, *forces, *nothing))
                elif isinstance(load, NodeLoad):
                    forces = (load.fx, load.fy, load.fz, load.mx, load.my, load.mz)
                    at_nodes.append((group, frame.nodes[load.node], factor, *forces))
                elif isinstance(load, WindLoad):
                    head = (group, frame.members[load.member], factor, _LOCAL)
                    on_members.append((*head, 0.0, np.inf, *nothing, *np.repeat(_drag(frame, load), 2)))
                elif isinstance(load, SelfWeight):
                    weights.append(_self_weight(frame, group, factor * load.self_weight))
                # An imposed strain does no work and needs no balancing. Slabs and walls answer for their own loads.
                elif not isinstance(load, MemberStrain | SlabLoad | WallLoad):
                    raise Unusable(f"load case {case!r} holds a load that cannot be verified on a frame")
    return np.array(at_nodes).reshape(-1, 9), np.concatenate([np.array(on_members).reshape(-1, 18), *weights])


def _drag(frame: Frame, load: WindLoad) -> Floats:
    """In the axes of local loads. Only the wind's part across the member presses on it."""
    wind, axes = load.wind, frame.axes[[frame.members[load.member]]]
    axes = _plane_axes(axes[:, 0]) if frame.plane else axes
    way = axes[0, :, : len(wind.direction)] @ wind.direction / np.linalg.norm(wind.direction) * [0.0, 1.0, 1.0]
    return 0.5 * wind.density * wind.speed**2 * wind.width * wind.drag * np.linalg.norm(way) * way


def _self_weight(frame: Frame, group: int, factor: float) -> Floats:
    rows = np.zeros((len(frame.length), 18))
    rows[:, :6] = group, 0, factor, _GLOBAL, 0.0, np.inf
    rows[:, 1] = np.arange(len(rows))
    rows[:, [14, 15] if frame.plane else [16, 17]] = -frame.strength.weight[:, None]
    return rows


def _localise(frame: Frame, rows: Floats) -> _Spread:
    group, member, axes_word = rows[:, [0, 1, 3]].T.astype(int)
    start, stop = np.clip(rows[:, 4:6].T, 0.0, frame.length[member])
    # Four three-vectors for each load: the force, the moment, and the intensity at each end.
    vectors = np.concatenate([rows[:, 6:12].reshape(-1, 2, 3), rows[:, 12:].reshape(-1, 3, 2).transpose(0, 2, 1)], 1)
    vectors *= rows[:, 2, None, None]
    axes = frame.axes[member]
    ex = axes[:, 0]

    projected = axes_word == _PROJECTED
    vectors[projected] *= np.sqrt(ex[projected] ** 2 @ (1 - np.eye(3)))[:, None]
    local = axes_word == _LOCAL
    vectors[local] = vectors[local] @ (_plane_axes(ex[local]) if frame.plane else axes[local])
    vectors = vectors @ axes.transpose(0, 2, 1)
    return _Spread(group, member, start, np.maximum(start, stop), vectors[:, :2].reshape(-1, 6), vectors[:, 2:])


def _plane_axes(ex: Floats) -> Floats:
    """The axes of local loads in a plane: ex, ex turned a quarter anticlockwise, and z."""
    axes = np.zeros((len(ex), 3, 3))
    axes[:, 0], axes[:, 1, 0], axes[:, 1, 1], axes[:, 2, 2] = ex, -ex[:, 1], ex[:, 0], 1.0
    return axes


def _integrate(spread: _Spread, member: Ints, position: Floats) -> Floats:
    """The cubics past each station. Each load is summed straight into every later station of its own member."""
    first = np.searchsorted(places(member, position), places(spread.member, spread.start))
    counts = np.searchsorted(member, spread.member, side="right") - first
    load = np.repeat(np.arange(len(counts)), counts)
    station = np.arange(len(load)) + (first - np.cumsum(counts) + counts)[load]

    start, stop, here = spread.start[load], spread.stop[load], position[station]
    covered = np.minimum(here, stop) - start
    opening = spread.line[load, 0]
    slope = (spread.line[load, 1] - opening) / np.where(stop > start, stop - start, 1.0)[:, None]
    reached = opening + slope * covered[:, None]
    passed = carry_force(spread.point[load], here - start)
    # A trapezoid is two triangles, each with its resultant a third of the way from its tall side.
    for height, centroid in ((opening, covered / 3), (reached, 2 * covered / 3)):
        resultant = np.zeros_like(passed)
        resultant[:, :3] = height * covered[:, None] / 2
        passed += carry_force(resultant, here - start - centroid)
    acting: Bools = (here < stop)[:, None]
    terms = np.concatenate([passed, reached * acting, slope * acting / 2], axis=1)
    sums = -add_up(spread.group[load] * len(member) + station, terms, 2 * len(member)).reshape(2, -1, 12)

    cubics = np.zeros((2, len(member), 4, 6))
    cubics[:, :, 0], cubics[:, :, 1, :3], cubics[:, :, 2, :3] = sums[..., :6], sums[..., 6:9], sums[..., 9:]
    cubics[:, :, 1:, 4] = cubics[:, :, :3, 2] / np.arange(1, 4)
    cubics[:, :, 1:, 5] = -cubics[:, :, :3, 1] / np.arange(1, 4)
    return cubics
