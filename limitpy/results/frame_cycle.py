"""The cycle in which a frame fails: its states, what yields in each, and the mechanism that they add up to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import FrameMechanism, Reversal
from limitpy.cyclic.frame_cases import Cases
from limitpy.cyclic.states import History
from limitpy.elasticity.frame_yield import place_on
from limitpy.frames.frame import IS_MOMENT, PLANE_FORCES, Frame
from limitpy.frames.loads import MemberLoads, locate
from limitpy.frames.strength import member_capacities
from limitpy.model import Model
from limitpy.model.frozen import FrozenMap
from limitpy.results.frame_field import acting
from limitpy.results.frame_motion import STRAINS, FrameMotionReader, Hinge
from limitpy.results.governing import Factors
from limitpy.results.hinges import SPECK, Hinges, tidied

STILL = 1e-2  # of its strains and their work: a cycle that leaves less than this only goes to and fro


@dataclass(frozen=True)
class CycleStep:
    """A state of the history, and what yields in it. The load factor multiplies `factors.scaled`."""

    combination: str
    factors: Factors
    hinges: tuple[Hinge, ...]


class _Strains(FrameMotionReader):
    """Strains that are read like a mechanism, whether they make one or not."""

    def __init__(self, loads: MemberLoads, stored: FrameMechanism, factors: Factors, size: float | None = None) -> None:
        self.loads, self.frame, self._stored, self._field, self._factors = loads, loads.frame, stored, None, factors
        if size is not None:
            self.largest = size

    @cached_property
    def _tidy(self) -> tuple[Hinges, Floats]:
        return tidied(self.loads, self._factors, self.scaled), np.zeros((len(self.frame.points), 3))


def _part(strains: FrameMechanism, index: Ints, jumps: Floats | None = None) -> FrameMechanism:
    places = {key: getattr(strains, key)[index] for key in ("member", "position", "after")}
    return replace(strains, **places, jumps=strains.jumps[index] if jumps is None else jumps)


def _net(strains: FrameMechanism) -> FrameMechanism:
    """With the strains of all steps added up at each section."""
    place = np.column_stack([strains.member, strains.position, strains.after])
    _, first, which = np.unique(place, axis=0, return_index=True, return_inverse=True)
    total = np.zeros((len(first), 6))
    np.add.at(total, which.ravel(), strains.jumps)
    return _part(strains, first, total)


class FrameCycle:
    """Strains are scaled so that a cycle leaves a largest displacement of 1, or else so that the largest is 1."""

    def __init__(self, model: Model, names: Sequence[str], cycle: Any, factor: float) -> None:
        self.frame = frame = Frame(model)
        loads, history = MemberLoads(frame), History.of(model, names)
        cases, every = Cases(loads, history.cases, cycle.cases), Factors({}, dict.fromkeys(history.cases, 1.0))
        reversal = isinstance(cycle, Reversal)
        strains, step = (_reversed(cases, history, cycle), np.arange(2)) if reversal else (cycle.strains, cycle.step)
        local = np.einsum("hij,hj->hi", frame.to_local[strains.member], strains.jumps)
        sizes = np.abs(local * frame.length[strains.member, None] ** IS_MOMENT).max(axis=1)

        # Opposite strains at two sections with the same forces only go to and fro, although what lies between them
        # moves. So a cycle ratchets if it moves a node, or if the loads do work on what it leaves.
        elastic = cases.at(*locate(loads.spans, strains.member, strains.position, strains.after))
        works = np.einsum("hfc,hf->hc", elastic, local) * (np.array([1.0, factor]) @ history.reach)
        driven = np.abs(works.sum(axis=0)).sum() > STILL * np.abs(works).sum()
        self.moves = bool(driven or np.abs(strains.velocities[:, :3]).max() > STILL * sizes.max())
        self.net = _Strains(loads, _net(strains), every)
        size = self.net.largest if self.moves else float(np.abs(local).max())

        working = np.unique(step[sizes > SPECK * sizes.max()])
        order = working[np.argsort(-cycle.factors[working].sum(axis=1), kind="stable")]
        self.strains = [_Strains(loads, _part(strains, np.flatnonzero(step == index)), every, size) for index in order]
        steps = []
        for index, own in zip(order, self.strains, strict=True):
            name, combination = list(model.combinations.items())[cycle.combination[index]]
            weights = zip(history.cases, cycle.factors[index], strict=True)
            scaled = FrozenMap((case, float(f"{x:.12g}")) for case, x in weights if case in combination.scaled)
            steps.append(CycleStep(name, Factors(combination.fixed, scaled), own._listed()))
        self.steps = tuple(steps)

    @property
    def place(self) -> str | None:
        hinges = [hinge for step in self.steps for hinge in step.hinges]
        chief = max(hinges, key=lambda hinge: float(f"{hinge.dissipation:.5g}"), default=None)
        return str(place_on(self.frame, self.frame.member_index[chief.member], chief.position)) if chief else None

    def to_dict(self) -> list[dict[str, Any]]:
        forces = acting(self.frame, PLANE_FORCES)
        return [
            {
                "combination": step.combination,
                "factors": {kind: dict(cases) for kind, cases in step.factors._asdict().items()},
                "hinges": [
                    {"member": hinge.member, "position": hinge.position, "point": list(hinge.point), "node": hinge.node}
                    | {STRAINS[i]: getattr(hinge, STRAINS[i]) for i in forces}
                    for hinge in step.hinges
                ],
            }
            for step in self.steps
        ]


def _reversed(cases: Cases, history: History, reversal: Reversal) -> FrameMechanism:
    """Opposite strains in the two states, along the force that swings most."""
    frame, member = cases.frame, reversal.member
    fixed = [history.boxes[history.combinations.tolist().index(index)].fixed for index in reversal.combination]
    [elastic] = cases.at(*locate(cases.spans, member, reversal.position, reversal.after))
    swing = elastic @ (reversal.factors[0] - reversal.factors[1])
    swing = swing if swing.any() else elastic @ (fixed[0] - fixed[1])
    capacity = member_capacities(frame)[member[0]].max(axis=0)
    force = int((np.abs(swing) / np.where(capacity > 0, capacity, np.inf))[:4].argmax())
    jump = np.sign(swing[force]) * frame.to_local[member[0], force]
    place = np.repeat(member, 2), np.repeat(reversal.position, 2), np.repeat(reversal.after, 2)
    still = np.zeros((len(frame.points), 6)), np.zeros((len(frame.length), 2, 3))
    return FrameMechanism(*still, *place, np.array([jump, -jump]))
