"""The kinematic checks of a frame: that the pieces fit together and on the supports, and what work they do."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import FrameMechanism
from limitpy.verify import tolerances
from limitpy.verify.findings import Unusable, flags, floats, indices
from limitpy.verify.frame.field import Stresses
from limitpy.verify.frame.loads import FIXED, SCALED, Loads, evaluate
from limitpy.verify.frame.strength import sectional
from limitpy.verify.frame.structure import OUT_OF_PLANE, Frame, add_up, carry_motion
from limitpy.verify.motion import Account, Misfit, largest_of


@dataclass(frozen=True)
class Motion:
    """A mechanism without the parts that its frame cannot have. Turns and jumps are in local axes."""

    velocities: Floats  # (nodes, 6)
    leaving: Floats  # (members, 6): the motion just past the release at the start
    end_turn: Floats  # (members, 6)
    member: Ints  # (hinges,), and so the rest
    position: Floats
    inside: Floats  # the position, nudged into the stretch that the hinge lies in
    jumps: Floats
    largest: float
    stray: dict[str, float]  # what was taken away, and its size


def account(frame: Frame, loads: Loads, motion: Motion, stresses: Stresses | None) -> Account:
    member, arriving = motion.member, _arriving(frame, motion)
    gap = frame.to_local(motion.velocities[frame.ends[:, 1]]) - motion.end_turn - arriving
    slip = (motion.velocities[frame.held_node] * frame.held_direction).sum(axis=1)
    slip = np.where(frame.one_way, np.minimum(slip, 0.0), slip)
    dissipated, rigid = frame.strength.dissipation(sectional(motion.jumps), member)

    work = load_work(frame, loads, motion).sum(axis=1)
    dissipation = float(dissipated.sum())
    if stresses is not None:
        forces = sectional(at_hinges(stresses.loads, stresses.cubics, motion))
        dissipation += abs(float((forces * rigid).sum() + (stresses.at_end * gap).sum() - stresses.reactions @ slip))

    stray = list(motion.stray)
    misfits = [
        Misfit(
            "compatibility",
            np.abs(gap * frame.lever).max(axis=1),
            lambda i: f"{frame.member_name(i)} does not follow its nodes",
        ),
        Misfit(
            "compatibility",
            np.abs(slip) * np.linalg.norm(frame.held_direction * frame.lever, axis=1),
            lambda i: f"{frame.node_name(int(frame.held_node[i]))} moves against its support",
        ),
        Misfit(
            "compatibility",
            np.abs(rigid * sectional(frame.lever)).max(axis=1),
            lambda i: f"{frame.member_name(int(member[i]))} deforms where its capacity is unlimited",
        ),
        Misfit("compatibility", np.array(list(motion.stray.values())), lambda i: stray[i]),
    ]
    force = frame.least_capacity if np.isfinite(frame.least_capacity) else loads.largest.max()
    return Account(dissipation, work[FIXED], work[SCALED], motion.largest, loads.largest[SCALED], force, misfits)


def _arriving(frame: Frame, motion: Motion) -> Floats:
    """The motion (members, 6) just before the release at the end."""
    carried = carry_motion(motion.jumps, frame.length[motion.member] - motion.position)
    return carry_motion(motion.leaving, frame.length) + add_up(motion.member, carried, len(frame.length))


def load_work(frame: Frame, loads: Loads, motion: Motion) -> Floats:
    """The work (2, nodes + members) of the loads on each node, and then on each member."""
    # Virtual work of the forces that the loads alone cause in a member, which balance those loads from its far end.
    on_hinges = (at_hinges(loads, loads.cubics, motion) * motion.jumps).sum(axis=2)
    on_ends = (loads.at_end * _arriving(frame, motion)).sum(axis=2)
    on_members = add_up(motion.member, on_hinges.T, len(frame.length)).T - on_ends
    return np.hstack([(loads.nodal * motion.velocities).sum(axis=2), on_members])


def at_hinges(loads: Loads, cubics: Floats, motion: Motion) -> Floats:
    """The values of cubics (..., stretches, 4, 6) on the stretches of these loads."""
    stretch = loads.stretch_at(motion.member, motion.inside)
    return evaluate(cubics[..., stretch, :, :], motion.position - loads.start[stretch])


def read_motion(frame: Frame, mechanism: FrameMechanism) -> Motion:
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
    largest = largest_of(sizes)

    stray = {}
    if frame.plane:
        stray["the mechanism leaves the plane"] = float(sizes[:, OUT_OF_PLANE].max())
        velocities[:, OUT_OF_PLANE] = turns[:, OUT_OF_PLANE] = jumps[:, OUT_OF_PLANE] = 0.0
    turns = frame.to_local(turns, np.repeat(np.arange(count), 2)).reshape(count, 2, 6)
    locked = np.abs(turns[:, :, 3:] * ~frame.released).max(axis=(1, 2))
    stray[f"{frame.member_name(int(locked.argmax()))} turns where it has no release"] = locked.max() * frame.lever[3]
    turns[:, :, 3:] *= frame.released

    leaving = frame.to_local(velocities[frame.ends[:, 0]]) + turns[:, 0]
    inside = position + np.where(after, nudge, -nudge)
    jumps = frame.to_local(jumps, member)
    return Motion(velocities, leaving, turns[:, 1], member, position, inside, jumps, largest, stray)
