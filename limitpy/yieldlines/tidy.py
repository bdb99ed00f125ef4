"""Cleaning a pattern, and making it a mechanism again after its nodes have been disturbed."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu

from limitpy.arrays import Bools, Floats
from limitpy.mesh.arrangement import arrange
from limitpy.yieldlines.equations import Equations
from limitpy.yieldlines.network import Network, Pattern, keys
from limitpy.yieldlines.shadows import left_normals
from limitpy.yieldlines.straight import straightened

SPECK = 1e-6  # of the largest rotation
MISFIT = 1e-11  # what may be left of incompatibility, likewise
MOST_CORRECTIONS = 12


def shifted(network: Network, moves: Floats) -> Network:
    """With each node moved by these amounts (2 nodes,) along its axes."""
    return replace(network, nodes=network.nodes + np.einsum("na,nac->nc", moves.reshape(-1, 2), network.axes))


def restored(equations: Equations, network: Network, motion: Floats) -> Pattern | None:
    """The mechanism nearest to a motion, by Newton's method on rotations and positions at once; None if none is near.

    Changes are measured against the size of each thing, so that a line at rest stays so and a short one hardly turns.
    """
    count, largest = len(network.lines), np.abs(motion).max()
    freedom = np.sqrt(np.abs(motion) / largest) * (np.abs(motion) > SPECK * largest)
    freedom[: network.rims] = 1.0
    freedom[count:] = np.where(equations.high[count:] > 0, 1.0, freedom[count:])
    motion = motion * (freedom > 0)
    scale = np.append(largest * freedom, np.repeat(network.room, 2))
    before = np.inf
    for _ in range(MOST_CORRECTIONS):
        matrix = equations.compatibility(network.nodes)
        misfit = matrix @ motion
        worst = np.abs(misfit).max()
        if worst < MISFIT * largest:
            found = equations.pattern(network, motion.clip(equations.low, equations.high))
            # Where there is no mechanism, the method converges to standing still.
            return found if found and np.abs(found.motion).max() < 3 * np.abs(motion).max() else None
        if not worst < 10 * before:
            break
        rates = sparse.hstack([matrix, equations.misfit_rates(network.nodes, motion)], format="csr")
        rates.data *= scale[rates.indices] / largest
        # The rows are always dependent: the plan as a whole is in balance.
        normal = rates @ rates.T
        normal += sparse.diags_array(1e-13 * normal.diagonal() + 1e-20)
        solve = splu(normal.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}).solve
        change = -scale * (rates.T @ solve(misfit / largest))
        motion, network, before = motion + change[: len(motion)], shifted(network, change[len(motion) :]), worst
    return None


def astray(network: Network, before: Network) -> Bools:
    """The lines that a move has spoilt: turned round on their segment, taken off the slab, or swept over a column,
    a point load or a corner, which then stands in another panel than the equations suppose.
    """
    chords, old = (np.diff(each.ends, axis=1) for each in (network, before))
    spoilt = np.where(network.segment >= 0, (chords * old).sum(axis=(1, 2)) <= 0, ~network.allowed)
    swept = shapely.convex_hull(shapely.linestrings(np.hstack([network.ends, before.ends])))
    line, node = network.ground.node_tree.query(swept, "intersects")
    spoilt[line[(network.lines[line] != node[:, None]).all(axis=1) & (network.segment[line] < 0)]] = True
    return spoilt


def tidied(pattern: Pattern, reach: float) -> Pattern | None:
    """The pattern without idle lines and nodes, with a node at each crossing, and with things within reach made one.

    None if that leaves no mechanism.
    """
    old, ground = pattern.network, pattern.network.ground
    largest, pinned = np.abs(pattern.rotations).max(), len(ground.nodes)
    folding = np.flatnonzero(np.abs(pattern.rotations) > SPECK * largest)
    folding = folding[folding >= old.rims]
    lines, line = straightened(old.nodes, old.lines[folding], pattern.rotations[folding, None] / largest)
    rotations: Floats = np.bincount(line, pattern.rotations[folding]) / np.bincount(line)

    nodes, pairs = ground.nodes, np.zeros((0, 2), int)
    # Putting nodes on the segments can lay lines over one another, so the graph is drawn twice.
    for distance in (reach, ground.tolerance / 10):
        if not len(lines):
            break
        ends, home = ground.snapped(lines.reshape(-1, 2), distance)
        graph = arrange(lines, np.vstack([ground.nodes, ends[home >= 0]]), distance)
        if graph.node_of_point[pinned - 1] != pinned - 1:
            return None
        nodes, pairs = np.vstack([ground.nodes, ground.snapped(graph.nodes[pinned:], distance)[0]]), graph.segments
        lines, rotations = nodes[pairs], np.bincount(graph.piece, rotations[graph.line], len(pairs))
    network = Network.bare(ground, *ground.snapped(nodes[pinned:], ground.tolerance / 10)).joined(pairs)
    if not network.allowed.all():
        return None

    count, rims = len(network.lines), network.rims
    motion, order = np.zeros(count + len(nodes)), np.argsort(keys(network.lines))
    motion[order[np.searchsorted(keys(network.lines)[order], keys(pairs))]] = rotations
    edges, normals = network.ends[:rims], left_normals(network.ends[:rims])
    inside = edges.mean(axis=1) + ground.tolerance / 100 * normals
    values, slopes = pattern.planes(np.vstack([inside, nodes[network.probed]]))
    motion[:rims] = -(slopes[:rims] * normals).sum(axis=1)
    motion[count + network.lines[:rims, 0]] = values[:rims] + (slopes[:rims] * (edges[:, 0] - inside)).sum(axis=1)
    motion[count + network.probed] = values[rims:]
    equations = Equations(network)
    motion = motion.clip(equations.low, equations.high)
    clean = restored(equations, network, motion) if motion.any() else None
    return clean if clean is not None and not astray(clean.network, network).any() else None
