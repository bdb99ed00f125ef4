"""The loadings that a design must carry, and the few among them that imply the rest."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from limitpy.arrays import Floats
from limitpy.model import Model

FACTOR = 1 + 1e-6  # to design for, so that a bound is still 1 after the verifier's allowances
SAME = 1e-11


@dataclass(frozen=True)
class Demand:
    """A corner of a combination or, with none, its fixed loads alone. `factors` are on the load cases."""

    combination: str
    corner: int | None
    factors: Mapping[str, float]
    name: str


def demands(model: Model, names: Sequence[str]) -> list[Demand]:
    found = []
    for name in names:
        combination, label = model.combinations[name], f"combination {name!r}"
        for corner, scaled in enumerate(combination.corners()):
            factors = {x: combination.fixed.get(x, 0.0) + FACTOR * scaled.get(x, 0.0) for x in model.loads}
            ends = ", ".join(f"{case} × {scaled[case]:g}" for case in combination.ranges)
            found.append(Demand(name, corner, factors, f"{label} with {ends}" if ends else label))
        if any(combination.fixed.values()):
            factors = {case: FACTOR * factor for case, factor in combination.fixed.items()}
            found.append(Demand(name, None, factors, f"the fixed loads of {label}"))
    return found


def _mixture(columns: Floats, target: Floats) -> Floats | None:
    """Weights that add up to at most 1 and make the target of the columns, if there are any."""
    system = np.pad(columns, ((0, 1), (0, 1)))
    system[-1] = 1.0
    weights, miss = nnls(system, np.append(target, 1.0), maxiter=50 * system.shape[1])
    return weights[:-1] if miss <= SAME else None


def essential(loads: Floats) -> tuple[list[int], list[Floats | None]]:
    """Those of the loadings (loadings, numbers) that must be designed for, and each loading as a mixture of them.

    Strength is convex and holds zero stress, so what carries some loadings carries every mixture of them.
    """
    columns = np.unique(loads.T, axis=0)
    columns = columns / np.maximum(np.abs(columns).max(axis=1, keepdims=True), 1e-300)
    kept = list(range(len(loads)))
    for index in reversed(range(len(loads))):
        others = [other for other in kept if other != index]
        if others and _mixture(columns[:, others], columns[:, index]) is not None:
            kept = others
    return kept, [_mixture(columns[:, kept], column) for column in columns.T]
