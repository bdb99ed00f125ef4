"""Point loads that push a Johansen slab into a pyramid or a cone, with sagging lines from the load to the supports.

Let ψ be the angle between a ray from the load and the normal of the support that it meets. On a slab that is simply
supported all round, the field of m across the rays and −m tan²ψ along them carries the load of the cone. So the cone
is exact where m_top ≥ m tan²ψ on every ray. Otherwise a fan cuts off the oblique parts at a lower load.
"""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from limitpy.validity import between, not_negative, one_of, positive, whole_from

RAYS = 2**16
"""A curve is taken as the polygon on this many rays, which needs no derivatives and allows corners."""

HOGGING_SHARE = 1e-6
"""The part of the work that rounding may put into hogging lines, along the straight sides of a convex support."""


def point_load_polygon(outline: ArrayLike, at: ArrayLike, *, m: float) -> float:
    """Upper bound: m Σ (cot α + cot β), for a load `at` a point inside a simply supported convex polygon.

    α and β are the angles between the yield line to a corner and the two sides there. The `outline` lists the corners
    in either direction. Exact if m_top ≥ m cot²α for every acute α and β.
    """
    positive(m=m)
    corners, load = np.asarray(outline, dtype=float), np.asarray(at, dtype=float)
    if corners.shape[1:] != (2,) or load.shape != (2,) or not np.isfinite([*corners, load]).all():
        raise ValueError("outline must be a list of finite points [x, y], and at must be one.")
    # A model file may repeat the first corner at the end.
    corners = corners[(corners != np.roll(corners, 1, axis=0)).any(axis=1)]
    return m * float(_folds((corners - load) @ np.array([1, 1j])).sum())


def point_load_curve(
    support: Callable[[float], float], *, m: float, outline: Callable[[float], float] | None = None
) -> float:
    """Upper bound: m ∫ (1 + 2r′²/r² − r″/r)(p/r) dθ, for a load inside a convex line of simple support.

    `support` is r(θ) and `outline` is p(θ) ≥ r(θ): the distances from the load to the support and to the slab's edge,
    for θ in radians from 0 to 2π. Without an `outline` the slab ends at the support, the load is m ∫ (1 + r′²/r²) dθ,
    and it is exact if m_top ≥ m r′²/r² all round.

    The integral is good to about 1e-8 on a smooth support, and to about 1e-4 on one with corners.
    """
    positive(m=m)
    angles = np.linspace(0, 2 * np.pi, RAYS, endpoint=False)
    r = np.array([support(angle) for angle in angles.tolist()], dtype=float)
    p = r if outline is None else np.array([outline(angle) for angle in angles.tolist()], dtype=float)
    if not (np.isfinite([r, p]).all() and (r > 0).all()):
        raise ValueError("support and outline must give a positive, finite distance at every angle.")
    if (p < r * (1 - 1e-9)).any():
        raise ValueError("The support must lie within the outline.")
    return m * float(_folds(r * np.exp(1j * angles)) @ (p / r))


def _folds(corners: NDArray[np.complex128]) -> NDArray[np.float64]:
    """cot α + cot β at each corner, given as x + iy from the load: its line's length times rotation, per unit sag."""
    ahead = np.roll(corners, -1)
    sweeps = corners.conj() * ahead
    one_way = (sweeps.imag > 0).all() or (sweeps.imag < 0).all()
    if not one_way or round(abs(np.angle(sweeps).sum()) / (2 * np.pi)) != 1:
        raise ValueError("The support must be convex, with the load strictly inside it.")
    sides, doubled_areas = ahead - corners, np.abs(sweeps.imag)
    at_start, at_end = -(corners.conj() * sides).real / doubled_areas, (ahead.conj() * sides).real / doubled_areas
    folds = at_start + np.roll(at_end, 1)
    if -folds[folds < 0].sum() > HOGGING_SHARE * folds.sum():
        raise ValueError("The support must be convex.")
    return folds


def point_load_regular_polygon(sides: int, *, m: float) -> float:
    """Upper bound: 2k tan(π/k) m, at the centre of a simply supported regular polygon of k `sides`.

    Exact if m_top ≥ m tan²(π/k), as it is with m_top = m for all but the triangle.
    """
    whole_from(3, sides=sides)
    positive(m=m)
    return 2 * sides * math.tan(math.pi / sides) * m


def point_load_rectangle(length: float, width: float, *, m: float) -> float:
    """Upper bound: 4 (b/h + h/b) m, at the centre of a simply supported rectangle b × h.

    Exact if m_top ≥ m (b/h)², where b is the longer side.
    """
    positive(length=length, width=width, m=m)
    return 4 * (length / width + width / length) * m


def point_load_circle(radius: float, eccentricity: float = 0.0, *, m: float) -> float:
    """Upper bound: 2πm R/√(R² − e²), at e ≤ R/√2 from the centre of a simply supported circle.

    Exact if m_top ≥ m e²/(R² − e²), as it is with m_top = m over the whole range.
    """
    positive(radius=radius, m=m)
    between(0, radius / math.sqrt(2), eccentricity=eccentricity)
    return 2 * math.pi * m / math.sqrt(1 - (eccentricity / radius) ** 2)


def point_load_ellipse(length: float, width: float, *, m: float, at: Literal["center", "focus"] = "center") -> float:
    """Upper bound, for a simply supported ellipse whose axes are in the ratio a/b ≥ 1, given in either order.

    At the centre it is πm (a/b + b/a), for a/b ≤ 1 + √2, and exact if m_top ≥ m. At a focus it is 2πm a/b, for any
    a/b, and exact if m_top ≥ m (a²/b² − 1).
    """
    positive(length=length, width=width, m=m)
    one_of("center", "focus", at=at)
    ratio = max(length / width, width / length)
    if at == "focus":
        return 2 * math.pi * ratio * m
    between(1, 1 + math.sqrt(2), **{"The ratio of the axes": ratio})
    return math.pi * (ratio + 1 / ratio) * m


def point_load_square_on_ring(side: float, radius: float, *, m: float) -> float:
    """Upper bound: 4 ln(1 + √2) m L/R, at the centre of a square of side L on a concentric ring of R ≤ L/2."""
    positive(side=side, radius=radius, m=m)
    between(0, side / 2, radius=radius)
    return 4 * math.asinh(1) * side / radius * m


def point_load_free_arc(angle: float, *, m: float, m_top: float) -> float:
    """Upper bound, at the centre of a circle that is simply supported but for a free arc of `angle` 2φ < 360°.

    A cone gives 2 (π − φ + sin φ) m. Once over half the rim is free, a hogging fold between the ends of the support
    gives 2 |tan φ| m_top, and the lesser is returned. With m_top = m that is the fold from φ ≈ 116.5°.
    """
    positive(m=m)
    not_negative(m_top=m_top)
    if not 0 <= angle < 360:
        raise ValueError(f"angle must be at least 0 and less than 360, not {angle}.")
    phi = math.radians(angle / 2)
    cone = 2 * (math.pi - phi + math.sin(phi)) * m
    return min(cone, 2 * abs(math.tan(phi)) * m_top) if angle > 180 else cone


def point_load_rim_columns(columns: int, *, m: float) -> float:
    """Upper bound: 2k sin(π/k) m, at the centre of a circle on k ≥ 3 point `columns` equally spaced round its rim.

    The yield lines run midway between the columns. Four columns give 4√2 m.
    """
    whole_from(3, columns=columns)
    positive(m=m)
    return 2 * columns * math.sin(math.pi / columns) * m
