"""The one program of a frame and a region on one mesh.

                  frame   ties   region
    nodes       [   B      −N           ]
    pieces      [   D      −T           ]   the loads that the potentials stand for are those of the ties
    region      [           R       B   ]

With static elements its solution is a field. With kinematic ones, and rigid pieces, its multipliers are a mechanism.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
from scipy import sparse

from limitpy.arrays import Floats, Ints
from limitpy.frames.refine import refined
from limitpy.frames.stations import Stations
from limitpy.joined.blocks import shifted
from limitpy.joined.members import Members
from limitpy.joined.structure import Structure
from limitpy.joined.ties import Ties
from limitpy.program import Program, Solution
from limitpy.regions.elements import Elements
from limitpy.walls.elements import WallElements

E = TypeVar("E", bound=Elements)


@dataclass(frozen=True)
class Coupled(Generic[E]):
    """The frame's batches of points come first, so it reads its strains from the solution of the whole."""

    structure: Structure
    members: Members
    region: E

    @cached_property
    def ties(self) -> Ties:
        return self.structure.ties(self.region, self.members.pieces)

    def unknowns(self, stresses: Floats) -> list[Floats]:
        """Those of the frame, of the ties and of the region."""
        return np.split(stresses, np.cumsum([self.members.to_states.shape[1], self.ties.count]))

    def equations(self, motion: Floats) -> list[Floats]:
        """Those of the nodes, of the pieces and of the region."""
        return np.split(motion, np.cumsum([self.members.to_rows.shape[0], self.members.pieces.loads.size]))

    @cached_property
    def program(self) -> Program:
        members, ties, force = self.members, self.ties, self.members.scales.force
        frame, region, pieces = members.program, self.region.program, members.pieces
        blocks = [
            [frame.balance, -force * members.to_rows @ ties.on_nodes, None],
            [pieces.to_loads @ members.to_states / force, -ties.on_pieces, None],
            [None, force / self.structure.force * ties.from_region[self.region.free], region.balance],
        ]
        balance, unloaded = sparse.block_array(blocks, format="csr"), np.zeros(pieces.loads.size)
        unknowns = balance.shape[1]
        points = (
            *(shifted(points, 0, unknowns) for points in frame.points),
            *(shifted(points, unknowns - region.balance.shape[1], unknowns) for points in region.points),
        )
        scaled = np.concatenate([frame.scaled, unloaded, region.scaled])
        return Program(balance, scaled, np.concatenate([frame.fixed, unloaded, region.fixed]), points, region.ceiling)

    def of_region(self, solution: Solution) -> Solution:
        """The region's stresses, factor and motion, as if it had been solved alone."""
        x, z = np.append(self.unknowns(solution.stresses)[2], solution.factor), self.equations(solution.motion)[2]
        return Solution(self.region.program, replace(solution.answer, x=x, z=z))

    def shape_gradient(self, solution: Solution) -> Floats:
        """The region's, and that of the members along which vertices slide."""
        members, pieces = self.members, self.members.pieces
        nodes, loads, _ = self.equations(solution.motion)
        on_states = pieces.to_nodes.T @ (members.to_rows.T @ nodes) + pieces.to_loads.T @ loads / members.scales.force
        strains = members.at_stations(solution.strains)
        sliding = members.sliding(self.unknowns(solution.stresses)[0], solution.factor, strains, on_states)

        gradient = self.region.shape_gradient(self.of_region(solution))
        tangents = self.region.plan.size * pieces.frame.axes[pieces.member, :1, :2]
        np.add.at(gradient, pieces.vertices, sliding[..., None] * tangents)
        gradient[self.structure.pinned(self.region.mesh)] = 0.0
        return gradient

    def _unrest(self, solution: Solution, hubs: Ints) -> tuple[Floats, Floats]:
        """That of the region's triangles, and that of the pieces on their sides (triangles, 3)."""
        members, mesh, edge = self.members, self.region.mesh, self.members.pieces.edge
        forces = members.forces(self.unknowns(solution.stresses)[0], solution.factor)
        on_pieces = members.unrest(forces, members.at_stations(solution.strains))
        on_edges = np.bincount(edge, on_pieces, len(mesh.ends))
        return self.region.unrest(self.of_region(solution), hubs), on_edges[mesh.edge] / mesh.sharing

    def unrest(self, solution: Solution, hubs: Ints) -> Floats:
        own, on_sides = self._unrest(solution, hubs)
        return own + on_sides.sum(axis=1)

    def worst_sides(self, solution: Solution, hubs: Ints) -> Ints:
        """The side that each triangle of a wall would halve, unless a piece on another has more need."""
        assert isinstance(self.region, WallElements)
        (own, on_sides), sides = self._unrest(solution, hubs), self.region.worst_sides(self.of_region(solution), hubs)
        return np.where(on_sides.max(axis=1) > np.maximum(own, 0.0), on_sides.argmax(axis=1), sides)

    def improved(self, solution: Solution, enough: float) -> Stations:
        """The frame's stations for the next round. They may leave the part `enough` of the load factor."""
        forces = self.members.forces(self.unknowns(solution.stresses)[0], solution.factor)
        return refined(self.members, forces, solution, enough) or self.members.stations
