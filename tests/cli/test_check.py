"""`limitpy check`."""

import re
from pathlib import Path


def test_a_sound_model_is_surveyed(limitpy, beam):
    done = limitpy("check", beam())
    assert (done.code, done.err) == (0, "")
    assert done.out.startswith("The model is valid\n")
    assert "1 part, supported" in done.out
    assert "Degree of redundancy: 3." in done.out


def test_a_loose_part_is_named(limitpy, beam):
    model = beam(
        nodes={"A": [0, 0], "B": [8, 0], "C": [0, 3], "D": [8, 3]},
        members={name: {"nodes": list(name), "section": "beam"} for name in ("AB", "CD")},
    )
    done = limitpy("check", model, "--json")
    assert done.code == 0
    assert len(done.json["parts"]) == 2
    assert [part["members"] for part in done.json["loose"]] == [["CD"]]
    assert done.json["warnings"][0] in done.err
    assert re.search(r"^'CD' +no ", limitpy("check", model).out, re.MULTILINE)


def test_a_slab_is_surveyed_and_drawn(limitpy, models):
    done = limitpy("check", models / "floor-with-opening.yaml", "--json", "--plot", "floor.png")
    assert (done.code, done.json["kind"], done.json["redundancy"]) == (0, "slabs", None)
    assert Path("floor.png").read_bytes().startswith(b"\x89PNG")
