"""Sparse matrices from arrays of blocks, and programs set side by side."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.program import Points


def scattered(values: Floats | float, rows: Ints, columns: Ints, shape: tuple[int, int]) -> sparse.csr_array:
    """The matrix with these entries. The three arrays are broadcast together, and entries at one place add up."""
    entries, rows, columns = np.broadcast_arrays(values, rows, columns)
    kept = entries != 0
    return sparse.csr_array((entries[kept].astype(float), (rows[kept], columns[kept])), shape)


def shifted(points: Points, first: int, unknowns: int) -> Points:
    """The same points in a program with this many unknowns, among which their own begin at `first`."""
    operator = points.operator
    columns = np.where(operator.indices == operator.shape[1] - 1, unknowns, operator.indices + first)
    moved = sparse.csr_array((operator.data, columns, operator.indptr), (operator.shape[0], unknowns + 1))
    return replace(points, operator=moved)
