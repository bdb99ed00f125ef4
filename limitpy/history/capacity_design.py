"""The capacity-design check: soft storeys, weak columns, and brittle parts when the hinges reach overstrength."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from limitpy.frames.loads import powers
from limitpy.frames.strength import Strengths, member_capacities
from limitpy.history.account import Account
from limitpy.history.records import BrittlePart, Flag, Hinge, Joint, Storey
from limitpy.history.run import Run, Target
from limitpy.history.structure import section_values
from limitpy.model import Model

OVERSTRENGTH = 1.25
STRONG_COLUMNS = 1.3  # the least ratio of the columns' moments to the beams' at a joint
SOFTER = 0.7, 0.8  # of the stiffness of the storey above, and of the mean of the three above
ONE_STOREY = 0.9  # of the sway of the mechanism


def is_brittle(model: Model, hinge: Hinge) -> bool:
    return hinge.force in ("V", "V_weak") or model.sections[model.members[hinge.member].section].brittle


def soft_storeys(storeys: Sequence[Storey]) -> Iterator[Flag]:
    for index, storey in enumerate(storeys):
        where = f"storey {storey.number}"
        if len(storeys) > 1 and (storey.share or 0.0) > ONE_STOREY:
            yield Flag("soft storey", where, f"It takes {storey.share:.0%} of the sway of the mechanism.")
        above = [each.stiffness for each in storeys[index + 1 : index + 4]]
        if storey.stiffness is None or not above or above[0] is None:
            continue
        if (ratio := storey.stiffness / above[0]) < SOFTER[0]:
            yield Flag("soft storey", where, f"It has {ratio:.0%} of the stiffness of the storey above.")
        elif len(known := [x for x in above if x]) == 3 and (ratio := 3 * storey.stiffness / sum(known)) < SOFTER[1]:
            yield Flag("soft storey", where, f"It has {ratio:.0%} of the mean stiffness of the three storeys above.")


def weak_columns(joints: Sequence[Joint]) -> Iterator[Flag]:
    for joint in sorted(joints, key=lambda joint: joint.ratio):
        if joint.ratio < STRONG_COLUMNS * (1 - 1e-9):
            message = f"Its columns are {joint.ratio:.2f} times as strong as its beams, and {STRONG_COLUMNS} is needed."
            yield Flag("weak column", f"node {joint.node}", message)


def at_overstrength(account: Account) -> tuple[tuple[BrittlePart, ...], list[Flag], list[str]]:
    """Push again, with the ductile members at overstrength and the brittle parts unbreakable.

    Returns the largest demands on those parts along the way, their flags, and warnings.
    """
    frame, first = account.frame, account.run
    brittle, shears = section_values(frame.model, "brittle", 0.0) > 0, member_capacities(frame)[:, 0, 4:]
    sheared = (np.isfinite(shears) & (shears > 0)).any(axis=1) & ~brittle
    if not (brittle.any() or sheared.any()):
        return (), [], ["No section is `brittle` or has a `Vp`, so no brittle part is checked."]
    strength = np.where(brittle, np.inf, section_values(frame.model, "overstrength", OVERSTRENGTH))
    run = Run(frame.model, account.groups, first.control.point, first.deadline, strength)
    sense = np.sign(account.weights[-1, 1])
    run.follow([Target((1.0, 0.0)), Target(sense=sense)])
    if (reason := run.endings[-1].reason) == "interrupted":
        raise KeyboardInterrupt
    if reason == "unbounded":
        message = "The ductile members form no mechanism, so nothing limits the forces in the brittle parts."
        return (), [Flag("brittle part", "the frame", message)], []
    if reason != "collapse":
        return (), [], [f"The push at overstrength ended as {reason}, so the brittle parts are not checked."]

    member, used = run.structure.spans.member, np.zeros(len(brittle))
    whole, in_shear = np.flatnonzero(brittle[member]), np.flatnonzero(sheared[member])
    strengths, samples = Strengths(frame, np.full(6, np.inf), np.ones(6)), powers(np.linspace(0.0, 1.0, 33))
    inverse = 1 / np.where(shears > 0, shears, np.inf)[member[in_shear], None]
    # A utilisation is convex, so it peaks at the points of the history and never between them.
    for total in run.ledger.totals:
        cubics = run.structure.along(total.weights, total.residual)
        ratios = np.linalg.norm(samples @ cubics[in_shear, :, 4:] * inverse, axis=2)
        np.maximum.at(used, member[in_shear], ratios.max(axis=1))
        if whole.size:
            np.maximum.at(used, member[whole], strengths.peaks(member[whole], cubics[whole], 0.0, 1e-4).found)
    order = [index for index in np.argsort(-used, kind="stable") if brittle[index] or sheared[index]]
    parts = tuple(BrittlePart(account.members[i], "member" if brittle[i] else "shear", float(used[i])) for i in order)
    flags = [
        Flag(
            "brittle part",
            f"member {part.member}",
            f"At overstrength it needs {part.utilisation:.2f} times its {'shear ' * (part.mode == 'shear')}strength.",
        )
        for part in parts
        if part.utilisation > 1 + 1e-6
    ]
    return parts, flags, []
