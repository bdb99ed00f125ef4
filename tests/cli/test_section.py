"""`limitpy section`."""

from pathlib import Path

import pytest
from pytest import approx

FILE = """\
limitpy: 1
materials:
  steel: {fy: 4}
sections:
  "$x^$ [bold]": {shape: rectangle, b: 2, h: 3, material: steel}
  plain: {Mp: 7}
"""


def test_a_catalogue_name_needs_no_file(limitpy):
    found = limitpy("section", "IPE 300", "--fy", "275MPa", "--axial", "-200kN", "--json").json
    assert found["units"] == {"length": "m", "force": "kN"}
    study = found["sections"]["IPE 300"]
    assert study["properties"]["Mp"] == approx(275e3 * 628.4e-6, rel=1e-4)
    # The axial force takes a strip from the middle of the web.
    assert study["blocks"][0]["moment"] == approx(study["properties"]["Mp"] - 200**2 / (4 * 0.0071 * 275e3))
    assert "628.4 cm³" in limitpy("section", "IPE 300").out


def test_a_file_of_sections_alone(limitpy):
    Path("sections.yaml").write_text(FILE)
    outcome = limitpy("section", "sections.yaml", "--plot", "all.svg")
    assert (outcome.code, outcome.err) == (0, "")
    assert "Section '$x^$ [bold]': rectangle" in outcome.out
    assert "given by capacities alone" in outcome.out
    assert "unlimited" in Path("all.svg").read_text(encoding="utf-8")
    assert list(limitpy("section", "sections.yaml", "--name", "plain", "--json").json["sections"]) == ["plain"]
    assert "no structure" in limitpy("collapse", "sections.yaml").err


def test_the_sections_of_a_model(limitpy, beam):
    assert limitpy("section", beam(), "--json").json["sections"]["beam"]["capacities"]["Mp"] == 80


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["IPE 301"], "the nearest are IPE 300"),
        (["missing2.yaml"], "missing2.yaml"),
        (["IPE 300", "--fy", "355"], "needs a unit"),
        (["bad.yaml"], "line 5"),
        (["sections.yaml", "--axial", "99"], "line 5"),
        (["sections.yaml", "--plot", "sections.yaml"], "overwrite the input"),
    ],
)
def test_bad_input(limitpy, words, message):
    Path("sections.yaml").write_text(FILE)
    Path("bad.yaml").write_text(FILE.replace("material: steel", "material: iron"))
    outcome = limitpy("section", *words, "--json")
    assert (outcome.code, outcome.json["status"]) == (2, "bad-input")
    assert message in outcome.err
