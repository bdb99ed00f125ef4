"""Biharmonic waves along a strip 0 ≤ y ≤ h, of which the Fourier series are made.

A wave is Φ = sin(αx + phase) (a U(y) + b V(y)). U is 1 at y = 0 and U″ = α²U. V is 0 on both edges and
V″ = α²V − 2α²U. Both are even about the middle of the strip (parity 1) or odd (parity −1). Together they span
cosh αy, sinh αy, y cosh αy and y sinh αy, but they are written in exp(−αy) and exp(−α(h − y)), which cannot overflow.
"""

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats

BATCH = 2**17
"""Points times waves that are summed at once, so that memory does not grow with their product."""


@dataclass(frozen=True)
class Waves:
    """Waves of one parity, with the wave numbers `alpha` in rising order."""

    alpha: Floats
    height: float
    parity: int
    phase: float = 0.0

    def shapes(self, y: Floats | float) -> tuple[Floats, Floats, Floats, Floats]:
        """U, V, U′ and V′, each (*points, waves)."""
        alpha, sign = self.alpha, self.parity
        full, low = alpha * self.height, np.multiply.outer(y, alpha)
        high, scale = full - low, 1 + sign * np.exp(-full)
        below, above = np.exp(-low) / scale, sign * np.exp(-high) / scale
        shift = sign * full * np.exp(-full) / scale
        v_below, v_above = (low - shift) * below, (high - shift) * above
        du = alpha * (above - below)
        return below + above, v_below + v_above, du, alpha * (v_above - v_below) - du

    def sums(self, a: Floats, b: Floats, x: Floats, y: Floats) -> Floats:
        """sx, sy, sxy and Φ,y of the waves with the amplitudes a and b, (4, *points)."""
        alpha = self.alpha
        # Cut off sharply, a series rings along the whole of an edge on which the load jumps. Faded smoothly down to
        # rounding, it rings only beside the jump, and its long waves are untouched.
        fade = np.exp(-36 * (alpha / alpha[-1]) ** 8)
        a, b = fade * a, fade * b
        total, count = np.empty((4, x.size)), max(1, BATCH // len(alpha))
        for first in range(0, x.size, count):
            batch = slice(first, first + count)
            u, v, du, dv = self.shapes(y.flat[batch])
            angle = np.outer(x.flat[batch], alpha) + self.phase
            sine, slope = np.sin(angle), a * du + b * dv
            sy = -(sine * (a * u + b * v)) @ alpha**2
            sx = -sy - (sine * u) @ (2 * b * alpha**2)
            total[:, batch] = sx, sy, -(np.cos(angle) * slope) @ alpha, (sine * slope).sum(axis=1)
        return total.reshape(4, *x.shape)
