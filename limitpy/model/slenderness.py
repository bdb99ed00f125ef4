"""What a section resists buckling with, and the check that each member's section has what it needs."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from limitpy.errors import ModelError

if TYPE_CHECKING:
    from limitpy.model.model import Model

POISSON = 0.3  # for the GJ of a shape whose material has no nu
_TEE = 2.3  # AISC 360 F9: with its stem in compression, a tee has B = −2.3 (d/L) √(I_weak/J)


class Stiffness(NamedTuple):
    """Each is zero where it is unknown."""

    strong: float
    weak: float  # for a skew shape such as an angle, the lesser of the two is about the minor principal axis
    GJ: float
    ECw: float
    wagner: float  # −B·L
    symmetric: bool  # whether it has a shape with two axes of symmetry

    @property
    def tips(self) -> bool:
        """Whether it can buckle sideways under a moment about its stiffer axis, as far as is known."""
        return min(self.strong, self.weak) > 0 and self.GJ > 0 and not math.isclose(self.strong, self.weak)


def stiffness_of(model: Model, section: str) -> Stiffness:
    found = model.capacities(section)
    bending, twist = [found.EI or 0.0, found.EI_weak or 0.0], found.GJ or 0.0
    beta = (model.sections[section].wagner or (0.0, 0.0))[bending[1] > bending[0]]
    stated = math.pi / 2 * abs(beta) * math.sqrt(min(bending) / twist) if twist else 0.0
    if found.solid is None:
        return Stiffness(bending[0], bending[1], twist, found.ECw or 0.0, stated, False)
    shape, modulus = found.solid.shape, model.materials[model.sections[section].material or ""].E
    if found.GJ is None and modulus and shape.J:
        twist = modulus * shape.J / (2 * (1 + POISSON))
    if abs(skew := shape.centred.moment(1, 1)) > 1e-9 * (shape.I + shape.I_weak):
        minor = (shape.I + shape.I_weak) / 2 - math.hypot((shape.I - shape.I_weak) / 2, skew)
        bending[shape.I_weak <= shape.I] *= minor / min(shape.I, shape.I_weak)
    depth = dict(shape.dimensions).get("h", 0.0)
    wagner = _TEE * depth * math.sqrt(shape.I_weak / shape.J) if shape.kind == "tee" and shape.J else 0.0
    symmetric = shape.kind not in ("tee", "polygon") and not found.solid.surface.bars
    return Stiffness(bending[0], bending[1], twist, found.ECw or 0.0, stated or wagner, symmetric)


def check_stability(model: Model) -> None:
    if not model.members:
        cause = "it limits members, and the model has none. The buckling of slabs and walls is not covered"
        raise ModelError(cause, "Remove it", where=("stability",))
    sections = {name: stiffness_of(model, name) for name in {member.section for member in model.members.values()}}
    for name, member in model.members.items():
        written, stiffness, attached = member.buckling_length, sections[member.section], name in model.links.members
        strong, weak = (written and written.stated(way) for way in ("strong", "weak"))
        held = strong == 0 or (attached and strong is None)
        if not (stiffness.strong or held or member.type == "cable" or model.capacities(member.section).Nc == 0):
            mend = "Give the section its EI or its material E, or give the member `buckling_length: 0` if it is held"
            cause = f"'EI' is missing, and the buckling of member {name!r} needs it"
            raise ModelError(cause, mend, where=("sections", member.section))
        if written and (written.weak or written.lateral or written.C1):
            needs = {"EI_weak": stiffness.weak} | ({"GJ": stiffness.GJ} if written.lateral or written.C1 else {})
            if lacking := next((key for key, value in needs.items() if not value), None):
                cause = f"{lacking!r} is missing, and the `buckling_length` of member {name!r} needs it"
                raise ModelError(cause, f"Give the section its {lacking}", where=("sections", member.section))
        open_ = strong is None or (weak is None and model.dimension == 3)
        if model.regions and member.type == "beam" and open_ and not attached:
            cause = (
                "its buckling length cannot be derived, as a structure with slabs or walls has no critical load here"
            )
            raise ModelError(cause, "Give it a `buckling_length`", where=("members", name))
