"""The boundaries of a load domain under loads that come and go: first yield and shakedown."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from limitpy.analysis.elastic_outline import Outline, elastic_outline
from limitpy.analysis.load_plane import LoadPlane
from limitpy.analysis.polygons import WINDOW
from limitpy.analysis.shakedown_rays import ShakedownRays
from limitpy.analysis.tracing import Traced, Tracing
from limitpy.cyclic.frame_structure import refuse_one_way
from limitpy.errors import ModelError
from limitpy.model import Model
from limitpy.progress import Progress

OF_ELASTIC, OF_COLLAPSE = 0.2, 0.35  # the parts of the time that is left, where another boundary follows
OWN_FIELDS = "Each ray of the shakedown boundary rests on a computed elastic field, whose error is only estimated."
OF_ONE_RAY = ("First-order", "Both bounds hold for one")  # assumptions that the domain words for itself
YIELDED = "it yields or moves before the two cases act"


@dataclass
class Repeated:
    """`omitted` says why each boundary that was wanted is missing. One that was `asked` for by name is refused."""

    model: Model
    plane: LoadPlane
    wanted: Iterable[str]
    asked: bool
    target: float
    elastic: Outline | None = None
    shakedown: Traced | None = None
    status: str = "converged"
    message: str = ""
    omitted: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)

    def wants(self, name: str) -> bool:
        return name in self.wanted and name not in self.omitted

    def _omit(self, error: ModelError, *names: str) -> None:
        if self.asked:
            raise error
        self.omitted |= dict.fromkeys(names, ": ".join(filter(None, [error.thing, error.cause])))

    def find_elastic(self, deadline: float) -> None:
        """This comes first, since it shows at once whether the model has its stiffnesses."""
        if self.wants("shakedown") and set(self.plane.vary) == {"steady"}:
            self._omit(ModelError("neither case varies", "Let one cycle or reverse"), "shakedown")
        try:
            refuse_one_way(self.model)
        except ModelError as error:
            # Where parts act one way the elastic region need not be convex, so it cannot be traced either.
            self._omit(error, *(name for name in ("elastic", "shakedown") if self.wants(name)))
        if not self.wants("elastic"):
            return
        now = time.perf_counter()
        try:
            self.elastic = elastic_outline(self.model, self.plane, self.target, now + OF_ELASTIC * (deadline - now))
        except ModelError as error:
            self._omit(error, *(name for name in ("elastic", "shakedown") if self.wants(name)))
        else:
            if self.elastic is None:
                self.omitted["elastic"] = YIELDED
            elif not self.elastic.settled:
                self.warnings.append("The elastic boundary is drawn through fewer points than the gap asks for.")

    def find_shakedown(self, solver: str, deadline: float, progress: Callable[[Progress], None] | None) -> None:
        if not self.wants("shakedown"):
            return
        plane, of_ray = self.plane, self.target / (2 if self.model.regions else 10)
        rays = ShakedownRays(self.model, plane, solver, of_ray, deadline, progress)
        tracing = Tracing(rays, plane.signs, np.array(plane.sizes), np.reshape(plane.marks, (-1, 2)), self.target)
        try:
            tracing.run()
        except KeyboardInterrupt:
            rays.interrupted = True
        except ModelError as error:
            self._omit(error, "shakedown")
            return
        self.status = "interrupted" if rays.interrupted else "time-limit" if rays.late else "stalled"
        answers = [answer for answer in tracing.answers if answer.lower]
        if not answers or not any(answer.limit for answer in tracing.answers):
            last = rays.refusal or (tracing.answers[-1].evidence if tracing.answers else None)
            self.omitted["shakedown"] = (last and last.notes["message"].rstrip(".")) or "no ray was finished"
            if not rays.interrupted and last is not None and last.status in ("mechanism", "overloaded", "unbounded"):
                self.status = "converged"
            self.message = "" if self.status == "converged" else "No shakedown boundary could be verified."
            return
        self.shakedown = traced = tracing.traced()
        notes = max(answers, key=lambda answer: answer.aim.all()).evidence.notes
        self.warnings += notes["warnings"]
        self.assumptions += [text for text in notes["assumptions"] if not text.startswith(OF_ONE_RAY)]
        self.assumptions += [OWN_FIELDS] * bool(self.model.regions)
        if traced.gap <= self.target and (WINDOW not in traced.outer.tags or traced.endless) and not rays.interrupted:
            self.status = "converged"
        else:
            cause = {"interrupted": "it was interrupted", "time-limit": "the time limit was reached"}
            self.message = (
                f"Both shakedown polygons are valid, but do not meet within the {self.target:g} asked for: "
                f"{cause.get(self.status, 'they stopped closing')}."
            )
