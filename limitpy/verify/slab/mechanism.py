"""The kinematic checks of a slab: that the deflection is continuous and supported, and what work it does.

The curvature is −∇∇w. The fold of an edge is the sum of the outward slopes of its sides. Both are positive in sagging.
"""

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import SlabMechanism
from limitpy.verify import tolerances
from limitpy.verify.findings import Findings, Unusable, Work, floats, share
from limitpy.verify.slab import polynomials
from limitpy.verify.slab.mesh import Mesh
from limitpy.verify.slab.plate import HELD, RESTING, Plate


def check_mechanism(plate: Plate, mechanism: SlabMechanism, findings: Findings) -> Work:
    mesh = plate.mesh
    w = floats(mechanism.deflections, "the deflections", len(mesh.triangles), None)
    degree = polynomials.degree_of(w.shape[1], "the deflections")
    largest = float(np.abs(w).max())
    if not tolerances.RANGE[0] < largest < tolerances.RANGE[1]:
        raise Unusable("the mechanism does not move" if largest < 1 else "the mechanism is too large to compute")

    on_sides = np.tensordot(w, polynomials.side_values(degree), (1, 2)).reshape(len(mesh.tail), -1)
    on_edges = on_sides[mesh.edge_side]
    at_vertices = np.zeros(len(mesh.vertices))
    at_vertices[mesh.tail] = on_sides[:, 0]
    means = (w @ polynomials.triangle_mean(degree), on_edges @ polynomials.side_mean(degree), at_vertices)
    fixed, scaled = (
        float(sum(force @ mean for force, mean in zip(loads, means, strict=True)))
        for loads in (plate.fixed, plate.scaled)
    )
    speed = largest
    if scaled > 0:
        speed = min(speed, tolerances.IDLE_MOTION * scaled / sum(np.abs(part).sum() for part in plate.scaled))

    step = np.where(mesh.twin >= 0, np.abs(on_sides - on_sides[mesh.twin, ::-1]).max(axis=1), 0.0)
    step = np.maximum(step, np.abs(on_sides[:, 0] - at_vertices[mesh.tail]))
    support, moves = plate.support, "the slab moves against its support at"
    for sizes, describe in (
        (step, lambda side: f"the deflection is not continuous at {mesh.near_edge(int(mesh.edge[side]))}"),
        (_forbidden(w, support.triangles), lambda i: f"{moves} {mesh.near_triangle(i)}"),
        (_forbidden(on_edges, support.edges), lambda i: f"{moves} {mesh.near_edge(i)}"),
        (_forbidden(at_vertices[:, None], support.vertices), lambda i: f"{moves} {mesh.near_vertex(i)}"),
    ):
        residuals = share(sizes + tolerances.ROUNDING * largest, speed)
        findings.measure("continuity", residuals, tolerances.CONTINUITY, describe)

    # A constant has no derivatives, and without it small triangles lose no digits.
    varying = w - w[:, :1]
    bending = plate.strength.dissipation(_curvatures(mesh, varying, degree)).mean(axis=1) @ mesh.area
    folding = _folding(plate, _outward_slopes(mesh, varying, degree)) @ mesh.edge_length
    capacities = plate.strength.capacities
    least = capacities[capacities > 0].min() if capacities.any() else 0.0
    return Work(float(bending + folding), fixed, scaled, float(tolerances.FREE_MOTION * least * speed))


def _forbidden(coefficients: Floats, support: Ints) -> Floats:
    down, up = coefficients.max(axis=1), -coefficients.min(axis=1)
    return np.select([support == HELD, support == RESTING], [np.maximum(down, up), np.maximum(down, 0.0)], 0.0)


def _curvatures(mesh: Mesh, w: Floats, degree: int) -> Floats:
    """Coefficients (triangles, n, 3) of κx, κy, κxy."""
    second = np.tensordot(w, polynomials.second_derivatives(degree), (1, 3)).reshape(len(w), 4, -1)
    weights = mesh.gradients[:, :, None, [0, 1, 0]] * mesh.gradients[:, None, :, [0, 1, 1]]
    return -second.transpose(0, 2, 1) @ weights.reshape(-1, 4, 3)


def _outward_slopes(mesh: Mesh, w: Floats, degree: int) -> Floats:
    """Coefficients (sides, n)."""
    derivatives = np.tensordot(w, polynomials.side_slopes(degree), (1, 3))
    weights = mesh.normal.reshape(-1, 3, 2) @ mesh.gradients.transpose(0, 2, 1)
    return (weights[..., None] * derivatives).sum(axis=2).reshape(len(mesh.tail), -1)


def _folding(plate: Plate, slopes: Floats) -> Floats:
    """The dissipation per length of each edge."""
    mesh = plate.mesh
    unit_fold = (mesh.normal[:, [0, 1, 0]] * mesh.normal[:, [0, 1, 1]]).reshape(-1, 3, 3)
    sagging, hogging = (plate.strength.dissipation(sign * unit_fold).ravel() for sign in (1, -1))

    def dissipated(folds: Floats, sagging: Floats, hogging: Floats) -> Floats:
        return sagging * np.maximum(folds, 0.0).mean(axis=1) + hogging * np.maximum(-folds, 0.0).mean(axis=1)

    against_ground = np.bincount(mesh.edge, dissipated(slopes, sagging, hogging))
    side = mesh.edge_side
    twin = mesh.twin[side]
    first, second = mesh.aligned(slopes)
    between = dissipated(first + second, *(np.minimum(m[side], m[twin]) for m in (sagging, hogging)))
    return np.select([plate.slope_held, twin >= 0], [against_ground, between], 0.0)
