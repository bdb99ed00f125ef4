"""What every result offers: its combinations, its file, its JSON, and its defences against a damaged file."""

import json
import pickle
import subprocess
import sys
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest
from pytest import approx

import limitpy as lp

MODEL = lp.Model(
    units={"length": "m", "force": "kN"},
    sections={"s": {"Mp": 100, "Mp_neg": 60}},
    nodes={"A": [0, 0], "B": [2, 0]},
    members={"AB": {"nodes": ["A", "B"], "section": "s"}},
    supports={"A": "fixed"},
    loads={"dead": [{"node": "B", "fy": -5}], "wind": [{"node": "B", "fy": 10}], "pull": [{"node": "B", "fx": 1}]},
    combinations={
        "up": {"scaled": {"wind": 1}},
        "either": {"fixed": {"dead": 2}, "scaled": {"wind": [-1, 1]}},
        "along": {"scaled": {"pull": 1}},
    },
)


@pytest.fixture(scope="module")
def result():
    return lp.collapse(MODEL)


def test_the_governing_corner(result):
    assert (result.combination, result.factors.fixed, result.factors.scaled) == ("either", {"dead": 2}, {"wind": -1})
    assert (result.lower, result.upper) == approx((2, 2))
    assert result.gap == (result.upper - result.lower) / result.lower
    mechanism = result.mechanism
    assert (mechanism.dissipation, mechanism.fixed_work, mechanism.scaled_work) == approx((30, 10, 10))
    assert repr(result) == "<Result 'converged'; 1.999999 ≤ factor ≤ 2.000001; combination 'either'>"
    assert result.seconds >= result.history[-1].seconds


def test_each_combination_is_a_result_that_verifies(result):
    up, either, along = result.combinations.values()
    assert (up.lower, up.upper, up.reactions["A"].mz, either.upper) == approx((5, 5, -100, 2))
    assert {step.combination for step in up.history} == {"up"}
    assert (along.status, along.lower, along.upper, along.gap, along.forces) == ("unbounded", None, None, None, None)
    assert "never collapses" in along.message
    assert all(lp.verify(each) for each in (up, either, along))


def test_statuses_without_a_bracket():
    loose = lp.collapse(MODEL.updated(supports={"A": "pinned"}), combination="up")
    assert (loose.status, loose.gap, loose.forces, loose.mechanism.hinges) == ("mechanism", None, None, ())
    assert loose.mechanism.velocities["B"].uy == approx(1)
    heavy = lp.collapse(MODEL.updated(combinations={"either": {"fixed": {"dead": 12}}}))
    assert (heavy.status, heavy.combination, heavy.reactions) == ("overloaded", "either", None)
    assert heavy.factors == ({}, {"dead": 12})
    assert heavy.mechanism.dissipation / heavy.mechanism.scaled_work == approx(0.5)
    assert [each["status"] for each in heavy.to_dict()["combinations"]] == ["converged", "overloaded", "unbounded"]


def test_a_file_and_a_pickle_hold_everything(result, tmp_path):
    data = result.to_dict()
    assert json.loads(json.dumps(data, allow_nan=False)) == data
    assert data["units"] == {"length": "m", "force": "kN"}
    result.save(tmp_path / "a.result")
    assert lp.load_result(tmp_path / "a.result").to_dict() == data
    assert pickle.loads(pickle.dumps(result)).to_dict() == data
    assert pickle.loads(pickle.dumps(result.mechanism)).hinges == result.mechanism.hinges
    with pytest.raises(FrozenInstanceError):
        result.mechanism = None


def test_save_spares_the_model_file(tmp_path):
    MODEL.save(source := tmp_path / "model.yaml")
    (tmp_path / "link").symlink_to(source)
    result = lp.collapse(lp.load(source), combination="up")
    for path, words in [("link", "loaded from this file"), ("no/a.result", "no folder"), (".", "is a folder")]:
        with pytest.raises(lp.ModelError, match=words):
            result.save(tmp_path / path)
    assert lp.load(source) == MODEL


JUNK = [None, 3, 10**400, "up", [], [1, None, {"seconds": "x"}, {"seconds": 1, "size": []}], {"up": 3, "either": {}}]


@pytest.mark.parametrize("junk", [*JUNK, {"along": {"status": "converged"}, "up": {"status": ["x"]}}], ids=type)
def test_notes_change_no_number(result, junk):
    odd = lp.Result(replace(result.certificate, notes=dict.fromkeys(result.certificate.notes, junk)))
    data, sound = json.loads(json.dumps(odd.to_dict(), allow_nan=False)), result.to_dict()
    for key in ("combination", "combinations", "mechanism", "forces"):
        assert data[key] == sound[key]
    assert isinstance(odd.message, str) and all(isinstance(step.size, int) for step in odd.history)
    assert odd.seconds in (None, 3)


def test_damaged_arrays_are_refused(result):
    proofs = [replace(p, field=replace(p.field, start_forces=np.zeros(2))) for p in result.certificate.proofs]
    with pytest.raises(lp.ModelError, match="not sound"):
        lp.Result(replace(result.certificate, proofs=tuple(proofs))).to_dict()


def test_imports_wait_for_a_view(result, tmp_path):
    result.save(tmp_path / "a.result")
    script = """if True:
        import sys, limitpy as lp
        result = lp.load_result(sys.argv[1])
        assert lp.verify(result) and repr(result) and result.combinations and result.factors
        assert not {"limitpy.frames", "limitpy.program", "limitpy.strength", "clarabel"} & set(sys.modules)
        result.to_dict()
        assert not {"matplotlib", "shapely", "cvxpy"} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", script, tmp_path / "a.result"], check=True)
