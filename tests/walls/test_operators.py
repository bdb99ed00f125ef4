"""Identities that the two discretisations of a wall must satisfy on any mesh."""

from dataclasses import replace

import numpy as np
import pytest

import limitpy as lp
from limitpy.mesh import bernstein
from limitpy.mesh.move import allowed
from limitpy.model import WallStrength
from limitpy.program import Balance, Solver
from limitpy.verify.wall.strength import read_strength
from limitpy.walls.elevation import Elevation
from limitpy.walls.kinematic import Kinematic
from limitpy.walls.static import Static
from limitpy.walls.strength import Strengths
from tests.walls.panels import VON_MISES, box, held, line, random_wall, wall


def elements(model, kind, degree, triangles=20):
    plan = Elevation(model)
    loads = plan.loads(dict.fromkeys(model.loads, 1.0))
    return kind(plan, plan.mesh(triangles, plan.hubs(loads), np.zeros((0, 2, 2))), degree, plan.loads({}), loads)


@pytest.mark.parametrize(("seed", "degrees"), [(0, (2, 2)), (1, (3, 1)), (2, (2, 3)), (3, (3, 4))])
def test_a_balanced_field_does_the_work_of_its_loads_on_any_mechanism(seed, degrees):
    rng, model, (low, high) = np.random.default_rng(seed), lp.Model(**random_wall(seed)), degrees
    static, kinematic = elements(model, Static, low), elements(model, Kinematic, high)
    stresses = static.coefficients(Balance(static.program).restored(rng.normal(size=static.balance.shape[1]), 3.0))
    motion = np.zeros(len(kinematic.layout.hold))
    motion[kinematic.free] = rng.normal(size=len(kinematic.free))
    flow = kinematic.deformation(motion)
    inside = np.einsum("tac,ab,tbc->", stresses, bernstein.mean_products(low, high - 1), flow.strains)
    on_sides = stresses[:, bernstein.sides(low)]
    along = np.einsum("tsac,ab,tsbc->", on_sides, bernstein.mean_products_on_line(low, high), flow.jumps)
    assert inside + along == pytest.approx(3.0 * kinematic.vector(kinematic.scaled) @ motion, abs=1e-8)


@pytest.mark.parametrize("kind", [Static, Kinematic])
def test_the_shape_gradient_is_the_slope_of_the_factor(kind):
    loads = [line([0, 1], [2, 1], wx=[0.2, 0.0], wy=[-1, -3]), {"wall": "w", "by": -1}]
    here = elements(wall(box(0, 0, 2, 1), VON_MISES, [held([0, 0], [0, 1])], loads), kind, 2)
    shift = 1e-5 * allowed(here.mesh, np.random.default_rng(0).normal(size=here.mesh.vertices.shape))
    moved = (replace(here, mesh=replace(here.mesh, vertices=here.mesh.vertices + way * shift)) for way in (1, -1))
    ahead, behind = (Solver().solve(each.program, 1e-11, 1).factor for each in moved)
    gradient = here.shape_gradient(Solver().solve(here.program, 1e-11, 1))
    assert (gradient * shift).sum() == pytest.approx((ahead - behind) / 2, rel=0.03)


@pytest.mark.parametrize(
    "strength",
    [
        *(WallStrength(name, plane, 0.5, fy=3) for name in ("von-mises", "tresca") for plane in ("stress", "strain")),
        *(WallStrength("mohr-coulomb", plane, 0.5, c=2, phi=35) for plane in ("stress", "strain")),
        *(WallStrength("concrete", "stress", 0.5, fc=4, ftx=x, fty=y) for x, y in ((0.3, 1), (3, 2.5), (6, 0.2))),
    ],
)
def test_the_engine_and_the_verifier_know_the_same_strength(strength):
    tensors, face = np.random.default_rng(0).normal(size=(500, 3)), np.zeros(500, int)
    ours, theirs = Strengths([strength]), read_strength([strength], face)
    with np.errstate(all="ignore"):
        used = theirs.utilisation(tensors[:, None], 1.0)
        spent, broken = theirs.dissipation(tensors[:, None] * [1, 1, 0.5], face)
    assert ours.gauge(face, 0.5 * tensors / ours.unit) == pytest.approx(used[:, 0], rel=1e-9)
    assert ours.support(face, tensors) * ours.unit / 0.5 == pytest.approx(spent[:, 0], rel=1e-9)
    assert ours.excess(face, tensors) == pytest.approx(broken[:, 0], abs=1e-12)
