"""What a buckling analysis took for granted, and what it warns of."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from limitpy.arrays import Floats
from limitpy.critical.members import Members
from limitpy.critical.statics import Stage, Statics
from limitpy.errors import listing
from limitpy.model import LineLoad, PointLoad, WindLoad

PLANE = "A plane frame is held in its plane: weak-axis, torsional and lateral-torsional buckling need a space frame."
LOOSE = "Nothing resists some motion of the structure. The loads do not drive it, but a mode may contain any of it."


def assumptions(members: Members) -> Iterator[str]:
    yield "The structure is perfect and elastic, and does not deflect before it buckles. Sections keep their shape."
    loads = [load for case in members.frame.model.loads.values() for load in case]
    windy = any(isinstance(load, WindLoad) for load in loads)
    if not members.space:
        yield PLANE
        if windy or any(isinstance(load, PointLoad | LineLoad) and load.height for load in loads):
            yield "Nothing twists in a plane frame, so wind acts by its drag alone and a member load has no `height`."
    elif windy:
        yield "The wind is steady. Flutter, galloping and vortex shedding may come sooner, and are not covered."
    if members.shear_centre.any():
        yield "Loads and supports act at the centroid. The torque that this causes about the shear centre is left out."
    for which, words in (
        (members.beam & np.isnan(members.given("EA")), "Without EA, these keep their length"),
        (members.twists & np.isnan(members.given("ECw")), "Without ECw, these do not resist warping"),
        (members.space & members.bends & np.isnan(members.given("EI_weak")), "EI serves for both axes of"),
    ):
        if which.any():
            yield f"{words}: {listing(members.names(which), limit=4)}."


def states(members: Members, stage: Stage) -> Iterator[str]:
    if stage.slack.any():
        yield f"Slack, and so left out: {listing(members.names(stage.slack))}."
    if stage.lifted.any():
        yield f"Lifted off: {listing(np.array(list(members.frame.node_index))[stage.lifted].tolist())}."


def doubts(statics: Statics, thrust: Floats, factor: float | None, roots: Sequence[complex]) -> Iterator[str]:
    """`thrust` is at the critical factor, if there is one."""
    members = statics.members
    if statics.loose:
        yield LOOSE
    if (straight := (thrust > 0) & ~members.bends & (members.frame.types != "cable")).any():
        names = listing(members.names(straight), limit=4)
        yield f"These are in compression but have no EI, so their buckling between the pins is not covered: {names}."
    if (blind := (thrust > 0) & members.twists & np.isnan(members.given("EA")) & (members.polar == 0)).any():
        names = listing(members.names(blind), limit=4)
        yield f"These have no EA or `polar_radius`, so their torsional buckling in compression is not covered: {names}."
    if members.lopsided.any():
        names = listing(members.names(members.lopsided), limit=4)
        yield f"The factor may be unsafe until these have principal axes and a `shear_centre`: {names}."
    if factor is not None and not members.space:
        share = np.nan_to_num(
            thrust * members.frame.length**2 / np.pi**2 / np.maximum(members.given("EI_weak"), 1e-300)
        )
        if (weak := share > 1 + 1e-3).any():
            names = listing(members.names(weak), limit=4)
            yield f"If held out of the plane only at their ends, these buckle sooner about the weak axis: {names}."
    if roots and (factor is None or abs(roots[0]) < factor):
        yield (
            f"There is a complex root at {roots[0].real:.4g} ± {roots[0].imag:.4g}i. It is no static instability, but "
            "loads of this kind can make a structure flutter, and flutter is not covered."
        )
