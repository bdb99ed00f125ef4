"""The independent mechanisms of a frame, found from its graph. Every mechanism of hinges is a sum of them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.frames.loads import MemberLoads
from limitpy.model import NodeLoad
from limitpy.ranking.skeleton import Skeleton

SAME_PLACE = 1e-8  # of a line's length
NEW = 1e-6  # the part of a measure that those before it must leave, for it to name another motion


@dataclass(frozen=True)
class Beam:
    """A line that kinks between its ends: at a distance along it, or under a spread load wherever is worst."""

    name: str
    line: int
    at: float | None


@dataclass(frozen=True)
class Shift:
    """A motion of the joints. Its size is the translation of `node` along `axis`, less that of `base`."""

    kind: str  # "sway", "gable", "cantilever" or "node"
    name: str
    node: int
    axis: int
    base: int | None = None
    storey: int | None = None  # if it is the sway of a whole one
    columns: tuple[int, ...] = ()  # the lines of that storey

    def size(self, translations: Floats) -> Floats:
        """In translations (nodes, 3, ...)."""
        return translations[self.node, self.axis] - (0.0 if self.base is None else translations[self.base, self.axis])


class Independent:
    def __init__(self, loads: MemberLoads) -> None:
        self.loads, self.frame, self.skeleton = loads, loads.frame, Skeleton(loads.frame)
        self.node_names = list(self.frame.node_index)

    def loaded(self, *keys: str) -> Bools:
        """Which nodes bear any of these components of load, in any case."""
        loads = (load for case in self.frame.model.loads.values() for load in case if isinstance(load, NodeLoad))
        names = [load.node for load in loads if any(getattr(load, key) for key in keys)]
        return np.isin(self.node_names, names)

    @cached_property
    def beams(self) -> list[Beam]:
        frame, skeleton, spans = self.frame, self.skeleton, self.loads.spans
        curved = np.zeros(len(spans.member), bool)
        for case in frame.model.loads:
            sizes = np.abs(self.loads.forces({case: 1.0}).cubics)
            scale = np.maximum(sizes[:, :, 1:3].max(axis=(1, 2)), sizes[:, :, 0].max(axis=1) * spans.length)
            curved |= sizes[:, 2:, 1:3].max(axis=(1, 2)) > 1e-9 * scale
        spread = np.bincount(skeleton.line[spans.member], curved) > 0

        # A node inside a line counts if anything happens there.
        sections = np.zeros((2, len(frame.points)))
        np.add.at(sections[0], frame.ends, frame.section[:, None])
        np.maximum.at(sections[1], frame.ends, frame.section[:, None])
        matters = self.loaded("fx", "fy", "fz", "mx", "my", "mz") | (sections[0] != 2 * sections[1])
        member, end = np.nonzero((skeleton.inner & (matters | (skeleton.rigid_ends < 2)))[frame.ends])
        position = np.append(end * frame.length[member], spans.start[spans.start > 0])
        member = np.append(member, spans.member[spans.start > 0])
        line = skeleton.line[member]
        part = np.round(skeleton.along(member, position) / skeleton.length[line] / SAME_PLACE) * SAME_PLACE
        places = np.unique((line + 1j * part)[~spread[line]])

        overhangs = ((skeleton.degree == 1) & ~skeleton.supported)[skeleton.ends].any(axis=1)
        found = [Beam(self.beam_name(i), int(i), None) for i in np.flatnonzero(spread & skeleton.bends & ~overhangs)]
        counts = np.bincount(places.real.astype(int), minlength=len(spread))
        for index, at in zip(places.real.astype(int).tolist(), places.imag.tolist(), strict=True):
            if skeleton.bends[index]:
                distance = at * float(skeleton.length[index])
                found.append(
                    Beam(self.beam_name(index) + f" at {distance:.6g}" * int(counts[index] > 1), index, distance)
                )
        return sorted(found, key=lambda beam: beam.line)

    def beam_name(self, line: int | np.integer) -> str:
        return f"beam {self.skeleton.line_names[line]}"

    @cached_property
    def joints(self) -> Ints:
        """The nodes whose turning is a mechanism: where three beams meet rigidly, or two under an applied moment."""
        skeleton, frame = self.skeleton, self.frame
        turns = abs(frame.freedoms).sum(axis=0).reshape(-1, 6)[:, 3:].any(axis=1)
        return np.flatnonzero(turns & (skeleton.rigid_ends + self.loaded("mx", "my", "mz") >= 3))

    def _sways(self) -> tuple[list[Shift], list[Shift]]:
        """The drift of each storey, measured at its first column, and that of every other column."""
        skeleton, points = self.skeleton, self.frame.points
        lines = np.flatnonzero(skeleton.column)
        foot, head = np.where(
            skeleton.direction[lines, skeleton.up, None] > 0, skeleton.ends[lines], skeleton.ends[lines, ::-1]
        ).T
        storey = np.maximum(np.maximum(skeleton.level[head], skeleton.level[foot]), 1)
        storeys: dict[tuple[int, int, int], list[int]] = {}
        for axis in range(skeleton.up):
            for index in np.lexsort((*points[head].T[::-1], storey)):
                storeys.setdefault((int(storey[index]), axis, skeleton.tied[head[index], axis]), []).append(index)
        alike = [key[:2] for key in storeys]
        whole, single = [], []
        for (level, axis, _), columns in storeys.items():
            way = f" along {'xy'[axis]}" * (skeleton.up == 2)
            names = [skeleton.line_names[lines[index]] for index in columns]
            name = f"sway of storey {level}" if storey.max() > 1 else "sway"
            name += way + f" at {names[0]}" * (alike.count((level, axis)) > 1)
            first = columns[0]
            whole.append(Shift("sway", name, head[first], axis, foot[first], level, tuple(lines[columns])))
            single += [
                Shift("sway", f"sway of {column}{way}", head[index], axis, foot[index])
                for column, index in zip(names[1:], columns[1:], strict=True)
            ]
        return whole, single

    def _moves(self) -> tuple[list[Shift], list[Shift]]:
        """The drop of each ridge, and every translation of every joint."""
        skeleton, up = self.skeleton, self.skeleton.up
        nodes = np.arange(len(self.node_names))
        sloping = skeleton.bends & ~skeleton.column & (np.abs(skeleton.direction[:, up]) > 1e-3)
        ridge = np.isin(nodes, skeleton.ends[sloping]) & ~np.isin(nodes, skeleton.ends[skeleton.column])
        ridge &= (skeleton.degree > 1) & ~skeleton.supported
        gables = [Shift("gable", f"gable at {self.node_names[node]}", node, up) for node in nodes[ridge].tolist()]
        tip = (skeleton.degree == 1) & (skeleton.rigid_ends == 1) & ~skeleton.supported
        others = []
        for axis in range(up, -1, -1):
            way = f" along {'xyz'[axis]}" * (axis != up)
            for node in nodes[~skeleton.inner].tolist():
                kind, words = ("cantilever", "cantilever at") if tip[node] else ("node", "deflection of")
                others.append(Shift(kind, f"{words} {self.node_names[node]}{way}", node, axis))
        return gables, others

    @cached_property
    def shifts(self) -> list[Shift]:
        """As many measures as the linkage has motions: in order of preference, each that says something new."""
        (storeys, columns), (gables, others) = self._sways(), self._moves()
        count = self.skeleton.linkage.shape[1]
        motions = self.skeleton.linkage.reshape(len(self.node_names), 3, count)
        chosen: list[Shift] = []
        known = np.zeros((count, count))
        for shift in [*storeys, *gables, *columns, *others]:
            if len(chosen) == count:
                break
            rest = shift.size(motions)
            for _ in range(2):
                rest = rest - (known[: len(chosen)] @ rest) @ known[: len(chosen)]
            if (size := np.linalg.norm(rest)) > NEW:
                known[len(chosen)] = rest / size
                chosen.append(shift)
        return chosen

    @cached_property
    def shapes(self) -> Floats:
        """The translations (shifts, nodes, 3) of the joints in each shift, when the others have the size zero."""
        linkage, nodes = self.skeleton.linkage, len(self.node_names)
        if not self.shifts:
            return np.zeros((0, nodes, 3))
        sizes = np.array([shift.size(linkage.reshape(nodes, 3, -1)) for shift in self.shifts])
        return (linkage @ np.linalg.pinv(sizes)).T.reshape(-1, nodes, 3)
