"""Reading the result of a wall."""

import json
import pickle

import numpy as np
import pytest

import limitpy as lp
from limitpy.cli import run
from tests.walls.panels import box, concrete, held, line, wall


@pytest.fixture(scope="module")
def tie():
    """A strip, far from the origin, that parts in its thin zone at a factor of 2 × 0.1."""
    zone = {"outline": box(101, 50, 102, 51), "thickness": 0.1}
    support, pull = held([100, 50], [100, 51]) | {"name": "end"}, line([103, 50], [103, 51], wx=1)
    return lp.collapse(wall(box(100, 50, 103, 51), concrete(20, 2, 1), [support], [pull], thickness=0.3, zones=[zone]))


@pytest.fixture(scope="module")
def bracket():
    loads, weight = [line([1, 1], [2, 1], wx=0.5, wy=[0, -2])], [{"self_weight": 1}]
    model = wall(box(0, 0, 2, 1), concrete(20, 2, 2), [held([0, 0], [0, 1])], loads, weight, 0.5, unit_weight=0.1)
    return lp.collapse(model, gap=0.2)


def test_stresses_are_given_at_any_point(tie):
    stresses = tie.forces["w"].at(101.5, 50.5)
    assert (stresses.sx, stresses.utilisation) == pytest.approx((2, 1), rel=0.03)
    assert tie.utilisation["w"] == pytest.approx(1, abs=0.01)
    assert np.isnan(tie.forces["w"].at([101.5, 99], 50.5).s1).tolist() == [False, True]


def test_principal_stresses_are_the_eigenvalues(bracket):
    at = bracket.forces["w"].at(0.7, 0.3)
    tensor, way = np.array([[at.sx, at.txy], [at.txy, at.sy]]), np.exp(1j * np.radians(at.angle))
    assert np.linalg.eigvalsh(tensor) == pytest.approx([at.s2, at.s1])
    assert tensor @ [way.real, way.imag] == pytest.approx([at.s1 * way.real, at.s1 * way.imag])


def test_reactions_balance_the_loads(bracket):
    factor, reaction = bracket.forces.factor, bracket.reactions["w"]["support 1"]
    moment = factor * (5 / 3 + 0.5 * 0.5) + 0.1
    assert reaction[:3] == pytest.approx((-0.5 * factor, factor + 0.1, moment))
    assert reaction.at == pytest.approx((0, 0.5))


def test_the_mechanism_parts_the_tie(tie):
    mechanism = tie.mechanism
    assert mechanism.velocity("w", 100.5, 50.5) == pytest.approx((0, 0), abs=0.02)
    assert mechanism.velocity("w", 102.5, 50.5).ux > 0.5
    assert mechanism.dissipation / mechanism.scaled_work == pytest.approx(0.2, rel=0.01)
    assert all(crack.opening > 0 and 100.99 < crack.ends[0][0] < 102.01 for crack in mechanism.cracks)
    assert mechanism.cracks


def test_cracks_and_strains_add_up_to_the_verified_dissipation(bracket):
    motion, mechanism = bracket._motion, bracket.mechanism
    strains = motion.strains
    inside = motion.dissipated(np.arange(len(strains.coefficients)), strains.coefficients).mean(axis=1)
    assert inside @ strains.geometry.area + mechanism.crack_dissipation == pytest.approx(mechanism.dissipation)


def test_a_result_is_json_a_pickle_and_a_picture(bracket):
    assert json.loads(json.dumps(bracket.to_dict(), allow_nan=False)) == pickle.loads(pickle.dumps(bracket)).to_dict()
    titles = [axes.get_title("left") for axes in bracket.plot().axes]
    assert titles[:2] == ["Mechanism", "Cracks, slip and dissipation"]
    assert titles[2].startswith("Principal stresses")


def test_check_draws_a_wall_with_its_loads(tmp_path, request):
    assert (
        run(["check", str(request.config.rootpath / "models/wall-beam.yaml"), "--plot", str(tmp_path / "w.svg")]) == 0
    )
    assert all(words in (tmp_path / "w.svg").read_text() for words in ("wy −1500 kN/m", "holds y only", "ftx 9500"))
