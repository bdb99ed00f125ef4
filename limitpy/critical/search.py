"""The lowest roots of one stage of loading, on a mesh that is refined until they settle.

The error of a root is estimated by what the two highest polynomials of the elements change in it. That is the error of
elements of degree 5, and so errs on the high side.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.critical.matrices import geometric, scales, stiffness
from limitpy.critical.mesh import Mesh
from limitpy.critical.roots import Factors, Roots, is_symmetric, symmetric_roots, unsymmetric_roots
from limitpy.critical.statics import Stage

CEILING = (
    1e7  # times the factor at which the loads' effect first rivals a stiffness: a root past this is rounding error
)
WAVE = 4.5  # radians of a buckled wave that one element follows closely enough for no mode to hide
FREE = 0.3  # of the stiffness of a mode: if the springs give more, the structure gives none
MOST_ROUNDS, BLIND_ROUNDS = 16, 3


class Unstable(Exception):
    """The structure has buckled already at the start of the stage."""


class Problem:
    """(a − λ b) x = 0, where λ is measured from the start of the stage."""

    def __init__(self, mesh: Mesh, stage: Stage, loose: bool) -> None:
        self.mesh, self.stage, self.elastic = mesh, stage, stiffness(mesh)
        self.scale, springs = scales(mesh, self.elastic)
        self.loose = loose = loose or bool(stage.slack.any() or stage.lifted.any())
        self.springs = springs * (loose | (self.elastic.diagonal() < springs))
        self.b, self._base = -geometric(mesh, stage.rate), geometric(mesh, stage.base)
        self.a = self.elastic + sparse.diags_array(self.springs) + self._base - stage.start * self.b
        self.symmetric = is_symmetric(self.b, self.scale) and is_symmetric(self._base, self.scale)

    @cached_property
    def ceiling(self) -> float:
        """Infinite if nothing could ever make the structure unstable."""
        weights = sparse.diags_array(self.scale**-0.5)
        harm = weights @ geometric(self.mesh, self.stage.rate, tension=False) @ weights
        return CEILING / size if (size := np.abs(harm.data).max(initial=0.0)) else math.inf

    def negative(self, matrix: sparse.csr_array) -> int:
        """The number of negative eigenvalues of its symmetric part."""
        return Factors((matrix + matrix.T) / 2, self.mesh.freedoms.order).negative

    def stable_to(self, factor: float) -> bool:
        """Whether it is certain that this mesh has no real root up to the factor."""
        ends = self.a, self.a - (factor - self.stage.start) * self.b
        return not self.mesh.size or not any(self.negative(each) for each in ends)

    def roots(self, count: int, guess: float, check: Callable[[], None]) -> Roots:
        """Raises `Unstable`."""
        stressed = self._base.nnz or self.stage.start
        if stressed and is_symmetric(self.a - self.elastic, self.scale) and self.negative(self.a):
            raise Unstable
        if math.isinf(self.ceiling):
            return Roots(np.zeros(0), np.zeros((self.mesh.size, 0)), True)
        order = self.mesh.freedoms.order
        if self.symmetric:
            roots = symmetric_roots(self.a, self.b, count, self.ceiling, guess, check, order)
            # By Rayleigh's quotient, the springs are taken out again of every mode that does not rest on them.
            held = np.array([self._held(motion) for motion in roots.vectors.T])
            factors = roots.factors * (1 - held * (held < FREE))
            best = np.argsort(factors, kind="stable")
            return replace(roots, factors=factors[best], vectors=roots.vectors[:, best])
        return unsymmetric_roots(self.a, self.b, count, self.ceiling, check, order)

    def _held(self, motion: Floats) -> float:
        return float(self.springs @ motion**2 / abs(motion @ (self.a @ motion)))

    def errors(self, root: complex, motion: Floats) -> Floats:
        """The share of each element in the relative error of a root."""
        left = np.append(np.abs(self.a.diagonal() - root * self.b.diagonal()) * np.abs(motion) ** 2, 0.0)
        return left[self.mesh.freedoms.finest].sum(axis=(0, 2)) / abs(np.vdot(motion, self.a @ motion))

    def rounding(self, motion: Floats) -> float:
        """The relative error that rounding and the springs may cause in a root. It is near 1 for a free motion."""
        held, doubt = self._held(motion), np.finfo(float).eps * np.abs(self.a.diagonal())
        left = held**2 if self.symmetric and held < FREE else held
        return left + float(doubt @ motion**2 / abs(motion @ (self.a @ motion)))

    def pieces(self, root: float) -> Ints:
        """Into how many each element must be cut, to follow any wave that its compression could cause at this root."""
        mesh, members = self.mesh, self.mesh.members
        thrust = np.maximum(-mesh.forces(self.stage.cubics(self.stage.start + root))[0], 0.0).max(axis=1)
        least = np.minimum(members.EI, members.EI_weak) if members.space else members.EI
        waves = np.zeros(len(mesh.elements.member))
        np.maximum.at(waves, mesh.element, np.sqrt(thrust / np.where(members.bends, least, np.inf)[mesh.member]))
        return np.minimum(np.ceil(waves * mesh.elements.length / WAVE), 8).astype(int)


@dataclass(frozen=True)
class Found:
    problem: Problem
    roots: Roots
    errors: Floats  # relative, of each real root
    settled: bool

    @property
    def factors(self) -> Floats:
        return self.problem.stage.start + self.roots.factors

    @property
    def free(self) -> bool:
        """Whether the first mode strains nothing, so that any load starts it."""
        return bool(len(self.errors)) and self.problem.rounding(self.roots.vectors[:, 0]) >= FREE


def refinements(problem: Problem, count: int, tolerance: float, check: Callable[[], None]) -> Iterator[Found]:
    """The roots on finer and finer meshes. Raises `Unstable`."""
    guess = math.inf
    for done in range(MOST_ROUNDS):
        mesh, roots = problem.mesh, problem.roots(count, guess, check)
        real = list(zip(roots.factors, roots.vectors.T, strict=True))
        shares = np.array([problem.errors(*pair) for pair in (*real, *roots.complex)]).reshape(-1, len(mesh.divisible))
        errors, pieces = shares.sum(axis=1), np.ones(len(mesh.divisible), int)
        for share in shares[errors > tolerance]:
            # The elements that are left alone hold less than half of the error that is allowed.
            order = np.argsort(share)
            pieces[order[np.cumsum(share[order]) > tolerance / 2]] = 2
        if real:
            guess, pieces = roots.factors[0], np.maximum(pieces, problem.pieces(roots.factors[-1]))
        if len(real) < count and done < BLIND_ROUNDS and math.isfinite(problem.ceiling) and not roots.complex:
            # A short stretch in compression shows no mode until it has elements of its own.
            pieces = np.maximum(pieces, np.minimum(problem.pieces(problem.ceiling), 4))
        errors = errors[: len(real)] + np.array([problem.rounding(motion) for _, motion in real])
        more = ((pieces > 1) & mesh.divisible).any()
        found = Found(problem, roots, errors, not more and bool((errors <= tolerance).all()))
        yield found
        if not more or found.free:
            return
        check()
        problem = Problem(mesh.split(pieces), problem.stage, problem.loose)
