"""The strength of a member's cross-section under (N, M, M_weak, T, V, V_weak).

Every interaction rule is a few inequalities in the sizes a = (n, m, w, t, v), each force over its capacity:

    weights·a + (the sum of the squares of some sizes) ≤ 1.

The rules of a section's own surface have two more sizes: its gauge g, and x = max(0, 2v − 1).
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.program import ConicForm

N, M, W, T, V, G, X = range(7)
STEP = 1e-7  # of a capacity, for slopes
Row = tuple[dict[int, float], tuple[int, ...]]  # the weights of sizes, and which sizes are squared


def inequalities(rule: str, shear: bool) -> list[Row]:
    """The rule's inequalities; `shear` lets v into them."""
    plain, squared = ({V: 1.0}, (V,)) if shear else ({}, ())
    rules: dict[str, list[Row]] = {
        "none": [({size: 1.0}, ()) for size in (N, M, W, T)],
        "linear": [({N: 1.0, M: 1.0, W: 1.0, T: 1.0} | plain, ())],
        "parabolic": [({M: 1.0, W: 1.0, T: 1.0} | plain, (N,))],
        "elliptic": [({}, (N, M, W, T, *squared))],
        "aisc": [({N: 1.0, M: 8 / 9, W: 8 / 9}, squared), ({N: 0.5, M: 1.0, W: 1.0}, squared), ({T: 1.0}, ())],
        "en1993": [({G: 1.0}, (X,) if shear else ()), ({T: 1.0}, ())],
        "section": [({}, (G, T, *squared))],
    }
    return rules[rule] + ([] if shear else [({V: 1.0}, ())])


def parabola(rise: Floats, height: Floats) -> Floats:
    """The largest value of rise·x + height·(1 − x²) for x in [0, 1]."""
    x = np.minimum(rise, 2 * height) / np.where(height > 0, 2 * height, 1.0)
    return np.where(rise >= 2 * height, rise, rise * x + height * (1 - x * x))


@dataclass(frozen=True)
class Interaction:
    """Capacities (points, 2, 6) for positive and negative forces, joined by a rule.

    All points of a batch have their zero, unlimited and unequal capacities in the same places. A zero capacity has no
    gauge, so a force against it is measured by `hair` (6,).
    """

    rule: str
    shear: bool
    capacities: Floats
    hair: Floats
    unit: Floats  # (6,) typical sizes of the forces

    def take(self, index: Ints) -> Self:
        return replace(self, capacities=self.capacities[index])

    @cached_property
    def _inverse(self) -> Floats:
        return 1 / np.where(self.capacities > 0, self.capacities, np.inf)

    def sizes(self, forces: Floats) -> Floats:
        """(n, m, w, t, v) at each point."""
        ratios = np.maximum(forces * self._inverse[:, 0], -forces * self._inverse[:, 1])
        return np.column_stack([ratios[:, :V], np.hypot(ratios[:, 4], ratios[:, 5])])

    def forbidden(self, forces: Floats) -> Floats:
        """The largest force against a zero capacity, in hairs."""
        zero = self.capacities[:1] == 0
        if not zero.any():
            return np.zeros(len(forces))
        return (np.stack([forces, -forces], axis=1) * (zero / self.hair)).max(axis=(1, 2))

    def gauge(self, forces: Floats) -> Floats:
        sizes, gauge = self.sizes(forces), self.forbidden(forces)
        for weights, squared in inequalities(self.rule, self.shear):
            linear = sizes[:, list(weights)] @ np.array(list(weights.values()))
            if squared:
                linear = (linear + np.sqrt(linear**2 + 4 * (sizes[:, list(squared)] ** 2).sum(axis=1))) / 2
            gauge = np.maximum(gauge, linear)
        return gauge

    def ceiling(self, forces: Floats, floor: Floats) -> Floats:
        """The gauge, or anything between it and `floor` where it is lower than that."""
        return self.gauge(forces)

    def normal(self, forces: Floats) -> Floats:
        """The slope of the gauge: the direction of the strain where the ray of each force leaves the domain."""
        return self._slopes(self.gauge, forces)

    def _slopes(self, gauge: Callable[[Floats], Floats], forces: Floats) -> Floats:
        """By central differences, which on an edge give the mean of its faces."""
        inverse, slopes = self._inverse.max(axis=1), np.zeros_like(forces)
        for force in np.flatnonzero(inverse.any(axis=0)):
            step = np.outer(STEP / inverse[:, force], np.arange(6) == force)
            slopes[:, force] = (gauge(forces + step) - gauge(forces - step)) / (2 * step[:, force])
        return slopes

    def works(self, strains: Floats) -> Floats:
        """The work (5, points) of each force alone at its capacity. Unlimited capacities must not be strained."""
        limited = np.where(np.isfinite(self.capacities), self.capacities, 0.0)
        works = np.maximum(strains * limited[:, 0], -strains * limited[:, 1])
        return np.vstack([works[:, :V].T, np.hypot(works[:, 4], works[:, 5])])

    def support(self, strains: Floats) -> Floats:
        n, m, w, t, v = self.works(strains)
        inside, beside = (v, 0.0) if self.shear else (0 * v, v)
        match self.rule:
            case "none":
                return n + m + w + t + v
            case "linear":
                return np.max([n, m, w, t, inside], axis=0) + beside
            case "parabolic":
                return parabola(n, np.max([m, w, t, inside], axis=0)) + beside
            case "elliptic":
                return np.linalg.norm([n, m, w, t, inside], axis=0) + beside
        bending = np.maximum(m, w)
        return parabola(inside, np.max([n, bending, 0.2 * n + 0.9 * bending], axis=0)) + t + beside

    def conic(self) -> ConicForm:
        return Statement(inequalities(self.rule, self.shear), self.capacities[0], self.unit).form(self._inverse)

    def faces(self) -> tuple[Floats, Floats] | None:
        """If the domain is flat, its faces normal·σ ≤ limit: normals (points, faces, 6) and limits (points, faces).

        A circle of shear that stands alone needs no faces: under a uniform load, shear peaks at the ends of a span.
        """
        # A cone would let a parabola cross a zero face at a slope of the square root of the solver's tolerance.
        if (self.capacities[0] == 0).any():
            return None
        form = self.conic()
        if (form.cones or form.spare.size) and (self.shear or self.rule not in ("none", "linear", "aisc")):
            return None
        flat = np.flatnonzero(~form.spare[: form.linear].any(axis=1))
        return form.stress[:, flat], form.limit[:, flat]


class Statement:
    """Writes a rule as a cone, once for a whole batch.

    A row is an affine expression that must lie in the cone. Its entries multiply, in order: each force over its
    positive capacity, minus each force over its negative capacity, each force as it is, 1, and the spares, g first.
    """

    RAW, ONE, WIDTH = 12, 18, 32

    def __init__(self, rows: list[Row], capacities: Floats, unit: Floats) -> None:
        self._basis = np.eye(self.WIDTH)
        self._limited = np.isfinite(capacities) & (capacities > 0)
        self._even = capacities[0] == capacities[1]
        self._spares = int(any(G in (*weights, *squared) for weights, squared in rows))
        self._zero: list[Floats] = []
        self._linear: list[Floats] = []
        self._cones: list[list[Floats]] = []
        for force, (positive, negative) in enumerate((capacities == 0).T):
            raw = self._basis[self.RAW + force] / unit[force]
            if positive and negative:
                self._zero.append(raw)
            elif positive or negative:
                self._linear.append(-raw if positive else raw)
        for weights, squared in rows:
            self._require(weights, squared)

    def _spare(self) -> Floats:
        self._spares += 1
        return self._basis[self.ONE + self._spares]

    def _branches(self, size: int) -> list[Floats]:
        """Expressions whose largest is this size; none if it is always zero."""
        if size == G:
            return [self._basis[self.ONE + 1]]
        if size == X:
            return [2 * branch - self._basis[self.ONE] for branch in self._branches(V)]
        forces = [force for force in ([size] if size < V else [4, 5]) if self._limited[:, force].any()]
        if len(forces) == 2:
            length = self._spare()
            self._cones.append([length, self._basis[4], self._basis[5]])
            return [length]
        return [self._basis[6 * sign + force] * self._limited[sign, force] for force in forces for sign in (0, 1)]

    def _roots(self, size: int) -> list[Floats]:
        """Expressions whose squares add up to the square of this size."""
        forces = {V: [4, 5], G: [], X: []}.get(size, [size])
        if forces and self._even[forces].all():
            return [self._basis[force] for force in forces if self._limited[0, force]]
        branches = self._branches(size)
        if size == G or not branches:
            return branches
        root = self._spare()
        self._linear += [root - branch for branch in branches]
        return [root]

    def _require(self, weights: dict[int, float], squared: tuple[int, ...]) -> None:
        one = room = self._basis[self.ONE]
        terms = [[weight * branch for branch in self._branches(size)] for size, weight in weights.items()]
        terms = [branches for branches in terms if branches]
        roots = [root for size in squared for root in self._roots(size)]
        if roots and not terms:
            if len(roots) == 1:
                self._linear += [one - roots[0], one + roots[0]]
            else:
                self._cones.append([one, *roots])
        elif roots:
            squares = self._spare()
            self._cones.append([(squares + one) / 2, (squares - one) / 2, *roots])
            room = one - squares
        if terms:
            self._linear += [room - sum(choice) for choice in product(*terms)]

    def form(self, inverse: Floats) -> ConicForm:
        """The rows for capacities whose inverses are (points, 2, 6)."""
        in_cones = [row for cone in self._cones for row in cone]
        rows = np.reshape([*self._zero, *self._linear, *in_cones], (-1, self.WIDTH))
        stress = rows[:, 6:12] * inverse[:, None, 1] - rows[:, :6] * inverse[:, None, 0] - rows[:, self.RAW : self.ONE]
        limit = np.broadcast_to(rows[:, self.ONE], stress.shape[:2])
        spare = -rows[:, self.ONE + 1 : self.ONE + 1 + self._spares]
        return ConicForm(stress, limit, spare, len(self._zero), len(self._linear), tuple(map(len, self._cones)))
