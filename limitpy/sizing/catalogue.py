"""Choosing profiles by integer programming. The program is a relaxation, which each choice that fails tightens."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats
from limitpy.sizing.branching import lightest
from limitpy.sizing.linear import Answer, Linear, Rows, relaxed
from limitpy.sizing.search import MOST_ROUNDS, Search
from limitpy.sizing.spaces import Listed, Space
from limitpy.sizing.task import Trial

ACCURACY = 1e-7  # a choice that is short by less than this is taken to carry the loads
SEEDS = 4  # rounds in which the choices may be fractions: those are cheap, and find most of the planes
MOST_CHECKS, MORE_CHECKS = 40, 2  # rounds on one choice, and those that go on gathering planes once it has failed
MOST_UPGRADES = 8
RETREAT = 0.9


class CatalogueSearch(Search):
    def space(self, trial: Trial) -> Listed:
        return Listed(self.problem.statics, trial)

    def run(self, start: Floats | None = None) -> None:
        task, problem = self.task, self.problem
        first = Trial(task, np.array([len(group.options) // 2 for group in task.groups]) if start is None else start)
        problem.start(first)
        self._space = space = self.space(first)
        self._needs: dict[tuple[float, ...], float] = {}
        self._barred: list[Floats] = []
        trial = first
        for _ in range(SEEDS):
            answer = relaxed(problem.program(space))
            if answer.x is None or tuple(sizes := space.chosen(answer.x)) in self._needs or self.seconds_left <= 0:
                break
            self.least = max(self.least, answer.least * (self.solve is None))
            self._tried(trial := Trial(task, sizes))
        self._upgrade(trial)

        for _ in range(MOST_ROUNDS):
            self.tell(self.best.objective if self.best else None)
            answer = self._solved(space)
            self.least = answer.least if task.local else max(self.least, answer.least)
            if answer.x is None and not (self.best and answer.outcome == "infeasible"):
                return self.failed(answer)
            if answer.x is not None and not self._closed():
                if tuple(sizes := space.chosen(answer.x)) in self._needs and self._needs[tuple(sizes)] > 1 + ACCURACY:
                    self._barred.append(sizes)
                if self._tried(trial := Trial(task, sizes)) > 1 + ACCURACY:
                    self._upgrade(trial)
                elif answer.outcome == "solved":
                    self.best, answer = trial if self.solve else self.best, replace(answer, x=None)
            if answer.x is None or self._closed():
                self.status = "converged"
                break
            if self.seconds_left <= 0:
                self.status = "time-limit"
                break
        return None

    def _closed(self) -> bool:
        return self.best is not None and self.best.objective <= (1 + self.gap) * self.least

    def _solved(self, space: Listed) -> Answer:
        program = self.problem.program(space)
        if self._barred:
            # Where the program is linearised, a choice may pass it again after it has failed.
            chosen = np.array([space.unknowns(sizes) for sizes in self._barred])
            matrix = sparse.csr_array(np.pad(2 * chosen - 1, ((0, 0), (0, len(program.cost) - chosen.shape[1]))))
            none = np.zeros(len(chosen))
            barred = Rows(matrix, chosen.sum(axis=1) - 1, none > 0, np.full(len(chosen), ""), none)
            program = replace(program, rows=Rows.stacked([program.rows, barred]))
        self.program: Linear = program
        if self.solve:
            return self.solve(space, program)
        most = self.best.objective / (1 + 0.999 * self.gap) if self.best else math.inf
        # A linearised program is not always tighter than the last.
        least = self.least * (RETREAT if self.task.local else 1.0)
        # The solver's gap is a part of the design's objective, and ours is a part of the bound.
        return lightest(program, space.owner, self.gap / (1 + self.gap), least, most, self.deadline)

    def _tried(self, trial: Trial) -> float:
        """The factor by which its strengths would have to grow, or an estimate on the same side of 1."""
        if (key := tuple(trial.sizes)) not in self._needs:
            self._space.move(trial)
            self._needs[key] = need = self._need(trial)
            if need <= 1 + ACCURACY and not self.solve and (not self.best or trial.objective < self.best.objective):
                self.best = trial
        return self._needs[key]

    def _need(self, trial: Trial) -> float:
        problem, space = self.problem, Space(self.problem.statics, trial)
        modes, ranges, short = self.elastic_cuts(trial)
        cuts = [*problem.known.cuts, *modes, *(cut for cut in ranges if cut.least > 1)]
        # The cuts of other choices are estimates, which must not fail one that has just been analysed itself.
        problem.known.cuts, need, failures = [], math.inf, 0
        for _ in range(MOST_CHECKS):
            if (answer := relaxed(problem.program(space))).x is None:
                need = math.inf
                break
            problem.read(space, answer.x)
            need, failures = answer.least, failures + (answer.least > 1 + ACCURACY)
            excess = problem.tighten(trial, max(ACCURACY / 2, abs(need - 1) / 100))
            if failures > MORE_CHECKS or (failures and excess <= 1.1 * (need - 1)):
                break
            if excess <= ACCURACY and (short > 0 or not self.more_corners(trial)):
                break
        problem.known.cuts = cuts
        return max(need, 1 / max(1 - short, 0.25))

    def _upgrade(self, trial: Trial) -> None:
        """Look for a design above a choice that has failed, so that there is one to fall back on."""
        for _ in range(0 if self.solve else MOST_UPGRADES):
            if (need := self._tried(trial)) <= 1 + ACCURACY or (self.best and self.seconds_left <= 0):
                return
            before, trial = trial, self.stronger(trial, need if math.isfinite(need) else 1.0)
            if (trial.sizes == before.sizes).all() or (self.best and trial.objective >= self.best.objective):
                return

    def stronger(self, trial: Trial, factor: float) -> Trial:
        """With the lightest profiles that are this much stronger, or else the strongest, within the bounds."""
        groups, table = self.task.groups, self._space.table("size")
        allowed = table <= np.array([group.most or np.inf for group in groups])[:, None]
        wanted = np.maximum(trial.values("size") * factor, [group.least or 0.0 for group in groups])
        enough = allowed & (table >= wanted[:, None]) & (np.arange(table.shape[1]) >= trial.sizes[:, None])
        return Trial(self.task, np.where(enough.any(axis=1), enough.argmax(axis=1), (table * allowed).argmax(axis=1)))
