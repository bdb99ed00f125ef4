"""From a solver's strained sections to the hinges that an engineer would draw."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.certificate import FrameMechanism
from limitpy.frames.frame import IS_MOMENT, Frame
from limitpy.frames.loads import MemberLoads, locate
from limitpy.frames.strength import member_capacities
from limitpy.results.frame_field import plain_strengths
from limitpy.results.governing import Factors
from limitpy.verify.tolerances import SAME_PLACE

# Strains are measured against the largest hinge or displacement, with rotations times the longest member.
SPECK = 1e-5
NOISE = 1e-7
# A peak of moment is flat, so a factor that is right to 1e-6 places its hinge only to about 1e-3 of the member.
NEAR = 0.02
ALONG = [0, 3]  # Extension and twist, which move the rest of a member alike wherever they are.


@dataclass(frozen=True)
class Hinges:
    """In order along each member. Strains do work on (N, M, M_weak, T, V, V_weak)."""

    member: Ints
    position: Floats
    after: Bools
    strains: Floats  # (hinges, 6)
    dissipation: Floats

    def __getitem__(self, index: Ints) -> Hinges:
        return Hinges(*(array[index] for array in vars(self).values()))

    def nodes(self, frame: Frame) -> Ints:
        """The node that each hinge is at, or −1."""
        part = self.position / frame.length[self.member]
        return np.select([part <= SAME_PLACE, part >= 1 - SAME_PLACE], list(frame.ends[self.member].T), -1)


def tidied(loads: MemberLoads, factors: Factors, mechanism: FrameMechanism) -> Hinges:
    """The hinges of a mechanism whose largest displacement is 1, without specks and with neighbours merged."""
    frame, member, position, after = loads.frame, mechanism.member, mechanism.position, mechanism.after
    lever = frame.length.max() ** IS_MOMENT
    strains = np.einsum("hij,hj->hi", frame.to_local[member], mechanism.jumps)
    dissipation = plain_strengths(frame).support(member, strains)
    # A slack cable, or a twist where Tp is 0, is a release and not a hinge.
    positive, negative = member_capacities(frame)[member].transpose(1, 0, 2)
    strains = np.where(np.where(strains > 0, positive, negative) > 0, strains, 0.0)
    largest = np.abs(strains * lever).max(initial=1.0)

    hinges = Hinges(member, position, after, strains, dissipation)[np.lexsort((after, position, member))]
    hinges = hinges[np.abs(hinges.strains * lever).max(axis=1) > SPECK * largest]
    hinges = _merged(loads, factors, hinges, lever) if len(hinges.member) else hinges
    return replace(hinges, strains=np.where(np.abs(hinges.strains * lever) > NOISE * largest, hinges.strains, 0.0))


def _merged(loads: MemberLoads, factors: Factors, hinges: Hinges, lever: Floats) -> Hinges:
    member, position, measured = hinges.member, hinges.position, hinges.strains * lever
    length, size = loads.frame.length[member], np.abs(measured).max(axis=1)
    span, part = locate(loads.spans, member, position, hinges.after)
    along = np.abs(np.delete(measured, ALONG, axis=1)).max(axis=1) <= SPECK * size

    apart = np.diff(position)
    near = (apart < NEAR * length[1:]) & ((np.diff(span) == 0) | (apart == 0))
    # Opposite hinges on the two sides of a point moment are two hinges, however close.
    alike = (np.diff(member) == 0) & ((measured[1:] * measured[:-1]).sum(axis=1) > 0)
    new = np.append(True, ~(alike & (near | (along[1:] & along[:-1]))))
    starts, group = np.flatnonzero(new), np.cumsum(new) - 1
    chief = np.lexsort((-size, group))[starts]

    mean = np.add.reduceat(size * position, starts) / np.add.reduceat(size, starts)
    place = np.where(np.isin(part[chief], (0.0, 1.0)) | along[chief], position[chief], mean)
    place = np.where(along[chief] & _even(loads, factors)[member[chief]], length[chief] / 2, place)
    strains, dissipation = (np.add.reduceat(array, starts) for array in (hinges.strains, hinges.dissipation))
    return Hinges(member[chief], place, hinges.after[chief], strains, dissipation)


def _even(loads: MemberLoads, factors: Factors) -> Bools:
    """Which members have the same forces all along, and so stretch or twist everywhere alike."""
    varying = np.any([loads.forces(cases).cubics.any(axis=(1, 2)) for cases in factors], axis=0)
    model = loads.frame.model
    return (np.bincount(loads.spans.member, varying) == 0) & [name not in model.links.members for name in model.members]


def one_to_a_joint(frame: Frame, hinges: Hinges) -> tuple[Hinges, Floats]:
    """The hinges, and the rotation (nodes, 3) of the joints that leaves one where two shared a kink.

    A joint that only two equally strong members hold about some axis can turn with either, at the same cost.
    """
    node, spins = hinges.nodes(frame), np.zeros((len(frame.points), 3))
    plain = (hinges.strains[:, 1] != 0) & ~np.delete(hinges.strains, 1, axis=1).any(axis=1)
    at = np.flatnonzero(plain & (node >= 0))
    member, rotation = hinges.member[at], hinges.strains[at, 1]
    # The axis about which each member turns against its joint.
    axis = -frame.axes[member, 1] * (np.sign(rotation) * np.where(node[at] == frame.ends[member, 0], 1, -1))[:, None]
    order = np.lexsort((np.abs(rotation), np.round(np.abs(axis @ np.sqrt([1, 2, 3])), 6), node[at]))
    minor, major = order[:-1], order[1:]
    holders = np.einsum("hi,hij,hj->h", axis, _holds(frame)[node[at]], axis)
    capacity = hinges.dissipation[at] / np.abs(rotation)
    paired = (node[at[minor]] == node[at[major]]) & (np.abs(axis[minor] + axis[major]).max(axis=1) < SPECK)
    paired &= (holders[minor] < 2 + SPECK) & np.isclose(capacity[minor], capacity[major], rtol=SPECK, atol=0)
    minor, major = minor[paired], major[paired]

    np.add.at(spins, node[at[minor]], axis[minor] * np.abs(rotation[minor, None]))
    strains, dissipation = hinges.strains.copy(), hinges.dissipation.copy()
    strains[at[major], 1] *= 1 + np.abs(rotation[minor] / rotation[major])
    dissipation[at[major]] += dissipation[at[minor]]
    return replace(hinges, strains=strains, dissipation=dissipation)[np.delete(np.arange(len(node)), at[minor])], spins


def _holds(frame: Frame) -> Floats:
    """Tensors (nodes, 3, 3) that count, along any axis, the members and supports that resist a turn about it."""
    along = frame.axes[:, 0, :, None] * frame.axes[:, 0, None]
    twists = (frame.types == "beam") & (member_capacities(frame)[:, 0, 3] > 0)
    by_end = (twists[:, None, None] * along)[:, None] + ~frame.released[..., None, None] * (np.eye(3) - along)[:, None]
    holds = np.zeros((len(frame.points), 3, 3))
    np.add.at(holds, frame.ends, by_end)
    for name in frame.model.supports:
        held = np.array([restraint.direction[3:] for restraint in frame.model.restraints(name)])
        holds[frame.node_index[name]] += held.T @ held
    return holds
