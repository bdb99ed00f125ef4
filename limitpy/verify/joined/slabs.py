"""Slabs that rest on nodes, beams and heads. They share the deflection w = −uz, and tie their nodes together in plan.

A slab presses down on the frame with the upward reaction that its field calls for.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import SlabField, SlabMechanism, SlabMesh
from limitpy.verify.findings import Factors, Findings
from limitpy.verify.frame.floors import floor_misfit
from limitpy.verify.frame.loads import Loads, Passed
from limitpy.verify.frame.mechanism import Motion
from limitpy.verify.frame.structure import Frame
from limitpy.verify.joined.heads import Heads, read_heads
from limitpy.verify.joined.track import Track, read_track
from limitpy.verify.motion import Account, Misfit
from limitpy.verify.region import polynomials
from limitpy.verify.region.layout import FIELD_MESH, MECHANISM_MESH, blaming
from limitpy.verify.slab.field import check_field, read_field
from limitpy.verify.slab.mechanism import account, read_deflection
from limitpy.verify.slab.plate import FREE, RESTING, Plate, read_plate

if TYPE_CHECKING:
    from limitpy.model import Model

_UP = np.array([0.0, 0.0, 1.0, 0.0, 0.0, 0.0])


@dataclass(frozen=True)
class Seats:
    """Where the frame lies in one mesh."""

    plate: Plate
    vertex: Ints  # of each node on a slab
    track: Track
    heads: Heads


class CarriedSlabs:
    """`laid` is the last mesh that was read. `moved` is the last mechanism on it, and `hinges` gives for each hinge of
    its motion the one that was saved.
    """

    def __init__(self, model: Model, loading: tuple[Factors, Factors], frame: Frame, frame_loads: Floats) -> None:
        self._model, self._loading, self._frame, self._frame_loads = model, loading, frame, frame_loads
        self._node = np.array([frame.nodes[name] for name in model.links.nodes], dtype=int)

    def field(self, field: SlabField, findings: Findings) -> tuple[Frame, Passed, Floats]:
        seats = self.seats(field.mesh, FIELD_MESH)
        plate, track, left = seats.plate, seats.track, read_field(seats.plate, field)
        mesh, (_, along, at) = plate.layout.mesh, left.reactions

        # Each taker subtracts what it takes, so a force that two of them took would show as unbalanced.
        nodal = np.zeros((len(self._frame.nodes), 6))
        nodal[self._node] = -at[seats.vertex] * _UP
        np.add.at(at[:, 0], seats.vertex, nodal[self._node, 2])

        ends = along[track.edge][:, [0, -1]] * (plate.support.edges[track.edge] == FREE)[:, None]
        np.subtract.at(along, track.edge, polynomials.ramp(ends, along.shape[1]))
        line = track.line_loads(-(ends / mesh.edge_length[track.edge, None])[:, :, None] * _UP[:3])

        row = np.flatnonzero(track.member[1:] == track.member[:-1])
        far_end = track.position[row].argmax(axis=1)
        vertex = mesh.edge_ends[track.edge[row], far_end]
        forces = at[vertex] * (plate.support.vertices[vertex] == FREE)[:, None]
        np.subtract.at(at, vertex, forces)
        point = np.column_stack([track.member[row], track.position[row, far_end], -forces * _UP])

        nodal += seats.heads.take(plate, left)
        check_field(plate, left, findings)
        return self._propped(plate.support.vertices[seats.vertex]), Passed(line, point, nodal), plate.total

    def mechanism(self, mechanism: SlabMechanism, given: Motion, loads: Loads) -> tuple[Motion, Account, list[Misfit]]:
        seats = self.seats(mechanism.mesh, MECHANISM_MESH)
        frame, track, w = self._frame, seats.track, read_deflection(seats.plate, mechanism)
        motion, uneven = track.spread(frame, given, loads)
        on, _, distance = track._holding(given)
        self.moved, self.hinges = w, np.append(np.arange(len(given.member)), np.tile(on[distance > track.tolerance], 2))
        beams = polynomials.ramp(track.velocities(frame, motion, inset=0.1)[..., 2], max(w.on_edges.shape[1], 2))
        vertical = np.broadcast_to(np.diag(_UP[:3]), frame.axes.shape)
        misfits = [
            Misfit(
                "compatibility",
                np.abs(w.at_vertices[seats.vertex] + motion.velocities[self._node, 2]),
                lambda i: f"the slab does not follow {frame.node_name(int(self._node[i]))}",
            ),
            Misfit(
                "compatibility",
                np.abs(w.on_edges[track.edge] + beams).max(axis=1),
                lambda row: f"the slab does not follow {frame.member_name(int(track.member[row]))}",
            ),
            track.stray_hinges(frame, given, vertical, continuous=True),
            uneven,
            seats.heads.misfit(seats.plate, frame, w, motion.velocities),
            floor_misfit(frame, motion.velocities),
        ]
        return motion, account(seats.plate, w), misfits

    def seats(self, mesh: SlabMesh, name: str) -> Seats:
        model = self._model
        plate = read_plate(model, mesh, self._loading, name)
        with blaming(name):
            vertex = [
                plate.layout.locators[slabs[0]].vertex_at(model.nodes[node][:2], f"node {node!r}")
                for node, slabs in model.links.nodes.items()
            ]
            track, heads = read_track(model, self._frame, plate.layout), read_heads(model, self._frame, plate.layout)
        self.laid = plate = replace(plate, rigid=heads.owner >= 0, beside=self._frame_loads)
        return Seats(plate, np.array(vertex, dtype=int), track, heads)

    def _propped(self, support: Ints) -> Frame:
        """The frame with uz held at the nodes where the slab is. Of two holds on one node, the firmer rules."""
        frame = self._frame
        node, lifts = self._node[support != FREE], support[support != FREE] == RESTING
        vertical = (frame.held_direction == _UP).all(axis=1)
        new = ~np.isin(node, frame.held_node[vertical])
        return replace(
            frame,
            held_node=np.append(frame.held_node, node[new]),
            held_direction=np.vstack([frame.held_direction, np.tile(_UP, (new.sum(), 1))]),
            one_way=np.append(frame.one_way & ~(vertical & np.isin(frame.held_node, node[~lifts])), lifts[new]),
        )
