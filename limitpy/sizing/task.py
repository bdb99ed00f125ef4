"""What is to be designed, and the frame at one set of sizes."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from limitpy.analysis.run import PATIENCE
from limitpy.arrays import Floats, Ints
from limitpy.errors import listing
from limitpy.frames.frame import Frame
from limitpy.frames.strength import Strengths, member_capacities
from limitpy.model import Capacities, Model
from limitpy.model.lengths import Derived, given_lengths, with_lengths
from limitpy.model.resized import with_sections
from limitpy.model.unlimited import without_stability
from limitpy.sizing.groups import Group, groups_of

# The names of limits, as they are reported.
SELF_WEIGHT, BUCKLING, SHAKEDOWN = "self-weight of the designed sections", "member buckling", "shakedown"
CRITICAL, DIVERGENCE, STRONG_COLUMNS = "critical_factor", "divergence_speed", "strong_columns"


def load_name(combination: str) -> str:
    return f"combination {combination!r}"


class Task:
    """A model's design for some of its combinations, without the limits that are `dropped`."""

    def __init__(self, model: Model, names: Sequence[str], dropped: frozenset[str] = frozenset()) -> None:
        assert model.design is not None
        self.source, self.design, self.asked, self.dropped = model, model.design, tuple(names), dropped
        self.model = without_stability(model) if BUCKLING in dropped else model
        self.names = tuple(name for name in names if load_name(name) not in dropped)
        self.groups = groups_of(model, self.design)
        index = {group.name: number for number, group in enumerate(self.groups)}
        self.group: Ints = np.array([index.get(member.section, -1) for member in model.members.values()])
        self.listed = bool(self.groups[0].options)
        self.counted = self._counted()

    def without(self, name: str) -> Task:
        return Task(self.source, self.asked, self.dropped | {name})

    def wants(self, limit: str) -> bool:
        return bool(getattr(self.design, limit)) and limit not in self.dropped

    @cached_property
    def derives(self) -> bool:
        """Whether some buckling length depends on the sizes."""
        return self.model.stability is not None and bool(np.isnan(given_lengths(self.model)).any())

    @property
    def elastic(self) -> bool:
        """Whether the stiffness of the sections counts."""
        return self.model.stability is not None or any(map(self.wants, (SHAKEDOWN, CRITICAL, DIVERGENCE)))

    @cached_property
    def linear(self) -> bool:
        """Whether each plane of a strength domain moves in proportion to the unknowns, without turning."""
        buckles = self.model.stability is not None
        return self.listed or not any(g.interacts or (buckles and g.reference is None) for g in self.groups)

    @cached_property
    def local(self) -> bool:
        stiffens = any(group.reference for group in self.groups)
        iterated = any(map(self.wants, (SHAKEDOWN, CRITICAL, DIVERGENCE)))
        return not self.linear or (stiffens and (iterated or self.derives))

    def _counted(self) -> str:
        """What the objective sums over the length: "size", "weight", or "area" where no weight is known."""
        if (self.design.objective or ("weight" if self.listed else "size")) == "size":
            return "size"
        found = {group.name: self.model.capacities(group.name) for group in self.groups}
        if all(found[group.name].weight and group.reference for group in self.groups):
            return "weight"
        if all(each.solid for each in found.values()):
            return "area"
        group = next(group for group in self.groups if not (found[group.name].weight and group.reference))
        cause = f"the weight of section {group.name!r} does not follow its size"
        mend = f"Give it any {group.measure} and the `weight` that goes with that, or a shape with a `unit_weight`"
        raise self.model.error(("design", "objective"), cause, mend)

    @property
    def measure(self) -> tuple[str, str]:
        """The objective in words, and its unit."""
        keys = sorted({group.measure for group in self.groups})
        words, unit = {
            "size": (
                f"sum of {' or '.join(keys)} x length",
                {"Mp": "{F} {L}2", "Np": "{F} {L}"}.get("".join(keys), ""),
            ),
            "weight": ("weight", "{F}"),
            "area": ("volume", "{L}3"),
        }[self.counted]
        return (words, unit) if all(group.cost == 1 for group in self.groups) else (f"cost x {words}", "")

    def remarks(self) -> Iterator[str]:
        """How the sections follow their sizes."""
        kinds: dict[str, list[str]] = {}
        for group in self.groups:
            if group.options:
                text = "Every profile is taken to reach its plastic moment: check the class of {}."
            elif group.written.shape:
                text = "All the dimensions of {} are scaled alike, and the capacities, weight and stiffness follow."
            elif group.reference:
                text = (
                    f"The other capacities, the weight and the stiffness of {{}} are in proportion to {group.measure}."
                )
            else:
                text = f"Only {group.measure} is designed in {{}}. Every other key stays as it is written."
            kinds.setdefault(text, []).append(group.name)
        for text, names in kinds.items():
            yield text.format(f"section{'s' * (len(names) > 1)} {listing(names, limit=4)}")


class Trial:
    """The frame at these sizes. Buckling lengths that depend on them are derived, unless they are given."""

    def __init__(self, task: Task, sizes: Floats, lengths: Derived | None = None) -> None:
        self.task, self.sizes = task, sizes
        pairs = zip(task.groups, sizes.tolist(), strict=True)
        self.model = with_sections(task.model, {group.name: group.section(size) for group, size in pairs})
        self._lengths = lengths

    @cached_property
    def lengths(self) -> Derived:
        if self._lengths is not None or not self.task.derives:
            return self._lengths or {}
        from limitpy.critical.lengths import derive_lengths

        return derive_lengths(self.model, time.perf_counter() + PATIENCE)

    @cached_property
    def frame(self) -> Frame:
        return Frame(with_lengths(self.model, self.lengths) if self.model.stability else self.model)

    @cached_property
    def capacities(self) -> Floats:
        return member_capacities(self.frame)

    @cached_property
    def strengths(self) -> Strengths:
        """A force against a zero capacity does not show in these."""
        return Strengths(self.frame, np.full(6, np.inf), np.ones(6))

    def values(self, key: str) -> Floats:
        """A property of each group's section, or its "size" or "area". It is zero where it is unknown."""
        return np.array([_value(self.model.capacities(group.name), group, key) for group in self.task.groups])

    def terms(self) -> Floats:
        """What each group adds to the objective."""
        return self.values(self.task.counted) * [group.length * group.cost for group in self.task.groups]

    @cached_property
    def objective(self) -> float:
        return math.fsum(self.terms())


def _value(section: Capacities, group: Group, key: str) -> float:
    if key == "area":
        return section.solid.shape.area if section.solid else 0.0
    if key == "EI_weak":
        return section.EI_weak or section.EI or 0.0
    return getattr(section, group.measure if key == "size" else key) or 0.0
