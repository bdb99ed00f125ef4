"""The checks for members that are joined to slabs or to walls."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from limitpy.arrays import Floats
from limitpy.certificate import JoinedField, JoinedMechanism
from limitpy.verify.findings import Factors, Findings, Unusable, Work, number
from limitpy.verify.frame.field import Stresses, check_field
from limitpy.verify.frame.loads import Loads, Passed, read_loads
from limitpy.verify.frame.mechanism import Motion, account, read_motion
from limitpy.verify.frame.structure import Frame, read_frame
from limitpy.verify.joined.slabs import CarriedSlabs
from limitpy.verify.joined.walls import BondedWalls
from limitpy.verify.motion import Account, Misfit, settle

if TYPE_CHECKING:
    from limitpy.model import Model


class _Regions(Protocol):
    """The slabs or the walls, as the frame sees them."""

    def field(self, field: Any, findings: Findings) -> tuple[Frame, Passed, Floats]:
        """Check the field. Gives the frame as the regions hold it, what they pass to it, and their own total loads."""

    def mechanism(self, mechanism: Any, motion: Motion, loads: Loads, /) -> tuple[Motion, Account, list[Misfit]]:
        """The frame's motion as the regions follow it, their balance, and where they part from it."""


class JoinedChecker:
    """Members and regions under one loading."""

    def __init__(self, model: Model, fixed: Factors, scaled: Factors) -> None:
        self._model, self._loading = model, (fixed, scaled)
        self._frame = read_frame(model)
        self._loads = read_loads(model, self._frame, fixed, scaled)
        kind = CarriedSlabs if model.slabs else BondedWalls
        self._regions: _Regions = kind(model, self._loading, self._frame, self._loads.total)
        self.stresses: Stresses | None = None  # in the members, once a field has passed

    def field(self, field: JoinedField, findings: Findings) -> float:
        factor = number(field.factor, "the field's factor")
        if number(field.region.factor, "the field's factor") != factor:
            raise Unusable("the two parts of the field have different factors")
        frame, passed, total = self._regions.field(field.region, findings)
        # What is passed may be a self-stress of any size, and must not widen the allowances.
        loads = replace(
            read_loads(self._model, frame, *self._loading, passed),
            largest=np.maximum(self._loads.largest, total),
            total=self._loads.total + total,
        )
        stresses = check_field(frame, loads, field.frame, findings)
        if not findings.problems:
            self._frame, self.stresses = frame, stresses
        return factor

    def mechanism(self, mechanism: JoinedMechanism, findings: Findings) -> Work:
        given = read_motion(self._frame, mechanism.frame)
        motion, regions, between = self._regions.mechanism(mechanism.region, given, self._loads)
        return settle(findings, account(self._frame, self._loads, motion, self.stresses), regions, between=between)
