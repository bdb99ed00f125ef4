"""Loads and column reactions as point forces, placed so that their first and second moments in each cell are exact."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from limitpy.arrays import Floats, Ints
from limitpy.hillerborg.dividing import stated_shares
from limitpy.hillerborg.grid import Grid

IN_A_TRIANGLE = np.full((3, 3), 1 / 6) + np.eye(3) / 2
ON_A_LINE = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
QUARTERS = np.array([[1.0, 0.9], [-0.9, 1.0], [-1.0, -0.9], [0.9, -1.0]])  # off the diagonals, where edges often run


@dataclass(frozen=True)
class Grains:
    """Each has the force `weight` times entry `source` of the loads, and belongs to a node."""

    points: Floats
    weight: Floats
    source: Ints
    node: Ints
    share: Floats  # of the strips along x; NaN where it is left open


def load_grains(grid: Grid, loads: Floats) -> Grains:
    floor, shares = grid.floor, stated_shares(grid.floor)
    lined, pressed = (np.flatnonzero(each) for each in floor.loaded(loads))
    pieces, face = floor.faces, np.arange(len(floor.faces))
    for area, _ in shares:
        pieces, face = _polygons(np.append(pieces & area, pieces - area), np.tile(face, 2))
    boxes = grid.boxes.ravel()
    piece, box = shapely.STRtree(boxes).query(pieces, "intersects")
    pieces, face = _polygons(pieces[piece] & boxes[box], face[piece])
    triangles, face = _polygons(shapely.constrained_delaunay_triangles(pieces), face)
    inner = (IN_A_TRIANGLE @ shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]).reshape(-1, 2)

    points, weight, source = [floor.nodes[pressed]], [np.ones(len(pressed))], [len(floor.segments) + pressed]
    for index in lined:
        start, chord = floor.segments[index, 0], floor.segments[index, 1] - floor.segments[index, 0]
        cuts = [(grid.lines[c] - start[c]) / chord[c] for c in (0, 1) if abs(chord[c]) > floor.tolerance]
        ends = np.unique(np.concatenate([[0.0, 1.0], *cuts]).clip(0, 1))
        along = (ends[:-1, None] + np.diff(ends)[:, None] * ON_A_LINE).ravel()
        points.append(start + along[:, None] * chord)
        weight.append(np.repeat(np.diff(ends), 2) * np.linalg.norm(chord) / 2)
        source.append(np.full(len(along), index))
    sharp = np.vstack(points)
    which, probes, part = _quartered(grid, sharp)

    probes = np.vstack([inner, probes])
    share = np.full(len(probes), np.nan)
    for area, x in shares:
        share[shapely.intersects_xy(area, *probes.T)] = x
    return Grains(
        np.vstack([inner, sharp[which]]),
        np.append(np.repeat(shapely.area(triangles) / 3, 3), np.concatenate(weight)[which] * part),
        np.append(np.repeat(face, 3), len(floor.faces) + np.concatenate(source)[which]),
        grid.node_at(probes),
        share,
    )


def point_grains(grid: Grid, points: Floats) -> Grains:
    """Those of a unit force at each point."""
    which, probes, part = _quartered(grid, points)
    return Grains(points[which], part, which, grid.node_at(probes), np.full(len(which), np.nan))


def _quartered(grid: Grid, points: Floats) -> tuple[Ints, Floats, Floats]:
    """A force on a line of the grid is shared by the cells that meet there: which force, a point of each, its part."""
    probes = points[:, None] + 20 * grid.floor.tolerance * QUARTERS
    on_slab = shapely.contains_xy(grid.floor.region, probes[..., 0], probes[..., 1])
    on_slab[~on_slab.any(axis=1)] = True
    which = np.nonzero(on_slab)[0]
    return which, probes[on_slab], 1 / on_slab.sum(axis=1)[which]


def _polygons(shapes: np.ndarray, labels: Ints) -> tuple[np.ndarray, Ints]:
    parts, index = shapely.get_parts(shapes, return_index=True)
    kept = shapely.area(parts) > 1e-13 * shapely.area(parts).sum()
    return parts[kept], labels[index[kept]]
