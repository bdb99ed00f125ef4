"""`elastic` on frames: closed forms, a second route to the forces, and the order of first yield and collapse."""

import pickle

import numpy as np
import pytest

import limitpy as lp
from tests.frames.random_frames import structure

SECTION = {"Mp": 12, "EI": 500, "EA": 4000, "alpha": 1e-5}


def beam(loads, supports=("fixed", "fixed"), section=SECTION, **more):
    return lp.Model(
        sections={"s": section},
        nodes={"A": [0, 0], "B": [4, 0]},
        members={"AB": {"nodes": ["A", "B"], "section": "s"}},
        supports=dict(zip("AB", supports, strict=True)),
        loads={case: [{"member": "AB"} | load] for case, load in loads.items()},
        **more,
    )


def test_a_fixed_beam_has_a_third_in_reserve():
    result = pickle.loads(pickle.dumps(lp.elastic(beam({"q": {"wy": -1}}))))
    assert (result.status, result.factor) == ("converged", pytest.approx(9))
    assert result.place.position in (0, 4)
    assert result.reserve == pytest.approx(4 / 3, rel=1e-5)
    assert result.forces["AB"].M.at(2) == pytest.approx(16 / 24)
    assert result.reactions["B"].mz == pytest.approx(-16 / 12)
    assert result.largest_displacement.value == pytest.approx(256 / 384 / 500)
    assert any("Mp stands in for Me" in note for note in result.assumptions)


def test_a_rectangle_yields_in_its_extreme_fibre():
    shape, steel = {"shape": "rectangle", "b": 0.1, "h": 0.3, "material": "m"}, {"m": {"fy": 1000, "E": 1e6}}
    loads = {"q": {"wy": -1}, "n": {"at": 4, "fx": 5}}
    result = lp.elastic(beam(loads, ("pinned", "roller"), shape, materials=steel), reserve=False)
    assert result.factor == pytest.approx(1000 / (2 / 0.0015 + 5 / 0.03))
    assert result.place.position == pytest.approx(2, abs=1e-3)


def test_the_worst_corner_over_fixed_loads():
    combinations = {"c": {"fixed": {"q": 3}, "scaled": {"q": [0, 1], "sun": [-1, 1]}}}
    result = lp.elastic(beam({"q": {"wy": -1}, "sun": {"gradient": 100}}, combinations=combinations), reserve=False)
    assert result.factor == pytest.approx((12 - 4) / (4 / 3 + 500 * 1e-3))
    assert result.factors.scaled == {"q": 1, "sun": -1}


def test_running_out_of_time_among_the_corners_is_said():
    model = beam({"q": {"wy": -1}}, combinations={"c": {"scaled": {"q": [1, 2]}}})
    result = lp.elastic(model, time_limit=1e-9, reserve=False)
    assert result.status == "time-limit"
    assert "every corner" in result.message


def test_temperature_yields_a_held_beam_but_never_collapses_it():
    result = lp.elastic(beam({"t": {"temperature": 50}}, section=SECTION | {"Np": 6}))
    assert result.factor == pytest.approx(6 / (4000 * 50e-5))
    assert (result.collapse.status, result.reserve) == ("unbounded", None)


@pytest.mark.parametrize(
    ("load", "supports", "fixed", "status"),
    [
        ({"wx": 1}, ("roller", "roller"), 0, "mechanism"),
        ({"wy": -1}, ("fixed", "fixed"), 10, "overloaded"),
        ({"temperature": 9}, ("pinned", "roller"), 0, "unbounded"),
        ({"wy": 1}, ("pinned", {"fix": "roller", "uplift": True}), 0, "mechanism"),
    ],
)
def test_models_without_a_factor(load, supports, fixed, status):
    result = lp.elastic(beam({"q": load}, supports, combinations={"c": {"fixed": {"q": fixed}, "scaled": {"q": 1}}}))
    assert (result.status, result.factor, result.to_dict()["factor"]) == (status, None, None)
    assert result.message


def test_a_far_support_lifts_off():
    result = lp.elastic(
        lp.Model(
            sections={"s": SECTION},
            nodes={"A": [0, 0], "B": [4, 0], "C": [8, 0]},
            members={name: {"nodes": list(name), "section": "s"} for name in ("AB", "BC")},
            supports={"A": "pinned", "B": "roller", "C": {"fix": "roller", "uplift": True}},
            loads={"q": [{"member": "AB", "wy": -1}]},
        ),
        reserve=False,
    )
    assert (result.factor, result.reactions["C"].fy) == (pytest.approx(6), 0)
    assert result.nodes["C"].uy == pytest.approx(4 * 64 / 24 / 500)


def test_an_inclined_roller_slides_along_its_slope():
    result = lp.elastic(beam({"q": {"wy": -1}}, ("pinned", {"fix": "roller", "angle": 45})), reserve=False)
    assert result.forces["AB"].N.at(1) == pytest.approx(-2)
    assert result.nodes["B"][:2] == pytest.approx((-2 * 4 / 4000,) * 2)


def stiff(seed, dimension, kind="frame"):
    words, rng = structure(seed, dimension, kind=kind), np.random.default_rng(seed)
    for section in words["sections"].values():
        section |= {
            key: size * rng.uniform(1, 4) for key, size in (("EA", 1e6), ("EI", 2e4), ("EI_weak", 5e3), ("GJ", 1e3))
        }
    return words


def seeds(quick, more):
    return [*range(quick), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(quick, more))]


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("seed", seeds(2, 20))
def test_first_yield_comes_no_later_than_collapse(seed, dimension):
    result = lp.elastic(lp.Model(**stiff(seed, dimension)))
    assert 0 < result.factor <= result.collapse.upper * (1 + 1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_every_bar_stretches_by_hookes_law_or_is_slack(seed):
    words = stiff(seed, 2, "truss")
    words["loads"].pop("a")
    result, stiffness = lp.elastic(lp.Model(**words), reserve=False), words["sections"]["tie"]["EA"]
    if result.status == "mechanism":
        assert lp.collapse(result.model).status == "mechanism"
        return
    for name, member in words["members"].items():
        chord = np.diff([words["nodes"][node] for node in member["nodes"]], axis=0)[0]
        moved = np.diff([result.nodes[node][:2] for node in member["nodes"]], axis=0)[0]
        hooke = stiffness * (moved @ chord) / (chord @ chord)
        expected = {"bar": hooke, "cable": max(hooke, 0), "strut": min(hooke, 0)}[member["type"]]
        assert result.forces[name].N.at(0) == pytest.approx(expected, abs=1e-6)
