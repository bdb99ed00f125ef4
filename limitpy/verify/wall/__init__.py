"""The checks for walls."""

from __future__ import annotations

from typing import TYPE_CHECKING

from limitpy.certificate import WallField, WallMechanism
from limitpy.verify.findings import Factors, Findings, Work
from limitpy.verify.motion import settle
from limitpy.verify.region.layout import FIELD_MESH, MECHANISM_MESH
from limitpy.verify.wall.field import check_field, read_field
from limitpy.verify.wall.mechanism import account, read_flow
from limitpy.verify.wall.panel import read_panel

if TYPE_CHECKING:
    from limitpy.model import Model


class WallChecker:
    """Walls under one loading. Each half of a proof brings its own mesh."""

    def __init__(self, model: Model, fixed: Factors, scaled: Factors) -> None:
        self._model = model
        self._loading = (fixed, scaled)

    def field(self, field: WallField, findings: Findings) -> float:
        panel = read_panel(self._model, field.mesh, self._loading, FIELD_MESH)
        check_field(panel, read_field(panel, field), findings)
        return float(field.factor)

    def mechanism(self, mechanism: WallMechanism, findings: Findings) -> Work:
        panel = read_panel(self._model, mechanism.mesh, self._loading, MECHANISM_MESH)
        return settle(findings, account(panel, read_flow(panel, mechanism)))
