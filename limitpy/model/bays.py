"""The bays of a slab, for pattern loading."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import shapely

from limitpy.model.outlines import Outline
from limitpy.model.quantities import Point, Scope

if TYPE_CHECKING:
    from limitpy.model.model import Model

GRID = 1e-9  # of the slab's size: lines that miss each other by less meet
NARROWEST = 0.1  # of the least distance between a column and the next: columns that are less out of line are in line


def _columns(model: Model, name: str) -> list[Point]:
    """Those of the slab's own supports, and the nodes on it that a support or a member from another level holds."""
    slab = model.slabs[name]
    points = [each.at or shapely.Polygon(each.over).centroid.coords[0] for each in slab.supports if not each.along]
    posts = {
        node
        for member in model.members.values()
        if len({model.nodes[end][2] for end in member.nodes}) > 1
        for node in member.nodes
    }
    held = [node for node, slabs in model.links.nodes.items() if name in slabs and node in (*posts, *model.supports)]
    return [*points, *((model.nodes[node][0], model.nodes[node][1]) for node in held)]


def bays(model: Model, name: str) -> list[Outline]:
    """The outlines into which walls and beams cut a slab, with lines along x and y through the columns under neither.

    They are in order of y and then of x. None lies inside another, so together they cover the slab once.
    """
    slab = model.slabs[name]
    whole = shapely.Polygon(slab.boundary)
    low, high = np.reshape(whole.bounds, (2, 2))
    grid = GRID * (high - low).max()
    beams = [model.members[member].nodes for member, slabs in model.links.members.items() if name in slabs]
    lines = [shapely.LineString(each.along) for each in slab.supports if each.along]
    lines += [shapely.LineString([model.nodes[end][:2] for end in ends]) for ends in beams]
    carried = shapely.GeometryCollection(lines)
    columns = np.reshape([at for at in _columns(model, name) if not carried.dwithin(shapely.Point(at), grid)], (-1, 2))
    apart = np.linalg.norm(columns[:, None] - columns, axis=2)
    least = NARROWEST * apart[apart > grid].min(initial=(high - low).min())
    for axis in range(2):
        places = np.unique(columns[:, axis])
        for place in places[(np.diff(places, prepend=low[axis]) > least) & (places < high[axis] - least)]:
            lines.append(shapely.LineString(np.where(np.arange(2) == axis, place, [low, high])))

    drawing = shapely.union_all([whole.exterior, *lines], grid_size=10.0 ** np.floor(np.log10(grid)))
    faces = [shapely.Polygon(face.exterior) for face in shapely.get_parts(shapely.polygonize([drawing]))]
    faces = [face for face in faces if (face & shapely.Polygon(slab.boundary, slab.openings)).area > 1e-6 * whole.area]
    faces = [face for face in faces if not any(other is not face and other.covers(face) for other in faces)]
    faces.sort(key=lambda face: np.round(np.array(face.centroid.coords[0][::-1]) / grid, -3).tolist())
    return [Outline.read(face.simplify(0).exterior.coords[:-1], Scope()) for face in faces]
