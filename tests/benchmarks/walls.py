"""How fast Prandtl's punch is solved, against uniform meshes of the same elements with the solver's defaults."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from limitpy.program import Solver
from limitpy.walls.elevation import Elevation
from limitpy.walls.kinematic import Kinematic
from limitpy.walls.static import Static
from tests.benchmarks.slabs import Timed, timed
from tests.walls.panels import punch

GAP = 0.005
TRIANGLES = (500, 2000, 8000)


@dataclass(frozen=True)
class Uniform:
    seconds: float
    gap: float
    triangles: int


def uniform(triangles: int) -> Uniform:
    """Both programs on one even mesh, with no recheck.

    It is given the fan at the punch's edge, but no more blades as it gets finer. That is what holds it back.
    """
    plan = Elevation(punch())
    loads = plan.loads({}), plan.loads({"live": 1})
    mesh = plan.mesh(triangles, plan.hubs(*loads), np.zeros((0, 2, 2)))
    start = time.perf_counter()
    # Care 1 and a tolerance of 1e-8 are Clarabel's defaults.
    lower, upper = (
        Solver().solve(kind(plan, mesh, 2, *loads).program, 1e-8, care=1).factor for kind in (Static, Kinematic)
    )
    return Uniform(time.perf_counter() - start, upper / lower - 1, len(mesh.triangles))


def baseline() -> Uniform:
    """The first uniform mesh that reaches the gap. If none does, the finest, whose time then understates the need."""
    for triangles in TRIANGLES:
        if (found := uniform(triangles)).gap <= GAP:
            break
    return found


def adaptive() -> Timed:
    """From the model to its verified bracket. The aim is a tenth of the baseline's time, in under 1 GB."""
    return timed(punch(), GAP)
