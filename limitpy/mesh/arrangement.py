"""Splitting lines where they meet, so that a drawing becomes a plane graph."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from limitpy.arrays import Floats, Ints
from limitpy.mesh.mesh import cross


@dataclass(frozen=True)
class Arrangement:
    nodes: Floats  # (nodes, 2)
    segments: Ints  # (segments, 2); no two cross or overlap
    node_of_point: Ints  # the node that each given point became
    line: Ints  # with `piece`: every pair of a given line and a segment that is part of it
    piece: Ints


def _crossings(lines: Floats, tree: shapely.STRtree) -> Floats:
    first, second = tree.query(tree.geometries, "intersects")
    a, b = lines[first[first < second]], lines[second[first < second]]
    u, v = a[:, 1] - a[:, 0], b[:, 1] - b[:, 0]
    turn = cross(u, v)
    # Lines that run together are split at each other's ends instead.
    real = np.abs(turn) > 1e-9 * np.linalg.norm(u, axis=1) * np.linalg.norm(v, axis=1)
    return a[real, 0] + u[real] * (cross(b[:, 0] - a[:, 0], v)[real] / turn[real])[:, None]


def merged(points: Floats, tolerance: float) -> tuple[Floats, Ints]:
    """The points with near neighbours made one, at the first of them, and what each became. Order is kept."""
    points, original, which = np.unique(points, axis=0, return_index=True, return_inverse=True)
    shapes = shapely.points(points)
    pairs = shapely.STRtree(shapes).query(shapes, "dwithin", tolerance)
    clusters, cluster = connected_components(sparse.coo_array((np.ones(pairs.shape[1]), tuple(pairs))), directed=False)
    first = np.full(clusters, len(which))
    np.minimum.at(first, cluster, original)
    kept, node = np.unique(first, return_inverse=True)
    return points[which[kept]], node[cluster[which]]


def arrange(lines: Floats, points: Floats, tolerance: float) -> Arrangement:
    """The plane graph of lines (lines, 2, 2) and points. Things within the tolerance meet, at a point if any."""
    tree = shapely.STRtree(shapely.linestrings(lines))
    nodes, node_of = merged(np.vstack([points, lines.reshape(-1, 2), _crossings(lines, tree)]), tolerance)
    node, line = tree.query(shapely.points(nodes), "dwithin", tolerance)
    node = np.concatenate([node, node_of[len(points) : len(points) + 2 * len(lines)]])
    line = np.concatenate([line, np.arange(2 * len(lines)) // 2])
    order = np.lexsort((((nodes[node] - lines[line, 0]) * (lines[line, 1] - lines[line, 0])).sum(axis=1), line))
    node, line = node[order], line[order]
    step = np.flatnonzero((line[1:] == line[:-1]) & (node[1:] != node[:-1]))
    segments, piece = np.unique(np.sort([node[step], node[step + 1]], axis=0).T, axis=0, return_inverse=True)
    return Arrangement(nodes, segments, node_of[: len(points)], line[step], piece)


def sides_of(points: Floats, closed: bool) -> Floats:
    """The lines (lines, 2, 2) of a polyline or a polygon."""
    lines = np.stack([points, np.roll(points, -1, axis=0)], axis=1)
    return lines if closed else lines[:-1]
