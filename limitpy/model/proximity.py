"""Finds nodes that touch other nodes, or members, without being joined to them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats, Ints

if TYPE_CHECKING:
    from limitpy.model.model import Model

# Parts of a member's length. Wider than rounding, so as to catch a third of a span typed as 3.333.
_NEAR = 1e-4
_BATCH = 200_000  # Pairs tested at a time, to bound the memory.
_SLANT = 0.6180339887  # Irrational, so that the rows of a regular grid do not project on to each other.
_SWEEPS = {
    2: np.array([[1, 0], [0, 1], [1, _SLANT], [-_SLANT, 1]]),
    3: np.array([*np.eye(3), [0, 1, _SLANT], [_SLANT, 0, 1], [1, _SLANT, 0], [1, _SLANT, _SLANT**0.5]]),
}


def extent(points: Iterable[tuple[float, ...]]) -> float:
    """The longest side of the box round some points."""
    return max((max(axis) - min(axis) for axis in zip(*points, strict=True)), default=0.0)


def contacts(model: Model) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    """The pairs of nodes at one point, and the (node, member) pairs where the node lies between the member's ends."""
    nodes, members = list(model.nodes), list(model.members)
    number = {name: index for index, name in enumerate(nodes)}
    points = np.array(list(model.nodes.values()))
    points -= points.min(axis=0)
    ends = np.array([[number[node] for node in member.nodes] for member in model.members.values()])
    starts, spans = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    lengths = np.linalg.norm(spans, axis=1)

    twins: list[tuple[int, int]] = []
    lying: list[tuple[int, int]] = []
    for member, node in _candidates(points, starts, spans, _NEAR * lengths):
        offsets = points[node] - starts[member]
        along = np.einsum("ij,ij->i", offsets, spans[member]) / lengths[member] ** 2
        gaps = np.linalg.norm(offsets - along.clip(0, 1)[:, None] * spans[member], axis=1)
        touches = (gaps <= _NEAR * lengths[member]) & (node != ends[member, 0]) & (node != ends[member, 1])
        at_end = touches & (np.abs(along - 0.5) >= 0.5 - _NEAR)
        nearest = ends[member[at_end], (along[at_end] > 0.5).astype(int)]
        twins += zip(
            np.minimum(node[at_end], nearest).tolist(), np.maximum(node[at_end], nearest).tolist(), strict=True
        )
        lying += zip(node[touches & ~at_end].tolist(), member[touches & ~at_end].tolist(), strict=True)
    # The two ends of a very short member are close, but they are joined.
    apart = set(twins) - set(map(tuple, np.sort(ends, axis=1).tolist())) if twins else set()
    return [(nodes[a], nodes[b]) for a, b in sorted(apart)], [(nodes[n], members[m]) for n, m in sorted(lying)]


def _candidates(points: Floats, starts: Floats, spans: Floats, margins: Floats) -> Iterator[tuple[Ints, Ints]]:
    """Batches of (member, node) pairs that hold every node within a member's margin.

    Such a node projects inside the member's shadow on any direction. Each member takes the direction whose shadow
    holds the fewest nodes, which needs only sorting and no tree.
    """
    sweeps = _SWEEPS[points.shape[1]]
    sweeps = sweeps / np.linalg.norm(sweeps, axis=1, keepdims=True)
    shadows, first, last = sweeps @ points.T, sweeps @ starts.T, sweeps @ (starts + spans).T
    order = np.argsort(shadows, axis=1)
    shadows = np.take_along_axis(shadows, order, axis=1)
    low = np.array([*map(np.searchsorted, shadows, np.minimum(first, last) - margins)])
    high = np.array([*map(np.searchsorted, shadows, np.maximum(first, last) + margins)])
    everyone = np.arange(len(starts))
    best = np.argmin(high - low, axis=0)
    low, counts = low[best, everyone], (high - low)[best, everyone]
    for batch in np.split(everyone, np.flatnonzero(np.diff(np.cumsum(counts) // _BATCH)) + 1):
        member = np.repeat(batch, counts[batch])
        rank = np.arange(len(member)) - np.repeat(np.cumsum(counts[batch]) - counts[batch], counts[batch])
        yield member, order[best[member], low[member] + rank]
