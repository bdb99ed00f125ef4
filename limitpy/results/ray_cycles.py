"""The rays of a shakedown boundary as shakedown results."""

from __future__ import annotations

import numpy as np

from limitpy.analysis.tracing import Answer
from limitpy.errors import listing
from limitpy.results.boundary import Cause
from limitpy.results.shakedown import MODES, ShakedownResult


def cycle_cause(answer: Answer) -> Cause:
    result = ShakedownResult(answer.evidence)
    if (mode := result.mode) is None or answer.limit is None:
        return Cause("no part of the loads is carried", result.combinations, (), result)
    hinges = result._hinges
    places = sorted({hinge.node or hinge.member for hinge in hinges})
    name = f"{MODES[mode]} at {listing(places, limit=4)}".replace("'", "") if places else MODES[mode]
    # The same hinges make another side where the cases drive them the other way.
    works = answer.limit.normal * np.abs(answer.aim)
    senses = np.sign(np.round(works / np.abs(works).max(), 6)) if answer.aim.all() else np.sign(answer.limit.normal)
    return Cause(name, (mode, *places, *senses.tolist()), hinges, result, mode)
