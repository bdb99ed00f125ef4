"""`limitpy verify`."""

import json
from pathlib import Path

import pytest


@pytest.fixture
def saved(limitpy, beam):
    """Solve the beam, pass the saved file through `edit`, and give its name."""

    def save(*words, edit=lambda document: None, **tables):
        limitpy("collapse", beam(**tables), "--save", "beam.result", *words)
        document = json.loads(Path("beam.result").read_text())
        edit(document)
        Path("beam.result").write_text(json.dumps(document))
        return "beam.result"

    return save


def test_a_saved_result_is_verified(limitpy, saved):
    done = limitpy("verify", saved(), "--json")
    assert (done.code, done.json["status"], done.err) == (0, "verified", "")
    assert (done.json["lower"], done.json["upper"]) == pytest.approx((2, 2))
    assert done.json["residuals"]
    assert limitpy("verify", saved()).out.startswith("Verified: collapse factor ")


def test_a_raised_claim_is_rejected_whatever_is_required(limitpy, saved):
    file = saved(edit=lambda document: document.update(lower=2.5))
    done = limitpy("verify", file, "--json", "--require", 1)
    assert (done.code, done.json["status"], done.json["ok"]) == (1, "rejected", False)
    assert done.json["problems"][0] in done.err
    assert "is met" not in done.err
    assert limitpy("verify", file).out.startswith("Rejected")


@pytest.mark.parametrize(("required", "code"), [(1.9, 0), (2.1, 1)])
def test_a_requirement_is_judged(limitpy, saved, required, code):
    assert limitpy("verify", saved(), "--require", required).code == code


@pytest.mark.parametrize("notes", [{}, {"message": "Safe at 99", "warnings": 7, "outcomes": [], "governing": 3}])
def test_the_notes_are_neither_trusted_nor_repeated(limitpy, saved, notes):
    done = limitpy("verify", saved(edit=lambda document: document.update(notes=notes)))
    assert done.code == 0
    assert "Safe" not in done.out + done.err


def test_a_combination_that_was_left_out_is_named(limitpy, saved):
    combinations = {"light": {"scaled": {"floor": 0.5}}, "heavy": {"scaled": {"floor": 3}}}
    done = limitpy("verify", saved("--combination", "light", combinations=combinations))
    assert done.code == 0
    assert "leaves out 'heavy'" in done.err


@pytest.mark.parametrize(
    ("tables", "says"),
    [
        ({"supports": {"A": "pinned"}}, "Verified: the structure is a mechanism"),
        ({"loads": {"floor": [{"member": "AB", "wx": 10}]}}, "Nothing to verify"),
    ],
)
def test_a_result_with_no_bounds_meets_no_requirement(limitpy, saved, tables, says):
    done = limitpy("verify", saved(**tables), "--require", 1)
    assert done.code == 1
    assert done.out.startswith(says)


def test_a_model_is_not_a_result(limitpy, beam):
    done = limitpy("verify", beam(), "--json")
    assert (done.code, done.json["status"]) == (2, "bad-input")
    assert "--save" in done.err
