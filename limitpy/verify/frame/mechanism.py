"""The kinematic checks of a frame: that the pieces fit together and on the supports, and what work they do."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import FrameMechanism
from limitpy.verify import tolerances
from limitpy.verify.findings import Findings, Unusable, Work, flags, floats, indices, share
from limitpy.verify.frame.field import Stresses
from limitpy.verify.frame.loads import FIXED, SCALED, Loads, evaluate
from limitpy.verify.frame.strength import sectional
from limitpy.verify.frame.structure import OUT_OF_PLANE, Frame, add_up, carry_motion


@dataclass(frozen=True)
class _Motion:
    """A mechanism without the parts that its frame cannot have. Turns and jumps are in local axes."""

    velocities: Floats  # (nodes, 6)
    turns: Floats  # (members, 2, 6)
    member: Ints  # (hinges,), and so the rest
    position: Floats
    stretch: Ints
    jumps: Floats
    largest: float
    stray: dict[str, float]  # what was taken away, and its size


def check_mechanism(
    frame: Frame, loads: Loads, mechanism: FrameMechanism, stresses: Stresses | None, findings: Findings
) -> Work:
    motion = _read(frame, loads, mechanism)
    member, count = motion.member, len(frame.length)
    remaining = frame.length[member] - motion.position
    past_start = loads.start[motion.stretch]

    leaving = frame.to_local(motion.velocities[frame.ends[:, 0]]) + motion.turns[:, 0]
    arriving = carry_motion(leaving, frame.length) + add_up(member, carry_motion(motion.jumps, remaining), count)
    gap = frame.to_local(motion.velocities[frame.ends[:, 1]]) - motion.turns[:, 1] - arriving
    slip = (motion.velocities[frame.held_node] * frame.held_direction).sum(axis=1)
    slip = np.where(frame.one_way, np.minimum(slip, 0.0), slip)
    dissipated, rigid = frame.strength.dissipation(sectional(motion.jumps), member)

    # Virtual work of the forces that the loads alone cause in a member, which balance those loads from its far end.
    at_hinges = evaluate(loads.cubics[:, motion.stretch], motion.position - past_start)
    work = (
        (loads.nodal * motion.velocities).sum(axis=(1, 2))
        + (at_hinges * motion.jumps).sum(axis=(1, 2))
        - (loads.at_end * arriving).sum(axis=(1, 2))
    )
    speed = motion.largest
    if work[SCALED] > 0:
        speed = min(speed, tolerances.IDLE_MOTION * work[SCALED] / loads.largest[SCALED])

    rounding = tolerances.ROUNDING * motion.largest
    stray = list(motion.stray)
    for sizes, describe in (
        (np.abs(gap * frame.lever).max(axis=1), lambda i: f"{frame.member_name(i)} does not follow its nodes"),
        (
            np.abs(slip) * np.linalg.norm(frame.held_direction * frame.lever, axis=1),
            lambda i: f"{frame.node_name(int(frame.held_node[i]))} moves against its support",
        ),
        (
            np.abs(rigid * sectional(frame.lever)).max(axis=1),
            lambda i: f"{frame.member_name(int(member[i]))} deforms where its capacity is unlimited",
        ),
        (np.array(list(motion.stray.values())), lambda i: stray[i]),
    ):
        findings.measure("compatibility", share(sizes + rounding, speed), tolerances.COMPATIBILITY, describe)

    dissipation = float(dissipated.sum())
    if stresses is not None:
        forces = sectional(evaluate(stresses.cubics[motion.stretch], motion.position - past_start))
        dissipation += abs(float((forces * rigid).sum() + (stresses.at_end * gap).sum() - stresses.reactions @ slip))
    force = frame.least_capacity if np.isfinite(frame.least_capacity) else loads.largest.max()
    return Work(dissipation, float(work[FIXED]), float(work[SCALED]), float(tolerances.FREE_MOTION * force * speed))


def _read(frame: Frame, loads: Loads, mechanism: FrameMechanism) -> _Motion:
    count = len(frame.length)
    velocities = floats(mechanism.velocities, "the velocities", len(frame.nodes), 6)
    turns: Floats = np.zeros((2 * count, 6))
    turns[:, 3:] = floats(mechanism.turns, "the turns", count, 2, 3).reshape(-1, 3)
    member = indices(mechanism.member, "the hinges' members", count, None)
    position = floats(mechanism.position, "the hinges' positions", len(member))
    after = flags(mechanism.after, "the hinges' sides", len(member))
    jumps = floats(mechanism.jumps, "the hinges' jumps", len(member), 6)

    length = frame.length[member]
    nudge = tolerances.SAME_PLACE * length
    if (outside := (position < -nudge) | (position > length + nudge)).any():
        raise Unusable(f"a hinge lies beyond the ends of {frame.member_name(member[outside][0])}")
    sizes = np.abs(np.concatenate([velocities, turns, jumps]) * frame.lever)
    largest = float(sizes.max())
    if not tolerances.RANGE[0] < largest < tolerances.RANGE[1]:
        raise Unusable("the mechanism does not move" if largest < 1 else "the mechanism is too large to compute")

    stray = {}
    if frame.plane:
        stray["the mechanism leaves the plane"] = float(sizes[:, OUT_OF_PLANE].max())
        velocities[:, OUT_OF_PLANE] = turns[:, OUT_OF_PLANE] = jumps[:, OUT_OF_PLANE] = 0.0
    turns = frame.to_local(turns, np.repeat(np.arange(count), 2)).reshape(count, 2, 6)
    locked = np.abs(turns[:, :, 3:] * ~frame.released).max(axis=(1, 2))
    stray[f"{frame.member_name(int(locked.argmax()))} turns where it has no release"] = locked.max() * frame.lever[3]
    turns[:, :, 3:] *= frame.released

    stretch = loads.stretch_at(member, position + np.where(after, nudge, -nudge))
    return _Motion(velocities, turns, member, position, stretch, frame.to_local(jumps, member), largest, stray)
