"""A certificate is accepted only if its proofs, taken together, say what it claims."""

import json
import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from limitpy.certificate import Certificate
from limitpy.verify import check, check_proof
from tests.verify.by_hand import beam, fixed_beam_halves, forces, motion, plane, portal, proof_of, with_field


def loaded_beam(dead=10, live=1):
    """A built-in beam that carries 40 either way."""
    loads = {"dead": [{"member": "AB", "wy": -dead}], "live": [{"member": "AB", "wy": -1}]}
    combinations = {"c": {"fixed": {"dead": 1}, "scaled": {"live": live}}, "other": {"scaled": {"live": 9}}}
    return beam({"A": "fixed", "B": "fixed"}, loads, combinations=combinations)


def reversing():
    """With a fixed load of 10, the scaled one may reach 50 upward but only 30 downward."""
    proofs = (
        proof_of(*fixed_beam_halves(50, -40, sign=-1), 50, 50, corner=0),
        proof_of(*fixed_beam_halves(30, 40), 30, 30, corner=1),
        proof_of(*fixed_beam_halves(4, 40), 4, 4, corner=None),
    )
    return Certificate(loaded_beam(live=[-1, 1]), "converged", ("c",), proofs, 30.0, 30.0, {})


def said(certificate):
    verdict = check(certificate)
    assert verdict.ok == bool(verdict) == (not verdict.problems)
    return " ".join(verdict.problems)


def test_the_worst_corner_governs_and_the_fixed_loads_do_not():
    verdict = check(reversing())
    assert verdict
    assert (verdict.lower, verdict.upper) == pytest.approx((30, 30))
    assert verdict.residuals["utilisation"] == pytest.approx(1)
    assert pickle.loads(pickle.dumps(verdict)) == verdict


def test_the_balance_of_a_mechanism():
    found = check_proof(reversing().model, reversing().proofs[1])
    assert (found.dissipation, found.fixed_work, found.scaled_work) == pytest.approx((360, 90, 9))


@pytest.mark.parametrize(("index", "label"), [(0, "corner 0"), (1, "corner 1"), (2, "fixed loads alone")])
def test_every_proof_is_needed(index, label):
    good = reversing()
    assert f"{label}: no sound stress field" in said(
        replace(good, proofs=good.proofs[:index] + good.proofs[index + 1 :])
    )


@pytest.mark.parametrize(("dead", "shared"), [(1, True), (0.5, False)])
def test_combinations_with_the_same_fixed_loads_share_their_proof(dead, shared):
    good = reversing()
    model = good.model.updated(combinations={"other": {"fixed": {"dead": dead}, "scaled": {"live": 1}}})
    other = replace(proof_of(fixed_beam_halves(30, 30 + 10 * dead)[0]), combination="other")
    verdict = check(replace(good, model=model, combinations=("c", "other"), proofs=(*good.proofs, other)))
    assert verdict.ok == shared


def test_fixed_loads_must_be_carried_in_full():
    good = reversing()
    short = proof_of(fixed_beam_halves(0.99, 9.9)[0], lower=0.99, corner=None)
    assert "fixed loads alone: no sound" in said(replace(good, proofs=(*good.proofs[:2], short)))


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({"lower": 30.0000001}, "only 30 is proved"),
        ({"upper": 29.9999999}, "only 30 is proved"),
        ({"lower": 50, "upper": 50}, "only 30 is proved"),
        ({"lower": 4, "upper": 4}, "only 30 is proved"),
        ({"lower": float("nan")}, "not a finite number"),
        ({"upper": "30"}, "not a finite number"),
        ({"upper": None}, "needs both bounds"),
        ({"status": "fine"}, "unknown"),
        ({"combinations": ()}, "names no combination"),
        ({"combinations": ("c", "storm")}, "no combination 'storm'"),
        ({"combinations": ("c", "other")}, "'other', corner 0: no sound"),
        ({"combinations": ("other",), "status": "interrupted", "lower": None}, "without a sound mechanism"),
        ({"proofs": (None,)}, "not a list of proofs"),
        ({"status": "mechanism", "lower": None, "upper": None}, "nothing resists"),
        ({"status": "overloaded", "lower": None, "upper": None}, "fixed loads alone can drive"),
        ({"status": "unbounded", "lower": 1e9, "upper": None}, "only 30 is proved"),
    ],
)
def test_claims_beyond_the_evidence(changes, text):
    assert text in said(replace(reversing(), **changes))


@pytest.mark.parametrize(
    "changes", [{"lower": 29, "upper": 31}, {"status": "interrupted", "upper": None}, {"status": "time-limit"}]
)
def test_weaker_claims_hold(changes):
    assert said(replace(reversing(), **changes)) == ""


def test_overloaded():
    proof = proof_of(*fixed_beam_halves(0.8, 40), 0.8, 0.8, corner=None)
    assert said(Certificate(loaded_beam(dead=50), "overloaded", ("c",), (proof,), None, None, {})) == ""


def test_a_lever_held_down_by_fixed_load_is_no_mechanism():
    """It tips without dissipating, but only once the scaled load has lifted the fixed one."""
    supports = {"A": "pinned", "B": {"fix": "roller", "uplift": True}}
    loads = {"dead": [{"member": "AB", "wy": -2}], "live": [{"node": "B", "fy": 1}]}
    tipping = motion([plane(z=1), plane(y=6, z=1)])
    free = Certificate(beam(supports, loads), "mechanism", ("c",), (proof_of(None, tipping),), None, None, {})
    assert said(free) == ""
    held = beam(supports, loads, combinations={"c": {"fixed": {"dead": 1}, "scaled": {"live": 1}}})
    assert "nothing resists" in said(replace(free, model=held))

    found = check_proof(held, proof_of(forces(6, plane(y=6)), tipping))
    assert (found.lower, found.upper) == pytest.approx((6, 6))
    assert check_proof(held, proof_of(forces(6.001, plane(y=6)))).lower is None
    sinking = motion(-tipping.velocities)
    assert "against its support" in " ".join(check_proof(held, proof_of(None, sinking, corner=None)).problems)


def test_roller_on_a_slope():
    """On a 45° slope the reaction pushes along the member as hard as it pushes up."""
    model = beam({"A": "pinned", "B": {"fix": "roller", "angle": 45}}, [{"node": "B", "fy": -1}], {"Np": 50})
    slide = motion([plane(z=-1 / 6), plane(-1, -1, -1 / 6)], [(0, 3, plane(x=-1))])
    found = check_proof(model, proof_of(forces(50, plane(x=50)), slide))
    assert (found.lower, found.upper) == pytest.approx((50, 50))


def test_checks_already_made_are_used_but_claims_are_compared_again():
    good = portal()
    found = check_proof(good.model, replace(good.proofs[0], lower=None, upper=None))
    assert check(good, [found]) == check(good, [None]) == check(good)
    assert check(good, [replace(found, upper=80.0)]).upper == 80
    assert not check(replace(good, proofs=(replace(good.proofs[0], lower=76.0),)), [found])


def test_crossed_bounds_are_refused():
    good = portal()
    found = replace(check_proof(good.model, good.proofs[0]), upper=74.0)
    assert "exceeds the upper bound" in check(good, [found]).problems[0]


def test_a_verdict_is_strict_json_even_when_a_residual_is_infinite():
    verdict = check(with_field(portal(), factor=0.0, start_forces=np.ones((3, 6))))
    written = json.loads(json.dumps(verdict.to_dict(), allow_nan=False))
    assert (written["ok"], written["lower"], written["residuals"]["equilibrium"]) == (False, None, None)


def test_a_frame_is_verified_without_solvers_assembly_or_shapely(request):
    code = "from limitpy.verify import check; from tests.verify.by_hand import portal; assert check(portal())"
    code += "; import sys; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=request.config.rootpath)
    assert run.returncode == 0, run.stderr
    assembly = {f"limitpy.{name}" for name in ("strength", "program", "mesh", "frames", "slabs", "analysis")}
    assert not set(run.stdout.split()) & {"clarabel", "highspy", "cvxpy", "shapely", *assembly}
