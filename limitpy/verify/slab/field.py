"""The static checks of a slab: equilibrium inside triangles, along edges and at vertices, and strength.

With n the outward normal and t the anticlockwise tangent of a side, the upward reactions that the field calls for are

    q + div div M                        inside a triangle,
    p − Σ (n · div M + ∂Mnt/∂t)          along an edge, summed over its sides,
    P − Σ (Mnt leaving − Mnt arriving)   at a vertex, summed over the triangles round it.

Each is a polynomial, and lies between the least and the greatest of its Bernstein coefficients.
"""

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import SlabField
from limitpy.verify import tolerances
from limitpy.verify.findings import Findings, floats, number, share
from limitpy.verify.region import polynomials
from limitpy.verify.region.mesh import Mesh
from limitpy.verify.slab.plate import FREE, RESTING, Places, Plate


@dataclass(frozen=True)
class Imbalance:
    """A field, and the coefficients of what it calls for from outside."""

    factor: float
    moments: Floats
    reactions: Places  # each coefficient is a whole force
    normal_moment: Floats  # (edges, n): that of the first side less that of the second


def read_field(plate: Plate, field: SlabField) -> Imbalance:
    mesh = plate.layout.mesh
    factor = number(field.factor, "the field's factor")
    moments = floats(field.moments, "the moments", len(mesh.triangles), None, 3)
    degree = polynomials.degree_of(moments.shape[1], "the moments")
    loads = [fixed + factor * scaled for fixed, scaled in zip(plate.fixed, plate.scaled, strict=True)]

    # A constant has no derivatives, and without it small triangles lose no digits.
    varying = moments - moments[:, :1]
    normal_moment, twist = _on_sides(mesh, moments, degree)
    first, second = mesh.aligned(_kirchhoff_shear(mesh, varying, degree))
    count = len(mesh.vertices)
    corner_forces = np.bincount(mesh.tail, twist[:, 0], count) - np.bincount(mesh.head, twist[:, -1], count)
    reactions = Places(
        loads[0][:, None] + mesh.area[:, None] * _div_div(mesh, varying, degree),
        loads[1][:, None] - mesh.edge_length[:, None] * (first + second),
        (loads[2] - corner_forces)[:, None],
    )
    return Imbalance(factor, moments, reactions, np.subtract(*mesh.aligned(normal_moment)))


def check_field(plate: Plate, left: Imbalance, findings: Findings) -> None:
    mesh = plate.layout.mesh
    inside, along, at = (_unsupported(force, held) for force, held in zip(left.reactions, plate.support, strict=True))
    jump = np.where(
        plate.slope_held, 0.0, np.abs(left.normal_moment).mean(axis=1) * mesh.edge_length / plate.layout.size
    )

    def describe(_: int) -> str:
        _, text, where = max(
            (inside.sum(), "the load is not balanced inside the triangle", mesh.near_triangle(int(inside.argmax()))),
            (along.sum(), "the shear is not balanced along the edge", mesh.near_edge(int(along.argmax()))),
            (at.sum(), "the corner forces are not balanced", mesh.near_vertex(int(at.argmax()))),
            (jump.sum(), "the normal moment is not balanced across the edge", mesh.near_edge(int(jump.argmax()))),
        )
        return f"{text} at {where}"

    total = (plate.total + plate.beside) @ [1.0, abs(left.factor)]
    scale = min(total, tolerances.REGION_LOAD_CAP * plate.strength.capacities.max())
    # The moments of a head may be of any size, and could swallow a load in their rounding.
    rounding = tolerances.ROUNDING * np.abs(left.moments[plate.rigid]).max(initial=0.0)
    residual = np.array([inside.sum() + along.sum() + at.sum() + jump.sum() + rounding])
    findings.measure("equilibrium", share(residual, scale), tolerances.EQUILIBRIUM, describe)
    findings.measure(
        "utilisation",
        np.where(plate.rigid, 0.0, plate.strength.utilisation(left.moments).max(axis=1)),
        tolerances.UTILISATION,
        lambda triangle: f"the moments exceed the strength in the triangle at {mesh.near_triangle(triangle)}",
    )


def _unsupported(reactions: Floats, support: Ints) -> Floats:
    """A bound on the whole force that each place lacks, from the coefficients (places, n) of its reaction."""
    pull, push = np.maximum(-reactions, 0.0).mean(axis=1), np.maximum(reactions, 0.0).mean(axis=1)
    return np.select([support == FREE, support == RESTING], [pull + push, pull], 0.0)


def _pairing(a: Floats, b: Floats) -> Floats:
    """The weights (..., 3) on mx, my, mxy that give a · M b."""
    return np.stack([a[..., 0] * b[..., 0], a[..., 1] * b[..., 1], a[..., 0] * b[..., 1] + a[..., 1] * b[..., 0]], -1)


def _div_div(mesh: Mesh, moments: Floats, degree: int) -> Floats:
    """Coefficients (triangles, n)."""
    table = polynomials.derivatives(degree, 2)
    weights = _pairing(mesh.gradients[:, :, None], mesh.gradients[:, None, :]).reshape(-1, 4, 3)
    paired = weights @ moments.transpose(0, 2, 1)
    return np.tensordot(paired, table.reshape(4, *table.shape[2:]), ([1, 2], [0, 2]))


def _on_sides(mesh: Mesh, moments: Floats, degree: int) -> Floats:
    """Coefficients (2, sides, n) of Mnn and Mnt."""
    values = polynomials.on_sides(moments, degree)
    weights = np.stack([_pairing(mesh.normal, mesh.normal), _pairing(mesh.normal, mesh.tangent)], axis=2)
    return np.moveaxis(values @ weights, 2, 0)


def _kirchhoff_shear(mesh: Mesh, moments: Floats, degree: int) -> Floats:
    """Coefficients (sides, n) of Σ over g = ∇ξ, ∇η of n · M′ g + (g · t) n · M′ t, with M′ the derivative by each."""
    normal, tangent = (vectors.reshape(-1, 3, 1, 2) for vectors in (mesh.normal, mesh.tangent))
    gradients = mesh.gradients[:, None]
    weights = _pairing(normal, gradients + (gradients * tangent).sum(axis=3, keepdims=True) * tangent)
    paired = (weights.reshape(-1, 6, 3) @ moments.transpose(0, 2, 1)).reshape(len(moments), 3, 2, -1)
    table = polynomials.side_slopes(degree)
    shears = [np.tensordot(paired[:, side], table[side], ([1, 2], [0, 2])) for side in range(3)]
    return np.stack(shears, axis=1).reshape(len(mesh.tail), -1)
