"""The kinematic checks of a slab: that the deflection is continuous and supported, and what work it does.

The curvature is −∇∇w. The fold of an edge is the sum of the outward slopes of its sides. Both are positive in sagging.
"""

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import SlabMechanism
from limitpy.verify.findings import floats
from limitpy.verify.motion import Account, Misfit, largest_of
from limitpy.verify.region import polynomials
from limitpy.verify.region.mesh import Mesh
from limitpy.verify.slab.plate import HELD, RESTING, Plate


@dataclass(frozen=True)
class Deflection:
    coefficients: Floats  # (triangles, coefficients)
    degree: int
    on_sides: Floats  # (sides, degree + 1)
    on_edges: Floats
    at_vertices: Floats


def read_deflection(plate: Plate, mechanism: SlabMechanism) -> Deflection:
    mesh = plate.layout.mesh
    w = floats(mechanism.deflections, "the deflections", len(mesh.triangles), None)
    degree = polynomials.degree_of(w.shape[1], "the deflections")
    on_sides = polynomials.on_sides(w[:, :, None], degree)[:, :, 0]
    at_vertices = np.zeros(len(mesh.vertices))
    at_vertices[mesh.tail] = on_sides[:, 0]
    return Deflection(w, degree, on_sides, on_sides[mesh.edge_side], at_vertices)


def account(plate: Plate, deflection: Deflection) -> Account:
    mesh, w, degree = plate.layout.mesh, deflection.coefficients, deflection.degree
    on_sides, on_edges, at_vertices = deflection.on_sides, deflection.on_edges, deflection.at_vertices
    means = (w @ polynomials.triangle_mean(degree), on_edges @ polynomials.side_mean(degree), at_vertices)
    fixed, scaled = (
        float(sum(force @ mean for force, mean in zip(loads, means, strict=True)))
        for loads in (plate.fixed, plate.scaled)
    )

    step = np.where(mesh.twin >= 0, np.abs(on_sides - on_sides[mesh.twin, ::-1]).max(axis=1), 0.0)
    step = np.maximum(step, np.abs(on_sides[:, 0] - at_vertices[mesh.tail]))
    support, moves = plate.support, "the slab moves against its support at"
    misfits = [
        Misfit(
            "continuity", step, lambda i: f"the deflection is not continuous at {mesh.near_edge(int(mesh.edge[i]))}"
        ),
        Misfit("continuity", _forbidden(w, support.triangles), lambda i: f"{moves} {mesh.near_triangle(i)}"),
        Misfit("continuity", _forbidden(on_edges, support.edges), lambda i: f"{moves} {mesh.near_edge(i)}"),
        Misfit(
            "continuity", _forbidden(at_vertices[:, None], support.vertices), lambda i: f"{moves} {mesh.near_vertex(i)}"
        ),
    ]

    # A constant has no derivatives, and without it small triangles lose no digits.
    varying = w - w[:, :1]
    bending = plate.strength.dissipation(curvatures(mesh, varying, degree)).mean(axis=1) @ mesh.area
    folding = _folding(plate, outward_slopes(mesh, varying, degree)) @ mesh.edge_length
    capacities = plate.strength.capacities
    least = capacities[capacities > 0].min() if capacities.any() else 0.0
    return Account(float(bending + folding), fixed, scaled, largest_of(w), plate.total[1], float(least), misfits)


def _forbidden(coefficients: Floats, support: Ints) -> Floats:
    down, up = coefficients.max(axis=1), -coefficients.min(axis=1)
    return np.select([support == HELD, support == RESTING], [np.maximum(down, up), np.maximum(down, 0.0)], 0.0)


def curvatures(mesh: Mesh, w: Floats, degree: int) -> Floats:
    """Coefficients (triangles, n, 3) of κx, κy, κxy."""
    second = np.tensordot(w, polynomials.derivatives(degree, 2), (1, 3)).reshape(len(w), 4, -1)
    weights = mesh.gradients[:, :, None, [0, 1, 0]] * mesh.gradients[:, None, :, [0, 1, 1]]
    return -second.transpose(0, 2, 1) @ weights.reshape(-1, 4, 3)


def outward_slopes(mesh: Mesh, w: Floats, degree: int) -> Floats:
    """Coefficients (sides, n)."""
    derivatives = np.tensordot(w, polynomials.side_slopes(degree), (1, 3))
    weights = mesh.normal.reshape(-1, 3, 2) @ mesh.gradients.transpose(0, 2, 1)
    return (weights[..., None] * derivatives).sum(axis=2).reshape(len(mesh.tail), -1)


def _folding(plate: Plate, slopes: Floats) -> Floats:
    """The dissipation per length of each edge."""
    mesh = plate.layout.mesh
    unit_fold = (mesh.normal[:, [0, 1, 0]] * mesh.normal[:, [0, 1, 1]]).reshape(-1, 3, 3)
    sagging, hogging = (plate.strength.along_sides(sign * unit_fold, slopes.shape[1]) for sign in (1, -1))

    def dissipated(folds: Floats, sagging: Floats, hogging: Floats) -> Floats:
        return (sagging * np.maximum(folds, 0.0) + hogging * np.maximum(-folds, 0.0)).mean(axis=1)

    against_ground = np.bincount(mesh.edge, dissipated(slopes, sagging, hogging))
    side = mesh.edge_side
    twin = mesh.twin[side]
    first, second = mesh.aligned(slopes)
    # A head is rigid, so a fold round it lies in the slab outside.
    here, there = plate.rigid[side // 3, None], plate.rigid[twin // 3, None]
    pairs = ((m[side], m[twin, ::-1]) for m in (sagging, hogging))
    between = dissipated(first + second, *(np.select([here, there], [b, a], np.minimum(a, b)) for a, b in pairs))
    return np.select([plate.slope_held, twin >= 0], [against_ground, between], 0.0)
