"""A change to one part of a joined result that the other does not follow is rejected."""

from dataclasses import replace

import numpy as np
import pytest

from limitpy.certificate import FrameMechanism, JoinedMechanism, Proof, SlabMechanism, SlabMesh
from limitpy.verify import check, check_proof
from tests.joined.structures import PRESSURE, infilled, on_columns, ribbed


def edited(half, part, **edits):
    def edit(certificate):
        (proof,) = certificate.proofs
        whole = getattr(proof, half)
        old = getattr(whole, part)
        new = replace(old, **{key: change(getattr(old, key)) for key, change in edits.items()})
        return replace(certificate, proofs=(replace(proof, **{half: replace(whole, **{part: new})}),))

    return edit


def remodelled(build):
    return lambda certificate: replace(certificate, model=build(certificate.model))


def more(values):
    return 1.001 * values


def headless(model):
    return on_columns({"Mp": 0.05, "Mp_weak": 0.05}, model.to_dict()["loads"]["load"], height=2)


MOVED = dict.fromkeys(("velocities", "turns", "jumps"), more)
TAMPERED = {
    "one factor": ("rib", edited("field", "frame", factor=more), "different factors"),
    "beam's end force": ("rib", edited("field", "frame", start_forces=more), "out of balance"),
    "slab's moments": ("rib", edited("field", "region", moments=lambda m: 0.999 * m), "not balanced"),
    "weaker beam": ("rib", remodelled(lambda _: ribbed(Mp=0.45)), "'rib' is loaded beyond its strength"),
    "stronger beam": ("rib", remodelled(lambda _: ribbed(Mp=0.55)), "upper bound is claimed"),
    "beam weak in shear": ("rib", remodelled(lambda _: ribbed(Mp=0.5, Vp=0.5)), "beyond its strength"),
    "beam moves more": ("rib", edited("mechanism", "frame", **MOVED), "does not follow member 'rib'"),
    "slab moves more": ("rib", edited("mechanism", "region", deflections=more), "does not follow member 'rib'"),
    "beam stays still": ("rib", edited("mechanism", "frame", **dict.fromkeys(MOVED, np.zeros_like)), "not follow"),
    "hinge off a vertex": ("rib", edited("mechanism", "frame", position=lambda x: 0.99 * x), "mesh cannot follow"),
    "no heads": ("sway", remodelled(headless), "out of balance"),
    "head tilts": ("sway", edited("mechanism", "frame", velocities=lambda v: v + 0.01 * np.eye(6)[4]), "the head"),
    "floor stretches": (
        "sway",
        edited("mechanism", "frame", velocities=lambda v: v * np.linspace(1, 1.01, 8)[:, None]),
        "its floor",
    ),
    "wall's stresses": ("panel", edited("field", "region", stresses=lambda s: 0.999 * s), "out of balance"),
    "wall stays still": ("panel", edited("mechanism", "region", velocities=np.zeros_like), "upper bound is claimed"),
    "weaker frame": ("panel", remodelled(lambda _: infilled(0.04)), "beyond its strength"),
    "a beam becomes a bar": (
        "panel",
        remodelled(lambda model: model.updated(members={"CD": {"type": "bar"}})),
        "release",
    ),
}


@pytest.mark.parametrize("name", TAMPERED)
def test_tampering_is_rejected(name, request):
    which, edit, reason = TAMPERED[name]
    certificate = request.getfixturevalue(which).certificate
    verdict = check(edit(certificate))
    assert not verdict.ok
    assert any(reason in problem for problem in verdict.problems), verdict.problems


def sheared(loads, positions=(0.1, 0.9)):
    """By hand: the slab folds at x = ½, and the rib follows it by shearing all along."""
    vertices = np.array([(x, y) for x in (0, 0.5, 1) for y in (0, 0.5, 1)], float)
    triangles = np.array([[a, a + b, a + c] for a in (0, 1, 3, 4) for b, c in ((3, 4), (4, 1))])
    mesh = SlabMesh(np.zeros(2), vertices, triangles, np.zeros(8, int))
    slab = SlabMechanism(mesh, 1.0 * (vertices[triangles, 0] == 0.5))
    jumps = np.outer([-1.0, 1.0], np.eye(6)[2])
    frame = FrameMechanism(
        np.zeros((2, 6)), np.zeros((1, 2, 3)), np.zeros(2, int), np.array(positions), np.ones(2, bool), jumps
    )
    return check_proof(ribbed(loads, Mp=5, Vp=0.1), Proof("default", 0, None, JoinedMechanism(frame, slab), None, None))


def test_a_slip_under_a_slab_is_spread_along_its_edge():
    dissipation = 4 + 2 * 0.1
    assert sheared(PRESSURE).upper == pytest.approx(dissipation / (1 / 2))
    assert sheared([{"member": "rib", "wz": [0, -1], "to": 0.5}]).upper == pytest.approx(dissipation / (1 / 6))
    assert "a load starts or stops" in sheared([{"member": "rib", "at": 0.2, "fz": -1}]).problems[0]
    assert "mesh cannot follow" in " ".join(sheared(PRESSURE, (0.0, 1.0)).problems)
