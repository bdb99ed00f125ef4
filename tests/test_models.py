"""Every model and every example that ships with limitpy runs."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import limitpy as lp
from limitpy.model.imperfections import for_second_order

ROOT = Path(__file__).parent.parent
LOOSE_GAP = 0.15
# These unbraced frames are right to warn: their critical factors are under ten times their collapse factors.
SWAYING = ("concrete-shed", "portal", "office-frame", "tower-15")
DIVERGING = ("windy-footbridge",)  # The wind twists it before its drag collapses it.


@pytest.mark.parametrize("path", sorted(ROOT.glob("models/*.yaml")), ids=lambda path: path.stem)
def test_a_model_gives_a_verified_bracket_with_only_the_warning_that_is_due(path):
    model = lp.load(path)
    result = lp.collapse(model, gap=LOOSE_GAP if model.slabs or model.walls else None)
    assert result.status == "converged"
    warnings = [warning for warning in result.warnings if warning not in for_second_order(model)]
    due = ["elastic critical factor"] * (path.stem in SWAYING) + ["becomes unstable"] * (path.stem in DIVERGING)
    due = ["counts only in the command `design`"] * (model.design is not None) + due
    assert len(warnings) == len(due)
    assert all(words in warning for words, warning in zip(due, warnings, strict=True))
    assert lp.verify(result)


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.stem)
def test_an_example_runs_from_any_folder_and_prints_a_number(path, tmp_path):
    done = subprocess.run([sys.executable, path], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert re.search(r"\d\.\d", done.stdout)
    assert "False" not in done.stdout
