"""Closing the bracket of a history: solve, add the states that exceed the strength, and solve again."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from limitpy.analysis.search import Effort, Field, Loading, Step
from limitpy.certificate import MelanField
from limitpy.cyclic.melan import Failure, Trying
from limitpy.program import Solution, vertex
from limitpy.program.solving import MOST_CARE
from limitpy.progress import gap

TIGHTEST, LOOSEST = 1e-10, 1e-6
ROOM = 100.0  # units that the factor may reach in one program
BOUNDLESS = 1e7  # times the first guess: a factor that gets this far is taken to have no limit
MOST_ROUNDS, PATIENCE = 200, 8  # in all, and without taking a tenth off the gap
HAIR = 1e-9  # by which every field is drawn back, for what the search along the members leaves open
MOST_DOUBT = 0.01  # a field that is rejected with this much in hand has some other fault


class ShakedownSearch:
    """`trying` makes the structure under the history, or under its fixed loads alone if it is told so.

    `overloads` asks the verifier where a field that it has rejected exceeds the strength.
    """

    margin = 1e-8

    def __init__(self, trying: Callable[[bool], Trying], overloads: Callable[[MelanField, bool], Any]) -> None:
        self._trying, self._overloads = trying, overloads
        self.warnings: list[str] = []

    def steps(self, loading: Loading, effort: Effort, safe: Field | None) -> Iterator[Step]:
        assert safe is None or isinstance(safe, MelanField)
        alone, room = loading.corner is None, 1.0 if safe is None else 1 - 1 / safe.factor
        trying = self._trying(alone)
        reversal = trying.reversal()
        wanted = min(loading.ceiling or np.inf, reversal.factor if reversal else np.inf)
        if reversal is not None:
            yield _step(trying, None, reversal)
        unit, best, upper = min(trying.unit, wanted), None, reversal.factor if reversal else np.inf
        excess, doubt, care, mark, waited = 1.0, HAIR, effort.care, np.inf, 0
        for _ in range(MOST_ROUNDS):
            if effort.care != care and best is not None:
                # The search for the worst states can miss one. If none was missed, the proof needs more room.
                if doubt >= MOST_DOUBT:
                    return
                trying.heed(missed := self._overloads(best, alone))
                doubt, best, mark = doubt if missed else 30 * doubt, None, np.inf
            care, ceiling = effort.care, min(ROOM * unit, 1.02 * wanted)
            accuracy = float(np.clip(1e-3 * excess * room, TIGHTEST, LOOSEST))
            careful = int(accuracy < 1e-8) + (waited > PATIENCE // 2)
            solution = effort.solver.solve(trying.program(unit, ceiling), accuracy, min(careful, MOST_CARE))
            if not solution.solved:
                return
            factor = max(float(solution.factor * unit), 0.0)
            field, used = trying.examined(solution, factor, accuracy)
            excess, capped = max(used - 1, 0.0), factor > 0.999 * ceiling
            share = min(room / (room + excess + doubt), (1 - doubt / room) * wanted / (factor or wanted))
            field = trying.drawn_back(field, max(share, 0.0), safe)
            best = field if best is None or field.factor > best.factor else best

            failure = None if capped else trying.failure(solution)
            if failure is not None:
                upper = min(upper, failure.factor)
                if failure.free or gap(best.factor, upper) <= effort.gap or waited >= PATIENCE - 1:
                    failure = _cleaned(trying, solution, failure, effort)
            yield _step(trying, field, failure)

            if capped and ceiling < wanted and excess < 0.1:
                if ceiling > BOUNDLESS * trying.unit:
                    yield Step(trying.size, unbounded=True)
                    return
                mark = np.inf
            if not 0.3 < solution.factor < 3 and (excess < 0.1 or not capped):
                unit = max(factor, unit / ROOM, trying.unit / BOUNDLESS)
            width = min(upper, ceiling) - best.factor if excess < 1 else np.log(1 + excess) * ceiling
            mark, waited = (width, 0) if width < 0.9 * mark else (mark, waited + 1)
            if waited > PATIENCE * (1 + 2 * (excess > 1e-6)):
                return


def _step(trying: Trying, field: MelanField | None, failure: Failure | None) -> Step:
    if failure is None:
        return Step(trying.size, field)
    return Step(trying.size, field, failure.cycle, failure.factor, failure.free)


def _cleaned(trying: Trying, solution: Solution, blend: Failure, effort: Effort) -> Failure:
    """One of the tied cycles, with few states, if that costs no more than a tenth of the gap."""
    clean = vertex(solution, effort.solver)
    simple = trying.failure(clean) if clean.solved else None
    if simple is not None and (simple.free or simple.factor <= blend.factor + 0.1 * effort.gap * abs(blend.factor)):
        return simple
    return blend
