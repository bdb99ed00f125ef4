"""Convex polygons in the plane of two load factors. One may be as flat as a line, or a single point."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Bools, Floats, Ints

AXIS, WINDOW = -1, -2  # the tags of sides that nothing but the choice of quadrants or of a window has put there
ROUNDING = 1e-12
FLAT = 1e-7  # a polygon narrower than this part of its length has no inside


@dataclass(frozen=True)
class Polygon:
    """Side i runs anticlockwise from corner i to the next, and has tag i."""

    corners: Floats
    tags: Ints

    @classmethod
    def box(cls, low: Floats, high: Floats) -> Polygon:
        corners = np.array([low, [high[0], low[1]], high, [low[0], high[1]]], float)
        return cls(corners, np.where(np.array([low[1], high[0], high[1], low[0]]) == 0, AXIS, WINDOW))

    @classmethod
    def hull(cls, points: Floats) -> Polygon:
        """Andrew's monotone chain, which unlike Qhull takes points that lie on one line."""
        ordered, corners = np.unique(points, axis=0).tolist(), []
        for sweep in (ordered, ordered[::-1]):
            chain: list[list[float]] = []
            for x, y in sweep:
                while len(chain) > 1:
                    (ax, ay), (bx, by) = chain[-2:]
                    if (bx - ax) * (y - ay) > (by - ay) * (x - ax):
                        break
                    chain.pop()
                chain.append([x, y])
            corners += chain[:-1]
        return cls(np.array(corners or ordered), np.zeros(len(corners) or 1, int))

    @property
    def edges(self) -> Floats:
        return np.roll(self.corners, -1, axis=0) - self.corners

    @property
    def normals(self) -> Floats:
        """Outward, and as long as their sides."""
        return self.edges[:, ::-1] * [1, -1]

    @property
    def flat(self) -> bool:
        return bool((self.normals * self.corners).sum() <= FLAT * np.ptp(self.corners, axis=0).max() ** 2)

    @property
    def centroid(self) -> Floats:
        areas = (self.normals * self.corners).sum(axis=1)
        return areas @ (2 * self.corners + self.edges) / (3 * areas.sum())

    def from_x_axis(self) -> Polygon:
        """The same, beginning with the first side that ends anticlockwise of the positive x axis."""
        ends = np.roll(self.corners, -1, axis=0)
        angles = (np.arctan2(ends[:, 1], ends[:, 0]) - FLAT) % (2 * np.pi)
        first = int(angles.argmin())
        return Polygon(np.roll(self.corners, -first, axis=0), np.roll(self.tags, -first))

    def touching(self, tag: int) -> Bools:
        """Which corners end a side with this tag."""
        return (self.tags == tag) | np.roll(self.tags == tag, 1)

    def cut(self, normal: Floats, offset: float, tag: int) -> Polygon:
        """The part where normal · point ≤ offset, which must not be empty."""
        past = self.corners @ normal - offset
        out = past > 0
        if not out.any():
            return self
        # Rounding can put a stray corner of a flat polygon outside, so the run round the furthest is the one cut.
        order = np.roll(np.arange(len(past)), -int(past.argmax()))
        first, last = np.flatnonzero(~out[order])[[0, -1]]
        kept = order[first : last + 1]

        def crossing(inside: int, outside: int) -> Floats:
            # Measured from the nearer end, so that a far corner costs no digits.
            near, far = sorted((inside, outside), key=lambda corner: abs(past[corner]))
            part = past[near] / (past[near] - past[far])
            return self.corners[near] + part * (self.corners[far] - self.corners[near])

        before, after = order[first - 1], order[(last + 1) % len(order)]
        corners = np.vstack([crossing(kept[0], before), self.corners[kept], crossing(kept[-1], after)])
        tags = np.concatenate([[self.tags[before]], self.tags[kept], [tag]])
        long = (corners != np.roll(corners, -1, axis=0)).any(axis=1)
        long[0] |= not long.any()
        return Polygon(corners[long], tags[long])

    def stretches(self, points: Floats, centre: Floats) -> Floats:
        """By what factor the polygon must grow about `centre`, which it holds, to reach each point."""
        normals, arms = self.normals, points - centre
        reach, room = arms @ normals.T, ((self.corners - centre) * normals).sum(axis=1)
        counts = reach > ROUNDING * np.abs(arms) @ np.abs(normals.T)
        with np.errstate(divide="ignore", invalid="ignore"):
            stretch = np.where(counts, reach / np.where(room > 0, room, 0.0), 0.0).max(axis=1)
            # The sides of a line do not say where it ends.
            sides = np.where(arms > 0, self.corners.max(axis=0), self.corners.min(axis=0)) - centre
            return np.maximum(stretch, np.where(arms == 0, 0.0, np.abs(arms / sides)).max(axis=1))

    def distances(self, points: Floats) -> Floats:
        """From each point to the nearest side."""
        arms, edges = points[:, None] - self.corners, self.edges
        part = np.clip((arms * edges).sum(axis=2) / np.maximum((edges**2).sum(axis=1), 1e-300), 0, 1)
        return np.linalg.norm(arms - part[..., None] * edges, axis=2).min(axis=1)
