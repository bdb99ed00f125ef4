"""A buckling mode: its shape along the members, and what kind it is."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import Frozen
from limitpy.critical import basis
from limitpy.critical.following import load_stiffness
from limitpy.critical.freedoms import SIDE, TWIST, UP
from limitpy.critical.matrices import elastic_terms, geometric_terms
from limitpy.critical.search import Found
from limitpy.frames.loads import Spans, locate

NOTABLE = 0.1  # the share of the energy, or of the work, that earns a place in a mode's name
MOST_MEMBERS = 6  # that are named for a mode


@dataclass(frozen=True, eq=False)
class Shape(Frozen):
    """The largest translation is 1, or the largest twist is one radian in a mode that mostly twists."""

    nodes: Floats  # (nodes, 6), global
    elements: Spans
    coefficients: Floats  # (elements, 8, 4): on `basis`, of the centroid's global translation and of the twist

    def at(self, member: Ints, position: Floats) -> Floats:
        """The translation and the twist (places, 4) at these distances along members."""
        element, part = locate(self.elements, member, position, True)
        return self.within(element, part)

    def within(self, element: Ints, part: Floats) -> Floats:
        return np.einsum(
            "...i,...ix->...x", basis.values(part, self.elements.length[element], 0), self.coefficients[element]
        )


@dataclass(frozen=True, eq=False)
class Mode(Frozen):
    factor: float
    error: float
    kind: str
    sway: bool  # whether the joints move about as much as the members between them
    members: tuple[str, ...]  # those that drive it most, the first most
    shape: Shape
    drive: Floats  # (members,): the share of each in the work that drives it
    stored: Floats  # (members, 5): the shares of the strain energy, in the order of `elastic_terms`


def describe(found: Found, index: int) -> Mode:
    problem, motion, factor = found.problem, found.roots.vectors[:, index], float(found.factors[index])
    mesh = problem.mesh
    stored = {key: mesh.integrals(terms, motion) for key, terms in elastic_terms(mesh).items()}
    energy = {key: each.sum() for key, each in stored.items()}
    forces = mesh.forces(problem.stage.cubics(factor))
    work = {key: -2 * mesh.integrals(terms, motion) for key, terms in geometric_terms(mesh, forces).items()}
    loads = [load_stiffness(mesh, stress.factors) for stress in (problem.stage.base, problem.stage.rate)]
    own = {key: -motion @ ((loads[0][key] + factor * loads[1][key]) @ motion) for key in ("wind", "height")}
    kind = _kind(energy, work["bending"].sum() + own["height"], own["wind"])

    drive = np.maximum(np.sum(list(work.values()), axis=0), 0.0)
    if kind == "divergence" or not drive.any():
        drive = mesh.integrals(elastic_terms(mesh)["twist"], motion)
    drive /= drive.sum() or 1.0
    order, names = np.argsort(-drive.round(9), kind="stable")[:MOST_MEMBERS], list(mesh.frame.member_index)
    members = tuple(names[each] for each in order if drive[each] > NOTABLE * drive.max())

    local = np.stack([mesh.coefficients(motion, field) for field in range(4)], axis=-1)
    y, z = mesh.members.shear_centre[mesh.elements.member].T[..., None]
    local[..., SIDE] += z * local[..., TWIST]
    local[..., UP] -= y * local[..., TWIST]
    local[..., :3] = local[..., :3] @ mesh.frame.axes[mesh.elements.member]
    nodes = (mesh.freedoms.nodes @ motion).reshape(-1, 6)
    seen = Shape(nodes, mesh.elements, local).within(np.arange(len(local))[:, None], np.linspace(0, 1, 17)[None])
    moved, twist = seen[..., :3].reshape(-1, 3), seen[..., 3].ravel()
    sizes = np.linalg.norm(moved, axis=1)
    if sizes.max() > 1e-6 * np.abs(twist).max() * mesh.frame.length.max() and not _twisting(energy):
        largest = moved[sizes.argmax()]
        unit = sizes.max() * np.sign(largest[np.abs(largest).argmax()])
        sway = bool(np.linalg.norm(nodes[:, :3], axis=1).max() > sizes.max() / 2)
    else:
        unit, sway = twist[np.abs(twist).argmax()] or sizes.max(), False
    shape = Shape(nodes / unit, mesh.elements, local / unit)
    shares = np.column_stack(list(stored.values())) / (sum(energy.values()) or 1.0)
    return Mode(factor, float(found.errors[index]), kind, sway, members, shape, drive, shares)


def _twisting(energy: dict[str, float], rest: float = NOTABLE) -> bool:
    return energy["strong"] + energy["weak"] + energy["stretch"] < rest * energy["twist"]


def _kind(energy: dict[str, float], bending: float, wind: float) -> str:
    """From what stores the strain energy, and the work that transverse loads and the wind put in."""
    notable = NOTABLE * sum(energy.values())
    if wind > notable:
        return "divergence"
    if bending > notable and energy["twist"] > notable / 10 and not _twisting(energy, NOTABLE / 10):
        return "lateral-torsional"
    return "torsional" if _twisting(energy) else "flexural-torsional" if energy["twist"] > notable else "flexural"
