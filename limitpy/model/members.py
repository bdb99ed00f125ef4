"""Members and the supports of nodes."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, TypeAlias

from limitpy.errors import ModelError, listing
from limitpy.model import values
from limitpy.model.outlines import Outline
from limitpy.model.quantities import Angle, Flag, Name, Reads, Scope, one_of, plainly, read_size, unsigned
from limitpy.model.record import Record
from limitpy.model.stability import BucklingLength

Vector: TypeAlias = tuple[float, ...]

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
PLANE_FREEDOMS = ("ux", "uy", "rz")
_KINDS_OF_SUPPORT = ("fixed", "pinned", "roller")
_PARALLEL = 1e-6  # Radians.


def read_ends(value: Any) -> tuple[str, ...]:
    ends = values.each(value, values.name, "two nodes, as in [A, B]")
    if len(ends) != 2:
        raise ModelError(f"a member joins two nodes, not {len(ends)}", "Write one member for each pair")
    return ends


def read_choices(value: Any, choices: tuple[str, ...]) -> tuple[str, ...]:
    """Some of the choices, put in their standard order. One alone needs no brackets."""
    chosen = values.each([value] if isinstance(value, str) else value, lambda word: values.keyword(word, choices))
    if len(set(chosen)) < len(chosen):
        raise ModelError(f"{max(chosen, key=chosen.count)!r} is listed twice", f"Choose from {listing(choices)}")
    return tuple(choice for choice in choices if choice in chosen)


def _read_hinges(value: Any) -> tuple[str, ...]:
    both = isinstance(value, str) and value.lower() == "both"
    return ("start", "end") if both else read_choices(value, ("start", "end"))


def _read_head(value: Any, scope: Scope) -> Outline:
    if isinstance(value, Mapping | Outline):
        return Outline.read(value, scope)
    entries = values.each(value, lambda entry: entry, "two sides, as in [0.4, 0.4], or an outline")
    if len(entries) != 2:
        return Outline.read(entries, scope)
    x, y = values.each(entries, lambda side: read_size(side, scope) / 2)
    return Outline.read([[-x, -y], [x, -y], [x, y], [-x, y]], scope)


_Bedding: TypeAlias = Annotated[float, unsigned("a force per unit length and unit deflection", 1, -2)]


@dataclass(frozen=True)
class Foundation(Record):
    """Springs along a member, per unit length: against deflection along its own `y` and `z`, and against `twist`."""

    y: _Bedding = 0.0
    z: _Bedding = 0.0
    twist: Annotated[float, unsigned("a torque per unit length and radian", 1, 0)] = 0.0

    @classmethod
    def _long_form(cls, data: Any) -> Any:
        return data if isinstance(data, Mapping) else {"y": data, "z": data}


@dataclass(frozen=True)
class Member(Record):
    """A straight member from its first node to its second. `roll` is in degrees.

    `head` is an outline in plan, measured from the upper node.
    """

    nodes: Annotated[tuple[str, str], plainly(read_ends)]
    section: Name
    type: Annotated[str, one_of("beam", "bar", "cable", "strut")] = "beam"
    hinges: Annotated[tuple[str, ...], plainly(_read_hinges)] = ()
    roll: Angle = 0.0
    head: Annotated[Outline, Reads(_read_head)] | None = None
    foundation: Annotated[Foundation, Reads(Foundation.read)] | None = None
    buckling_length: Annotated[BucklingLength, Reads(BucklingLength.read)] | None = None

    def _check(self, given: Collection[str], scope: Any) -> None:
        if self.hinges and self.type != "beam":
            cause = f"a {self.type} is already hinged at both ends"
            raise ModelError(cause, "Remove `hinges`, or make it a beam", where=("hinges",))
        if self.foundation and self.type != "beam":
            cause = f"a {self.type} takes no load across it, and so no foundation"
            raise ModelError(cause, "Make it a beam with `hinges: [start, end]`", where=("foundation",))
        if (lengths := self.buckling_length) and self.type == "cable":
            raise ModelError("a cable goes slack, and does not buckle", "Remove it", where=("buckling_length",))
        if lengths and self.type != "beam" and (lengths.lateral is not None or lengths.C1):
            cause = f"a {self.type} carries no moment, so it does not buckle laterally"
            raise ModelError(cause, "Give only `strong` and `weak`", where=("buckling_length",))

    def upper_node(self, nodes: Mapping[str, Vector]) -> str | None:
        """None for a level member."""
        first, second = (nodes[node][-1] for node in self.nodes)
        return None if first == second else self.nodes[second > first]


class Restraint(NamedTuple):
    """A held direction: a global unit vector of three translations and three rotations.

    When `one_way`, the reaction along it may only be positive.
    """

    direction: Vector
    one_way: bool


def _read_fix(value: Any) -> str | tuple[str, ...]:
    if isinstance(value, str):
        word = values.keyword(value, _KINDS_OF_SUPPORT + FREEDOMS)
        return word if word in _KINDS_OF_SUPPORT else (word,)
    if held := read_choices(value, FREEDOMS):
        return held
    raise ModelError("it holds nothing", "List what it holds, as in [ux, uy], or remove it")


def read_direction(value: Any) -> Vector:
    normal = values.each(value, values.pure_number, "a direction, as in [0, 0, 1]")
    if not any(normal):
        raise ModelError("a direction cannot be zero")
    return normal


@dataclass(frozen=True)
class Support(Record):
    """What a support holds, in its own axes: the global ones turned by `angle` or tilted to `normal`."""

    fix: Annotated[str | tuple[str, ...], plainly(_read_fix)]
    angle: Angle = 0.0
    normal: Annotated[Vector, plainly(read_direction)] | None = None
    uplift: Flag = False

    @classmethod
    def _long_form(cls, data: Any) -> Any:
        return data if isinstance(data, Mapping) else {"fix": _read_fix(data)}

    def _words(self) -> Any:
        words = super()._words()
        return words if len(words) > 1 else words["fix"]

    def _check(self, given: Collection[str], scope: Any) -> None:
        if self.angle and self.normal:
            raise ModelError("it has both `angle` and `normal`", "Keep one of the two")

    def restraints(self, dimension: int) -> tuple[Restraint, ...]:
        """The held directions in a frame of this dimension."""
        freedoms = PLANE_FREEDOMS if dimension == 2 else FREEDOMS
        vertical = freedoms[dimension - 1]
        kinds = {"fixed": freedoms, "pinned": freedoms[:dimension], "roller": (vertical,)}
        held = kinds[self.fix] if isinstance(self.fix, str) else self.fix
        if stray := [freedom for freedom in held if freedom not in freedoms]:
            raise ModelError(f"a plane frame has no {listing(stray, 'or')}", f"Choose from {listing(freedoms)}")
        if self.uplift and vertical not in held:
            raise ModelError(f"it cannot lift off, as it does not hold {vertical}", f"Add {vertical} to `fix`")
        axes, zero = self._axes(dimension), (0.0, 0.0, 0.0)
        directions = dict(zip(FREEDOMS, [axis + zero for axis in axes] + [zero + axis for axis in axes], strict=True))
        return tuple(Restraint(directions[freedom], self.uplift and freedom == vertical) for freedom in held)

    def _axes(self, dimension: int) -> tuple[Vector, Vector, Vector]:
        if self.normal and len(self.normal) != dimension:
            raise ModelError(f"it needs {dimension} components, like the nodes", where=("normal",))
        if dimension == 2:
            up = _unit(self.normal) if self.normal else None
            cos, sin = (up[1], 0.0 - up[0]) if up else values.turn(self.angle)
            return (cos, sin, 0.0), (0.0 - sin, cos, 0.0), (0.0, 0.0, 1.0)
        if self.angle:
            mend = "Give the support's own vertical as `normal: [x, y, z]`"
            raise ModelError("an angle does not fix a direction in space", mend, where=("angle",))
        z = _unit(self.normal or (0.0, 0.0, 1.0))
        along_x = math.hypot(z[1], z[2]) < _PARALLEL
        x = _unit(_cross((0.0, 1.0, 0.0) if along_x else _cross(z, (1.0, 0.0, 0.0)), z))
        return x, _cross(z, x), z


def _unit(vector: Vector) -> Vector:
    size = math.hypot(*vector)
    return tuple(component / size for component in vector)


def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
