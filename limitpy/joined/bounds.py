"""From a solver's answers to a safe field of the whole structure, and to a mechanism whose parts fit exactly."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats
from limitpy.certificate import FrameField, FrameMechanism, JoinedField
from limitpy.frames.frame import IS_MOMENT
from limitpy.frames.kinematic import moving, strained
from limitpy.frames.loads import powers
from limitpy.frames.reading import FITS
from limitpy.frames.static import Places
from limitpy.frames.strength import member_capacities
from limitpy.joined.coupled import Coupled
from limitpy.program import Balance, ConicForm, Program, Solution
from limitpy.regions.bounds import Upper, balanced, shrinking
from limitpy.regions.drawing import Hold
from limitpy.regions.elements import KinematicElements, StaticElements


def _field(coupled: Coupled[StaticElements], start: Floats, stresses: Floats, factor: float) -> JoinedField:
    start_forces = -np.einsum("mij,mi->mj", coupled.structure.frame.to_local, start)
    return JoinedField(
        FrameField(factor, start_forces), coupled.structure.part.field(coupled.region.mesh, stresses, factor)
    )


def unstressed(coupled: Coupled[StaticElements]) -> JoinedField:
    stresses = coupled.region.coefficients(np.zeros(coupled.region.balance.shape[1]))
    return _field(coupled, 0.0 * coupled.members.fixed.start, stresses, 0.0)


def safe_field(coupled: Coupled[StaticElements], solution: Solution, spare: float, unit: float) -> JoinedField | None:
    """As for a region alone, whose loads have the part `spare` added. `unit` turns the factor into the user's."""
    structure, members, region, factor = coupled.structure, coupled.members, coupled.region, solution.factor
    stresses = Balance(coupled.program).one_sided(solution.stresses, factor)
    of_frame, of_ties, of_region = coupled.unknowns(stresses)
    field, loads = region.coefficients(of_region), region.fixed.plus(factor, region.scaled)
    of_region[field.size :] = np.maximum(of_region[field.size :], 0.0)
    if not balanced(coupled.program, stresses, factor, structure.total(loads)):
        return None
    forces = members.forces(of_frame, factor)
    passed = members.scales.force * (coupled.ties.on_nodes @ of_ties).reshape(-1, 6)
    used = members.utilisation(replace(forces, nodes=forces.nodes + passed), structure.strengths(loads))
    shrink = shrinking(max(used, region.utilisation(field)), spare, structure.total(region.fixed) > 0)
    return _field(coupled, forces.start / shrink, field / shrink, factor / shrink * unit) if shrink else None


@dataclass(frozen=True)
class JoinedUpper(Upper):
    """The work is that of both parts, in the region's units."""

    frame: FrameMechanism
    in_frame: float

    @property
    def dissipation(self) -> float:
        return super().dissipation + self.in_frame


def _ease(coupled: Coupled[KinematicElements], hinges: Places) -> Floats:
    """How freely each strain (hinges, 6) may be changed: less where that costs more, and never to a forbidden sign."""
    members = coupled.members
    units = members.scales.of(IS_MOMENT)
    capacities = member_capacities(members.loads.frame)[members.loads.spans.member[hinges.span]] / units
    one_way = np.isinf(capacities).sum(axis=1) == 1
    ease = np.where(one_way, np.minimum(np.abs(hinges.normal) * units, 1.0), 1 / capacities.max(axis=1).clip(1.0))
    return ease * members.deforms(hinges.span, hinges.part) / units


def fitted_motion(coupled: Coupled[KinematicElements], solution: Solution) -> tuple[Floats, Places, float]:
    """The nearest multipliers and hinges that fit the members to their nodes and to the region, and the misfit left.

    A loose solution fits only to its tolerance. The conditions are that no unknown of the frame or the ties does work,
    and the region's flow rule.
    """
    members, hinges, motion = coupled.members, strained(coupled.members, solution), solution.motion.copy()
    frame, ease = members.loads.frame, np.ones(len(motion))
    (nodes, _, region), (of_nodes, _, of_region) = coupled.equations(motion), coupled.equations(ease)
    lifts = coupled.region.layout.hold[coupled.region.free] == Hold.UPWARD
    nodes[frame.lifting], region[lifts] = np.maximum(nodes[frame.lifting], 0.0), np.minimum(region[lifts], 0.0)
    of_nodes[frame.lifting], of_region[lifts] = np.minimum(nodes[frame.lifting], 1.0), np.minimum(-region[lifts], 1.0)

    first, ties = members.to_states.shape[1], coupled.ties.count
    columns = np.append(np.arange(first - frame.lifting.sum()), first + np.arange(ties))
    anywhere = ConicForm.half_spaces(np.zeros((0, 1, 6)), np.zeros((0, 1)))
    at_hinges = members.points(anywhere, hinges.span, powers(hinges.part)[:, None]).operator[:, :first]
    at_hinges.resize(at_hinges.shape[0], first + ties)
    flow = coupled.region.forbidden
    flow = sparse.hstack([sparse.csr_array((flow.shape[0], len(motion) - len(region))), flow])
    blocks = [[coupled.program.balance[:, columns].T, -at_hinges[:, columns].T], [flow, None]]
    works = sparse.block_array(blocks, format="csr")

    values, eases = np.append(motion, hinges.normal), np.append(ease, _ease(coupled, hinges))
    changes = Program(works @ sparse.diags_array(eases), np.zeros(works.shape[0]), -works @ values, ())
    values += eases * Balance(changes).restored(0.0 * values, 0.0)
    misfit = np.abs(works @ values).max() / max(np.abs(motion).max(initial=0.0), np.abs(values * (eases > 0)).max())
    return values[: len(motion)], replace(hinges, normal=values[len(motion) :].reshape(-1, 6)), float(misfit)


def work_equation(coupled: Coupled[KinematicElements], solution: Solution) -> JoinedUpper | None:
    """None if the solution is too rough to be made to fit."""
    structure, members, region = coupled.structure, coupled.members, coupled.region
    motion, hinges, misfit = fitted_motion(coupled, solution)
    if not misfit <= FITS:
        return None
    nodes, _, free = coupled.equations(motion)
    velocities = np.zeros(len(region.layout.hold))
    velocities[region.free] = free / structure.force
    strengths = structure.strengths(region.fixed.plus(solution.factor, region.scaled))
    frame = moving(members, (members.to_rows.T @ nodes).reshape(-1, 6), hinges, strengths, np.abs(velocities).max())
    velocities /= frame.divisor
    fixed, scaled = (float(region.vector(loads) @ velocities) for loads in (region.fixed, region.scaled))
    return JoinedUpper(
        region,
        velocities,
        region.deformation(velocities),
        fixed + frame.fixed_work / structure.force,
        scaled + frame.scaled_work / structure.force,
        frame.mechanism,
        frame.dissipation / structure.force,
    )
