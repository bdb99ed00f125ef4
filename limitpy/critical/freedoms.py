"""The unknowns of a subdivided frame, and how the fields along its elements follow from them.

The nodes' movements come first. Inside a member, deflections are measured from its chord and along its own axes, so a
bar that has no such unknowns stays straight, and a great axial stiffness never meets a small bending one there.
Rotations are the components of a rotation vector.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from limitpy.arrays import Bools, Floats, Ints
from limitpy.critical.basis import BUBBLES, SIZE
from limitpy.critical.members import Members
from limitpy.frames.loads import Spans

ALONG, SIDE, UP, TWIST = range(4)  # the fields: movement along ex, along ey, along ez, and rotation about ex
IN_LINE = np.cos(np.radians(30))  # members that meet at less than this angle pass warping on


class Freedoms:
    """`nodes` gives the six global movements of every node from the unknowns, and `fields` the elements' coefficients.

    `finest` (3, elements, 2) holds the unknowns of the two highest polynomials of each element, or −1.
    """

    def __init__(self, members: Members, elements: Spans, slack: Bools, lifted: Bools) -> None:
        self._members, self._elements, frame = members, elements, members.frame
        member = elements.member
        self._outer = np.column_stack([elements.start == 0, elements.end == frame.length[member]])
        directions, self.node, self.turns = _node_directions(members, lifted)
        self.size = len(self.node)
        bends, twists = members.bends & ~slack, members.twists & ~slack
        own = [self._deflection(bends & members.space), self._deflection(bends), self._twist(twists)]
        self._own = np.stack(own)
        self.finest: Ints = self._own[:, :, -2:]
        self.nodes = sparse.csr_array(
            (directions.data, directions.indices, directions.indptr), (directions.shape[0], self.size)
        )
        self.fields = [self._from_nodes(ALONG) @ self.nodes]
        for field, index in zip((SIDE, UP, TWIST), own, strict=True):
            rows = np.flatnonzero(index >= 0)
            inner = sparse.csr_array((np.ones(len(rows)), (rows, index.ravel()[rows])), (index.size, self.size))
            self.fields.append(self._from_nodes(field) @ self.nodes + inner)

    @cached_property
    def order(self) -> Ints:
        """An order of elimination with little fill: along the members first, and then node by node."""
        frame, count = self._members.frame, len(self._elements.member)
        links = sparse.csc_array((np.ones(len(frame.ends)), tuple(frame.ends.T)), (len(frame.points),) * 2)
        links = links + links.T
        rank = (
            count + splu((sparse.diags_array(links.sum(axis=0) + 1) - links).tocsc(), "MMD_AT_PLUS_A", relax=1).perm_c
        )
        turn = np.zeros(self.size + 1, int)
        turn[self._own] = np.arange(count)[:, None]
        turn[self._warping] = rank[frame.ends]
        turn[: len(self.node)] = rank[self.node]
        return np.argsort(turn[:-1], kind="stable")

    def _new(self, wanted: Bools) -> Ints:
        index = np.where(wanted, self.size + np.cumsum(wanted).reshape(wanted.shape) - 1, -1)
        self.size += int(wanted.sum())
        return index

    def _shared(self, wanted: Bools) -> Ints:
        """Unknowns (elements, 2) at the points where two elements of these members meet."""
        after = self._new(wanted[self._elements.member] & ~self._outer[:, 1])
        return np.column_stack([np.roll(after, 1), after])

    def _table(self, wanted: Bools, slopes: Ints) -> Ints:
        value = self._shared(wanted)
        bubbles = self._new(np.repeat(wanted[self._elements.member, None], BUBBLES, axis=1))
        return np.column_stack([value[:, 0], slopes[:, 0], value[:, 1], slopes[:, 1], bubbles])

    def _deflection(self, wanted: Bools) -> Ints:
        member = self._elements.member
        hinges = self._new(self._outer & (self._members.frame.released & wanted[:, None])[member])
        return self._table(wanted, np.maximum(hinges, self._shared(wanted)))

    def _twist(self, wanted: Bools) -> Ints:
        """Without warping stiffness the rate of twist may jump, and nothing holds it."""
        member, warps = self._elements.member, wanted & (self._members.ECw > 0)
        loose = self._new(np.repeat((wanted & ~warps)[member, None], 2, axis=1))
        partner, held = _warping(self._members, warps)
        ends = self._new(np.repeat(warps, 2) & ~held & (partner >= np.arange(len(partner))))
        self._warping = ends = np.maximum(ends, ends[partner]).reshape(-1, 2)
        return self._table(wanted, np.maximum(loose, np.where(self._outer, ends[member], self._shared(warps))))

    def _from_nodes(self, field: int) -> sparse.csr_array:
        members, elements = self._members, self._elements
        frame, member = members.frame, elements.member
        ex, ey, ez = frame.axes[member].transpose(1, 0, 2)
        twist = np.hstack([0 * ex, ex]) * members.beam[member, None]
        table = np.zeros((len(member), 2, 2, 2, 6))  # the element's end, value or slope, the member's end, the freedom
        if field == TWIST:
            for end in (0, 1):
                table[:, end, 0, end] = twist * self._outer[:, end, None]
        else:
            (y, z), length = members.shear_centre[member].T, frame.length[member]
            axis, turn, lever = ((ex, ex, 0 * y), (ey, ez, -z), (ez, -ey, y))[field]
            moved = np.hstack([axis, 0 * axis]) + lever[:, None] * twist
            for end, position in enumerate((elements.start, elements.end)):
                part = (position / length)[:, None]
                joined = (self._outer[:, end] & ~frame.released[member, end] & (field != ALONG))[:, None]
                table[:, end, 0, 0], table[:, end, 0, 1] = (1 - part) * moved, part * moved
                table[:, end, 1, 1] = ~joined * moved / length[:, None]
                table[:, end, 1, 0] = -table[:, end, 1, 1]
                table[:, end, 1, end, 3:] += joined * turn
        element, side, slope, node, freedom = where = np.nonzero(table)
        entries = table[where], (SIZE * element + 2 * side + slope, 6 * frame.ends[member[element], node] + freedom)
        return sparse.csr_array(entries, (SIZE * len(member), 6 * len(frame.points)))


def _node_directions(members: Members, lifted: Bools) -> tuple[sparse.csr_array, Ints, Bools]:
    """A column for each way in which a node moves some member; its node; and whether it is a rotation."""
    frame, count = members.frame, len(members.frame.points)
    rows = frame.freedoms
    rows = rows[np.flatnonzero(~frame.lifting | lifted[rows.indices[rows.indptr[:-1]] // 6])]
    product, free = (rows.T @ rows).tocoo(), np.zeros((count, 2, 3, 3))
    free[product.row // 6, product.row % 6 // 3, product.row % 3, product.col % 3] = product.data
    felt, axis = np.zeros((count, 2, 3, 3)), frame.axes[:, 0]
    felt[frame.ends, 0] = np.eye(3)
    torque = axis[:, :, None] * axis[:, None] * members.beam[:, None, None]
    np.add.at(felt[:, 1], frame.ends, np.where(frame.released[..., None, None], torque[:, None], np.eye(3)))
    sizes, vectors = np.linalg.eigh(free @ felt @ free)
    node, kind, which = np.nonzero(sizes > 1e-10)
    directions = vectors[node, kind, :, which]
    column, entry = np.nonzero(np.abs(directions) > 1e-15)
    entries = directions[column, entry], (6 * node[column] + 3 * kind[column] + entry, column)
    return sparse.csr_array(entries, (6 * count, len(node))), node, kind == 1


def _warping(members: Members, warps: Bools) -> tuple[Ints, Bools]:
    """For each end of each member, the end that it shares its warping with (or itself), and whether it is held."""
    frame = members.frame
    node, joined = frame.ends.ravel(), (warps[:, None] & ~frame.released).ravel()
    fixed = [frame.node_index[name] for name, support in frame.model.supports.items() if support.fix == "fixed"]
    held, ends = joined & np.isin(node, fixed), np.flatnonzero(joined)
    at = sparse.csr_array((np.ones(len(ends)), (ends, node[ends])), (len(node), len(frame.points)))
    first, second = (at @ at.T).nonzero()
    away: Floats = (frame.axes[:, None, 0] * np.array([1.0, -1.0])[:, None]).reshape(-1, 3)
    straight = -(away[first] * away[second]).sum(axis=1)
    upright = np.abs((frame.axes[first // 2, 2] * frame.axes[second // 2, 2]).sum(axis=1))
    order = np.argsort(straight, kind="stable")
    order = order[(np.minimum(straight, upright) > IN_LINE)[order]]
    partner = np.arange(len(node))
    partner[first[order]] = second[order]
    return np.where(partner[partner] == np.arange(len(node)), partner, np.arange(len(node))), held
