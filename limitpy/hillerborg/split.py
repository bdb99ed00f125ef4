"""The load split of least moment volume, by a linear program.

Each loading has its own split. Sagging and hogging capacities cover the Bernstein coefficients of all of them, and so
the moments everywhere. An interior-point solver is used on purpose: where splits tie, as those of a slab on columns
do, it gives the even one in their middle, and a simplex method would give a ragged one.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.hillerborg.beams import Beams, entries, sampled
from limitpy.hillerborg.ratios import CHECKS, Continuity, continuities, wanted_ratios
from limitpy.program import Solver, with_clarabel
from limitpy.program.conic import Standard

TOLERANCE = 1e-9
AT_ONCE = 6  # loadings in one program. Later ones use the capacities of the earlier for nothing.
MOST_ROUNDS = 6  # of moving the peaks of the span moments, where ratios are set
# The prices, in moment volume, of a unit of: missing a ratio; resting the engineer's strips on a strong band that was
# not asked for; and a column's pulling down.
MISSED, UNASKED, PULLING = 30.0, 1.0, 1.0
CROWDED = 3.0  # what is added to the price of a moment above the heavy one


class Unsolved(Exception):
    """Its argument is the solver's outcome."""


@dataclass(frozen=True)
class Split:
    """For each loading, in the model's unit of force and with the floor's size as the unit of length."""

    beams: Beams
    loads: Floats
    unknowns: Floats

    @property
    def curves(self) -> Floats:
        return (self.beams.curve @ self.unknowns.T + self.beams.curve_of @ (self.beams.loading @ self.loads.T)).T

    def envelopes(self, t: Floats) -> tuple[Floats, Floats]:
        """The greatest sagging and hogging moments (pieces, len(t)), both positive, in the model's units."""
        moments = sampled(self.curves, t) * self.beams.grid.floor.size
        return moments.max(axis=0).clip(0), (-moments).max(axis=0).clip(0)

    @property
    def volume(self) -> float:
        """The integral of the four capacities that the strips need, by Simpson's rule."""
        weights = np.array([1, *[4, 2] * 7, 4, 1]) / 48
        needed = np.add(*self.envelopes(np.linspace(0, 1, len(weights))))
        return float((self.beams.end - self.beams.start) @ needed @ weights)


class Splitter:
    """Moments per unit width above `heavy` cost more, so that no band is crowded with bars for a slight saving."""

    def __init__(self, beams: Beams, solver: Solver, heavy: float | None = None) -> None:
        self._heavy = heavy
        self.beams, self._solver, grid = beams, solver, beams.grid
        self.wanted, self.continuities = wanted_ratios(grid.floor), list(continuities(beams))
        grains, nodes, supports = beams.grains, len(grid.nodes), grid.floor.supports
        left_open = np.bincount(grains.node, np.abs(grains.weight) * np.isnan(grains.share), nodes)
        free = left_open > 1e-3 * np.bincount(grains.node, np.abs(grains.weight), nodes)
        free |= grid.in_bands("stated") | grid.in_bands("columns")
        free[beams.under.node] = True
        unasked = ~free & grid.in_bands("strong")
        self._kept = np.setdiff1d(np.arange(beams.balance.shape[1]), beams.transfers[~free & ~unasked])
        pulls = np.array([support.pulls for support in supports], bool)
        bearers = np.array([*(prop.support for _, prop in beams.forces), *beams.foot_support], int)
        self._pushing = self._picking(np.append(beams.props, beams.columns)[~pulls[bearers]])
        self._unasked, self._columns = self._picking(beams.transfers[unasked]), self._picking(beams.columns)
        self._balance, self._curve = beams.balance[:, self._kept], beams.curve[:, self._kept]

    def _picking(self, unknowns: Ints) -> sparse.csr_array:
        shape = len(unknowns), len(self._kept)
        return entries(1.0, np.arange(len(unknowns)), np.searchsorted(self._kept, unknowns), shape)

    def _unit(self, loads: Floats) -> float:
        """A force that brings those on the nodes near to one."""
        grains = self.beams.grains
        return float((np.abs(loads[:, grains.source]) @ grains.weight).max()) / len(self.beams.grid.nodes) ** 0.5 or 1.0

    def split(self, loads: Floats) -> Split:
        """A loading that is a fraction of another takes that fraction of its split."""
        beams, sizes = self.beams, np.abs(loads).max(axis=1).clip(1e-300)
        shapes = np.unique(np.round(loads / sizes[:, None], 12) + 0.0, axis=0, return_inverse=True)[1]
        order = np.argsort(-sizes, kind="stable")
        leaders = order[np.unique(shapes[order], return_index=True)[1]]
        unknowns, have = np.zeros((len(loads), beams.balance.shape[1])), np.zeros((2, 3 * beams.count))
        queue = leaders[np.argsort(-np.abs(loads[leaders][:, beams.grains.source]) @ beams.grains.weight)]
        for batch in np.split(queue, np.arange(AT_ONCE, len(queue), AT_ONCE)):
            found = self._with_ratios(loads[batch], have)
            unknowns[batch] = found.unknowns
            have = np.maximum(have, [found.curves.max(axis=0), -found.curves.min(axis=0)])
        return Split(beams, loads, unknowns[leaders[shapes]] * (sizes / sizes[leaders[shapes]])[:, None])

    def _with_ratios(self, loads: Floats, have: Floats) -> Split:
        """The ratios are set for the first loading, the heaviest. The others make do with least added steel."""
        chosen = [each for each in self.continuities if each.support in self.wanted and not have.any()]
        rows = self._ratio_rows(chosen, None)
        excesses = sparse.vstack([rows[:0], *(each.excesses(self.beams, self.wanted[each.support]) for each in chosen)])
        for _ in range(MOST_ROUNDS if self.beams.grid.floor.divided else MOST_ROUNDS // 2):
            found = self._least(loads, have, rows, excesses)
            curve = found.curves[0]
            before, rows = rows, self._ratio_rows(chosen, curve)
            if np.abs((rows - before) @ curve).sum() <= 1e-4 * len(chosen) * np.abs(curve).mean():
                break
        return found

    def _ratio_rows(self, chosen: Sequence[Continuity], curve: Floats | None) -> sparse.csr_array:
        pairs = ((each.moments(self.beams, curve), self.wanted[each.support]) for each in chosen)
        rows = [support - ratio * span for (support, span), ratio in pairs]
        return sparse.vstack([sparse.csr_array((0, 3 * self.beams.count)), *rows], format="csr")

    def _least(self, loads: Floats, have: Floats, ratios: sparse.csr_array, excesses: sparse.csr_array) -> Split:
        beams, unit, count = self.beams, self._unit(loads), len(loads)
        sums = beams.loading @ loads.T / unit
        offsets = (beams.curve_of @ sums).T

        def each(block: sparse.csr_array) -> sparse.csr_array:
            return sparse.kron(sparse.eye_array(count), block, format="csr")

        weights = np.tile(beams.length / 3, 3)
        missed, passed = (sparse.kron(np.eye(1, count), rows @ self._curve, "csr") for rows in (ratios, excesses))
        terms = [
            (each(self._curve), offsets.ravel(), weights, have[0] / unit),
            (each(-self._curve), -offsets.ravel(), weights, have[1] / unit),
            *_both_signs(missed, ratios @ offsets[0], MISSED),
            *_both_signs(passed, excesses @ offsets[0], MISSED / CHECKS)[:1],
            *_both_signs(each(self._unasked), 0.0, UNASKED),
            *_both_signs(each(self._columns), 0.0, PULLING)[1:],
        ]
        if self._heavy is not None:
            heavy = self._heavy * np.tile(beams.grid.width[beams.strip], 3) / beams.grid.floor.size / unit
            terms += [
                (rows, offset, CROWDED * weights, np.maximum(heavy, least)) for rows, offset, _, least in terms[:2]
            ]
        found = self._solve(each(self._balance), -(beams.balance_of @ sums).T.ravel(), each(self._pushing), terms)
        unknowns = np.zeros((count, beams.balance.shape[1]))
        unknowns[:, self._kept] = unit * found.reshape(count, -1)
        return Split(beams, loads, unknowns)

    def lacking(self, loads: Floats) -> Floats:
        """The least forces (nodes, 2) that would have to prop the strips for them to carry one loading."""
        beams, unit = self.beams, self._unit(loads[None])
        props = -beams.balance_of @ sparse.hstack(beams.spread)
        extra, kept = props.shape[1], len(self._kept)
        picked = sparse.eye_array(extra, kept + extra, k=kept, format="csr")
        pushing = sparse.hstack([self._pushing, sparse.csr_array((self._pushing.shape[0], extra))])
        limit = -beams.balance_of @ (beams.loading @ loads) / unit
        found = self._solve(sparse.hstack([self._balance, props]), limit, pushing, _both_signs(picked, 0.0, 1.0))
        return unit * found[kept:].reshape(2, -1).T

    def _solve(self, balance: sparse.sparray, limit: Floats, pushing: sparse.sparray, terms: list[Term]) -> Floats:
        """Minimise the terms over x, with `balance @ x = limit` and `pushing @ x ≥ 0`."""
        terms = [term for term in terms if len(term[2])]
        stacks = (np.ones((len(offset) // len(price), 1)) for _, offset, price, _ in terms)
        covers = [sparse.kron(stack, sparse.eye_array(len(term[2]))) for stack, term in zip(stacks, terms, strict=True)]
        prices = np.concatenate([term[2] for term in terms])
        blocks = [
            [balance, None, None],
            [None, sparse.csr_array(prices[None]), sparse.eye_array(1)],
            [-pushing, None, None],
            [sparse.vstack([term[0] for term in terms]), -sparse.block_diag(covers), None],
            [None, -sparse.eye_array(len(prices)), None],
        ]
        limits = [limit, np.zeros(1 + pushing.shape[0]), *(-term[1] for term in terms), *(-term[3] for term in terms)]
        matrix, zero = sparse.block_array(blocks, format="csc"), len(limit) + 1
        matrix.eliminate_zeros()
        rows, columns = matrix.shape
        standard = Standard(matrix, np.concatenate(limits), columns - 1, zero, rows - zero, np.zeros(0, int))
        for care in (1, 2):
            answer = with_clarabel.solve(standard, self._solver, TOLERANCE, care)
            found, outcome = answer.x[: balance.shape[1]], answer.outcome
            if outcome == "solved" and np.abs(balance @ found - limit).sum() <= 1e-6 * (np.abs(limit).sum() or 1):
                return found
            if outcome in ("infeasible", "stopped"):
                break
        raise Unsolved(outcome)


Term = tuple[sparse.csr_array, Floats, Floats, Floats]
"""(A, b, price, least) costs price @ c, where c ≥ least and c ≥ each block of A x + b that is as long as it."""


def _both_signs(rows: sparse.csr_array, offset: Floats | float, price: float) -> list[Term]:
    zero = np.zeros(rows.shape[0])
    return [(sign * rows, sign * (zero + offset), zero + price, zero) for sign in (1.0, -1.0)]
