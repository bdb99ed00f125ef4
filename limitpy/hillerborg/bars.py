"""Choosing a diameter and a spacing for each design moment."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cache

from limitpy.errors import ModelError
from limitpy.hillerborg.floor import Floor, parts
from limitpy.model.slab_strength import Bars, Face, Layer, Strength
from limitpy.model.strips import BarRules

# Diameters, the least and the greatest spacing and its step: in millimetres, and in inches (bars 3 to 8).
METRIC = tuple(map(float, (8, 10, 12, 16, 20, 25))), 100, 250, 25
IMPERIAL = tuple(number / 8 for number in range(3, 9)), 4, 12, 1
INCH = 0.0254
NEEDED = ("thickness", "cover", "material", "steel")


def area(layer: Layer) -> float:
    """Per unit width."""
    return math.pi * layer.diameter**2 / 4 / layer.spacing


class Detailer:
    """The bars that a floor may have. They are sized for the thinnest of its parts, with those along x outermost."""

    def __init__(self, floor: Floor, sections: list[Strength], rules: BarRules) -> None:
        model = floor.model
        self._materials, self._sections = model.materials, sections
        diameters, least, most, step, unit = *METRIC, 1e-3
        if model.units and model.units.length in ("in", "ft", "inch", "foot", "feet"):
            diameters, least, most, step, unit = *IMPERIAL, INCH
        unit *= model.units.metre if model.units else 1.0
        thickness = [section.thickness or 0.0 for section in sections]
        pitch = rules.step or step * unit
        closest = rules.min_spacing or min(least * unit, rules.max_spacing or math.inf)
        widest = rules.max_spacing or max(min(most * unit, 2 * min(thickness)), closest)
        counts = range(math.ceil(closest / pitch - 1e-9), math.floor(widest / pitch + 1e-9) + 1)
        layers = [
            Layer(float(f"{diameter:.12g}"), float(f"{count * pitch:.12g}"))
            for diameter in rules.diameters or [size * unit for size in diameters]
            for count in counts[:: max(len(counts) // 200, 1)]
            if count * pitch >= 2 * diameter
        ]
        enough = [layer for layer in layers if area(layer) >= rules.minimum * max(thickness)]
        self._layers = sorted(enough, key=lambda layer: (round(math.log(area(layer)), 9), -layer.spacing))
        if not self._layers:
            cause = "no diameter and spacing fit the limits and give the minimum steel"
            raise model.error(("slabs", floor.names[0], "strips", "bars"), cause, "Allow more diameters or spacings")
        self.capacity = cache(self._capacity)
        self.heavy = max(self.capacity(layer, 0.0) for layer in self._layers) / 2

    def _capacity(self, layer: Layer, under: float) -> float:
        """Of a layer that lies inside bars of diameter `under`; zero if it would be over-reinforced."""
        bars = Bars(Face(layer, None), Face(None, None))
        try:
            return min(
                replace(section, cover=(section.cover or 0.0) + under, bars=bars).resolved(self._materials).mx
                for section in self._sections
            )
        except ModelError:
            return 0.0

    def choose(self, moment: float, under: float) -> Layer | None:
        """The lightest that is strong enough."""
        return next((layer for layer in self._layers if self.capacity(layer, under) >= moment), None)


def detailer(floor: Floor) -> Detailer | None:
    """None unless every part of the floor tells its thickness, cover, concrete and steel."""
    model = floor.model
    stated = {name: choice.bars for name, choice in floor.choices.items() if choice.bars}
    if len(set(stated.values())) > 1:
        cause = "bars run on into the slabs that it joins, whose rules for them differ"
        raise model.error(("slabs", list(stated)[-1], "strips", "bars"), cause, "State them once")
    sections = []
    for name in floor.names:
        slab = model.slabs[name]
        for part in parts(slab):
            words = {key: getattr(part.strength, key) for key in NEEDED}
            words = {key: getattr(slab.strength, key) if value is None else value for key, value in words.items()}
            if missing := [key for key, value in words.items() if value is None]:
                if stated:
                    cause = f"bars cannot be chosen without `{missing[0]}`"
                    raise model.error(("slabs", name, "strength"), cause, "Give thickness, cover, material and steel")
                return None
            for key, stress in (("material", "fc"), ("steel", "fy")):
                if getattr(model.materials[words[key]], stress) is None:
                    cause = f"material {words[key]!r} has no {stress}"
                    raise model.error(("slabs", name, "strength", key), cause, f"Add {stress} to it")
            sections.append(Strength(**words))
    if not (stated or model.units):
        return None
    return Detailer(floor, list(dict.fromkeys(sections)), next(iter(stated.values()), BarRules()))
