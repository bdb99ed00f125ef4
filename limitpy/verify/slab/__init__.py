"""The checks for slabs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from limitpy.certificate import SlabField, SlabMechanism
from limitpy.verify.findings import Factors, Findings, Work
from limitpy.verify.motion import settle
from limitpy.verify.region.layout import FIELD_MESH, MECHANISM_MESH
from limitpy.verify.slab.field import check_field, read_field
from limitpy.verify.slab.mechanism import account, read_deflection
from limitpy.verify.slab.plate import read_plate

if TYPE_CHECKING:
    from limitpy.model import Model


class SlabChecker:
    """Slabs under one loading. Each half of a proof brings its own mesh."""

    def __init__(self, model: Model, fixed: Factors, scaled: Factors) -> None:
        self._model = model
        self._loading = (fixed, scaled)

    def field(self, field: SlabField, findings: Findings) -> float:
        plate = read_plate(self._model, field.mesh, self._loading, FIELD_MESH)
        check_field(plate, read_field(plate, field), findings)
        return float(field.factor)

    def mechanism(self, mechanism: SlabMechanism, findings: Findings) -> Work:
        plate = read_plate(self._model, mechanism.mesh, self._loading, MECHANISM_MESH)
        return settle(findings, account(plate, read_deflection(plate, mechanism)))
