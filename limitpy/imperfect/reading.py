"""From a response to the state that is reported."""

from __future__ import annotations

import numpy as np

from limitpy.arrays import Floats
from limitpy.elasticity.first_yield import Peak
from limitpy.elasticity.frame_yield import place_on
from limitpy.imperfect.equilibrium import Response
from limitpy.imperfect.grid import PARTS, Grid
from limitpy.imperfect.records import State
from limitpy.imperfect.stress import StressCheck, envelope, peaks

TIED = 1e-7  # of two peaks, the first is named unless the second is higher by this part


def highest(grid: Grid, values: Floats) -> tuple[Peak, int]:
    """The peak of values at the samples, and the sample that is nearest to it."""
    (tops, parts), elements = peaks(values), grid.mesh.elements
    element = np.argmax(tops >= (1 - TIED) * tops.max(), keepdims=True)
    place = place_on(grid.mesh.frame, elements.member[element[0]], elements.position(element, parts[element])[0])
    return Peak(float(tops.max()), place), int(element[0] * len(PARTS) + np.rint(parts[element[0]] / PARTS[1]))


def by_member(grid: Grid, values: Floats) -> Floats:
    found = np.zeros(len(grid.mesh.slack))
    np.maximum.at(found, grid.mesh.elements.member, peaks(values)[0])
    return found


def farthest(moved: Floats) -> Floats:
    """The greatest length of translations (samples, columns, 3), with signs that follow any one axis or column."""
    longest = np.take_along_axis(moved, np.linalg.norm(moved, axis=2).argmax(axis=1)[:, None, None], axis=1)
    ways = np.concatenate([longest, np.broadcast_to(np.eye(3), (len(moved), 3, 3))], axis=1)
    signs = np.where(ways @ moved.transpose(0, 2, 1) < 0, -1.0, 1.0)
    return np.linalg.norm(signs @ moved, axis=2).max(axis=1)


def state(response: Response, check: StressCheck) -> State:
    system, forces, grid = response.system, response.forces, response.system.grid
    used, moments = check.utilisation(grid.member, forces), envelope(forces[..., 1:3])
    (utilisation, sample), (moment, bent) = highest(grid, used), highest(grid, moments.max(axis=1))
    if utilisation.value and check.weights[grid.member[sample], 1:3].any():
        signs = check.worst_signs(grid.member[sample], forces[sample])
    else:
        signs = np.where(forces[bent, :, 1 + moments[bent].argmax()] < 0, -1.0, 1.0)
        signs *= signs[0]
    moved, shape = grid.movements(response.motions), (-1, len(PARTS))
    initial = np.zeros((len(grid.member), 4))
    for sign, pattern in zip(signs[1:] * system.second, grid.patterns, strict=True):
        initial += sign * pattern.at(grid.member, grid.position)
    thrust = np.maximum(envelope(forces[:, 1:, 0]) - forces[:, 0, 0], 0.0)
    return State(
        grid.mesh.elements,
        (signs @ forces)[:, :6].reshape(*shape, 6),
        (signs @ moved).reshape(*shape, 4),
        initial.reshape(*shape, 4),
        np.column_stack([moments, used, np.linalg.norm(envelope(moved[..., :3]), axis=1)]).reshape(*shape, 4),
        (grid.mesh.freedoms.nodes @ (response.motions @ signs)).reshape(-1, 6),
        response.reactions(signs),
        np.column_stack([by_member(grid, values) for values in (thrust, *moments.T, used)]),
        system.moduli.min(axis=0),
        utilisation if check.weights.any() else None,
        moment,
        highest(grid, farthest(moved[..., :3]))[0],
    )
