"""The frame's equilibrium under each loading, with the weight of the designed sections set apart as unknown."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.frames.frame import IS_MOMENT, Frame
from limitpy.frames.loads import Forces, MemberLoads, powers
from limitpy.frames.scaling import Scaling
from limitpy.frames.static import STRAIGHT
from limitpy.model import SelfWeight
from limitpy.model.resized import with_sections
from limitpy.model.unlimited import without_stability
from limitpy.program import ConicForm
from limitpy.sizing.task import SELF_WEIGHT, Task, load_name

FEW_CORNERS = 8  # of a combination. Of more, those that `collapse` finds too weak are added as they are found


@dataclass(frozen=True)
class Loading:
    """A state that needs a field of its own. That of a `history` is a residual field, which balances no load."""

    name: str  # of the limit that it belongs to
    factors: Mapping[str, float]
    history: int | None = None


def loading(task: Task, name: str, corner: int | None) -> Loading:
    """A corner of a combination at a load factor of 1, or its fixed loads alone."""
    combination = task.model.combinations[name]
    scaled = {} if corner is None else combination.corner(corner)
    factors = {case: combination.fixed.get(case, 0.0) + scaled.get(case, 0.0) for case in task.model.loads}
    return Loading(load_name(name), {case: factor for case, factor in factors.items() if factor})


def first_loadings(task: Task) -> list[Loading]:
    found: list[Loading] = []
    for name in task.names:
        count = task.model.combinations[name].count
        for corner in [*(range(count) if count <= FEW_CORNERS else (0, count - 1)), None]:
            if (new := loading(task, name, corner)).factors and new not in found:
                found.append(new)
    return found


class Statics:
    """In the units of the frame's static program. Weights are in its force over its length."""

    def __init__(self, task: Task) -> None:
        def weighing(weight: float) -> MemberLoads:
            sections = {group.name: replace(task.model.sections[group.name], weight=weight) for group in task.groups}
            return MemberLoads(Frame(with_sections(without_stability(task.model), sections)))

        self._loads = loads = weighing(0.0)
        self.frame, self.spans, self._forces = loads.frame, loads.spans, dict[tuple, Forces]()
        self.group: Ints = task.group[self.spans.member]  # of each span
        self._heavy = {
            case: sum(load.self_weight for load in listed if isinstance(load, SelfWeight))
            for case, listed in task.model.loads.items()
            if SELF_WEIGHT not in task.dropped
        }
        self._own = nothing = loads.forces({})  # of a unit weight on every designed member
        if case := next((case for case, factor in self._heavy.items() if factor), None):
            once = {case: 1 / self._heavy[case]}
            self._own = weighing(1.0).forces(once).plus(-1.0, loads.forces(once))
        self.heavy = case is not None

        scaling, loadings = Scaling(loads), first_loadings(task)
        weight = max(task.model.capacities(group.name).weight or 0.0 for group in task.groups)
        force = max((scaling.size(self.forces(each)) for each in loadings), default=0.0)
        self._static = scaling.static(nothing, nothing, None, force or weight * scaling.size(self._own) or 1.0)
        self.units: Floats = self._static.scales.of(IS_MOMENT)
        self.weight_unit = self._static.scales.force / self._static.scales.length
        self.balance = self._static.program.balance
        self.pushing = int(self.frame.lifting.sum())  # how many of the last unknowns may not be negative

        sizes = (
            np.abs([self._own.cubics, *(loads.forces({case: 1.0}).cubics for case in task.model.loads)]) / self.units
        )
        bent = sizes[:, :, 2:] > STRAIGHT * sizes.max(axis=(2, 3), keepdims=True)
        bent[..., 1:] &= (self.frame.types == "beam")[self.spans.member, None, None]
        self.curved: Ints = np.flatnonzero(bent.any(axis=(0, 2, 3)))
        self.weighed = self._weighed(task)

    def _weighed(self, task: Task) -> sparse.csr_array:
        """What a unit weight on each group puts on the equations."""
        frame, own = self.frame, np.flatnonzero(task.group >= 0)
        ends = np.stack([self._own.start, -self._own.end], axis=1)[own] @ frame.to_local[own]
        rows = 6 * frame.ends[own, :, None] + np.arange(6)
        entries = self.weight_unit * ends.ravel(), (rows.ravel(), np.repeat(task.group[own], 12))
        return self._static.to_rows @ sparse.csr_array(entries, (6 * len(frame.points), len(task.groups)))

    def forces(self, loading: Loading) -> Forces:
        """Without the weight of the designed sections."""
        if (key := tuple(loading.factors.items())) not in self._forces:
            self._forces[key] = self._loads.forces(loading.factors)
        return self._forces[key]

    def gravity(self, loading: Loading) -> float:
        """The factor on the self-weight."""
        return sum(factor * self._heavy.get(case, 0.0) for case, factor in loading.factors.items())

    def on_equations(self, loading: Loading) -> Floats:
        return self._static.to_rows @ self._static.unbalanced(self.forces(loading))

    def of_weight(self, span: Ints, part: Floats) -> Floats:
        """The forces at these places under a unit weight."""
        return self.weight_unit * self._own.at(span, part)

    def projected(self, span: Ints, part: Floats, normals: Floats) -> sparse.csr_array:
        """From one field's unknowns to its forces at these places, along these normals."""
        form = ConicForm.half_spaces(np.ones((len(span), 1, 1)), np.ones((len(span), 1)))
        return self._static.points(form, span, powers(part)[:, None], normals).operator[:, :-1]

    def cubics(self, loading: Loading, unknowns: Floats, weights: Floats) -> Floats:
        """The forces along the spans."""
        weight = self.gravity(loading) * self.weight_unit * np.append(weights, 0.0)[self.group, None, None]
        return self.forces(loading).cubics + weight * self._own.cubics + self._static.forces(unknowns, 0.0).cubics
