"""Which planes flow, and by how much:  minimise ½ xᵀ A x − pushᵀ x  over  x ≥ lower.

A is positive semidefinite, and singular wherever hinges can turn without straining anything, as at a joint whose
members have all yielded. A slight shift of its diagonal picks the least such motion, as a vanishing hardening would.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg.lapack import dpotrf, dpotrs

from limitpy.arrays import Bools, Floats

SHIFT = 1e-11  # of the diagonal
PRESSED = 1e-11  # of the largest push: less than this against a plane does not make it flow
SWAPS = 5  # rounds of exchanging all wrong planes at once, before the slower method that cannot cycle


class Stuck(Exception):
    """The step cannot be solved."""


def flows(matrix: Floats, sizes: Floats, push: Floats, lower: Floats, guess: Bools) -> Floats:
    """`sizes` are no less than the diagonal, and `guess` marks the planes that are likely to flow."""
    if not len(push):
        return push
    scale = 1 / np.sqrt(sizes)
    scaled = matrix * scale * scale[:, None]
    for shift in SHIFT * 100.0 ** np.arange(4):
        try:
            found = _Problem(scaled, scale * push, lower / scale, shift, PRESSED * np.abs(push).max() * scale)
            x = found.solve(guess | np.isinf(lower))
            return np.where(x > found.lower, scale * x, lower)
        except np.linalg.LinAlgError:
            continue
    raise Stuck


class _Problem:
    def __init__(self, matrix: Floats, push: Floats, lower: Floats, shift: float, noise: Floats) -> None:
        self.matrix, self.push, self.lower, self.shift, self.noise = matrix, push, lower, shift, noise

    def _least(self, free: Bools) -> Floats:
        """The minimum with all other planes held at their bounds."""
        self._free = index = np.flatnonzero(free)
        x = np.where(free, 0.0, self.lower)
        if index.size:
            block = self.matrix[index][:, index]
            block.flat[:: len(index) + 1] += self.shift
            self._root, fault = dpotrf(block.T, lower=1, overwrite_a=1, clean=0)
            if fault:
                raise np.linalg.LinAlgError
            x[index] = dpotrs(self._root, (self.push - self.matrix @ x)[index], lower=1)[0]
        return x

    def _pressed(self, x: Floats, free: Bools) -> Bools:
        return ~free & (self.push - self.matrix @ x - self.shift * x > self.noise)

    def _unshifted(self, x: Floats) -> Floats:
        """Without the error of the shift, which matters where a stiff member yields in a soft frame."""
        for _ in range(2 * bool(self._free.size)):
            better = x.copy()
            better[self._free] += dpotrs(self._root, (self.push - self.matrix @ x)[self._free], lower=1)[0]
            if (better < self.lower).any():
                break
            x = better
        return x

    def solve(self, free: Bools) -> Floats:
        for _ in range(SWAPS):
            x = self._least(free)
            wrong = (x < self.lower) | self._pressed(x, free)
            if not wrong.any():
                return self._unshifted(x)
            free = free ^ wrong
        # Lawson and Hanson's method, which goes downhill from any feasible point.
        x = np.maximum(x, self.lower)
        free = x > self.lower
        tried: set[bytes] = set()
        for _ in range(20 * len(x) + 50):
            best = self._least(free)
            if (below := np.flatnonzero(best < self.lower)).size:
                parts = (x - self.lower)[below] / (x - best)[below]
                x = np.maximum(x + parts.min() * (best - x), self.lower)
                free[below[parts <= parts.min()]] = False
                continue
            x, pressed = best, self._pressed(best, free)
            # Only rounding error can bring the same planes back.
            if not pressed.any() or free.tobytes() in tried:
                return self._unshifted(x)
            tried.add(free.tobytes())
            free |= pressed
        raise Stuck
