"""What only the pushover heeds is named by the other analyses, and its table keeps to what matters."""

import pytest

import limitpy as lp
from limitpy.cli import run


def propped(**section):
    return lp.Model(
        sections={"s": {"Mp": 90, "Np": 2000, "EI": 2e4, "EA": 1e6, **section}},
        nodes={"A": [0, 0], "B": [6, 0]},
        members={"AB": {"nodes": ["A", "B"], "section": "s"}},
        supports={"A": "fixed", "B": "pinned"},
        loads={"floor": [{"member": "AB", "wy": -10}, {"member": "AB", "at": 2, "fx": -50}]},
    )


@pytest.mark.parametrize("analysis", [lp.collapse, lp.shakedown])
@pytest.mark.parametrize(("key", "value"), [("brittle", True), ("rotation_capacity", 1), ("hardening", 0.02)])
def test_the_bounds_say_what_they_leave_to_the_pushover(analysis, key, value):
    [said] = [text for text in analysis(propped(**{key: value})).assumptions if "`pushover`" in text]
    assert f"`{key}` of section 's'" in said


@pytest.mark.parametrize(("section", "shown"), [({}, False), ({"Np": 10, "interaction": "none"}, True)])
def test_the_table_has_extensions_only_where_a_member_yields_along_its_axis(section, shown, tmp_path, capsys):
    propped(**section).save(file := tmp_path / "model.yaml")
    assert run(["pushover", str(file)]) == 0
    assert ("extension" in capsys.readouterr().out) == shown


def test_the_curve_of_a_space_frame_is_drawn_along_the_push():
    post = lp.Model(
        sections={"s": {"Mp": 90, "Mp_weak": 90, "EI": 2e4, "EI_weak": 200, "GJ": 1e3}},
        nodes={"A": [0, 0, 0], "B": [0, 0, 3]},
        members={"AB": {"nodes": ["A", "B"], "section": "s"}},
        supports={"A": "fixed"},
        loads={"wind": [{"node": "B", "fx": 10, "fy": 1}]},
    )
    tip = lp.elastic(post, reserve=False).nodes["B"]
    assert tip.uy > tip.ux
    assert str(lp.pushover(post).control) == "ux of node B"
