"""What a second-order analysis took for granted, and what it warns of."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from limitpy.arrays import Bools
from limitpy.critical.members import Members
from limitpy.elasticity import frame_yield
from limitpy.errors import listing
from limitpy.imperfect.grid import PARTS
from limitpy.imperfect.records import State
from limitpy.imperfect.study import Setting

STEEP = 0.1  # radians, past which a rotation is not small
DRIFT = 0.1  # of the greatest compression


def assumptions(setting: Setting, law: str) -> Iterator[str]:
    members, ageing, model = setting.statics.members, setting.ageing, setting.statics.members.frame.model
    yield "Every figure is an estimate by second-order elastic theory, and none is a bound."
    yield "Rotations are small. First-order forces amplify the movement, and settle what is slack or lifted."
    if not model.imperfections:
        yield "The structure is perfect, since the model states no `imperfections`."
    else:
        yield "The imperfections act together, each in the direction that is worst for the figure in question."
    if any(pattern.shared for pattern in setting.patterns):
        yield "Of so many bows, those of members that meet have their own directions, and the others share theirs."
    if law == "euler":
        yield "The modulus is E up to the strength."
    else:
        yield f"Past the proportional limit a member has the modulus E(σ) of {law.capitalize()}'s law all along."
    yield from frame_yield.assumptions(model)[1:]
    if any(section.solid and section.solid.surface.bars for section in members.frame.sections):
        yield "Reinforced concrete is checked against its strength. It is uncracked unless its section states an EI."
    if ageing.laws:
        whole = "All loads are sustained." if setting.sustained is None else "Loads that are not sustained act briefly."
        yield f"Creep is linear and ageing, and alike in stretch, bending and twist. {whole} Nothing shrinks."
    if ageing.laws and (ageing.mixed or members.foundation.any()):
        yield (
            "Each member creeps by its own law, or not at all, and sheds force to those that creep less. "
            "The amplification and the modulus stay those of the axial forces at loading."
        )


def doubts(setting: Setting, first: State, last: State, nearness: float) -> Iterator[str]:
    """`nearness` is the load factor over the critical one."""
    members, elements = setting.statics.members, last.elements
    slope = np.linalg.norm(np.diff(last.moved[..., :3], axis=1), axis=2) / (PARTS[1] * elements.length[:, None])
    if max(slope.max(), np.abs(last.moved[..., 3]).max()) > STEEP:
        yield f"A member turns by more than {STEEP} rad, which is too much for a theory of small rotations."
    thrust, axial = first.worst[:, 0].max(), last.forces[..., 0]
    if nearness > 0.1 and thrust and np.abs(axial - first.forces[..., 0]).max() / thrust > DRIFT:
        yield (
            f"The axial forces change by over {DRIFT:.0%} of the greatest compression, and that change amplifies "
            "nothing here. A shallow arch or truss may snap through sooner."
        )
    sense = (1.0 * (members.frame.types == "strut") - (members.frame.types == "cable"))[elements.member, None]
    if (wrong := (sense * axial > 1e-3 * np.abs(axial).max()).any(axis=1)).any():
        names = _named(members, np.isin(np.arange(len(members.EA)), elements.member[wrong]))
        yield f"These would go slack in the displaced structure, so the figures may be unsafe: {names}."
    weights = setting.strength.weights
    bent = last.worst[:, 1:3] > 1e-6 * max(last.moment.value, thrust * elements.end.max())
    if weights.any() and (blind := (bent & (weights[:, 1:3] == 0)).any(axis=1)).any():
        names = _named(members, blind)
        yield f"These bend about an axis that has no Me, Mp or Mp_weak, so that stress is not checked: {names}."


def _named(members: Members, which: Bools) -> str:
    return listing(members.names(which), limit=4)
