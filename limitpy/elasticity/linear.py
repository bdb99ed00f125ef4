"""The stresses of least complementary energy, for any structure that is made of elements.

    minimise ½ sᵀ F s + eᵀ s   subject to   B s = f

F is the flexibility and e the imposed deformation. The multipliers u are the displacements: F s + e = Bᵀ u.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from limitpy.arrays import Bools, Floats, Ints

# Rows may be empty or dependent, and a motion may be free, so the stiffness is shifted by a little more than rounding
# error. The sweeps take the shift out again.
SHIFT = 1e-14
MOST_SWEEPS = 40
BALANCED = 1e-7  # of the loads: more than this left over means that they cannot be carried
NOISE = 1e-12  # of the largest stress
RELIEVED = 1e-14  # of the stress that an imposed deformation causes when it is wholly restrained
STILL = 1e-9  # of the largest stress: a smaller change means that the rigid parts have lost their strain
# In the stiffness of an open gap: it makes the gaps unique, and later passes take it out again.
GIVE, PASSES = 1e-11, 4


class Unbalanced(Exception):
    """The structure cannot carry these loads: they drive a motion that nothing resists."""


class Locked(Exception):
    """Rigid parts hold each other, so that a force is without limit. The argument is the unknown of that force."""


def blocks(matrices: Floats, columns: Ints) -> sparse.csr_array:
    """The matrices (elements, n, n) of elements whose unknowns (elements, n) are all their own."""
    element, row, column = np.nonzero(matrices)
    entries = matrices[element, row, column], (columns[element, row], columns[element, column])
    return sparse.csr_array(entries, (columns.size, columns.size))


@dataclass(frozen=True)
class State:
    """One column for each loading."""

    stresses: Floats
    motion: Floats


class Elastic:
    """Equilibrium B with the elements' stiffness F⁻¹, factorised once.

    The unknowns marked `rigid` have no flexibility. Their stiffness must be large: it sets how fast the strain that it
    lets through is taken out again, and how they share a force that equilibrium leaves open.
    """

    def __init__(self, balance: sparse.csr_array, stiffness: sparse.csr_array, rigid: Bools | None = None) -> None:
        self.balance, self.stiffness, self._rigid = balance, stiffness, rigid
        matrix = balance @ stiffness @ balance.T
        diagonal = matrix.diagonal()
        # A row of mere rounding error must not be blown up into a real equation.
        self._real = (abs(balance) @ (stiffness.diagonal() > 0) > 1e-12) & (diagonal > 0)
        self._weights = sparse.diags_array(self._real / np.sqrt(np.where(self._real, diagonal, 1.0)))
        scaled = self._weights @ matrix @ self._weights + SHIFT * sparse.eye_array(len(diagonal))
        self._factors = splu(scaled.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})

    def solve(self, loads: Floats, imposed: Floats) -> State:
        """For loads (rows, loadings) and imposed deformations (unknowns, loadings).

        Raises `Unbalanced` or `Locked`.
        """
        restrained = -(self.stiffness @ imposed)
        stresses, motion = self._balanced(loads, restrained)
        relieved = RELIEVED * np.abs(restrained).max(axis=0)
        if self._rigid is not None and self._rigid.any():
            # Each pass imposes the opposite of the strain that the last one left in the rigid parts.
            change = stresses * self._rigid[:, None]
            for _ in range(MOST_SWEEPS):
                change, step = self._balanced(0 * loads, change)
                stresses, motion, change = stresses + change, motion + step, change * self._rigid[:, None]
                left = np.abs(change) - relieved - STILL * np.abs(stresses).max(axis=0)
                if left.max() <= 0:
                    break
            else:
                raise Locked(int(left.max(axis=1).argmax()))
        noise = NOISE * np.abs(stresses).max(axis=0) + relieved
        return State(np.where(np.abs(stresses) > noise, stresses, 0.0), motion)

    def _balanced(self, loads: Floats, restrained: Floats) -> tuple[Floats, Floats]:
        stresses, motion, before = restrained.copy(), np.zeros(loads.shape), np.inf
        size = (np.abs(loads) + abs(self.balance) @ np.abs(restrained)).max(axis=0, initial=1e-300)
        left = loads - self.balance @ stresses
        for _ in range(MOST_SWEEPS):
            step = self._weights @ self._factors.solve(self._weights @ left)
            motion += step
            # Stresses are added up step by step: from the whole motion, those of stiff members would be lost.
            stresses += self.stiffness @ (self.balance.T @ step)
            left = loads - self.balance @ stresses
            misfit = (np.abs(left) / size).max(initial=0.0)
            if misfit < 1e-15 or misfit > 0.9 * before:
                break
            before = misfit
        if not misfit <= BALANCED:
            raise Unbalanced
        return stresses, motion

    def loose(self, rows: Ints | slice = slice(None)) -> bool:
        """Whether some motion of these rows strains nothing."""
        loads = np.zeros((len(self._real), 1))
        loads[rows, 0] = (np.random.default_rng(0).standard_normal(len(loads)) * self._real)[rows]
        try:
            self._balanced(loads, np.zeros((self.balance.shape[1], 1)))
        except Unbalanced:
            return True
        return False


class Contacts:
    """Forces `rows @ s` that cannot be negative. Each has a gap, which opens when it would be."""

    def __init__(self, elastic: Elastic, rows: sparse.csr_array) -> None:
        self.rows, imposed = rows, -rows.T.toarray()
        self.opened = elastic.solve(np.zeros((elastic.balance.shape[0], rows.shape[0])), imposed)
        own = (rows @ elastic.stiffness @ rows.T).diagonal()
        self._weights = 1 / np.sqrt(np.where(own > 0, own, 1.0))
        self._matrix = self._weights[:, None] * (rows @ self.opened.stresses) * self._weights
        values, vectors = np.linalg.eigh(self._matrix)
        roots = np.sqrt(np.maximum(values, 0.0) + GIVE)[:, None]
        self._root, self._inverse = roots * vectors.T, vectors.T / roots

    def gaps(self, closed: Floats) -> Floats:
        """The gaps, from the forces that there would be with all of them closed. Raises `Unbalanced`.

        They minimise ½ gᵀ M g + qᵀ g over g ≥ 0, which is a problem of least squares in the root of M.
        """
        forces, gaps = self._weights * closed, np.zeros(len(closed))
        if forces.min() >= 0:
            return gaps
        from scipy.optimize import nnls

        for _ in range(PASSES):
            gaps = nnls(self._root, self._inverse @ (GIVE * gaps - forces), maxiter=30 * len(gaps))[0]
            worst = -(forces + self._matrix @ gaps).min() / np.abs(forces).max()
            if worst < NOISE:
                break
        if worst > BALANCED:
            raise Unbalanced
        return self._weights * gaps
