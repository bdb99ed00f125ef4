"""The wedge between two mirror lines, and its copies that fill the plane."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.mesh.mesh import cross

ON = 1e-11  # a vertex this near a mirror line is its own image


def mirror(angle: float) -> Floats:
    """The reflection in a line at this angle to x."""
    cos, sin = np.cos(2 * angle), np.sin(2 * angle)
    return np.array([[cos, sin], [sin, -cos]])


@dataclass(frozen=True)
class Wedge:
    """It spans π / mirrors anticlockwise from `angle`, and its sides are `reach` long."""

    centre: Floats
    angle: float
    mirrors: int
    reach: float

    @cached_property
    def _directions(self) -> Floats:
        angles = self.angle + np.pi / self.mirrors * np.arange(2)
        return np.column_stack([np.cos(angles), np.sin(angles)])

    @property
    def sides(self) -> Floats:
        """The two lines (2, 2, 2) that bound it. With one mirror they are two halves of one line."""
        return self.centre + self.reach * self._directions[:, None] * np.array([[0.0], [1.0]])

    @cached_property
    def maps(self) -> Floats:
        """The matrices that take it to each copy in turn, anticlockwise. The odd ones are reflections."""
        maps = [np.eye(2)]
        for copy in range(1, 2 * self.mirrors):
            maps.append(mirror(self.angle + copy * np.pi / self.mirrors) @ maps[-1])
        return np.array(maps)

    def contains(self, points: Floats) -> Bools:
        first, second = cross(self._directions, (points - self.centre)[:, None]).T
        return (first > 0) & (second < 0)

    def _feet(self, points: Floats) -> tuple[Floats, Floats]:
        """The nearest point (points, 2, 2) on each side, and its distance."""
        feet = self.centre + np.maximum((points - self.centre) @ self._directions.T, 0.0)[..., None] * self._directions
        return feet, np.linalg.norm(feet - points[:, None], axis=2)

    def on_sides(self, points: Floats, tolerance: float = ON) -> Bools:
        """Whether each point lies on each side, (points, 2)."""
        return self._feet(points)[1] <= tolerance

    def snapped(self, points: Floats, tolerance: float) -> Floats:
        """The points, with those near a side put exactly on it."""
        feet, distance = self._feet(points)
        on = distance <= tolerance
        points = np.where(on.any(axis=1, keepdims=True), feet[np.arange(len(on)), on.argmax(axis=1)], points)
        return np.where(on.all(axis=1, keepdims=True), self.centre, points)

    def share(self, points: Floats) -> Floats:
        """The wedge's part of a load at each point."""
        return np.array([1.0, 0.5, 1 / len(self.maps)])[self.on_sides(points).sum(axis=1)]

    def images(self, points: Floats) -> Floats:
        """The points in every copy, (copies, points, 2)."""
        return self.centre + (points - self.centre) @ self.maps.transpose(0, 2, 1)

    def unfolded(self, vertices: Floats, triangles: Ints) -> tuple[Floats, Ints]:
        """The vertices and triangles of all the copies of a mesh, joined along the mirror lines."""
        first, second = self.on_sides(vertices).T
        copy = np.arange(len(self.maps))[:, None]
        # Copies 0 and 1 share the second side, copies 1 and 2 the first, and so on round.
        owner = np.where(second, copy // 2 * 2, np.where(first, (copy + 1) // 2 * 2 % len(copy), copy))
        owner[:, first & second] = 0
        kept, number = np.unique(owner * len(vertices) + np.arange(len(vertices)), return_inverse=True)
        copies = number[:, triangles]
        copies[1::2] = copies[1::2][..., [0, 2, 1]]
        return self.images(vertices).reshape(-1, 2)[kept], copies.reshape(-1, 3)
