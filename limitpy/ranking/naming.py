"""Any mechanism of a frame as a combination of the independent ones, and what an engineer would call it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import FrameMechanism
from limitpy.frames.frame import IS_MOMENT, Frame
from limitpy.frames.loads import MemberLoads
from limitpy.frames.strength import member_capacities
from limitpy.model import Model
from limitpy.ranking.independent import SAME_PLACE, Independent

# Parts smaller than this beside the largest are left out. Hinges that stretch as they turn leave far larger ones.
SPECK, SIDE_EFFECT = 1e-4, 0.05
MOST_NAMED = 3
YIELDS = {
    0: ("axial", "axial yield of"),
    3: ("torsion", "twist of"),
    4: ("shear", "shear of"),
    5: ("shear", "shear of"),
}


@dataclass(frozen=True)
class Part:
    """So much of one independent mechanism: the rotation of a joint, and for every other kind a displacement."""

    kind: str
    name: str
    amount: float


def mechanism_name(model: Model, mechanism: FrameMechanism) -> str:
    """Such as "beam BC", "sway of storey 2" or "combined: sway + beam BC"."""
    return described(Independent(MemberLoads(Frame(model))), mechanism)[0]


def described(basis: Independent, mechanism: FrameMechanism) -> tuple[str, tuple[Part, ...]]:
    """The name of a mechanism, and its parts at the size that it has."""
    frame, translations = basis.frame, mechanism.velocities[:, :3]
    lever = float(np.median(frame.length))
    strains = np.einsum("hij,hj->hi", frame.to_local[mechanism.member], mechanism.jumps)
    positive, negative = member_capacities(frame)[mechanism.member].transpose(1, 0, 2)
    strains = strains * (np.where(strains > 0, positive, negative) > 0)
    sizes, in_beam = np.abs(strains) * lever**IS_MOMENT, frame.types[mechanism.member] == "beam"

    turns = mechanism.velocities[basis.joints, 3:]
    turned = turns[:, 2] if frame.model.dimension == 2 else np.linalg.norm(turns, axis=1)
    parts = [
        *(Part(shift.kind, shift.name, float(shift.size(translations))) for shift in basis.shifts),
        *_beams(basis, mechanism),
        *_yields(frame, mechanism.member[in_beam], strains[in_beam], sizes[in_beam]),
        *(Part("joint", f"joint {basis.node_names[n]}", t) for n, t in zip(basis.joints, turned.tolist(), strict=True)),
    ]
    measures = np.array([abs(part.amount) * lever ** (part.kind in ("joint", "torsion")) for part in parts])
    stretches = sizes[in_beam, 0].max(initial=0.0) > 1e-7 * sizes.max(initial=0.0)
    least = (SIDE_EFFECT if stretches else SPECK) * measures.max(initial=0.0)
    parts = [part for part, measure in zip(parts, measures, strict=True) if measure > least]

    yielding = sizes.max(axis=1, initial=0.0) > SPECK * sizes.max(initial=0.0)
    if yielding.any() and not in_beam[yielding].any():
        names = list(frame.member_index)
        bars = [names[member] for member in np.unique(mechanism.member[yielding])]
        return "yield of " + _several("bar", bars), tuple(parts)
    name = _title(basis, parts, translations)
    return name if yielding.any() else f"{name}, without yield", tuple(parts)


def _beams(basis: Independent, mechanism: FrameMechanism) -> list[Part]:
    """A kink θ at a from one end of a line and b from the other moves it by θab/(a + b) from its chord."""
    frame, skeleton = basis.frame, basis.skeleton
    every = np.arange(len(frame.length))
    member = np.concatenate([mechanism.member, every, every])
    at = skeleton.along(member, np.concatenate([mechanism.position, 0 * frame.length, frame.length]))
    kinks = np.vstack([mechanism.jumps[:, 3:], mechanism.turns[:, 0], mechanism.turns[:, 1]])
    line = skeleton.line[member]
    length = skeleton.length[line]
    moves = -np.cross(kinks, frame.axes[member, 0]) * (at * (length - at) / length)[:, None]
    inside = (np.minimum(at, length - at) > SAME_PLACE * length) & moves.any(axis=1)

    totals: dict[tuple[int, str], Floats] = {}
    for index in np.flatnonzero(inside):
        own = [beam for beam in basis.beams if beam.line == line[index]]
        nearest = own[int(np.argmin([abs((beam.at or 0.0) - at[index]) for beam in own]))] if own else None
        key = int(line[index]), nearest.name if nearest else basis.beam_name(line[index])
        totals[key] = totals.get(key, 0.0) + moves[index]
    parts = []
    for (which, name), move in sorted(totals.items(), key=lambda item: item[0]):
        sagging, weak = -frame.axes[skeleton.first[which], [2, 1]] @ move
        parts.append(Part("beam", name, float(np.copysign(np.hypot(sagging, weak), max(sagging, weak, key=abs)))))
    return parts


def _yields(frame: Frame, member: Ints, strains: Floats, sizes: Floats) -> list[Part]:
    """The sections of beams that mainly stretch, twist or slip, which no sum of hinges describes."""
    names, totals = list(frame.member_index), dict[tuple[str, str], float]()
    chief = sizes.argmax(axis=1)
    for index in np.flatnonzero(np.isin(chief, list(YIELDS))):
        kind, words = YIELDS[int(chief[index])]
        key = kind, f"{words} {names[member[index]]}"
        totals[key] = totals.get(key, 0.0) + float(strains[index, chief[index]])
    return [Part(kind, name, amount) for (kind, name), amount in totals.items()]


def _several(word: str, names: Sequence[str]) -> str:
    if len(names) > MOST_NAMED:
        return f"{len(names)} {word}s"
    return f"{word}{'s' * (len(names) > 1)} {', '.join(names)}"


def _storeys(levels: Sequence[int]) -> str:
    """Such as "1–3, 5"."""
    ordered = np.unique(levels)
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    text = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"storey{'s' * (len(ordered) > 1)} {text}"


def _title(basis: Independent, parts: Sequence[Part], translations: Floats) -> str:
    """Joints turn and members twist to suit the rest, so they are named only where little else moves."""
    shifts, ends = {shift.name: shift for shift in basis.shifts}, basis.skeleton.ends
    kinds: dict[str, list[str]] = {}
    for part in parts:
        shift = shifts.get(part.name)
        if shift and shift.columns and any(other.kind == "gable" for other in parts):
            # A gable that pushes its eaves apart does not sway, whichever of them gives way.
            lines = list(shift.columns)
            drifts = (
                np.diff(translations[ends[lines], shift.axis])[:, 0]
                * basis.skeleton.direction[lines, basis.skeleton.up]
            )
            if (drifts * np.sign(part.amount)).min() < SIDE_EFFECT * abs(part.amount):
                continue
        kinds.setdefault(part.kind, []).append(part.name)
    one_beam = set(kinds) == {"beam", "joint"} and len(kinds["beam"]) == 1
    for minor in ("joint", "torsion"):
        if len(kinds) > 1 and not one_beam:
            kinds.pop(minor, None)

    words = []
    for kind, names in kinds.items():
        levels = [shifts[name].storey or 0 for name in names] if kind == "sway" else [0]
        if len(names) == 1:
            words.append(names[0])
        elif kind == "sway":
            words.append(f"sway of {_storeys(levels)}" if all(levels) and basis.skeleton.level.max() > 1 else "sway")
        elif kind in ("beam", "joint"):
            words.append(_several(kind, [name.removeprefix(f"{kind} ") for name in names]))
        else:
            start = " ".join(names[0].split(" ")[: 3 if kind == "axial" else 2])
            places = list(dict.fromkeys(name.removeprefix(f"{start} ") for name in names))
            things = "members" if kind in ("axial", "torsion", "shear") else "nodes"
            words.append(f"{start} {', '.join(places) if len(places) <= MOST_NAMED else f'{len(places)} {things}'}")
    return "combined: " * (len(words) > 1) + " + ".join(words) or "rigid motion"
