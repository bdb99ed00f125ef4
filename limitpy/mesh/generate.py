"""The first mesh of a drawing: coarse, with fans where the fields will be singular."""

from __future__ import annotations

import numpy as np
import pythoncdt as cdt
import shapely

from limitpy.arrays import Floats, Ints
from limitpy.mesh.arrangement import arrange
from limitpy.mesh.mesh import Geometry, Mesh

LEAST_ANGLE = np.radians(15)
# In a narrow gap, good angles would take too many triangles. Slivers no worse than this still solve to full accuracy.
SLIVER, MOST_IN_GAPS = 2e-3, 1500
RAYS = 12
FAN = 0.45  # a fan's radius, as a part of the distance to the nearest other thing


def triangulate(
    points: Floats, segments: Ints, shortest: float | None = None, least: float = LEAST_ANGLE
) -> tuple[Floats, Ints]:
    """The Delaunay triangles that keep these segments, over at least all that they enclose.

    With `shortest`, points are added to widen narrow angles, but only a sliver has an edge shorter than that split.
    """
    engine = cdt.Triangulation(cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.TRY_RESOLVE, 0.0)
    engine.insert_vertices(np.ascontiguousarray(points, np.float64))
    engine.insert_edges(np.ascontiguousarray(segments, np.uint32))
    outside = engine.collect_outer_triangles()
    if shortest is not None:
        angle = cdt.RefinementCriterion.SMALLEST_ANGLE
        engine.refine_triangles(4 * len(points), angle, least, outside, shortest)
        engine.refine_triangles(MOST_IN_GAPS, angle, SLIVER, outside, shortest * 1e-5)
    engine.finalize_triangulation(outside)
    vertices = engine.vertices_array()
    return np.column_stack([vertices["x"], vertices["y"]]), engine.triangles_array()["vertices"].astype(int)


def _fans(nodes: Floats, lines: Floats, hubs: Ints, spacing: float, tolerance: float) -> tuple[Floats, Floats]:
    """The rays (rays, 2, 2) round the hubs, and each hub's radius. No ray runs close beside a line of the drawing."""
    centres = nodes[hubs]
    things = np.concatenate([shapely.linestrings(lines), shapely.points(nodes)])
    distance = shapely.distance(shapely.points(centres)[:, None], things)
    radius = np.minimum(FAN * np.where(distance > tolerance, distance, np.inf).min(axis=1), spacing)

    both_ways = np.concatenate([lines, lines[:, ::-1]])
    hub, leaving = np.nonzero(np.linalg.norm(both_ways[:, 0] - centres[:, None], axis=2) <= tolerance)
    chords = both_ways[leaving, 1] - both_ways[leaving, 0]
    bearing, first = np.arctan2(chords[:, 1], chords[:, 0]), np.zeros(len(hubs))
    first[hub] = bearing
    angles = first[:, None] + 2 * np.pi * np.arange(RAYS) / RAYS
    crowded = np.zeros(angles.shape, bool)
    np.logical_or.at(crowded, hub, np.cos(angles[hub] - bearing[:, None]) > np.cos(np.pi / RAYS * 1.01))
    tips = centres[:, None] + radius[:, None, None] * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    return np.stack([np.broadcast_to(centres[:, None], tips.shape), tips], axis=2)[~crowded], radius


def _spaced(lines: Floats, spacing: float) -> Floats:
    """Points that cut each line into equal parts of about this length."""
    chords = lines[:, 1] - lines[:, 0]
    cuts = np.maximum(np.round(np.linalg.norm(chords, axis=1) / spacing).astype(int) - 1, 0)
    line = np.repeat(np.arange(len(lines)), cuts)
    step = np.arange(len(line)) - np.repeat(np.cumsum(cuts) - cuts, cuts) + 1
    return lines[line, 0] + (step / (cuts[line] + 1))[:, None] * chords[line]


def _scattered(region: shapely.Geometry, lines: Floats, spacing: float) -> Floats:
    """A lattice of equilateral triangles along the longest line, clear of every line."""
    chords = lines[:, 1] - lines[:, 0]
    longest = np.argmax(np.linalg.norm(chords, axis=1).round(9))
    along = chords[longest] / np.linalg.norm(chords[longest])
    basis = spacing * np.array([along, along / 2 + np.sqrt(0.75) * along[::-1] * [-1, 1]])
    reach = (lines.reshape(-1, 2) - lines[longest, 0]) @ np.linalg.inv(basis)
    steps = (np.arange(np.floor(low), np.ceil(high)) for low, high in zip(reach.min(0), reach.max(0), strict=True))
    points = lines[longest, 0] + np.stack(np.meshgrid(*steps), axis=-1).reshape(-1, 2) @ basis
    points = points[shapely.contains_xy(region, *points.T)]
    near, _ = shapely.STRtree(shapely.linestrings(lines)).query(shapely.points(points), "dwithin", 0.55 * spacing)
    return np.delete(points, near, axis=0)


def on_segments(corners: Floats, lines: Floats, tolerance: float) -> Ints:
    """The line that each side (triangles, 3) lies on, or −1."""
    start, end = corners.reshape(-1, 2), np.roll(corners, -1, axis=1).reshape(-1, 2)
    shapes = shapely.linestrings(lines)
    side, line = shapely.STRtree(shapes).query(shapely.points((start + end) / 2), "dwithin", tolerance)
    off = np.maximum(*(shapely.distance(shapely.points(points[side]), shapes[line]) for points in (start, end)))
    order = np.argsort(-off)[np.sort(-off) >= -tolerance]
    segment = np.full(len(start), -1)
    segment[side[order]] = line[order]
    return segment.reshape(-1, 3)


def generate(
    region: shapely.Geometry,
    nodes: Floats,
    segments: Ints,
    hubs: Ints,
    guides: Floats,
    spacing: float,
    tolerance: float,
) -> Mesh:
    """A mesh of the region that follows the drawing's nodes and segments. Its faces are left for the caller to name.

    `hubs` are the nodes that get a fan. `guides` (lines, 2, 2) become edges too, but their vertices may move.
    """
    drawn = nodes[segments]
    guided = arrange(np.vstack([drawn, guides]), nodes, tolerance)
    lines = guided.nodes[guided.segments]
    rays, radius = _fans(guided.nodes, lines, hubs, spacing, tolerance)
    rays = rays[shapely.contains_xy(region, *rays[:, 1].T)]

    # Lines that leave a hub are cut where they cross its fan's rim.
    both_ways = np.concatenate([guided.segments, guided.segments[:, ::-1]])
    reach = np.zeros(len(guided.nodes))
    reach[hubs] = radius
    chords = guided.nodes[both_ways[:, 1]] - guided.nodes[both_ways[:, 0]]
    rims = guided.nodes[both_ways[:, 0]] + chords * (reach[both_ways[:, 0]] / np.linalg.norm(chords, axis=1))[:, None]
    stretches = np.stack(np.split(rims, 2), axis=1)

    inner = _scattered(region, np.vstack([lines, rays]), spacing)
    points = np.vstack([guided.nodes, rims, _spaced(stretches, spacing), inner])
    graph = arrange(np.vstack([lines, rays]), points, tolerance)
    return _trimmed(region, nodes, segments, *triangulate(graph.nodes, graph.segments, spacing / 8), tolerance)


def following(region: shapely.Geometry, nodes: Floats, segments: Ints, tolerance: float) -> Mesh:
    """The mesh of the drawing's own nodes and no others."""
    return _trimmed(region, nodes, segments, *triangulate(nodes, segments), tolerance)


def graded(
    mesh: Mesh, region: shapely.Geometry, nodes: Floats, segments: Ints, hubs: Ints, least: float, tolerance: float
) -> Mesh:
    """The mesh with points added until few angles are below `least`, down to the scale of the shortest segment."""
    on_lines = mesh.segment.flat[mesh.owner] >= 0
    kept = mesh.ends[on_lines | np.isin(mesh.ends, hubs).any(axis=1)]
    shortest = np.linalg.norm(np.diff(mesh.vertices[mesh.ends[on_lines]], axis=1), axis=2).min()
    return _trimmed(region, nodes, segments, *triangulate(mesh.vertices, kept, 0.7 * shortest, least), tolerance)


def _trimmed(
    region: shapely.Geometry, nodes: Floats, segments: Ints, vertices: Floats, triangles: Ints, tolerance: float
) -> Mesh:
    """The mesh of those triangles that lie in the region."""
    geometry = Geometry(vertices[triangles])
    # Points that rounding has put just inside a straight side leave slivers of no area along it.
    solid = geometry.heights.min(axis=1) > 1e-3 * tolerance
    triangles = triangles[solid & shapely.contains_xy(region, *geometry.corners.mean(axis=1).T)]
    used, triangles = np.unique(np.concatenate([np.arange(len(nodes)), triangles.ravel()]), return_inverse=True)
    vertices, triangles = vertices[used], triangles[len(nodes) :].reshape(-1, 3)
    segment = on_segments(vertices[triangles], nodes[segments], tolerance)
    return Mesh(vertices, triangles, np.zeros(len(triangles), int), segment, len(nodes))
