"""Yield-line optimisation by itself, which gives an upper bound and no lower one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from limitpy.analysis.bracket import Bracket
from limitpy.analysis.run import AT_THE_LIMIT, Run
from limitpy.analysis.search import FREE, Effort, Field, Loading, Step
from limitpy.analysis.slab_search import SlabSearch
from limitpy.certificate import SlabMechanism
from limitpy.model import Model
from limitpy.model.field_checks import refuse_fields
from limitpy.slabs.bounds import Upper
from limitpy.slabs.symmetry import Part
from limitpy.yieldlines import Layout, layouts

# Layouts for the fixed loads alone are sought until one fails under them, or until this many have not.
FIXED_LAYOUTS = 2


def rigid_step(upper: Upper) -> Step:
    """A mechanism of the whole plan as a step. Whether it really is free is for the recheck to say."""
    kinematic = upper.kinematic
    mechanism = Part(kinematic.plan, None).mechanism(kinematic.mesh, upper.deflections[kinematic.layout.rows])
    free = max(upper.dissipation, -upper.fixed_work) <= FREE
    return Step(len(kinematic.mesh.triangles), mechanism=mechanism, upper=upper.factor, free=free)


def _pays(old: Layout, new: Layout, gap: float) -> bool:
    """Each layout has several times the lines of the last, which soon puts a check by hand out of reach."""
    return len(new.lines) <= len(old.lines) or old.upper.factor - new.upper.factor >= gap * abs(old.upper.factor)


class LayoutSearch(SlabSearch):
    def __init__(self, model: Model) -> None:
        refuse_fields(model, "the method 'yield-lines'")
        for name, slab in model.slabs.items():
            for zone in (None, *range(len(slab.zones))):
                if (criterion := model.slab_strength(name, zone).criterion) != "johansen":
                    where = ("slabs", name, *(() if zone is None else ("zones", zone)), "strength")
                    cause = f"the method 'yield-lines' needs the criterion 'johansen', and this is {criterion!r}"
                    raise model.error(where, cause, "Leave the method out: the default takes every criterion")
        super().__init__(model)

    def steps(self, loading: Loading, effort: Effort, safe: Field | None) -> Iterator[Step]:
        plan = self.plan
        fixed, scaled = plan.loads(loading.fixed), plan.loads(loading.scaled)
        self._survey(plan.bare_mesh, scaled)
        if self._on_supports(plan.bare_mesh, scaled):
            yield Step(len(plan.bare_mesh.triangles), unbounded=True)
            return
        last = None
        for count, layout in enumerate(layouts(plan, fixed, scaled, effort.solver.halted), start=1):
            if last and not _pays(last, layout, effort.gap):
                return
            last = layout
            yield rigid_step(layout.upper)
            if loading.corner is None and count == FIXED_LAYOUTS:
                return


class LayoutRun(Run):
    """With no field to show that the fixed loads are carried, they are taken to be until a mechanism says otherwise."""

    upper_only = True

    def _carried(self, alone: Bracket) -> bool:
        return not alone.free and (alone.upper is None or alone.upper > 1 + AT_THE_LIMIT)

    def _fixed_settled(self, bracket: Bracket) -> bool:
        return not self._carried(bracket)

    def _combination(self, name: str, corners: Sequence[dict[str, float]]) -> None:
        first = len(self.brackets)
        super()._combination(name, corners)
        alone, *others = self.brackets[first:]
        # A factor below zero comes from a mechanism that the fixed loads drive by themselves.
        for bracket in others if alone.loading.corner is None else ():
            mechanism, check = bracket.proof.mechanism, bracket.check
            if isinstance(mechanism, SlabMechanism) and check and check.fixed_work and (check.upper or 0.0) < 0:
                alone.tighten(Step(0, mechanism=mechanism, upper=(check.dissipation or 0.0) / check.fixed_work))
                alone.unbounded = False
                alone.recheck()
                del self.brackets[first + 1 :]
