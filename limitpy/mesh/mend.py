"""Taking out the slivers that moving vertices make.

A triangle that the moves have squeezed flat locks its vertices. It also shows what the mesh should become: two
vertices want to be one, or a vertex wants to cross an edge.
"""

from __future__ import annotations

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.mesh.mesh import Geometry, Mesh


def _rebuilt(mesh: Mesh, triangles: Ints, face: Ints, becomes: Ints) -> Mesh:
    """The mesh with other triangles, in which each old vertex has become this one."""
    count = len(mesh.vertices)
    segment = mesh.segment.flat[mesh.owner]
    known = np.sort(becomes[mesh.ends[segment >= 0]], axis=1) @ [count, 1]
    sides = np.sort([triangles, np.roll(triangles, -1, axis=1)], axis=0)
    keys, which = np.unique(np.append(known, sides[0] * count + sides[1]), return_inverse=True)
    tags = np.full(len(keys), -1)
    tags[which[: len(known)]] = segment[segment >= 0]
    kept = becomes == np.arange(count)
    numbers = np.cumsum(kept) - 1
    return Mesh(mesh.vertices[kept], numbers[triangles], face, tags[which[len(known) :]].reshape(-1, 3), mesh.pinned)


def _apart(claims: Ints, claimant: Ints, count: int) -> Bools:
    """Which of `count` claimants are the first to claim every one of their triangles."""
    first = np.full(claims.max(initial=0) + 1, count)
    np.minimum.at(first, claims, claimant)
    return np.bincount(claimant, first[claims] != claimant, count) == 0


def collapsed(mesh: Mesh, thin: float) -> Mesh:
    """Make one vertex of the two at the short side of each needle, where no other triangle suffers."""
    geometry = mesh.geometry
    needle = np.flatnonzero((geometry.quality < thin) & (geometry.lengths.min(1) < 8 * thin * geometry.lengths.max(1)))
    edge = np.unique(mesh.edge[needle, geometry.lengths[needle].argmin(axis=1)])
    goes, stays = np.vstack([mesh.ends[edge], mesh.ends[edge, ::-1]]).T
    segment = mesh.segment.flat[mesh.owner]
    loose = ~np.isin(goes, mesh.ends[segment >= 0]) | (np.tile(segment[edge], 2) >= 0)
    goes, stays = goes[loose & (goes >= mesh.pinned)], stays[loose & (goes >= mesh.pinned)]

    option, triangle = mesh.around[goes].nonzero()
    trial = np.where(mesh.triangles[triangle] == goes[option, None], stays[option, None], mesh.triangles[triangle])
    lives = (trial == stays[option, None]).sum(axis=1) == 1
    worse = Geometry(mesh.vertices[trial[lives]]).quality < np.minimum(thin, geometry.quality[triangle[lives]]) / 2
    sound = np.bincount(option[lives], worse, len(goes)) == 0
    chosen = sound & _apart(triangle[sound[option]], option[sound[option]], len(goes))

    becomes = np.arange(len(mesh.vertices))
    becomes[goes[chosen]] = stays[chosen]
    triangles = becomes[mesh.triangles]
    lives = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
    return _rebuilt(mesh, triangles[lives], mesh.face[lives], becomes)


def flipped(mesh: Mesh, thin: float) -> Mesh:
    """Replace the long side of each sliver by the other diagonal, where that makes both triangles better."""
    quality = mesh.geometry.quality
    first = np.flatnonzero(quality < thin)
    side = mesh.geometry.lengths[first].argmax(axis=1)
    inner = mesh.segment[first, side] < 0
    first, side = first[inner], side[inner]
    second, across = np.divmod(mesh.twin[first, side], 3)
    a, b, c = (mesh.triangles[first, (side + step) % 3] for step in range(3))
    d = mesh.triangles[second, (across + 2) % 3]
    pair = np.stack([np.c_[c, a, d], np.c_[d, b, c]])
    after: Floats = Geometry(mesh.vertices[pair.reshape(-1, 3)]).quality.reshape(2, -1).min(axis=0)
    better = after > 1.5 * np.minimum(quality[first], quality[second])
    first, second, pair = first[better], second[better], pair[:, better]
    chosen = _apart(np.append(first, second), np.tile(np.arange(len(first)), 2), len(first))

    triangles = mesh.triangles.copy()
    triangles[first[chosen]], triangles[second[chosen]] = pair[:, chosen]
    return _rebuilt(mesh, triangles, mesh.face, np.arange(len(mesh.vertices)))


def mended(mesh: Mesh, thin: float) -> Mesh:
    return flipped(collapsed(mesh, thin), thin)
