"""The static checks of a wall: equilibrium inside triangles and along edges, and strength.

With n the outward normal of a side, the forces that the field leaves unbalanced are

    b + div σ       per volume, inside a triangle,
    w − Σ t σ n     per length, along an edge, summed over its sides.

Each is a polynomial, and is nowhere larger than the same blend of the sizes of its Bernstein coefficients.
"""

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import WallField
from limitpy.verify import tolerances
from limitpy.verify.findings import Findings, floats, number, share
from limitpy.verify.region import polynomials
from limitpy.verify.wall.panel import Panel

_AS_MATRIX = [[0, 2], [2, 1]]


@dataclass(frozen=True)
class Imbalance:
    """A field, and the coefficients of the forces that neither it nor a support balances."""

    weights: Floats  # (2,): the factors of the fixed and of the scaled loads
    stresses: Floats
    inside: Floats  # (triangles, n, 2), per volume
    along: Floats  # (edges, n, 2), per length


def read_field(panel: Panel, field: WallField) -> Imbalance:
    mesh = panel.layout.mesh
    weights = np.array([1.0, number(field.factor, "the field's factor")])
    stresses = floats(field.stresses, "the stresses", len(mesh.triangles), None, 3)
    stresses, degree = polynomials.at_least_linear(stresses, "the stresses")

    divergence = np.einsum("tnijj->tni", polynomials.gradient(stresses[..., _AS_MATRIX], degree, mesh.gradients))
    on_sides = polynomials.on_sides(stresses, degree)[..., _AS_MATRIX]
    first, second = mesh.aligned(np.einsum("snij,sj,s->sni", on_sides, mesh.normal, np.repeat(panel.thickness, 3)))
    along = polynomials.ramp(np.tensordot(weights, panel.line, 1), degree + 1) - first - second
    inside = np.tensordot(weights, panel.body, 1)[:, None] + divergence
    return Imbalance(weights, stresses, inside, np.where(panel.held[:, None], 0.0, along))


def check_field(panel: Panel, left: Imbalance, findings: Findings) -> None:
    mesh, sizes = panel.layout.mesh, np.abs(left.weights)
    inside = np.linalg.norm(left.inside, axis=2).mean(axis=1) * panel.volume
    along = np.linalg.norm(left.along, axis=2).mean(axis=1) * mesh.edge_length

    def describe(_: int) -> str:
        if inside.sum() > along.sum():
            return f"the load is not balanced inside the triangle at {mesh.near_triangle(int(inside.argmax()))}"
        return f"the tractions are not balanced along the edge at {mesh.near_edge(int(along.argmax()))}"

    cap = tolerances.REGION_LOAD_CAP * panel.capacities.max(initial=0.0)
    scale = min(sizes @ (panel.total + panel.beside), cap or np.inf)
    # In plane strain a pressure of any size is within the strength, and could swallow a load in its rounding.
    rounding = tolerances.ROUNDING * np.abs(left.stresses).max() * panel.thickness.max() * panel.layout.size
    residual = np.array([inside.sum() + along.sum() + rounding])
    findings.measure("equilibrium", share(residual, scale), tolerances.EQUILIBRIUM, describe)
    findings.measure(
        "utilisation",
        panel.strength.utilisation(left.stresses, float(sizes @ panel.load_stress)).max(axis=1),
        tolerances.UTILISATION,
        lambda triangle: f"the stresses exceed the strength in the triangle at {mesh.near_triangle(triangle)}",
    )
