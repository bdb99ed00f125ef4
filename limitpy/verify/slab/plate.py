"""The model laid onto a mesh: the strength, the supports and the loads of each triangle, edge and vertex."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.certificate import SlabMesh
from limitpy.model import SelfWeight, SlabLineLoad, SlabPointLoad, SlabPressure
from limitpy.verify import tolerances
from limitpy.verify.findings import Factors, Unusable
from limitpy.verify.slab.cover import check_cover
from limitpy.verify.slab.locator import Locator
from limitpy.verify.slab.mesh import Mesh, read_mesh
from limitpy.verify.slab.strength import Strength, read_strength

if TYPE_CHECKING:
    from limitpy.model import Model

# How the deflection is held. Where two supports meet, the greater rules.
FREE, RESTING, HELD = range(3)


class Places(NamedTuple):
    """One value for each triangle, each edge and each vertex."""

    triangles: Floats
    edges: Floats
    vertices: Floats


@dataclass(frozen=True)
class Plate:
    mesh: Mesh
    size: float  # the longer side of the box round the plan
    strength: Strength
    support: Places
    slope_held: Bools  # (edges,)
    fixed: Places  # loads, each as a whole force
    scaled: Places


def read_plate(model: Model, given: SlabMesh, loading: tuple[Factors, Factors], name: str) -> Plate:
    try:
        mesh = read_mesh(given, len(model.slabs))
        points = np.concatenate([np.asarray(slab.boundary, dtype=float) for slab in model.slabs.values()])
        size = float(np.ptp(points, axis=0).max())
        tolerance = tolerances.GEOMETRY * size
        if not tolerances.ROUNDING * np.abs(points - mesh.origin).max() <= tolerance:
            raise Unusable("its origin is too far from the slabs")
        outlines = check_cover(model, mesh, tolerance)
        locators = {slab: Locator(mesh, index, tolerance) for index, slab in enumerate(model.slabs)}
        strength, weight = _materials(model, mesh, locators)
        support, slope_held = _supports(model, mesh, locators, outlines)
        fixed, scaled = (_loads(model, mesh, locators, weight, factors) for factors in loading)
    except Unusable as error:
        raise Unusable(f"{name}: {error}") from None
    return Plate(mesh, size, strength, support, slope_held, fixed, scaled)


def _zeros(mesh: Mesh, kind: type) -> Places:
    return Places(*(np.zeros(len(items), dtype=kind) for items in (mesh.triangles, mesh.edge_keys, mesh.vertices)))


def _materials(model: Model, mesh: Mesh, locators: dict[str, Locator]) -> tuple[Strength, Floats]:
    """The strength of each triangle, and its weight per area."""
    strengths: list[Any] = []
    material, weight = np.zeros(len(mesh.triangles), dtype=int), np.full(len(mesh.triangles), np.nan)
    for name, slab in model.slabs.items():
        locator = locators[name]
        parts: list[tuple[int | None, Ints, float | None]] = [(None, locator.triangles, slab.weight)]
        for index, zone in enumerate(slab.zones):
            inside = locator.triangles_in(zone.boundary, f"a zone of slab {name!r}")
            parts.append((index, inside, zone.weight))
        for zone_index, triangles, part_weight in parts:
            material[triangles] = len(strengths)
            weight[triangles] = np.nan if part_weight is None else part_weight
            strengths.append(model.slab_strength(name, zone_index))
    return read_strength(strengths, material), weight


def _supports(
    model: Model, mesh: Mesh, locators: dict[str, Locator], outlines: list[tuple[Ints, Ints]]
) -> tuple[Places, Bools]:
    support = _zeros(mesh, int)
    slope_held = np.zeros(len(mesh.edge_keys), dtype=bool)
    for (name, slab), (edge, side) in zip(model.slabs.items(), outlines, strict=True):
        holds = np.isin(slab.edges, ("simple", "clamped")) * np.where(slab.edge_uplift, RESTING, HELD)
        np.maximum.at(support.edges, edge, holds[side])
        slope_held[edge] |= np.isin(slab.edges, ("clamped", "symmetry"))[side]
        locator, label = locators[name], f"a support of slab {name!r}"
        for prop in slab.supports:
            hold = RESTING if prop.uplift else HELD
            if prop.at is not None:
                np.maximum.at(support.vertices, locator.vertex_at(prop.at, label), hold)
            elif prop.along is not None:
                np.maximum.at(support.edges, locator.edges_along(prop.along, label), hold)
            elif prop.over is not None:
                np.maximum.at(support.triangles, locator.triangles_in(prop.over, label), hold)
    # The deflection is continuous, so what holds a triangle holds its edges, and what holds an edge holds its ends.
    np.maximum.at(support.edges, mesh.edge, np.repeat(support.triangles, 3))
    for end in (mesh.tail, mesh.head):
        np.maximum.at(support.vertices, end, support.edges[mesh.edge])
    return support, slope_held


def _loads(model: Model, mesh: Mesh, locators: dict[str, Locator], weight: Floats, factors: Factors) -> Places:
    pressure, line, point = _zeros(mesh, float)
    for case, factor in factors.items():
        label = f"a load of case {case!r}"
        for load in model.loads[case] if factor else ():
            if isinstance(load, SlabPressure):
                locator = locators[load.slab]
                under = locator.triangles if load.over is None else locator.triangles_in(load.over, label)
                pressure[under] += factor * load.pressure
            elif isinstance(load, SlabLineLoad):
                np.add.at(line, locators[load.slab].edges_along(load.along, label), factor * load.w)
            elif isinstance(load, SlabPointLoad):
                point[locators[load.slab].vertex_at(load.at, label)] += factor * load.force
            elif isinstance(load, SelfWeight):
                pressure += factor * load.self_weight * weight
            else:
                raise Unusable(f"{label} cannot be verified on a slab")
    return Places(pressure * mesh.area, line * mesh.edge_length, point)
