"""Closing the bracket of slabs, with the two bounds at work side by side."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

import numpy as np

from limitpy.analysis.search import Effort, Field, Loading, Step
from limitpy.analysis.slab_tracks import LowerTrack, Track, UpperTrack
from limitpy.arrays import Floats, Ints
from limitpy.errors import listing
from limitpy.mesh.mesh import Mesh
from limitpy.model import Model
from limitpy.program import Balance
from limitpy.program.solving import MOST_CARE
from limitpy.progress import gap
from limitpy.slabs.kinematic import Kinematic
from limitpy.slabs.plan import Hold, Loads, Plan
from limitpy.slabs.symmetry import Part, wedge_of
from limitpy.yieldlines import layouts

FIRST_TRIANGLES = 60
FIRST_NODES = 60  # of the layout of yield lines
SEEDING = 10_000  # the work of that layout, in the tracks' units, and as much again for every eight hubs
NO_LINES = np.zeros((0, 2, 2))


class SlabSearch:
    margin = 1e-7

    def __init__(self, model: Model) -> None:
        self.plan = Plan(model)
        self.warnings: list[str] = []
        self._surveyed = False

    def _survey(self, mesh: Mesh, loads: Loads) -> None:
        """Warn of slabs that can move as rigid bodies."""
        if self._surveyed:
            return
        kinematic = Kinematic(self.plan, mesh, 1, loads, loads)
        self._surveyed, free = True, Balance(kinematic.program).free_motion()
        if free is not None:
            moving = np.isin(mesh.triangles, kinematic.free[np.abs(free) > 1e-6 * np.abs(free).max()]).any(axis=1)
            names = np.array(list(self.plan.model.slabs))[np.unique(self.plan.slab[mesh.face[moving]])]
            self.warnings.append(
                f"nothing resists a motion of slab {listing(names.tolist())}. The bounds hold only because no load drives it"
            )

    def _on_supports(self, mesh: Mesh, loads: Loads) -> bool:
        """Whether every load stands on a support that can take it."""
        kinematic = Kinematic(self.plan, mesh, 3, loads, loads)
        vector, hold = kinematic.vector(loads), kinematic.layout.hold
        return not vector[hold == Hold.NOTHING].any() and bool((vector[hold == Hold.UPWARD] >= 0).all())

    def steps(self, loading: Loading, effort: Effort, safe: Field | None) -> Iterator[Step]:
        whole = self.plan
        fixed, scaled = whole.loads(loading.fixed), whole.loads(loading.scaled)
        bare = whole.bare_mesh
        self._survey(bare, scaled)
        unbounded = self._on_supports(bare, scaled)
        if unbounded and loading.ceiling is None:
            yield Step(len(bare.triangles), unbounded=True)
            return

        hubs = whole.hubs(fixed, scaled)
        if wedge := wedge_of(whole, fixed, scaled):
            for step in _closing(Part(whole, wedge), hubs, loading, effort, unbounded):
                yield step
                # Mirroring rounds the vertices. If the recheck keeps failing, that may be why.
                if effort.care >= MOST_CARE:
                    break
            else:
                return
        yield from _closing(Part(whole, None), hubs, loading, effort, unbounded)


def _first_mesh(part: Part, hubs: Ints, guides: Floats) -> Mesh:
    return part.plan.mesh(FIRST_TRIANGLES / np.sqrt(part.copies), hubs, guides)


def _seed(track: UpperTrack) -> Step:
    """Find a pattern of yield lines, and put it into the upper bound's mesh."""
    scaled, halted = track.scaled.times(track.unit), track.effort.solver.halted
    layout = next(layouts(track.plan, track.fixed, scaled, halted, FIRST_NODES), None)
    if layout is None:
        return Step(track.size)
    track.mesh = _first_mesh(track.part, track.hubs, layout.lines)
    return track.as_step(layout.upper)


def _closing(part: Part, hubs: Ints, loading: Loading, effort: Effort, unbounded: bool) -> Iterator[Step]:
    plan, hubs = part.plan, part.nodes(hubs)
    given = part, _first_mesh(part, hubs, NO_LINES), hubs, plan.loads(loading.fixed), plan.loads(loading.scaled), effort
    lower, upper = LowerTrack(*given), UpperTrack(*given)
    lower.ceiling = loading.ceiling
    first: dict[Track, tuple[float, Callable[[], Step]]] = {}
    if loading.ceiling is None and (plan.strengths.criterion == "johansen").all():
        first[upper] = SEEDING * (1 + len(hubs) / 8), partial(_seed, upper)
    return _side_by_side([lower] if unbounded else [lower, upper], first)


def _side_by_side(tracks: list[Track], first: dict[Track, tuple[float, Callable[[], Step]]]) -> Iterator[Step]:
    """The steps of the tracks, each in its own thread. `first` gives a track a job to begin with, and its work.

    Steps are taken in the order in which their predicted work ends, not the clock's, so every run gives the same bounds.
    """
    lower, upper = 0.0, np.inf
    running: dict[Track, tuple[float, Future[Step]]] = {}
    pool = ThreadPoolExecutor(len(tracks), "limitpy")

    def start(track: Track, now: float) -> None:
        present = gap(lower, upper)
        work, job = first.pop(track, (track.work(present), partial(track.step, present)))
        if work is not None:
            running[track] = now + work, pool.submit(job)

    try:
        for track in tracks:
            start(track, 0.0)
        while running:
            track = min(running, key=lambda track: running[track][0])
            now, future = running.pop(track)
            step = future.result()
            lower = max(lower, step.field.factor if step.field else 0.0)
            upper = min(upper, np.inf if step.upper is None else step.upper)
            yield step
            start(track, now)
    finally:
        pool.shutdown(wait=False)
