"""Moments, deflections and reactions of slabs, against statics."""

import numpy as np
import pytest
from pytest import approx

import limitpy as lp
from limitpy.certificate import Certificate, Proof, SlabField, SlabMechanism, SlabMesh
from limitpy.mesh import bernstein

STRENGTH = {"m": 9, "m_top": 9}


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def one_way(field_degree, mechanism_degree):
    """A 6 × 4 slab far from the origin, with its exact solution on a mesh whose vertices are in no useful order."""
    origin = np.array([5000.0, -300.0])
    slab = {"outline": (origin + box(0, 0, 6, 4)).tolist(), "edges": ["free", "simple"] * 2, "strength": STRENGTH}
    model = lp.Model(slabs={"s": slab}, loads={"q": [{"slab": "s", "pressure": 1}]})
    vertices = np.array([[3.0, 4], [6, 0], [0, 4], [3, 0], [6, 4], [0, 0]])
    triangles = np.array([[5, 3, 0], [5, 0, 2], [3, 1, 4], [3, 4, 0]])
    mesh = SlabMesh(origin, vertices, triangles, np.zeros(4, int))

    def fitted(function, degree):
        weights = bernstein.exponents(degree) / degree
        return np.linalg.solve(bernstein.values(degree, weights), function(weights @ vertices[triangles, 0].T)).T

    mx = fitted(lambda x: 1.99 * x * (6 - x) / 2, field_degree)
    field = SlabField(1.99, mesh, np.stack([mx, 0 * mx, 0 * mx], axis=2))
    mechanism = SlabMechanism(mesh, fitted(lambda x: 7 * (3 - abs(x - 3)), mechanism_degree))
    proof = Proof("default", 0, field, mechanism, 1.99, 2.001)
    return lp.Result(Certificate(model, "converged", ("default",), (proof,), 1.99, 2.001, {}))


@pytest.mark.parametrize(("field_degree", "mechanism_degree"), [(2, 1), (3, 2), (4, 5)])
def test_an_exact_solution_is_read_back(field_degree, mechanism_degree):
    result = one_way(field_degree, mechanism_degree)
    x = np.array([0, 1, 3, 4.5, 6])
    moments = result.forces["s"].at(5000 + x, -299)
    assert moments.mx == approx(0.995 * x * (6 - x), abs=1e-9)
    assert moments.utilisation == approx(moments.mx / 9, abs=1e-9)
    assert result.forces["s"].at(5003, -300) == approx((8.955, 0, 0, 0.995))
    assert result.utilisation["s"] == approx(0.995)
    assert dict(result.reactions["s"]) == approx({"edge 2": 23.88, "edge 4": 23.88})

    mechanism = result.mechanism
    assert mechanism.deflection("s", 5000 + x, -298) == approx(1 - abs(x - 3) / 3, abs=1e-9)
    assert (mechanism.dissipation, mechanism.fixed_work, mechanism.scaled_work) == approx((24, 0, 12))
    assert result.to_dict()["forces"]["slabs"]["s"]["mx"] == approx({"min": 0, "max": 8.955}, abs=1e-9)


def test_points_off_the_slab_and_unknown_names():
    result = one_way(2, 1)
    assert np.isnan(result.forces["s"].at(0, 0)).all()
    grid = result.mechanism.deflection("s", [[5003], [5007], [np.nan]], [-299, -298])
    assert np.isnan(grid).tolist() == [[False, False], [True, True], [True, True]]
    with pytest.raises(KeyError, match="there is no 'floor'"):
        result.mechanism.deflection("floor", 0, 0)


def test_three_columns_share_a_load_by_statics():
    columns = [{"at": [0, 0], "name": "A"}, {"at": [4, 0]}, {"at": [0, 4]}]
    slab = {"outline": [[0, 0], [4, 0], [0, 4]], "strength": STRENGTH, "supports": columns}
    dead = [{"slab": "s", "at": [0, 0], "force": 5}, {"slab": "s", "pressure": 0.375}]
    loads = {"dead": dead, "live": [{"slab": "s", "at": [1, 2], "force": 1}]}
    combinations = {"c": {"fixed": {"dead": 2}, "scaled": {"live": 1}}}
    result = lp.collapse(lp.Model(slabs={"s": slab}, loads=loads, combinations=combinations), gap=0.2)
    load = result.forces.factor
    assert dict(result.reactions["s"]) == approx(
        {"A": 12 + load / 4, "support 2": 2 + load / 4, "support 3": 2 + load / 2}
    )


def test_reactions_add_up_on_each_level_where_supports_meet():
    supports = [
        {"along": [[0, 2], [6, 2]]},
        {"at": [0, 0]},
        {"over": box(2, 1.5, 3, 2.5)},
        {"at": [6, 4], "uplift": True},
    ]
    edges = ["simple", "simple", "symmetry", "clamped"]
    slabs = {
        "floor": {"outline": box(0, 0, 6, 4), "edges": edges, "strength": STRENGTH, "supports": supports},
        "roof": {"outline": box(1, 0, 4, 4), "level": 3, "edges": "simple", "strength": {"m": 90, "m_top": 90}},
    }
    loads = [{"slab": name, "pressure": 1} for name in slabs] + [{"slab": "floor", "along": [[0, 0], [6, 0]], "w": 2}]
    result = lp.collapse(lp.Model(slabs=slabs, loads={"q": loads}), gap=0.2)
    totals = {name: sum(forces.values()) / result.forces.factor for name, forces in result.reactions.items()}
    assert totals == approx({"floor": 24 + 12, "roof": 12})
    assert "edge 3" not in result.reactions["floor"]
    assert result.reactions["floor"]["support 4"] == 0  # The edge holds that corner both ways.
    assert result.mechanism.deflection("roof", 2.5, 2) == approx(0, abs=1e-4)
    assert result.utilisation["floor"] == approx(1, abs=1e-3)
