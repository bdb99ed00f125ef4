"""The elastic state of members with slabs or walls: least complementary energy over their coupled static program."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.linalg import hilbert

from limitpy.arrays import Floats, Ints
from limitpy.certificate import FrameField
from limitpy.elasticity.fields import Fields
from limitpy.elasticity.linear import NOISE, State
from limitpy.elasticity.members import FrameShape, compliances, deflected, field_of, imposed_strains, missing, stiffened
from limitpy.elasticity.mixed import Mixed
from limitpy.elasticity.region import Region
from limitpy.elasticity.slab import Slabs
from limitpy.elasticity.wall import Heated, Walls
from limitpy.frames.frame import IS_MOMENT, Frame
from limitpy.frames.loads import Forces
from limitpy.joined.blocks import scattered
from limitpy.joined.coupled import Coupled
from limitpy.joined.members import Members
from limitpy.joined.slabs import SlabsWithMembers
from limitpy.joined.structure import Structure
from limitpy.joined.walls import FramedElevation, WallsWithMembers
from limitpy.mesh.mesh import Mesh
from limitpy.model import Model


class HeatedAndFramed(Heated, FramedElevation):
    pass


def _refuse_one_sided(model: Model) -> None:
    cause = "an elastic analysis of members with slabs or walls does not support {}"
    for name, member in model.members.items():
        if member.type in ("cable", "strut"):
            mend = "Make it a `bar`, and check the sign of its force"
            raise model.error(("members", name), cause.format(f"a {member.type}"), mend)
    for node in model.supports:
        if any(one_way for _, one_way in model.restraints(node)):
            mend = "Remove it, and look for reactions that pull"
            raise model.error(("supports", node), cause.format("`uplift`"), mend)


class Joined:
    """What does not change from one mesh to the next."""

    def __init__(self, model: Model, groups: Sequence[Mapping[str, float]]) -> None:
        _refuse_one_sided(model)
        self.structure: Structure
        self.region: Region
        if model.slabs:
            self.structure = slabs = SlabsWithMembers(model)
            self.region = Slabs(model, groups, slabs.plan)
        else:
            self.structure = WallsWithMembers(model)
            self.structure.plan = plan = HeatedAndFramed(model)
            self.region = Walls(model, groups, plan)
        self.frame: Frame = self.structure.frame
        self.imposed = np.stack([imposed_strains(self.frame, group) for group in groups], axis=-1)
        compliance = compliances(self.frame)
        for index, (name, member) in enumerate(model.members.items()):
            strained = self.imposed[index, 0].any() or (model.walls and name in model.links.members)
            if strained and not compliance[index, 0]:
                raise missing(model, member.section, "EA", f"the axial force in member {name!r}", "E")
        self.compliance = stiffened(self.frame, compliance)

    def junctions(self) -> Ints:
        """The nodes of the drawing at which a member ends."""
        plan = self.structure.plan
        segment = np.flatnonzero(plan.carrier[:-1] >= 0)
        pairs = np.column_stack([plan.segments[segment].ravel(), np.repeat(plan.carrier[segment], 2)])
        pairs, counts = np.unique(pairs, axis=0, return_counts=True)
        return pairs[counts == 1, 0]


def _to_cubics(members: Members) -> sparse.csr_array:
    """From the frame's unknowns to the coefficients (spans, 4, 6) of the forces that they cause."""
    frame, spans = members.loads.frame, members.loads.spans
    first, last = (frame.interpolation(spans.member, x / frame.length[spans.member]) for x in (spans.start, spans.end))
    rows = np.arange(24 * len(first)).reshape(-1, 4, 6, 1)
    columns, shape = 6 * spans.member[:, None, None, None] + np.arange(6), (rows.size, frame.carried.size)
    basic = scattered(np.stack([first, last - first], axis=1), rows[:, :2], columns, shape)
    return basic @ members.to_basic + members.pieces.to_cubics(spans) @ members.to_states


class JoinedFields(Fields):
    """With the `forces` of each group in the `members`, and the displacements (nodes, 6, groups) of the `nodes`.

    The region loads each piece of a member linearly. With `rough` it may do so only evenly, so that the distance from
    such fields shows the error of that restriction too.
    """

    def __init__(self, joined: Joined, mesh: Mesh, degree: int, rough: bool = False) -> None:
        self.joined, self._rough = joined, rough
        super().__init__(joined.region, mesh, degree)

    def _solved(self, stiffness: sparse.csr_array, loads: Floats, imposed: Floats) -> State:
        joined, structure, groups = self.joined, self.joined.structure, self.region.groups
        static = replace(self.static, fixed=structure.loads({}), scaled=structure.loads({}))
        self.members = members = structure.members(static, rigid=False)
        balance, spans = Coupled(structure, members, static).program.balance, members.loads.spans
        unknowns, count = members.to_states.shape[1], balance.shape[1] - stiffness.shape[0]
        if self._rough:
            to_loads = members.pieces.to_loads @ members.to_states / members.scales.force
            even = to_loads[members.pieces.loads[..., 0].ravel()] - to_loads[members.pieces.loads[..., 1].ravel()]
            even.resize(even.shape[0], balance.shape[1])
            nodes = members.to_rows.shape[0]
            balance = sparse.vstack([balance[:nodes], even, balance[nodes:]], format="csr")

        # The energy is measured in the region's unit, so that the multipliers of its equations keep their meaning.
        unit, to_cubics = structure.force * self.region.plan.size, _to_cubics(members)
        lengths = spans.length[:, None] / unit
        self._weights = lengths * joined.compliance[spans.member]
        numbers = np.arange(to_cubics.shape[0]).reshape(-1, 4, 6)
        products = hilbert(4)[..., None] * self._weights[:, None, None]
        energy = scattered(products, numbers[:, :, None], numbers[:, None], (numbers.size, numbers.size))
        loaded = [members.loads.forces(group) for group in groups]
        strains = energy @ np.column_stack([each.cubics.ravel() for each in loaded])
        strains[numbers] += hilbert(4)[0, :, None, None] * (lengths[..., None] * joined.imposed[spans.member])[:, None]

        to_cubics.resize(numbers.size, count)
        flexibility = (to_cubics.T @ energy @ to_cubics).tocsr()
        # A torque that meets no stiffness is zero.
        kept = np.flatnonzero((flexibility.diagonal() > 0) | (np.arange(count) >= unknowns))
        on_rows = np.zeros((balance.shape[0], len(groups)))
        on_nodes = members.to_rows @ np.column_stack([members.unbalanced(each) for each in loaded])
        self._first = len(on_rows) - len(loads)
        on_rows[: len(on_nodes)], on_rows[self._first :] = on_nodes, loads
        self._mixed = Mixed(balance[:, count:], stiffness, balance[:, kept], flexibility[kept][:, kept], len(on_nodes))
        values = np.zeros((count, len(groups)))
        state, values[kept] = self._mixed.solve(on_rows, imposed, (to_cubics.T @ strains)[kept])

        self.forces: list[Forces] = [
            each.plus(1.0, members.forces(own, 0.0)) for each, own in zip(loaded, values[:unknowns].T, strict=True)
        ]
        self._cubics = np.stack([each.cubics for each in self.forces], axis=-1)
        self.nodes = (unit * members.to_rows.T @ state.motion[: len(on_nodes)]).reshape(-1, 6, len(groups))
        return State(state.stresses, state.motion[self._first :])

    def cubics(self, weights: Floats) -> Floats:
        """The forces (spans, 4, 6) along the members, without their rounding error."""
        cubics = self._cubics @ weights
        sizes = np.abs(cubics) / self.members.scales.length**IS_MOMENT
        return np.where(sizes > 1e3 * NOISE * sizes.max(), cubics, 0.0)

    def beyond(self, weights: Floats, centres: Floats, radius: float) -> Floats:
        """The `cubics` without the shear near these points of the plan, which is as singular as the region there."""
        members, cubics = self.members, self.cubics(weights)
        middles = self.mesh.vertices[members.pieces.vertices].mean(axis=1)
        near = (np.linalg.norm(middles[:, None] - centres, axis=2) < radius).any(axis=1)
        cubics[np.append(near, False)[members.piece], :, 4:] = 0.0
        return cubics

    def on_triangles(self, values: Floats, add: np.ufunc) -> Floats:
        """A number for each span, passed to the triangles beside it."""
        members, on_edges = self.members, np.zeros(len(self.mesh.ends))
        add.at(on_edges, members.pieces.edge[members.piece[members.bonded]], values[members.bonded])
        return add.reduce(on_edges[self.mesh.edge], axis=1)

    def distance(self, coarse: Fields, weights: Floats) -> tuple[float, Floats]:
        """The members' energy counts too."""
        assert isinstance(coarse, JoinedFields)
        shares, cubics = super().distance(coarse, weights)[1], self.cubics(weights)
        both = np.stack([cubics, cubics - coarse.cubics(weights)])
        whole, apart = np.einsum("bskf,kl,bslf,sf->bs", both, hilbert(4), both, self._weights, optimize=True)
        total = self.energies(self.stresses @ weights).sum() + whole.sum()
        error = math.sqrt(max(shares.sum() + apart.sum(), 0.0) / (total or 1.0))
        return error, shares + self.on_triangles(apart, np.add) / 2

    def loose(self) -> bool:
        layout = self.static.layout
        inner = layout.rows[:, np.atleast_2d(layout.on_area).any(axis=0)]
        return self._mixed.loose(self._first + np.flatnonzero(np.isin(self.static.free, inner)))

    def frame_solution(self, weights: Floats, factor: float) -> tuple[FrameField, FrameShape]:
        joined, spans, nodes = self.joined, self.members.loads.spans, self.nodes @ weights
        frame, start = joined.frame, np.stack([each.start for each in self.forces], axis=-1) @ weights
        quintics = deflected(frame, spans, self.cubics(weights), joined.compliance, joined.imposed @ weights, nodes)
        shape = FrameShape(nodes, spans, quintics, np.zeros(len(start), bool), np.zeros(len(nodes), bool))
        return field_of(frame, replace(self.forces[0], start=start), factor), shape
