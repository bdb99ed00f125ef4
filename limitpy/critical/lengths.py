"""The buckling lengths of beams, from the critical loads of their frame.

At a critical factor, a member's compression N gives it the length π√(EI/N). That is only fair to the members that drive
the mode: for one that is lightly loaded it is absurdly long, so the others get no more than twice their run. In space,
axial forces and moments are taken one at a time, and the moments give the lateral lengths in the same way.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from limitpy.arrays import Bools, Floats
from limitpy.critical.loading import Search
from limitpy.critical.matrices import Stress
from limitpy.critical.members import Members
from limitpy.critical.modes import describe
from limitpy.critical.statics import Stage, Statics
from limitpy.elasticity.linear import Unbalanced
from limitpy.frames.frame import Frame
from limitpy.frames.loads import powers
from limitpy.model import Model
from limitpy.model.lengths import Derived, given_lengths, runs
from limitpy.model.slenderness import stiffness_of
from limitpy.model.stability import WAYS
from limitpy.stability._beams import unbraced_lengths

DRIVES = 0.1  # of the work of the run that does most: a run that does less does not drive the mode
IDLE = 2.0  # times its run, for a member that drives no mode: the length of a cantilever
MOST_CORNERS = 16  # of a combination; of more, only those with every range low and every range high are taken
TOLERANCE = 1e-6
AXIAL, BENDING = np.eye(6)[0], np.array([0.0, 1.0, 1.0, 0.0, 1.0, 1.0])


class _Only(Statics):
    """With only some of the forces making the frame unstable."""

    forces = np.ones(6)

    def stages(self, fixed: Floats, scaled: Floats) -> Iterator[Stage]:
        def only(stress: Stress) -> Stress:
            # Where a load acts, and how it turns, goes with the moments.
            return replace(stress, factors=stress.factors if self.forces[1] else {}, cubics=stress.cubics * self.forces)

        for stage in super().stages(fixed, scaled):
            yield replace(stage, base=only(stage.base), rate=only(stage.rate))


def derive_lengths(model: Model, deadline: float) -> Derived:
    """One set for all the model's combinations. Raises `OutOfTime` or `ArithmeticError`."""
    wanted = np.isnan(given_lengths(model))
    if not wanted.any():
        return {}
    members, run = Members(Frame(model)), runs(model)
    # A bar that buckles between its pins has a limit of its own, and says nothing about the beams.
    members.bends, members.twists = members.bends & members.beam, members.twists & members.beam
    table = {name: stiffness_of(model, name) for name in {member.section for member in model.members.values()}}
    strong, weak, GJ, ECw = np.array([table[member.section][:4] for member in model.members.values()]).T

    driving, any_mode = np.zeros(wanted.shape), np.full(wanted.shape, np.inf)
    kinds = [(AXIAL, [0, 1]), (BENDING, [2])] if members.space else [(np.ones(6), [0, 1])]
    for forces, ways in (kind for kind in kinds if wanted[:, kind[1]].any()):
        for largest, drive in _modes(members, forces, deadline):
            with np.errstate(divide="ignore", invalid="ignore"):
                if forces is BENDING:
                    moment = np.zeros(len(strong))
                    np.maximum.at(moment, run.number, np.where(strong > weak, largest[:, 1], largest[:, 2]))
                    found = unbraced_lengths(moment[run.number], np.minimum(strong, weak), GJ, ECw)[:, None]
                else:
                    found = math.pi * np.sqrt(np.column_stack([strong, weak]) / np.abs(largest[:, :1]))
            share = np.bincount(run.number, drive)[run.number]
            drives: Bools = (share > DRIVES * share.max())[:, None] & np.isfinite(found)
            driving[:, ways] = np.maximum(driving[:, ways], np.where(drives, found, 0.0))
            any_mode[:, ways] = np.fmin(any_mode[:, ways], found)

    most = run.length[:, None] * np.column_stack([np.full((len(strong), 2), IDLE), 1 + run.free])
    lengths = np.where(driving > 0, driving, np.minimum(any_mode, most))
    return {
        name: {way: length for way, length, asked in zip(WAYS, row, which, strict=True) if asked}
        for name, row, which in zip(model.members, lengths.tolist(), wanted.tolist(), strict=True)
        if any(which)
    }


def _modes(members: Members, forces: Floats, deadline: float) -> Iterator[tuple[Floats, Floats]]:
    """For each loading that has a mode: the most compression, M and M_weak (members, 3), and each member's work."""
    for combination in members.frame.model.combinations.values():
        count = combination.count
        for corner in range(count) if count <= MOST_CORNERS else (0, count - 1):
            try:
                statics = _Only(members, [combination.fixed, combination.corner(corner)])
                statics.forces = forces
                best = Search(statics, 1, TOLERANCE, deadline).run(np.array([1.0, 0.0]), np.array([[0.0, 1.0]]))
            except Unbalanced:
                continue
            if best.found is None or best.found.free or not 0 < best.factor < math.inf:
                continue
            mode = describe(best.found, 0)
            along = powers(np.linspace(0.0, 1.0, 17)) @ best.stage.cubics(best.factor)[:, :, :3]
            sizes = np.concatenate([-along[..., :1], np.abs(along[..., 1:])], axis=2).max(axis=1)
            largest = np.zeros((len(members.beam), 3))
            np.maximum.at(largest, statics.loads.spans.member, sizes)
            yield largest, mode.drive * (mode.kind != "divergence")
