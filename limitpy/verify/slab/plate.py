"""The model laid onto a mesh: the strength, the supports and the loads of each triangle, edge and vertex."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from limitpy.arrays import Bools, Floats
from limitpy.certificate import SlabMesh
from limitpy.model import SelfWeight, SlabLineLoad, SlabPointLoad, SlabPressure
from limitpy.verify.findings import Factors, Unusable
from limitpy.verify.region.layout import Layout, acting, blaming, lay_out
from limitpy.verify.region.mesh import Mesh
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
    layout: Layout
    strength: Strength
    support: Places
    slope_held: Bools  # (edges,)
    fixed: Places  # loads, each as a whole force
    scaled: Places
    rigid: Bools  # (triangles,): those of a column's head
    beside: Floats  # (2,): as `total`, for the loads on members

    @property
    def total(self) -> Floats:
        """The sum of the sizes of the fixed loads, and of the scaled."""
        return np.array([sum(np.abs(part).sum() for part in loads) for loads in (self.fixed, self.scaled)])


def read_plate(model: Model, given: SlabMesh, loading: tuple[Factors, Factors], name: str) -> Plate:
    with blaming(name):
        layout = lay_out(model, given)
        strength = read_strength([model.slab_strength(*part) for part in layout.parts], layout.part, layout.varying)
        support, slope_held = _supports(model, layout)
        fixed, scaled = (placed_loads(model, layout, factors) for factors in loading)
    return Plate(layout, strength, support, slope_held, fixed, scaled, np.zeros_like(layout.part, bool), np.zeros(2))


def _zeros(mesh: Mesh, kind: type) -> Places:
    return Places(*(np.zeros(len(items), dtype=kind) for items in (mesh.triangles, mesh.edge_keys, mesh.vertices)))


def _supports(model: Model, layout: Layout) -> tuple[Places, Bools]:
    mesh = layout.mesh
    support = _zeros(mesh, int)
    slope_held = np.zeros(len(mesh.edge_keys), dtype=bool)
    for (name, slab), (edge, side) in zip(model.slabs.items(), layout.outlines, strict=True):
        holds = np.isin(slab.edges, ("simple", "clamped")) * np.where(slab.edge_uplift, RESTING, HELD)
        np.maximum.at(support.edges, edge, holds[side])
        slope_held[edge] |= np.isin(slab.edges, ("clamped", "symmetry"))[side]
        locator, label = layout.locators[name], f"a support of slab {name!r}"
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


def placed_loads(model: Model, layout: Layout, factors: Factors) -> Places:
    mesh, locators = layout.mesh, layout.locators
    pressure, line, point = _zeros(mesh, float)
    for load, factor, label in acting(model, factors):
        if isinstance(load, SlabPressure):
            locator = locators[load.slab]
            under = locator.triangles if load.over is None else locator.triangles_in(load.over, label)
            pressure[under] += factor * load.pressure
        elif isinstance(load, SlabLineLoad):
            np.add.at(line, locators[load.slab].edges_along(load.along, label), factor * load.w)
        elif isinstance(load, SlabPointLoad):
            point[locators[load.slab].vertex_at(load.at, label)] += factor * load.force
        elif isinstance(load, SelfWeight):
            slabs = model.slabs
            parts = (slabs[name] if zone is None else slabs[name].zones[zone] for name, zone in layout.parts)
            pressure += factor * load.self_weight * np.array([part.weight for part in parts], dtype=float)[layout.part]
        elif not model.members:  # Otherwise the frame answers for the rest.
            raise Unusable(f"{label} cannot be verified on a slab")
    return Places(pressure * mesh.area, line * mesh.edge_length, point)
