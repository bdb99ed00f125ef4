"""The lowest distinct mechanisms, by branch and bound.

Any other mechanism lacks at least one hinge of a known one. So the rest divide into branches, each with one of those
hinges barred, and the least mechanism of a branch is a linear program. Unlike a walk along the edges of the polyhedron,
this is not troubled by degenerate vertices. A branch need not bar a hinge that its elder siblings have barred: whatever
lacks that hinge belongs to them. The dearest branches are made the eldest, so that those that are searched are narrow.
"""

from __future__ import annotations

import heapq
import math
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from limitpy.ranking.linear import SolverFailed, Vertex
from limitpy.ranking.loading import Loading, Pattern

# Unless the search is exhaustive, it ends when so many small linear programs have passed without a change in the list.
PATIENCE = 2000
SMALL = 50  # A program counts once more for so many members,
COUPLED_COST = 3  # and so many times over with interaction.


@dataclass(frozen=True, eq=False)
class Found:
    loading: Loading
    vertex: Vertex
    pattern: Pattern

    @property
    def factor(self) -> float:
        return self.vertex.factor

    def repeats(self, other: Found) -> bool:
        """Whether it has all the hinges of another that is no higher, under the same loads."""
        no_higher = other.factor <= self.factor * (1 + self.loading.tolerance(final=False))
        return self.loading is other.loading and no_higher and self.pattern.contains(other.pattern)


@dataclass(eq=False)
class Branch:
    """The mechanisms that strain no `barred` site and have each `kept` hinge. None lies below `floor`."""

    loading: Loading
    floor: float
    barred: frozenset[int] = frozenset()
    kept: tuple[frozenset[int], ...] = ()
    detours: int = 0  # how often the way here did not take the lowest branch
    vertex: Vertex | None = None
    strained: frozenset[int] | None = None  # by that vertex, once it is settled


class Search:
    def __init__(self, loadings: Sequence[Loading], wanted: int, deadline: float, exhaustive: bool) -> None:
        self._patience = math.inf if exhaustive else PATIENCE
        self.wanted, self.deadline, self.status = wanted, deadline, "converged"
        self.found: list[Found] = []
        self.listed: list[Found] = []
        self._order, self._waited = count(), 0.0
        self._open: list[tuple[int, float, int, Branch]] = []
        self._shut: list[Branch] = []
        self._lost: list[Branch] = []
        self._solved: dict[tuple[Loading, frozenset[int]], list[Branch]] = defaultdict(list)  # by the last hinge barred
        for loading in loadings:
            self._push(Branch(loading, loading.proof.lower or 0.0))

    @property
    def cutoff(self) -> float:
        """No mechanism at or above this factor is of interest."""
        return self.listed[-1].factor if len(self.listed) == self.wanted else math.inf

    @property
    def floor(self) -> float:
        """The factor below which the search has seen every mechanism; infinite if it has seen all that matter."""
        unseen = [*(entry[-1] for entry in self._open), *self._shut, *self._lost]
        return min((branch.floor for branch in unseen if self._matters(branch)), default=math.inf)

    def run(self) -> None:
        branch = None
        try:
            while self._open or self._reopened():
                late = time.perf_counter() > self.deadline
                if self.listed and (late or (self._waited > self._patience and self._open[0][0])):
                    self.status = "time-limit" if late else "stalled"
                    break
                branch = heapq.heappop(self._open)[-1]
                self._visit(branch)
        except KeyboardInterrupt:
            self.status = "interrupted"
            self._lost += [branch] if branch else []
            return
        if self.floor == math.inf:
            self.status = "converged"
        elif self.status == "converged":
            self.status = "time-limit" if time.perf_counter() > self.deadline else "stalled"

    def doubt(self, factor: float) -> None:
        """Record that a mechanism at this factor has been lost."""
        self._lost.append(Branch(self.listed[0].loading, factor * (1 - 1e-3)))

    def _push(self, branch: Branch) -> None:
        # Few detours come first: that fills the list early, and a full list shuts most branches.
        heapq.heappush(self._open, (branch.detours, branch.floor, next(self._order), branch))

    def _matters(self, branch: Branch) -> bool:
        if branch.floor >= self.cutoff:
            return False
        return branch.vertex is None or branch.floor < self.cutoff * (1 - 2 * branch.loading.tolerance(final=False))

    def _reopened(self) -> bool:
        """The cutoff rises again when one mechanism replaces several."""
        shut, self._shut = self._shut, []
        for branch in shut:
            (self._push if self._matters(branch) else self._shut.append)(branch)
        return bool(self._open)

    def _solve(self, branch: Branch, final: bool = False) -> None:
        loading = branch.loading
        linear, before = loading.linear, loading.linear.rounds
        linear.bar(branch.barred)
        branch.vertex = linear.least(loading.tolerance(final), math.inf if final else self.cutoff)
        branch.floor = max(branch.floor, branch.vertex.floor) if branch.vertex else math.inf
        branch.strained = linear.strained(branch.vertex) if branch.vertex and branch.vertex.settled else None
        coupled = loading.sites.coupled
        self._waited += (linear.rounds - before) * (1 + len(coupled) / SMALL) * (COUPLED_COST if coupled.any() else 1)

    def _visit(self, branch: Branch) -> None:
        try:
            if self._matters(branch) and not (branch.vertex and branch.vertex.settled):
                self._solve(branch)
            if not self._matters(branch):
                self._shut.append(branch)
            elif branch.vertex is None or branch.vertex.factor == math.inf:
                self._lost.append(branch)
            elif (known := self._known(branch)) is not None:
                self._divide(branch, known.pattern)
        except SolverFailed:
            self._lost.append(branch)

    def _known(self, branch: Branch) -> Found | None:
        """The mechanism that the least one of this branch repeats. If there is none, it is refined and recorded."""
        for final in (False, True):
            if final:
                self._solve(branch, final)
            if branch.vertex is None or branch.vertex.factor == math.inf:
                return None
            new = Found(branch.loading, branch.vertex, branch.loading.pattern(branch.vertex))
            if earlier := [old for old in self.found if new.repeats(old)]:
                return min(earlier, key=lambda old: len(old.pattern.hinges))
        self.found = sorted([*(old for old in self.found if not old.repeats(new)), new], key=lambda one: one.factor)
        self._relist()
        if new in self.listed:
            self._waited = 0
        return new

    def _relist(self) -> None:
        """The same hinges under other loads make no new mechanism."""
        listed: list[Found] = []
        for new in self.found:
            same = (new.pattern.contains(old.pattern) and old.pattern.contains(new.pattern) for old in listed)
            if len(listed) < self.wanted and not any(same):
                listed.append(new)
        self.listed = listed

    def _bounded(self, parent: Branch, barred: frozenset[int], hinge: frozenset[int]) -> Branch:
        """A child, with its floor. Barring more never lowers that, so an earlier branch often spares the program."""
        child, solved = Branch(parent.loading, parent.floor, barred), self._solved[parent.loading, hinge]
        for earlier in solved:
            if earlier.barred <= barred:
                child.floor = max(child.floor, earlier.floor)
                if earlier.strained is not None and earlier.strained.isdisjoint(barred):
                    child.vertex, child.strained = earlier.vertex, earlier.strained
        if child.vertex is None and child.floor < self.cutoff:
            self._solve(child)
            solved.append(child)
        return child

    def _divide(self, branch: Branch, pattern: Pattern) -> None:
        children = []
        for hinge in pattern.hinges:
            barred = branch.barred | hinge
            if not any(kept <= barred for kept in branch.kept):
                if time.perf_counter() > self.deadline:
                    self._lost.append(branch)
                    return
                children.append((hinge, self._bounded(branch, barred, hinge)))
        children.sort(key=lambda child: -child[1].floor)
        kept = branch.kept
        for hinge, child in children:
            child.kept, child.detours, kept = kept, branch.detours + (child is not children[-1][1]), (*kept, hinge)
            if child.floor < math.inf:
                (self._push if self._matters(child) else self._shut.append)(child)
