"""The elastic range of sections that yield before they are fully plastic. Half of any swing must stay inside it."""

from __future__ import annotations

import copy
import math
from dataclasses import replace
from typing import Any

from limitpy.arrays import Floats, Ints
from limitpy.elasticity.frame_yield import CAPACITIES, FrameYield
from limitpy.frames.frame import Frame
from limitpy.model import Capacities, Model


def has_range(model: Model, name: str) -> bool:
    """Without Me or a solid shape, the range is the plastic one, which Melan's program already holds."""
    solid = model.capacities(name).solid
    return model.sections[name].Me is not None or (solid is not None and not solid.surface.bars)


def _halved(model: Model, name: str) -> Capacities:
    section = model.capacities(name)
    limits: dict[str, Any] = dict.fromkeys(CAPACITIES, math.inf)
    plain: dict[str, Any] = {"surface": None, "interaction": "none", "shear_interaction": False}
    if not has_range(model, name):
        return replace(section, **limits | plain, solid=None, Me=None)
    if section.solid is not None:
        return replace(section, **limits | plain, solid=None if section.solid.surface.bars else section.solid)
    limits = {key: getattr(section, key) for key in CAPACITIES} | dict.fromkeys(
        ("Np", "Nc"), max(section.Np, section.Nc)
    )
    limits = {key: math.inf if key in ("Mp", "Mp_neg") else value or math.inf for key, value in limits.items()}
    return replace(section, **limits)


class FrameRange(FrameYield):
    def __init__(self, frame: Frame) -> None:
        halved = copy.copy(frame)
        names = dict(
            zip(frame.section.tolist(), (member.section for member in frame.model.members.values()), strict=True)
        )
        halved.sections = [_halved(frame.model, names[index]) for index in range(len(names))]
        super().__init__(halved)
        self._beams = frame.types == "beam"

    def ceiling(self, member: Ints, forces: Floats, floor: Floats) -> Floats:
        return super().ceiling(member, forces, floor) * self._beams[member, None]
