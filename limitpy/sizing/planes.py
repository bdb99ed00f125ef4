"""The planes by which the program sees the strength domains from outside.

For any direction d, a section is safe only if d·σ ≤ h(d), where h is the support function of its domain: the work that
it dissipates in the strain d. That holds for every rule and shape, and h is all that depends on the size.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.frames.loads import powers, stationary
from limitpy.sizing.statics import Statics
from limitpy.sizing.task import Trial

AXES = np.vstack([np.eye(6), -np.eye(6)])
SLIGHT = 1e-2  # of the unit of force: what a smaller force is too large by counts for that much less


@dataclass(frozen=True)
class Planes:
    """Each limits the field of one loading at a part of a span. Before they are planes, `normal` holds their forces."""

    loading: Ints
    span: Ints
    part: Floats
    normal: Floats  # (planes, 6)
    end: Ints  # the column's end whose moment at a joint stands in for the field's own; −1 for none

    @classmethod
    def at(cls, loading: Ints | int, span: Ints, part: Floats | float, normal: Floats, end: Ints | int = -1) -> Planes:
        each = (np.broadcast_to(value, span.shape) for value in (loading, part, end))
        return cls(next(each), span, next(each), np.broadcast_to(normal, (len(span), 6)), next(each))

    @classmethod
    def joined(cls, *parts: Planes) -> Planes:
        parts = (cls.at(0, np.zeros(0, int), 0.0, np.zeros(6)), *parts)
        return cls(*(np.concatenate(arrays) for arrays in zip(*(vars(part).values() for part in parts), strict=True)))

    def __getitem__(self, index: Ints | Bools | slice) -> Planes:
        return Planes(*(array[index] for array in vars(self).values()))

    def __len__(self) -> int:
        return len(self.span)

    def facing(self, capacities: Floats) -> Floats:
        """Of each member's (planes, 2, 6), those on the side that its plane faces."""
        return np.where(self.normal < 0, capacities[:, 1], capacities[:, 0])

    def turned(self, member: Ints, before: Trial, after: Trial) -> Planes:
        """As they would lie if each domain were stretched along its axes from one trial's capacities to the other's."""
        old, new = (self.facing(trial.capacities[member[self.span]]) for trial in (before, after))
        limited = (new > 0) & np.isfinite(new)
        return replace(self, normal=self.normal * np.divide(old, new, out=np.ones_like(old), where=limited))


def across_axes(statics: Statics, trial: Trial, loading: int, span: Ints, part: Floats) -> Planes:
    """At these places, a plane for each capacity."""
    place, axis = np.nonzero(np.isfinite(trial.capacities[statics.spans.member[span]]).reshape(-1, 12))
    return Planes.at(loading, span[place], part[place], AXES[axis])


def places(statics: Statics, pieces: int) -> tuple[Ints, Floats]:
    """Both ends of every span, and the points that cut the curved ones into so many pieces."""
    every, inner = np.arange(len(statics.group)), np.arange(1, pieces) / pieces
    span = np.concatenate([every, every, np.repeat(statics.curved, len(inner))])
    return span, np.concatenate([0.0 * every, 0.0 * every + 1, np.tile(inner, len(statics.curved))])


def touching(statics: Statics, trial: Trial, forces: Planes) -> Planes:
    """The planes that touch each domain on the rays of these forces."""
    normal = np.zeros((len(forces), 6))
    for points, domain in trial.strengths.batches(statics.spans.member[forces.span]):
        own = forces.normal[points]
        normal[points] = domain.normal(
            own / np.maximum(domain.ceiling(own, np.full(len(own), np.inf)), 1e-300)[:, None]
        )
    # The slopes are differences, whose noise would only fill the matrix.
    capacities = trial.capacities[statics.spans.member[forces.span]]
    works = np.abs(normal) * np.where(np.isfinite(capacities), capacities, 0.0).max(axis=1)
    return replace(forces, normal=normal * (works > 1e-7 * works.max(axis=1, keepdims=True)))


def fan(statics: Statics, trial: Trial, loading: int, span: Ints, part: Floats, count: int) -> Planes:
    """At these places, so many planes round the interaction of the axial force with the moment."""
    rules = np.array([section.interaction != "none" for section in trial.frame.sections])[trial.frame.section]
    member = statics.spans.member[span]
    reach = trial.capacities[member, 0, :2]
    place = np.repeat(np.flatnonzero(rules[member] & np.isfinite(reach).all(axis=1)), count)
    angle = 2 * np.pi * (np.arange(len(place)) + 0.5) / count
    forces = np.pad(reach[place] * np.column_stack([np.cos(angle), np.sin(angle)]), ((0, 0), (0, 4)))
    return touching(statics, trial, Planes.at(loading, span[place], part[place], forces))


def worst_places(statics: Statics, trial: Trial, loading: Ints, cubics: Floats, accuracy: float) -> Planes:
    """The forces of these fields (fields, spans, 4, 6) at the ends of the spans, and at any peak between them."""
    span, part = places(statics, 1)
    field, span, part = np.repeat(np.arange(len(cubics)), len(span)), *(np.tile(x, len(cubics)) for x in (span, part))
    which, curved = np.divmod(np.arange(len(cubics) * len(statics.curved)), max(len(statics.curved), 1))
    curved = statics.curved[curved]
    if curved.size:
        member, curves = statics.spans.member[curved], cubics[which, curved]
        bound = trial.strengths.peaks(member, curves, np.inf).bound
        # The search takes an absolute accuracy, and a section that has nearly vanished may be overloaded a millionfold.
        peaks = trial.strengths.peaks(member, curves / np.maximum(bound / 4, 1.0)[:, None, None], 1.0, accuracy).part
        inside = (peaks > 0) & (peaks < 1)
        field, span = np.append(field, which[inside]), np.append(span, curved[inside])
        part = np.append(part, peaks[inside])
    return Planes.at(loading[field], span, part, np.einsum("pk,pkf->pf", powers(part), cubics[field, span]))


def past_zeros(statics: Statics, trial: Trial, loading: Ints, cubics: Floats) -> Planes:
    """The planes at which forces pass a capacity of zero inside a span."""
    curved, axis = np.nonzero(trial.capacities[statics.spans.member[statics.curved]].reshape(-1, 12) == 0)
    span = statics.curved[curved]
    curves = np.einsum("lpkf,pf->lpk", cubics[:, span], AXES[axis] / statics.units)
    parts = np.clip(np.nan_to_num(stationary(curves)), 0.0, 1.0)
    field, place, root = np.nonzero(np.einsum("lprk,lpk->lpr", powers(parts), curves) > 1e-8)
    return Planes.at(loading[field], span[place], parts[field, place, root], AXES[axis[place]])


def excess(statics: Statics, trial: Trial, forces: Planes) -> Floats:
    """By what part each of these forces exceeds the strength."""
    member = statics.spans.member[forces.span]
    used = trial.strengths.ceiling(member, forces.normal[:, None], np.ones(len(member)))[:, 0]
    capacities = np.where(np.isfinite(trial.capacities), trial.capacities, 0.0) / statics.units
    return (used - 1) * np.minimum(capacities.max(axis=(1, 2))[member] / SLIGHT, 1.0)
