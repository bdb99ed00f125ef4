"""The part of slabs and walls in the slopes of a collapse factor: the same mechanism, priced with other capacities."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from limitpy.arrays import Floats
from limitpy.model import Load, Model, SelfWeight
from limitpy.studies.slopes.terms import ALONE, Share, Term, carrying, some
from limitpy.verify.region import polynomials
from limitpy.verify.region.capacities import Varying
from limitpy.verify.region.layout import Layout
from limitpy.verify.slab import mechanism as bending
from limitpy.verify.slab import plate as plates
from limitpy.verify.wall import mechanism as flowing
from limitpy.verify.wall import panel as panels
from limitpy.verify.wall.strength import read_strength

MOMENTS = ("mx", "my", "mx_top", "my_top")
STRESSES = {"von-mises": ("fy",), "tresca": ("fy",), "mohr-coulomb": ("c",), "concrete": ("fc", "ftx", "fty")}
STEP = 1e-5  # of a capacity
KINK = 0.01  # of the dissipation: slopes that differ by more on the two sides of a value are reported


def _owners(model: Model, layout: Layout) -> dict[str, list[int]]:
    """The path of each strength that is written, and the parts that have it."""
    owners = defaultdict(list)
    for index, (name, zone) in enumerate(layout.parts):
        own = zone is not None and model.regions[name].zones[zone].strength is not None
        path = f"{model.regions[name].kind}s.{name}" + (f".zones.{(zone or 0) + 1}" if own else "")
        owners[f"{path}.strength"].append(index)
    return owners


def _shifted(layout: Layout, change: Floats) -> Varying | None:
    """A field's slope is that of a constant (triangles, layers) added to it, and its value is its mean."""
    varying = layout.varying
    return replace(varying, coefficients=varying.coefficients + change[:, None]) if varying else None


class _Pricing:
    """Differences of the dissipation. A fold or a jump between two parts lies in the weaker, so it can have kinks."""

    def __init__(self, dissipation: float) -> None:
        self.dissipation, self.share = dissipation, Share()
        self.kinks: list[str] = []

    def add(self, path: str, value: float, scale: float, priced: Callable[[float], float]) -> None:
        step = STEP * (value or scale or 1.0)
        up = (priced(step) - self.dissipation) / step
        down = (self.dissipation - priced(-step)) / step if value else up
        if abs(up - down) * value > KINK * self.dissipation:
            self.kinks.append(path)
        self.share.capacities.append(Term(path, "capacity", value, (up + down) / 2))

    def finished(self, loads: Sequence[Load], work: Callable[[Load], float]) -> Share:
        if self.kinks:
            self.share.ties.append(f"yield can pass between equally strong parts, which affects {some(self.kinks)}")
        acting = (isinstance(load, SelfWeight) or hasattr(load, "slab") or hasattr(load, "wall") for load in loads)
        self.share.work = [work(load) if acts else 0.0 for load, acts in zip(loads, acting, strict=True)]
        return self.share


def slab_share(model: Model, plate: plates.Plate, deflection: bending.Deflection, loads: Sequence[Load]) -> Share:
    layout, capacities = plate.layout, plate.strength.capacities
    pricing = _Pricing(bending.account(plate, deflection).dissipation)
    for owner, parts in _owners(model, layout).items():
        if not (own := np.isin(layout.part, parts)).any():
            continue
        orthotropic = model.slab_strength(*layout.parts[parts[0]]).criterion == "johansen"
        for key, way in zip(MOMENTS, np.eye(4), strict=True) if orthotropic else [("m", np.ones(4))]:

            def priced(step: float, change: Floats = own[:, None] * way) -> float:
                strength = replace(plate.strength, capacities=np.maximum(capacities + step * change, 0.0))
                strength = replace(strength, varying=_shifted(layout, step * change))
                return bending.account(replace(plate, strength=strength), deflection).dissipation

            values = capacities[own, way.argmax()]
            value = np.average(values, weights=layout.mesh.area[own]) if np.ptp(values) else values[0]
            pricing.add(f"{owner}.{key}", float(value), float(capacities.max()), priced)

    def work(load: Load) -> float:
        placed = plates.placed_loads(carrying(model, [load]), layout, ALONE)
        return bending.account(replace(plate, fixed=placed), deflection).fixed

    return pricing.finished(loads, work)


def wall_share(
    model: Model, panel: panels.Panel, flow: flowing.Flow, loads: Sequence[Load], forces: Mapping[str, Any] | None
) -> Share:
    """`forces` are the stresses of the lower bound by wall, without which friction has no slope."""
    layout = panel.layout
    strengths = [model.wall_strength(*part) for part in layout.parts]
    pricing = _Pricing(flowing.account(panel, flow).dissipation)
    scale = float(panel.strength.capacities.max() or panel.load_stress.max())
    for owner, parts in _owners(model, layout).items():
        first = strengths[parts[0]]
        for key in STRESSES[first.criterion]:

            def priced(step: float, key: str = key, parts: list[int] = parts) -> float:
                changed: list[Any] = list(strengths)
                for part in parts:
                    changed[part] = replace(changed[part], **{key: getattr(changed[part], key) + step})
                change = step * np.outer(np.isin(layout.part, parts), [key == "ftx", key == "fty"])
                strength = read_strength(changed, layout.part, _shifted(layout, change))
                return flowing.account(replace(panel, strength=strength), flow).dissipation

            value, own = getattr(first, key), np.isin(layout.part, parts)
            if key != "fc" and model.walls[layout.parts[parts[0]][0]].field and own.any():
                bars = panel.strength.numbers[own, int(key == "fty")]
                value = float(np.average(bars, weights=layout.mesh.area[own]))
            pricing.add(f"{owner}.{key}", value, scale, priced)
        if first.criterion == "mohr-coulomb" and forces is not None:
            rate = sum(_by_friction(model, panel, flow, forces, part, STEP * scale) for part in parts)
            pricing.share.capacities.append(Term(f"{owner}.phi", "capacity", first.phi, rate))

    def work(load: Load) -> float:
        body, line = panels.placed_loads(carrying(model, [load]), layout, ALONE)
        return flowing.account(replace(panel, body=np.array([body] * 2), line=np.array([line] * 2)), flow).fixed

    return pricing.finished(loads, work)


def _by_friction(
    model: Model, panel: panels.Panel, flow: flowing.Flow, forces: Mapping[str, Any], part: int, least: float
) -> float:
    """The rate for a degree of φ. Friction changes the flow rule, so it takes the stresses where the wall yields.

    In plane strain the rule is R + p sin φ ≤ c cos φ, and its multiplier is the dissipation over c cos φ. In plane
    stress it is σ₁⁺/ft + σ₂⁻/fc ≤ 1, in which ln fc rises, and ln ft falls, at the rate 1/cos φ.
    """
    layout, mesh = panel.layout, panel.layout.mesh
    strength, own = model.wall_strength(*layout.parts[part]), layout.part == part
    if not own.any():
        return 0.0
    sticky = [replace(each, c=each.c or least) for each in (model.wall_strength(*other) for other in layout.parts)]
    inside, _, jumping, _ = flowing.straining(replace(panel, strength=read_strength(sticky, layout.part)), flow)
    corners = mesh.origin + mesh.vertices[mesh.triangles]
    along = np.linspace(0, 1, jumping.shape[1])[:, None]
    on_sides = mesh.origin + (1 - along) * mesh.vertices[mesh.tail, None] + along * mesh.vertices[mesh.head, None]
    points = np.hstack([polynomials.lattice(flow.degree - 1) @ corners, on_sides.reshape(len(corners), -1, 2)])
    face = mesh.edge_length[mesh.edge] * np.repeat(panel.thickness, 3)
    on_faces = (jumping * face[:, None] / jumping.shape[1]).reshape(len(corners), -1)
    dissipated = np.hstack([inside * panel.volume[:, None] / inside.shape[1], on_faces])[own]

    # Stresses jump at edges and corners, so they are read a little way inside the triangle.
    points = (0.95 * points + 0.05 * corners.mean(axis=1, keepdims=True))[own]
    stresses = forces[layout.parts[part][0]].at(points[..., 0], points[..., 1])
    sin, cos = np.sin(np.radians(strength.phi)), np.cos(np.radians(strength.phi))
    if strength.plane == "strain":
        rates = -((stresses.s1 + stresses.s2) / 2 * cos + strength.c * sin) / (sticky[part].c * cos)
    else:
        pull, push = np.maximum(stresses.s1, 0.0) * (1 + sin), np.maximum(-stresses.s2, 0.0) * (1 - sin)
        rates = (push - pull) / np.maximum(push + pull, np.finfo(float).tiny) / cos
    return float(np.radians(np.nansum(dissipated * rates)))
