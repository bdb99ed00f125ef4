"""The strength of cross-sections: the utilisation of a force, and the dissipation of a deformation.

Forces here are (N, M, M_weak, T, V, V_weak), and deformations are what does work on them. Every rule grows with the
size of each force, so both views are functions of six sizes, each measured by the capacity for its sign.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.verify.findings import Unusable

if TYPE_CHECKING:
    from limitpy.model import Model

_ORDER = np.array([0, 4, 5, 3, 2, 1])
_SIGNS = np.array([1.0, -1.0, 1.0, 1.0, -1.0, -1.0])
_HALVINGS = 48
_IS_MOMENT = np.array([False, True, True, True, False, False])


def sectional(local: Floats) -> Floats:
    """Local six-vectors as (N, M, M_weak, T, V, V_weak), or as the deformations that work on those."""
    return local[..., _ORDER] * _SIGNS


def _mixed(linear: Floats, squares: Floats) -> Floats:
    """The gauge of `linear + squares ≤ 1`: the u for which linear/u + squares/u² = 1."""
    return (linear + np.sqrt(linear**2 + 4 * squares)) / 2


def _parabola(a: Floats, b: Floats) -> Floats:
    """The largest a·x + b·(1 − x²) for x from 0 to 1."""
    return np.where(a >= 2 * b, a, b + a * a / (4 * b))


def _largest(*terms: Floats) -> Floats:
    return np.maximum.reduce(terms)


def _aisc_support(n: Floats, m: Floats) -> Floats:
    """The corners of the polygon are (1, 0), (0.2, 0.9) and (0, 1)."""
    return _largest(n, 0.2 * n + 0.9 * m, m)


def _en1993_gauge(g: Floats, t: Floats, v: Floats) -> Floats:
    """Past v = g/2 the rule reads g/u + (2v/u − 1)² = 1."""
    return np.maximum(t, np.where(2 * v > g, 4 * v * v / (4 * v - g), g))


def _bowed(surface: Any, directions: Floats, bow: Floats) -> Floats:
    """The support of the set whose gauge is the surface's plus `bow` times the compression.

    It is the least over s ≥ 0 of max(h(direction + s along N), s / bow), where h is the surface's own. Any s is safe.
    """
    strongest = surface.extreme(directions)
    work = (strongest * directions).sum(axis=1)
    rows = np.flatnonzero(bow * strongest[:, 0] < 0)
    low, high = np.zeros(len(rows)), bow[rows] * work[rows]
    for _ in range(_HALVINGS if rows.size else 0):
        s, shifted = (low + high) / 2, directions[rows]
        shifted[:, 0] += s
        strongest = surface.extreme(shifted)
        own = (strongest * shifted).sum(axis=1)
        work[rows] = np.minimum(work[rows], np.maximum(own, s / bow[rows]))
        falling = (own > s / bow[rows]) & (strongest[:, 0] < 0)
        low, high = np.where(falling, s, low), np.where(falling, high, s)
    return work


@dataclass(frozen=True)
class Rule:
    """Both views take (n, m, w, t, v), with v zero unless shear interacts. For a surface, n stands for all of g."""

    gauge: Callable[..., Floats]
    support: Callable[..., Floats]
    has_surface: bool = False


RULES = {
    "none": Rule(_largest, lambda n, m, w, t, v: n + m + w + t + v),
    "linear": Rule(lambda n, m, w, t, v: n + m + w + t + v, _largest),
    "parabolic": Rule(
        lambda n, m, w, t, v: _mixed(m + w + t + v, n * n),
        lambda n, m, w, t, v: _parabola(n, _largest(m, w, t, v)),
    ),
    "elliptic": Rule(
        lambda n, m, w, t, v: np.sqrt(n * n + m * m + w * w + t * t + v * v),
        lambda n, m, w, t, v: np.sqrt(n * n + m * m + w * w + t * t + v * v),
    ),
    "aisc": Rule(
        lambda n, m, w, t, v: np.maximum(t, _mixed(np.maximum(n + 8 * (m + w) / 9, n / 2 + m + w), v * v)),
        lambda n, m, w, t, v: t + _parabola(v, _aisc_support(n, np.maximum(m, w))),
    ),
    "en1993": Rule(
        lambda g, m, w, t, v: _en1993_gauge(g, t, v),
        lambda g, m, w, t, v: t + v / 2 + _parabola(v / 2, g),
        has_surface=True,
    ),
    "section": Rule(
        lambda g, m, w, t, v: np.sqrt(g * g + t * t + v * v),
        lambda g, m, w, t, v: np.sqrt(g * g + t * t + v * v),
        has_surface=True,
    ),
}
_RULES = list(RULES.values())


@dataclass(frozen=True)
class Strength:
    """The strength of every member. Methods take one row for each point, and the member that it lies on."""

    positive: Floats  # (members, 6): the capacities for positive forces, from zero to infinity
    negative: Floats
    rule: Ints  # (members,): index into RULES
    shear_interacts: Bools
    surface: Ints  # (members,): index into `surfaces`, or −1
    surfaces: list[Any]
    columns: int  # how many of N, M, M_weak a surface is asked about
    weight: Floats
    # Buckling shrinks a surface along N, M and M_weak (members, 3), and adds `bow` (members,) times the compression.
    shrunk: Floats
    bow: Floats

    def least(self, lever: float) -> float:
        """The least capacity that is not zero, as a force."""
        forces = np.concatenate([self.positive, self.negative]) / np.where(_IS_MOMENT, lever, 1.0)
        return float(forces[forces > 0].min(initial=np.inf))

    def has_zero(self, member: Ints) -> Bools:
        return (np.minimum(self.positive, self.negative) == 0).any(axis=1)[member]

    def forbidden(self, forces: Floats, member: Ints, lever: float) -> Floats:
        """The largest force that acts against a zero capacity. It is convex in the forces."""
        sizes = np.abs(forces) / np.where(_IS_MOMENT, lever, 1.0)
        return np.where(self._capacity(forces, member) == 0, sizes, 0.0).max(axis=1)

    def utilisation(self, forces: Floats, member: Ints, enough: float) -> Floats:
        """The gauge of the strength, which is convex. Below `enough`, it may be overestimated up to that."""
        capacity = self._capacity(forces, member)
        sizes = np.where(capacity > 0, np.abs(forces) / capacity, 0.0)
        shaped = list(self._by_surface(member))
        if shaped:
            bowing = self.bow[member] * np.maximum(-forces[:, 0], 0.0)
            whole = (forces[:, :3] / self.shrunk[member])[:, : self.columns]
        for surface, rows in shaped:
            sizes[rows, 0] = surface.rough(whole[rows]) + bowing[rows]
        used = self._gauge(sizes, member)
        for surface, rows in shaped:
            if (close := rows[used[rows] > enough]).size:
                sizes[close, 0] = np.minimum(sizes[close, 0], surface.gauge(whole[close])[0] + bowing[close])
        return self._gauge(sizes, member) if shaped else used

    def dissipation(self, deformations: Floats, member: Ints) -> tuple[Floats, Floats]:
        """The dissipation, and the part of the deformations that is left out because its capacity is unlimited."""
        capacity = self._capacity(deformations, member)
        rigid = np.isinf(capacity)
        rigid[self.surface[member] >= 0, :3] = False
        sizes = np.abs(deformations) * np.where(np.isinf(capacity), 0.0, capacity)
        for surface, rows in self._by_surface(member):
            directions = (deformations[rows, :3] * self.shrunk[member[rows]])[:, : self.columns]
            size = np.abs(directions).max(axis=1)
            moving = size > 0
            sizes[rows, 0] = 0.0
            if moving.any():
                on, unit = member[rows[moving]], directions[moving] / size[moving, None]
                sizes[rows[moving], 0] = size[moving] * _bowed(surface, unit, self.bow[on] * self.shrunk[on, 0])
        work, shear = self._apply("support", sizes, member)
        return work + np.where(self.shear_interacts[member], 0.0, shear), np.where(rigid, deformations, 0.0)

    def _capacity(self, values: Floats, member: Ints) -> Floats:
        return np.where(values >= 0, self.positive.take(member, axis=0), self.negative.take(member, axis=0))

    def _gauge(self, sizes: Floats, member: Ints) -> Floats:
        return np.maximum(*self._apply("gauge", sizes, member))

    def _apply(self, view: str, sizes: Floats, member: Ints) -> tuple[Floats, Floats]:
        """One view of each point's rule, and the size of its shear."""
        shear = np.sqrt(sizes[:, 4] ** 2 + sizes[:, 5] ** 2)
        terms = (*sizes[:, :4].T, np.where(self.shear_interacts[member], shear, 0.0))
        rule = self.rule[member]
        values = np.empty(len(member))
        for index in np.flatnonzero(np.bincount(rule)):
            rows = rule == index
            values[rows] = getattr(_RULES[index], view)(*(term[rows] for term in terms))
        return values, shear

    def _by_surface(self, member: Ints) -> Iterator[tuple[Any, Ints]]:
        if self.surfaces:
            surface = self.surface[member]
            for index in np.unique(surface[surface >= 0]):
                yield self.surfaces[index], np.flatnonzero(surface == index)


def read_strength(model: Model) -> Strength:
    kinds: dict[tuple[str, str], int] = {}
    kind = [kinds.setdefault((member.section, member.type), len(kinds)) for member in model.members.values()]
    rows = []
    surfaces: list[Any] = []
    for section, member_type in kinds:
        c = model.capacities(section)
        weight = np.nan if c.weight is None else c.weight
        if member_type != "beam":
            pull, push = (0.0 if member_type == "strut" else c.Np), (0.0 if member_type == "cable" else c.Nc)
            rows.append([pull, *[np.inf] * 5, push, *[np.inf] * 5, 0, False, -1, weight])
            continue
        if c.interaction not in RULES:
            raise Unusable(f"the interaction {c.interaction!r} of section {section!r} cannot be verified")
        surface = -1
        if RULES[c.interaction].has_surface:
            surface = len(surfaces)
            surfaces.append(c.surface)
        either = [c.Mp_weak, c.Tp, c.Vp, c.Vp_weak]
        rule = list(RULES).index(c.interaction)
        rows.append([c.Np, c.Mp, *either, c.Nc, c.Mp_neg, *either, rule, c.shear_interaction, surface, weight])
    table = np.array(rows, dtype=float)[kind]
    return Strength(
        positive=table[:, :6],
        negative=table[:, 6:12],
        rule=table[:, 12].astype(int),
        shear_interacts=table[:, 13] > 0,
        surface=table[:, 14].astype(int),
        surfaces=surfaces,
        columns=model.dimension,
        weight=table[:, 15],
        shrunk=np.ones((len(table), 3)),
        bow=np.zeros(len(table)),
    )
