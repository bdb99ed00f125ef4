"""Refinement by halving edges. Every old field can still be stated on the new mesh, so no bound gets worse."""

from __future__ import annotations

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.mesh.mesh import Geometry, Mesh


def holding(shares: Floats, part: float, fewest: float = 0.0) -> Bools:
    """The fewest triangles whose shares make up this part of the total, but at least the part `fewest` of them."""
    order = np.argsort(-shares)
    total = np.cumsum(np.maximum(shares[order], 0.0))
    marked = np.zeros(len(shares), bool)
    marked[order[: max(int(np.searchsorted(total, part * total[-1])) + 1, int(fewest * len(shares)))]] = True
    return marked


def side_to_halve(mesh: Mesh, hubs: Ints) -> Ints:
    """The longest side of each triangle; but in a fan, the side that faces the hub.

    Halving long sides never adds a triangle at a hub, and the lower bound there is set by their number.
    """
    at_hub = np.isin(mesh.triangles, hubs)
    lengths = mesh.geometry.lengths
    return np.where(at_hub.sum(axis=1) == 1, (at_hub.argmax(axis=1) + 1) % 3, lengths.argmax(axis=1))


def refined(mesh: Mesh, marked: Bools, hubs: Ints) -> Mesh:
    """Halve the marked triangles, and as many neighbours as keep the triangles in shape."""
    side = side_to_halve(mesh, hubs)
    preferred = mesh.edge[np.arange(len(side)), side]
    split = np.zeros(len(mesh.ends), bool)
    while not split[preferred[marked]].all():
        split[preferred[marked]] = True
        marked = split[mesh.edge].sum(axis=1) > 0
    return halved(mesh, split, side)


def halved(mesh: Mesh, split: Bools, first: Ints | None = None) -> Mesh:
    """Put a vertex at the middle of each of these edges. A triangle is cut at its side `first`, then at its longest."""
    vertices = np.vstack([mesh.vertices, mesh.vertices[mesh.ends[split]].mean(axis=1)])
    middle = np.where(split, len(mesh.vertices) + np.cumsum(split) - 1, -1)[mesh.edge]
    triangles, face, segment = mesh.triangles, mesh.face, mesh.segment
    while (cut := (middle >= 0).any(axis=1)).any():
        priority = Geometry(vertices[triangles[cut]]).lengths
        if first is not None:
            priority[np.arange(len(priority)), first[cut]], first = 2 * priority.max(), None
        turned = (np.argmax(priority * (middle[cut] >= 0), axis=1)[:, None] + np.arange(3)) % 3
        (a, b, c), (new, second, third), (ab, bc, ca) = (
            np.take_along_axis(array[cut], turned, axis=1).T for array in (triangles, middle, segment)
        )
        none = np.full(len(a), -1)
        triangles = np.vstack([triangles[~cut], np.c_[a, new, c], np.c_[new, b, c]])
        middle = np.vstack([middle[~cut], np.c_[none, none, third], np.c_[none, second, none]])
        segment = np.vstack([segment[~cut], np.c_[ab, none, ca], np.c_[ab, bc, none]])
        face = np.concatenate([face[~cut], face[cut], face[cut]])
    return Mesh(vertices, triangles, face, segment, mesh.pinned)
