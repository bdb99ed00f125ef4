"""∇⁴Φ = 0 on a square grid, by the 13-point stencil."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from limitpy.arrays import Floats
from limitpy.classical.walls._edges import Boundary, EdgeLoad
from limitpy.validity import positive

MOST_NODES = 500_000
"""Beyond this the factors take gigabytes, and rounding, which grows as 1/step⁴, undoes the gain."""


class Grid(NamedTuple):
    """Values at the nodes, edges included. Index [i, j] is the node at x = i step and y = j step."""

    x: Floats
    y: Floats
    phi: Floats
    sx: Floats
    sy: Floats
    sxy: Floats


def finite_differences(
    length: float, height: float, *, loads: Iterable[EdgeLoad], step: float, thickness: float = 1.0
) -> Grid:
    """An approximation: Φ and the stresses in the wall of `stresses_rectangle`.

    `step` must divide both sides. Away from corners and from jumps in the load, the error falls as step². Φ and its
    slopes are zero at the middle of the bottom edge.
    """
    boundary = Boundary(length, height, loads, thickness)
    x, y = _nodes(length, height, step)
    left, right = boundary.values("left", y), boundary.values("right", y)
    bottom, top = boundary.values("bottom", x), boundary.values("top", x)

    # The stencil reaches one row outside the wall. A node there is its mirror image plus 2 step × the outward slope.
    known = np.zeros((len(x) + 2, len(y) + 2))
    known[1, 1:-1], known[-2, 1:-1], known[1:-1, 1], known[1:-1, -2] = left[0], right[0], bottom[0], top[0]
    known[0, 1:-1], known[-1, 1:-1] = known[2, 1:-1] - 2 * step * left[1], known[-3, 1:-1] + 2 * step * right[1]
    known[1:-1, 0], known[1:-1, -1] = known[1:-1, 2] - 2 * step * bottom[2], known[1:-1, -3] + 2 * step * top[2]
    spread = sparse.kron(_mirrored(len(x)), _mirrored(len(y)), format="csr")
    stencil = _laplacian(len(x), len(y)) @ _laplacian(len(x) + 2, len(y) + 2)
    inner = spsolve((stencil @ spread).tocsc(), -stencil @ known.ravel())
    phi = known + (spread @ inner).reshape(known.shape)

    sx, sy = np.diff(phi[1:-1], 2, axis=1) / step**2, np.diff(phi[:, 1:-1], 2, axis=0) / step**2
    sxy = -np.gradient((phi[1:-1, 2:] - phi[1:-1, :-2]) / (2 * step), step, axis=0, edge_order=2)
    # On the sides too, the shear comes from the slope that the loads give, not from a one-sided difference.
    sxy[[0, -1]] = -np.gradient([left[1], right[1]], step, axis=1, edge_order=2)
    grid_x, grid_y = np.meshgrid(x, y, indexing="ij")
    return Grid(grid_x, grid_y, phi[1:-1, 1:-1], sx, sy, sxy)


def _nodes(length: float, height: float, step: float) -> tuple[Floats, Floats]:
    positive(step=step)
    steps = np.array([length, height]) / step
    if np.prod(steps + 1) > MOST_NODES:
        raise ValueError(f"step must be large enough for at most {MOST_NODES:,} nodes, not {step}.")
    if steps.round().min() < 2 or not np.allclose(steps, steps.round(), rtol=1e-9, atol=0):
        raise ValueError(f"step must be a whole part of both {length:g} and {height:g}, half at most, not {step}.")
    return np.linspace(0, length, round(steps[0]) + 1), np.linspace(0, height, round(steps[1]) + 1)


def _mirrored(nodes: int) -> sparse.coo_array:
    """Copies the inner nodes of a line to their places and to their images outside it, (nodes + 2, nodes − 2)."""
    inner = np.arange(nodes - 2)
    return sparse.coo_array((np.ones(nodes), (np.r_[0, inner + 2, nodes + 1], np.r_[0, inner, nodes - 3])))


def _laplacian(columns: int, rows: int) -> sparse.csr_array:
    """The 5-point stencil, from all nodes of a grid to its inner ones. Applied twice it is the 13-point one."""
    (same_x, second_x), (same_y, second_y) = (
        (sparse.eye_array(n - 2, n, k=1), sparse.diags_array([1.0, -2.0, 1.0], offsets=[0, 1, 2], shape=(n - 2, n)))
        for n in (columns, rows)
    )
    return sparse.kron(second_x, same_y, format="csr") + sparse.kron(same_x, second_y, format="csr")
