"""Closing the bracket of slabs, with the two bounds at work side by side."""

from __future__ import annotations

from collections.abc import Iterator

from limitpy.analysis.region_search import RegionSearch
from limitpy.analysis.schedule import side_by_side
from limitpy.analysis.search import Effort, Field, Loading, Step
from limitpy.analysis.slab_tracks import LowerTrack, SeededTrack, UpperTrack
from limitpy.analysis.tracks import Track
from limitpy.arrays import Ints
from limitpy.mesh.mesh import Mesh
from limitpy.model import Model
from limitpy.program.solving import MOST_CARE
from limitpy.slabs.kinematic import Kinematic
from limitpy.slabs.plan import Hold, Loads, Plan
from limitpy.slabs.symmetry import Part, wedge_of

MOST_SEEDED = 500  # nodes of the drawing: with more, a layout of yield lines takes longer than it saves


class SlabSearch(RegionSearch):
    def __init__(self, model: Model) -> None:
        super().__init__()
        self.plan = Plan(model)

    def _survey(self, mesh: Mesh, loads: Loads) -> None:
        self._warn_of_free_motion(Kinematic(self.plan, mesh, 1, loads, loads))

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


def _closing(part: Part, hubs: Ints, loading: Loading, effort: Effort, unbounded: bool) -> Iterator[Step]:
    hubs = part.nodes(hubs)
    tracks: list[Track] = [LowerTrack(part, hubs, loading, effort)]
    if not (part.plan.strengths.criterion == "johansen").all():
        # The mechanism at a hub is then no cone: it needs rings of triangles, not rays.
        tracks.append(UpperTrack(part, hubs[:0], loading, effort))
    elif loading.ceiling is None and part.plan.varying is None and len(part.plan.nodes) <= MOST_SEEDED:
        tracks.append(SeededTrack(part, hubs, loading, effort))
    else:
        tracks.append(UpperTrack(part, hubs, loading, effort))
    return side_by_side(tracks[:1] if unbounded else tracks)
