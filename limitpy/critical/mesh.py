"""A frame cut into elements: its fields at any place, and integrals of their products as sparse matrices."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TypeAlias

import numpy as np
from scipy import sparse

from limitpy.arrays import Bools, Floats, Ints
from limitpy.critical import basis
from limitpy.critical.freedoms import ALONG, SIDE, TWIST, UP, Freedoms
from limitpy.critical.members import Members
from limitpy.frames.loads import Spans, locate, powers

Strain: TypeAlias = tuple[int, int]  # a field, and how often it is differentiated along the member
Term: TypeAlias = tuple[Floats, Strain, Strain]

# u, v and w are along ex, ey and ez, and φ is the twist. v and w are those of the shear centre.
U, U1 = (ALONG, 0), (ALONG, 1)
V, V1, V2 = ((SIDE, order) for order in range(3))
W, W1, W2 = ((UP, order) for order in range(3))
PHI, PHI1, PHI2 = ((TWIST, order) for order in range(3))
SHORTEST = 2.0**-11  # of its member: a shorter element would drown its neighbours in rounding error


def _between(member: Ints, position: Floats) -> Spans:
    """The stretches between these places, which include both ends of every member."""
    places = np.unique(member + 1j * position)
    member, position = places.real.astype(int), places.imag
    first = np.flatnonzero(np.diff(member) == 0)
    return Spans(member[first], position[first], position[first + 1])


def _ends(*every: Spans) -> tuple[Ints, Floats]:
    member = np.concatenate([spans.member for spans in every for _ in range(2)])
    return member, np.concatenate([end for spans in every for end in (spans.start, spans.end)])


class Mesh:
    """Integrals are taken at eight points in each *cell*, the part of an element that lies in one span of the forces.

    Anything given "at the points" is an array (cells, 8), or one that broadcasts to it. `slack` members and the
    supports of `lifted` nodes are left out.
    """

    def __init__(
        self, members: Members, spans: Spans, slack: Bools, lifted: Bools, elements: Spans | None = None
    ) -> None:
        self.members, self.frame, self.spans, self.slack, self.lifted = members, members.frame, spans, slack, lifted
        self.elements = self._first() if elements is None else elements
        self.freedoms = Freedoms(members, self.elements, slack, lifted)
        self.size = self.freedoms.size

        cells = _between(*_ends(spans, self.elements))
        self.member, middle = cells.member, (cells.start + cells.end) / 2
        self.element, self.span = (self._holding(each, self.member, middle) for each in (self.elements, spans))
        self.position = cells.start[:, None] + cells.length[:, None] * basis.GAUSS
        self.weight = cells.length[:, None] * basis.WEIGHTS
        start, length = self.elements.start[self.element, None], self.elements.length[self.element, None]
        self._values = [basis.values((self.position - start) / length, length, order) for order in range(3)]
        self._first_cell = np.searchsorted(self.element, np.arange(len(self.elements.member)))

    @staticmethod
    def _holding(spans: Spans, member: Ints, position: Floats) -> Ints:
        return np.searchsorted(spans.member + 1j * spans.start, member + 1j * position, "right") - 1

    def _first(self) -> Spans:
        """An element for each span of a member that can bend, unless that would be too short."""
        spans, length = self.spans, self.frame.length
        room = np.minimum(spans.length, length[spans.member] - spans.end) > SHORTEST * length[spans.member]
        cut, every = room & self.members.bends[spans.member], np.arange(len(length))
        return _between(
            np.concatenate([every, every, spans.member[cut]]), np.concatenate([0 * length, length, spans.end[cut]])
        )

    @cached_property
    def divisible(self) -> Bools:
        member = self.elements.member
        return self.members.bends[member] & (self.elements.length >= 2 * SHORTEST * self.frame.length[member])

    def split(self, pieces: Ints | int) -> Mesh:
        """With each element cut into so many equal ones, as far as it can be."""
        old = self.elements
        most = np.where(self.divisible, old.length / (SHORTEST * self.frame.length[old.member]), 1)
        count = np.clip(pieces, 1, most).astype(int)
        parent = np.repeat(np.arange(len(count)), count)
        part = (np.arange(len(parent)) - np.searchsorted(parent, parent)) / count[parent]
        position = np.concatenate([old.start[parent] + part * old.length[parent], old.end])
        elements = _between(np.concatenate([old.member[parent], old.member]), position)
        return Mesh(self.members, self.spans, self.slack, self.lifted, elements)

    def of_members(self, values: Floats) -> Floats:
        """A value for each member, at the points. It is zero in those that are slack."""
        return (values * ~self.slack)[self.member, None]

    def forces(self, cubics: Floats) -> Floats:
        """N, M, M_weak, T, V and V_weak (6, cells, 8) at the points, from their cubics on the spans."""
        part = (self.position - self.spans.start[self.span, None]) / self.spans.length[self.span, None]
        return np.moveaxis(powers(part) @ cubics[self.span], -1, 0) * ~self.slack[self.member, None]

    def coefficients(self, motion: Floats, field: int) -> Floats:
        """Those (elements, 8) of the polynomials of `basis`, for these values of the unknowns."""
        return (self.freedoms.fields[field] @ motion).reshape(-1, basis.SIZE)

    def values(self, motion: Floats, strain: Strain) -> Floats:
        """At the points."""
        return np.einsum("cpi,ci->cp", self._values[strain[1]], self.coefficients(motion, strain[0])[self.element])

    def at(self, strain: Strain, member: Ints, position: Floats, after: Bools | bool = True) -> sparse.csr_array:
        """From the unknowns to the values at these distances along members. `after` chooses where two elements meet."""
        element, part = locate(self.elements, member, position, after)
        values = basis.values(part, self.elements.length[element], strain[1])
        columns = basis.SIZE * element[:, None] + np.arange(basis.SIZE)
        field = self.freedoms.fields[strain[0]]
        rows = values.ravel(), columns.ravel(), basis.SIZE * np.arange(len(element) + 1)
        return sparse.csr_array(rows, (len(element), field.shape[0])) @ field

    def vector(self, terms: Iterable[tuple[Floats, Strain]]) -> Floats:
        """The vector f for which fᵀx is the integral of Σ c·a(x), over the terms (c at the points, a)."""
        total = np.zeros(self.size)
        for factor, (field, order) in terms:
            cells = np.einsum("cp,cpi->ci", factor * self.weight, self._values[order])
            total += self.freedoms.fields[field].T @ np.add.reduceat(cells, self._first_cell).ravel()
        return total

    def matrix(self, terms: Iterable[Term]) -> sparse.csr_array:
        """The matrix A for which yᵀAx is the integral of Σ c·a(y)·b(x), over the terms (c at the points, a, b)."""
        blocks: dict[tuple[int, int], Floats] = {}
        for factor, (left, i), (right, j) in terms:
            if np.any(factor):
                cells = ((factor * self.weight)[..., None] * self._values[i]).transpose(0, 2, 1) @ self._values[j]
                blocks[left, right] = blocks.get((left, right), 0.0) + cells
        total, fields = sparse.csr_array((self.size, self.size)), self.freedoms.fields
        index = np.arange(len(self._first_cell) + 1)
        for (left, right), cells in blocks.items():
            middle = sparse.bsr_array((np.add.reduceat(cells, self._first_cell), index[:-1], index)).tocsr()
            total += fields[left].T.tocsr() @ (middle @ fields[right])
        return total

    def integrals(self, terms: Iterable[Term], motion: Floats) -> Floats:
        """The share of each member in xᵀAx, for the same terms."""
        total = np.zeros(len(self.member))
        for factor, left, right in terms:
            if np.any(factor):
                total += (factor * self.weight * self.values(motion, left) * self.values(motion, right)).sum(axis=1)
        return np.bincount(self.member, total, len(self.slack))
