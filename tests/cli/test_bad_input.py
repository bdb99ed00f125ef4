"""Bad input exits with 2 and one unwrapped line, and with --json also one object."""

import errno
import os
from pathlib import Path

import pytest

import limitpy as lp


@pytest.fixture
def refused(limitpy, beam):
    beam()

    def call(*words):
        plain, strict = limitpy(*words), limitpy(*words, "--json")
        assert (plain.code, strict.code, plain.out) == (2, 2, "")
        assert strict.json["status"] == "bad-input"
        assert plain.err == strict.err == f"Error: {strict.json['message']}\n"
        return strict.json

    return call


@pytest.fixture
def no_solve(monkeypatch):
    monkeypatch.setattr(lp, "collapse", lambda *_, **__: pytest.fail("the solve started"))


@pytest.mark.parametrize("command", ["collapse", "check", "verify"])
@pytest.mark.parametrize("path", ["missing.yaml", ".", "beam.yaml/inside", "x" * 300])
def test_an_unreadable_input(refused, command, path):
    assert refused(command, path)["file"] == path


def test_a_fault_in_the_model_has_its_file_line_and_mend(refused, models):
    text = (models / "portal.yaml").read_text().replace("nodes: [B, C]", "nodes: [B, X]")
    Path("slip.yaml").write_text(text)
    error = refused("collapse", "slip.yaml")
    assert "[B, X]" in text.splitlines()[error["line"] - 1]
    assert "'BC'" in error["thing"]
    assert "'X'" in error["cause"]
    assert error["mend"] in error["message"]


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("colapse beam.yaml", "'collapse'"),
        ("collapse", "MODEL"),
        ("collapse beam.yaml --gapp 1", "--gap"),
        ("collapse beam.yaml --gap 1%", "--gap"),
        ("collapse beam.yaml --gap 0", "positive"),
        ("collapse beam.yaml --time-limit inf", "--time-limit"),
        ("collapse beam.yaml --require nan", "--require"),
        ("collapse beam.yaml --combination defualt", "'default'"),
        ("collapse beam.yaml --solver abacus", "'abacus'"),
    ],
)
def test_a_slip_on_the_command_line(refused, words, says):
    assert says in refused(*words.split())["message"]


@pytest.mark.usefixtures("no_solve")
@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("--save beam.yaml", "overwrite the input"),
        ("--save ./link", "overwrite the input"),
        ("--plot twin.png", "overwrite the input"),
        ("--save a.png --plot ./a.png", "overwrite the file of --save"),
        ("--save .", "is a folder"),
        ("--save nowhere/a.result", "no folder"),
        ("--plot beam.yaml/a.png", "no folder"),
        ("--plot a.docx", "'.png'"),
        ("--plot picture", "'.png'"),
        ("--save " + "x" * 300, "too long"),
    ],
)
def test_outputs_are_checked_before_the_solve(refused, words, says):
    os.symlink("beam.yaml", "link")
    os.link("beam.yaml", "twin.png")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert says in refused("collapse", "beam.yaml", *words.split())["message"]
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.usefixtures("no_solve")
def test_a_folder_that_takes_no_file(refused, monkeypatch):
    # Permissions would not stop a test that runs as root.
    def deny(*_, **__):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(Path, "touch", deny)
    assert "Permission denied" in refused("collapse", "beam.yaml", "--save", "a.result")["message"]


def test_check_does_not_draw_over_its_model(refused):
    assert "overwrite the input" in refused("check", "beam.yaml", "--plot", "beam.yaml")["message"]


def test_a_file_that_fails_after_the_solve_does_not_lose_the_bracket(limitpy, beam, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    done = limitpy("collapse", beam(), "--save", "a.result", "--json")
    assert (done.code, done.json["lower"]) == (2, pytest.approx(2))
    assert done.err == "Error: a.result: No space left on device.\n"


def test_mechanisms_will_not_judge_a_factor_without_the_stability_limits(limitpy, models):
    outcome = limitpy("mechanisms", models / "braced-mezzanine.yaml", "--require", "1.5", "--json")
    assert outcome.code == 2
    assert "stability" in outcome.json["cause"]


@pytest.mark.parametrize("words", [["buckling"], ["second-order"], ["pushover", "--path", "1", "--cycles", "2"]])
def test_too_many_ranges_are_refused_at_their_combination(limitpy, beam, words):
    loads = {f"q{index}": [{"member": "AB", "wy": -0.1}] for index in range(11)}
    file = beam(
        sections={"s": {"Mp": 100, "EI": 1e4, "EA": 1e6}},
        members={"AB": {"nodes": ["A", "B"], "section": "s"}},
        loads=loads,
        combinations={"many": {"scaled": {case: [0, 1] for case in loads}}},
    )
    outcome = limitpy(words[0], file, *words[1:], "--json")
    assert (outcome.code, outcome.json["thing"]) == (2, "combination 'many'")
    assert outcome.json["line"] is not None
