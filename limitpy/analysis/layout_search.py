"""Yield-line optimisation by itself, which gives an upper bound and no lower one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from limitpy.analysis.bracket import Bracket
from limitpy.analysis.run import AT_THE_LIMIT, Run
from limitpy.analysis.search import FREE, Effort, Field, Loading, Step
from limitpy.analysis.slab_search import SlabSearch
from limitpy.model import Model
from limitpy.slabs.bounds import Upper
from limitpy.slabs.symmetry import Part
from limitpy.yieldlines import layouts

# Layouts for the fixed loads alone are sought until one fails under them, or until this many have not.
FIXED_LAYOUTS = 2


def rigid_step(upper: Upper) -> Step:
    """A mechanism of the whole plan as a step. Whether it really is free is for the recheck to say."""
    kinematic = upper.kinematic
    mechanism = Part(kinematic.plan, None).mechanism(kinematic.mesh, upper.deflections[kinematic.layout.rows])
    free = max(upper.dissipation, -upper.fixed_work) <= FREE
    return Step(len(kinematic.mesh.triangles), mechanism=mechanism, upper=upper.factor, free=free)


class LayoutSearch(SlabSearch):
    def __init__(self, model: Model) -> None:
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
        for count, layout in enumerate(layouts(plan, fixed, scaled, effort.solver.halted), start=1):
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
            if bracket.upper is not None and bracket.upper < 0 and bracket.check and bracket.check.fixed_work:
                carried = (bracket.check.dissipation or 0.0) / bracket.check.fixed_work
                alone.tighten(Step(0, mechanism=bracket.proof.mechanism, upper=carried))
                alone.unbounded = False
                alone.recheck()
                del self.brackets[first + 1 :]
