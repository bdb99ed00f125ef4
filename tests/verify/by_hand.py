"""Certificates written down from the theory of plasticity, with no help from the analysis."""

from dataclasses import replace
from math import factorial

import numpy as np

from limitpy.certificate import Certificate, FrameField, FrameMechanism, Proof, SlabField, SlabMechanism, SlabMesh
from limitpy.model import Model


def model_of(**parts):
    """A model whose one combination, `c`, scales the case `live`."""
    return Model(**{"limitpy": 1, "combinations": {"c": {"scaled": {"live": 1}}}, **parts})


def proof_of(field=None, mechanism=None, lower=None, upper=None, corner=0):
    return Proof("c", corner, field, mechanism, lower, upper)


def certificate_of(model, field, mechanism, lower, upper):
    return Certificate(model, "converged", ("c",), (proof_of(field, mechanism, lower, upper),), lower, upper, {})


def with_proof(certificate, **changes):
    return replace(certificate, proofs=(replace(certificate.proofs[0], **changes), *certificate.proofs[1:]))


def with_field(certificate, **changes):
    return with_proof(certificate, field=replace(certificate.proofs[0].field, **changes))


def with_mechanism(certificate, **changes):
    return with_proof(certificate, mechanism=replace(certificate.proofs[0].mechanism, **changes))


def plane(x=0.0, y=0.0, z=0.0):
    """The six-vector of two translations and a rotation in the plane, or of two forces and a moment."""
    return [x, y, 0.0, 0.0, 0.0, z]


def forces(factor, *rows):
    return FrameField(factor, np.array(rows, dtype=float))


def motion(velocities, hinges=(), turns=None, members=1):
    """Each hinge is (member, position, jump) or (member, position, jump, after)."""
    return FrameMechanism(
        velocities=np.array(velocities, dtype=float),
        turns=np.zeros((members, 2, 3)) if turns is None else np.array(turns, dtype=float),
        member=np.array([hinge[0] for hinge in hinges], dtype=int),
        position=np.array([hinge[1] for hinge in hinges], dtype=float),
        after=np.array([len(hinge) > 3 and hinge[3] for hinge in hinges], dtype=bool),
        jumps=np.array([hinge[2] for hinge in hinges], dtype=float).reshape(-1, 6),
    )


def beam(supports, loads, section=None, end=(6, 0), member=None, **parts):
    """One member from A at the origin to B."""
    return model_of(
        nodes={"A": [0] * len(end), "B": list(end)},
        sections={"s": section or {"Mp": 90}},
        members={"AB": {"nodes": ["A", "B"], "section": "s", **(member or {})}},
        supports=supports,
        loads=loads if isinstance(loads, dict) else {"live": loads},
        **parts,
    )


def fixed_beam_halves(factor=40.0, load=40.0, sign=1):
    """A built-in beam of span 6 under a uniform `load`, which collapses at 16 Mp / L² = 40."""
    hinges = [(0, 0, plane(z=-sign)), (0, 3, plane(z=2 * sign)), (0, 6, plane(z=-sign))]
    return forces(factor, plane(y=3 * load, z=2.25 * load)), motion([plane(), plane()], hinges)


def portal(Mp=100, sway=1, feet="fixed"):
    """Height 4 and span 8, with equal loads sideways and at midspan: the combined mechanism gives 6 Mp / 8."""
    model = model_of(
        nodes={"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]},
        sections={"s": {"Mp": Mp}},
        members={name: {"nodes": list(name), "section": "s"} for name in ("AB", "BC", "CD")},
        supports={"A": feet, "D": feet},
        loads={"live": [{"node": "B", "fx": sway}, {"member": "BC", "at": 4, "fy": -1}]},
    )
    field = forces(75.0, plane(-25, 25, 100), plane(50, 25, 0), plane(50, -50, 100))
    velocities = [plane(), plane(x=4, z=-1), plane(x=4, z=1), plane()]
    hinges = [(0, 0, plane(z=-1)), (1, 4, plane(z=2)), (2, 0, plane(z=-2)), (2, 4, plane(z=1))]
    return certificate_of(model, field, motion(velocities, hinges, members=3), 75.0, 75.0)


def mesh_of(vertices, triangles, slab=None):
    slab = np.zeros(len(triangles), dtype=int) if slab is None else np.array(slab)
    return SlabMesh(np.zeros(2), np.array(vertices, dtype=float), np.array(triangles), slab)


def grid(xs, ys):
    """Rectangles between the given lines, each cut in two."""
    number = np.arange(len(xs) * len(ys)).reshape(len(xs), len(ys))
    a, b, c, d = (part.ravel() for part in (number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]))
    return mesh_of(
        [(x, y) for x in xs for y in ys], np.vstack([np.column_stack([a, b, c]), np.column_stack([a, c, d])])
    )


def fan(divisions):
    """The square from −1 to 1, as triangles from its centre to equal parts of each side."""
    side = np.exp(0.5j * np.pi * np.arange(4)).round()[:, None] * (1 + 1j * np.linspace(-1, 1, divisions + 1)[:-1])
    rim = np.arange(side.size)
    vertices = np.vstack([[0, 0], np.column_stack([side.real.ravel(), side.imag.ravel()])])
    return mesh_of(vertices, np.column_stack([0 * rim, 1 + rim, 1 + np.roll(rim, -1)]))


def fitted(mesh, degree, function):
    """The Bernstein coefficients of `function(x, y)`, which must be a polynomial on each triangle."""
    powers = np.array([(i, j, degree - i - j) for i in range(degree, -1, -1) for j in range(degree - i, -1, -1)])
    # Drawn in from the sides, so that a function may jump there.
    points = (powers + 0.25) / (degree + 0.75)
    weights = [factorial(degree) / np.prod([factorial(p) for p in row]) for row in powers]
    inverse = np.linalg.inv(weights * (points[:, None] ** powers).prod(axis=2))
    x, y = np.moveaxis(points @ mesh.vertices[mesh.triangles], 2, 0)
    values = function(x, y)
    if isinstance(values, tuple):
        return inverse @ np.stack(np.broadcast_arrays(x, *values)[1:], axis=2)
    return values @ inverse.T


def moments(factor, mesh, degree, function):
    return SlabField(factor, mesh, fitted(mesh, degree, function))


def deflection(mesh, degree, function):
    return SlabMechanism(mesh, fitted(mesh, degree, function))


def box(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def slab(loads=({"pressure": 1},), **changes):
    """By default it spans 4 along x between simple edges, is 2 wide, and carries 8 m / L² = 5."""
    words = {"outline": box(0, 0, 4, 2), "edges": ["free", "simple", "free", "simple"]}
    words |= {"strength": {"m": 10, "m_top": 10}, **changes}
    live = [load if "self_weight" in load else {"slab": "s", **load} for load in loads]
    return model_of(slabs={"s": words}, loads={"live": live})


def one_way_halves(mesh=None, degrees=(2, 1)):
    mesh = mesh or grid([0, 1, 2, 3, 4], [0, 1, 2])
    field = moments(5.0, mesh, degrees[0], lambda x, y: (2.5 * x * (4 - x), 0, 0))
    return field, deflection(mesh, degrees[1], lambda x, y: 2 - abs(x - 2))


def one_way():
    return certificate_of(slab(), *one_way_halves(), 5.0, 5.0)
