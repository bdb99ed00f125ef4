"""Melan's program for any kind of structure, and Koiter's cycle from its multipliers.

    maximise λ   subject to   B ρ = 0,   ρ_k + σᴱ_k(state) in K_k   for every trial of a state at a stress point k

Only the trials that have been found to matter are in the program. So its multipliers are always a true cycle, and its
residual field is safe once it has been drawn back by what the worst state left out exceeds the strength.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.certificate import Cycle, MelanField, RegionCycle, RegionReversal, Reversal
from limitpy.cyclic.states import History
from limitpy.cyclic.worst import distinct
from limitpy.program import Points, Program, Solution


@dataclass(frozen=True)
class Trials:
    """States at places, with their elastic stresses. What a place is, each kind of structure decides."""

    element: Ints  # a span, or a triangle
    place: Floats  # where in it
    box: Ints
    weights: Floats  # (trials, cases): the scaled ones
    fixed: Floats  # (trials, stresses)
    scaled: Floats  # (trials, stresses)

    @classmethod
    def of(cls, history: History, element: Ints, place: Floats, box: Ints, weights: Floats, elastic: Floats) -> Trials:
        """`elastic` (trials, stresses, cases) holds the stresses of each case at the places."""
        fixed = np.array([each.fixed for each in history.boxes])[box]
        return cls(element, place, box, weights, *(np.einsum("psc,pc->ps", elastic, w) for w in (fixed, weights)))

    @classmethod
    def joined(cls, parts: Sequence[Trials]) -> Trials:
        return cls(*(np.concatenate(arrays) for arrays in zip(*(vars(part).values() for part in parts), strict=True)))

    def __getitem__(self, index: Ints) -> Trials:
        return Trials(*(array[index] for array in vars(self).values()))

    def __len__(self) -> int:
        return len(self.box)

    def added_to(self, residual: Points, unit: float) -> Points:
        """Stress points that hold the residual stress of each trial, with its elastic stress. λ is in this unit."""
        rows, last = np.arange(self.scaled.size), residual.operator.shape[1] - 1
        scaled = sparse.csr_array(
            (unit * self.scaled.ravel(), (rows, np.full(len(rows), last))), residual.operator.shape
        )
        return replace(residual, operator=residual.operator + scaled, offset=self.fixed)

    def steps(self, history: History) -> tuple[Ints, Floats, Ints]:
        """The combination and the scaled weights of each distinct state, and the state of each trial."""
        states, step = np.unique(np.column_stack([self.box, self.weights]) + 0.0, axis=0, return_inverse=True)
        return history.combinations[states[:, 0].astype(int)], states[:, 1:], step.ravel()

    def without(self, known: Trials) -> Ints:
        """Which of these trials are new, each once."""
        both = Trials.joined([known, self])
        first = distinct(both.element, both.place, both.fixed, both.scaled)
        return np.sort(first[first >= len(known)]) - len(known)


def program(balance: sparse.csr_array, points: Sequence[Points], ceiling: float) -> Program:
    """A residual field balances no load."""
    nothing = np.zeros(balance.shape[0])
    return Program(balance, nothing, nothing, tuple(points), ceiling)


@dataclass(frozen=True)
class Failure:
    """A cycle of plastic strains, and the factor past which it can go on for ever."""

    cycle: Cycle | Reversal | RegionCycle | RegionReversal
    factor: float
    free: bool = False  # it dissipates nothing


class Trying(Protocol):
    """One structure under one history, with the trials so far."""

    unit: float  # a first guess at the factor

    @property
    def size(self) -> int: ...

    def reversal(self) -> Failure | None:
        """The least factor at which the elastic range of some point is used up, where that is a limit of its own."""

    def program(self, unit: float, ceiling: float) -> Program:
        """With λ in this unit, and no greater than the ceiling."""

    def examined(self, solution: Solution, factor: float, accuracy: float) -> tuple[MelanField, float]:
        """The residual field and its worst utilisation. The states that exceed the strength become trials."""

    def drawn_back(self, field: MelanField, share: float, safe: MelanField | None) -> MelanField:
        """This share of the field. The rest is that of the fixed loads alone, if there are any."""

    def failure(self, solution: Solution) -> Failure | None:
        """The cycle that the multipliers of the last program make."""

    def heed(self, overloads: Any) -> None:
        """Make trials of what the verifier has found."""
