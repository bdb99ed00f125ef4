"""The stiffness of the loads themselves: how they change as the structure moves.

A load that grows with the movement it causes takes stiffness away. Wind, a pressure that follows its member and a
moment that keeps its direction have no potential, and their matrices are in general not symmetric.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.critical.mesh import PHI, U1, V1, W1, Mesh, Term, U, V, W
from limitpy.errors import Where
from limitpy.frames.frame import Frame
from limitpy.model import LineLoad, NodeLoad, PointLoad, WindLoad

ASKEW = 1e-6  # of a vector: a smaller part of it counts as none


class Acting(NamedTuple):
    where: Where
    load: Any
    factor: float


def load_stiffness(mesh: Mesh, factors: Mapping[str, float]) -> dict[str, sparse.csr_array]:
    """By its cause."""
    acting = [
        Acting(("loads", case, index), load, factor)
        for case, factor in factors.items()
        for index, load in enumerate(mesh.frame.model.loads[case])
        if factor
    ]
    space = mesh.members.space
    lines = [each for each in acting if isinstance(each.load, LineLoad)]
    points = [each for each in acting if isinstance(each.load, NodeLoad | PointLoad)]
    raised = [each for each in points if each.load.height and (space or isinstance(each.load, NodeLoad))]
    turning = [each for each in points if each.load.moment != "semitangential" and space]
    high = mesh.matrix(_high(mesh, [each for each in lines if each.load.height and space]))
    return {
        "height": high + _at_points(mesh, raised, [_raised(mesh.frame, each) for each in raised]),
        "moment": _at_points(mesh, turning, [_turning(mesh.frame, each) for each in turning]),
        "pressure": mesh.matrix(_pressure(mesh, [each for each in lines if each.load.follows])),
        "wind": mesh.matrix(_wind(mesh, [each for each in acting if isinstance(each.load, WindLoad) and space])),
    }


def _members(frame: Frame, loads: Sequence[Acting]) -> Ints:
    return np.array([frame.member_index[each.load.member] for each in loads], int)


def _intensities(mesh: Mesh, loads: Sequence[Acting]) -> tuple[Floats, Floats]:
    """Each load's intensities (loads, 2, 3) along ex, ey and ez at its ends, and the factored sum (3, cells, 8)."""
    frame, member = mesh.frame, _members(mesh.frame, loads)
    given = np.array([(each.load.wx, each.load.wy, each.load.wz) for each in loads]).transpose(0, 2, 1)
    axes, kind = frame.axes[member], np.array([each.load.axes for each in loads])[:, None, None]
    shadow = np.sqrt(np.maximum(1 - axes[:, :1] ** 2, 0.0))
    turned = np.where(kind == "projected", given * shadow, given) @ axes.transpose(0, 2, 1)
    if not mesh.members.space:
        # In a plane, local y is a quarter turn anticlockwise from ex, which is ez or its opposite.
        given = given[..., [0, 2, 1]] * np.stack([1 + 0 * member, 0 * member, -axes[:, 1, 2]], axis=-1)[:, None]
    local = np.where(kind == "local", given, turned)

    start = np.array([each.load.start for each in loads])
    end = np.minimum([np.inf if each.load.end is None else each.load.end for each in loads], frame.length[member])
    first, last = np.searchsorted(mesh.member, member), np.searchsorted(mesh.member, member, "right")
    load = np.repeat(np.arange(len(loads)), last - first)
    cell = np.arange(len(load)) - np.searchsorted(load, load) + first[load]
    part = ((mesh.position[cell] - start[load, None]) / (end - start)[load, None])[..., None]
    weight = np.array([each.factor * (each.load.height or 1.0) for each in loads])[load, None, None]
    total = np.zeros((*mesh.position.shape, 3))
    values = local[load, :1] * (1 - part) + local[load, 1:] * part
    np.add.at(total, cell, weight * values * ((part >= 0) & (part <= 1)))
    return local, np.moveaxis(total, -1, 0)


def _flat(frame: Frame, where: Where, way: str) -> Exception:
    cause = f"a height is that of the load's part {way}, and this load has none"
    return frame.model.error((*where, "height"), cause, "Remove it, or load a short member that stands for the lever")


def _high(mesh: Mesh, loads: Sequence[Acting]) -> Iterator[Term]:
    """A load that presses down on the top of a section sinks as that twists."""
    if loads:
        local, times_height = _intensities(mesh, loads)
        for index in np.flatnonzero(np.abs(local[..., 2]).max(axis=1) <= ASKEW * np.abs(local).max(axis=(1, 2))):
            raise _flat(mesh.frame, loads[int(index)].where, "along the section's depth")
        yield times_height[2], PHI, PHI


def _pressure(mesh: Mesh, loads: Sequence[Acting]) -> Iterator[Term]:
    """It stays normal to the member in its own plane, and grows with the member's length."""
    if loads:
        _, side, up = _intensities(mesh, loads)[1]
        yield from [(side, U, V1), (-side, V, U1), (up, U, W1), (-up, W, U1)]


def _wind(mesh: Mesh, loads: Sequence[Acting]) -> Iterator[Term]:
    """The angle of attack is the twist and, in a wind that is not square to the member, a part of the slope.

    A negative factor turns the wind round.
    """
    frame, table = mesh.frame, np.zeros((len(mesh.frame.length), 3, 3))
    for (_, load, factor), member in zip(loads, _members(frame, loads), strict=True):
        wind = load.wind
        across, along = wind.across(frame.axes[member, 0].tolist())
        speed = np.linalg.norm(across)
        y, z = np.sign(factor) * (frame.axes[member, 1:] @ across) / speed
        pressure, yaw = abs(factor) * wind.density * speed**2 / 2 * wind.width, np.sign(factor) * along / speed
        forces = pressure * np.array([wind.moment_slope * wind.width, wind.lift_slope * z, -wind.lift_slope * y])
        table[member] -= np.outer(forces, [1.0, -yaw * z, yaw * y])
    for row, moved in enumerate((PHI, V, W)) if loads else ():
        for column, cause in enumerate((PHI, V1, W1)):
            yield mesh.of_members(table[:, row, column]), moved, cause


def _vector(frame: Frame, load: NodeLoad | PointLoad, parts: Sequence[float]) -> Floats:
    if isinstance(load, PointLoad) and load.axes == "local":
        return np.array(parts) @ frame.axes[frame.member_index[load.member]]
    return np.array(parts)


def _raised(frame: Frame, acting: Acting) -> Floats:
    """On a node the load stands on an upright post. On a member it turns with the twist alone."""
    load = acting.load
    force = _vector(frame, load, (load.fx, load.fy, load.fz))
    if isinstance(load, NodeLoad):
        up = np.eye(3)[frame.model.dimension - 1]
        way, tilting = "that is vertical", np.eye(3) - np.outer(up, up)
    else:
        axis, _, up = frame.axes[frame.member_index[load.member]]
        way, tilting = "along the section's depth", np.outer(axis, axis)
    if abs(force @ up) <= ASKEW * np.linalg.norm(force):
        raise _flat(frame, acting.where, way)
    return acting.factor * load.height * (force @ up) * tilting


def _lever(frame: Frame, acting: Acting, moment: Floats) -> Floats:
    """Across the member, so that the two forces lie along it, as those of an eccentric thrust do."""
    load = acting.load
    if isinstance(load, PointLoad):
        axes = frame.axes[[frame.member_index[load.member]], 0]
    else:
        axes = frame.axes[(frame.ends == frame.node_index[load.node]).any(axis=1), 0]
    askew = max(abs(axes[0] @ moment) / np.linalg.norm(moment), np.abs(np.cross(axes, axes[0])).max())
    if askew > 1e-3:
        cause = "a quasi-tangential moment is two forces on a lever, and no member shows which way that lies"
        raise frame.model.error((*acting.where, "moment"), cause, "Give its direction, as in `lever: [0, 0, 1]`")
    return np.cross(moment, axes[0])


def _turning(frame: Frame, acting: Acting) -> Floats:
    load = acting.load
    moment = acting.factor * _vector(frame, load, (load.mx, load.my, load.mz))
    if load.moment == "fixed-direction":
        return np.cross(moment, np.eye(3)) / 2
    lever = _lever(frame, acting, moment) if load.lever is None else _vector(frame, load, load.lever)
    product = np.outer(np.cross(moment, lever), lever) / (lever @ lever)
    return -(product + product.T) / 2


def _at_points(mesh: Mesh, loads: Sequence[Acting], matrices: Sequence[Floats]) -> sparse.csr_array:
    """Stiffnesses (3, 3) against the global rotation at the place of each load."""
    frame, total = mesh.frame, sparse.csr_array((mesh.size, mesh.size))
    for kind in (NodeLoad, PointLoad):
        if not (chosen := [index for index, each in enumerate(loads) if isinstance(each.load, kind)]):
            continue
        these, blocks = [loads[index] for index in chosen], np.array(matrices)[chosen]
        if kind is NodeLoad:
            node = np.array([frame.node_index[each.load.node] for each in these])
            turns = [mesh.freedoms.nodes[6 * node + 3 + axis] for axis in range(3)]
        else:
            member, position = _members(frame, these), np.array([each.load.at for each in these])
            turns = [sign * mesh.at(strain, member, position) for sign, strain in ((1, PHI), (-1, W1), (1, V1))]
            blocks = frame.axes[member] @ blocks @ frame.axes[member].transpose(0, 2, 1)
        for row, column in np.ndindex(3, 3):
            total += turns[row].T @ sparse.diags_array(blocks[:, row, column]) @ turns[column]
    return total
