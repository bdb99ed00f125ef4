"""The unknowns that stand for the sizes. Any property of a section is an affine function of them."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.model.lengths import Derived
from limitpy.sizing.planes import Planes
from limitpy.sizing.statics import Statics
from limitpy.sizing.task import Task, Trial

NUDGE = 1e-3  # of a size, for the slopes of what follows it

Property = Callable[[Trial], Floats]


class Affine(NamedTuple):
    constant: Floats
    matrix: sparse.csr_array

    def mapped(self, weights: sparse.csr_array | Floats) -> Affine:
        return Affine(weights @ self.constant, sparse.csr_array(weights) @ self.matrix)


class Space:
    """One design. Its only unknown is the factor by which every strength would have to grow."""

    integer = False

    def __init__(self, statics: Statics, trial: Trial) -> None:
        self.statics, self.trial, self.task = statics, trial, trial.task
        self.lower, self.upper = np.zeros(1), np.full(1, np.inf)

    def affine(self, group: Ints, value: Property) -> Affine:
        """Of values that each depend on the size of one group, or on none where that is −1."""
        return Affine(value(self.trial), sparse.csr_array((len(group), 1)))

    def of_groups(self, key: str) -> Affine:
        return self.affine(np.arange(len(self.task.groups)), lambda trial: trial.values(key))

    def objective(self) -> Affine:
        return Affine(np.zeros(1), sparse.csr_array([[1.0]]))

    def order(self) -> sparse.csr_array:
        """Combinations of the unknowns that may not be positive."""
        return sparse.csr_array((0, len(self.lower)))

    def strength(self, planes: Planes, forces: Floats) -> Affine:
        """How far out each plane lies. `forces` are those that it last had to hold."""
        return Affine(np.zeros(len(planes)), sparse.csr_array(self._support(planes)(self.trial)[:, None]))

    def _support(self, planes: Planes) -> Property:
        return lambda trial: trial.strengths.support(self.statics.spans.member[planes.span], planes.normal)

    def _summed(self) -> Affine:
        count = len(self.task.groups)
        return self.affine(np.arange(count), Trial.terms).mapped(np.ones((1, count)))


def size_units(task: Task, statics: Statics) -> Floats:
    return statics.units[[int(group.measure == "Mp") for group in task.groups]]


class Continuous(Space):
    """Each unknown is a size over its unit. What does not follow it in proportion is linearised at the trial."""

    def __init__(self, statics: Statics, trial: Trial, least: Floats) -> None:
        super().__init__(statics, trial)
        self.unit = size_units(self.task, statics)
        self.lower, self.upper = least / self.unit, np.full(len(least), np.inf)

    @cached_property
    def _nudged(self) -> Trial:
        return Trial(self.task, self.trial.sizes * (1 + NUDGE), self.trial.lengths)

    def _line(self, group: Ints, value: Floats, growth: Floats) -> Affine:
        """Through the trial's values, with these slopes against the logarithm of the size."""
        own = np.flatnonzero(group >= 0)
        entries = growth[own] * (self.unit / self.trial.sizes)[group[own]], (own, group[own])
        return Affine(value - growth * (group >= 0), sparse.csr_array(entries, (len(group), len(self.unit))))

    def affine(self, group: Ints, value: Property) -> Affine:
        now = value(self.trial)
        return self._line(group, now, (value(self._nudged) - now) / NUDGE)

    def objective(self) -> Affine:
        return self._summed()

    def strength(self, planes: Planes, forces: Floats) -> Affine:
        group, member = self.statics.group[planes.span], self.statics.spans.member[planes.span]
        if self.task.linear:
            return self.affine(group, self._support(planes))
        # Capacities that grow at different rates turn the plane. At its force, it moves by their weighted mean.
        now, then = (planes.facing(trial.capacities[member]) for trial in (self.trial, self._nudged))
        limited = (now > 0) & np.isfinite(now)
        rates = np.log(np.divide(then, now, out=np.ones_like(now), where=limited)) / np.log1p(NUDGE)
        shares = np.maximum(planes.normal * forces, 0.0) + 1e-4 * np.abs(planes.normal) * np.where(limited, now, 0.0)
        support = self._support(planes)(self.trial)
        return self._line(group, support, support * (shares * rates).sum(axis=1) / (shares.sum(axis=1) + 1e-300))


class Listed(Space):
    """A group has an unknown of 0 or 1 for each profile but its lightest: whether it has that one or a heavier.

    Branching on one halves the list. A plane lies where that of the chosen profile does, so nothing is approximated.
    """

    integer = True

    def __init__(self, statics: Statics, trial: Trial) -> None:
        super().__init__(statics, trial)
        self.steps: Ints = np.array([len(group.options) - 1 for group in self.task.groups])
        self.owner: Ints = np.repeat(np.arange(len(self.steps)), self.steps)
        self.lower, self.upper = np.zeros(len(self.owner)), np.ones(len(self.owner))
        self._vary(trial.lengths)

    def _vary(self, lengths: Derived) -> None:
        self._variants = [Trial(self.task, np.minimum(self.steps, k), lengths) for k in range(self.steps.max() + 1)]
        self._supports = np.zeros((0, len(self._variants)))

    def move(self, trial: Trial) -> None:
        """Take the buckling lengths, and any elastic forces, from this design."""
        if trial.lengths != self.trial.lengths:
            self._vary(trial.lengths)
        self.trial = trial

    def _stepped(self, group: Ints, table: Floats) -> Affine:
        row, step = np.nonzero(np.arange(table.shape[1] - 1) < np.append(self.steps, 0)[group, None])
        entries = table[row, step + 1] - table[row, step], (row, np.searchsorted(self.owner, group[row]) + step)
        return Affine(table[:, 0], sparse.csr_array(entries, (len(group), len(self.owner))))

    def affine(self, group: Ints, value: Property) -> Affine:
        return self._stepped(group, np.column_stack([value(variant) for variant in self._variants]))

    def objective(self) -> Affine:
        return self._summed()

    def order(self) -> sparse.csr_array:
        same = sparse.eye_array(len(self.owner), format="csr")
        later = np.flatnonzero(np.diff(self.owner) == 0) + 1
        return same[later] - same[later - 1]

    def strength(self, planes: Planes, forces: Floats) -> Affine:
        # Planes are only ever added, so those that have been measured need not be again.
        if len(new := planes[len(self._supports) :]):
            measured = np.column_stack([self._support(new)(variant) for variant in self._variants])
            self._supports = np.vstack([self._supports, measured])
        return self._stepped(self.statics.group[planes.span], self._supports)

    def chosen(self, unknowns: Floats, least: float = 0.5) -> Floats:
        return np.bincount(self.owner, unknowns[: len(self.owner)] > least, len(self.steps))

    def unknowns(self, sizes: Floats) -> Floats:
        return 1.0 * (np.arange(len(self.owner)) - np.searchsorted(self.owner, self.owner) < sizes[self.owner])

    def table(self, key: str) -> Floats:
        """A property (groups, profiles) of every option. A short list repeats its last."""
        return np.column_stack([variant.values(key) for variant in self._variants])
