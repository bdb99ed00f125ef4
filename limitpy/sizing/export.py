"""The design problem in cvxpy, and the search that takes a user's version of it back. Importing this module is slow."""

from __future__ import annotations

import warnings
from dataclasses import replace
from typing import Any

import cvxpy
import numpy as np

from limitpy.errors import ModelError
from limitpy.sizing import planes
from limitpy.sizing.analysis import Sized, search_for, size
from limitpy.sizing.linear import Answer, Linear
from limitpy.sizing.spaces import Continuous, Listed, Space
from limitpy.sizing.task import Task, Trial

PIECES, FAN = 32, 16  # of a curved span, and planes round the interaction at each end, for any other objective
FORCES, OWN = "(forces)", "_limitpy"  # the name of the other unknowns, and the mark on our own constraints


def _posed(space: Space, program: Linear, named: dict[str, Any]) -> tuple[Any, list[Any]]:
    """The objective and the constraints, on the variables in `named`. Those that it lacks are added to it."""

    def variable(name: str, shape: tuple[int, ...] = (), **kind: bool) -> Any:
        found = named.setdefault(name, cvxpy.Variable(shape, name=name, **kind))
        if found.shape != shape:
            raise ModelError(f"the variable {name!r} is not that of this design", "Start from its own `to_cvxpy()`")
        return found

    groups, count, constraints = space.task.groups, len(space.lower), []
    sizes = cvxpy.hstack([variable(group.name) for group in groups])
    if isinstance(space, Listed):
        choices = [variable(f"{group.name}.choice", (len(group.options),), boolean=True) for group in groups]
        steps = [np.triu(np.ones((each.size, each.size)))[1:] @ each for each in choices if each.size > 1]
        table = space.table("size")
        chosen = cvxpy.hstack([row[: each.size] @ each for row, each in zip(table, choices, strict=True)])
        constraints = [*(cvxpy.sum(each) == 1 for each in choices), (sizes - chosen) / table.max(axis=1) == 0]
    else:
        assert isinstance(space, Continuous)
        steps = [sizes / space.unit]
    x = cvxpy.hstack([*steps, cvxpy.Variable(len(program.cost) - count, name=FORCES)])
    equal, other, low, high = (
        program.rows[program.rows.equal],
        program.rows[~program.rows.equal],
        program.lower,
        program.upper,
    )
    constraints += [equal.matrix @ x == equal.limit] + [other.matrix @ x <= other.limit] * bool(other.limit.size)
    for bounds, sign in ((low, -1), (high, 1)):
        if (bounded := np.flatnonzero(np.isfinite(bounds))).size:
            constraints.append(sign * x[bounded] <= sign * bounds[bounded])
    for constraint in constraints:
        setattr(constraint, OWN, True)
    named[FORCES] = x
    objective = program.cost[:count] @ cvxpy.hstack(steps) if steps else 0.0
    return cvxpy.Minimize(program.unit * (objective + program.constant)), constraints


def to_cvxpy(outcome: Sized) -> cvxpy.Problem:
    assert outcome.known is not None
    search = search_for(Task(outcome.source, outcome.names), outcome.gap, 0.0)
    problem, trial = search.problem, Trial(search.task, np.array(outcome.sizes))
    statics, more = problem.statics, []
    for index in range(len(outcome.known.loadings)):
        more.append(planes.across_axes(statics, trial, index, *planes.places(statics, PIECES)))
        more.append(planes.fan(statics, trial, index, *planes.places(statics, 4), FAN))
    problem.known = replace(outcome.known, planes=planes.Planes.joined(outcome.known.planes, *more))
    space = search.space(trial)
    return cvxpy.Problem(*_posed(space, problem.program(space, tuple(search.elastic_cuts(trial)[1])), {}))


def from_cvxpy(outcome: Sized, problem: cvxpy.Problem, time_limit: float) -> Sized:
    if not (isinstance(problem, cvxpy.Problem) and isinstance(problem.objective, cvxpy.Minimize) and problem.is_dcp()):
        raise ModelError("expected a convex cvxpy problem that minimises", "Build it from that of `to_cvxpy()`")
    added = [each for each in problem.constraints if not hasattr(each, OWN)]
    if FORCES in cvxpy.Problem(problem.objective, added).var_dict:
        raise ModelError(f"the variable {FORCES!r} changes from round to round", "Use those of the sections alone")
    named = dict(problem.var_dict)

    def solve(space: Space, program: Linear) -> Answer:
        posed = cvxpy.Problem(problem.objective, [*_posed(space, program, named)[1], *added])
        whole = {"solver": "HIGHS", "mip_rel_gap": outcome.gap, "time_limit": time_limit}
        try:
            with warnings.catch_warnings():
                # Its doubts about accuracy add nothing: the design is analysed again.
                warnings.simplefilter("ignore")
                posed.solve(**(whole if posed.is_mixed_integer() else {"solver": "CLARABEL"}))
        except cvxpy.SolverError as error:
            raise ModelError(f"the problem could not be solved: {error}") from None
        if "unbounded" in posed.status and "infeasible" not in posed.status:
            raise ModelError("the objective has no least value", "Bound the sizes that it rewards")
        if posed.status.startswith("optimal"):
            return Answer("solved", np.asarray(named[FORCES].value), float(posed.value))
        return Answer("infeasible" if "infeasible" in posed.status else "stopped")

    combination = outcome.names[0] if len(outcome.names) == 1 else None
    found = size(outcome.source, combination, outcome.gap, time_limit, None, solve)
    if found.certificate is None:
        return found
    for group in Task(outcome.source, outcome.names).groups:
        named[group.name].value = getattr(found.certificate.model.capacities(group.name), group.measure)
    least = None if found.least is None or problem.is_mixed_integer() else found.least
    return replace(found, objective=float(problem.objective.value), least=least, measure="your objective", unit="")
