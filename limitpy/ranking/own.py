"""A user's own hinges: the upper bound of their mechanism, and the lower bound that follows from its moments."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from limitpy.arrays import Bools
from limitpy.certificate import Proof
from limitpy.errors import ModelError, suggestion
from limitpy.frames.frame import IS_MOMENT, Frame
from limitpy.frames.loads import SAME_PLACE, locate
from limitpy.frames.reading import drawn_back
from limitpy.frames.strength import Strengths, member_capacities
from limitpy.ranking.linear import Linear, Vertex
from limitpy.ranking.loading import MARGIN, NOISE, Loading
from limitpy.ranking.sites import END, START, Sites, zone
from limitpy.verify import check_proof

FORMS = "Give a node, a member, or a member and a distance from its first node, as in BC@2.5"


@dataclass(frozen=True)
class Given:
    """One hinge, at the first of these places to yield. A position of None is wherever in the member is worst."""

    label: str
    places: tuple[tuple[int, float | None], ...]


@dataclass(frozen=True)
class Peak:
    """The section at which the forces of a mechanism use most of the strength."""

    member: str
    position: float
    utilisation: float


def read_hinges(frame: Frame, hinges: object) -> list[Given]:
    if isinstance(hinges, str | bytes) or not isinstance(hinges, Iterable):
        raise ModelError(f"the hinges must be a list, not {hinges!r}", "Write them as in ['A', 'BC@2.5', ('CD', 0)]")
    given = [_read(frame, hinge) for hinge in hinges]
    if not given:
        raise ModelError("the list of hinges is empty", "Leave it out to rank the mechanisms")
    capacities = member_capacities(frame).min(axis=1)
    for index, hinge in enumerate(given):
        if any(set(hinge.places) & set(earlier.places) for earlier in given[:index]):
            raise _error(frame, hinge.label, "it is given twice")
        if not any(
            np.isfinite(capacities[m, 1:4] if frame.types[m] == "beam" else capacities[m, 0]).any()
            for m, _ in hinge.places
        ):
            raise _error(
                frame, hinge.label, "the section there has no limit, so it cannot yield", "Give it Mp, or a bar Np"
            )
    return given


def _error(frame: Frame, label: str, cause: str, mend: str | None = None) -> ModelError:
    return frame.model.error((), f"hinge {label!r}: {cause}", mend)


def _read(frame: Frame, hinge: object) -> Given:
    if isinstance(hinge, tuple | list) and len(hinge) == 2 and isinstance(hinge[0], str):
        return _on_member(frame, f"{hinge[0]}@{hinge[1]}", *hinge)
    if not isinstance(hinge, str):
        raise ModelError(f"{hinge!r} is not a hinge", FORMS)
    if hinge in frame.node_index and hinge in frame.member_index:
        raise _error(
            frame, hinge, "both a node and a member have this name", "Give a member and a distance, as in BC@0"
        )
    if hinge in frame.node_index:
        return _at_node(frame, hinge)
    if hinge in frame.member_index:
        return Given(hinge, ((frame.member_index[hinge], None),))
    member, sign, text = hinge.rpartition("@")
    if not sign:
        mend = suggestion(hinge, [*frame.node_index, *frame.member_index])
        raise _error(frame, hinge, "there is no node or member of this name", mend)
    try:
        position = float(text)
    except ValueError:
        raise _error(
            frame, hinge, f"{text!r} is not a distance", "Give a number in the model's unit of length"
        ) from None
    return _on_member(frame, hinge, member, position)


def _on_member(frame: Frame, label: str, name: str, position: object) -> Given:
    if name not in frame.member_index:
        raise _error(frame, label, f"there is no member {name!r}", suggestion(name, frame.member_index))
    if isinstance(position, bool) or not isinstance(position, Real) or not math.isfinite(position):
        raise _error(frame, label, f"{position!r} is not a distance", FORMS)
    member, at = frame.member_index[name], float(position)
    length = float(frame.length[member])
    if not 0 <= at <= length * (1 + SAME_PLACE):
        raise _error(
            frame, label, f"it lies outside the member, which is {length:.9g} long", "For an end, name its node"
        )
    return Given(label, ((member, min(at, length) if frame.types[member] == "beam" else None),))


def _at_node(frame: Frame, name: str) -> Given:
    node, members = frame.node_index[name], list(frame.member_index)
    member, end = np.nonzero((frame.ends == node) & ~frame.released)
    places = tuple(zip(member.tolist(), (end * frame.length[member]).tolist(), strict=True))
    held = name in frame.model.supports and any(any(d[3:]) for d, _ in frame.model.restraints(name))
    if not places:
        raise _error(frame, name, "no beam is rigidly joined to this node", "Leave it out: it turns freely already")
    if len(places) > 2 - held:
        choices = " or ".join(f"{members[m]}@{at:.12g}" for m, at in places)
        raise _error(frame, name, f"{len(places)} members meet at this node", f"Say which of them yields: {choices}")
    return Given(name, places)


def _sites(sites: Sites, hinge: Given, stretching: bool) -> Bools:
    spans, allowed = sites.spans, np.zeros(sites.index.shape, bool)
    for member, position in hinge.places:
        own = np.flatnonzero(spans.member == member)
        forces = slice(0 if stretching and sites.coupled[member] else 1, 4)
        if sites.frame.types[member] != "beam":
            allowed[own, :, 0] = True
        elif position is None:
            allowed[own, :, 1:4] = ~sites.peakless[sites.index[own, :, 1:4]]
            allowed[own, :, 0] = forces.start == 0
            allowed[own[0], START] = allowed[own[-1], END] = False
        else:
            span, part = locate(spans, np.array([member]), np.array([position]), True)
            allowed[span, END * round(part[0]), forces] = True
    return allowed


class Own:
    """The hinges under one loading. `vertex` is None unless they form a mechanism that its loads drive."""

    def __init__(self, loading: Loading, given: list[Given]) -> None:
        self.loading, self.given, sites = loading, given, loading.sites
        self.linear = Linear(sites, np.zeros(sites.count, bool), loading.room, loading.deadline)
        self.vertex: Vertex | None = None
        # Hinges that may stretch would be a mechanism even if they could not turn, so turning is tried alone first.
        for stretching in (False, True)[: 1 + int(sites.coupled.any())]:
            self.linear.allow(np.any([_sites(sites, hinge, stretching) for hinge in given], axis=0))
            self.vertex = self.linear.least(loading.tolerance(final=True))
            if self.vertex is None:
                break

    def unused(self) -> list[str]:
        assert self.vertex is not None
        hinges, sites = self.vertex.hinges, self.loading.sites
        sizes = np.abs(hinges.normal * sites.static.scales.length**IS_MOMENT).max(axis=1)
        hinges = hinges[np.flatnonzero(sizes > NOISE * sizes.max(initial=0.0))]
        return [
            hinge.label for hinge in self.given if not _sites(sites, hinge, True)[hinges.span, zone(hinges.part)].any()
        ]

    def proved(self) -> tuple[Proof | None, Peak]:
        """Both bounds, as far as the verifier accepts them, and the section that decides the lower."""
        assert self.vertex is not None
        loading, frame, spans = self.loading, self.loading.loads.frame, self.loading.loads.spans
        proof = loading.proved(self.linear.mechanism(self.vertex))
        forces, factor = self.linear.mildest(self.vertex, loading.tolerance(final=True))
        peaks = Strengths(frame, np.full(6, np.inf), np.ones(6)).peaks(spans.member, forces.cubics, floor=0.999)
        worst = peaks.found.argmax(axis=0, keepdims=True)
        member, position = list(frame.member_index)[spans.member[worst[0]]], spans.position(worst, peaks.part[worst])
        peak = Peak(member, float(position[0]), float(peaks.found.max()))
        if proof is None:
            return None, peak
        field = drawn_back(frame, forces, factor, max(peaks.bound.max() - 1, 0.0), loading.safe)
        lower = check_proof(frame.model, Proof(proof.combination, proof.corner, field, None, None, None)).lower
        return proof if lower is None else replace(proof, field=field, lower=lower * (1 - MARGIN)), peak
