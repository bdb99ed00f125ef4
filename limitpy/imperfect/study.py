"""One corner of a combination on one mesh: its response at any factor and time, and where its limit lies."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from limitpy.arrays import Floats
from limitpy.critical.statics import Stage, Statics
from limitpy.elasticity.first_yield import Place
from limitpy.elasticity.frame_yield import place_on
from limitpy.frames.loads import Spans, locate
from limitpy.imperfect.creep import Ageing, Course
from limitpy.imperfect.equilibrium import NoRoot, Response, System
from limitpy.imperfect.grid import Grid
from limitpy.imperfect.reading import farthest, highest, state
from limitpy.imperfect.records import Instant, State
from limitpy.imperfect.shapes import Pattern
from limitpy.imperfect.stress import StressCheck, envelope

ACCURACY = 1e-6  # of a factor or a time
ROUGH = 2e-3  # of the factor at which creep runs away, which has no sharp meaning
# Of a history, as parts of all that creeps. The last few follow its long tail.
STATIONS = np.concatenate([np.arange(20) / 20, 1 - np.geomspace(0.03, 0.001, 4), [1.0]])
MOST_TRIALS = 14  # each at eight times the last factor, where no critical factor caps the search


@dataclass(frozen=True)
class Setting:
    """What does not depend on the mesh. `sustained` is None if all loads are. `check` may raise to stop the work."""

    statics: Statics
    stages: Sequence[Stage]
    sustained: Sequence[Stage] | None
    patterns: Sequence[Pattern]
    moduli: Callable[[Floats], Floats]
    strength: StressCheck
    ageing: Ageing
    check: Callable[[], None]


class Study:
    def __init__(self, setting: Setting, elements: Spans) -> None:
        self.setting, self.elements = setting, elements
        self._grids: dict[int, Grid] = {}
        self._states: dict[tuple[float, bool], State] = {}

    def grid(self, factor: float, stages: Sequence[Stage] | None = None) -> Grid:
        setting = self.setting
        setting.check()
        if (stage := next((each for each in stages or setting.stages if factor <= each.end), None)) is None:
            raise NoRoot
        if id(stage) not in self._grids:
            self._grids[id(stage)] = Grid(setting.statics, stage, self.elements, setting.patterns)
        return self._grids[id(stage)]

    def system(self, factor: float) -> System:
        """Raises `NoRoot`, as do the other methods that take a factor."""
        return System(self.grid(factor), factor, self.setting.moduli)

    def state(self, factor: float, second: bool = True) -> State:
        if (factor, second) not in self._states:
            system = self.system(factor) if second else System(self.grid(factor), factor, None)
            self._states[factor, second] = state(system.response(), self.setting.strength)
        return self._states[factor, second]

    @cached_property
    def halved(self) -> Study:
        return Study(self.setting, self.grid(0.0).mesh.split(2).elements)

    def _course(self, system: System) -> Course:
        setting, lasting = self.setting, system
        if setting.sustained is not None:
            lasting = System(self.grid(system.factor, setting.sustained), system.factor, setting.moduli)
        members = setting.statics.members
        if struts := members.names((lasting.mesh.slack != system.mesh.slack) & members.bends):
            cause = "creep cannot be followed in a strut that is slack under the sustained loads alone, or only then"
            raise members.frame.model.error(("members", struts[0]), cause, "Make it a bar, or remove it")
        return Course(setting.ageing, lasting, setting.check)

    def _used(self, response: Response) -> tuple[float, Place]:
        grid = response.system.grid
        return highest(grid, self.setting.strength.near_peak(grid.member, response.forces))[0]

    def history(self, factor: float) -> tuple[tuple[Instant, ...], State | None, float | None]:
        """The instants; the last state, unless it runs away; and the years until the limit, unless that never comes."""
        ageing, system = self.setting.ageing, self.system(factor)
        course, instants, reached, before = self._course(system), list[Instant](), None, 0.0

        def excess(s: float) -> float:
            try:
                return self._used(system.response(course.at(s, before)))[0] - 1
            except NoRoot:
                return 1.0

        for s in (ageing.end * STATIONS).tolist():
            try:
                now = system.response(course.at(s, before))
                used = self._used(now)[0]
            except NoRoot:
                now, used = None, math.inf
            if reached is None and used >= 1:
                reached = ageing.years(s and brentq(excess, before, s, xtol=1e-12, rtol=ACCURACY))
            if now is None:
                return tuple(instants), None, reached
            sizes = farthest(system.grid.movements(now.motions)[..., :3]), envelope(now.forces[..., 1:3]).max(axis=1)
            moved, moment = (highest(system.grid, size)[0].value for size in sizes)
            checked = used if self.setting.strength.weights.any() else None
            instants.append(Instant(ageing.years(s), max(ageing.coefficients(s)), moved, moment, checked))
            before = s
        assert now is not None
        return tuple(instants), state(now, self.setting.strength), reached

    def limit(self, top: float, guess: float, lasting: bool) -> tuple[float, str, Place | None] | None:
        """The factor at the limit, at once or after creep, with its cause and place. It is no more than `top`."""
        best: tuple[float, float, Place, System] | None = None  # the highest factor that was found to be safe
        known: dict[float, float] = {}

        def excess(factor: float) -> float:
            """From −1 without stress to 1 without a root."""
            nonlocal best
            if factor not in known:
                try:
                    system = self.system(factor)
                    crept = self._course(system).at(self.setting.ageing.end) if lasting else ()
                    used, place = self._used(system.response(crept))
                    known[factor] = (used - 1) / (used + 1)
                    if best is None or (used < 1 and factor > best[0]):
                        best = factor, used, place, system
                except NoRoot:
                    known[factor] = 1.0
            return known[factor]

        if excess(0.0) >= 0:
            return (0.0, "instability", None) if best is None else (0.0, "stress", best[2])
        low, high = 0.0, min(guess, top)
        for _ in range(MOST_TRIALS):
            if excess(high) >= 0 or high == top:
                break
            low, high = high, min(8 * high, top)
        else:
            if math.isinf(top):
                return None
            high = top
        accuracy = ROUGH if lasting and not self.setting.strength.weights.any() else ACCURACY
        factor = high if excess(high) < 0 else brentq(excess, low, high, xtol=1e-12 * high, rtol=accuracy)
        # The root may have been hit from above, with no safe factor near it.
        excess(factor * (1 - 3 * accuracy))
        assert best is not None
        if best[1] > 1 - 1e-2 and excess(high) >= 0:
            return factor, "stress", best[2]
        return factor, "instability", place_on(self.setting.statics.members.frame, *best[3].weakest())


def difference(coarse: State, fine: State) -> float:
    """The largest relative change that halving makes in the moments, the utilisation and the translation."""
    first = locate(fine.elements, coarse.elements.member, coarse.elements.start, True)[0]
    halved = np.diff(first, append=len(fine.sizes)) == 2
    same = fine.sizes[first]
    same[halved] = np.hstack([same[halved, ::2], fine.sizes[first[halved] + 1, 2::2]])
    change, most, length = np.abs(same - coarse.sizes).max(axis=(0, 1)), same.max(axis=(0, 1)), fine.elements.end.max()
    if coarse.utilisation and fine.utilisation:
        change[2] = max(change[2], abs(coarse.utilisation.value - fine.utilisation.value))
    moment = max(*most[:2], 1e-5 * length * np.abs(fine.forces[..., 0]).max()) or 1.0
    return float((change / [moment, moment, max(most[2], 1e-6), max(most[3], 1e-7 * length)]).max())
