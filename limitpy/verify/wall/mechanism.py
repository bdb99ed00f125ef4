"""The kinematic checks of a wall: that its strains and jumps obey the flow rule, and what work they do.

A side's jump is the velocity beyond it less its own. It dissipates as the strain rate sym(n ⊗ jump), with n outward.
"""

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Bools, Floats
from limitpy.certificate import WallMechanism
from limitpy.verify import tolerances
from limitpy.verify.findings import Unusable, floats, indices
from limitpy.verify.motion import Account, Misfit, largest_of
from limitpy.verify.region import polynomials
from limitpy.verify.wall.panel import Panel


@dataclass(frozen=True)
class Flow:
    velocities: Floats  # (triangles, coefficients, 2)
    degree: int
    is_seam: Bools  # (edges,)
    seams: Floats  # (edges, degree + 1, 2): along the edge's first side; zero where there is no seam


def read_flow(panel: Panel, mechanism: WallMechanism) -> Flow:
    mesh = panel.layout.mesh
    velocities = floats(mechanism.velocities, "the velocities", len(mesh.triangles), None, 2)
    count = polynomials.degree_of(velocities.shape[1], "the velocities") + 1
    ends = indices(mechanism.seams, "the ends of the seams", len(mesh.vertices), None, 2)
    given = floats(mechanism.seam_velocities, "the velocities of the seams", len(ends), count, 2)
    edge = mesh.edge_between(*ends.T)
    if (edge < 0).any() or len(np.unique(edge)) < len(edge):
        raise Unusable("a seam is not an edge of the mesh, or is listed twice")

    velocities, degree = polynomials.at_least_linear(velocities, "the velocities")
    seams = np.zeros((len(mesh.edge_keys), degree + 1, 2))
    seams[edge] = np.where((mesh.edge_ends[edge, 0] == ends[:, 0])[:, None, None], given, given[:, ::-1])
    is_seam = panel.held.any(axis=1) | ((mesh.twin[mesh.edge_side] >= 0) & panel.line.any(axis=(0, 2, 3)))
    is_seam[edge] = True
    return Flow(velocities, degree, is_seam, np.where(panel.held[:, None], 0.0, seams))


def account(panel: Panel, flow: Flow) -> Account:
    mesh, velocities = panel.layout.mesh, flow.velocities
    largest = largest_of(velocities, flow.seams)
    on_sides = polynomials.on_sides(velocities, flow.degree)
    loaded = np.where(flow.is_seam[:, None, None], flow.seams, on_sides[mesh.edge_side])
    work = np.einsum("gti,tni,n,t->g", panel.body, velocities, polynomials.triangle_mean(flow.degree), panel.volume)
    at_ends = np.einsum("eni,nk->eki", loaded, polynomials.corner_moments(flow.degree + 1, 2))
    work += np.einsum("geki,eki,e->g", panel.line, at_ends, mesh.edge_length)

    inside, swelling, jumping, opening = straining(panel, flow)
    side_length = mesh.edge_length[mesh.edge]
    face = side_length * np.repeat(panel.thickness, 3)
    dissipation = inside.mean(axis=1) @ panel.volume + jumping.mean(axis=1) @ face
    forbidden = swelling.mean(axis=1) @ panel.volume + opening.mean(axis=1) @ face

    # The pressure grows with the load factor, so that part of the charge comes off the work of the scaled loads.
    charge = tolerances.FLOW_PRESSURE * forbidden
    height = 2 * mesh.area / side_length.reshape(-1, 3).max(axis=1)
    broken = "breaks the flow rule at"
    return Account(
        dissipation=float(dissipation + charge * (panel.strength.capacities.max() + panel.load_stress[0])),
        fixed=float(work[0]),
        scaled=float(work[1] - charge * panel.load_stress[1]),
        largest=largest,
        load=float(panel.total[1]),
        least_force=float(panel.capacities.min() if panel.capacities.size else panel.total.max()),
        misfits=[
            Misfit(
                "flow rule", swelling.max(axis=1) * height, lambda i: f"the strain {broken} {mesh.near_triangle(i)}"
            ),
            Misfit(
                "flow rule", opening.max(axis=1), lambda i: f"the jump {broken} {mesh.near_edge(int(mesh.edge[i]))}"
            ),
        ],
    )


def straining(panel: Panel, flow: Flow) -> tuple[Floats, Floats, Floats, Floats]:
    """The coefficients of what dissipates and of what breaks the flow rule: in each triangle, and then in each side."""
    rates = symmetric(polynomials.gradient(flow.velocities, flow.degree, panel.layout.mesh.gradients))
    slack = tolerances.FLOW_RULE * largest_of(flow.velocities, flow.seams)
    on_sides = polynomials.on_sides(flow.velocities, flow.degree)
    return *panel.strength.dissipation(rates, np.arange(len(rates))), *_jumps(panel, flow, on_sides, slack)


def symmetric(tensors: Floats) -> Floats:
    """From (..., 2, 2) to (xx, yy, xy)."""
    return (tensors[..., [0, 1, 0], [0, 1, 1]] + tensors[..., [0, 1, 1], [0, 1, 0]]) / 2


def jump_rates(panel: Panel, flow: Flow, on_sides: Floats) -> Floats:
    """The coefficients (sides, n, 3) of the strain of each side's jump."""
    mesh = panel.layout.mesh
    first, seam = mesh.edge_side[mesh.edge] == np.arange(len(on_sides)), flow.is_seam[mesh.edge]
    seams = np.where(first[:, None, None], flow.seams[mesh.edge], flow.seams[mesh.edge, ::-1])
    inner = (mesh.twin >= 0)[:, None, None]
    beyond = np.select([seam[:, None, None], inner], [seams, on_sides[mesh.twin, ::-1]], on_sides)
    return symmetric((beyond - on_sides)[..., None] * mesh.normal[:, None, None])


def _jumps(panel: Panel, flow: Flow, on_sides: Floats, slack: float) -> tuple[Floats, Floats]:
    """The coefficients (sides, n) of what dissipates in each side, and of what breaks its flow rule."""
    mesh = panel.layout.mesh
    side = np.arange(len(on_sides))
    first, seam, inner = ((mesh.edge_side[mesh.edge] == side), flow.is_seam[mesh.edge], mesh.twin >= 0)
    dissipated, broken = panel.strength.dissipation(jump_rates(panel, flow, on_sides), side // 3)

    # Both sides of a plain inner edge have now priced the same jump. It is kept in one.
    cost = np.where(broken <= slack, dissipated * panel.thickness[side // 3, None], np.inf)
    other = cost[mesh.twin, ::-1]
    kept = (seam | ~inner)[:, None] | np.where(first[:, None], ~(other < cost), cost < other)
    return np.where(kept, dissipated, 0.0), np.where(kept, broken, 0.0)
