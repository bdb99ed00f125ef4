"""The checks that span several parts of a model."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from limitpy.errors import ModelError, Where
from limitpy.model.design import check_design
from limitpy.model.frame_checks import check_frame
from limitpy.model.imperfections import check_imperfections
from limitpy.model.loads import Load, SelfWeight, SlabLoad, WallLoad
from limitpy.model.origin import within
from limitpy.model.values import defined

if TYPE_CHECKING:
    from limitpy.model.model import Model


def check(model: Model) -> None:
    if model.slabs and model.walls:
        cause = "slabs together with walls are not supported"
        raise ModelError(cause, "Analyse them in two models, with the walls as the slab's supports", where=("walls",))
    if not (model.members or model.regions):
        raise ModelError("the model has no structure", "Add `members`, `slabs` or `walls`")
    for section in model.sections:
        model.capacities(section)
    loads = list(placed_loads(model))
    check_frame(model, loads)
    for where, load in loads:
        if isinstance(load, SlabLoad):
            defined(load.slab, model.slabs, "slab", *where, "slab")
        elif isinstance(load, WallLoad):
            defined(load.wall, model.walls, "wall", *where, "wall")
    if model.regions:
        from limitpy.model.plan import check_regions  # Only slabs and walls pay for importing shapely.

        check_regions(model, loads)
    _check_links(model)
    check_imperfections(model)
    if model.design:
        check_design(model, model.design)
    if model.stability:
        from limitpy.model.slenderness import check_stability

        check_stability(model)
    for name, pattern in model.patterns.items():
        with within("patterns", name):
            pattern.check_level({slab.level for slab in model.slabs.values()})
    if model.moving:
        from limitpy.model.moving_checks import check_moving

        check_moving(model)
    elif not loads:
        raise ModelError("the model has no loads", "Add a case under `loads`, as in `live: [{node: B, fy: -10}]`")
    if where := next((where for where, load in loads if isinstance(load, SelfWeight)), ()):
        _check_weights(model, where)
    named = {**model.loads, **model.moving}
    for name, combination in model.combinations.items():
        for key, cases in [("fixed", combination.fixed), ("scaled", combination.scaled)]:
            for case in cases:
                defined(case, named, "load case", "combinations", name, key, case)


def placed_loads(model: Model) -> Iterator[tuple[Where, Load]]:
    """Every load, with the keys that lead to it."""
    for case, loads in model.loads.items():
        for index, load in enumerate(loads):
            yield ("loads", case, index), load


def _check_links(model: Model) -> None:
    heads = model.links.heads
    for name, member in model.members.items():
        if member.head and member.upper_node(model.nodes) not in heads:
            cause = "a head belongs to the upper end of a column, and no slab lies at that end"
            raise ModelError(cause, "Give it to the column under the slab", where=("members", name, "head"))


def _check_weights(model: Model, where: Where) -> None:
    for section in dict.fromkeys(member.section for member in model.members.values()):
        if model.capacities(section).weight is None:
            mend = "Give it a `weight` per unit length, or a shape whose material has a `unit_weight`"
            raise ModelError(f"self_weight needs the weight of section {section!r}", mend, where=where)
    for name, slab in model.slabs.items():
        if slab.weight is None:
            mend = (
                "Give it a `weight` per unit area, or in its strength a `thickness` and a material with `unit_weight`"
            )
            raise ModelError(f"self_weight needs the weight of slab {name!r}", mend, where=where)
    for name in model.walls:
        if model.wall_material(name).unit_weight is None:
            mend = "Give it a `unit_weight`, or a `material` that has one"
            raise ModelError(f"self_weight needs the weight of wall {name!r}", mend, where=where)
