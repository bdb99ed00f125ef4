"""The checks for frames."""

from __future__ import annotations

from typing import TYPE_CHECKING

from limitpy.certificate import FrameField, FrameMechanism
from limitpy.verify.findings import Factors, Findings, Work
from limitpy.verify.frame.field import Stresses, check_field
from limitpy.verify.frame.loads import read_loads
from limitpy.verify.frame.mechanism import account, read_motion
from limitpy.verify.frame.structure import read_frame
from limitpy.verify.motion import settle

if TYPE_CHECKING:
    from limitpy.model import Model


class FrameChecker:
    """A frame under one loading. A sound field, once checked, prices whatever the mechanism leaves incompatible."""

    def __init__(self, model: Model, fixed: Factors, scaled: Factors) -> None:
        self._frame = read_frame(model)
        self._loads = read_loads(model, self._frame, fixed, scaled)
        self._stresses: Stresses | None = None

    def field(self, field: FrameField, findings: Findings) -> float:
        stresses = check_field(self._frame, self._loads, field, findings)
        self._stresses = None if findings.problems else stresses
        return float(field.factor)

    def mechanism(self, mechanism: FrameMechanism, findings: Findings) -> Work:
        return settle(findings, account(self._frame, self._loads, read_motion(self._frame, mechanism), self._stresses))
