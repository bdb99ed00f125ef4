"""How the checks report: measured residuals, problems in plain words, and the guard on arrays from outside."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np

from limitpy.arrays import Floats

Factors = Mapping[str, float]  # load case -> factor


class Unusable(Exception):
    """Evidence so malformed that nothing can be measured on it. It never leaves the package."""


@dataclass
class Findings:
    """What the checks of one half of a proof have found."""

    residuals: dict[str, float] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)

    def measure(self, kind: str, values: Floats, allowance: float, describe: Callable[[int], str]) -> None:
        """Record the worst of `values`; if it exceeds the allowance, `describe` says what is wrong at its index."""
        values = np.where(np.isnan(values), np.inf, values)
        worst = float(values.max(initial=0.0))
        self.residuals[kind] = max(worst, self.residuals.get(kind, 0.0))
        if worst > allowance:
            where = describe(int(values.argmax()))
            self.problems.append(f"{where} ({kind} {worst:.10g}, allowed {allowance:.10g})")


@dataclass(frozen=True)
class Work:
    """The balance of a mechanism."""

    dissipation: float
    fixed: float
    scaled: float
    negligible: float  # work below this counts as none


def share(values: Floats, scale: float) -> Floats:
    """`values / scale`, where nothing is no share even of a zero scale."""
    return np.where(values == 0, 0.0, values / np.float64(scale))


def is_number(value: object) -> bool:
    """Whether `value` is a finite real number."""
    try:
        return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
    except OverflowError:
        return False


def number(value: Any, name: str) -> float:
    if not is_number(value):
        raise Unusable(f"{name} is not a finite number")
    return float(value)


def floats(value: object, name: str, *shape: int | None) -> Floats:
    """Finite numbers of the given shape, in which None stands for any length."""
    array = _shaped(value, name, "fiu", "numbers", shape).astype(float)
    if not np.isfinite(array).all():
        raise Unusable(f"{name} are not all finite")
    return array


def indices(value: object, name: str, count: int, *shape: int | None) -> Floats:
    """Whole numbers from 0 up to `count`."""
    array = _shaped(value, name, "iu", "whole numbers", shape)
    if array.size and (array.min() < 0 or array.max() >= count):
        raise Unusable(f"{name} are not all from 0 to {count - 1}")
    return array.astype(np.int64)


def flags(value: object, name: str, *shape: int | None) -> Floats:
    return _shaped(value, name, "b", "true or false", shape).astype(bool)


def _shaped(value: object, name: str, kinds: str, meaning: str, shape: tuple[int | None, ...]) -> Floats:
    if not isinstance(value, np.ndarray) or (value.size and value.dtype.kind not in kinds):
        raise Unusable(f"{name} are not an array of {meaning}")
    if value.ndim != len(shape) or any(want not in (None, got) for want, got in zip(shape, value.shape, strict=True)):
        wanted = " × ".join("any" if length is None else str(length) for length in shape)
        raise Unusable(f"{name} have the shape {value.shape}, not {wanted}")
    return np.asarray(value)
