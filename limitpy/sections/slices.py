"""Points of a plastic surface at a given axial force, found by moving the neutral axis."""

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Floats
from limitpy.sections.plastic import PlasticSurface

HALVINGS = 44


def axial_range(surface: PlasticSurface) -> tuple[float, float]:
    """The axial forces with every fibre in compression and in tension. Either may need a moment to go with it."""
    least, most = surface.extreme([[-1, 0], [1, 0]])[:, 0]
    return float(least), float(most)


def at_axial(
    surface: PlasticSurface, axial: ArrayLike, bends: Floats, halvings: int = HALVINGS
) -> tuple[Floats, Floats]:
    """The forces (P, 3) that do most work on unit curvatures (κ, κ_weak) under these N, and the strain at the centroid.

    N rises with that strain. It jumps as the neutral axis passes a bar, whose force then makes up the difference.
    """
    reach = 1.001 * np.hypot(*surface.region.corners.T).max()
    low, high = np.full(len(bends), -reach), np.full(len(bends), reach)

    def forces(strain: Floats) -> Floats:
        return surface.extreme(np.column_stack([strain, bends]))

    for _ in range(halvings):
        middle = (low + high) / 2
        short = forces(middle)[:, 0] < axial
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    below, above = forces(low), forces(high)
    rise = above[:, 0] - below[:, 0]
    part = np.clip((axial - below[:, 0]) / np.where(rise > 0, rise, np.inf), 0, 1)
    return below + part[:, None] * (above - below), low + part * (high - low)


def diagram(surface: PlasticSurface, axis: int, steps: int = 100) -> Floats:
    """The closed curve (N, M) for bending about one axis, 1 or 2, with the member held about the other."""
    corners = surface.region.corners[:, 2 - axis]
    bars = np.reshape(surface.bars, (-1, 3))[:, 2 - axis]
    hair = 1e-9 * np.ptp(corners)
    _, level = at_axial(surface, 0.0, np.eye(2)[[axis - 1] * 2] * [[1], [-1]])
    even = np.linspace(corners.min(), corners.max(), steps + 1)
    # Within a thin flange the neutral axis moves little while the forces change much.
    _, by_force = at_axial(surface, np.linspace(*axial_range(surface), steps), np.eye(2)[[axis - 1] * steps], 20)
    levels = np.unique(np.r_[even, by_force, bars - hair, bars + hair, level * [1, -1]])
    sagging = np.column_stack([levels, np.tile(np.eye(2)[axis - 1], (len(levels), 1))])
    return surface.extreme(np.vstack([sagging, -sagging, sagging[:1]]))[:, [0, axis]]


def contours(surface: PlasticSurface, axials: Floats, steps: int = 120) -> Floats:
    """Closed curves (len(axials), steps + 1, 3) of (N, M, M_weak), each at one axial force."""
    angles = 2 * np.pi / steps * (np.arange(steps + 1) % steps)
    bends = np.column_stack([np.cos(angles), np.sin(angles)]) / surface.scale[1:]
    bends /= np.hypot(*bends.T)[:, None]
    found, _ = at_axial(surface, np.repeat(axials, steps + 1), np.tile(bends, (len(axials), 1)), 22)
    return found.reshape(len(axials), -1, 3)
