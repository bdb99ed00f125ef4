"""The verifier rejects a change to any part of a shakedown proof."""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

import limitpy as lp
from limitpy.verify import check
from limitpy.verify.cyclic import corners
from limitpy.verify.cyclic.ranges import Plastic, Range
from limitpy.verify.frame.structure import read_frame
from tests.cyclic.histories import SECTION, random_history, two_spans, windy_portal


@cache
def sound(kind="ratchet"):
    models = {
        "ratchet": lambda: windy_portal(section=SECTION | {"EA": 1e7}, fixed={"live": 0.5}),
        "reversal": lambda: windy_portal((-1, 1), SECTION | {"Me": 0.4}),
        "uniform": lambda: two_spans({"wy": -1}),
        "heated": lambda: random_history(1, ranges=1),
    }
    certificate = lp.shakedown(models[kind]()).certificate
    assert check(certificate).ok
    return certificate


def changed(record, path, change):
    """The record with a change to what lies at a dotted path."""
    key, _, rest = path.partition(".")
    value = getattr(record, key)
    return replace(record, **{key: changed(value, rest, change) if rest else change(value)})


def with_proof(certificate, path, change):
    *others, main = certificate.proofs
    return replace(certificate, proofs=(*others, changed(main, path, change)))


def rejected(certificate, words):
    verdict = check(certificate)
    assert not verdict.ok
    assert any(words in problem for problem in verdict.problems), verdict.problems


def nudged(array):
    array = array.copy()
    array.flat[1] += 1e-4
    return array


@pytest.mark.parametrize(
    ("kind", "path", "change", "words"),
    [
        ("ratchet", "field.residual.factor", lambda x: 1.00001 * x, "beyond its strength"),
        ("ratchet", "field.residual.start_forces", nudged, "not in balance by themselves"),
        ("ratchet", "field.residual.start_forces", lambda x: 0.999 * x, "beyond its strength"),
        ("ratchet", "field.residual.start_forces", lambda x: x * np.nan, "not all finite"),
        ("ratchet", "field.cases.start_forces", nudged, "do not balance it"),
        ("ratchet", "field.cases.start_forces", lambda x: x[:1], "shape"),
        ("ratchet", "field.cases.displacements", lambda x: 1.0001 * x, "not the elastic ones"),
        ("ratchet", "field.cases.displacements", lambda x: x + np.eye(6)[0], "not the elastic ones"),
        ("ratchet", "field", lambda x: x.residual, "one state only"),
        ("ratchet", "mechanism.cases.start_forces", lambda x: 1.001 * x, "do not balance it"),
        ("ratchet", "mechanism.factors", lambda x: 1.001 * x, "outside its range"),
        ("ratchet", "mechanism.factors", lambda x: 0.999 * x, "is claimed as"),
        ("ratchet", "mechanism.combination", lambda x: x + 1, "not in the history"),
        ("ratchet", "mechanism.step", lambda x: 0 * x, "is claimed as"),
        ("ratchet", "mechanism.step", lambda x: x + 9, "steps"),
        ("ratchet", "mechanism.strains.jumps", lambda x: x * (np.arange(len(x)) > 0)[:, None], "does not follow"),
        ("ratchet", "mechanism.strains.velocities", lambda x: 1.001 * x, "does not follow"),
        ("ratchet", "mechanism", lambda x: x.strains, "not of the kind"),
        ("reversal", "field.residual.factor", lambda x: 1.00001 * x, "more than its elastic range"),
        ("reversal", "mechanism.position", lambda x: 0.98 * x + 0.01, "is claimed as"),
        ("reversal", "mechanism.position", lambda x: x + 9, "on its member"),
        ("reversal", "mechanism.factors", lambda x: 2 * x, "outside its range"),
        ("reversal", "mechanism.factors", lambda x: x[[0, 0]], "do not take the reversal"),
        ("reversal", "mechanism.cases.displacements", lambda x: 2 * x, "not the elastic ones"),
    ],
)
def test_a_changed_part_is_rejected(kind, path, change, words):
    rejected(with_proof(sound(kind), path, change), words)


@pytest.mark.parametrize("half", ["field", "mechanism"])
def test_forces_that_balance_but_are_not_elastic_are_rejected(half):
    certificate = sound()
    stress = certificate.proofs[-1].field.residual.start_forces
    forged = with_proof(certificate, f"{half}.cases.start_forces", lambda x: x + 1e-4 * stress)
    rejected(forged, "not the elastic ones")
    assert check(forged).residuals["equilibrium"] < 1e-9


def test_the_strength_holds_between_the_ends_of_a_member():
    """More sagging over the support eases it, and overloads only a short length inside the spans."""
    rejected(with_proof(sound("uniform"), "field.residual.start_forces", lambda x: 1.0001 * x), "beyond its strength")


@pytest.mark.parametrize(
    ("kind", "words", "problem"),
    [
        ("ratchet", {"combinations": {"main": {"scaled": {"wind": [-1, 1]}}}}, "beyond its strength"),
        ("ratchet", {"sections": {"s": {"Me": 0.3}}}, "elastic range"),
        ("ratchet", {"sections": {"s": {"Mp_neg": 0}}}, "no capacity"),
        ("ratchet", {"sections": {"s": {"EA": 1e5}}}, "not the elastic ones"),
        ("ratchet", {"sections": {"s": {"EI": None}}}, "lacks a stiffness"),
        ("ratchet", {"supports": {"D": {"fix": ["uy"], "uplift": True}}}, "one way only"),
        ("heated", {"loads": {"heat": [{"member": "m0", "temperature": 10}]}}, "not the elastic ones"),
    ],
)
def test_another_model_is_rejected(kind, words, problem):
    rejected(replace(sound(kind), model=sound(kind).model.updated(**words), collapse=None), problem)


def test_the_claims_must_follow_from_the_proofs():
    certificate = sound()
    rejected(replace(certificate, lower=1.00001 * certificate.lower), "is claimed as")
    rejected(replace(certificate, upper=0.99999 * certificate.upper), "is claimed as")
    rejected(replace(certificate, proofs=certificate.proofs[1:]), "under the fixed loads alone")
    rejected(replace(certificate, status="overloaded"), "needs a sound mechanism")
    rejected(changed(certificate, "collapse.lower", lambda x: 1.01 * x), "collapse: ")
    rejected(replace(certificate, collapse=sound("uniform").collapse), "about something else")


def test_neither_analysis_passes_for_the_other():
    certificate = sound()
    rejected(replace(certificate.collapse, analysis="shakedown"), "one state only")
    rejected(replace(certificate, analysis="collapse", collapse=None), "not of the kind")


def test_an_unsound_result_is_not_shown():
    forged = with_proof(sound(), "field.residual.start_forces", nudged)
    with pytest.raises(lp.ModelError, match="not sound"):
        _ = type(lp.shakedown(two_spans()))(forged).residual


@pytest.mark.parametrize(
    ("seed", "dimension", "shaped"), [*product(range(3), (2, 3), [False]), (0, 2, True), (1, 3, True)]
)
def test_no_corner_escapes_the_search(seed, dimension, shaped):
    model, rng = random_history(seed, dimension, shaped, ranges=0), np.random.default_rng(seed)
    strength, acting = read_frame(model).strength, np.isin(np.arange(6), [0, 1, 4]) | (dimension == 3)
    member = rng.integers(len(model.members), size=2 if shaped else 12)
    size = np.where(np.isfinite(strength.positive), strength.positive, 100.0)[member] * acting
    centre, spread = rng.normal(size=size.shape) * size, rng.normal(size=(len(member), 6, 6)) * size[:, None]
    every = centre[:, None] + np.array(list(product((1, -1), repeat=6))) @ spread
    for domain in (Plastic(strength), Range(model, strength)):
        exact = domain.utilisation(every.reshape(-1, 6), np.repeat(member, 64), 0.0).reshape(-1, 64).max(axis=1)
        some = exact > 0
        for scale in (1 - 1e-6, 1 + 1e-6):
            by = scale / exact[some, None]
            found, _ = corners.largest(
                domain, member[some], by * centre[some], by[:, None] * spread[some], dimension == 2, 1.0
            )
            assert ((found > 1) == (scale > 1)).all()
