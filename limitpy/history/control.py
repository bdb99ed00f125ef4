"""The displacement that the curve is drawn for: that of a node or of a point of a member, along a global axis."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Bools, Floats
from limitpy.elasticity.frame import GAUSS, WEIGHTS
from limitpy.elasticity.linear import Unbalanced
from limitpy.errors import ModelError, listing, suggestion
from limitpy.history.structure import Planes, Structure
from limitpy.model import Model
from limitpy.model.members import FREEDOMS, PLANE_FREEDOMS

NODE_FIRST = 0.5  # a node is preferred if it moves this part of the most that any point does
ACROSS = 0.5  # of the push along one level axis: with less along the other, the curve is not drawn for that one


@dataclass(frozen=True)
class ControlPoint:
    """A `node`, or a `position` on a `member`. Displacements are `sign` times its `freedom`."""

    freedom: str
    sign: int = 1
    node: str | None = None
    member: str | None = None
    position: float | None = None

    def __str__(self) -> str:
        place = f"node {self.node}" if self.member is None else f"member {self.member} at {self.position:.4g}"
        return f"{'-' * (self.sign < 0)}{self.freedom} of {place}"


def read_control(model: Model, text: str) -> ControlPoint:
    """From words such as "B:ux" or "BC@3:-uy"."""
    if not isinstance(text, str) or not (found := re.fullmatch(r"(.+):\s*([+-]?)(\w+)\s*", text)):
        raise ModelError(f"the control point {text!r} cannot be read", "Write NODE:ux, or MEMBER@DISTANCE:-uy")
    place, sign, freedom = found[1], -1 if found[2] == "-" else 1, found[3].lower()
    freedoms: tuple[str, ...] = PLANE_FREEDOMS if model.dimension == 2 else FREEDOMS
    member, at, distance = place.rpartition("@")
    if on_member := bool(at) and place not in model.nodes:
        freedoms = freedoms[: model.dimension]
    if freedom not in freedoms:
        raise ModelError(f"the control point has no {freedom!r}", f"Choose from {listing(freedoms)}")
    kind, name, known = ("member", member, model.members) if on_member else ("node", place, model.nodes)
    if name not in known:
        raise model.error((), f"there is no {kind} {name!r} for the control point", suggestion(name, known))
    if not on_member:
        return ControlPoint(freedom, sign, node=place)
    length = math.dist(*(model.nodes[node] for node in model.members[member].nodes))
    try:
        position = float(distance)
    except ValueError:
        position = np.nan
    if not 0 <= position <= length * (1 + 1e-9):
        raise ModelError(f"the control point lies off member {member!r}", f"Give a distance from 0 to {length:g}")
    return ControlPoint(freedom, sign, member=member, position=min(position, length))


def likeliest(structure: Structure, weights: Floats) -> ControlPoint:
    """The point that these loads move most while the frame is elastic: the roof, under a side load."""
    frame, spans = structure.frame, structure.loads.spans
    span, part = np.repeat(np.arange(len(spans.member)), 2), np.tile([0.0, 0.5], len(spans.member))
    nodes, inner = np.tensordot(weights, structure.displacements, 1)[:, :3], np.zeros((len(span), 3))
    try:
        shape = structure.solution(weights, 1.0)[1]
        nodes, inner = shape.nodes[:, :3], shape.at(span, part)
    except Unbalanced:  # These loads need the fixed ones to keep a cable taut or a support down.
        pass
    along = _along_the_push(structure, weights)
    nodes, inner = nodes * along, inner * along
    at_node = np.abs(nodes).max() >= NODE_FIRST * np.abs(inner).max()
    moves = nodes if at_node else inner
    index, axis = np.argwhere(np.abs(moves) >= (1 - 1e-6) * np.abs(moves).max())[0]
    freedom, sign = FREEDOMS[axis], -1 if moves[index, axis] < 0 else 1
    if at_node:
        return ControlPoint(freedom, sign, node=list(frame.node_index)[index])
    position = float(spans.position(span, part)[index])
    return ControlPoint(freedom, sign, member=list(frame.member_index)[spans.member[span[index]]], position=position)


def _along_the_push(structure: Structure, weights: Floats) -> Bools:
    """The global axes, without a level one across the push: a frame may move most that way and not yield."""
    frame, along = structure.frame, np.ones(3, bool)
    if frame.model.dimension == 3:
        loads = np.tensordot(
            weights, [each.nodes - frame.on_nodes(each.start, each.end) for each in structure.linear], 1
        )
        push = np.abs(loads[:, :2].sum(axis=0))
        along[:2] = push >= ACROSS * push.max() - 1e-9 * np.abs(loads[:, :3]).sum()
    return along


class Control:
    """The displacement of a point of a member is that of its chord, plus the work of its strains on the forces that a
    unit load there would cause if the member were simply supported.
    """

    def __init__(self, structure: Structure, point: ControlPoint) -> None:
        frame, self.point, self._member = structure.frame, point, -1
        direction = point.sign * np.eye(6)[FREEDOMS.index(point.freedom)]
        on_nodes, self._residual = np.zeros((len(frame.points), 6)), np.zeros(structure.size)
        self.elastic = np.zeros(len(structure.groups))  # the displacement under each group of loads
        if point.member is None:
            on_nodes[frame.node_index[str(point.node)]] = direction
        else:
            self._member = member = frame.member_index[point.member]
            self._length, self._at = frame.length[member], point.position or 0.0
            on_nodes[frame.ends[member]] = np.outer([self._length - self._at, self._at], direction) / self._length
            self._load = frame.to_local[member] @ direction
            knots = np.unique([*structure.spans.start[structure.spans.member == member], self._at, self._length])
            position = (knots[:-1, None] + np.outer(np.diff(knots), GAUSS)).ravel()
            forces = self._forces(position) * np.outer(np.diff(knots), WEIGHTS).reshape(-1, 1)
            by_group, by_force = (np.tensordot(forces, each, 2) for each in structure.strains(member, position))
            self.elastic, self._residual[6 * member : 6 * member + 6] = by_group, by_force
        self._nodes = on_nodes.ravel()
        self.elastic += structure.displacements.reshape(len(self.elastic), -1) @ self._nodes

    def _forces(self, position: Floats) -> Floats:
        before = (position < self._at) | (position == 0)
        share = before - self._at / self._length
        lever = share * np.where(before, position, position - self._length)
        return np.column_stack([share, lever, lever, 0 * share, share, share]) * self._load[[0, 4, 5, 3, 4, 5]]

    def moved(self, weights: Floats, residual: Floats, motion: Floats, planes: Planes, amounts: Floats) -> float:
        total = self.elastic @ weights + self._residual @ residual + self._nodes @ motion
        if (own := planes.block == self._member).any():
            # The gap of a cable is spread along it, and so moves no point off the chord.
            work = (self._forces(planes.position[own]) * planes.normal[own]).sum(axis=1)
            total += (amounts * ~planes.contact)[own] @ work
        return float(total)
