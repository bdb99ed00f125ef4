import dataclasses
import json
import pickle

import numpy as np
import pytest

from limitpy.errors import ModelError
from limitpy.model import LineLoad, Model, NodeLoad, PointLoad


def test_numpy_values_and_whole_number_names_become_plain():
    points = np.array([[0, 0], [3, 4]], dtype=np.float32)
    model = Model(
        sections={1: {"Mp": np.int64(5)}},
        nodes=dict(enumerate(points)),
        members={np.int32(7): {"nodes": np.arange(2), "section": 1}},
        supports={0: {"fix": np.str_("FIXED"), "uplift": np.True_}},
        loads={"q": [{"member": 7, "wy": np.array([0, -2.0])}, {"node": 1, "fx": np.array(3.0)}]},
    )
    assert model.nodes == {"0": (0, 0), "1": (3, 4)}
    assert type(model.nodes["1"][0]) is float
    assert model.members["7"].nodes == ("0", "1")
    assert model.loads["q"] == (LineLoad("7", wy=(0, -2)), NodeLoad("1", fx=3))
    assert Model(**json.loads(json.dumps(model.to_dict()))) == model


def test_nothing_can_be_changed(portal, floor):
    model, slab = portal(), floor().slabs["floor"]
    for thing, key in [(model, "title"), (model.members["AB"], "roll"), (slab, "weight"), (slab.boundary, "sides")]:
        with pytest.raises(AttributeError):
            setattr(thing, key, 1)
    for mapping in (model.nodes, model.loads, model.combinations["default"].scaled):
        with pytest.raises(TypeError):
            mapping["new"] = 1


def test_a_model_shares_nothing_with_its_words(portal):
    words = portal().to_dict()
    model = Model(**words)
    words["nodes"]["B"][1] = 99
    model.to_dict()["nodes"]["B"][1] = 99
    assert model.nodes["B"] == (0, 4)


def test_pickles_are_equal_and_hash_alike(portal, floor):
    round_slab = floor({"outline": {"circle": {"center": [0, 0], "radius": 2}}, "weight": 5})
    for model in (portal(), round_slab):
        copy = pickle.loads(pickle.dumps(model))
        assert (copy, hash(copy), copy.to_dict()) == (model, hash(model), model.to_dict())
    assert portal() != portal(sections={"s": {"Mp": 101}})


def test_a_models_own_parts_serve_as_words(portal, floor):
    for model in (
        portal(),
        floor({"zones": [{"outline": [[0, 0], [1, 0], [0, 1]], "strength": {"m": 1, "m_top": 0}}]}),
    ):
        assert dataclasses.replace(model) == model
    assert portal(loads={"live": [PointLoad("BC", 2, fy=-1)]}).loads["live"][0].at == 2
    with pytest.raises(ModelError, match="outside member"):
        portal(loads={"live": [PointLoad("BC", 7, fy=-1)]})


def test_updated_merges_removes_and_replaces(portal):
    model = portal(sections={"s": {"Np": 900}}, supports={"D": None}, loads={"wind": {"node": "B", "fx": 1}})
    assert (model.sections["s"].Mp, model.sections["s"].Np) == (100, 900)
    assert list(model.supports) == ["A"]
    assert model.combinations["default"].scaled == {"live": 1, "wind": 1}
    assert model.updated(combinations=None, sections={"s": {"Tp": None}}) == model


@pytest.mark.parametrize("change", [{"supports": {"E": None}}, {"sections": {"s": {"Mpp": None}}}, {"suports": None}])
def test_a_misspelt_removal_is_refused(portal, change):
    with pytest.raises(ModelError):
        portal(**change)


@pytest.mark.parametrize("units", [{"length": "mm"}, None])
def test_updated_keeps_the_units(portal, units):
    with pytest.raises(ModelError, match="what every number"):
        portal(units={"length": "m", "force": "kN"}).updated(units=units)


def test_corners_run_through_the_ranges_in_order(portal):
    cases = {name: [{"node": "B", "fx": 1}] for name in "abc"}
    model = portal(loads=cases, combinations={"c": {"scaled": {"a": [-1, 1], "b": 1.5, "c": [0, 2]}}})
    corners = [tuple(corner.values()) for corner in model.combinations["c"].corners()]
    assert corners == [(-1, 1.5, 0), (-1, 1.5, 2), (1, 1.5, 0), (1, 1.5, 2)]
    assert portal().combinations["default"].corners() == ({"live": 1},)


def test_a_load_of_zero_survives_the_round_trip(portal):
    model = portal(loads={"live": [{"node": "B", "fy": 0}, {"member": "BC", "wy": 0}]})
    assert Model(**model.to_dict()) == model


def test_keys_and_keywords_ignore_case_but_names_do_not(portal):
    model = portal(supports={"D": {"FIX": ["UY", "ux"]}}, loads={"live": [{"Node": "B", "Fx": 1}]})
    assert model.supports["D"].fix == ("ux", "uy")
    assert model.loads["live"] == (NodeLoad("B", fx=1),)
    with pytest.raises(ModelError, match=r"no node 'b'\. Did you mean 'B'"):
        portal(loads={"live": [{"node": "b", "fx": 1}]})


def test_an_error_pickles_whole(portal):
    error = portal().error(("members", "BC"), "it is too weak", "make it stronger")
    copy = pickle.loads(pickle.dumps(error))
    assert str(copy) == "member 'BC': it is too weak. Make it stronger."
    assert (copy.where, copy.thing, copy.file) == (("members", "BC"), "member 'BC'", None)
