"""Ageing creep: every strain creeps at the rate of its elastic part, dε_c = (ε − ε_c) dφ.

The members of each law have their own crept motion c, with dc = (u − c) dφ. Time is followed in the variable
s = 1 − exp(−βt), with the least β of any law, so that for ever is s = 1.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy.integrate import RK45

from limitpy.arrays import Floats
from limitpy.critical.members import Members
from limitpy.imperfect.equilibrium import Crept, NoRoot, System
from limitpy.model import Model
from limitpy.model.imperfections import creep_law
from limitpy.stability import creep_coefficient

ACCURACY = 1e-6
RUNAWAY = 1e6  # times the first movement: growth past this counts as instability


def sustained_share(model: Model, case: str) -> float:
    """The case of one span has the share of the case that it was split from."""
    shares = model.creep and model.creep.sustained
    if not shares or case in shares:
        return shares[case] if shares else 1.0
    own = model.loads[case][:1]
    return next((share for whole, share in shares.items() if any(x is y for x in own for y in model.loads[whole])), 0.0)


class Ageing:
    """The laws of a frame, each with the members that follow it."""

    def __init__(self, members: Members) -> None:
        model = members.frame.model
        laws = [creep_law(model, member.section) for member in model.members.values()]
        self.laws = [law for law in dict.fromkeys(laws) if law and law.alpha]
        self.groups = [np.array([each == law for each in laws]) for law in self.laws]
        self.mixed = len(self.laws) > 1 or not all(group.all() for group in self.groups)
        self.duration = (model.creep and model.creep.duration) or math.inf
        self._beta = min((law.beta for law in self.laws), default=1.0)
        self.end = -math.expm1(-self._beta * self.duration)

    def years(self, s: float) -> float:
        return self.duration if s >= self.end else -math.log1p(-s) / self._beta

    def coefficients(self, s: float) -> list[float]:
        """The φ of each law since the loading."""
        time = self.years(s)
        return [
            creep_coefficient(law.age + time, law.alpha, law.beta) - creep_coefficient(law.age, law.alpha, law.beta)
            for law in self.laws
        ]

    def rates(self, s: float) -> Floats:
        """dφ/ds."""
        alpha, beta, age = np.array([(law.alpha, law.beta, law.age) for law in self.laws]).T
        return alpha * np.exp(-beta * age) * beta / self._beta * max(1 - s, 0.0) ** (beta / self._beta - 1)


class Course:
    """What creeps under the sustained loads of `system`. It can be read at any s that does not lie before `forget`."""

    def __init__(self, ageing: Ageing, system: System, check: Callable[[], None]) -> None:
        self._ageing, self._system, self._check = ageing, system, check
        first = system.motions()
        self._shape = len(ageing.laws), *first.shape
        # Each unknown is measured against the typical movement of its kind, so that units do not matter.
        length = float(np.median(system.mesh.frame.length))
        per_field = np.array([1.0, 1.0, 1.0, length])
        reach = np.abs(system.grid.movements(first) * per_field).max(axis=(0, 2))
        reach = np.maximum(reach, 1e-6 * reach.max() or 1e-12 * length)
        levers = [abs(system.grid.sampler((field, 0))).max(axis=0).toarray().ravel() for field in range(4)]
        lever = (np.transpose(levers) * per_field).max(axis=1)
        self._unit = reach / np.where(lever > 0, lever, length)[:, None]
        start = np.zeros(math.prod(self._shape))
        self._stepper = RK45(self._rate, 0.0, start, ageing.end, rtol=ACCURACY, atol=ACCURACY / 10)
        self._steps: list = []

    def _crept(self, s: float, state: Floats) -> list[Crept]:
        ageing, imposed = self._ageing, self._system.imposed
        parts = zip(ageing.groups, state.reshape(self._shape), ageing.coefficients(s), strict=True)
        return [Crept(own, part * self._unit, -math.expm1(-phi) * imposed * own[:, None]) for own, part, phi in parts]

    def _rate(self, s: float, state: Floats) -> Floats:
        self._check()
        moved = self._system.motions(self._crept(s, state)) / self._unit
        return (self._ageing.rates(s)[:, None, None] * (moved - state.reshape(self._shape))).ravel()

    def at(self, s: float, forget: float = math.inf) -> list[Crept]:
        """Raises `NoRoot` if the movement has run away by then."""
        stepper = self._stepper
        while not self._steps or self._steps[-1].t_max < s:
            if np.abs(stepper.y).max(initial=0.0) > RUNAWAY or stepper.step():
                raise NoRoot
            self._steps = [*(step for step in self._steps if step.t_max >= forget), stepper.dense_output()]
        return self._crept(s, next(step for step in self._steps if step.t_max >= s)(s))
