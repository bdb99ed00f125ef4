"""Walls with members bonded along them. They pass force and share velocity only along edges."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import SlabMesh, WallField, WallMechanism
from limitpy.verify.findings import Factors, Findings
from limitpy.verify.frame.loads import Loads, Passed
from limitpy.verify.frame.mechanism import Motion
from limitpy.verify.frame.structure import Frame
from limitpy.verify.joined.track import Track, read_track
from limitpy.verify.motion import Account, Misfit
from limitpy.verify.region import polynomials
from limitpy.verify.region.layout import FIELD_MESH, MECHANISM_MESH, blaming
from limitpy.verify.wall.field import check_field, read_field
from limitpy.verify.wall.mechanism import Flow, account, read_flow
from limitpy.verify.wall.panel import Panel, read_panel

if TYPE_CHECKING:
    from limitpy.model import Model


class BondedWalls:
    """`laid`, `moved` and `hinges` are as for `CarriedSlabs`."""

    def __init__(self, model: Model, loading: tuple[Factors, Factors], frame: Frame, frame_loads: Floats) -> None:
        self._model, self._loading, self._frame, self._frame_loads = model, loading, frame, frame_loads
        beam = np.array([member.type == "beam" for member in model.members.values()])
        axis = frame.axes[:, 0]
        self._shared = np.where(beam[:, None, None], np.diag([1.0, 1.0, 0.0]), axis[:, :, None] * axis[:, None])

    def field(self, field: WallField, findings: Findings) -> tuple[Frame, Passed, Floats]:
        panel, track = self._read(field.mesh, FIELD_MESH)
        left = read_field(panel, field)
        forces = left.along[track.edge][:, [0, -1]] @ self._shared[track.member, :2]
        np.subtract.at(left.along, track.edge, polynomials.ramp(forces[..., :2], left.along.shape[1]))
        check_field(panel, left, findings)
        return self._frame, Passed(track.line_loads(forces)), panel.total

    def mechanism(self, mechanism: WallMechanism, motion: Motion, loads: Loads) -> tuple[Motion, Account, list[Misfit]]:
        panel, flow, misfits = self.following(mechanism, motion)
        return motion, account(panel, flow), misfits

    def following(self, mechanism: WallMechanism, motion: Motion) -> tuple[Panel, Flow, list[Misfit]]:
        """The walls' motion, with seams that move with the members."""
        panel, track = self._read(mechanism.mesh, MECHANISM_MESH)
        frame, flow = self._frame, read_flow(panel, mechanism)
        self.moved, self.hinges = flow, np.arange(len(motion.member))
        shared = self._shared[track.member, :2, :2]
        wanted = polynomials.ramp(track.velocities(frame, motion)[..., :2], flow.degree + 1)
        flow.is_seam[track.edge] = True
        flow.seams[track.edge] += (wanted - flow.seams[track.edge]) @ shared
        # A support has the last word. It differs from a bar only where the two are not quite square.
        flow.seams[:] *= ~panel.held[:, None]
        apart = Misfit(
            "compatibility",
            np.abs((wanted - flow.seams[track.edge]) @ shared).max(axis=(1, 2)),
            lambda row: f"{frame.member_name(int(track.member[row]))} moves against a support of the wall",
        )
        return panel, flow, [apart, track.stray_hinges(frame, motion, self._shared, continuous=False)]

    def _read(self, mesh: SlabMesh, name: str) -> tuple[Panel, Track]:
        panel = read_panel(self._model, mesh, self._loading, name)
        with blaming(name):
            track = read_track(self._model, self._frame, panel.layout)
        stress = self._frame_loads / (panel.layout.size * panel.thickness.min())
        self.laid = replace(panel, beside=self._frame_loads, load_stress=panel.load_stress + stress)
        return self.laid, track
