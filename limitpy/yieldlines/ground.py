"""What a layout of yield lines must respect in a plan under one loading."""

from __future__ import annotations

import numpy as np
import shapely

from limitpy.arrays import Bools, Floats, Ints
from limitpy.slabs.plan import Hold, Loads, Plan
from limitpy.strength.plates import folding
from limitpy.yieldlines.shadows import Shadows, left_normals, lengths


def _faces_beside(plan: Plan, lines: Floats) -> Ints:
    """The face (lines, 2) to the left and to the right of each line, or −1."""
    nudge = plan.tolerance / 100 * left_normals(lines)[:, None] * [[1.0], [-1.0]]
    points = shapely.points((lines.mean(axis=1, keepdims=True) + nudge).reshape(-1, 2))
    point, face = shapely.STRtree(plan.faces).query(points, "within")
    beside = np.full(len(points), -1)
    beside[point] = face
    return beside.reshape(-1, 2)


def _capacity_tensors(plan: Plan) -> Floats:
    """The tensors (faces, 2, 3) whose products with `folding` are the sagging and the hogging capacity of a line."""
    folds, faces = folding(np.array([[1.0, 0.0], [0.0, 1.0], [0.6, 0.8]])), len(plan.faces)
    curvatures = np.tile(np.vstack([folds, -folds]), (faces, 1))
    return plan.strengths.support(np.repeat(np.arange(faces), 6), curvatures).reshape(-1, 2, 3) @ np.linalg.inv(folds).T


class Ground:
    """The nodes and segments of the drawing that attract or stop yield lines. The edge of a patch does neither.

    A *rim* is a side of a segment on which the moving slab ends: an edge, the face of a column head, or either side of
    a joint whose slope is held. No line crosses a rim or a wall. Loads come in pairs, fixed and scaled, and the scaled
    ones are in units of their total.
    """

    def __init__(self, plan: Plan, fixed: Loads, scaled: Loads) -> None:
        self.tolerance = plan.tolerance
        pairs = zip(vars(fixed).values(), vars(scaled).values(), strict=True)
        pressure, line, point = (np.column_stack(pair) / [1.0, plan.total(scaled)] for pair in pairs)
        node_hold, hold, face_hold, slope = plan.restraints()
        drawn, line, slope = plan.nodes[plan.segments], line[:-1], slope[:-1, None]
        beside = _faces_beside(plan, drawn)
        under = np.where(beside >= 0, face_hold[beside], Hold.NOTHING)
        hold = np.maximum(hold[:-1], under.max(axis=1))
        moving = (beside >= 0) & (under != Hold.BOTH_WAYS)
        rim = moving & (slope | ~moving[:, ::-1])
        inner = moving.all(axis=1) & ~rim.any(axis=1)

        tensors = _capacity_tensors(plan)
        own = np.einsum("skmc,sc->skm", tensors[beside], folding(left_normals(drawn))) * (beside >= 0)[..., None]
        capacity = np.where(slope[..., None], own, own.min(axis=1, keepdims=True)).clip(min=0.0)

        # Nothing deflects beside the slab, so any load and strength will do there. The commonest make fewest steps.
        usual = int(np.argmax(shapely.area(plan.faces)))
        face = np.where(moving, beside, usual)
        self.shadows = Shadows(
            drawn, pressure[face], tensors[face], line * inner[:, None], pressure[usual], tensors[usual]
        )

        zoned = (tensors[face[:, 0]] != tensors[face[:, 1]]).any(axis=(1, 2))
        kept = rim.any(axis=1) | (inner & ((hold > 0) | zoned | line.any(axis=1)))
        solid = shapely.union_all(plan.faces[face_hold != Hold.BOTH_WAYS])
        hub = ((node_hold > 0) | point.any(axis=1)) & shapely.dwithin(solid, shapely.points(plan.nodes), plan.tolerance)
        used = np.union1d(np.flatnonzero(hub), plan.segments[kept])
        np.maximum.at(node_hold, plan.segments, hold[:, None])

        self.nodes: Floats = plan.nodes[used]
        self.node_hold: Ints = node_hold[used]
        self.point: Floats = point[used]  # (nodes, 2)
        self.hubs: Ints = np.flatnonzero(hub[used])
        self.segments: Ints = np.searchsorted(used, plan.segments[kept])
        self.hold: Ints = hold[kept]
        self.rim: Bools = rim[kept]  # (segments, 2): left and right
        self.capacity: Floats = capacity[kept]  # (segments, 2, 2): on each side, sagging and hogging
        self.rim_load: Floats = line[kept] / np.maximum(self.rim.sum(axis=1, keepdims=True), 1)
        self.patch_corners: Floats = plan.nodes[plan.segments[inner & np.diff(pressure[face], axis=1).any(axis=(1, 2))]]
        self.lines: Floats = drawn[kept]
        self.across: Floats = left_normals(self.lines)[lengths(self.lines).round(9).argmax()]  # the longest segment
        self.columns = len(self.hubs) + int(np.count_nonzero(face_hold))  # with the heads and the point loads
        self.tree = shapely.STRtree(shapely.linestrings(self.lines))
        self.node_tree = shapely.STRtree(shapely.points(self.nodes))
        self.region = shapely.union_all(plan.faces[face_hold == Hold.NOTHING])
        shapely.prepare(self.region)
        self._barriers = shapely.multilinestrings(self.lines[self.rim.any(axis=1) | (self.hold > 0)])
        shapely.prepare(self._barriers)

    def allows(self, lines: Floats) -> Bools:
        """Whether each line (lines, 2, 2) stays on the slab, and meets no rim or wall but with its ends."""
        allowed = shapely.contains_xy(self.region, *lines.mean(axis=1).T)
        shortened = lines[allowed] + 1e-6 * (lines[allowed, ::-1] - lines[allowed])
        allowed[allowed] = ~shapely.intersects(self._barriers, shapely.linestrings(shortened))
        return allowed

    def snapped(self, points: Floats, reach: float) -> tuple[Floats, Ints]:
        """The points, with those within reach of a segment put on it, and that segment or −1."""
        point, segment = self.tree.query_nearest(shapely.points(points), reach, all_matches=False)
        start, chord = self.lines[segment, 0], self.lines[segment, 1] - self.lines[segment, 0]
        along = ((points[point] - start) * chord).sum(axis=1) / (chord * chord).sum(axis=1)
        points, home = points.copy(), np.full(len(points), -1)
        points[point], home[point] = start + along.clip(0, 1)[:, None] * chord, segment
        return points, home
