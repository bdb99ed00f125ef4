"""Identities that hold the static and the kinematic operators against each other."""

from dataclasses import replace
from math import comb

import numpy as np
import pytest

import limitpy as lp
from limitpy.mesh import bernstein
from limitpy.mesh.move import allowed
from limitpy.program import Solver
from limitpy.slabs.bounds import safe_field, work_equation
from limitpy.slabs.kinematic import Kinematic
from limitpy.slabs.plan import Plan
from limitpy.slabs.static import Static
from limitpy.strength.plates import folding

FLOOR = lp.Model(
    slabs={
        "s": {
            "outline": [[0, 0], [6, 0], [7, 4], [1, 5]],
            "edges": ["clamped", "simple", "free", "symmetry"],
            "strength": {"mx": 30, "my": 18, "mx_top": 25, "my_top": 40, "angle": 20},
            "zones": [{"outline": [[4, -1], [8, -1], [8, 2], [4, 2]], "strength": {"criterion": "tresca", "m": 22}}],
            "supports": [{"along": [[5, 3], [6, 3.5]]}],
        }
    },
    loads={
        "dead": [{"slab": "s", "pressure": 2}],
        "live": [{"slab": "s", "at": [2.5, 2], "force": 20}, {"slab": "s", "along": [[7, 4], [1, 5]], "w": 6}],
    },
)


def discretised(kind, degree):
    plan = Plan(FLOOR)
    mesh = plan.mesh(20, np.zeros(0, int), np.zeros((0, 2, 2)))
    return kind(plan, mesh, degree, plan.loads({"dead": 1}), plan.loads({"live": 1}))


def solved(elements):
    return Solver().solve(elements.program, 1e-10, care=1)


def work(moments, kinematic, deformation):
    """The work of a field in each triangle and on its half of the folds round it, by Gauss's rule."""
    x, weights = np.polynomial.legendre.leggauss(6)
    x, weights = (x + 1) / 2, weights / 2
    u, v = (grid.ravel() for grid in np.meshgrid(x, x))
    inside = np.column_stack([u, (1 - u) * v, (1 - u) * (1 - v)])
    degree, folds = bernstein.degree_of(moments.shape[1]), kinematic.degree
    total = np.zeros(len(moments))
    if folds > 1:
        density = (bernstein.values(degree, inside) @ moments) * (
            bernstein.values(folds - 2, inside) @ deformation.curvatures
        )
        total += density.sum(axis=2) @ (2 * (1 - u) * np.outer(weights, weights).ravel())
    along = np.array([comb(folds - 1, k) * x**k * (1 - x) ** (folds - 1 - k) for k in range(folds)])
    for side in range(3):
        points = np.roll(np.column_stack([1 - x, x, 0 * x]), side, axis=1)
        across = folding(kinematic.mesh.geometry.normals[:, side])[:, None]
        normal = (bernstein.values(degree, points) @ moments * across).sum(axis=2)
        total += normal * (deformation.folds[:, side] @ along) @ weights
    return total


@pytest.mark.parametrize(("static_degree", "kinematic_degree"), [(2, 1), (2, 4), (3, 3), (3, 5)])
def test_a_field_does_the_work_of_its_loads_on_any_mechanism(static_degree, kinematic_degree):
    static, kinematic = discretised(Static, static_degree), discretised(Kinematic, kinematic_degree)
    lower = safe_field(static, solved(static), spare=1e-7)
    deflections = np.zeros(len(kinematic.layout.hold))
    deflections[kinematic.free] = np.random.default_rng(1).normal(size=len(kinematic.free))
    upper = work_equation(kinematic, deflections)
    external = upper.fixed_work / (1 + 1e-7) + lower.factor * upper.scaled_work
    assert work(lower.stresses, kinematic, upper.deformation).sum() == pytest.approx(external, rel=1e-9)


def test_the_triangles_shares_of_the_gap_are_positive_and_add_up_to_it():
    static, kinematic = discretised(Static, 3), discretised(Kinematic, 4)
    lower = safe_field(static, solved(static), spare=1e-7)
    upper = work_equation(kinematic, kinematic.motion(solved(kinematic)))
    shares = (upper.deformation.dissipation - work(lower.stresses, kinematic, upper.deformation)) / upper.scaled_work
    assert shares.min() > -1e-12
    assert shares.sum() == pytest.approx(upper.factor - lower.factor, rel=1e-5)


@pytest.mark.parametrize(("kind", "degree"), [(Static, 2), (Kinematic, 3)])
def test_the_shape_gradient_matches_differences_of_the_optimum(kind, degree):
    elements = discretised(kind, degree)
    mesh, rng = elements.mesh, np.random.default_rng(2)
    # On the regular first mesh, lines of edges are exactly straight, and there the optimum has kinks.
    mesh = replace(mesh, vertices=mesh.vertices + 2e-3 * allowed(mesh, rng.normal(size=mesh.vertices.shape)))
    elements, shift = replace(elements, mesh=mesh), 1e-6 * allowed(mesh, rng.normal(size=mesh.vertices.shape))
    ahead, behind = (
        solved(replace(elements, mesh=replace(mesh, vertices=mesh.vertices + sign * shift))).factor for sign in (1, -1)
    )
    assert np.vdot(elements.shape_gradient(solved(elements)), shift) == pytest.approx((ahead - behind) / 2, rel=0.01)
