"""A mesh that is proved to cover the model's slabs or walls, and the means to find their parts in it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Ints
from limitpy.certificate import SlabMesh
from limitpy.model import Load, WallTemperature
from limitpy.verify import tolerances
from limitpy.verify.findings import Factors, Unusable
from limitpy.verify.region.capacities import Varying, read_varying
from limitpy.verify.region.cover import check_cover
from limitpy.verify.region.locator import Locator
from limitpy.verify.region.mesh import Mesh, read_mesh

if TYPE_CHECKING:
    from limitpy.model import Model

FIELD_MESH, MECHANISM_MESH = "the field's mesh", "the mechanism's mesh"


@dataclass(frozen=True)
class Layout:
    mesh: Mesh
    size: float  # the longer side of the box round the regions
    outlines: list[tuple[Ints, Ints]]  # as `check_cover` gives them
    locators: dict[str, Locator]
    parts: list[tuple[str, int | None]]  # a region's name, and the index of a zone or None for the rest
    part: Ints  # (triangles,): index into `parts`
    varying: Varying | None

    def across(self, regions: Iterable[str]) -> Locator:
        """For what may pass from one region to the next."""
        first, *others = (self.locators[name] for name in regions)
        if not others:
            return first
        return Locator(self.mesh, np.concatenate([one.triangles for one in (first, *others)]), first.tolerance)


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Say which mesh is at fault."""
    try:
        yield
    except Unusable as error:
        raise Unusable(f"{name}: {error}") from None


def lay_out(model: Model, given: SlabMesh) -> Layout:
    mesh = read_mesh(given, len(model.regions))
    points = np.concatenate([np.asarray(region.boundary, dtype=float) for region in model.regions.values()])
    size = float(np.ptp(points, axis=0).max())
    tolerance = tolerances.GEOMETRY * size
    if not tolerances.ROUNDING * np.abs(points - mesh.origin).max() <= tolerance:
        raise Unusable(f"its origin is too far from the {'slabs' if model.slabs else 'walls'}")
    outlines = check_cover(model, mesh, tolerance)

    locators: dict[str, Locator] = {}
    parts: list[tuple[str, int | None]] = []
    part = np.zeros(len(mesh.triangles), dtype=int)
    for index, (name, region) in enumerate(model.regions.items()):
        locator = locators[name] = Locator(mesh, np.flatnonzero(mesh.region == index), tolerance)
        part[locator.triangles] = len(parts)
        parts.append((name, None))
        for number in range(len(region.zones)):
            part[locator.triangles_in(region.zones[number].boundary, f"a zone of {region.kind} {name!r}")] = len(parts)
            parts.append((name, number))
    return Layout(mesh, size, outlines, locators, parts, part, read_varying(model, mesh, tolerance))


def acting(model: Model, factors: Factors) -> Iterator[tuple[Load, float, str]]:
    """Each load, its factor and what to call it. Temperature has no part in a bound."""
    for case, factor in factors.items():
        for load in model.loads[case] if factor else ():
            if not isinstance(load, WallTemperature):
                yield load, factor, f"a load of case {case!r}"
