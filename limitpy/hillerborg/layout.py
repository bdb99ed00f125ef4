"""The steel of a floor, and the zones of a model that has it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from limitpy.hillerborg.banding import Run
from limitpy.hillerborg.bars import NEEDED, Detailer
from limitpy.hillerborg.grid import Grid
from limitpy.model import Model, Slab
from limitpy.model.record import words
from limitpy.model.slab_strength import Layer
from limitpy.model.slabs import Zone

KEYS = ("mx", "my", "mx_top", "my_top")


class TooThin(Exception):
    """Its argument says where no allowed bars are strong enough."""


@dataclass(frozen=True)
class Steel:
    run: Run
    capacity: float
    layer: Layer | None


def provided(grid: Grid, runs: Sequence[Run], detailer: Detailer | None, scale: float) -> list[Steel]:
    """The steel of each run, for its design moment times the scale."""
    if detailer is None:
        return [Steel(run, _rounded_up(scale * run.moment), None) for run in runs]
    # A small scale would often choose the same bars again, so it applies to the bars that were nearly used up.
    first = provided(grid, runs, detailer, 1.0) if scale > 1 else None
    outer, found = [0.0, 0.0], {}
    for index, run in sorted(enumerate(runs), key=lambda pair: pair[1].direction):
        moment, under = scale * run.moment, outer[run.face] * run.direction
        if first and first[index].capacity < 1.05 * run.moment:
            moment = scale * first[index].capacity
        if (layer := detailer.choose(moment, under)) is None:
            place = grid.floor.place(shapely.get_coordinates(outline(grid, run).point_on_surface())[0])
            raise TooThin(
                f"No allowed bars give the {('bottom', 'top')[run.face]} moment of {moment:.4g} along "
                f"{'xy'[run.direction]} near {place} without crushing the concrete. "
                "Thicken the slab, or allow larger or closer bars."
            )
        if not run.direction:
            outer[run.face] = max(outer[run.face], layer.diameter)
        found[index] = Steel(run, detailer.capacity(layer, under), layer)
    return [found[index] for index in range(len(runs))]


def _rounded_up(moment: float) -> float:
    """To four figures, so that bands which differ only by the solver's noise make one zone."""
    step = 10.0 ** (np.floor(np.log10(moment)) - 3)
    return float(f"{np.ceil(moment / step - 1e-3) * step:.4g}")


def cells(run: Run) -> tuple[slice, slice]:
    return (run.rows, run.cells) if run.direction else (run.cells, run.rows)


def outline(grid: Grid, run: Run) -> shapely.Geometry:
    (x, y), (along_x, along_y) = grid.lines, cells(run)
    return shapely.box(x[along_x.start], y[along_y.start], x[along_x.stop], y[along_y.stop]) & grid.floor.region


def slab_words(grid: Grid, steel: Sequence[Steel]) -> dict[str, dict[str, Any]]:
    """The new `strength`, `weight` and `zones` of each slab of the floor."""
    floor = grid.floor
    kinds: dict[Layer | float | None, int] = {None: 0}
    table = np.zeros((*grid.areas.shape, 4), int)
    for each in steel:
        kind = kinds.setdefault(each.layer or each.capacity, len(kinds))
        table[(*cells(each.run), 2 * each.run.face + each.run.direction)] = kind
    mixes, mix = np.unique(table[grid.areas > 0], axis=0, return_inverse=True)
    boxes, known = grid.boxes[grid.areas > 0], list(kinds)
    patches = [
        (shapely.union_all(boxes[mix == index]).simplify(0), [known[kind] for kind in kinds])
        for index, kinds in enumerate(mixes)
    ]
    found = {}
    for name in floor.names:
        slab, area = floor.model.slabs[name], floor.area(name)
        zones = []
        for part, ground in _grounds(grid, name):
            for patch, layers in patches:
                for piece in shapely.get_parts(patch if ground is None else patch & ground):
                    if (piece & area).area > 1e-9 * area.area:
                        zones.append((shapely.Polygon(piece.exterior), _made_of(slab, part, layers)))
        # A zone has no holes, so whatever lies in one is written after it.
        zones.sort(key=lambda zone: -zone[0].area)
        base = zones[0][1]
        found[name] = base | {
            "zones": [
                {"outline": (floor.unturned(shapely.get_coordinates(ring)[:-1]).round(12) + 0.0).tolist(), **made}
                for index, (ring, made) in enumerate(zones)
                if made != base or any(other.contains(ring) and kind != base for other, kind in zones[:index])
            ]
        }
    return found


def _grounds(grid: Grid, name: str) -> Iterator[tuple[Slab | Zone, shapely.Geometry | None]]:
    """The slab and its own zones, which keep their thickness and weight, with what is left of each."""
    floor, slab = grid.floor, grid.floor.model.slabs[name]
    covered = shapely.Polygon()
    for zone in reversed(slab.zones):
        shape = shapely.Polygon(floor.turned(zone.outline))
        yield zone, shape - covered
        covered |= shape
    yield slab, floor.region.envelope.buffer(floor.size, join_style="mitre") - covered if slab.zones else None


def _made_of(slab: Slab, part: Slab | Zone, layers: Sequence[Layer | float | None]) -> dict[str, Any]:
    barred = any(isinstance(layer, Layer) for layer in layers)
    stated = ((key, getattr(part.strength, key)) for key in (NEEDED if barred else ("thickness", "material")))
    strength = {key: getattr(slab.strength, key) if value is None else value for key, value in stated}
    strength = {
        key: value for key, value in (strength | {"angle": slab.strength.angle or None}).items() if value is not None
    }
    if barred:
        x, y, x_top, y_top = (words(layer) if layer else "none" for layer in layers)
        strength["bars"] = {"bottom": {"x": x, "y": y}, "top": {"x": x_top, "y": y_top}}
    else:
        strength |= {key: layer or 0.0 for key, layer in zip(KEYS, layers, strict=True)}
    return {"strength": strength} | ({} if part.weight is None else {"weight": part.weight})


def rewritten(model: Model, slabs: dict[str, dict[str, Any]], **more: Any) -> dict[str, Any]:
    """The model's words with these keys of these slabs replaced, and with nothing left to design."""
    data = model.to_dict()
    data.pop("design", None)
    for name, new in slabs.items():
        kept = {key: value for key, value in data["slabs"][name].items() if key not in ("field", "zones", "strips")}
        data["slabs"][name] = kept | new
    return data | more


def bare(model: Model, names: Sequence[str], strength: dict[str, float]) -> dict[str, dict[str, Any]]:
    """For `rewritten`: these slabs with their weights and the directions of their bars, and this strength."""

    def made(part: Slab | Zone) -> dict[str, Any]:
        weight = {} if part.weight is None else {"weight": part.weight}
        return {"strength": strength | {"angle": part.strength.angle}, **weight}

    return {
        name: made(slab) | {"zones": [{"outline": words(zone.outline), **made(zone)} for zone in slab.zones]}
        for name, slab in model.slabs.items()
        if name in names
    }
