"""The parts whose bars are unknown: the limits on their capacities, and the steel that a capacity needs."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from limitpy.arrays import Floats
from limitpy.model import Model
from limitpy.model.field import LAYERS
from limitpy.model.region_design import SlabDesign, WallDesign
from limitpy.model.slab_strength import DEEPEST_BLOCK

USUAL_BAR = 1 / 18  # of a slab's thickness: the diameter that is allowed for if none is given
GENTLE, ROUNDED = np.radians(25), "default `max` for curved edges"
NEEDS = {
    "slab": "Give its strength a `thickness`, a `material` with fc, a `cover` and a `steel` with fy",
    "wall": "Name a `steel` with fy in its design",
}


@dataclass(frozen=True)
class Steel:
    """From areas of bars per unit width to capacities (…, layers), and back. A wall has no `depths`.

    In a slab m = T (d − T / 2 fc), with T = As fy, as for `bars` in a model.
    """

    thickness: float
    fy: float
    fc: float
    depths: tuple[float, ...] = ()

    def capacities(self, areas: Floats) -> Floats:
        if not self.depths:
            return areas * self.fy / self.thickness
        depths = np.array(self.depths)
        tension = np.minimum(areas * self.fy, self.fc * depths)
        return tension * (depths - tension / self.fc / 2)

    def areas(self, capacities: Floats) -> Floats:
        if not self.depths:
            return capacities * self.thickness / self.fy
        depths = np.array(self.depths)
        return 2 * capacities / (depths + np.sqrt(depths**2 - 2 * capacities / self.fc)) / self.fy


@dataclass(frozen=True, eq=False)
class Part:
    """A designed slab or wall outside its zones, or one of those. Its `least` and `most` are by layer."""

    kind: str
    region: str
    zone: int | None
    free: bool  # whether its capacities vary from point to point
    least: Floats
    most: Floats
    caps: tuple[str, ...]  # what sets each `most`, in words; empty if nothing does
    steel: Steel | None

    @property
    def layers(self) -> tuple[str, ...]:
        return LAYERS[self.kind]

    @property
    def name(self) -> str:
        return ("" if self.zone is None else f"zone {self.zone + 1} of ") + f"{self.kind} {self.region!r}"


def _slab_steel(model: Model, name: str, zone: int | None, options: SlabDesign) -> Steel | None:
    """A zone has whatever it leaves out from the slab."""
    slab = model.slabs[name]
    written = [slab.strength] if zone is None else [slab.zones[zone].strength, slab.strength]
    thickness, cover, concrete, steel, bars = (
        next((value for each in written if (value := getattr(each, key)) is not None), None)
        for key in ("thickness", "cover", "material", "steel", "bars")
    )
    fc, fy = concrete and model.materials[concrete].fc, steel and model.materials[steel].fy
    where = "slabs", name, *(() if zone is None else ("zones", zone)), "strength"
    if not (thickness and fc and fy) or cover is None:
        if options.diameter or steel or cover is not None:
            raise model.error(where, "too little is stated to work out the areas of bars", NEEDS["slab"])
        return None
    diameter = options.diameter or USUAL_BAR * thickness
    depths = thickness - cover - diameter * np.array([1.5, 0.5] if bars and bars.outer == "y" else [0.5, 1.5])
    if depths.min() <= 0:
        raise model.error(where, "the bars and their cover do not fit in the thickness", "Check the units of each")
    return Steel(thickness, fy, fc, 2 * tuple(depths.tolist()))


def _wall_steel(model: Model, name: str, zone: int | None, options: WallDesign) -> Steel | None:
    if options.steel is None:
        return None
    if options.steel not in model.materials or not (fy := model.materials[options.steel].fy):
        cause = f"there is no material {options.steel!r} with an fy"
        raise model.error(("design", "walls", name, "steel"), cause, "Add it under `materials`")
    strength = model.wall_strength(name, zone)
    return Steel(strength.thickness, fy, strength.fc)


def _part(model: Model, name: str, zone: int | None, options: SlabDesign | WallDesign) -> Part:
    region = model.regions[name]
    kind, where, layers = region.kind, ("design", f"{region.kind}s", name), LAYERS[region.kind]

    def listed(key: str, default: float) -> Floats:
        return np.array([getattr(options, key).get(layer, default) for layer in layers])

    least, ceilings = listed("min", 0.0), {"`max`": listed("max", np.inf)}
    if isinstance(options, SlabDesign):
        if steel := _slab_steel(model, name, zone, options):
            ceilings["thickness"] = steel.capacities(DEEPEST_BLOCK * np.array(steel.depths) * steel.fc / steel.fy)
    else:
        steel = _wall_steel(model, name, zone, options)
        # Without a limit, the lightest tie would be a line.
        unlimited = [layer not in {*options.max, *options.max_ratio} for layer in layers]
        ceilings["default `max` (fc)"] = np.where(unlimited, model.wall_strength(name, zone).fc, np.inf)
    if steel:
        least = np.maximum(least, steel.capacities(steel.thickness * listed("min_ratio", 0.0)))
        ratios = listed("max_ratio", np.inf)
        ceilings["`max_ratio`"] = np.where(np.isinf(ratios), np.inf, steel.capacities(steel.thickness * ratios))
    elif key := next((key for key in ("min_ratio", "max_ratio") if getattr(options, key)), None):
        raise model.error((*where, key), "a ratio of steel needs the section and its materials", NEEDS[kind])

    table = np.array(list(ceilings.values()))
    most = table.min(axis=0)
    caps = tuple(list(ceilings)[row] * bool(np.isfinite(top)) for row, top in zip(table.argmin(0), most, strict=True))
    if (over := np.flatnonzero(least > most)).size:
        layer = over[0]
        cause = f"the least {layers[layer]}, {least[layer]:.4g}, is over the {most[layer]:.4g} of its {caps[layer]}"
        raise model.error(where, cause, "Check the limits and their units")
    free = options.by == "field" or (options.by is None and not region.zones)
    return Part(kind, name, zone, free, least, most, caps, steel)


def parts_of(model: Model) -> list[Part]:
    assert model.design is not None
    options: dict[str, SlabDesign | WallDesign] = {**model.design.slabs, **model.design.walls}
    return [
        _part(model, name, zone, each)
        for name, each in options.items()
        for zone in (None, *range(len(model.regions[name].zones)))
    ]


def rounded(model: Model, part: Part) -> bool:
    """Whether it is a free field on a slab whose simple edges bend gently, as those do that stand for a curve.

    Steel without limit could clamp the slab at every such corner, which the true curve would not do.
    """
    if part.kind != "slab" or not part.free:
        return False
    slab = model.slabs[part.region]
    points, simple = np.array(slab.boundary) @ [1, 1j], np.array(slab.edges) == "simple"
    turns = np.abs(np.angle((np.roll(points, -1) - points) / (points - np.roll(points, 1))))
    return bool((simple & np.roll(simple, 1) & (turns > 1e-6) & (turns < GENTLE)).any())


def held_to(part: Part, most: float) -> Part:
    """With this limit on the layers that have no `max` of their own."""
    lowered = [cap in ("", "thickness") and most < top for cap, top in zip(part.caps, part.most, strict=True)]
    caps = tuple(ROUNDED if lower else cap for cap, lower in zip(part.caps, lowered, strict=True))
    return replace(part, most=np.where(lowered, np.maximum(most, part.least), part.most), caps=caps)
