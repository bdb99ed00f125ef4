"""Least complementary energy when some unknowns have no stiffness of their own to be eliminated by.

Those of the elements, s, are eliminated as in `linear`. The others, x, have the flexibility G, which may be singular:

    [ B K Bᵀ   C ] [ u ]   [ f + B K e ]
    [   Cᵀ    −G ] [ x ] = [     g     ]
"""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from limitpy.arrays import Bools, Floats, Ints
from limitpy.elasticity.linear import BALANCED, MOST_SWEEPS, State, Unbalanced

SHIFT = 1e-13  # for equations that depend on each other, and for ties that double each other
SCALINGS = 8
PIVOT = 1e-3  # of a column's largest entry: a smaller diagonal is passed over


def _merged(others: sparse.csr_array, ties: Bools, nodes: int) -> tuple[sparse.csr_array, Ints]:
    """From the motions that are left to those of all rows, and the unknowns that are left.

    A tie between one row and the first `nodes` rows makes that row follow them. A column's head has thousands, which
    would fill the factors.
    """
    pattern, size = (others != 0).astype(int)[nodes:], others.shape[0]
    row, column = (index.astype(int) for index in pattern.nonzero())
    single = (ties & (pattern.sum(axis=0) == 1))[column] & (pattern.sum(axis=1) == 1)[row]
    row, column = row[single] + nodes, column[single]
    pivots = others[row][:, column].diagonal()
    follow = sparse.csr_array((-1 / pivots, (row, np.arange(len(row)))), (size, len(row))) @ others[:nodes][:, column].T
    follow.resize(size, size)
    kept = np.setdiff1d(np.arange(size), row)
    return (sparse.eye_array(size) + follow).tocsc()[:, kept].tocsr(), np.setdiff1d(np.arange(len(ties)), column)


class Mixed:
    def __init__(
        self,
        balance: sparse.csr_array,
        stiffness: sparse.csr_array,
        others: sparse.csr_array,
        flexibility: sparse.csr_array,
        nodes: int,
    ) -> None:
        self._count = others.shape[1]
        self._rows, self._kept = rows, kept = _merged(others, flexibility.diagonal() == 0, nodes)
        balance, others, flexibility = (
            (rows.T @ balance).tocsr(),
            (rows.T @ others[:, kept]).tocsr(),
            flexibility[kept][:, kept],
        )
        self._balance, self._stiffness, self._others, self._flexibility = balance, stiffness, others, flexibility
        matrix = sparse.block_array([[balance @ stiffness @ balance.T, others], [others.T, -flexibility]], format="csr")
        sizes, weights = abs(matrix), np.ones(matrix.shape[0])
        for _ in range(SCALINGS):
            norms = weights * np.sqrt(sizes.power(2) @ weights**2)
            weights /= np.sqrt(np.where(norms > 0, norms, 1.0))
        self._weights = scale = sparse.diags_array(weights)
        shift = sparse.diags_array(SHIFT * np.repeat([1.0, -1.0], others.shape))
        self._factors = splu((scale @ matrix @ scale + shift).tocsc(), "COLAMD", diag_pivot_thresh=PIVOT)

    def solve(self, loads: Floats, imposed: Floats, on_others: Floats) -> tuple[State, Floats]:
        """The state of the elements and the other unknowns, for f, e and g. Raises `Unbalanced`.

        Ties that were merged are given as zero.
        """
        loads, on_others = self._rows.T @ loads, on_others[self._kept]
        balance, others, rows = self._balance, self._others, len(loads)
        stresses, motion, values = -(self._stiffness @ imposed), np.zeros(loads.shape), np.zeros(on_others.shape)
        size, before = (np.abs(loads) + abs(balance) @ np.abs(stresses)).max(axis=0, initial=1e-300), np.inf
        left, gaps = loads - balance @ stresses, on_others
        for _ in range(MOST_SWEEPS):
            step, change = np.split(
                self._weights @ self._factors.solve(self._weights @ np.vstack([left, gaps])), [rows]
            )
            motion, values = motion + step, values + change
            stresses += self._stiffness @ (balance.T @ step)
            left = loads - balance @ stresses - others @ values
            gaps = gaps + self._flexibility @ change - others.T @ step
            size = np.maximum(size, np.abs(values).max(axis=0) * on_others.any(axis=0))
            misfit = (np.abs(left) / size).max()
            if misfit < 1e-14 or misfit > 0.9 * before:
                break
            before = misfit
        if not misfit <= BALANCED:
            raise Unbalanced
        found = np.zeros((self._count, loads.shape[1]))
        found[self._kept] = values
        return State(stresses, self._rows @ motion), found

    def loose(self, rows: Ints) -> bool:
        """Whether some motion of these rows strains nothing."""
        loads = np.zeros((self._rows.shape[0], 1))
        loads[rows, 0] = np.random.default_rng(0).standard_normal(len(rows))
        try:
            self.solve(loads, np.zeros((self._balance.shape[1], 1)), np.zeros((self._count, 1)))
        except Unbalanced:
            return True
        return False
