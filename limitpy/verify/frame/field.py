"""The static checks of a frame: equilibrium at every node and release, and strength along every member."""

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import FrameField
from limitpy.verify import tolerances
from limitpy.verify.findings import Findings, Unusable, floats, number, share
from limitpy.verify.frame.floors import pooled
from limitpy.verify.frame.loads import Loads
from limitpy.verify.frame.peaks import control_points, peaks
from limitpy.verify.frame.strength import sectional
from limitpy.verify.frame.structure import OUT_OF_PLANE, Frame, add_up, carry_force


@dataclass(frozen=True)
class Stresses:
    """The forces that the part past a cut exerts on the part before it, in local axes."""

    loads: Loads
    cubics: Floats  # (stretches, 4, 6)
    at_end: Floats  # (members, 6): the force of the second node on the member
    reactions: Floats  # (restraints,)


def check_field(frame: Frame, loads: Loads, field: FrameField, findings: Findings) -> Stresses:
    scale = force_scale(frame, loads, np.abs([1.0, number(field.factor, "the field's factor")]))
    stresses, points = check_balance(frame, loads, field, scale, findings)
    _check_strength(frame, loads, points, scale, findings)
    return stresses


def check_balance(
    frame: Frame, loads: Loads, field: FrameField, scale: float, findings: Findings
) -> tuple[Stresses, Floats]:
    """The forces, and their control points. What is out of balance is measured by the force `scale`."""
    weights = np.array([1.0, field.factor], float)
    given = floats(field.start_forces, "the start forces", len(frame.length), 6)

    start = frame.to_local(given)
    at_end = np.tensordot(weights, loads.at_end, 1) - carry_force(start, frame.length)
    cubics = np.tensordot(weights, loads.cubics, 1)
    cubics[:, 0] -= carry_force(start[loads.member], loads.start)
    cubics[:, 1, 4] -= start[loads.member, 2]
    cubics[:, 1, 5] += start[loads.member, 1]
    points = sectional(control_points(cubics, loads.length))
    if not np.abs(points).max() < tolerances.RANGE[1]:
        raise Unusable("the forces in the members are too large to compute")

    on_members = np.concatenate([given, frame.to_global(at_end)])
    needed = add_up(frame.ends.T.ravel(), on_members, len(frame.nodes)) - np.tensordot(weights, loads.nodal, 1)
    reactions = (needed[frame.held_node] * frame.held_direction).sum(axis=1)
    reactions = np.where(frame.one_way, np.maximum(reactions, 0.0), reactions)
    needed -= add_up(frame.held_node, reactions[:, None] * frame.held_direction, len(frame.nodes))
    rounding = tolerances.ROUNDING * np.abs(on_members / frame.lever).max()
    findings.measure(
        "equilibrium",
        share(np.abs(pooled(frame, needed) / frame.lever).max(axis=1) + rounding, scale),
        tolerances.EQUILIBRIUM,
        lambda node: f"{frame.node_name(node)} is out of balance",
    )
    moments = np.stack([start[:, 3:], at_end[:, 3:]], axis=1)
    findings.measure(
        "equilibrium",
        share(np.abs(moments * frame.released).max(axis=(1, 2)) / frame.lever[3], scale),
        tolerances.EQUILIBRIUM,
        lambda member: f"{frame.member_name(member)} passes a moment through a release",
    )
    if frame.plane:
        findings.measure(
            "equilibrium",
            share(np.abs(given / frame.lever)[:, OUT_OF_PLANE].max(axis=1), scale),
            tolerances.EQUILIBRIUM,
            lambda member: f"{frame.member_name(member)} carries a force out of the plane",
        )
    return Stresses(loads, cubics, at_end, reactions), points


def force_scale(frame: Frame, loads: Loads, weights: Floats) -> float:
    """The force that residuals are measured by."""
    floor = tolerances.EQUILIBRIUM_FLOOR / tolerances.EQUILIBRIUM * float(weights @ loads.total)
    if not np.isfinite(floor):
        raise Unusable("the loads are too large to compute")
    return max(min(float((weights * loads.largest).max()), frame.least_capacity), floor)


def _check_strength(frame: Frame, loads: Loads, points: Floats, scale: float, findings: Findings) -> None:
    strength, member, limit = frame.strength, loads.member, tolerances.UTILISATION
    findings.measure(
        "utilisation",
        peaks(points, lambda forces, stretch: strength.utilisation(forces, member[stretch], limit), limit),
        limit,
        lambda stretch: f"{frame.member_name(member[stretch])} is loaded beyond its strength",
    )
    barred = strength.has_zero(member)
    if barred.any():
        owner, lever, limit = member[barred], frame.lever[3], tolerances.ZERO_CAPACITY
        findings.measure(
            "zero-capacity force",
            peaks(points[barred], lambda forces, i: share(strength.forbidden(forces, owner[i], lever), scale), limit),
            limit,
            lambda stretch: f"{frame.member_name(owner[stretch])} carries a force for which it has no capacity",
        )
