"""Beams, decks, piers and arches that buckle out of their plane, twist or diverge.

EI resists the deflection in which the member buckles. Unless a function says otherwise the ends are forks: pinned,
held against twist and free to warp. Then k = π/length, and C* = GJ + ECw·k².
"""

import math
from collections.abc import Sequence

import numpy as np

from limitpy.arrays import Floats
from limitpy.validity import between, finite, not_negative, one_of, positive

_TORQUES = {"pinned": 2 * math.pi, "fixed": 8.986818915818128}  # Twice the root of tan x = x.
_CANTILEVER = 4.012599343578  # Twice the first zero of the Bessel function of order −1/4.


def _twisting(GJ: float, ECw: float, length: float) -> float:
    """C*."""
    positive(length=length)
    not_negative(GJ=GJ, ECw=ECw)
    return GJ + ECw * (math.pi / length) ** 2


def critical_moment(EI: float, GJ: float, ECw: float, length: float) -> float:
    """The uniform moment k√(EI·C*) of Prandtl and Michell."""
    positive(EI=EI)
    return math.sqrt(EI * _twisting(GJ, ECw, length)) * math.pi / length


def critical_load_height(GJ: float, ECw: float, length: float) -> float:
    """k²C*: the load per unit length times its height above the shear centre that alone twists the member over."""
    return _twisting(GJ, ECw, length) * (math.pi / length) ** 2


def wind_slopes(
    speed: float, density: float, width: float, lift_slope: float = 2 * math.pi, moment_slope: float = math.pi / 2
) -> tuple[float, float]:
    """Γp and Γm, the lift and the torque per unit length and radian of twist. The defaults are a flat plate's."""
    positive(density=density, width=width)
    finite(speed=speed, lift_slope=lift_slope, moment_slope=moment_slope)
    pressure = density * speed**2 / 2
    return pressure * width * lift_slope, pressure * width**2 * moment_slope


def divergence_speed(
    GJ: float, ECw: float, length: float, density: float, width: float, moment_slope: float = math.pi / 2
) -> float:
    """Reissner's wind speed, at which Γm = k²C*. Flutter, which may come first, is not covered."""
    positive(moment_slope=moment_slope)
    return math.sqrt(critical_load_height(GJ, ECw, length) / wind_slopes(1, density, width, 0, moment_slope)[1])


def girders_warping(EI: Sequence[float], offsets: Sequence[float]) -> float:
    """ΣEI·e², which girders at the offsets e from the centre of a deck add to its ECw."""
    if len(EI) != len(offsets):
        raise ValueError(f"offsets must be as many as the girders, {len(EI)}, not {len(offsets)}.")
    for stiffness, offset in zip(EI, offsets, strict=True):
        positive(EI=stiffness)
        finite(offsets=offset)
    return sum(stiffness * offset**2 for stiffness, offset in zip(EI, offsets, strict=True))


def critical_torque(EI: float, EI_weak: float, length: float, ends: str = "pinned") -> float:
    """Greenhill's 2π√(EI·EI_weak)/length, for a torque that keeps its direction. `fixed` ends have 8.987 for 2π."""
    positive(EI=EI, EI_weak=EI_weak, length=length)
    one_of(*_TORQUES, ends=ends)
    return _TORQUES[ends] * math.sqrt(EI * EI_weak) / length


def critical_factor_deck(
    EI: float,
    GJ: float,
    ECw: float,
    length: float,
    *,
    compression: float = 0.0,
    radius: float = 0.0,
    moment: float = 0.0,
    load_height: float = 0.0,
    lift: float = 0.0,
    torque: float = 0.0,
) -> float:
    """The lowest positive real root λ for one half wave under all of these at once, or infinity if there is none.

        (EI·k⁴ − λN·k²)((C* − λN·i²)k² − λ(γ + Γm)) = λ²M·k²(M·k² + Γp)

    N is the `compression`, i the polar `radius`, M a uniform `moment` about the other axis, γ the `load_height`, and
    Γp and Γm the `lift` and `torque` of `wind_slopes`.
    """
    positive(EI=EI)
    not_negative(radius=radius)
    finite(compression=compression, moment=moment, load_height=load_height, lift=lift, torque=torque)
    twisting = critical_load_height(GJ, ECw, length)
    positive(**{"GJ or ECw": twisting})
    k2 = (math.pi / length) ** 2
    bend, twist = compression / (EI * k2), (compression * radius**2 * k2 + load_height + torque) / twisting
    coupling = moment * (moment * k2 + lift) / (EI * k2 * twisting)
    # In μ = 1/λ the equation is (μ − bend)(μ − twist) = coupling.
    square = (bend - twist) ** 2 + 4 * coupling
    largest = (bend + twist + math.sqrt(square)) / 2 if square >= 0 else 0.0
    return 1 / largest if largest > 0 else math.inf


def critical_load_cantilever(EI: float, GJ: float, length: float) -> float:
    """4.013√(EI·GJ)/length², on the centroid at the tip of a narrow cantilever."""
    positive(EI=EI, GJ=GJ, length=length)
    return _CANTILEVER * math.sqrt(EI * GJ) / length**2


def critical_factor_pier(
    EI: float, GJ: float, ECw: float, length: float, compression: float, moment: float, radius: float = 0.0
) -> float:
    """For a cantilever with a uniform, quasi-tangential moment: (EI·k² − λN)(C* − λN·i²) = λ²M², with k = π/2l."""
    positive(length=length)
    return critical_factor_deck(EI, GJ, ECw, 2 * length, compression=compression, radius=radius, moment=moment)


def critical_pressure_arch(EI: float, radius: float, opening: float) -> float:
    """A two-hinged circular arch in its plane, under a pressure that follows it: EI((π/ψ)² − 1)/R³.

    `opening` is the whole angle 2ψ, in degrees.
    """
    positive(EI=EI, radius=radius, opening=opening)
    between(0, 360, opening=opening)
    return EI * ((360 / opening) ** 2 - 1) / radius**3


def critical_pressure_arch_sideways(EI: float, GJ: float, radius: float, opening: float) -> float:
    """The same arch out of its plane: EI·GJ(κ² − 1)²/((EI + GJ·κ²)R³), with κ = π/2ψ. A semicircle carries nothing."""
    positive(EI=EI, GJ=GJ, radius=radius, opening=opening)
    between(0, 180, opening=opening)
    square = (180 / opening) ** 2
    return EI * GJ * (square - 1) ** 2 / ((EI + GJ * square) * radius**3)


def unbraced_lengths(moment: Floats | float, EI: Floats | float, GJ: Floats | float, ECw: Floats | float) -> Floats:
    """The lengths at which these are the `critical_moment`."""
    return math.pi * np.sqrt((EI * GJ + np.sqrt((EI * GJ) ** 2 + 4 * EI * ECw * moment**2)) / (2 * moment**2))


def aisc_moment(Mp: float, Me: float, Np: float, EI: float, GJ: float, ECw: float, length: float) -> float:
    """The nominal uniform moment of a compact I by AISC 360 F2. `Me` is at first yield and `Np` the squash load.

    It is Mp up to Lp = 1.76√(EI/Np), falls straight to 0.7 Me at the length where that is the `critical_moment`, and
    is the critical moment beyond.
    """
    positive(Mp=Mp, Me=Me, Np=Np, **{"GJ or ECw": GJ + ECw})
    critical_moment(EI, GJ, ECw, length)
    return float(aisc_moments(Mp, Me, Np, EI, GJ, ECw, np.asarray(length)))


def aisc_moments(
    Mp: float, Me: float, Np: float, EI: float, GJ: float, ECw: float, lengths: Floats, gradient: Floats | float = 1.0
) -> Floats:
    """`aisc_moment` for many lengths, times the `gradient` factor Cb and at most Mp."""
    residual = 0.7 * min(Me, Mp)
    plastic = 1.76 * math.sqrt(EI / Np)
    elastic = float(unbraced_lengths(residual, EI, GJ, ECw))
    critical = math.pi / lengths * np.sqrt(EI * (GJ + ECw * (math.pi / lengths) ** 2))
    falling = np.interp(lengths, [min(plastic, elastic), elastic], [Mp, residual])
    inelastic = np.where((plastic < lengths) & (lengths < elastic), falling, np.inf)
    return np.minimum(gradient * np.minimum(inelastic, critical), Mp)
