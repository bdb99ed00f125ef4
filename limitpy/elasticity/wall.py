"""Walls of isotropic material, in plane stress or plane strain. Their unknowns are stresses times the thickness."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import WallField
from limitpy.elasticity.fields import Fields
from limitpy.elasticity.region import Region, isotropic
from limitpy.mesh import bernstein
from limitpy.mesh.mesh import Mesh
from limitpy.model import Model, WallTemperature
from limitpy.model.field_checks import refuse_fields
from limitpy.strength.plates import HAIR, mohr
from limitpy.walls.elevation import Elevation
from limitpy.walls.static import Static

MOST_NU = 0.4999  # in plane strain, where a material that keeps its volume has no finite stiffness


def _constant(model: Model, part: tuple[str, int | None], key: str) -> float:
    wall, zone = part
    value: float | None = getattr(model.wall_material(wall, zone), key)
    if value is None:
        user = "its temperature" if key == "alpha" else "an elastic analysis"
        mend = "Give the wall a `material` that has it" if key == "alpha" else "Add it, here or to a `material`"
        raise model.error(("walls", wall), f"{key!r} is missing, and {user} needs it", mend)
    return value


class Heated(Elevation):
    """The mesh must follow the patches of temperature too."""

    def _things(self) -> Iterator[tuple[str, object]]:
        yield from super()._things()
        for loads in self.model.loads.values():
            yield from ((load.wall, load) for load in loads if isinstance(load, WallTemperature))


class Walls(Region):
    mend = "Round the corner, replace a rigid support by the pressure of its bearing, or ease a step in temperature"

    def __init__(self, model: Model, groups: Sequence[Mapping[str, float]], plan: Heated | None = None) -> None:
        refuse_fields(model, "an elastic analysis")
        self.plan = plan = plan or Heated(model)
        self.groups = groups
        modulus, nu = np.array([[_constant(model, zone, key) for key in ("E", "nu")] for zone in plan.zone]).T
        strengths = [model.wall_strength(*zone) for zone in plan.zone]
        self._confined = np.array([strength.plane == "strain" for strength in strengths])
        self._mises = np.array([strength.criterion == "von-mises" for strength in strengths])
        self._modulus, self._nu = modulus * plan.thickness / plan.resultant, np.minimum(nu, MOST_NU) * self._confined
        self.compliance = isotropic(
            self._modulus / (1 - self._nu**2), np.where(self._confined, self._nu / (1 - self._nu), nu)
        )
        self._heat = np.stack([self._expansion(group) for group in groups], axis=-1)
        self.assumptions = ["Isotropic, uncracked walls loaded in their plane. Buckling is not checked."]
        if any(strength.criterion == "concrete" for strength in strengths):
            self.assumptions.append("In concrete, first yield is where the uncracked stresses reach the strength.")

    def _expansion(self, factors: Mapping[str, float]) -> Floats:
        """The free strain on each face (faces, 3), as the coefficients of 1 and of the plan's x and y."""
        plan, model = self.plan, self.plan.model
        terms = np.zeros((len(plan.faces), 3))
        for case, factor in factors.items():
            for load in (load for load in model.loads[case] if isinstance(load, WallTemperature)):
                faces, slope = plan._faces_in(load.wall, load.over), plan.size * np.array(load.gradient)
                alpha = [_constant(model, plan.zone[face], "alpha") for face in faces]
                start = load.temperature - slope @ plan.place(load.wall, load.origin)[0]
                terms[faces] += factor * np.outer(alpha, [start, *slope])
        return terms

    def _free_strains(self, mesh: Mesh, degree: int) -> Floats:
        """(triangles, count, groups). The coefficients of a linear field are its values on the lattice."""
        points, terms = bernstein.lattice(degree)[0] @ mesh.geometry.corners, self._heat[mesh.face]
        return terms[:, :1] + points @ terms[:, 1:]

    def strains(self, mesh: Mesh, degree: int) -> Floats:
        swelling = (1 + self._nu[mesh.face, None, None]) * self._free_strains(mesh, degree)
        return swelling[:, :, None] * np.array([[1.0], [1.0], [0.0]])

    def static(self, mesh: Mesh, degree: int) -> Static:
        nothing = self.plan.loads({})
        return Static(self.plan, mesh, degree, nothing, nothing)

    def components(self, fields: Fields) -> Floats:
        """With σz as a fourth, which in plane strain is ν (σx + σy) − E α T."""
        face, stresses = fields.mesh.face[:, None, None], fields.stresses
        heat = (self._modulus * self._confined)[face] * self._free_strains(fields.mesh, fields.degree)
        across = self._nu[face] * (stresses[:, :, 0] + stresses[:, :, 1]) - heat
        return np.concatenate([stresses, across[:, :, None]], axis=2)

    def gauge(self, face: Ints, stresses: Floats) -> Floats:
        """At collapse σz is free to be the middle stress. An elastic σz may not be, and then yields the wall sooner."""
        strengths, across = self.plan.strengths, stresses[:, 3]
        gauge = strengths.gauge(face, stresses[:, :3])
        if not self._confined.any():
            return gauge
        centre, radius = mohr(stresses[:, :3])
        most, least = np.maximum(centre + radius, across), np.minimum(centre - radius, across)
        coulomb = (most - least + strengths.friction[face] * (most + least)) / 2
        shear = np.where(self._mises[face], np.sqrt(radius**2 + (centre - across) ** 2 / 3), coulomb)
        return np.where(self._confined[face], shear / np.maximum(strengths.capacities[face, 0], HAIR), gauge)

    def solution(self, fields: Fields, weights: Floats, factor: float) -> tuple[WallField, Floats]:
        """The multipliers inside a triangle are the means of its displacement times each polynomial of div σ."""
        plan, mesh, mass = self.plan, fields.mesh, bernstein.mean_products(fields.degree - 1, fields.degree - 1)
        means = (fields.motion @ weights)[fields.static.layout.rows[:, -2 * len(mass) :]].reshape(-1, len(mass), 2)
        stresses = fields.stresses @ weights * (plan.resultant / plan.thickness)[mesh.face, None, None]
        return WallField(factor, plan.stored(mesh), stresses), plan.size * np.linalg.inv(mass) @ means
