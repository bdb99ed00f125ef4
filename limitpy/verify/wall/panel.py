"""The model laid onto a mesh: the strength, the supports and the loads of each triangle and edge of the walls."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Bools, Floats
from limitpy.certificate import SlabMesh
from limitpy.model import SelfWeight, WallBodyLoad, WallLineLoad
from limitpy.verify.findings import Factors, Unusable
from limitpy.verify.region.layout import Layout, acting, blaming, lay_out
from limitpy.verify.wall.strength import Strength, read_strength

if TYPE_CHECKING:
    from limitpy.model import Model


@dataclass(frozen=True)
class Panel:
    """The leading axis of length 2 is the fixed loads, then the scaled."""

    layout: Layout
    strength: Strength
    thickness: Floats  # (triangles,)
    held: Bools  # (edges, 2): in x and in y
    body: Floats  # (2, triangles, 2), per volume
    line: Floats  # (2, edges, 2, 2), per length: at the start and at the end of the edge's first side
    load_stress: Floats  # (2,)
    total: Floats  # (2,): the sum of the sizes of the loads
    beside: Floats  # (2,): the same sum for the loads on members

    @property
    def volume(self) -> Floats:
        return self.thickness * self.layout.mesh.area

    @property
    def capacities(self) -> Floats:
        """Those that are not zero, as forces across the whole size."""
        forces = self.strength.capacities * self.thickness[:, None] * self.layout.size
        return forces[forces > 0]


def read_panel(model: Model, given: SlabMesh, loading: tuple[Factors, Factors], name: str) -> Panel:
    with blaming(name):
        layout = lay_out(model, given)
        mesh = layout.mesh
        held = np.zeros((len(mesh.edge_keys), 2), dtype=bool)
        for wall, locator in layout.locators.items():
            for support in model.walls[wall].supports:
                edges = locator.edges_along(support.along, f"a support of wall {wall!r}")
                held[edges] |= np.isin(["ux", "uy"], support.fix)
        body, line = map(np.array, zip(*(placed_loads(model, layout, factors) for factors in loading), strict=True))

    strengths = [model.wall_strength(*part) for part in layout.parts]
    thickness = np.array([strength.thickness for strength in strengths])[layout.part]
    body_size, line_size = np.linalg.norm(body, axis=2), np.linalg.norm(line, axis=3)
    on_sides = line_size.max(axis=2)[:, mesh.edge] / np.repeat(thickness, 3)
    return Panel(
        layout=layout,
        strength=read_strength(strengths, layout.part, layout.varying),
        thickness=thickness,
        held=held,
        body=body,
        line=line,
        total=body_size @ (thickness * mesh.area) + line_size.mean(axis=2) @ mesh.edge_length,
        load_stress=on_sides.max(axis=1) + body_size.max(axis=1) * layout.size,
        beside=np.zeros(2),
    )


def placed_loads(model: Model, layout: Layout, factors: Factors) -> tuple[Floats, Floats]:
    body, line = np.zeros((len(layout.mesh.triangles), 2)), np.zeros((len(layout.mesh.edge_keys), 2, 2))
    for load, factor, label in acting(model, factors):
        if isinstance(load, WallBodyLoad):
            body[layout.locators[load.wall].triangles] += factor * load.bx, factor * load.by
        elif isinstance(load, WallLineLoad):
            edges, shares = layout.locators[load.wall].follow(load.along, label)
            first, last = factor * np.array([load.wx, load.wy]).T
            np.add.at(line, edges, first + shares[:, :, None] * (last - first))
        elif isinstance(load, SelfWeight):
            weights = np.array([model.wall_material(*part).unit_weight for part in layout.parts], dtype=float)
            body[:, 1] -= factor * load.self_weight * weights[layout.part]
        elif not model.members:  # Otherwise the frame answers for the rest.
            raise Unusable(f"{label} cannot be verified on a wall")
    return body, line
