"""The points at which a frame's program imposes strength.

On a piece of a span the forces trace a Bézier curve, which lies in the hull of its control points. A strength domain is
convex, so the whole piece is safe if they are. Where two pieces meet, the curve lies between their control points and
needs no station of its own.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.frames.loads import powers, slopes

PIECES = 4  # cutting a piece into this many brings its control points 16 times nearer to the curve


@dataclass(frozen=True)
class Stations:
    """Each lies at the part `lean` of the piece from `low` to `high` of its span. An end is a piece of no length."""

    span: Ints
    low: Floats
    high: Floats
    lean: Floats
    corners: Floats  # (stations, corners, 2, 3): points of a section's own surface; see `SectionSurface`

    @classmethod
    def first(cls, spans: int, quadratic: Ints, cubic: Ints) -> Stations:
        """Both ends of every span, and the control points of the spans whose forces have these degrees."""
        every = np.arange(spans)
        chosen = every, every, quadratic, cubic, cubic
        places = [(0, 0, 0), (1, 1, 1), (0, 1, 1 / 2), (0, 1, 1 / 3), (0, 1, 2 / 3)]
        low, high, lean = np.repeat(places, [len(span) for span in chosen], axis=0).T
        return cls(np.concatenate(chosen), low, high, lean, np.zeros((len(low), 0, 2, 3)))

    def __getitem__(self, index: Ints) -> Stations:
        return Stations(*(array[index] for array in vars(self).values()))

    @property
    def part(self) -> Floats:
        return self.low + self.lean * (self.high - self.low)

    @property
    def weights(self) -> Floats:
        """On the powers of ξ, (stations, 4). A control point lies on the tangent at the nearer end of its piece."""
        end = np.where(self.lean > 0.5, self.high, self.low)
        return powers(end) + (self.part - end)[:, None] * slopes(end)

    def values(self, cubics: Floats) -> Floats:
        return np.einsum("pk,pkf->pf", self.weights, cubics[self.span])

    def split(self, marked: Bools) -> Stations:
        """With the pieces of the marked stations cut up."""
        piece = self.span + 1j * (self.low + self.high)
        count = np.where(np.isin(piece, piece[marked]) & (self.high > self.low), PIECES, 1)
        parent = np.repeat(np.arange(len(count)), count)
        children = self[parent]
        width = (children.high - children.low) / count[parent]
        low = children.low + width * (np.arange(len(parent)) - np.searchsorted(parent, parent))
        return replace(children, low=low, high=low + width)
