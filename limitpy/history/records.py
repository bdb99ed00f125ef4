"""What a history reports. Forces, lengths and work are in the model's units, and rotations in radians."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from limitpy.arrays import Floats
from limitpy.certificate import Frozen

FORCES = ("N", "M", "M_weak", "T", "V", "V_weak")


class Event(NamedTuple):
    """A hinge begins to "yield", begins to "unload", or reaches its rotation "capacity". A cable or a strut goes
    "slack" or "taut". A support begins to "lift", or comes to "land". `hinge` is a hinge's number, and `leg` an index.
    """

    kind: str
    factor: float
    displacement: float
    leg: int
    hinge: int | None
    member: str | None
    position: float | None
    node: str | None


class Hinge(NamedTuple):
    """A place that has yielded. Hinges are numbered from 1, in the order in which they formed.

    Attributes:
        position: Its last distance along the member; it first formed at `formed_at`, at the load `factor`.
        force: The one under which it first yielded, such as "M" or "N".
        rotation, weak_rotation, twist, extension, slip, weak_slip: Its plastic deformations at the end.
        demand: The largest size that its rotation has had, about all axes together, against its `capacity`.
        value, elastic_value: That force at the greatest load, and what it would be there in an elastic frame.
        redistribution: The part of the elastic value that has been shed; negative where the hinge has gained.
        active: Whether it is still at its strength at the end.
    """

    number: int
    member: str
    position: float
    node: str | None
    formed_at: float
    factor: float
    force: str
    rotation: float
    weak_rotation: float
    twist: float
    extension: float
    slip: float
    weak_slip: float
    demand: float
    capacity: float | None
    dissipation: float
    value: float
    elastic_value: float
    redistribution: float | None
    active: bool


@dataclass(frozen=True, eq=False)
class Curve(Frozen):
    """The points of the history, with straight lines between them. `dissipation` is the total so far."""

    displacement: Floats
    factor: Floats
    dissipation: Floats


@dataclass(frozen=True, eq=False)
class LegEnd(Frozen):
    cycle: int
    point: int
    loads: Mapping[str, float]
    start_forces: Floats  # as in a `FrameField`
    nodes: Floats


class Storey(NamedTuple):
    """Drifts are over the height, at the ultimate point. `share` is the storey's part of the mechanism's sway."""

    number: int
    bottom: float
    top: float
    stiffness: float | None
    drift: float
    share: float | None


class Joint(NamedTuple):
    """The sums of the moment capacities that meet at a node, the columns' reduced by their axial forces."""

    node: str
    columns: float
    beams: float
    ratio: float


class BrittlePart(NamedTuple):
    """The largest part of its strength, in "shear" or as a whole "member", that is used at overstrength."""

    member: str
    mode: str
    utilisation: float


class Flag(NamedTuple):
    """A "soft storey", a "weak column" or a "brittle part"."""

    kind: str
    where: str
    message: str


class Bilinear(NamedTuple):
    """The elastic–perfectly plastic curve of the same area. Displacements are counted from the fixed loads' own."""

    origin: float
    yield_factor: float
    yield_displacement: float
    ultimate_displacement: float
    limited_by: str


class Seismic(NamedTuple):
    """The measures of a capacity curve, and the capacity-design check.

    Attributes:
        overstrength: The yield factor of the fit: the strength over the scaled loads as they are written.
        redundancy: That strength over the load at the first hinge.
        reduction: The force reduction factor at "short_period", by "equal_energy" and by "equal_displacement", and at
            the "period" if one was given.
        base_shear: The horizontal resultant of the scaled loads at the yield factor.
    """

    bilinear: Bilinear
    ductility: float
    overstrength: float
    redundancy: float | None
    reduction: Mapping[str, float]
    base_shear: float
    storeys: tuple[Storey, ...]
    joints: tuple[Joint, ...]
    brittle: tuple[BrittlePart, ...]
    flags: tuple[Flag, ...]
