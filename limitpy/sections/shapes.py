"""The geometry of a cross-section, in coordinates y (across) and z (up)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np

from limitpy.sections import torsion
from limitpy.sections.region import Region, Ring

Points: TypeAlias = Sequence[Sequence[float]]


@dataclass(frozen=True)
class Shape:
    """A region with the constants that depend on how it is made. Build one with this module's functions."""

    kind: str
    dimensions: tuple[tuple[str, float], ...]
    region: Region = field(repr=False)
    shear_areas: tuple[float, float] = field(repr=False)
    """For shear along z, then along y."""
    torsion_modulus: float = field(repr=False)
    """The plastic torque for a unit shear strength."""
    J: float | None = field(default=None, repr=False)
    Cw: float | None = field(default=None, repr=False)

    @cached_property
    def centred(self) -> Region:
        """The region with its centroid at the origin."""
        y, z = self.region.centroid
        return self.region.moved(-y, -z)

    @property
    def area(self) -> float:
        return self.centred.area

    @cached_property
    def I(self) -> float:  # noqa: E743
        """∫ z² dA about the centroid."""
        return self.centred.moment(0, 2)

    @cached_property
    def I_weak(self) -> float:
        """∫ y² dA about the centroid."""
        return self.centred.moment(2, 0)


def rectangle(b: float, h: float) -> Shape:
    """A solid rectangle, b wide and h deep."""
    dimensions = positive(b=b, h=h)
    heap, constant = torsion.rectangle_heap(b, h), torsion.rectangle_constant(b, h)
    return Shape("rectangle", dimensions, Region((_frame(b, h, 0),)), (b * h, b * h), heap, constant)


def circle(d: float) -> Shape:
    """A solid circle of diameter d."""
    dimensions = positive(d=d)
    area = math.pi * d**2 / 4
    return Shape("circle", dimensions, Region((_frame(d, d, d / 2),)), (area, area), area * d / 3, area * d**2 / 8, 0.0)


def tube(d: float, t: float) -> Shape:
    """A round tube of outer diameter d and wall t."""
    dimensions = positive(d=d, t=t)
    _require(2 * t < d, f"the wall t = {t:g} must be less than half the diameter d = {d:g}")
    bore = d - 2 * t
    region = Region((_frame(d, d, d / 2), _frame(bore, bore, bore / 2)[::-1]))
    shear = 2 * t * (d - t)
    heap, constant = math.pi * (d**3 - bore**3) / 12, math.pi * (d**4 - bore**4) / 32
    return Shape("tube", dimensions, region, (shear, shear), heap, constant, 0.0)


def box(b: float, h: float, t: float, r: float = 0, r_inner: float | None = None) -> Shape:
    """A rectangular tube with outer corner radius r. Unless `r_inner` is given the wall keeps its thickness."""
    dimensions = positive(b=b, h=h, t=t)
    side = min(b, h)
    _require(2 * t < side, f"the wall t = {t:g} must be less than half the shorter side, {side:g}")
    _require(0 <= r <= side / 2, f"the corner radius r = {r:g} must be from 0 to half the shorter side, {side:g}")
    least = max(r - t, 0)
    inner = least if r_inner is None else r_inner
    _require(least <= inner <= side / 2 - t, f"r_inner = {inner:g} must be from {least:g} to {side / 2 - t:g}")
    region = Region((_frame(b, h, r), _frame(b - 2 * t, h - 2 * t, inner)[::-1]))
    shear = (region.area * h / (b + h), region.area * b / (b + h))
    constant = torsion.box_constant(b, h, t, (r + inner) / 2)
    warping = None if constant is None else t * ((b - t) * (h - t) * (b - h)) ** 2 / (24 * (b + h - 2 * t))
    dimensions += (("r", r), ("r_inner", inner))
    return Shape("box", dimensions, region, shear, torsion.box_heap(b, h, t, r), constant, warping)


def i_section(b: float, h: float, tw: float, tf: float, r: float = 0) -> Shape:
    """A doubly symmetric I with root radius r: rolled if it has one, otherwise welded."""
    dimensions = (*_flanged(b, h, tw, tf, flanges=2), ("r", r))
    web = h - 2 * tf
    room = min(b - tw, web) / 2
    _require(0 <= r <= room, f"the root radius r = {r:g} must be from 0 to {room:g}, to fit between web and flanges")
    top = _top_flange(b, h, tw, tf, r)
    region = Region((top + tuple((-y, -z, radius) for y, z, radius in top),))
    shear = region.area - 2 * b * tf + (tw + 2 * r) * tf if r else web * tw
    constant = torsion.flanged_constant(b, h, tw, tf, r, flanges=2)
    warping = None if constant is None else tf * b**3 * (h - tf) ** 2 / 24
    heap = torsion.flanged_heap(b, h, tw, tf, flanges=2)
    return Shape("i", dimensions, region, (shear, 2 * b * tf), heap, constant, warping)


def tee(b: float, h: float, tw: float, tf: float) -> Shape:
    """A tee of overall depth h with its flange on top. The origin is halfway down."""
    dimensions = _flanged(b, h, tw, tf, flanges=1)
    region = Region(((*_top_flange(b, h, tw, tf, 0), (-tw / 2, -h / 2, 0), (tw / 2, -h / 2, 0)),))
    constant = torsion.flanged_constant(b, h, tw, tf, 0, flanges=1)
    warping = None if constant is None else (b * tf) ** 3 / 144 + ((h - tf / 2) * tw) ** 3 / 36
    heap = torsion.flanged_heap(b, h, tw, tf, flanges=1)
    return Shape("tee", dimensions, region, (tw * (h - tf / 2), b * tf), heap, constant, warping)


def polygon(points: Points, holes: Sequence[Points] = ()) -> Shape:
    """Any simple polygon of (y, z) points, in either direction, with holes that touch neither it nor each other."""
    import shapely

    rings = [_ring(points, "the outline"), *(_ring(hole, f"hole {i}")[::-1] for i, hole in enumerate(holes, 1))]
    region = Region(tuple(rings))
    outlines = region.outlines(chords=1)
    whole = shapely.Polygon(outlines[0], outlines[1:])
    _require(
        whole.is_valid and whole.boundary.is_simple and whole.minimum_clearance > 0,
        "the holes must lie inside the outline, and touch neither it nor each other",
    )
    y, z = region.centroid
    centred = region.moved(-y, -z)
    shear = (_first_yield_shear_area(centred, axis=1), _first_yield_shear_area(centred, axis=0))
    return Shape("polygon", (), region, shear, torsion.polygon_heap(centred.outlines(chords=1)))


def positive(**values: float) -> tuple[tuple[str, float], ...]:
    """The named values, each checked to be finite and above zero."""
    for name, value in values.items():
        _require(0 < value < math.inf, f"{name} must be a positive number, not {value:g}")
    return tuple((name, float(value)) for name, value in values.items())


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise ValueError(message)


def _frame(b: float, h: float, r: float) -> Ring:
    return (b / 2, -h / 2, r), (b / 2, h / 2, r), (-b / 2, h / 2, r), (-b / 2, -h / 2, r)


def _flanged(b: float, h: float, tw: float, tf: float, flanges: int) -> tuple[tuple[str, float], ...]:
    dimensions = positive(b=b, h=h, tw=tw, tf=tf)
    _require(tw < b, f"the web tw = {tw:g} must be thinner than the flange is wide, b = {b:g}")
    _require(flanges * tf < h, f"a flange thickness tf = {tf:g} leaves no web in the depth h = {h:g}")
    return dimensions


def _top_flange(b: float, h: float, tw: float, tf: float, r: float) -> Ring:
    right = (tw / 2, h / 2 - tf, r), (b / 2, h / 2 - tf, 0.0), (b / 2, h / 2, 0.0)
    return right + tuple((-y, z, radius) for y, z, radius in reversed(right))


def _ring(points: Points, name: str) -> Ring:
    """The points anticlockwise, without repeats."""
    import shapely

    try:
        corners = np.array([(y, z) for y, z in points], dtype=float).reshape(-1, 2)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a list of [y, z] points") from None
    _require(bool(np.isfinite(corners).all()), f"{name} has a coordinate that is not a finite number")
    corners = corners[(corners != np.roll(corners, -1, axis=0)).any(axis=1)]
    _require(len(corners) >= 3, f"{name} needs at least three different points")
    figure = shapely.Polygon(corners)
    _require(figure.is_valid and figure.area > 1e-12 * figure.length**2, f"{name} crosses itself or encloses no area")
    return tuple((y, z, 0.0) for y, z in corners[:: 1 if figure.exterior.is_ccw else -1].tolist())


def _first_yield_shear_area(centred: Region, axis: int) -> float:
    """The least I·width/Q over thin strips, where the elastic shear stress V·Q/(I·width) peaks."""
    corners = centred.corners[:, axis]
    levels = np.union1d(corners, np.linspace(corners.min(), corners.max(), 513))
    ones = np.ones_like(levels)
    moments = centred.beyond((1 - axis) * ones, axis * ones, levels)
    area, first = moments[0], moments[1 + axis]
    depth = np.diff(levels)
    real = depth > 1e-7 * np.ptp(corners)  # levels that differ only by rounding give no width
    flow = np.maximum(first[1:], first[:-1])[real] * depth[real] / -np.diff(area)[real]
    return centred.moment(2 - 2 * axis, 2 * axis) / float(flow.max())
