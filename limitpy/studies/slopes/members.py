"""The members' part in the slopes of a collapse factor.

A strength rule limits forces s over capacities c, and a hinge's strains ε are normal to it. So c ∂D/∂c = s ε for each
capacity. That holds on a flat face of the rule too, where the strains alone would not tell how the work is shared.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.model import Load, Model, SelfWeight
from limitpy.studies.slopes.terms import ALONE, Share, Term, carrying, some
from limitpy.verify.frame.field import Stresses
from limitpy.verify.frame.loads import FIXED, evaluate, places, read_loads
from limitpy.verify.frame.mechanism import Motion, at_hinges, load_work
from limitpy.verify.frame.strength import read_strength, sectional
from limitpy.verify.frame.structure import Frame, add_up

KEYS = ("Np", "Mp", "Mp_weak", "Tp", "Vp", "Vp_weak"), ("Nc", "Mp_neg", "Mp_weak", "Tp", "Vp", "Vp_weak")
TWINS = {"Mp_neg": "Mp", "Nc": "Np", "Vp_weak": "Vp"}
SPATIAL = ("Mp_weak", "Tp", "Vp_weak")
BUCKLED = ("Nb", "Mb", "Mb_weak")  # what is left of N, M and M_weak under stability limits
SPECK = 1e-5  # of the dissipation: a smaller hinge is the solver's noise
NEAR = 0.02  # of a member: a peak of moment is flat, so its hinge is not placed exactly
SAMPLES = 33


def member_share(
    model: Model, frame: Frame, motion: Motion, stresses: Stresses | None, loads: Sequence[Load], close: float | None
) -> Share:
    """`close` is the part of its strength within which a section counts as at yield. None looks for no ties."""
    strains = sectional(motion.jumps)
    dissipated = frame.strength.dissipation(strains, motion.member)[0]
    if stresses is None:
        forces = _normal_forces(frame, strains, motion.member)
    else:
        forces = sectional(at_hinges(stresses.loads, stresses.cubics, motion))
    share = Share(_capacities(model, frame, _split(frame, motion, forces, dissipated)))
    share.work = _works(model, frame, motion, loads)
    if any(term.path.endswith(BUCKLED) for term in share.capacities):
        share.remarks.append(
            "Nb and Mb are what buckling leaves of a member's capacities. They count apart from those."
        )
    if stresses is not None and close is not None:
        _find_ties(share, model, frame, motion, stresses, dissipated > SPECK * dissipated.sum(), close)
    return share


def _normal_forces(frame: Frame, strains: Floats, member: Ints) -> Floats:
    """Forces at which the strains are normal to the strength: the gradient of the dissipation."""
    lever = np.abs(sectional(frame.lever))
    steps = 1e-6 * (np.abs(strains * lever).max(axis=1, keepdims=True) + 1e-200) / lever
    up, down = (
        np.column_stack([frame.strength.dissipation(strains + sign * steps * way, member)[0] for way in np.eye(6)])
        for sign in (1, -1)
    )
    return (up - down) / (2 * steps)


def _split(frame: Frame, motion: Motion, forces: Floats, dissipated: Floats) -> Floats:
    """The dissipation (members, 2, 6) that is owed to each positive and each negative capacity."""
    strength, member, strains = frame.strength, motion.member, sectional(motion.jumps)
    shaped = (strength.surface[member, None] >= 0) & (np.arange(6) < 3)
    negative = np.where(shaped, forces, strains) < 0
    capacity = np.where(negative, strength.negative[member], strength.positive[member])
    capacity = np.where(np.isfinite(capacity), capacity, 0.0)
    parts = np.where(shaped, forces * strains, np.maximum(forces * strains, 0.0)) * (capacity > 0)
    # Within the gap the forces fall short of the dissipation, and the rest is shared in proportion.
    weights = np.where(parts.any(axis=1, keepdims=True), np.abs(parts), np.abs(strains) * capacity)
    weights /= np.maximum(weights.sum(axis=1, keepdims=True), np.finfo(float).tiny)
    parts += (dissipated - parts.sum(axis=1))[:, None] * weights
    return add_up(member, np.hstack([parts * ~negative, parts * negative]), len(frame.length)).reshape(-1, 2, 6)


def _capacities(model: Model, frame: Frame, owed: Floats) -> list[Term]:
    names = list(model.members)
    members = [
        Term(f"members.{name}", "member", 1.0, rate)
        for name, rate in zip(names, owed.sum(axis=(1, 2)).tolist(), strict=True)
    ]
    whole, left = (np.stack([each.positive, each.negative], axis=1) for each in (read_strength(model), frame.strength))
    buckled = left < whole
    resistances = []
    for member, force in np.argwhere(buckled.any(axis=1)).tolist():
        sides = buckled[member, :, force]
        value, work = float(left[member, sides, force].min()), float(owed[member, sides, force].sum())
        if value > 0:
            resistances.append(Term(f"members.{names[member]}.{BUCKLED[force]}", "capacity", value, work / value))

    index = {name: number for number, name in enumerate(model.sections)}
    section = np.array([index[member.section] for member in model.members.values()])
    limited = (whole > 0) & np.isfinite(whole)
    totals, used = (
        add_up(section, each.reshape(-1, 12), len(index)) for each in (owed * ~buckled, limited.astype(float))
    )
    sections = []
    for name, number in index.items():
        capacities, works = model.capacities(name), defaultdict[str, float](float)
        for key, work, count in zip((*KEYS[0], *KEYS[1]), totals[number].tolist(), used[number], strict=True):
            if not count or (frame.plane and key in SPATIAL):
                continue
            # A capacity that is left out follows its twin.
            follows = key in TWINS and getattr(model.sections[name], key) is None
            follows = follows and math.isclose(getattr(capacities, key), getattr(capacities, TWINS[key]))
            works[TWINS[key] if follows else key] += work
        for key, work in works.items():
            value = getattr(capacities, key)
            sections.append(Term(f"sections.{name}.{key}", "capacity", value, work / value))
    return sections + resistances + members


def _works(model: Model, frame: Frame, motion: Motion, loads: Sequence[Any]) -> list[float]:
    """Loads on different nodes and members are priced together, so the cost does not grow with their number."""
    layers: dict[object, dict[int, int | slice]] = defaultdict(dict)
    taken: Counter[int] = Counter()
    for number, load in enumerate(loads):
        if isinstance(load, SelfWeight):
            layers["weight", number][number] = slice(None)
        elif hasattr(load, "node") or hasattr(load, "member"):
            at = frame.nodes[load.node] if hasattr(load, "node") else len(frame.nodes) + frame.members[load.member]
            layers[taken[at]][number] = at
            taken[at] += 1
    works = [0.0] * len(loads)
    for layer in layers.values():
        alone = read_loads(carrying(model, (loads[number] for number in layer)), frame, ALONE, {})
        work = load_work(frame, alone, motion)[FIXED]
        for number, place in layer.items():
            works[number] = float(np.sum(work[place]))
    return works


def _at_yield(frame: Frame, stresses: Stresses, close: float) -> tuple[Ints, Floats, Floats]:
    """The members and positions of the peaks that reach the strength, and whether only axial force or torque acts."""
    loads = stresses.loads

    def used(stretch: Ints, parts: Floats) -> Floats:
        rows = np.repeat(stretch, parts.shape[1])
        forces = sectional(evaluate(stresses.cubics[rows], parts.ravel() * loads.length[rows]))
        return frame.strength.utilisation(forces, loads.member[rows], 0.98).reshape(parts.shape)

    grid = np.linspace(0, 1, SAMPLES)
    coarse = used(np.arange(len(loads.member)), np.tile(grid, (len(loads.member), 1)))
    inner = coarse[:, 1:-1]
    stretch, sample = np.nonzero((inner > 0.98) & (inner > coarse[:, :-2] + 1e-9) & (inner >= coarse[:, 2:]))
    around = grid[sample, None] + grid * 2 / (SAMPLES - 1)
    fine = used(stretch, around) if len(stretch) else around
    reached = fine.max(axis=1) >= 1 - close
    ended, end = np.nonzero(coarse[:, [0, -1]] >= 1 - close)
    part = np.append(around[np.arange(len(around)), fine.argmax(axis=1)][reached], end)
    stretch = np.append(stretch[reached], ended)
    forces = np.abs(sectional(evaluate(stresses.cubics[stretch], part * loads.length[stretch]) / frame.lever))
    straight = forces[:, [1, 2, 4, 5]].max(axis=1) <= close * forces.max(axis=1)
    return loads.member[stretch], loads.start[stretch] + part * loads.length[stretch], straight


def _find_ties(
    share: Share, model: Model, frame: Frame, motion: Motion, stresses: Stresses, moving: Floats, close: float
) -> None:
    """An interior-point solver's field is at yield only where some mechanism of the least factor has a hinge."""
    member, position, straight = _at_yield(frame, stresses, close)
    hinges = np.sort(places(motion.member[moving], motion.position[moving]))

    def hinged(member: Ints, position: Floats, reach: Floats) -> Floats:
        low, high = (np.searchsorted(hinges, places(member, position + sign * reach)) for sign in (-1, 1))
        return high > low

    length = frame.length[member]
    idle = ~hinged(member, position, np.where(straight, 2.0, NEAR) * length)
    every = np.repeat(np.arange(len(frame.length)), 2)
    turning = hinged(every, np.outer(frame.length, [0, 1]).ravel(), NEAR * frame.length[every])
    names, nodes, ends = list(model.members), list(model.nodes), frame.ends.ravel()
    held = set(frame.held_node[frame.held_direction[:, 3:].any(axis=1)].tolist())
    holding = ~frame.released[:, :, 1].ravel()
    ties: dict[str, None] = {}
    either: dict[str, None] = {}
    for index, at in zip(member[idle].tolist(), position[idle].tolist(), strict=True):
        part = at / frame.length[index]
        node = frame.ends[index, round(part)] if min(part, 1 - part) < 1e-9 else None
        meeting = np.flatnonzero((ends == node) & holding)
        sections = {model.members[names[each // 2]].section for each in meeting}
        if node is None:
            ties[f"member {names[index]!r} at {at:.3g}"] = None
        elif len(meeting) == 2 and len(sections) == 1 and turning[meeting].any() and node not in held:
            either[repr(nodes[node])] = None
        else:
            ties[f"member {names[index]!r} at node {nodes[node]!r}"] = None
    if ties:
        share.ties.append(f"there is yield without a hinge in {some(list(ties))}")
    if either:
        share.remarks.append(
            f"At node {some(list(either))} either of two members can hinge, so one alone gains less than shown."
        )
