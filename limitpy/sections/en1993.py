"""The interaction of axial force and bending in EN 1993-1-1, 6.2.9.1, as a convex surface."""

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats
from limitpy.sections.shapes import Shape
from limitpy.sections.surface import Surface

# From this web share on, the biaxial exponent 5n is far enough above 1 at the knee for an I section to need no cut.
UNCUT = 0.43


@dataclass(frozen=True)
class Curve:
    """The moment m left by an axial force n, both over their capacities.

    With x = (n − knee)/(1 − knee): m = 1 up to the knee, m = 1 − x^power as far as x = end, then straight to n = 1.
    """

    knee: float = 0.0
    power: float = 2.0
    end: float = 1.0

    def extreme(self, dn: Floats, dm: Floats) -> tuple[Floats, Floats]:
        """The (n, m) that maximises dn·n + dm·m, for dn, dm ≥ 0."""
        pull, bend = dn * (1 - self.knee), dm * self.power
        slope = np.divide(pull, bend, out=np.ones_like(pull), where=pull < bend)
        x = np.minimum(slope ** (1 / (self.power - 1)), self.end)
        n, m = self.knee + (1 - self.knee) * x, 1 - x**self.power
        squashed = dn > dn * n + dm * m
        return np.where(squashed, 1, n), np.where(squashed, 0, m)


@dataclass(frozen=True)
class CodeSurface(Surface):
    """The convex hull of a curve about each axis; with no weak curve, the strong one turned about the N axis."""

    resistances: tuple[float, float, float]
    strong: Curve
    weak: Curve | None

    def _extreme(self, directions: Floats) -> Floats:
        dn, dm, dw = abs(directions * self.resistances).T
        if self.weak is None:
            bend = np.hypot(dm, dw)
            n, moment = self.strong.extreme(dn, bend)
            bend[bend == 0] = 1
            point = np.array([n, moment * dm / bend, moment * dw / bend])
        else:
            (n1, m), (n2, w) = self.strong.extreme(dn, dm), self.weak.extreme(dn, dw)
            strong = dn * n1 + dm * m >= dn * n2 + dw * w
            point = np.array([np.where(strong, n1, n2), m * strong, w * ~strong])
        return np.sign(directions) * point.T * self.resistances


def code_surface(shape: Shape, resistances: tuple[float, float, float]) -> CodeSurface:
    """The surface of a steel shape with the plastic resistances (Np, Mp, Mp_weak)."""
    size = dict(shape.dimensions)

    def web_share(flange: float) -> float:
        return min(1 - 2 * flange / shape.area, 0.5)

    match shape.kind:
        case "rectangle":
            return CodeSurface(resistances, Curve(), Curve())
        case "tube":
            return CodeSurface(resistances, Curve(power=1.7), None)
        case "box":
            strong, weak = (Curve(knee=web_share(size[side] * size["t"]) / 2, end=0) for side in "bh")
            return CodeSurface(resistances, strong, weak)
        case "i":
            a = web_share(size["b"] * size["tf"])
            # The hull with the whole weak parabola leaves the biaxial rule beside the strong curve's knee, where that
            # rule is m² + w ≤ 1. It stays inside if w ≤ 2(1 − n)/(1 − a/2), a line that meets the parabola at `end`.
            end = (2 - 3 * a) / (2 - a) if a < UNCUT else 1
            return CodeSurface(resistances, Curve(knee=a / 2, end=0), Curve(knee=a, end=end))
    raise ValueError(
        f"EN 1993-1-1 has interaction rules for I sections, boxes, tubes and rectangles, not a {shape.kind}"
    )
