"""The residual stresses of slabs or walls, and the envelopes of their elastic stresses, from Melan's field."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from limitpy.arrays import Floats
from limitpy.certificate import JoinedField, RegionMelanField, SlabField
from limitpy.cyclic.states import History
from limitpy.frames.frame import IS_MOMENT, Frame
from limitpy.frames.loads import Spans
from limitpy.model import Model
from limitpy.model.frozen import FrozenMap
from limitpy.results.diagrams import Cubics
from limitpy.results.frame_envelopes import NOISE, Extremes, FrameEnvelopes
from limitpy.results.joined_field import region_keys
from limitpy.results.piecewise import Piecewise
from limitpy.results.views import Forces
from limitpy.verify.cyclic.regions.history import RegionHistory
from limitpy.verify.cyclic.states import read_states
from limitpy.verify.frame.strength import sectional

STEPS = 6  # along each side of a triangle, between the points whose extremes are listed


class PlateMoments(NamedTuple):
    mx: Any
    my: Any
    mxy: Any


class PlaneStresses(NamedTuple):
    sx: Any
    sy: Any
    txy: Any


@dataclass(frozen=True, eq=False)
class RegionResidual:
    _of: RegionEnvelopes = field(repr=False)
    _region: int = field(repr=False)

    def at(self, x: ArrayLike, y: ArrayLike) -> Any:
        """A slab's mx, my and mxy, or a wall's sx, sy and txy, at one point or at arrays of them; NaN off it."""
        return self._of.named(self._of.own.at(self._region, x, y)[1])


@dataclass(frozen=True, eq=False)
class RegionEnvelope:
    """Each component has its own worst state, so the three need not occur together."""

    _of: RegionEnvelopes = field(repr=False)
    _region: int = field(repr=False)

    def at(self, x: ArrayLike, y: ArrayLike) -> Extremes:
        return Extremes(*map(self._of.named, self._of.extremes(self._of.elastic.at(self._region, x, y)[1])))


class _Loaded:
    """The forces of each case in members, as `FrameEnvelopes` reads them."""

    def __init__(self, cubics: Floats) -> None:
        self._cubics = cubics

    def at(self, span: Any, part: Floats) -> Floats:
        return np.einsum("pk,cpkf->pfc", part[:, None] ** np.arange(4), self._cubics[:, span])


class _Members(FrameEnvelopes):
    """The forces between the parts are not stored. The verifier finds them, and the forces in the members with them."""

    def __init__(self, model: Model, names: Sequence[str], melan: RegionMelanField) -> None:
        self.frame, self.factor, self._history = Frame(model), float(melan.factor), History.of(model, names)
        cases, residual = RegionHistory(model, read_states(model, names, False)).in_members(melan)
        loads, last = cases.unloaded, np.append(np.diff(cases.unloaded.member) > 0, True)
        spans = Spans(
            loads.member, loads.start, np.where(last, self.frame.length[loads.member], loads.start + loads.length)
        )
        elastic, own = (
            sectional(each) * (loads.length[:, None] ** np.arange(4))[..., None] for each in (cases.cubics, residual)
        )
        self._cases: Any = _Loaded(elastic)
        lever = np.median(self.frame.length) ** IS_MOMENT
        largest = np.array([1.0, self.factor]) @ self._history.reach @ np.abs(elastic / lever).max(axis=(1, 2, 3))
        self.cubics = Cubics(spans, own, NOISE * largest * lever)


class RegionEnvelopes:
    def __init__(self, model: Model, names: Sequence[str], melan: RegionMelanField) -> None:
        self.model, self.factor, self._history = model, float(melan.factor), History.of(model, names)
        region = melan.residual.region if isinstance(melan.residual, JoinedField) else melan.residual
        self.own = Piecewise(region.mesh, region.moments if isinstance(region, SlabField) else region.stresses)
        stresses = np.moveaxis(melan.cases.stresses, 0, -1)
        self.elastic = Piecewise(melan.cases.mesh, stresses.reshape(*stresses.shape[:2], -1))
        self.kind = PlateMoments if model.slabs else PlaneStresses
        self.members = _Members(model, names, melan) if model.members else None
        self._keys = region_keys(model, model.members)

    def named(self, tensors: Floats) -> Any:
        return self.kind(*(np.moveaxis(tensors, -1, 0) if tensors.ndim > 1 else tensors.tolist()))

    def extremes(self, values: Floats) -> Floats:
        """The least and the greatest stresses (2, ..., 3), from values of `elastic`."""
        elastic, ends = values.reshape(*values.shape[:-1], 3, -1), []
        for box in self._history.boxes:
            centre = elastic @ (box.fixed + self.factor * box.middle)
            half = self.factor * np.abs(elastic @ box.spread.T).sum(axis=-1)
            ends += [centre - half, centre + half]
        return np.array([np.min(ends, axis=0), np.max(ends, axis=0)])

    @cached_property
    def residual(self) -> Forces[Any]:
        views: dict[str, Any] = dict(self.members.residual) if self.members else {}
        views |= {key: RegionResidual(self, index) for index, key in enumerate(self._keys)}
        return Forces(self.factor, views, list(views.values()).__getitem__)

    @cached_property
    def envelopes(self) -> Mapping[str, Any]:
        views: dict[str, Any] = dict(self.members.envelopes) if self.members else {}
        return FrozenMap((views | {key: RegionEnvelope(self, index) for index, key in enumerate(self._keys)}).items())

    def to_dict(self) -> dict[str, Any]:
        """The extremes over samples of every triangle."""
        found: dict[str, Any] = self.members.to_dict() if self.members else {}
        own = self.own.sampled(STEPS)[1]
        for key, (least, most), part in (
            ("residual", (own, own), self.own.mesh.slab),
            ("envelopes", self.extremes(self.elastic.sampled(STEPS)[1]), self.elastic.mesh.slab),
        ):
            found.setdefault(key, {"factor": self.factor})["slabs" if self.model.slabs else "walls"] = {
                name: {
                    component: {
                        "min": float(least[part == index, :, k].min()),
                        "max": float(most[part == index, :, k].max()),
                    }
                    for k, component in enumerate(self.kind._fields)
                }
                for index, name in enumerate(self.model.regions)
            }
        return found
