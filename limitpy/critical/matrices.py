"""The elastic and the geometric stiffness of a subdivided frame, and its loads.

With the rotation vector θ = (φ, −w′, v′) of a section, a force F and a moment C in a member store, to second order,

    −½ F·θ×(θ×ex) − ½ C·θ×θ′

per unit length. That holds at joints of any angle, and makes an applied moment semitangential. Wagner's term, and that
of a shear centre off the centroid, are added to it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats
from limitpy.critical.following import load_stiffness
from limitpy.critical.mesh import PHI, PHI1, PHI2, U1, V1, V2, W1, W2, Mesh, Term, V, W
from limitpy.elasticity.members import imposed_strains
from limitpy.frames.loads import MemberLoads

SPRING = 1e-13  # of a node's stiffness: it holds the motions that nothing else resists


@dataclass(frozen=True)
class Stress:
    """Factors on the load cases, and the first-order forces (spans, 4, 6) that go with them."""

    factors: Mapping[str, float]
    cubics: Floats


def elastic_terms(mesh: Mesh) -> dict[str, list[Term]]:
    """Twice the strain energy, by what stores it."""
    members, at = mesh.members, mesh.of_members
    return {
        "stretch": [(at(members.EA), U1, U1)],
        "strong": [(at(members.EI), W2, W2)],
        "weak": [(at(members.EI_weak), V2, V2)],
        "twist": [(at(members.GJ), PHI1, PHI1), (at(members.ECw), PHI2, PHI2)],
        "foundation": [(at(each), field, field) for each, field in zip(members.foundation.T, (V, W, PHI), strict=True)],
    }


def stiffness(mesh: Mesh) -> sparse.csr_array:
    return mesh.matrix(term for terms in elastic_terms(mesh).values() for term in terms)


def scales(mesh: Mesh, elastic: sparse.csr_array) -> tuple[Floats, Floats]:
    """A positive stiffness that is typical of each unknown, and springs to add to the diagonal of a loose frame."""
    freedoms, scale = mesh.freedoms, elastic.diagonal()
    group, count = 2 * freedoms.node + freedoms.turns, len(freedoms.node)
    scale[:count] = np.bincount(group, scale[:count])[group]
    scale[scale <= 0] = scale.max(initial=0.0) or 1.0
    return scale, SPRING * scale * (np.arange(mesh.size) < count)


def geometric_terms(mesh: Mesh, forces: Floats) -> dict[str, list[Term]]:
    """The energy that these forces at the points store, by the kind of force."""
    members, at, (N, M, M_weak, T, shear, shear_weak) = mesh.members, mesh.of_members, forces
    if not members.space:
        return {"axial": [(N / 2, W1, W1)], "bending": [], "torque": []}
    (y, z), (beta, beta_weak) = map(at, members.shear_centre.T), map(at, members.asymmetry.T)
    return {
        "axial": [
            (N / 2, V1, V1),
            (N / 2, W1, W1),
            (N * at(members.polar) / 2, PHI1, PHI1),
            (N * z, V1, PHI1),
            (-N * y, W1, PHI1),
        ],
        "bending": [
            (M / 2, V1, PHI1),
            (-M / 2, V2, PHI),
            (shear / 2, V1, PHI),
            (-M_weak / 2, W1, PHI1),
            (M_weak / 2, W2, PHI),
            (-shear_weak / 2, W1, PHI),
            (-(M * beta + M_weak * beta_weak) / 2, PHI1, PHI1),
            (shear * z + shear_weak * y, PHI, PHI1),
        ],
        "torque": [(T / 2, V2, W1), (-T / 2, V1, W2)],
    }


def geometric(mesh: Mesh, stress: Stress, *, tension: bool = True) -> sparse.csr_array:
    """What the forces and the loads add to the stiffness. Without `tension`, its stiffening is left out."""
    forces = mesh.forces(stress.cubics)
    if not tension:
        forces[0] = np.minimum(forces[0], 0.0)
    half = mesh.matrix(term for terms in geometric_terms(mesh, forces).values() for term in terms)
    half += _at_hinges(mesh, stress.cubics)
    return sparse.csr_array(half + half.T) + sum(load_stiffness(mesh, stress.factors).values())


def _at_hinges(mesh: Mesh, cubics: Floats) -> sparse.csr_array:
    """The torque's term −½ T ex·θ×θ′, across the jump in θ at a hinge."""
    frame = mesh.frame
    member, end = np.nonzero(frame.released & (mesh.members.beam & mesh.members.space)[:, None])
    span = np.where(
        end, np.searchsorted(mesh.spans.member, member, "right") - 1, np.searchsorted(mesh.spans.member, member)
    )
    torque = sparse.diags_array(cubics[span, 0, 3] * (end - 0.5), shape=(len(end), len(end)))
    rows, columns = np.repeat(np.arange(len(end)), 3), (6 * frame.ends[member, end, None] + [3, 4, 5]).ravel()
    shape, total = (len(end), 6 * len(frame.points)), sparse.csr_array((mesh.size, mesh.size))
    for axis, slope in ((1, V1), (2, W1)):
        node = sparse.csr_array((frame.axes[member, axis].ravel(), (rows, columns)), shape) @ mesh.freedoms.nodes
        total += node.T @ torque @ mesh.at(slope, member, end * frame.length[member])
    return total


def load_vector(mesh: Mesh, loads: MemberLoads, factors: Mapping[str, float]) -> Floats:
    """The loads on the unknowns, temperature and misfit included. `loads` must have the mesh's spans."""
    members, at, loaded = mesh.members, mesh.of_members, loads.forces(factors)
    N, M, M_weak, T, shear, shear_weak = mesh.forces(loaded.cubics)
    (y, z), (stretch, curvature) = map(at, members.shear_centre.T), imposed_strains(mesh.frame, factors).T[:2]
    # By virtual work, the loads on a member do the work of any forces that balance them, less that at its ends.
    inside = [
        (N + at(members.EA * stretch), U1),
        (M + at(members.EI * curvature), W2),
        (M_weak, V2),
        (T + shear * y - shear_weak * z, PHI1),
    ]
    on_nodes = loaded.nodes - mesh.frame.on_nodes(loaded.start, loaded.end)
    return mesh.vector(inside) + mesh.freedoms.nodes.T @ on_nodes.ravel()
