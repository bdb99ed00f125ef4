"""Loads. Forces on frames and walls follow the axes; those on slabs are positive downward."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, ClassVar, TypeAlias

from limitpy.errors import ModelError, listing
from limitpy.model import values
from limitpy.model.members import Vector, read_direction
from limitpy.model.outlines import Region
from limitpy.model.quantities import (
    Flag,
    Force,
    Length,
    Moment,
    Name,
    Number,
    PlanPoint,
    Polyline,
    Quantity,
    Reads,
    Scope,
    one_of,
    plainly,
    signed,
)
from limitpy.model.record import Record, spelt_keys, words
from limitpy.model.units import Dimension
from limitpy.model.walls import NO_POINT_FORCE
from limitpy.model.wind import Wind

_read_intensity = Quantity("a force per unit length", Dimension(1, -1))


def _read_ramp(value: Any, scope: Scope) -> tuple[float, ...]:
    if not values.is_list(value):
        return (_read_intensity(value, scope),) * 2
    ramp = values.each(value, lambda entry: _read_intensity(entry, scope))
    if len(ramp) != 2:
        raise ModelError(f"expected a number or [start, end], found {values.shown(ramp)}")
    return ramp


def _read_gradient(value: Any) -> tuple[float, ...]:
    if not (values.is_list(value) and len(value) == 2):
        raise ModelError("a wall's gradient needs two numbers", "Write it like [0, 5]: degrees per unit x and y")
    return values.each(value, values.pure_number)


Ramp: TypeAlias = Annotated[tuple[float, float], Reads(_read_ramp)]
MomentKind: TypeAlias = Annotated[str, one_of("semitangential", "quasi-tangential", "fixed-direction")]
Direction: TypeAlias = Annotated[Vector, plainly(read_direction)]


class _ByComponents(Record):
    """A load whose components are each zero unless given."""

    components: ClassVar[tuple[str, ...]] = ("fx", "fy", "fz", "mx", "my", "mz")

    def _check(self, given: Collection[str], scope: Any) -> None:
        if not any(key in given for key in self.components):
            raise ModelError("the load has no component", f"Give {listing(self.components, 'or')}")

    def _words(self) -> Any:
        written = super()._words()
        for key in self.components:
            if isinstance(written.get(key), list) and written[key][0] == written[key][1]:
                written[key] = written[key][0]
        return written if any(key in written for key in self.components) else written | {self.components[0]: 0.0}


@dataclass(frozen=True)
class NodeLoad(_ByComponents):
    """`height`, `moment` and `lever` say how a load behaves as the structure turns, which only buckling can tell."""

    node: Name
    fx: Force = 0.0
    fy: Force = 0.0
    fz: Force = 0.0
    mx: Moment = 0.0
    my: Moment = 0.0
    mz: Moment = 0.0
    height: Length = 0.0
    moment: MomentKind = "semitangential"
    lever: Direction | None = None


@dataclass(frozen=True)
class PointLoad(_ByComponents):
    """A force or a moment on a member, at the distance `at` from its first node."""

    member: Name
    at: Length
    fx: Force = 0.0
    fy: Force = 0.0
    fz: Force = 0.0
    mx: Moment = 0.0
    my: Moment = 0.0
    mz: Moment = 0.0
    axes: Annotated[str, one_of("global", "local")] = "global"
    height: Length = 0.0
    moment: MomentKind = "semitangential"
    lever: Direction | None = None


@dataclass(frozen=True)
class LineLoad(_ByComponents):
    """A load that varies linearly from the distance `start` to `end`, which is None for the member's end.

    With `projected` axes, each global component is per unit of the member's length as seen along that component.
    """

    member: Name
    wx: Ramp = (0.0, 0.0)
    wy: Ramp = (0.0, 0.0)
    wz: Ramp = (0.0, 0.0)
    start: Length = field(default=0.0, metadata={"alias": "from"})
    end: Length | None = field(default=None, metadata={"alias": "to"})
    axes: Annotated[str, one_of("global", "local", "projected")] = "global"
    height: Length = 0.0
    follows: Flag = False

    components = ("wx", "wy", "wz")

    def _check(self, given: Collection[str], scope: Any) -> None:
        super()._check(given, scope)
        if self.follows and (self.axes != "local" or any(self.wx) or self.height):
            cause = "only a pressure across a member, with no `height`, can follow it"
            raise ModelError(cause, "Give wy or wz with `axes: local`", where=("follows",))


@dataclass(frozen=True)
class WindLoad(Record):
    member: Name
    wind: Annotated[Wind, Reads(Wind.read)]


@dataclass(frozen=True)
class MemberStrain(_ByComponents):
    """A rise in `temperature`, its `gradient` per unit depth towards the top, and the `misfit` of too long a member."""

    member: Name
    temperature: Number = 0.0
    gradient: Number = 0.0
    misfit: Length = 0.0

    components = ("temperature", "gradient", "misfit")


@dataclass(frozen=True)
class SelfWeight(Record):
    """The weight of every member, slab and wall, times this factor, acting downward."""

    self_weight: Number


@dataclass(frozen=True)
class SlabPressure(Record):
    """A pressure on a whole slab, or on the part of it inside the polygon `over`."""

    slab: Name
    pressure: Annotated[float, signed("a pressure", 1, -2)]
    over: Region | None = None


@dataclass(frozen=True)
class SlabLineLoad(Record):
    slab: Name
    along: Polyline
    w: Annotated[float, Reads(_read_intensity)]


@dataclass(frozen=True)
class SlabPointLoad(Record):
    slab: Name
    at: PlanPoint
    force: Force


@dataclass(frozen=True)
class WallLineLoad(_ByComponents):
    """A force per unit length, which varies linearly with the distance along the whole line."""

    wall: Name
    along: Polyline
    wx: Ramp = (0.0, 0.0)
    wy: Ramp = (0.0, 0.0)

    components = ("wx", "wy")


@dataclass(frozen=True)
class WallBodyLoad(_ByComponents):
    """A force per unit volume, on the whole wall."""

    wall: Name
    bx: Annotated[float, signed("a force per unit volume", 1, -3)] = 0.0
    by: Annotated[float, signed("a force per unit volume", 1, -3)] = 0.0

    components = ("bx", "by")


@dataclass(frozen=True)
class WallTemperature(_ByComponents):
    """A rise of `temperature` at `origin`, which grows by `gradient` per unit x and y, on a wall or `over` a part."""

    wall: Name
    temperature: Number = 0.0
    gradient: Annotated[tuple[float, ...], plainly(_read_gradient)] = (0.0, 0.0)
    origin: PlanPoint = (0.0, 0.0)
    over: Region | None = None

    components = ("temperature", "gradient")

    def _words(self) -> Any:
        written = Record._words(self)
        return written if "gradient" in written else {"temperature": self.temperature} | written


WallLoad: TypeAlias = WallLineLoad | WallBodyLoad | WallTemperature
SlabLoad: TypeAlias = SlabPressure | SlabLineLoad | SlabPointLoad
Load: TypeAlias = NodeLoad | PointLoad | LineLoad | WindLoad | MemberStrain | SelfWeight | SlabLoad | WallLoad

_KINDS: dict[str, tuple[type[Load], ...]] = {
    "node": (NodeLoad,),
    "member": (LineLoad, PointLoad, MemberStrain, WindLoad),
    "slab": (SlabPressure, SlabLineLoad, SlabPointLoad),
    "wall": (WallLineLoad, WallBodyLoad, WallTemperature),
    "self_weight": (SelfWeight,),
}
_FORMS = {
    "node": "A load on a node takes fx, fy, fz, mx, my and mz",
    "member": (
        "A load on a member takes either `at` with fx, fy, fz, mx, my, mz, or wx, wy, wz with `from` and `to`, "
        "or `temperature`, `gradient` and `misfit`, or `wind`"
    ),
    "slab": "A load on a slab takes `pressure` (with `over`), or `along` with `w`, or `at` with `force`",
    "wall": (
        "A load on a wall takes `along` with wx and wy, or bx and by, or `temperature` and `gradient` with `origin` "
        "and `over`"
    ),
    "self_weight": "Self-weight acts on the whole model: write {self_weight: 1} on its own",
}
_KEYS = {kind: kind._written().keys() for kinds in _KINDS.values() for kind in kinds}
_ALL_KEYS = dict.fromkeys(key for keys in _KEYS.values() for key in keys)


def read_load(data: Any, scope: Scope) -> Load:
    """Tell the kind of a load from its keys, and read it."""
    given = spelt_keys(words(data) if isinstance(data, Record) else data, _ALL_KEYS)
    targets = [target for target in _KINDS if target in given]
    if len(targets) != 1:
        cause = f"the load names {listing(targets)} at once" if targets else "the load does not say what it acts on"
        raise ModelError(cause, "Give one of `node`, `member`, `slab`, `wall` or `self_weight`")
    [target] = targets
    if len(given) == 1 and target != "self_weight":
        raise ModelError("the load has no component", _FORMS[target])
    if target == "wall" and given.keys() & {"at", "fx", "fy", "force"}:
        raise ModelError(NO_POINT_FORCE, "Spread it `along` the width of its bearing, with wx and wy")
    kind = max(_KINDS[target], key=lambda kind: len(given.keys() & _KEYS[kind]))
    if stray := [key for key in given if key not in _KEYS[kind]]:
        others = listing(key for key in given if key not in stray)
        raise ModelError(f"{stray[0]!r} does not go with {others}", _FORMS[target], where=(stray[0],))
    return kind.read(given, scope)


def read_case(data: Any, scope: Scope) -> tuple[Load, ...]:
    """The loads of one case. A single load needs no list round it."""
    loads = [data] if isinstance(data, Mapping | Record) else data
    return values.each(loads, lambda load: read_load(load, scope), "a list of loads")
