"""Ever better elastic fields of slabs or walls, with any members on them, each with an estimate of its error.

Each mesh is solved at two degrees. The finer field is the answer, and its distance from the coarser is the estimate:
in the norm of the energy over the whole, and in the utilisation wherever first yield could be.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.elasticity.fields import Fields
from limitpy.elasticity.first_mesh import first_mesh
from limitpy.elasticity.first_yield import FirstYield, Loadings, Peak, Place, first_yield
from limitpy.elasticity.frame_yield import FrameYield
from limitpy.elasticity.joined import Joined, JoinedFields
from limitpy.elasticity.region import Region, extent
from limitpy.elasticity.samples import Samples, closer, singular_nodes
from limitpy.elasticity.slab import Slabs
from limitpy.elasticity.wall import Walls
from limitpy.frames.loads import powers
from limitpy.mesh.mesh import Mesh
from limitpy.mesh.refine import holding, refined
from limitpy.model import Model

DEGREE = 3
MOST_TRIANGLES = 15_000
REFINED = 0.8  # the triangles that hold this part of the error's energy are halved
FANNED = (1, 4)  # the rounds in which a fan's triangles are halved by their angle
RADIUS = 0.02  # of a body's size: so near a singularity, first yield is not sought
HOPELESS = 1 / 16  # of that radius: a peak that is in doubt on smaller triangles at a node is singular after all
SMALLEST = 1e-6  # side of a triangle: with less, rounding error would grow faster than the mesh's falls
STATIONS = powers(np.linspace(0.0, 1.0, 9))  # along each span of a member, where its two fields are compared


@dataclass(frozen=True)
class Estimate:
    """One combination on one mesh."""

    found: FirstYield
    error: float
    singularities: tuple[Place, ...]


class Refinement:
    def __init__(self, model: Model, loadings: Loadings, names: Sequence[str], tolerance: float) -> None:
        self._joined = joined = Joined(model, loadings.groups) if model.members else None
        self.region: Region = joined.region if joined else (Slabs if model.slabs else Walls)(model, loadings.groups)
        self._limits = FrameYield(joined.frame) if joined else None
        self._weights, self._tolerance = {name: loadings.weights(name) for name in names}, tolerance
        self.radius = RADIUS * extent(self.region.plan)

    def fields(self, mesh: Mesh, degree: int = DEGREE, rough: bool = False) -> Fields:
        """Those of every group on any mesh of the region's plan. `rough` ones serve only to estimate an error."""
        return JoinedFields(self._joined, mesh, degree, rough) if self._joined else Fields(self.region, mesh, degree)

    def rounds(self, deadline: float = np.inf) -> Iterator[tuple[Fields, dict[str, Estimate]]]:
        """Until the tolerance is met, or the mesh can grow no more. Raises `Unbalanced`."""
        region, joined = self.region, self._joined
        hubs = joined.structure.hubs(*map(region.plan.loads, region.groups)) if joined else region.hubs()
        mesh = first_mesh(region.plan, hubs)
        nodes, singular = singular_nodes(region, mesh, self.fields, joined.junctions() if joined else hubs[:0])
        centres = {
            name: tuple(nodes[singular[:, np.vstack(weights).any(axis=0)].any(axis=1)].tolist())
            for name, weights in self._weights.items()
        }
        # Where a load steps, the stress is finite but differs by direction. Only a finer fan can follow that.
        steps = np.intersect1d(hubs, nodes[~singular.any(axis=1)])
        for turn in count():
            coarse, fine = self.fields(mesh, DEGREE - 1, rough=True), self.fields(mesh)
            estimates, marked = {}, np.zeros(len(mesh.triangles), bool)
            sizes, later = mesh.geometry.lengths.max(axis=1), {}
            for own in dict.fromkeys(centres.values()):
                samples = Samples(region, mesh, region.plan.nodes[list(own)], self.radius)
                values, places = (samples.of(coarse), samples.of(fine)), self._places(mesh, np.array(own, int))
                for name in (name for name in centres if centres[name] == own):
                    found = first_yield(
                        partial(self._peak, fine, samples, values[1]),
                        *self._weights[name],
                        deadline if turn == 0 else np.inf,
                    )
                    error, in_doubt, elsewhere = self._judged(found, coarse, fine, samples, values)
                    estimates[name], marked = Estimate(found, error, places), marked | in_doubt | elsewhere
                    hopeless = mesh.triangles[in_doubt & (sizes < HOPELESS * self.radius)]
                    later[name] = tuple(np.union1d(np.array(own, int), np.intersect1d(hopeless, nodes)).tolist())
            yield fine, {name: estimates[name] for name in centres}
            marked, centres = marked & (sizes > SMALLEST), {name: later[name] for name in centres}
            if not marked.any() or len(mesh.triangles) > MOST_TRIANGLES:
                return
            # The error at a singularity falls so slowly that one halving a round would not keep up with the rest.
            sharp = np.intersect1d(mesh.triangles[marked], nodes[singular.any(axis=1)])
            mesh = closer(refined(mesh, marked, steps if turn in FANNED else steps[:0]), sharp)

    def _places(self, mesh: Mesh, nodes: Ints) -> tuple[Place, ...]:
        face = np.zeros(len(mesh.vertices), int)
        face[mesh.triangles] = mesh.face[:, None]
        return tuple(self.region.place(face[node], mesh.vertices[node]) for node in nodes)

    def _peak(self, fields: Fields, samples: Samples, values: Floats, weights: Floats, floor: float) -> Peak:
        peaks = [samples.peak(values @ weights)]
        if self._limits and isinstance(fields, JoinedFields):
            peaks.append(
                self._limits.peak(
                    fields.members.loads.spans, fields.beyond(weights, samples.centres, self.radius), floor
                )
            )
        return max(peaks, key=lambda peak: peak.value)

    def _used(self, fields: Fields, samples: Samples, values: Floats, weights: Floats) -> Floats:
        """The utilisation at each sample, and then at each station of the members."""
        used = self.region.gauge(samples.face, values @ weights)
        if self._limits and isinstance(fields, JoinedFields):
            member, forces = (
                fields.members.loads.spans.member,
                STATIONS @ fields.beyond(weights, samples.centres, self.radius),
            )
            return np.append(used, self._limits.ceiling(member, forces, np.zeros(len(member))))
        return used

    def _judged(
        self, found: FirstYield, coarse: Fields, fine: Fields, samples: Samples, values: tuple[Floats, Floats]
    ) -> tuple[float, Bools, Bools]:
        """The error, the triangles in which the peak is in doubt, and any others to halve."""
        weights = found.weights(found.finite or 1.0)
        overall, shares = fine.distance(coarse, weights)
        rough, close = self._used(coarse, samples, values[0], weights), self._used(fine, samples, values[1], weights)
        peak = close.max()
        doubt = (close + np.abs(close - rough)) / peak - 1 if found.peak and peak > 0 else 0 * close
        if found.factor and found.peak and found.fixed.any():
            # The factor magnifies an error by as much as the fixed loads have used up.
            before = self._used(fine, samples, values[1], found.weights(0.999 * found.factor))[close.argmax()]
            doubt /= np.clip((peak - before) / 1e-3, 1e-2, 1.0)
        in_region, in_members = np.split(doubt, [len(samples.face)])
        marked = samples.by_triangle(in_region) > self._tolerance
        if isinstance(fine, JoinedFields):
            marked |= fine.on_triangles(in_members.reshape(-1, len(STATIONS)).max(axis=1), np.maximum) > self._tolerance
        # An error at the peak may have its cause anywhere.
        error, others = max(overall, float(doubt.max())), holding(shares, REFINED / (1 + (overall <= self._tolerance)))
        return error, marked, others & (error > self._tolerance)
