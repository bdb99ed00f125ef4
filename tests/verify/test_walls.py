"""Proofs for walls that are built by hand are accepted, and every change to them is rejected."""

from dataclasses import replace
from math import sqrt

import numpy as np
import pytest

from limitpy.certificate import Certificate, Proof, SlabMesh, WallField, WallMechanism
from limitpy.verify import check
from tests.verify.by_hand import with_field, with_mechanism, with_proof
from tests.walls.panels import TRESCA, box, concrete, held, line, soil, wall

# A square in two triangles. Pressed from above, the upper one slides down the diagonal.
MESH = SlabMesh(np.zeros(2), np.array(box(0, 0, 1, 1), float), np.array([[0, 1, 2], [0, 2, 3]]), np.zeros(2, int))
ROLLERS, PRESS = [held([0, 0], [1, 0], fix=["uy"])], [line([0, 1], [1, 1], wy=-1)]


def block(strength=TRESCA, supports=ROLLERS, loads=PRESS, thickness=0.5, plane="strain", **keys):
    return wall(box(0, 0, 1, 1), strength, supports, loads, thickness=thickness, plane=plane, **keys)


def uniform(*stress):
    return np.tile(np.array(stress, float), (2, 3, 1))


def sliding(upper, lower=(0, 0)):
    return np.repeat(np.array([lower, upper], float)[:, None], 3, axis=1)


def proved(model, pressure, upper, velocity=(-1, -1)):
    field = WallField(pressure / 2, MESH, uniform(0, -pressure, 0))
    mechanism = WallMechanism(MESH, sliding(velocity), np.zeros((0, 2), int), np.zeros((0, 2, 2)))
    proof = Proof("default", 0, field, mechanism, pressure / 2, upper)
    return Certificate(model, "stalled", ("default",), (proof,), pressure / 2, upper, {})


SOUND = proved(block(), 6, 3)


@pytest.mark.parametrize(
    "certificate",
    [
        SOUND,
        # The jump leaves the diagonal at the angle of friction, and dissipates c cos φ times its size.
        proved(block(soil(1, 30)), 2 * sqrt(3), 0.5 * sqrt(1.5) / np.sin(np.pi / 12), (-1, -np.tan(np.pi / 12))),
        # A pure slip crushes concrete at fc/2. It stretches the bars in x by 1/√2, over the length √2.
        proved(block(concrete(20, 2, 1), plane="stress"), 20, 0.5 * (20 + 2)),
    ],
    ids=["clay", "friction", "concrete"],
)
def test_the_bounds_are_those_found_by_hand(certificate):
    verdict = check(certificate)
    assert verdict.ok, verdict.problems
    assert (verdict.lower, verdict.upper) == pytest.approx((certificate.lower, certificate.upper))


def modelled(**changes):
    return replace(SOUND, model=block(**changes))


TAMPERED = {
    "factor": (with_field(SOUND, factor=3.001), "not balanced"),
    "stresses and factor": (with_field(SOUND, factor=3.003, stresses=uniform(0, -6.006, 0)), "exceed the strength"),
    "pressure on a free side": (with_field(SOUND, stresses=uniform(-1, -6, 0)), "not balanced"),
    "shear on rollers": (with_field(SOUND, stresses=uniform(0, -6, 0.01)), "not balanced"),
    "not a number": (with_field(SOUND, stresses=uniform(0, np.nan, 0)), "stresses"),
    "half the mesh": (with_field(SOUND, mesh=replace(MESH, triangles=MESH.triangles[:1], slab=MESH.slab[:1])), "mesh"),
    "weight": (modelled(loads=[*PRESS, {"wall": "w", "by": -0.01}]), "not balanced inside"),
    "thinner": (modelled(thickness=0.49), "not balanced"),
    "no support": (modelled(supports=[held([0, 0], [1, 0], fix=["ux"])]), "not balanced"),
    "a zone that the mesh ignores": (modelled(zones=[{"outline": box(0, 0, 1, 0.5), "thickness": 0.1}]), "zone"),
    "friction without dilation": (modelled(strength=soil(3, 10)), "flow rule"),
    "stronger": (modelled(strength=TRESCA | {"fy": 6.1}), "upper"),
    "opening": (with_mechanism(SOUND, velocities=sliding((-1, -0.99))), "flow rule"),
    "through the support": (with_mechanism(SOUND, velocities=sliding((0, -1), (0, -1))), "flow rule"),
    "a seam that drags its support": (
        with_mechanism(
            SOUND,
            velocities=sliding((0, -1), (0, -1)),
            seams=np.array([[0, 1]]),
            seam_velocities=np.array([[[0.0, -1.0]] * 2]),
        ),
        "flow rule",
    ),
    "a seam off the mesh": (
        with_mechanism(SOUND, seams=np.array([[1, 3]]), seam_velocities=np.ones((1, 2, 2))),
        "seam",
    ),
    "backwards": (with_mechanism(SOUND, velocities=sliding((1, 1))), "work"),
    "claim": (with_proof(SOUND, upper=2.99), "upper"),
}


@pytest.mark.parametrize(("certificate", "reason"), TAMPERED.values(), ids=TAMPERED)
def test_tampering_is_rejected(certificate, reason):
    verdict = check(certificate)
    assert not verdict.ok
    assert reason in "; ".join(verdict.problems)
