"""Where the nodes of a layout are put."""

from __future__ import annotations

import numpy as np
import shapely
from scipy.spatial import KDTree

from limitpy.arrays import Bools, Floats
from limitpy.yieldlines.ground import Ground
from limitpy.yieldlines.network import Network, Pattern
from limitpy.yieldlines.shadows import left_normals, lengths, ranges

Group = tuple[Floats, float | Floats]  # points (points, 2) and their spacing

CLEAR = 0.3  # the least distance of a new node from anything else, as a part of the spacing


def _stations(marks: Floats, middle: float, spacing: float) -> Floats:
    """The places of a lattice's lines along one axis: nearly even, but through the marks that most nodes share."""
    low, span = marks.min(), np.ptp(marks)
    count = 2 * max(round(span / spacing / 2), 1)
    _, first, votes = np.unique(np.round((marks - low) / span, 7), return_index=True, return_counts=True)
    marks, votes = np.append(marks[first], middle), np.append(votes, 1.5)
    votes[[0, -2]] = np.inf
    place = (marks - low) / span * count
    order = np.lexsort((np.abs(place - place.round()), -votes))
    station, best = np.unique(place.round()[order], return_index=True)
    marks = marks[order[best]]
    apart = np.diff(marks, prepend=-np.inf) > 0.4 * span / count
    return np.interp(np.arange(count + 1), station[apart], marks[apart])


def _meetings(lines: Floats, stations: list[Floats]) -> Floats:
    """Where each line meets the stations of the axis along which it mostly runs."""
    mostly, points = np.abs(lines[:, 1] - lines[:, 0]).round(9).argmax(axis=1), []
    for axis, places in enumerate(stations):
        along = lines[mostly == axis]
        line, station = ranges(*np.searchsorted(places, np.sort(along[..., axis], axis=1)).T)
        start, chord = along[line, 0], along[line, 1] - along[line, 0]
        points.append(start + chord * ((places[station] - start[:, axis]) / chord[:, axis])[:, None])
    return np.vstack(points)


def _lattice(ground: Ground, part: shapely.Geometry, spacing: float) -> tuple[Floats, Floats]:
    """For one piece of slab: the points of its segments in line with others, and a lattice along its longest side.

    Lines through the columns, and along the faces of heads and walls, let a straight fold cross a whole floor.
    """
    lines = ground.lines[ground.tree.query(part, "dwithin", ground.tolerance)]
    normal = left_normals(lines)[lengths(lines).round(9).argmax()]
    frame = np.array([normal, normal[::-1] * [-1, 1]])
    lines = lines @ frame.T
    square = np.abs(lines[:, 1] - lines[:, 0]) < ground.tolerance
    faces = [lines[square[:, axis], 0, axis] for axis in (0, 1)]
    faces = [places[np.unique(places.round(9), return_index=True)[1]] for places in faces]
    marks = np.vstack([ground.nodes, ground.patch_corners.reshape(-1, 2)])
    marks = np.unique(marks[shapely.dwithin(part, shapely.points(marks), ground.tolerance)], axis=0) @ frame.T
    middle = frame @ shapely.get_coordinates(part.centroid)[0]
    stations = [_stations(marks[:, axis], middle[axis], spacing) for axis in (0, 1)]
    inner = np.stack(np.meshgrid(*stations), axis=-1).reshape(-1, 2) @ frame
    inner = inner[shapely.contains_xy(part, *inner.T) & _off_segments(ground, inner, CLEAR * spacing)]
    return _meetings(lines, faces) @ frame, np.vstack([_meetings(lines, stations) @ frame, inner])


def _off_segments(ground: Ground, points: Floats, distance: float | Floats) -> Bools:
    near = ground.tree.query(shapely.points(points), "dwithin", distance)[0]
    return np.bincount(near, minlength=len(points)) == 0


def lattice(ground: Ground, spacing: float) -> list[Group]:
    """Points about this far apart. Each piece of slab also gets one well inside it, however small it is."""
    parts = shapely.get_parts(ground.region)
    inside = shapely.point_on_surface(parts)
    depth = np.minimum(shapely.distance(inside, shapely.boundary(parts)), 2 * spacing)
    aligned, points = map(np.vstack, zip(*(_lattice(ground, part, spacing) for part in parts), strict=True))
    return [(aligned, spacing / 5), (points, spacing), (shapely.get_coordinates(inside), 3 * depth)]


def _directions(ground: Ground, count: int) -> Floats:
    """Evenly spread, the first along the longest segment: a ridge tends to run that way."""
    angles = np.arctan2(ground.across[0], -ground.across[1]) + 2 * np.pi * np.arange(count) / count
    return np.column_stack([np.cos(angles), np.sin(angles)])


def rings(ground: Ground, rays: int, spacing: float) -> Group:
    """Points round each column and point load, for a fan."""
    centres = ground.nodes[ground.hubs]
    things = np.concatenate([ground.tree.geometries, shapely.points(centres)])
    distance = shapely.distance(shapely.points(centres)[:, None], things)
    radius = np.minimum(0.6 * np.where(distance > ground.tolerance, distance, np.inf).min(axis=1), 1.5 * spacing)
    points = centres[:, None] + radius[:, None, None] * _directions(ground, rays)
    return points.reshape(-1, 2), np.repeat(6 * radius / rays, rays)


def beside(pattern: Pattern, shortest: float, bend: float) -> list[Group]:
    """Points that let each junction open out, and each yield line bend at its middle by this part of its length."""
    network = pattern.network
    long = (lengths(network.ends) > shortest) & (pattern.rotations != 0)
    lines, junctions = network.ends[long], np.unique(network.lines[long])
    bends = np.array([0.0, -bend, bend])[:, None, None] * lengths(lines)[:, None] * left_normals(lines)
    radius = np.maximum(2.5 * bend * network.room[junctions], shortest / 4)
    around = network.nodes[junctions] + radius[:, None] * _directions(network.ground, 6)[:, None]
    points, spacings = (lines.mean(axis=1) + bends).reshape(-1, 2), np.tile(2.5 * bend * lengths(lines), 3)
    return [(points, spacings), (around.reshape(-1, 2), np.tile(2 * radius, 6))]


def _spread(kept: Floats, points: Floats, distance: Floats) -> Bools:
    """Which points stand at least their distance from the kept ones, and from each earlier point that does."""
    clear = KDTree(kept).query(points)[0] > distance
    index = np.flatnonzero(clear)
    if index.size:
        pairs = index[KDTree(points[index]).query_pairs(distance.max(), output_type="ndarray")]
        clear[pairs[lengths(points[pairs]) < distance[pairs[:, 1]], 1]] = False
    return clear


def scattered(start: Network, groups: list[Group]) -> Network:
    """The nodes of a network and its lines off the segments, with more points.

    Points off the slab, or too near an earlier one, are left out.
    """
    ground, nodes, home = start.ground, start.nodes, start.home
    for points, spacing in groups:
        points, segment = ground.snapped(points, ground.tolerance)
        distance = np.maximum(np.broadcast_to(CLEAR * spacing, len(points)), 100 * ground.tolerance)
        inside = shapely.contains_xy(ground.region, *points.T) & _off_segments(ground, points, distance / 2)
        points, segment, distance = (each[inside | (segment >= 0)] for each in (points, segment, distance))
        clear = _spread(nodes, points, distance)
        nodes, home = np.vstack([nodes, points[clear]]), np.append(home, segment[clear])
    pinned = len(ground.nodes)
    return Network.bare(ground, nodes[pinned:], home[pinned:]).joined(start.lines[start.segment < 0])
