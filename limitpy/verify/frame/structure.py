"""A frame read into arrays, and the statics of a rigid piece of a member.

Six-vectors hold a force and a moment, or a translation and a rotation. Inside a member they are in its own axes
(ex, ey, ez), so that the member runs along the first.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.verify import tolerances
from limitpy.verify.frame.strength import Strength, read_strength

if TYPE_CHECKING:
    from limitpy.model import Model

OUT_OF_PLANE = slice(2, 5)


@dataclass(frozen=True)
class Frame:
    plane: bool
    nodes: dict[str, int]
    members: dict[str, int]
    points: Floats  # (nodes, 3)
    floors: list[Ints]  # the nodes that each floor ties together in plan
    ends: Ints  # (members, 2)
    length: Floats  # (members,)
    axes: Floats  # (members, 3, 3): the rows are ex, ey, ez
    released: Bools  # (members, 2, 3): the local rotations that are free at each end
    strength: Strength
    held_node: Ints  # (restraints,)
    held_direction: Floats  # (restraints, 6)
    one_way: Bools  # (restraints,)
    lever: Floats  # (6,): forces divided by this, or motions multiplied by it, are comparable with each other
    least_capacity: float  # the least that is not zero, as a force; infinite if there is none

    def to_local(self, vectors: Floats, member: Ints | slice = slice(None)) -> Floats:
        return (vectors.reshape(-1, 2, 3) @ self.axes[member].transpose(0, 2, 1)).reshape(-1, 6)

    def to_global(self, vectors: Floats) -> Floats:
        return (vectors.reshape(-1, 2, 3) @ self.axes).reshape(-1, 6)

    def node_name(self, index: int) -> str:
        return f"node {list(self.nodes)[index]!r}"

    def member_name(self, index: int) -> str:
        return f"member {list(self.members)[index]!r}"


def read_frame(model: Model) -> Frame:
    plane = model.dimension == 2
    nodes = {name: index for index, name in enumerate(model.nodes)}
    members = list(model.members.values())
    points = np.zeros((len(nodes), 3))
    points[:, : model.dimension] = list(model.nodes.values())
    ends = np.array([nodes[name] for member in members for name in member.nodes]).reshape(-1, 2)
    chord = points[ends[:, 1]] - points[ends[:, 0]]
    length = np.linalg.norm(chord, axis=1)
    roll = np.array([member.roll for member in members], dtype=float)

    released = np.zeros((len(members), 2, 3), dtype=bool)
    released[:, 0, 1:] = np.array(["start" in member.hinges for member in members])[:, None]
    released[:, 1, 1:] = np.array(["end" in member.hinges for member in members])[:, None]
    released[np.array([member.type != "beam" for member in members])] = True

    held = [
        (nodes[name], *direction, one_way) for name in model.supports for direction, one_way in model.restraints(name)
    ]
    restraints = np.array(held, dtype=float).reshape(-1, 8)
    strength = read_strength(model)
    if model.stability:
        from limitpy.verify.frame.buckling import buckled

        strength = buckled(model, strength)
    longest = float(length.max())
    return Frame(
        plane=plane,
        nodes=nodes,
        members={name: index for index, name in enumerate(model.members)},
        points=points,
        floors=[np.array([nodes[name] for name in floor.nodes]) for floor in model.links.floors],
        ends=ends,
        length=length,
        axes=_axes(chord / length[:, None], np.radians(roll), plane),
        released=released,
        strength=strength,
        held_node=restraints[:, 0].astype(int),
        held_direction=restraints[:, 1:7],
        one_way=restraints[:, 7] > 0,
        lever=np.repeat([1.0, longest], 3),
        least_capacity=strength.least(longest),
    )


def _axes(ex: Floats, roll: Floats, plane: bool) -> Floats:
    up = np.array([0.0, 1.0, 0.0] if plane else [0.0, 0.0, 1.0])
    vertical = np.linalg.norm(ex * (1 - up), axis=1) <= tolerances.VERTICAL
    # Crossing first keeps every digit for a member that is nearly vertical.
    ey = np.cross(np.where(vertical[:, None], [-1.0, 0.0, 0.0], up), ex)
    ey /= np.linalg.norm(ey, axis=1, keepdims=True)
    ez = np.cross(ex, ey)
    cos, sin = np.cos(roll)[:, None], np.sin(roll)[:, None]
    return np.stack([ex, cos * ey + sin * ez, cos * ez - sin * ey], axis=1)


def carry_force(forces: Floats, distance: Floats) -> Floats:
    """The same forces, with their moments taken about a point `distance` further along: C − distance · ex × F."""
    moved = forces.copy()
    moved[..., 4] += distance * forces[..., 2]
    moved[..., 5] -= distance * forces[..., 1]
    return moved


def carry_motion(motions: Floats, distance: Floats) -> Floats:
    """The same rigid motions, seen at a point `distance` further along: u + distance · θ × ex."""
    moved = motions.copy()
    moved[..., 1] += distance * motions[..., 5]
    moved[..., 2] -= distance * motions[..., 4]
    return moved


def add_up(index: Ints, rows: Floats, count: int) -> Floats:
    """The sum of the rows that share each index from 0 up to `count`."""
    width = rows.shape[1]
    cells = (index[:, None] * width + np.arange(width)).ravel()
    return np.bincount(cells, rows.ravel(), count * width).astype(float, copy=False).reshape(count, width)
