"""The stress at which a real column fails, from the stress at which an elastic one would."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Floats
from limitpy.validity import between, not_negative, one_of, positive

LAWS = ("euler", "rankine", "tetmajer", "engesser", "karman", "en1993", "aisc")
IMPERFECTIONS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
RANKINE_STEEL = 0.00015
_PROPORTIONAL = {False: 0.8, True: 0.4}  # Of the strength, for steel and for concrete.
_HALVINGS = 100


@dataclass(frozen=True)
class Law:
    """A column law with its constants. To work in forces, give EA for `E` and multiply every stress by the area.

    Attributes:
        name: euler, rankine, tetmajer, engesser, karman, en1993 or aisc.
        E, fy: Young's modulus, and the yield or crushing stress.
        fp: The proportional limit. Tetmajer's default is 0.8 fy, or 0.4 fy for concrete. Without it, Engesser's and
            von Kármán's moduli fall from the first load on.
        fu: The stress at which the tangent modulus vanishes; `fy` by default.
        tetmajer: α and β of the line α − βs. By default it leaves Euler's curve at `fp` and reaches `fy` at 0.6 of
            that slenderness, or for concrete at none.
        rankine: α in fy/(1 + αs²); by default 0.00015, or fy/(π²E) for concrete.
        curve: The curve of EN 1993-1-1.
        form: `i` or `rectangle`, for von Kármán's modulus.
        concrete: Which of the defaults apply.
    """

    name: str
    E: float
    fy: float
    fp: float | None = None
    fu: float | None = None
    tetmajer: tuple[float, float] | None = None
    rankine: float | None = None
    curve: str = "c"
    form: str = "i"
    concrete: bool = False

    def __post_init__(self) -> None:
        one_of(*LAWS, name=self.name)
        one_of(*IMPERFECTIONS, curve=self.curve)
        one_of("i", "rectangle", form=self.form)
        given = {"E": self.E, "fy": self.fy, "fp": self.fp, "fu": self.fu, "rankine": self.rankine}
        given |= dict(zip(("alpha", "beta"), self.tetmajer or (), strict=False))
        positive(**{name: value for name, value in given.items() if value is not None})

    @property
    def proportional_limit(self) -> float:
        """`fp`, or else where Tetmajer's line meets Euler's curve, or else the default."""
        if self.fp is None and self.tetmajer is not None:
            alpha, beta = self.tetmajer
            # The line is nearest to the curve, or furthest above it, where the two are parallel.
            parallel = (2 * math.pi**2 * self.E / beta) ** (1 / 3)
            return alpha - beta * float(_root(lambda s: (alpha - beta * s) * s**2 > math.pi**2 * self.E, parallel))
        return self.fp or _PROPORTIONAL[self.concrete] * self.fy

    @property
    def line(self) -> tuple[float, float]:
        """Tetmajer's α and β."""
        if self.tetmajer is not None:
            return self.tetmajer
        fp = self.proportional_limit
        limit = math.pi * math.sqrt(self.E / fp)
        beta = (self.fy - fp) / (limit if self.concrete else 0.4 * limit)
        return fp + beta * limit, beta

    def stress(self, elastic: ArrayLike) -> Floats:
        """The failure stress for each elastic critical stress, even an infinite one. It exceeds neither that nor fy."""
        given = np.asarray(elastic, dtype=float)
        if not (given >= 0).all():
            raise ValueError("an elastic critical stress must be a number that is not negative.")
        inside = np.clip(given, 1e-30 * self.fy, 1e30 * self.fy)
        return np.minimum(self._uncapped(inside), np.minimum(given, self.fy))

    def modulus(self, stress: ArrayLike) -> Floats:
        """E(σ): the modulus with which Euler's formula gives the failure stress σ. It is zero from fy on."""
        given = np.maximum(np.asarray(stress, dtype=float), 1e-12 * self.fy)
        share = _root(lambda part: self.stress(given / part) < given, np.ones_like(given))
        return np.where(given < self.fy, self.E * share, 0.0)

    def _uncapped(self, elastic: Floats) -> Floats:
        relative = self.fy / elastic  # The square of the codes' slenderness.
        match self.name:
            case "rankine":
                alpha = self.rankine or (self.fy / (math.pi**2 * self.E) if self.concrete else RANKINE_STEEL)
                return self.fy / (1 + alpha * math.pi**2 * self.E / elastic)
            case "tetmajer":
                (alpha, beta), fp = self.line, self.proportional_limit
                return np.maximum(alpha - math.pi * beta * np.sqrt(self.E / elastic), fp)
            case "engesser" | "karman":
                fu = self.fu or self.fy
                found = _root(lambda stress: stress > elastic * self._softened(stress / fu), np.minimum(elastic, fu))
                return np.maximum(found, self.fp or 0.0)
            case "en1993":
                phi = (1 + IMPERFECTIONS[self.curve] * (np.sqrt(relative) - 0.2) + relative) / 2
                return self.fy / (phi + np.sqrt(phi**2 - relative))
            case "aisc":
                return np.where(relative <= 2.25, self.fy * 0.658 ** np.minimum(relative, 2.25), 0.877 * elastic)
        return elastic

    def _softened(self, part: Floats) -> Floats:
        tangent = np.sqrt(1 - part)
        return tangent if self.name == "engesser" else _reduced(tangent, self.form)


def _reduced(tangent: Floats, form: str) -> Floats:
    return 2 * tangent / (1 + tangent) if form == "i" else 4 * tangent / (1 + np.sqrt(tangent)) ** 2


def _root(past: Callable[[Floats], Floats], most: ArrayLike) -> Floats:
    """Where `past` turns true between 0 and `most`, by bisection."""
    high = np.asarray(most, dtype=float)
    low = np.zeros_like(high)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        beyond = past(middle)
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    return high


def rankine_stress(fy: float, slenderness: float, alpha: float = RANKINE_STEEL) -> float:
    """fy/(1 + αs²). With an allowable stress for `fy` it gives the allowable stress of the column."""
    positive(fy=fy, alpha=alpha)
    not_negative(slenderness=slenderness)
    return fy / (1 + alpha * slenderness**2)


def tetmajer_stress(elastic: float, E: float, fy: float, fp: float, line: tuple[float, float] | None = None) -> float:
    """The elastic critical stress up to `fp`, and past it α − πβ√(E/elastic), at most fy. `line` is (α, β)."""
    positive(elastic=elastic)
    return float(Law("tetmajer", E, fy, fp, tetmajer=line).stress(elastic))


def tangent_modulus(stress: float, E: float, fu: float) -> float:
    """E√(1 − stress/fu)."""
    positive(E=E, fu=fu)
    between(0, fu, stress=stress)
    return E * math.sqrt(max(1 - stress / fu, 0))


def reduced_modulus(E: float, Et: float, form: str = "rectangle") -> float:
    """Von Kármán's modulus: 4E·Et/(√E + √Et)² for a `rectangle`, and 2E·Et/(E + Et) for an ideal `i`."""
    positive(E=E)
    between(0, E, Et=Et)
    one_of("i", "rectangle", form=form)
    return E * float(_reduced(np.asarray(max(Et, 0) / E), form))


def engesser_stress(elastic: float, fu: float, fp: float | None = None) -> float:
    """The root of σ = elastic·Et(σ)/E with the `tangent_modulus`. Given `fp`, the modulus is E up to that stress."""
    positive(elastic=elastic, fu=fu)
    return float(Law("engesser", 1.0, fu, fp).stress(elastic))


def karman_stress(elastic: float, fu: float, fp: float | None = None, form: str = "rectangle") -> float:
    """The same with the `reduced_modulus`."""
    positive(elastic=elastic, fu=fu)
    return float(Law("karman", 1.0, fu, fp, form=form).stress(elastic))


def en1993_stress(elastic: float, fy: float, curve: str) -> float:
    """χ·fy of EN 1993-1-1 6.3.1.2, on the curve a0, a, b, c or d. Given Mcr and Mp, it is χLT·Mp of 6.3.2.2."""
    positive(elastic=elastic)
    return float(Law("en1993", 1.0, fy, curve=curve).stress(elastic))


def aisc_stress(elastic: float, fy: float) -> float:
    """The nominal stress of AISC 360 E3: 0.658^(fy/elastic)·fy, or 0.877·elastic once fy/elastic exceeds 2.25."""
    positive(elastic=elastic)
    return float(Law("aisc", 1.0, fy).stress(elastic))
