"""The strips as beams: their equilibrium and their moments, as linear maps.

A strip is cut into pieces. With t from 0 to 1 along a piece of length l, downward forces F on it enter through
G_k = Σ F (1 − t)^k. With the sagging moment M and the shear V at its start,

    V' = V − G_0,    M' = M + l (V − G_1),    mean moment = M + l (V − G_2) / 2,

and the moment in the piece is the parabola with those ends and that mean, which is exact under a uniform load.

A force whose share is left open acts in full on both strips, each where it stands, less the same force spread evenly
about their node. That is Hillerborg's corner-supported element, and it keeps every moment of the force. An unknown
transfer, also spread about the node, then moves load from the strip along y to that along x.

The unknowns are M and V of each piece, the transfers, the forces of the props and of the columns, and the end moments.
Lengths are in units of the floor's size, and a moment is that of the strip's whole width.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.hillerborg.bands import thinned
from limitpy.hillerborg.grains import ON_A_LINE, Grains, load_grains, point_grains
from limitpy.hillerborg.grid import Grid


def entries(values: Floats | float, rows: Ints, columns: Ints, shape: tuple[int, int]) -> sparse.csr_array:
    return sparse.csr_array((np.broadcast_to(values, np.shape(rows)), (rows, columns)), shape)


class Beams:
    """`balance @ unknowns + balance_of @ G = 0`, and the Bernstein coefficients are `curve @ unknowns + curve_of @ G`.

    G holds the three sums of every piece for the loads alone, as `loading @ loads` gives them.
    """

    def __init__(self, grid: Grid, loads: Floats) -> None:
        self.grid, floor = grid, grid.floor
        self.grains = grains = load_grains(grid, loads)
        self.feet = np.vstack([np.zeros((0, 2)), *(support.points for support in floor.supports)])
        self.foot_support = np.repeat(np.arange(len(floor.supports)), [len(each.points) for each in floor.supports])
        self.under = point_grains(grid, self.feet)
        self._cut(grains, self.under)
        self.spread = self._spread(0), self._spread(1)
        self.loading = self._acting(grains, loads.shape[1])

        props = [(index, prop) for index, strip in enumerate(grid.strips) for prop in strip.props]
        self.forces = [(index, prop) for index, prop in props if prop.holds]
        self.couples = [(index, prop) for index, prop in props if prop.clamps]
        strips, at = np.array([i for i, _ in self.forces], int), np.array([prop.at for _, prop in self.forces])
        self.moving = self.spread[0] - self.spread[1]
        bearing = self._sums(strips, at, 1.0, np.arange(len(at)), len(at))
        self._assemble(sparse.hstack([self.moving, -bearing, -self._acting(self.under, len(self.feet))]))
        counts = np.cumsum([2 * self.count, len(grid.nodes), len(at), len(self.feet), len(self.couples)])
        _, self.transfers, self.props, self.columns, self.clamps = np.split(np.arange(counts[-1]), counts[:-1])

    def _cut(self, *grains: Grains) -> None:
        grid, stations = self.grid, []
        low, high = np.array([(strip.start, strip.end) for strip in grid.strips]).T
        for each in grains:
            np.minimum.at(low, grid.strip_of[each.node], each.points)
            np.maximum.at(high, grid.strip_of[each.node], each.points)
        for index, strip in enumerate(grid.strips):
            d, own = strip.direction, grid.strip_of[:, strip.direction] == index
            # At a skew edge some load lies past the end of the centre line. A support there takes it directly.
            ends = [
                end if strip.held(end) else far for end, far in ((strip.start, low[index]), (strip.end, high[index]))
            ]
            marks = np.concatenate([grid.lines[d], *(grid.nodes[own, d] + s * grid.reach[own, d] for s in (-1, 1))])
            inner = [*(prop.at for prop in strip.props), *marks[(marks > ends[0]) & (marks < ends[1])]]
            stations.append(thinned(ends, inner, 1e-3 * grid.floor.tolerance))
        self.strip = np.repeat(np.arange(len(stations)), [len(each) - 1 for each in stations])
        self.start, self.end = (np.concatenate([each[part] for each in stations]) for part in (np.s_[:-1], np.s_[1:]))
        self.count, self.length = len(self.strip), (self.end - self.start) / grid.floor.size
        self.first = np.searchsorted(self.strip, np.arange(len(stations) + 1))

    def locate(self, strips: Ints, at: Floats) -> tuple[Ints, Floats]:
        """The piece and the t of places on strips."""
        floor = self.grid.floor
        origin = floor.box[0][self.grid.direction]

        def key(strip: Ints, place: Floats) -> Floats:
            return 4 * strip + (place - origin[strip]) / floor.size

        piece = np.searchsorted(key(self.strip, self.start), key(strips, at), "right") - 1
        piece = piece.clip(self.first[strips], self.first[strips + 1] - 1)
        return piece, ((at - self.start[piece]) / (self.end - self.start)[piece]).clip(0, 1)

    def moment_at(self, strips: Ints, at: Floats) -> sparse.csr_array:
        """The map from the Bernstein coefficients to the moments at these places."""
        piece, t = self.locate(strips, at)
        basis = np.concatenate([(1 - t) ** 2, 2 * t * (1 - t), t**2])
        columns = (piece + self.count * np.arange(3)[:, None]).ravel()
        return entries(basis, np.tile(np.arange(len(at)), 3), columns, (len(at), 3 * self.count))

    def _sums(self, strips: Ints, at: Floats, force: Floats | float, column: Ints, columns: int) -> sparse.csr_array:
        piece, t = self.locate(strips, at)
        powers = np.arange(3)[:, None]
        values, rows = force * (1 - t) ** powers, piece + self.count * powers
        return entries(values.ravel(), rows.ravel(), np.tile(column, 3), (3 * self.count, columns))

    def _spread(self, d: int) -> sparse.csr_array:
        """The sums for a unit force spread about each node, on the strip of this direction."""
        grid, middle = self.grid, (self.start + self.end) / 2
        pieces = np.flatnonzero(grid.direction[self.strip] == d)
        across = grid.sides[self.strip[pieces]].mean(axis=1)
        node = grid.node_at(np.column_stack([middle[pieces], across][:: -1 if d else 1]))
        own = grid.strip_of[node, d] == self.strip[pieces]
        own &= np.abs(middle[pieces] - grid.nodes[node, d]) < grid.reach[node, d]
        pieces, node = np.repeat(pieces[own], 2), np.repeat(node[own], 2)
        length = (self.end - self.start)[pieces]
        at = self.start[pieces] + length * np.tile(ON_A_LINE, own.sum())
        return self._sums(self.strip[pieces], at, length / np.bincount(node, length)[node], node, len(grid.nodes))

    def _acting(self, grains: Grains, sources: int) -> sparse.csr_array:
        is_open = np.isnan(grains.share)
        halves = entries(grains.weight * is_open / 2, grains.node, grains.source, (len(self.grid.nodes), sources))
        total = -(self.spread[0] + self.spread[1]) @ halves
        for d, share in enumerate((grains.share, 1 - grains.share)):
            force = grains.weight * np.where(is_open, 1.0, share)
            total += self._sums(self.grid.strip_of[grains.node, d], grains.points[:, d], force, grains.source, sources)
        return total

    def _assemble(self, acting: sparse.csr_array) -> None:
        count, strips = self.count, len(self.grid.strips)
        one, length = sparse.eye_array(count), sparse.diags_array(self.length)
        none = sparse.csr_array((count, count))
        # Each strip has a joint at each end of each piece.
        pieces, shape = np.arange(count), (count + strips, count)
        begins, ends = (entries(1.0, pieces + self.strip + side, pieces, shape) for side in (0, 1))
        own = sparse.block_array([[None, ends - begins], [ends - begins, ends @ length]])
        self.balance_of = sparse.block_array([[-ends, None, 0 * ends], [None, -ends @ length, None]], format="csr")
        self.curve_of = sparse.block_array([[none, None, None], [None, length, -1.5 * length], [None, -length, None]])
        curve = sparse.block_array([[one, None], [one, length / 2], [one, length]])
        joints = [self.first[i + (prop.at > self.grid.strips[i].start)] + i for i, prop in self.couples]
        rows, number = count + strips + np.array(joints, int), np.arange(len(joints))
        couples = entries(1.0, rows, number, (2 * (count + strips), len(joints)))
        self.balance = sparse.hstack([own, self.balance_of @ acting, couples], format="csr")
        idle = sparse.csr_array((3 * count, len(joints)))
        self.curve = sparse.hstack([curve, self.curve_of @ acting, idle], format="csr")


def sampled(coefficients: Floats, t: Floats) -> Floats:
    """Moments (..., pieces, len(t)) from Bernstein coefficients (..., 3 × pieces)."""
    split = np.moveaxis(coefficients.reshape(*coefficients.shape[:-1], 3, -1), -2, -1)
    return split @ np.array([(1 - t) ** 2, 2 * t * (1 - t), t**2])
