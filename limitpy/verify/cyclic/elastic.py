"""That the saved forces of each load case balance it, and that they are the elastic ones.

Forces that balance the loads are elastic just when their strains fit together. So the strains are integrated along each
member and compared with the saved displacements of its nodes. A misfit is measured by the force that would close it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import FrameCases, FrameField
from limitpy.model import MemberStrain
from limitpy.verify import tolerances
from limitpy.verify.findings import Findings, Unusable, floats, share
from limitpy.verify.frame.field import Stresses, check_balance
from limitpy.verify.frame.loads import Loads, Passed, read_loads
from limitpy.verify.frame.peaks import control_points
from limitpy.verify.frame.structure import OUT_OF_PLANE, Frame, add_up

if TYPE_CHECKING:
    from limitpy.model import Model


class Elastic:
    """`cubics` (cases, stretches, 4, 6) are the forces of each case, on the stretches of `unloaded`."""

    def __init__(self, model: Model, frame: Frame, cases: Sequence[str], saved: FrameCases) -> None:
        if not isinstance(saved, FrameCases):
            raise Unusable("the forces of the load cases are not a frame's")
        self._model, self._frame, self._cases, self.saved = model, frame, cases, saved
        starts = floats(saved.start_forces, "the start forces of the cases", len(cases), len(frame.length), 6)
        every = read_loads(model, frame, {}, dict.fromkeys(cases, 1.0))
        # Point loads of no size give every case the same stretches.
        cuts = Passed(np.zeros((0, 9)), np.column_stack([every.member, every.start, np.zeros((len(every.start), 6))]))
        self.unloaded = read_loads(model, frame, {}, {}, cuts)
        loads = [read_loads(model, frame, {}, {case: 1.0}, cuts) for case in cases]
        if not loads or any(len(each.member) != len(self.unloaded.member) for each in loads):
            raise Unusable("the load cases are none, or lie too close together to be told apart")
        found = [self.balanced(each, start) for each, start in zip(loads, starts, strict=True)]
        self.cubics = np.array([stresses.cubics for stresses, _ in found])
        self._unbalanced = np.array([left for _, left in found])
        self._totals = np.array([each.total.sum() for each in loads])
        self.points = np.array([control_points(cubics, self.unloaded.length) for cubics in self.cubics])
        self.sizes = np.abs(self.points / frame.lever).max(axis=(1, 2, 3))

    def balanced(self, loads: Loads, start_forces: Floats) -> tuple[Stresses, float]:
        """The forces along the members, and the largest force that they leave out of balance."""
        findings = Findings()
        stresses, _ = check_balance(self._frame, loads, FrameField(1.0, start_forces), 1.0, findings)
        return stresses, findings.residuals["equilibrium"]

    def scale(self, reach: Floats) -> float:
        """The force that residuals are measured by, where the cases reach these factors."""
        floor = tolerances.EQUILIBRIUM_FLOOR / tolerances.EQUILIBRIUM * float(reach @ self._totals)
        if not np.isfinite(floor):
            raise Unusable("the loads are too large to compute")
        return max(min(float((reach * self.sizes).max()), self._frame.least_capacity), floor)

    def check(self, reach: Floats, elastic: bool, findings: Findings) -> None:
        """The errors of all the cases may add up in one state, so it is their sum that is held."""
        scale = self.scale(reach)
        left = reach * self._unbalanced
        findings.measure(
            "equilibrium",
            share(left.sum(keepdims=True), scale),
            tolerances.EQUILIBRIUM,
            lambda _: f"the forces of case {self._cases[int(left.argmax())]!r} do not balance it",
        )
        if elastic:
            misfits = reach[:, None] * self._misfits()
            findings.measure(
                "elastic compatibility",
                share(misfits.sum(axis=0), scale),
                tolerances.COMPATIBILITY,
                lambda member: (
                    f"the forces of case {self._cases[int(misfits[:, member].argmax())]!r} are not the elastic ones: "
                    f"{self._frame.member_name(member)} does not fit between its nodes"
                ),
            )

    def _stiffnesses(self) -> Floats:
        """(members, 4): EA, GJ, EI and EI_weak. What cannot deform a member is infinite."""
        model, plane = self._model, self._frame.plane
        kinds = {(member.section, member.type) for member in model.members.values()}
        rows = {}
        for name, kind in kinds:
            section = model.capacities(name)
            if kind != "beam":
                rows[name, kind] = [section.EA, np.inf, np.inf, np.inf]
            else:
                twist, weak = (np.inf, np.inf) if plane else (section.GJ, section.EI_weak)
                rows[name, kind] = [np.inf if section.EA is None else section.EA, twist, section.EI, weak]
        table = np.array([rows[member.section, member.type] for member in model.members.values()], float)
        if np.isnan(table).any() or (table[:, [0, 2, 3]] <= 0).any():
            raise Unusable("the model lacks a stiffness that its elastic forces depend on")
        return table

    def _imposed(self) -> Floats:
        """(cases, members, 2): the extension, and the curvature about ey, of a member that is free to deform."""
        model, frame = self._model, self._frame
        imposed = np.zeros((len(self._cases), len(frame.length), 2))
        for row, case in zip(imposed, self._cases, strict=True):
            for load in (load for load in model.loads[case] if isinstance(load, MemberStrain)):
                alpha, member = model.capacities(model.members[load.member].section).alpha, frame.members[load.member]
                if alpha is None and (load.temperature or load.gradient):
                    raise Unusable(f"the model lacks the alpha that case {case!r} needs")
                alpha = alpha or 0.0
                row[member] += load.misfit + alpha * load.temperature * frame.length[member], alpha * load.gradient
        return imposed

    def _displacements(self) -> Floats:
        """Without whatever the supports and the plane forbid."""
        frame = self._frame
        moves = floats(self.saved.displacements, "the displacements", len(self._cases), len(frame.nodes), 6)
        if frame.plane:
            moves[..., OUT_OF_PLANE] = 0.0
        for move in moves:
            slip = (move[frame.held_node] * frame.held_direction).sum(axis=1)
            move -= add_up(frame.held_node, slip[:, None] * frame.held_direction, len(frame.nodes))
        return moves

    def _misfits(self) -> Floats:
        """The force (cases, members) that it takes to fit each member between its nodes."""
        frame, loads, stiffness = self._frame, self.unloaded, self._stiffnesses()
        length, count, lever = frame.length, len(frame.length), frame.lever[3]
        compliance = 1 / np.where(stiffness > 0, stiffness, np.inf)
        bending = np.where(np.isfinite(stiffness[:, 2:]), 4 * stiffness[:, 2:], 0.0) / length[:, None] ** 2
        # A member that keeps its length is held to the force that the same error across it would cause.
        along = np.where(np.isfinite(stiffness[:, 0]), stiffness[:, 0], 3 * bending[:, 0]) / length
        twisting = np.where(np.isfinite(stiffness[:, 1]), stiffness[:, 1], 0.0) / length / lever
        springs = np.column_stack([along, twisting, *(bending * ~frame.released[:, end, 1:] for end in (0, 1))])
        arms = np.array([1.0, *[lever] * 5])

        exponents = np.arange(1, 5)
        plain = loads.length[:, None] ** exponents / exponents
        moment = loads.start[:, None] * plain + loads.length[:, None] ** (exponents + 1) / (exponents + 1)
        misfits = []
        for cubics, points, imposed, move in zip(
            self.cubics, self.points, self._imposed(), self._displacements(), strict=True
        ):
            whole, late = (
                add_up(loads.member, np.einsum("sk,skf->sf", weights, cubics[..., [0, 3, 4, 5]]), count) * compliance
                for weights in (plain, moment / length[loads.member, None])
            )
            restrained = np.abs(whole).max(axis=0) + np.abs(imposed[:, 0]).max() * np.eye(4)[0]
            whole[:, 0] += imposed[:, 0]
            whole[:, 2] += imposed[:, 1] * length
            late[:, 2] += imposed[:, 1] * length / 2
            strained = np.column_stack([whole[:, :2], (late - whole)[:, 2:], late[:, 2:]])

            first, second = (frame.to_local(move[frame.ends[:, end]]) for end in (0, 1))
            change = second - first
            chord = np.column_stack([-change[:, 2], change[:, 1]]) / length[:, None]
            moved = np.column_stack([change[:, [0, 3]], first[:, 4:] - chord, second[:, 4:] - chord])
            # No displacement can be stored more exactly than this, however stiff a member is.
            deformed = np.abs(strained * arms).sum() + restrained @ arms[:4]
            noise = tolerances.STORED * min(np.abs(move * frame.lever).max(), tolerances.IDLE_MOTION * deformed)
            gaps = np.maximum(np.abs(moved - strained) - noise / np.column_stack([0 * length + 1, *[length] * 5]), 0.0)
            limp = np.zeros(count)
            np.maximum.at(limp, loads.member, np.abs(points[..., 3]).max(axis=1) / lever)
            misfits.append(np.maximum((gaps * springs).max(axis=1), limp * (stiffness[:, 1] == 0)))
        return np.array(misfits)
