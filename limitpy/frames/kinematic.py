"""The mechanism of a frame, read from the multipliers of its program, and the work equation on it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import FrameMechanism
from limitpy.frames.frame import ALONG, AT_START, BASIC_IS_MOMENT, IS_MOMENT, IS_ROTATION
from limitpy.frames.static import Places, Static
from limitpy.frames.strength import Strengths
from limitpy.program import Solution

NOISE = 1e-13  # of the largest velocity: a smaller hinge is rounding error


@dataclass(frozen=True)
class Motion:
    """A mechanism whose largest velocity is 1, and its work equation."""

    mechanism: FrameMechanism
    dissipation: float
    fixed_work: float
    scaled_work: float
    misfit: float  # how far the members are from fitting between their nodes
    divisor: float  # of the velocities that it was made from

    @property
    def factor(self) -> float:
        return (self.dissipation - self.fixed_work) / self.scaled_work if self.scaled_work > 0 else np.inf


def _along_spans(faces: Places, multipliers: Floats) -> Places:
    """The hinges that the multipliers (faces, 3) of the Bernstein coefficients stand for.

    A hinge of size s at ξ gives s·((1 − ξ)², 2ξ(1 − ξ), ξ²). What is left over belongs to the ends.
    """
    first, middle, last = np.maximum(multipliers, 0.0).T
    roots = np.sqrt(first) + np.sqrt(last)
    part = np.sqrt(last) / np.where(roots > 0, roots, 1.0)
    size = np.minimum(middle / np.maximum(2 * part * (1 - part), 1e-300), roots**2)
    hinges = [(part, size), (0.0, first - size * (1 - part) ** 2), (1.0, last - size * part**2)]
    return Places.joined(*(Places.at(faces.span, at, np.maximum(s, 0.0)[:, None] * faces.normal) for at, s in hinges))


def strained(static: Static, solution: Solution) -> Places:
    """Every strained section once, with its strain in place of a normal."""
    at_stations = Places(static.stations.span, static.stations.part, static.at_stations(solution.strains))
    hinges = Places.joined(_along_spans(static.faces[0], solution.strains(0)), at_stations)
    places, which = np.unique(hinges.span + 1j * hinges.part, return_inverse=True)
    strains = np.zeros((len(places), 6))
    np.add.at(strains, which, hinges.normal)
    return Places(places.real.astype(int), places.imag, strains)


def motion(static: Static, solution: Solution, strengths: Strengths) -> Motion:
    velocities, hinges = (static.to_rows.T @ solution.motion).reshape(-1, 6), strained(static, solution)
    return moving(static, velocities, hinges, strengths)


def moving(static: Static, velocities: Floats, hinges: Places, strengths: Strengths, beside: float = 0.0) -> Motion:
    """With these velocities of the nodes. `beside` is the largest velocity of whatever moves with the frame."""
    frame, spans = static.loads.frame, static.loads.spans
    length = frame.length.max()
    sizes = np.abs(hinges.normal * length**IS_MOMENT).max(axis=1)
    largest = max(np.abs(velocities * length**IS_ROTATION).max(), sizes.max(), beside, 1e-300)
    hinges = hinges[sizes > NOISE * largest]
    velocities, strains = velocities / largest, hinges.normal / largest
    member, position = spans.member[hinges.span], spans.position(hinges.span, hinges.part)

    # What the hinges do not supply of each member's deformation is the turn of a release, or else a misfit.
    rest = (frame.equilibrium.T @ velocities.ravel()).reshape(-1, 6)
    supplied = np.einsum("hij,hi->hj", frame.interpolation(member, position / frame.length[member]), strains)
    np.subtract.at(rest, member, supplied)
    free = rest * ~frame.carried
    turns = np.stack([free @ AT_START.T, (free * [0, 0, 1, 0, 1, 0]) @ (AT_START + ALONG).T], axis=1) @ frame.to_local

    jumps = np.einsum("hij,hi->hj", frame.to_local[member], strains)
    mechanism = FrameMechanism(velocities, turns[..., 3:], member, position, position < spans.end[hinges.span], jumps)
    fixed, scaled = (
        float(static.unbalanced(forces) @ velocities.ravel() + np.vdot(forces.at(hinges.span, hinges.part), strains))
        for forces in (static.fixed, static.scaled)
    )
    misfit = np.abs(rest * frame.carried * length**BASIC_IS_MOMENT).max()
    return Motion(
        mechanism, float(strengths.support(member, strains).sum()), fixed, scaled, float(misfit), float(largest)
    )
