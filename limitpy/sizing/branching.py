"""The integer program, solved under a ceiling on the objective that rises until some choice fits under it.

Its relaxation is weak, since a little of a very deep profile is the lightest strength of all. Under a low ceiling a few
linear programs rule out most profiles, and what is left is quick to search.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.sizing.linear import Answer, Linear, branched, loaded, waited

FIRST_RISE, FASTER = 0.015, 1.4  # of the ceiling over the bound, and how that part grows
FEW = 30  # unknowns, which need no narrowing
MOST_RISES = 12


def _narrowed(program: Linear, owner: Ints, ceiling: float, halted: Callable[[], bool]) -> Linear | float:
    """With the choices fixed that the ceiling forces. If nothing fits under it, a bound that is at least as high."""
    engine, lower, upper = loaded(program), program.lower.copy(), program.upper.copy()

    def least() -> float:
        engine.run()
        status = engine.getModelStatus().name
        if status != "kOptimal":
            return np.inf if status == "kInfeasible" else 0.0
        return program.unit * engine.getInfo().objective_function_value

    if (bound := least()) > ceiling:
        return bound
    narrowing = True
    while narrowing and not halted():
        narrowing = False
        for steps in np.split(np.arange(len(owner)), np.flatnonzero(np.diff(owner)) + 1):
            # From the lightest profile up while that is too weak, and from the heaviest down while that is too heavy.
            for value, order in ((0.0, steps), (1.0, steps[::-1])):
                for step in order[(lower != upper)[order]].tolist():
                    engine.changeColBounds(step, value, value)
                    if not halted() and least() > ceiling:
                        lower[step] = upper[step] = 1 - value
                        narrowing = True
                    engine.changeColBounds(step, lower[step], upper[step])
                    if lower[step] != upper[step]:
                        break
            if least() > ceiling:
                return ceiling
    return replace(program, lower=lower, upper=upper)


def lightest(program: Linear, owner: Ints, gap: float, least: float, most: float, deadline: float) -> Answer:
    """The lightest choice, which is known not to be below `least`. One above `most` is not looked for.

    `owner` is the group of each whole number. The outcome is "infeasible" if nothing is lighter than `most`.
    """

    def late() -> bool:
        return time.perf_counter() > deadline

    rise = FIRST_RISE
    for attempt in range(MOST_RISES + 1):
        ceiling = min(least * (1 + rise), most) if attempt < MOST_RISES and len(owner) > FEW and least > 0 else most
        left = waited(lambda halted: _narrowed(program, owner, ceiling, lambda: halted() or late()))  # noqa: B023
        if isinstance(left, Linear):
            answer = branched(left, gap, deadline - time.perf_counter())
            # What was ruled out lies above the ceiling, and may beat a choice that does too.
            proved = max(least, min(np.inf if answer.outcome == "infeasible" else answer.least, ceiling))
            found: Floats | None = answer.x
            weight = np.inf if found is None else program.unit * (program.cost @ found + program.constant)
            if answer.outcome in ("stopped", "failed") or weight <= min(ceiling * (1 + gap), most) < np.inf:
                return replace(answer, least=proved)
            if found is not None and np.isinf(ceiling):
                return answer
            least, rise = proved, min(rise * FASTER, weight / ceiling - 1 + 1e-9) if np.isfinite(ceiling) else rise
        else:
            least, rise = left, rise * FASTER
        if least >= most or ceiling >= most:
            break
        if late():
            return Answer("stopped", least=least)
    return Answer("infeasible", least=most)
