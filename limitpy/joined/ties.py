"""The forces that pass between a region and a frame. Each is an unknown that loads one part and relieves the other."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.joined.blocks import scattered
from limitpy.joined.pieces import Pieces

Entries = tuple[Floats | float, Ints, Ints]  # values, rows and columns
NONE: Entries = 0.0, np.zeros(0, int), np.zeros(0, int)


@dataclass(frozen=True)
class Ties:
    """A column for each force. Each method gives these ties and some more."""

    from_region: sparse.csr_array  # the load that it takes off each of the region's equations
    on_pieces: sparse.csr_array  # see `Pieces.loads`
    on_nodes: sparse.csr_array  # on the six global freedoms of every node, with levers in the model's units

    @classmethod
    def none(cls, equations: int, pieces: Pieces) -> Ties:
        return cls(
            *(sparse.csr_array((size, 0)) for size in (equations, pieces.loads.size, 6 * len(pieces.frame.points)))
        )

    @property
    def count(self) -> int:
        return self.on_nodes.shape[1]

    def _more(self, count: int, region: Entries = NONE, pieces: Entries = NONE, nodes: Entries = NONE) -> Ties:
        pairs = zip(vars(self).values(), (region, pieces, nodes), strict=True)
        return Ties(*(sparse.hstack([old, scattered(*new, (old.shape[0], count))], format="csr") for old, new in pairs))

    def spread(self, loads: Ints, rows: Ints, shares: Floats) -> Ties:
        """For a field: linear line forces on the pieces whose loads are these (lines, 3).

        Each is taken off the Bernstein coefficients in `rows` (lines, coefficients, axes), in `shares` (lines, axes).
        """
        columns, part = np.arange(2 * len(rows)).reshape(-1, 2), np.linspace(0, 1, rows.shape[1])
        raised = np.column_stack([1 - part, part])[:, None] * shares[:, None, :, None]
        return self._more(columns.size, (raised, rows[..., None], columns[:, None, None]), (1.0, loads[:, :2], columns))

    def lumped(self, loads: Ints, rows: Ints, shares: Floats, part: Floats) -> Ties:
        """For a mechanism: a force for each coefficient of the velocity, at these parts of the piece.

        The piece is rigid, so each acts as the linear load with the same resultant.
        """
        columns = np.arange(rows[..., 0].size).reshape(*rows.shape[:2], 1)
        pieces = np.column_stack([4 - 6 * part, 6 * part - 2]), loads[:, None, :2], columns
        return self._more(columns.size, (shares[:, None], rows, columns), pieces)

    def at_vertices(self, loads: Ints, rows: Ints) -> Ties:
        """Point forces at the starts of pieces."""
        columns = np.arange(len(rows))
        return self._more(len(rows), (1.0, rows, columns), (1.0, loads[:, 2], columns))

    def at_nodes(self, nodes: Ints, wrenches: Floats, rows: Ints) -> Ties:
        """Wrenches (ties, 6) on nodes, each for a unit load on one equation."""
        columns = np.arange(len(rows))
        on_nodes = wrenches, 6 * nodes[:, None] + np.arange(6), columns[:, None]
        return self._more(len(rows), (1.0, rows, columns), nodes=on_nodes)

    def between_nodes(self, nodes: Ints, wrenches: Floats) -> Ties:
        """Wrenches (ties, 2, 6) that balance each other, on pairs of nodes (ties, 2)."""
        on_nodes = wrenches, 6 * nodes[..., None] + np.arange(6), np.arange(len(nodes))[:, None, None]
        return self._more(len(nodes), nodes=on_nodes)
