"""The engineer's own load split: dividing lines and shares, as areas with the part that goes along x."""

from __future__ import annotations

import numpy as np
import shapely

from limitpy.hillerborg.floor import Floor


def stated_shares(floor: Floor) -> list[tuple[shapely.Geometry, float]]:
    """Where they overlap the later one wins."""
    found = []
    for name, choice in floor.choices.items():
        found += _by_lines(floor, name) if choice.lines else []
        for index, share in enumerate(choice.shares):
            if (area := floor.area(name, share.over)).area <= floor.tolerance**2:
                raise floor.model.error(("slabs", name, "strips", "shares", index), "it lies outside the slab")
            found.append((area, share.x))
    return found


def _by_lines(floor: Floor, name: str) -> list[tuple[shapely.Geometry, float]]:
    """Each part sends its load to the edges and walls that it borders, by the bars most nearly square to them."""
    area, near, where = floor.area(name), floor.tolerance, ("slabs", name, "strips", "lines")
    lines = [shapely.LineString(floor.turned(line)) for line in floor.choices[name].lines]
    walls = floor.segments[floor.held]
    # Cutting a hair's breadth out of the slab closes every gap that rounding leaves at the ends of the lines.
    cuts = shapely.buffer([*lines, *shapely.linestrings(walls)], near, cap_style="square", join_style="mitre")
    parts = shapely.get_parts(area - shapely.union_all(cuts))
    parts = shapely.buffer(parts[shapely.area(parts) > 100 * near**2], 2 * near, join_style="mitre")
    for index, line in enumerate(lines):
        if (shapely.length(shapely.intersection(parts, line)) > 1e3 * near).sum() < 2:
            mend = "Run it from an edge, a wall or another line to another"
            raise floor.model.error((*where, index), "this line divides no part of the slab from another", mend)
    rise, run = np.ptp(walls[:, :, 1], axis=1), np.ptp(walls[:, :, 0], axis=1)
    along_x = np.where(np.abs(rise - run) < near, 0.5, rise > run)
    borders = shapely.length(shapely.intersection(parts[:, None], shapely.linestrings(walls)))
    borders[borders < 1e3 * near] = 0.0
    return [
        (part, float(border @ along_x / border.sum()))
        for part, border in zip(_snug(parts, near), borders, strict=True)
        if border.any()
    ]


def _snug(parts: np.ndarray, near: float) -> np.ndarray:
    """Back to the lines themselves."""
    return shapely.buffer(parts, -near, join_style="mitre")
