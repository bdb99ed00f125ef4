"""The geometry of slabs and walls: what lies on them, and where they meet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
import shapely

from limitpy.errors import ModelError, Where
from limitpy.model.field_checks import check_capacities
from limitpy.model.loads import Load, SlabLoad, WallLoad
from limitpy.model.origin import within
from limitpy.model.outlines import TOLERANCE, Outline
from limitpy.model.proximity import extent
from limitpy.model.quantities import Point
from limitpy.model.slabs import Slab, SlabSupport, Zone
from limitpy.model.walls import Wall, WallSupport, WallZone

if TYPE_CHECKING:
    from limitpy.model.model import Model

# Things that meet at a point share a length of a few tolerances, more at a sharp angle, but less than this many.
TOUCH = 1000


class Plan:
    """One slab or wall as shapely sees it, measured from `origin` so that survey coordinates cost no precision."""

    def __init__(self, region: Slab | Wall, origin: Point | None = None) -> None:
        self.region = region
        self.origin = np.array(origin or region.outline[0])
        self.tolerance = TOLERANCE * extent(region.outline)
        with within("outline"):
            self.outline = self.polygon(region.outline)
        holes: list[shapely.Polygon] = []
        for index, points in enumerate(region.holes):
            with within("holes", index):
                holes.append(self._hole(points, holes))
        self.area = shapely.Polygon(self.outline.exterior, [hole.exterior for hole in holes])
        self.reach = self.area.buffer(self.tolerance, join_style="bevel")

    @np.errstate(divide="ignore", invalid="ignore")  # The square of a vanishing side underflows inside shapely.
    def polygon(self, points: Sequence[Point]) -> shapely.Polygon:
        polygon = shapely.Polygon(np.array(points) - self.origin)
        if polygon.convex_hull.area <= self.tolerance * polygon.length / 2:
            raise ModelError("the outline encloses no area", "Check its points and their units")
        if not polygon.is_valid:
            x, y = self._crossing(polygon)
            cause = f"the outline crosses or touches itself at ({x:g}, {y:g})"
            raise ModelError(cause, "List its points in order round the edge")
        if shapely.minimum_clearance(polygon) <= self.tolerance:
            x, y = shapely.get_coordinates(shapely.minimum_clearance_line(polygon))[0] + self.origin
            raise ModelError(f"the outline all but touches itself at ({x:g}, {y:g})", "Remove or move the point there")
        return polygon

    def _crossing(self, polygon: shapely.Polygon) -> Sequence[float]:
        place = shapely.is_valid_reason(polygon).partition("[")[2].rstrip("]")
        return np.array(place.split()[:2], dtype=float) + self.origin

    def _hole(self, points: Outline, others: list[shapely.Polygon]) -> shapely.Polygon:
        hole = self.polygon(points)
        if not self.outline.intersects(hole):
            raise ModelError(f"the hole is outside the {self.region.kind}", "Check its coordinates")
        if not self.outline.contains(hole) or self.outline.exterior.distance(hole) <= self.tolerance:
            raise ModelError("the hole touches or crosses the outline", "Draw a notch as part of the outline instead")
        if len(touching := np.flatnonzero(shapely.distance(hole, np.array(others, dtype=object)) <= self.tolerance)):
            raise ModelError(f"the hole touches or overlaps hole {touching[0] + 1}", "Draw the two as one hole")
        return hole

    def check_on(self, thing: SlabLoad | SlabSupport | WallLoad | WallSupport, name: str) -> None:
        """A point or a line must lie wholly on the region, and an area at least in part."""
        if over := getattr(thing, "over", None):
            with within("over"):
                self.check_overlaps(over, name)
        elif at := getattr(thing, "at", None):
            point = shapely.Point(np.array(at) - self.origin)
            if self.area.distance(point) > self.tolerance:
                raise self._outside(point, name, "at")
        elif along := getattr(thing, "along", None):
            line = shapely.LineString(np.array(along) - self.origin)
            if line.length <= self.tolerance:
                mend = "Use `at` for a point" if self.region.kind == "slab" else "Give it the width of the bearing"
                raise ModelError("the line has no length", mend, where=("along",))
            if not self.reach.covers(line):
                stray = max(shapely.get_parts(line.difference(self.reach)), key=lambda part: part.length)
                if stray.length > self.tolerance:
                    raise self._outside(stray.interpolate(0.5, normalized=True), name, "along")

    def _outside(self, point: shapely.Point, name: str, key: str) -> ModelError:
        x, y = shapely.get_coordinates(point)[0] + self.origin
        place = "in one of its holes" if self.outline.contains(point) else f"by {self.area.distance(point):.3g}"
        mend = f"Move it on to the {self.region.kind}"
        if self.region.outline.curved:
            mend += "; a curved edge is analysed as the polygon inscribed in it"
        cause = f"the point ({x:.10g}, {y:.10g}) is outside {self.region.kind} {name!r}, {place}"
        return ModelError(cause, mend, where=(key,))

    def check_overlaps(self, region: Sequence[Point], name: str) -> None:
        shared = self.polygon(region).intersection(self.area)
        if shared.area <= self.tolerance * shared.length / 2:
            raise ModelError(f"the area is wholly outside {self.region.kind} {name!r}", "Check its coordinates")

    def share_off(self, region: Outline) -> float:
        """The part of a region's area that misses the slab."""
        polygon = self.polygon(region)
        return 0.0 if self.reach.covers(polygon) else polygon.difference(self.area).area / polygon.area


def check_regions(model: Model, loads: list[tuple[Where, Load]]) -> None:
    plans = {}
    for name, region in model.regions.items():
        with within(f"{region.kind}s", name):
            plan = plans[name] = Plan(region)
            zones: Sequence[Zone | WallZone] = region.zones
            supports: Sequence[SlabSupport | WallSupport] = region.supports
            for index, zone in enumerate(zones):
                with within("zones", index, "outline"):
                    plan.check_overlaps(zone.outline, name)
            for index, support in enumerate(supports):
                with within("supports", index):
                    plan.check_on(support, name)
        check_capacities(model, name, plan)
    for (name, plan), (other_name, other) in _neighbours(model):
        if plan.region.level != other.region.level:
            cause = f"its level differs from that of slab {name!r} only by rounding"
            raise ModelError(cause, "Give both the same number", where=("slabs", other_name, "level"))
        if not plan.area.intersection(other.area).buffer(-min(plan.tolerance, other.tolerance)).is_empty:
            kind = plan.region.kind
            mend = "Slabs on one level may share edges only; use `zones` for another strength, or give a `level`"
            if kind == "wall":
                mend = "Walls may share edges only; use `zones` for another strength or thickness"
            raise ModelError(f"it overlaps {kind} {name!r}", mend, where=(f"{kind}s", other_name))
    for where, load in loads:
        if isinstance(load, SlabLoad | WallLoad):
            name = load.slab if isinstance(load, SlabLoad) else load.wall
            with within(*where):
                plans[name].check_on(load, name)


def joined_regions(model: Model) -> Iterator[tuple[str, str]]:
    """The pairs of slabs or walls that share a length of edge."""
    for (name, plan), (other_name, other) in _neighbours(model):
        tolerance = max(plan.tolerance, other.tolerance)
        if plan.area.boundary.intersection(other.area.buffer(tolerance)).length > TOUCH * tolerance:
            yield name, other_name


def _neighbours(model: Model) -> Iterator[tuple[tuple[str, Plan], tuple[str, Plan]]]:
    """The pairs of walls, or of slabs on one level, that touch."""
    if len(model.regions) < 2:
        return
    origin = next(iter(model.regions.values())).outline[0]
    plans = [(name, Plan(region, origin)) for name, region in model.regions.items()]
    reaches = [plan.reach for _, plan in plans]
    for first, second in sorted(shapely.STRtree(reaches).query(reaches, predicate="intersects").T.tolist()):
        (_, plan), (_, other) = plans[first], plans[second]
        if first < second and abs(plan.region.level - other.region.level) <= plan.tolerance:
            yield plans[first], plans[second]
