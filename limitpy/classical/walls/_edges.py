"""Loads on the edges of a rectangle, and the values that they give Φ and its slopes there."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np
from scipy.interpolate import CubicSpline

from limitpy.arrays import Floats
from limitpy.validity import between, finite, one_of, positive

Edge = Literal["bottom", "right", "top", "left"]

EDGES: dict[Edge, tuple[int, int]] = {"bottom": (1, 0), "right": (0, 1), "top": (-1, 0), "left": (0, -1)}
"""The direction of each edge on an anticlockwise walk from the origin."""

SAMPLES = 1025
"""The points of the spline that stands for a load. It is exact for a cubic, and good to 1e-7 for ten waves."""

BALANCED = 1e-6
"""The resultant that is taken for rounding, as a share of the sum of the loads' sizes."""


@dataclass(frozen=True)
class EdgeLoad:
    """Forces `wx` and `wy` per unit length, along the axes, on the `edge` of a rectangle from `start` to `end`.

    Places are x on the bottom and the top, and y on the left and the right. By default the whole edge is loaded. Each
    force is a number or a smooth function of the place: write a jump or a kink as two loads.
    """

    edge: Edge
    _: KW_ONLY
    wx: float | Callable[[float], float] = 0.0
    wy: float | Callable[[float], float] = 0.0
    start: float = 0.0
    end: float | None = None

    def __post_init__(self) -> None:
        one_of(*EDGES, edge=self.edge)


class Boundary:
    """The outline of a rectangle under balanced loads, walked anticlockwise from the origin.

    Along it dΦ,y = wx ds/t and dΦ,x = −wy ds/t, so Φ is the moment of the loads passed so far, over the thickness t.
    """

    def __init__(self, length: float, height: float, loads: Iterable[EdgeLoad], thickness: float) -> None:
        positive(length=length, height=height, thickness=thickness)
        self.length, self.height, self.thickness = length, height, thickness
        self._corners = np.cumsum([0, length, height, length, height])
        self._loads = [(load.edge, self._spline(load)) for load in loads]
        self._require_balance()

    def side(self, edge: Edge) -> float:
        return self.length if EDGES[edge][0] else self.height

    def position(self, edge: Edge, places: Floats) -> tuple[Floats, Floats]:
        return self._position(self._walked(edge, places))

    def values(self, edge: Edge, places: Floats) -> Floats:
        """Φ, Φ,x and Φ,y at places on an edge, (3, places). All three vanish at the middle of the bottom."""
        phi, slope_x, slope_y = self._passed(self._walked(edge, places))
        datum, tilt_x, tilt_y = self._passed(np.array([self.length / 2]))
        x, y = self.position(edge, places)
        plane = datum + tilt_x * (x - self.length / 2) + tilt_y * y
        return np.array([phi - plane, slope_x - tilt_x, slope_y - tilt_y]) / self.thickness

    def normal_stress(self, edge: Edge, place: float) -> float:
        """The tension across an edge."""
        (dx, dy), walked = EDGES[edge], self._walked(edge, np.array(place))
        acting = [w(walked) for on, w in self._loads if on == edge and w.x[0] <= walked <= w.x[-1]]
        return sum(wx * dy - wy * dx for wx, wy in acting) / self.thickness

    def _walked(self, edge: Edge, places: Floats) -> Floats:
        forward = sum(EDGES[edge]) > 0
        return self._corners[list(EDGES).index(edge)] + (places if forward else self.side(edge) - places)

    def _position(self, walked: Floats) -> tuple[Floats, Floats]:
        x = np.interp(walked, self._corners, [0, self.length, self.length, 0, 0])
        return x, np.interp(walked, self._corners, [0, 0, self.height, self.height, 0])

    def _spline(self, load: EdgeLoad) -> CubicSpline:
        """(wx, wy) as a function of the distance walked."""
        end = self.side(load.edge) if load.end is None else load.end
        between(0, self.side(load.edge), start=load.start, end=end)
        if end <= load.start:
            raise ValueError(f"end must be beyond the start at {load.start:g}, not {end}.")
        places = np.linspace(load.start, end, SAMPLES)
        wx, wy = (np.vectorize(w, [float])(places) if callable(w) else np.full(SAMPLES, w) for w in (load.wx, load.wy))
        finite(wx=np.abs(wx).max(), wy=np.abs(wy).max())
        walked = self._walked(load.edge, places)
        order = np.argsort(walked)
        return CubicSpline(walked[order], np.column_stack([wx, wy])[order])

    def _passed(self, walked: Floats) -> Floats:
        """The anticlockwise moment of the loads passed about each point, and −Σ wy and Σ wx, (3, points)."""
        total = np.zeros((3, len(walked)))
        x, y = self._position(walked)
        for edge, w in self._loads:
            reached = np.clip(walked, w.x[0], w.x[-1])
            (dx, dy), (x0, y0) = EDGES[edge], self._position(reached)
            (fx, fy), (mx, my) = w.antiderivative(1)(reached).T, w.antiderivative(2)(reached).T
            total += [mx * dy - my * dx + fx * (y - y0) - fy * (x - x0), -fy, fx]
        return total

    def _require_balance(self) -> None:
        moment, down, right = self._passed(self._corners[-1:])[:, 0]
        size = sum(np.hypot(*w(w.x).T).mean() * np.ptp(w.x) for _, w in self._loads)
        if max(abs(right), abs(down), abs(moment) / max(self.length, self.height)) > BALANCED * size:
            raise ValueError(
                f"loads must balance, reactions included, but they leave {right:.6g} along x, {0 - down:.6g} along y "
                f"and an anticlockwise moment of {moment:.6g} about the lower left corner."
            )
