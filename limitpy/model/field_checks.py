"""That every slab and wall has its capacities from just one place: its `strength`, a `field` or a design."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
import shapely

from limitpy.errors import ModelError, Where
from limitpy.model.field import CapacityField
from limitpy.model.origin import within
from limitpy.model.slab_strength import Strength
from limitpy.model.slabs import Zone
from limitpy.model.walls import Criterion, WallZone

if TYPE_CHECKING:
    from limitpy.model.model import Model
    from limitpy.model.plan import Plan

REINFORCED = {"slab": "johansen", "wall": "concrete"}


def designed(model: Model) -> list[str]:
    """The slabs or walls whose reinforcement is unknown."""
    return [*model.design.slabs, *model.design.walls] if model.design else []


def _written(model: Model, name: str) -> Iterator[tuple[Where, Strength | Criterion]]:
    region = model.regions[name]
    yield (f"{region.kind}s", name, "strength"), region.strength
    zones: Sequence[Zone | WallZone] = region.zones
    for index, zone in enumerate(zones):
        if zone.strength is not None:
            yield (f"{region.kind}s", name, "zones", index, "strength"), zone.strength


def check_capacities(model: Model, name: str, plan: Plan) -> None:
    region, unknown = plan.region, name in designed(model)
    for where, strength in _written(model, name):
        with within(*where):
            if (region.field or unknown) and strength.criterion != REINFORCED[region.kind]:
                cause = f"{'a `field`' if region.field else 'the design of reinforcement'} needs the criterion"
                raise ModelError(f"{cause} {REINFORCED[region.kind]!r}, and this is {strength.criterion!r}")
            if region.field and not strength.open:
                raise ModelError("capacities are stated here and in the `field`", "Keep one of the two")
            if strength.open and not (region.field or unknown):
                raise strength.unstated()
    if region.field:
        with within(f"{region.kind}s", name, "field"):
            _check_cover(region.field, plan)


def _check_cover(field: CapacityField, plan: Plan) -> None:
    triangles = shapely.polygons(field.corners - plan.origin)
    if (flat := shapely.area(triangles) <= plan.tolerance * shapely.length(triangles) / 2).any():
        raise ModelError(f"triangle {flat.argmax()} of the field has no area")
    covered = shapely.union_all(triangles)
    if shapely.area(triangles).sum() - covered.area > plan.tolerance * plan.outline.length:
        raise ModelError("the triangles of the field overlap")
    if not (bare := plan.area - covered.buffer(plan.tolerance, join_style="mitre")).is_empty:
        x, y = np.ravel(shapely.get_coordinates(bare.point_on_surface())) + plan.origin
        cause = f"the field does not cover the {plan.region.kind} at ({x:g}, {y:g})"
        raise ModelError(cause, "If the outline has changed, design it again")


def refuse_unstated(model: Model) -> None:
    """For an analysis, which needs every capacity."""
    for name, region in model.regions.items():
        for where, strength in _written(model, name):
            if strength.open and not region.field:
                mend = "Run `design` with --out, and analyse the model that it writes"
                raise model.error(where, "its capacities are still to be designed", mend)


def refuse_fields(model: Model, analysis: str) -> None:
    """For an analysis that needs capacities to be constant by zones."""
    for name, region in model.regions.items():
        if region.field:
            mend = "Use `collapse` with its default method, or design the reinforcement by zones"
            raise model.error((f"{region.kind}s", name, "field"), f"{analysis} cannot take a `field`", mend)
