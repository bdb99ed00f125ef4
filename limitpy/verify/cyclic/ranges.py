"""The two domains of a section under repeated loads: its strength, and half of its elastic range."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify.frame.strength import RULES, Strength, read_strength

if TYPE_CHECKING:
    from limitpy.model import Model

_FLAT = [list(RULES).index(rule) for rule in ("none", "linear", "aisc")]
_NO_RANGE = 1e-9  # of the shape's own Me, for one that is given as zero


class Plastic:
    def __init__(self, strength: Strength) -> None:
        self.strength, self.positive, self.negative = strength, strength.positive, strength.negative
        self.shear_interacts, self.flat = strength.shear_interacts, np.isin(strength.rule, _FLAT)

    def utilisation(self, forces: Floats, member: Ints, enough: float) -> Floats:
        return self.strength.utilisation(forces, member, enough)


class Range(Plastic):
    """A solid shape is held by the stress in its outermost fibres, and a section with Me by its rule with Me for Mp."""

    def __init__(self, model: Model, strength: Strength) -> None:
        # Buckling does not change the range in which the material is elastic.
        strength = read_strength(model) if model.stability else strength
        beams = np.array([member.section if member.type == "beam" else "" for member in model.members.values()])
        given = np.maximum(strength.positive, strength.negative)
        capacities, ruled = np.full(given.shape, np.inf), np.zeros(len(beams), bool)
        self._fibres: list[tuple[Floats, float]] = []
        self._shape = np.full(len(beams), -1)
        for name in sorted(set(beams.tolist()) - {""}):
            section, own, stated = model.capacities(name), beams == name, model.sections[name].Me
            if section.solid is not None and not section.solid.surface.bars:
                self._shape[own] = len(self._fibres)
                self._fibres.append(_fibres(model, name))
            elif stated is not None:
                if section.solid is None:
                    capacities[own], ruled[own] = np.where(given[own] > 0, given[own], np.inf), True
                capacities[own, 1] = max(stated, 1e-300)
        plain = replace(strength, rule=strength.rule * ruled, shear_interacts=strength.shear_interacts & ruled)
        super().__init__(
            replace(plain, positive=capacities, negative=capacities, surface=np.full(len(beams), -1), surfaces=[])
        )
        self.flat &= self._shape < 0
        self.limited = np.isfinite(capacities).any(axis=1) | (self._shape >= 0)

    def utilisation(self, forces: Floats, member: Ints, enough: float) -> Floats:
        used, shape = super().utilisation(forces, member, enough), self._shape[member]
        for index, (stresses, torque) in enumerate(self._fibres):
            own = forces[shape == index]
            used[shape == index] = np.hypot(np.abs(own[:, :3] @ stresses).max(axis=1), own[:, 3] / torque)
        return used


def _fibres(model: Model, name: str) -> tuple[Floats, float]:
    """The stress over the yield stress (3, fibres) under unit N, M and M_weak, and the torque that first yields."""
    section = model.capacities(name)
    solid = section.solid
    assert solid is not None and section.Me is not None
    shape = solid.shape
    y, z = np.vstack(shape.centred.outlines()).T
    torque = solid.shear_strength * (shape.J or 0.0) / z.max() if shape.kind in ("circle", "tube") else solid.Tp
    if model.dimension == 2:
        y, z = np.zeros(2), np.array([z.min(), z.max()])
    else:
        from scipy.spatial import ConvexHull

        outermost = ConvexHull(np.column_stack([y, z])).vertices
        y, z = y[outermost], z[outermost]
    strong = shape.I * max(section.Me / solid.Me, _NO_RANGE)
    return np.array([1 / shape.area + 0 * y, -z / strong, -y / shape.I_weak]) / solid.surface.tension, torque
