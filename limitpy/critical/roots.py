"""The lowest positive roots λ of (A − λB) x = 0, for sparse A and B.

Where both are symmetric and A is positive definite, the negative pivots of A − λB count the roots below λ (Sylvester).
That count places a shift σ just under the first root, and afterwards proves that none was skipped. The iteration is on
μ = 1 / (λ − σ), for which the wanted roots are the largest, whatever the size or the sign of the loads.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigs, eigsh, splu

from limitpy.arrays import Floats, Ints

DENSE = 120  # unknowns, up to which all roots are found at once
TIED = 1e-5  # roots that are relatively closer than this count as equal
REAL = 1e-4  # of a root: a smaller imaginary part comes from rounding a double root
MOST_ROOTS = 48  # of an unsymmetric problem, among which real ones are sought
MOST_RESTARTS = 60


@dataclass(frozen=True)
class Roots:
    """Lowest first. `proven` says that a count found no other root below the last."""

    factors: Floats
    vectors: Floats  # (unknowns, roots)
    proven: bool
    complex: tuple[tuple[complex, Floats], ...] = ()  # with their vectors; one of each pair


class Factors:
    """L D Lᵀ of a symmetric matrix or, with `pivoting`, L U of any. The unknowns are eliminated in `order`."""

    def __init__(self, matrix: sparse.csr_array, order: Ints | None = None, pivoting: bool = False) -> None:
        self.matrix, self._order = matrix, np.arange(matrix.shape[0]) if order is None else order
        ordered = sparse.csr_array(matrix)[self._order].tocsc()[:, self._order]
        method = "MMD_AT_PLUS_A" if order is None else "NATURAL"
        options = {"diag_pivot_thresh": 1e-3 * pivoting, "relax": 2, "options": {"SymmetricMode": True}}
        try:
            self._factors = splu(ordered, method, **options)
        except RuntimeError:
            # A pivot is exactly zero, and is counted as negative.
            nudge = 1e-14 * np.abs(ordered.diagonal()) + 1e-30 * abs(ordered).max()
            self._factors = splu((ordered - sparse.diags_array(nudge)).tocsc(), method, **options)
        self.symmetric = bool((self._factors.perm_r == self._factors.perm_c).all())

    @cached_property
    def negative(self) -> int:
        return int((self._factors.U.diagonal() <= 0).sum())

    def solve(self, loads: Floats) -> Floats:
        motion = np.empty(loads.shape)
        motion[self._order] = self._factors.solve(loads[self._order])
        return motion


def is_symmetric(matrix: sparse.csr_array, scale: Floats) -> bool:
    weights = sparse.diags_array(scale**-0.5)
    scaled = weights @ matrix @ weights
    return not scaled.nnz or bool(abs(scaled - scaled.T).max() <= 1e-10 * abs(scaled).max())


def _operator(size: int, apply: Callable[[Floats], Floats], check: Callable[[], None]) -> LinearOperator:
    def checked(vector: Floats) -> Floats:
        check()
        return apply(vector)

    return LinearOperator((size, size), checked, dtype=float)


def _start(size: int, attempt: int = 0) -> Floats:
    return np.random.default_rng(attempt).standard_normal(size)


def _shift(
    a: sparse.csr_array, b: sparse.csr_array, above: float, check: Callable[[], None], order: Ints | None
) -> tuple[float, Factors]:
    """A shift with no root below it, from a factor that has one at or below it."""
    shift = 0.9 * above
    for _ in range(60):
        if not (negative := (factors := Factors(a - shift * b, order)).negative):
            return shift, factors
        del factors
        check()
        shift /= 2 if negative < 3 else 5
    return 0.0, Factors(a, order)


def _above(a: sparse.csr_array, b: sparse.csr_array, ceiling: float) -> tuple[float, int]:
    """A factor that the first root does not exceed, from single unknowns, and how many of those have a root."""
    ratios = b.diagonal() / a.diagonal()
    return 1 / max(ratios.max(), 1 / ceiling), int((ratios > 1 / ceiling).sum())


def symmetric_roots(
    a: sparse.csr_array,
    b: sparse.csr_array,
    count: int,
    ceiling: float,
    guess: float,
    check: Callable[[], None],
    order: Ints | None = None,
) -> Roots:
    """Up to `count` roots below the ceiling. The first is at most `guess`. `check` may raise to stop the search."""
    size, (above, plenty) = a.shape[0], _above(a, b, ceiling)
    if plenty < 20 * count:
        count = min(count, Factors(a - ceiling * b, order).negative)
    if not count:
        return Roots(np.zeros(0), np.zeros((size, 0)), True)
    shift, factors = _shift(a, b, min(above, guess), check, order)
    shifted, inverse = factors.matrix, _operator(size, factors.solve, check)
    values, vectors, proven = np.zeros(0), np.zeros((size, 0)), False
    for attempt in range(count + 1):
        if size <= max(DENSE, 3 * count):
            try:
                values, vectors = linalg.eigh(b.toarray(), shifted.toarray())
            except linalg.LinAlgError:
                raise ArithmeticError("the stiffness is singular") from None
        else:
            # Iteration can miss a copy of a repeated root. It finds it once the others are taken out.
            known, sizes = shifted @ vectors, values
            rest = _operator(size, lambda x: b @ x - known @ (sizes * (known.T @ x)), check)  # noqa: B023
            try:
                start, room = _start(size, attempt), min(size, max(30, 3 * count) * (1 + attempt))
                found = eigsh(rest, count, shifted, None, "LA", start, room, MOST_RESTARTS, 1e-9, Minv=inverse)
            except ArpackNoConvergence as partial:
                found = partial.eigenvalues, partial.eigenvectors
            values, vectors = np.append(values, found[0]), np.hstack([vectors, found[1]])
        best = np.argsort(-values)[: (values > 1 / ceiling).sum()]
        values, vectors = values[best], vectors[:, best]
        if len(values):
            roots = shift + 1 / values[:count]
            below = Factors(a - (1 - TIED) * roots[-1] * b, order)
            if proven := below.symmetric and below.negative <= (roots < (1 - TIED / 2) * roots[-1]).sum():
                break
    if not len(values):
        raise ArithmeticError("no root converged")
    return Roots(shift + 1 / values[:count], vectors[:, :count], bool(proven))


def unsymmetric_roots(
    a: sparse.csr_array,
    b: sparse.csr_array,
    count: int,
    ceiling: float,
    check: Callable[[], None],
    order: Ints | None = None,
) -> Roots:
    """Up to `count` real roots, and the complex ones that come before the last of those."""
    size, shift = a.shape[0], 0.0
    even = (a + a.T) / 2, (b + b.T) / 2
    if not Factors(even[0], order).negative:
        # A real root makes xᵀ(A − λB)x vanish, so none lies below the first root of the symmetric parts.
        shift = _shift(*even, _above(*even, ceiling)[0], check, order)[0]
    solve = Factors(a - shift * b, order, pivoting=True).solve
    # In these unknowns all movements have one size, whatever the units.
    scale, most = np.abs(a.diagonal()) ** 0.5, max(MOST_ROOTS, 2 * count)
    for wanted in (count + 3, most):
        if size <= max(DENSE, 3 * wanted):
            values, vectors = linalg.eig(scale[:, None] * solve(b.toarray()) / scale)
        else:
            operator = _operator(size, lambda x: scale * solve(b @ (x / scale)), check)
            try:
                room = max(40, 3 * wanted)
                values, vectors = eigs(operator, wanted, None, None, "LR", _start(size), room, MOST_RESTARTS, 1e-10)
            except ArpackNoConvergence as partial:
                values, vectors = partial.eigenvalues, partial.eigenvectors
        best = np.argsort(-values.real, kind="stable")[: min(most, (values.real > 1 / ceiling).sum())]
        roots, vectors = shift + 1 / values[best], vectors[:, best] / scale[:, None]
        real = np.flatnonzero(np.abs(roots.imag) <= REAL * np.abs(roots))[:count]
        if len(real) == count:
            break
    last = roots[real[-1]].real if len(real) else np.inf
    others = np.flatnonzero((roots.imag > REAL * np.abs(roots)) & (np.abs(roots) < last))
    others = others[np.argsort(np.abs(roots[others]))][:count]
    # The two halves of a split double root hold its two shapes.
    shapes = np.where(roots[real].imag < 0, vectors[:, real].imag, vectors[:, real].real)
    return Roots(roots[real].real, shapes, False, tuple((complex(roots[i]), vectors[:, i]) for i in others))
