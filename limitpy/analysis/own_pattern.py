"""The user's own pattern in a run: the first mechanism of its loading, and a further proof in the certificate."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from limitpy.analysis.bracket import Bracket
from limitpy.analysis.layout_search import rigid_step
from limitpy.analysis.run import Run
from limitpy.analysis.search import Effort, Field, Loading, Search, Step
from limitpy.certificate import Certificate
from limitpy.patterns import Fitting, Trial
from limitpy.verify.claims import BOUNDED

SHARE = 0.5  # of the time limit: the most that the parameters may take


class _Led:
    """A search that is given the pattern first, so that its upper bound is never the worse of the two."""

    def __init__(self, search: Search, trial: Trial) -> None:
        self._search, self._trial = search, trial
        self.margin, self.warnings = search.margin, search.warnings

    def steps(self, loading: Loading, effort: Effort, safe: Field | None) -> Iterator[Step]:
        if (loading.combination, loading.corner) == (self._trial.combination, self._trial.corner):
            yield rigid_step(self._trial.upper)
        yield from self._search.steps(loading, effort, safe)


class OwnPattern:
    """Making it optimises the pattern in the run's time, and hands the best to the run. Ctrl-C interrupts the run."""

    def __init__(self, run: Run, name: str, combinations: Sequence[str]) -> None:
        self._fitting = fitting = Fitting(run.model, name, combinations)
        deadline = run.started + SHARE * (run.deadline - run.started)
        try:
            fitting.optimise(lambda: time.perf_counter() > deadline)
        except KeyboardInterrupt:
            run.interrupted = True
        best = fitting.best
        combination = run.model.combinations[best.combination]
        loading = Loading(best.combination, best.corner, combination.fixed, combination.corners()[best.corner])
        self.bracket = Bracket(run.model, loading, run.search.margin)
        self.bracket.tighten(rigid_step(best.upper))
        if not self.bracket.recheck():
            raise run.model.error(("patterns", name), f"its mechanism failed the recheck: {self.bracket.rejections[0]}")
        self._warnings = fitting.warnings()
        run.search = _Led(run.search, best)

    def added_to(self, certificate: Certificate) -> Certificate:
        """The certificate with the pattern as its last proof, unless the structure has no collapse factor."""
        if certificate.status not in BOUNDED:
            return certificate
        notes = {
            "pattern": {"name": self._fitting.name, "parameters": dict(self._fitting.best.parameters)},
            "warnings": [*certificate.notes["warnings"], *self._warnings],
        }
        return replace(certificate, proofs=(*certificate.proofs, self.bracket.proof), notes=certificate.notes | notes)
