"""Elastic columns and frames."""

import math

from limitpy.validity import one_of, positive

# The fixed-pinned column's is π over the first positive root of tan x = x.
_FACTORS = {"fixed-free": 2.0, "pinned": 1.0, "fixed-pinned": math.pi / 4.493409457909064, "fixed": 0.5}
_HALVINGS = 100


def length_factor(ends: str) -> float:
    """K for the ends `fixed-free`, `pinned`, `fixed-pinned` or `fixed`."""
    one_of(*_FACTORS, ends=ends)
    return _FACTORS[ends]


def length_factor_restrained(start: float, end: float, sway: float = math.inf) -> float:
    """K for a column whose ends are held by springs. 0 is a free end and `math.inf` a rigid one.

    `start` and `end` are moments per radian in units of EI/L, and `sway` is the force for a unit sway of one end past
    the other in units of EI/L³. A column with too few springs to stand has K = infinity.
    """
    for name, value in {"start": start, "end": end, "sway": sway}.items():
        if not value >= 0:
            raise ValueError(f"{name} must be a stiffness from 0 to infinity, not {value}.")
    if start == end == sway == 0:
        return math.inf
    low, high = 0.0, 2 * math.pi
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if _stands(middle, (start, end, sway)) else (low, middle)
    return math.pi / high


def _stands(x: float, springs: tuple[float, float, float]) -> bool:
    """Whether the exact stiffness in the two end rotations and the sway is positive definite at x = L√(N/EI)."""
    half = x / 2
    # The stiffnesses for end rotations that are opposite and alike; the series avoids cancellation.
    opposite = x / math.tan(half)
    alike = 6 - x**2 / 10 - x**4 / 1400 if x < 0.02 else 2 * half**2 / (1 - half / math.tan(half))
    near, far = (alike + opposite) / 2, (alike - opposite) / 2
    stiffness = [[near, far, -alike], [far, near, -alike], [-alike, -alike, 2 * alike - x**2]]
    free = [index for index, spring in enumerate(springs) if spring < math.inf]
    rows = [[stiffness[i][j] + (springs[i] if i == j else 0) for j in free] for i in free]
    while rows:
        (pivot, *top), *rest = rows
        if pivot <= 0:
            return False
        rows = [[value - first * above / pivot for value, above in zip(row, top, strict=True)] for first, *row in rest]
    return True


def euler_load(EI: float, length: float, K: float = 1.0) -> float:
    """π²EI/(KL)². Give the EI of the weakest axis about which the column is free to bend."""
    positive(EI=EI, length=length, K=K)
    return math.pi**2 * EI / (K * length) ** 2


def euler_stress(E: float, slenderness: float) -> float:
    """π²E/s², where the slenderness s is KL over the radius of gyration."""
    positive(E=E, slenderness=slenderness)
    return math.pi**2 * E / slenderness**2


def euler_limit(E: float, fp: float) -> float:
    """π√(E/fp), the least slenderness at which Euler's stress is within the proportional limit `fp`."""
    positive(E=E, fp=fp)
    return math.pi * math.sqrt(E / fp)


def merchant_rankine(plastic: float, critical: float) -> float:
    """An estimate, and no bound, of a frame's failure factor: 1/λ = 1/plastic + 1/critical. Either may be infinite."""
    positive(**{name: value for name, value in {"plastic": plastic, "critical": critical}.items() if value != math.inf})
    inverse = 1 / plastic + 1 / critical
    return 1 / inverse if inverse else math.inf
