"""The last digits of a simple pattern, by Newton's method on its few free parameters.

Linear programs find which lines yield, but close in on the best positions only by halves. Once the lines are known the
factor is smooth in what freedom compatibility leaves, and two or three steps of second order reach its minimum.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import null_space

from limitpy.arrays import Floats
from limitpy.yieldlines.equations import Equations
from limitpy.yieldlines.moves import SETTLED, STRIDE, linearised
from limitpy.yieldlines.network import Network, Pattern
from limitpy.yieldlines.tidy import SPECK, astray, restored, shifted

MOST_UNKNOWNS, MOST_PARAMETERS, MOST_STEPS = 150, 8, 5
NUDGE = 1e-4  # of a parameter, for the Hessian by differences
FLAT = 1e-6  # a singular value or a curvature below this part of the largest counts as none


def _newton_step(equations: Equations, pattern: Pattern) -> Pattern | None:
    """A better pattern with the same lines. None if there is none, or if there are too many parameters."""
    network, motion, count = pattern.network, pattern.motion, len(pattern.motion)
    limits, largest = np.repeat(network.room, 2), np.abs(motion).max()
    here = linearised(equations, network.nodes, motion, limits)
    # What is at rest on a kink of the dissipation, or against a support, stays so.
    smooth = (here.forward + here.backward <= 0) & (here.low < 0) & (here.high > 0)
    free = np.flatnonzero(smooth | np.pad(np.abs(motion) > SPECK * largest, (0, len(limits))))
    if len(free) > MOST_UNKNOWNS:
        return None
    units, forward = np.where(free < count, largest, 1.0), np.pad(motion, (0, len(limits)))[free] >= 0

    def displaced(change: Floats) -> tuple[Network, Floats]:
        whole = np.bincount(free, units * change, len(smooth))
        return shifted(network, whole[count:] * limits), motion + whole[:count]

    def derivatives(change: Floats) -> tuple[Floats, Floats]:
        """Of the factor and of the equations."""
        other, turned = displaced(change)
        there = linearised(equations, other.nodes, turned, limits)
        return units * np.where(forward, there.forward[free], -there.backward[free]), units * there.matrix[
            :, free
        ].toarray()

    slope, rates = derivatives(np.zeros(len(free)))
    parameters = null_space(rates, FLAT).T
    if not 0 < len(parameters) <= MOST_PARAMETERS or np.abs(parameters @ slope).max() < FLAT * pattern.scale:
        return None
    duals = np.linalg.lstsq(rates.T, slope, FLAT)[0]
    nudged = (derivatives(NUDGE * parameter) for parameter in parameters)
    hessian = np.array([other - slope - duals @ (rows - rates) for other, rows in nudged]) @ parameters.T / NUDGE
    curvatures, axes = np.linalg.eigh((hessian + hessian.T) / 2)
    step = -parameters.T @ axes @ (axes.T @ parameters @ slope / np.maximum(np.abs(curvatures), NUDGE * pattern.scale))
    if -slope @ step < SETTLED * pattern.scale:
        return None
    for part in min(1.0, STRIDE / np.abs(step).max()) * np.array([1.0, 0.25]):
        trial = restored(equations, *displaced(part * step))
        if trial is not None and trial.factor < pattern.factor and not astray(trial.network, network).any():
            return trial
    return None


def polished(pattern: Pattern) -> Pattern:
    """The same lines in their best places, if the pattern is simple; else the pattern as it is."""
    equations = Equations(pattern.network)
    for _ in range(MOST_STEPS):
        if (better := _newton_step(equations, pattern)) is None:
            break
        pattern = better
    return pattern
