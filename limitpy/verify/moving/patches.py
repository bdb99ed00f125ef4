"""The forces at every section of a frame, for every position of a moving load.

Let t run from 0 to 1 over a *run*: a part of a leg, on which the start forces of the members are cubic in t. In the
plane of t and of the distance x along a member, each axle draws a straight line. Between those lines and the stations
of the other loads, the forces are one polynomial. Such a cell is a trapezoid with two sides of constant x, and over it
the forces are of degree 4 along x and 3 across.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.verify import tolerances
from limitpy.verify.frame.loads import Passed, places, read_loads
from limitpy.verify.frame.strength import sectional
from limitpy.verify.frame.structure import Frame, carry_force
from limitpy.verify.moving.nets import from_values

if TYPE_CHECKING:
    from limitpy.model import Model
    from limitpy.model.routes import Route

THIRDS = np.linspace(0.0, 1.0, 4)
_ALONG = np.linspace(0.0, 1.0, 5)
_FROM_THIRDS = np.linalg.inv(np.vander(THIRDS, increasing=True))
_NUMBERS = 1 << 21  # in the nets of one batch


def cubic_weights(part: Floats) -> Floats:
    """Those (..., 4) of the values of a cubic at 0, 1/3, 2/3 and 1."""
    return part[..., None] ** np.arange(4) @ _FROM_THIRDS


class Run(NamedTuple):
    """The moving load goes from one part of a leg to another. A row is the middle state, or half of a range."""

    route: Route | None  # None where nothing moves
    leg: int
    parts: tuple[float, float]
    factors: Floats  # (rows, cases + 1): on the cases that stand still, and last on the moving load
    start_forces: Floats  # (rows, 4, members, 6), global: at the thirds of the run


@dataclass(frozen=True)
class Cells:
    run: Ints
    stretch: Ints
    x: Floats  # (cells, 2)
    t: Floats  # (cells, 2, 2): the lower and the upper side, at each x

    def __getitem__(self, index: Ints | slice) -> Cells:
        return Cells(*(array[index] for array in vars(self).values()))


class Still:
    """The load cases that do not move, on stretches that they share."""

    def __init__(self, model: Model, frame: Frame, cases: Sequence[str]) -> None:
        every = read_loads(model, frame, {}, dict.fromkeys(cases, 1.0))
        cuts = Passed(np.zeros((0, 9)), np.column_stack([every.member, every.start, np.zeros((len(every.start), 6))]))
        self.frame, self.cases, self.loads = frame, list(cases), read_loads(model, frame, {}, {}, cuts)
        cubics = [read_loads(model, frame, {}, {case: 1.0}, cuts).cubics[1] for case in cases]
        self.cubics = np.reshape(cubics, (len(cases), len(self.loads.member), 4, 6))


class Patches:
    def __init__(self, still: Still, runs: Sequence[Run]) -> None:
        self.frame, self.loads, self._still = still.frame, still.loads, still
        frame, rows = still.frame, max(len(run.factors) for run in runs)
        axles = max(len(run.route.legs[run.leg].tracks) if run.route else 0 for run in runs)
        self.rows, self._factors = rows, np.zeros((len(runs), rows, len(still.cases) + 1))
        starts = np.zeros((len(runs), rows, 4, len(frame.length), 6))
        self._member, self._x = np.full((len(runs), axles), -1), np.tile([0.0, 1.0], (len(runs), axles, 1))
        self._force = np.zeros((len(runs), axles, 6))
        for index, (route, leg, parts, factors, start_forces) in enumerate(runs):
            self._factors[index, : len(factors)], starts[index, : len(factors)] = factors, start_forces
            for axle, track in enumerate(route.legs[leg].tracks if route else ()):
                if route is not None and route.direct(track.piece.member):
                    member = self._member[index, axle] = frame.members[track.piece.member]
                    self._x[index, axle] = track.at(parts[0]), track.at(parts[1])
                    self._force[index, axle, :3] = frame.axes[member] @ route.force(track)
        triples = starts.reshape(*starts.shape[:-1], 2, 3)
        self._starts = (triples @ frame.axes.transpose(0, 2, 1)).reshape(starts.shape)

    def cells(self, stretches: Ints, shared: bool = False) -> Cells:
        """Those of every run on these stretches. If `shared`, all runs have the same sides of constant x."""
        loads, count, total = self.loads, len(self._member), len(self.loads.member)
        run, axle = np.nonzero(self._member >= 0)
        run, x = np.repeat(run, 2), self._x[run, axle].ravel()
        on = loads.stretch_at(np.repeat(self._member[self._member >= 0], 2), x)
        run, on, x = (array[np.isin(on, stretches)] for array in (run, on, x))
        ends = np.append(loads.start[stretches], (loads.start + loads.length)[stretches])
        common = places(np.tile(stretches, 2), ends)
        common = np.unique(np.append(common, places(on, x))) if shared else common
        stations = np.unique(np.append(np.add.outer(total * np.arange(count), common), places(total * run + on, x)))
        (run, stretch), x = np.divmod(stations.real.astype(int), total), stations.imag
        member = loads.member[stretch]
        wide = np.diff(x) > tolerances.SAME_PLACE * self.frame.length[member[1:]]
        first = np.flatnonzero((np.diff(stations.real) == 0) & wide)
        run, stretch, member, x = run[first], stretch[first], member[first], np.column_stack([x[first], x[first + 1]])

        # The lines of the axles are parallel, so their order is the same on both sides.
        start, end = self._x[run, :, :1], self._x[run, :, 1:]
        lines = (x[:, None] - start) / np.where(end == start, np.inf, end - start)
        crosses = (self._member[run] == member[:, None]) & (np.abs(lines.mean(axis=2) - 0.5) < 0.5)
        lines = np.sort(np.where(crosses[..., None], np.clip(lines, 0.0, 1.0), 1.0), axis=1)
        lines = np.pad(lines, ((0, 0), (1, 1), (0, 0)), constant_values=(0.0, 1.0))
        which, below = np.nonzero(np.diff(lines, axis=1).max(axis=2) > 1e-12)
        sides = np.stack([lines[which, below], lines[which, below + 1]], axis=1)
        return Cells(run[which], stretch[which], x[which], sides)

    def batches(self, cells: Cells) -> Iterator[Cells]:
        size = max(_NUMBERS // (120 * self.rows), 1)
        return (cells[first : first + size] for first in range(0, len(cells.run), size))

    def nets(self, cells: Cells) -> Floats:
        """The control points (cells, 5, 4, 6 rows + 2) of the sectional forces of each row, and of the run and t."""
        run, member, count = cells.run, self.loads.member[cells.stretch], len(cells.run)
        ends = np.array([1 - _ALONG, _ALONG])
        x, sides = cells.x @ ends, cells.t @ ends
        t = sides[:, 0, :, None] * (1 - THIRDS) + sides[:, 1, :, None] * THIRDS
        starts = self._starts[run, :, :, member].transpose(0, 2, 1, 3).reshape(count, 4, -1)
        start = (cubic_weights(t).reshape(count, 20, 4) @ starts).reshape(count, 5, 4, self.rows, 6)
        cubics = np.einsum("nrc,cnkf->nkrf", self._factors[run, :, :-1], self._still.cubics[:, cells.stretch])
        powers = (x - self.loads.start[cells.stretch, None])[..., None] ** np.arange(4)
        forces = (powers @ cubics.reshape(count, 4, -1)).reshape(count, 5, 1, self.rows, 6)
        forces = forces - carry_force(start, x[:, :, None, None])
        for axle in range(self._member.shape[1]):
            on = np.flatnonzero(self._member[run, axle] == member)
            first, last = self._x[run[on], axle].T[:, :, None, None]
            arm = x[on, :, None] - (first + t[on] * (last - first))
            on, arm = (array[arm.mean(axis=(1, 2)) > 0] for array in (on, arm))
            passed = carry_force(np.broadcast_to(self._force[run[on], axle, None, None], (len(on), 5, 4, 6)), arm)
            forces[on] -= passed[:, :, :, None] * self._factors[run[on], None, None, :, -1:]
        forces = sectional(forces) * (np.isin(np.arange(6), [0, 1, 4]) | (not self.frame.plane))
        values = np.concatenate([forces.reshape(count, 5, 4, -1), np.stack([run[:, None, None] + 0 * t, t], 3)], 3)
        return (from_values(5) @ (from_values(4) @ values).reshape(count, 5, -1)).reshape(values.shape)
