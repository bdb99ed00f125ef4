"""Every snippet in the README and the docs runs, and prints what the page says that it prints."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from ruamel.yaml import YAML

import limitpy as lp
from limitpy.cli import run

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
LOOSE_GAP = 0.15
NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")

MATERIALS = {"concrete": {"fc": "20 MPa"}, "rebar": {"fy": "435 MPa"}}
BEAM = {
    "sections": {"beam": {"Mp": 100}},
    "nodes": {"A": [0, 0], "B": [6, 0]},
    "members": {"AB": {"nodes": ["A", "B"], "section": "beam"}},
    "supports": {"A": "pinned", "B": "roller"},
    "loads": {"floor": [{"member": "AB", "wy": -20}]},
}
SLAB = {"outline": [[0, 0], [5, 0], [5, 4], [0, 4]], "edges": "simple"}


def blocks(page):
    """The language and the text of each fenced block."""
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return [pytest.param(page, id=page.stem) for page in PAGES if language in dict(blocks(page))]


def completed(words):
    """A model around a fragment: a slab's strength, a section called `beam`, or some tables of a frame."""
    if "strength" in words:
        words = {"slabs": {"floor": SLAB | words}, "loads": {"floor": [{"slab": "floor", "pressure": 5}]}}
    else:
        words = BEAM | ({"sections": words} if "beam" in words else words)
    return lp.Model(**{"units": {"length": "m", "force": "kN"}, "materials": MATERIALS} | words)


def alike(shown, printed):
    """The same words and nearly the same numbers. The last digits, and so the gap, depend on the machine."""
    shown, printed = (re.sub(r"\(gap \S+\)|\S+%|\b\d\.?\d*e-\d+", "", line) for line in (shown, printed))
    if NUMBER.sub("#", shown).split() != NUMBER.sub("#", printed).split():
        return False
    expected, found = ([float(number) for number in NUMBER.findall(line)] for line in (shown, printed))
    return found == pytest.approx(expected, rel=0.02, abs=0.005)


def assert_shows(shown, printed):
    """Each line that is shown was printed, in that order. A line of dots stands for those left out."""
    rest = iter(printed.splitlines())
    for line in shown.splitlines():
        assert line == "..." or any(alike(line, candidate) for candidate in rest), f"{line!r} is not in:\n{printed}"


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A folder like a reader's: the models, and a result saved earlier."""
    shutil.copytree(ROOT / "models", tmp_path / "models")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("limitpy.analysis.collapse.REGION_GAP", LOOSE_GAP)
    lp.collapse(lp.load("models/portal.yaml")).save("portal.result")


@pytest.mark.usefixtures("checkout")
@pytest.mark.parametrize("page", pages_with("python"))
def test_python_snippets(page, capsys):
    """The snippets of a page share their names. A `text` block after one is its output."""
    names, found = {}, blocks(page)
    for (language, code), (following, shown) in zip(found, [*found[1:], ("", "")], strict=True):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
            assert_shows(shown if following == "text" else "", capsys.readouterr().out)


@pytest.mark.usefixtures("checkout")
@pytest.mark.parametrize("page", pages_with("console"))
def test_command_snippets(page, capsys):
    for session in (text for language, text in blocks(page) if language == "console"):
        for command, shown in re.findall(r"^\$ limitpy (.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE):
            code = run(shlex.split(command))
            printed = "".join(capsys.readouterr())
            assert (code != 0) == ("Error: " in shown), printed
            assert_shows(shown, printed)


@pytest.mark.parametrize("page", pages_with("yaml"))
def test_model_snippets(page, tmp_path):
    for text in (text for language, text in blocks(page) if language == "yaml"):
        (tmp_path / "model.yaml").write_text(text, encoding="utf-8")
        words = YAML(typ="safe").load(text)
        model = lp.load(tmp_path / "model.yaml") if "limitpy" in words else completed(words)
        assert lp.collapse(model, gap=LOOSE_GAP).status == "converged", text


@pytest.mark.usefixtures("checkout")
def test_the_readme_commands_solve_a_model_and_are_what_ci_runs():
    solve, test = (text.strip() for language, text in blocks(ROOT / "README.md") if language == "sh")
    program, *words = shlex.split(solve.split("&&")[-1])
    assert (program, run(words)) == (".venv/bin/limitpy", 0)
    assert test in (ROOT / ".ci" / "run").read_text().splitlines()
