"""Every change to a sound certificate is rejected, for the right reason, in memory and through the file."""

from dataclasses import fields, replace

import numpy as np
import pytest

from limitpy.io import result_file
from limitpy.verify import check
from tests.verify.by_hand import (
    box,
    certificate_of,
    deflection,
    grid,
    mesh_of,
    one_way,
    one_way_halves,
    portal,
    slab,
    with_field,
    with_mechanism,
    with_proof,
)

FRAME, SLAB = portal(), one_way()
FORCES, MOTION = FRAME.proofs[0].field, FRAME.proofs[0].mechanism
MOMENTS, FOLD = SLAB.proofs[0].field, SLAB.proofs[0].mechanism
MESH = MOMENTS.mesh
CENTRE = 7  # the vertex at (2, 1)


def plus(array, index, amount):
    changed = array.copy()
    changed[index] += amount
    return changed


def remodelled(*loads, **changes):
    return replace(SLAB, model=slab(loads or ({"pressure": 1},), **changes))


def remeshed(vertices, triangles):
    """The exact fields, on another mesh."""
    return certificate_of(SLAB.model, *one_way_halves(mesh_of(vertices, triangles)), 5.0, 5.0)


def unzipped():
    """The triangles right of the centre get their own copy of it."""
    right = (MESH.vertices[MESH.triangles].mean(axis=1)[:, :1] > 2) & (MESH.triangles == CENTRE)
    return remeshed([*MESH.vertices, [2, 1]], np.where(right, len(MESH.vertices), MESH.triangles))


def hanging():
    """The first triangle is cut in two at the middle of its diagonal, and its neighbour is not."""
    (a, b, c), new = MESH.triangles[0], len(MESH.vertices)
    return remeshed([*MESH.vertices, [0.5, 0.5]], [[a, b, new], [b, c, new], *MESH.triangles[1:]])


TAMPERED = {
    "frame factor": (with_field(FRAME, factor=75.001), "out of balance"),
    "frame force": (with_field(FRAME, start_forces=plus(FORCES.start_forces, (1, 0), 1e-4)), "out of balance"),
    "frame scaled up": (with_field(FRAME, factor=75.0075, start_forces=FORCES.start_forces * 1.0001), "its strength"),
    "frame force out of plane": (with_field(FRAME, start_forces=plus(FORCES.start_forces, (0, 2), 1)), "the plane"),
    "frame velocity": (with_mechanism(FRAME, velocities=plus(MOTION.velocities, (1, 0), 1e-4)), "follow its nodes"),
    "frame slides": (with_mechanism(FRAME, velocities=plus(MOTION.velocities, (..., 0), 1)), "against its support"),
    "frame leaves plane": (with_mechanism(FRAME, velocities=plus(MOTION.velocities, (..., 2), 1)), "the plane"),
    "frame hinge erased": (with_mechanism(FRAME, jumps=plus(MOTION.jumps, (1, 5), -2)), "follow its nodes"),
    "frame hinge moved": (with_mechanism(FRAME, position=plus(MOTION.position, 1, 0.01)), "follow its nodes"),
    "frame hinge off member": (with_mechanism(FRAME, position=plus(MOTION.position, 0, -1)), "beyond the ends"),
    "frame hinge on no member": (with_mechanism(FRAME, member=plus(MOTION.member, 0, -1)), "from 0 to 2"),
    "frame reversed": (with_mechanism(FRAME, velocities=-MOTION.velocities, jumps=-MOTION.jumps), "no positive work"),
    "frame still": (with_mechanism(FRAME, velocities=0 * MOTION.velocities, jumps=0 * MOTION.jumps), "does not move"),
    "frame load": (replace(FRAME, model=portal(sway=1.001).model), "out of balance"),
    "frame weaker": (replace(FRAME, model=portal(Mp=99.999).model), "its strength"),
    "frame stronger": (replace(FRAME, model=portal(Mp=100.001).model), "only 75.00075 is proved"),
    "frame support": (replace(FRAME, model=portal(feet="pinned").model), "out of balance"),
    "frame claim up": (with_proof(FRAME, lower=75.001), "only 75 is proved"),
    "frame claim down": (with_proof(FRAME, upper=74.999), "only 75 is proved"),
    "frame no field": (with_proof(FRAME, field=None), "without a sound stress field"),
    "frame no mechanism": (with_proof(FRAME, mechanism=None), "without a sound mechanism"),
    "frame no proofs": (replace(FRAME, proofs=()), "no sound stress field"),
    "frame corner": (with_proof(FRAME, corner=-1), "no corner -1"),
    "frame combination": (with_proof(FRAME, combination="x"), "no combination 'x'"),
    "frame with slab field": (with_proof(FRAME, field=MOMENTS), "is not a frame's"),
    "slab with frame mechanism": (with_proof(SLAB, mechanism=MOTION), "is not a slab's"),
    "slab factor": (with_field(SLAB, factor=5.00001), "not balanced inside"),
    "slab moment": (with_field(SLAB, moments=plus(MOMENTS.moments, (3, 1, 2), 1e-4)), "not balanced"),
    "slab relieved": (with_field(SLAB, moments=plus(MOMENTS.moments, (..., 0), -1e-3)), "normal moment"),
    "slab twisted": (with_field(SLAB, moments=plus(MOMENTS.moments, (..., 2), 1)), "exceed the strength"),
    "slab scaled up": (with_field(SLAB, factor=5.0005, moments=MOMENTS.moments * 1.0001), "exceed the strength"),
    "slab degree": (with_field(SLAB, moments=MOMENTS.moments[:, :5]), "suits no degree"),
    "slab torn": (with_mechanism(SLAB, deflections=plus(FOLD.deflections, 2, 1e-6)), "not continuous"),
    "slab sinks": (with_mechanism(SLAB, deflections=FOLD.deflections + 1e-6), "against its support"),
    "slab rises": (with_mechanism(SLAB, deflections=-FOLD.deflections), "no positive work"),
    "slab other mechanism": (with_proof(SLAB, mechanism=deflection(MESH, 2, lambda x, y: x * (4 - x))), "only 7.5"),
    "slab load": (remodelled({"pressure": 1.001}), "not balanced"),
    "slab point load": (remodelled({"pressure": 1}, {"at": [2, 1], "force": 0.001}), "corner forces"),
    "slab line load": (remodelled({"pressure": 1}, {"along": [[0, 1], [4, 1]], "w": 0.001}), "shear"),
    "slab weaker": (remodelled(strength={"m": 9.999, "m_top": 10}), "exceed the strength"),
    "slab stronger": (remodelled(strength={"m": 10.001, "m_top": 10}), "only 5.0005 is proved"),
    "slab edge freed": (remodelled(edges=["free", "simple", "free", "free"]), "shear"),
    "slab edge clamped": (remodelled(edges=["free", "simple", "free", "clamped"]), "only 7.5 is proved"),
    "slab column added": (remodelled(supports=[{"at": [2, 1]}]), "against its support at (2, 1)"),
    "mesh misses point": (remodelled({"at": [2.001, 1], "force": 1}), "no vertex"),
    "mesh misses line": (remodelled({"along": [[0, 2], [2, 0]], "w": 1}), "do not follow a load"),
    "mesh misses line's end": (remodelled({"along": [[0, 0], [3.5, 0]], "w": 1}), "do not follow a load"),
    "mesh misses wall": (remodelled(supports=[{"along": [[0.5, 0], [0.5, 2]]}]), "do not follow a support"),
    "mesh misses patch": (remodelled({"pressure": 1, "over": box(1.8, 0.1, 1.9, 0.2)}), "cuts through"),
    "mesh misses head": (remodelled(supports=[{"over": box(-1, -1, 0.001, 3)}]), "cuts through"),
    "mesh misses zone": (
        remodelled(zones=[{"outline": box(1.999, 0, 2.001, 2), "strength": {"m": 1, "m_top": 1}}]),
        "cuts through",
    ),
    "mesh too small": (remodelled(outline=box(0, 0, 4, 2.00001)), "do not follow the outline"),
    "mesh shifted": (with_field(SLAB, mesh=replace(MESH, origin=np.array([1e-5, 0]))), "do not follow the outline"),
    "mesh gap": (remeshed(MESH.vertices, np.delete(MESH.triangles, 3, axis=0)), "a gap"),
    "mesh doubled": (remeshed(MESH.vertices, [*MESH.triangles, MESH.triangles[3]]), "overlap"),
    "mesh patched": (
        remeshed([*MESH.vertices, [1, 0.5], [2, 0.5], [2, 1.5]], [*MESH.triangles, [15, 16, 17]]),
        "overlap",
    ),
    "mesh twice over": (remeshed([*MESH.vertices] * 2, [*MESH.triangles, *(MESH.triangles + 15)]), "do not follow"),
    "mesh folded": (remeshed(plus(MESH.vertices, (CENTRE, 0), 1.5), MESH.triangles), "turned over"),
    "mesh clockwise": (remeshed(MESH.vertices, MESH.triangles[:, ::-1]), "turned over"),
    "mesh cracked": (unzipped(), "a crack"),
    "mesh hanging vertex": (hanging(), "a crack"),
    "mesh of no slab": (with_field(SLAB, mesh=replace(MESH, slab=MESH.slab + 1)), "from 0 to 0"),
}


@pytest.mark.parametrize("name", TAMPERED)
def test_tampering_is_rejected(name, tmp_path):
    certificate, reason = TAMPERED[name]
    verdict = check(certificate)
    assert not verdict
    assert reason in " ".join(verdict.problems)
    result_file.write(certificate, tmp_path / "tampered.result")
    assert check(result_file.read(tmp_path / "tampered.result")) == verdict


def test_the_starting_points_are_sound():
    other = grid([0, 2, 4], [0, 2])
    assert check(FRAME) and check(SLAB) and check(remodelled()) and check(remeshed(other.vertices, other.triangles))


def spoilt(record):
    """Copies of a record, each with one part made senseless."""
    for part in fields(record):
        value = getattr(record, part.name)
        nonsense = [None, "text", float("nan"), 1e308, np.array([]), np.array(1.0), np.array([["a"]])]
        if isinstance(value, np.ndarray):
            nonsense += [value[:-1], value[..., None], value.astype(complex), value.astype(object)]
            nonsense += [np.full(value.shape, bad) for bad in (np.nan, np.inf, 1e308, -(2**62))]
        elif part.name == "mesh":
            nonsense += spoilt(value)
        yield from (replace(record, **{part.name: bad}) for bad in nonsense)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("half", ["field", "mechanism"])
@pytest.mark.parametrize("sound", [FRAME, SLAB], ids=["frame", "slab"])
def test_nonsense_is_a_problem_and_never_an_exception(sound, half):
    for bad in spoilt(getattr(sound.proofs[0], half)):
        verdict = check(with_proof(sound, **{half: bad}))
        assert not verdict, bad
        assert getattr(verdict, "lower" if half == "field" else "upper") is None
