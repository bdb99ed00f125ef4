"""The buckling lengths of a model's members: stated, from the geometry, or derived from a critical load."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from typing import NamedTuple, TypeAlias

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.model.frozen import FrozenMap
from limitpy.model.model import Model
from limitpy.model.stability import WAYS

Derived: TypeAlias = Mapping[str, Mapping[str, float]]  # by member, and then by one of WAYS

IN_LINE = np.cos(np.radians(30))  # a smaller kink does not end a run


class Runs(NamedTuple):
    """For each member: its run, the length of that, and whether it has a free end."""

    number: Ints
    length: Floats
    free: Bools


def runs(model: Model) -> Runs:
    """A run of beams goes on through each node that has no support, no slab, no third member and no sharp kink."""
    index = {name: number for number, name in enumerate(model.nodes)}
    ends = np.array([[index[node] for node in member.nodes] for member in model.members.values()])
    beam = np.array([member.type == "beam" for member in model.members.values()])
    chord = np.diff(np.array(list(model.nodes.values()))[ends], axis=1)[:, 0]
    length = np.linalg.norm(chord, axis=1)
    meeting = np.bincount(ends.ravel(), minlength=len(index))
    meeting[[index[node] for node in (*model.supports, *model.links.nodes)]] = 0

    inner = np.flatnonzero(meeting[ends.ravel()] == 2)
    pairs = inner[np.argsort(ends.ravel()[inner], kind="stable")].reshape(-1, 2)
    away = (chord / length[:, None])[pairs // 2] * (1 - 2 * (pairs % 2))[..., None]
    straight = -(away[:, 0] * away[:, 1]).sum(axis=1) > IN_LINE
    first, second = (pairs // 2)[straight & beam[pairs // 2].all(axis=1)].T
    run = np.arange(len(beam))
    while (run[first] != run[second]).any():
        np.minimum.at(run, np.maximum(run[first], run[second]), np.minimum(run[first], run[second]))
        while (run != run[run]).any():
            run = run[run]
    free = np.bincount(run, (meeting[ends] == 1).any(axis=1))[run] > 0
    return Runs(run, np.bincount(run, length)[run], free & beam)


def given_lengths(model: Model) -> Floats:
    """(members, 3), in the order of WAYS. It is NaN where the frame's critical load must give the length."""
    found = runs(model)
    lengths = np.repeat((found.length * (1 + found.free))[:, None], 3, axis=1)
    types = np.array([member.type for member in model.members.values()])
    lengths[types == "beam", : 1 if model.dimension == 2 else 2 if model.regions else 3] = np.nan
    lengths[types != "beam", 2] = 0.0
    lengths[(types == "cable") | [name in model.links.members for name in model.members]] = 0.0
    for row, member in enumerate(model.members.values()):
        if (written := member.buckling_length) is not None:
            if written.C1 is not None and np.isnan(lengths[row, 2]):
                # A critical load has the moment's gradient in it already.
                lengths[row, 2] = found.length[row] * (1 + found.free[row])
            for column, way in enumerate(WAYS if member.type == "beam" else WAYS[:2]):
                if (stated := written.stated(way)) is not None:
                    lengths[row, column] = stated
    return lengths


def derived_lengths(model: Model) -> Derived | None:
    """None unless the model is one that `with_lengths` made."""
    return vars(model).get("_derived")


def buckling_lengths(model: Model) -> Floats:
    """`given_lengths`, with the derived ones filled in as far as there are any."""
    lengths, derived = given_lengths(model), derived_lengths(model) or {}
    rest = np.array([[derived.get(name, {}).get(way, np.nan) for way in WAYS] for name in model.members], float)
    return np.where(np.isnan(lengths), rest, lengths)


def with_lengths(model: Model, derived: Derived) -> Model:
    """An equal model that also holds these lengths. Only in such a one does `stability` cut the capacities."""
    other = copy(model)
    vars(other)["_derived"] = FrozenMap({name: FrozenMap(ways) for name, ways in derived.items()})
    return other
