"""The exit codes, and how a status or a required factor leads to one."""

from __future__ import annotations

from enum import IntEnum
from typing import TYPE_CHECKING

from limitpy.cli.terminal import Terminal
from limitpy.rounding import bound_text

if TYPE_CHECKING:
    from limitpy.certificate import Certificate


class Exit(IntEnum):
    OK = 0
    NOT_PROVED = 1
    BAD_INPUT = 2
    NO_FACTOR = 3
    SOLVER_FAILED = 4
    INTERRUPTED = 130


BY_STATUS = {
    "converged": Exit.OK,
    "time-limit": Exit.OK,
    "stalled": Exit.OK,
    "upper-bound": Exit.OK,
    "singular": Exit.OK,
    "mechanism": Exit.NO_FACTOR,
    "overloaded": Exit.NO_FACTOR,
    "unbounded": Exit.NO_FACTOR,
    "unstable": Exit.NO_FACTOR,
    "solver-failed": Exit.SOLVER_FAILED,
    "interrupted": Exit.INTERRUPTED,
}


def judge(
    terminal: Terminal,
    required: float | None,
    lower: float | None,
    upper: float | None,
    certificate: Certificate | None = None,
) -> Exit:
    """Say whether the lower bound meets `--require`, and if not, whether a narrower bracket could.

    If the certificate's model has stability limits, its critical and divergence factors must meet it too.
    """
    if required is None:
        return Exit.OK
    if certificate is not None and certificate.model.stability and (upper is None or upper >= required):
        from limitpy.results.critical_factors import CriticalFactors

        if shortfall := CriticalFactors.of(certificate).shortfall(required):
            terminal.error(f"The required factor {required:.15g} is not met: {shortfall}.")
            return Exit.NOT_PROVED
    if lower is not None and lower >= required:
        terminal.note(f"The required factor {required:.15g} is met.")
        return Exit.OK
    if upper is not None and upper < required:
        cause = "even the upper bound is below it"
    elif lower is None:
        cause = "there is no lower bound"
    else:
        cause = f"the lower bound is {bound_text(lower, up=False, digits=9)}. A narrower bracket may still prove it"
    terminal.error(f"The required factor {required:.15g} is not met: {cause}.")
    return Exit.NOT_PROVED
