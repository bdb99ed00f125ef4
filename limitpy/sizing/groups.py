"""The members that share an unknown section, and how the whole section follows its size."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

from limitpy.errors import listing
from limitpy.model import Model
from limitpy.model.design import Design, measure, size_bounds
from limitpy.model.resized import with_sections
from limitpy.model.sections import CONCRETE, SHAPES, Section

DIMENSIONS = ("b", "h", "d", "t", "tw", "tf", "r", "polar_radius")
# The power of a length that each property grows by when a shape is enlarged.
POWERS = {
    **dict.fromkeys(("Np", "Nc", "Vp", "Vp_weak", "weight", "EA"), 2),
    **dict.fromkeys(("Mp", "Mp_neg", "Mp_weak", "Tp", "Me"), 3),
    **dict.fromkeys(("EI", "EI_weak", "GJ"), 4),
    "ECw": 6,
}


@dataclass(frozen=True)
class Group:
    """Its size is Mp or Np, or with `options` the place of a profile among them, lightest first."""

    name: str
    measure: str
    length: float
    cost: float
    least: float | None
    most: float | None
    written: Section
    reference: float | None  # the size as written. Without one, nothing else follows the size
    options: tuple[Section, ...] = ()

    def section(self, size: float) -> Section:
        written, changes = self.written, dict[str, Any]()
        if self.options:
            return self.options[min(int(size), len(self.options) - 1)]
        if self.reference is None:
            return replace(written, **{self.measure: size})  # type: ignore[arg-type]
        ratio, powers = size / self.reference, dict.fromkeys(POWERS, 1)
        if written.shape:
            ratio, powers = ratio ** (1 / POWERS[self.measure]), POWERS | dict.fromkeys(DIMENSIONS, 1)
            points = {key: getattr(written, key) for key in ("shear_centre", "wagner")}
            changes = {key: tuple(ratio * x for x in point) for key, point in points.items() if point}
        elif written.girders:
            changes = {"girders": tuple(replace(each, EI=each.EI and ratio * each.EI) for each in written.girders)}
        for key, power in powers.items():
            if (value := getattr(written, key)) is not None:
                changes[key] = (
                    size if value == self.reference and power == powers[self.measure] else value * ratio**power
                )
        return replace(written, **changes)

    @property
    def interacts(self) -> bool:
        """Whether the size shares a rule with a capacity that does not follow it in proportion."""
        written = self.written
        if self.reference is not None:
            return bool(written.shape)
        keys = ("Np", "Nc", "Mp_weak", "Tp", *["Vp"] * written.shear_interaction)
        return self.measure == "Mp" and written.rule != "none" and any(getattr(written, key) for key in keys)


def groups_of(model: Model, design: Design) -> tuple[Group, ...]:
    lengths = dict.fromkeys(design.sections, 0.0)
    for member in model.members.values():
        if member.section in lengths:
            lengths[member.section] += math.dist(*(model.nodes[node] for node in member.nodes))
    groups = []
    for name, asked in design.sections.items():
        key, catalogue = measure(model, name), design.catalogue if asked.catalogue is None else asked.catalogue
        options = _options(model, name, catalogue) if catalogue else ()
        written = model.sections[name] if options else _scalable(model, name)
        size = getattr(with_sections(model, {name: written}).capacities(name), key)
        reference = size if 0 < size < math.inf else None
        if written.shape and reference is None:
            raise model.error(("sections", name, key), "a shape whose size is zero cannot be scaled", f"Remove {key}")
        least, most = size_bounds(model, design, name)
        groups.append(Group(name, key, lengths[name], asked.cost, least, most, written, reference, options))
    if (listed := [group.name for group in groups if group.options]) and len(listed) < len(groups):
        cause = f"only {listing(listed)} would come from the catalogue, and the other sizes would be continuous"
        raise model.error(("design", "sections"), cause, "Give every section a `catalogue`, or none")
    return tuple(groups)


def _scalable(model: Model, name: str) -> Section:
    """The section, with the dimensions of a catalogue profile in place of its name."""
    written, solid = model.sections[name], model.capacities(name).solid
    if written.shape in ("polygon", CONCRETE):
        cause = f"the shape {written.shape!r} cannot be sized"
        raise model.error(("sections", name, "shape"), cause, "Give its capacities instead, which follow in proportion")
    if solid is None or written.shape in SHAPES:
        return written
    needed, optional = SHAPES[solid.shape.kind]
    dimensions: dict[str, Any] = {key: size for key, size in solid.shape.dimensions if key in needed + optional}
    return replace(written, shape=solid.shape.kind, **dimensions)


def _options(model: Model, name: str, asked: bool | tuple[str, ...]) -> tuple[Section, ...]:
    from limitpy.sections import catalogue
    from limitpy.sections.profiles import catalogue_family, catalogue_like

    written, where = model.sections[name], ("sections", name)
    if not written.shape or written.shape in SHAPES or model.units is None:
        mend = "Give it any profile to start from, as in {shape: IPE 300, material: steel}"
        raise model.error(where, "a section that is chosen from the catalogue needs a catalogue shape", mend)
    if stated := [key for key in (*POWERS, *DIMENSIONS) if getattr(written, key) is not None]:
        cause = f"{stated[0]} would not fit the profile that is chosen from the catalogue"
        raise model.error((*where, stated[0]), cause, "Remove it")
    profiles: dict[str, float] = {}
    for word in asked if isinstance(asked, tuple) else [catalogue_family(written.shape)]:
        try:
            profiles |= {each: catalogue(each, model.units.metre).area for each in catalogue_like(word)}
        except ValueError as error:
            own = model.design is not None and model.design.sections[name].catalogue
            raise model.error(("design", *(where if own else ()), "catalogue"), str(error)) from None
    return tuple(replace(written, shape=profile) for profile in sorted(profiles, key=profiles.__getitem__))
