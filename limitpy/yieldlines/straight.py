"""Joining pieces that continue one another into whole lines."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from limitpy.arrays import Floats, Ints
from limitpy.yieldlines.shadows import lengths

ALIKE = 1e-6  # in radians for directions, and for traits in their own units


def linked(pairs: Ints, count: int) -> Ints:
    """The number of the connected group that each of `count` things is in."""
    links = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), (count, count))
    return connected_components(links, directed=False)[1]


def straightened(nodes: Floats, pieces: Ints, traits: Floats) -> tuple[Floats, Ints]:
    """Whole lines (lines, 2, 2), and the line that each piece is in.

    Two pieces join where they meet at a node, in line, with the same traits (pieces, any).
    """
    if not len(pieces):
        return np.zeros((0, 2, 2)), np.zeros(0, int)
    ends = nodes[pieces]
    tangents = (ends[:, 1] - ends[:, 0]) / lengths(ends)[:, None]
    node, leaving = pieces.ravel(), np.stack([tangents, -tangents], axis=1).reshape(-1, 2)
    forth, back = (KDTree(np.column_stack([node, way, np.repeat(traits, 2, axis=0)])) for way in (leaving, -leaving))
    meeting = forth.sparse_distance_matrix(back, ALIKE, output_type="ndarray")
    line = linked(np.column_stack([meeting["i"], meeting["j"]]) // 2, len(pieces))
    first = np.unique(line, return_index=True)[1]
    order = np.lexsort(((ends * tangents[first[line], None]).sum(axis=2).ravel(), np.repeat(line, 2)))
    stops = 2 * np.cumsum(np.bincount(line))
    return nodes[node[order[np.column_stack([np.append(0, stops[:-1]), stops - 1])]]], line
