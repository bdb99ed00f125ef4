"""Check one proof: recompute the bound of each half, and hold the proof's claims against them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from limitpy.certificate import (
    FrameField,
    FrameMechanism,
    JoinedField,
    JoinedMechanism,
    MelanField,
    Proof,
    SlabField,
    SlabMechanism,
    WallField,
    WallMechanism,
)
from limitpy.verify import tolerances
from limitpy.verify.findings import Factors, Findings, Unusable, Work, is_number
from limitpy.verify.frame import FrameChecker

if TYPE_CHECKING:
    from limitpy.model import Model

_RECORDS: dict[str, tuple[type, type]] = {
    "frame": (FrameField, FrameMechanism),
    "slab": (SlabField, SlabMechanism),
    "wall": (WallField, WallMechanism),
    "joined structure": (JoinedField, JoinedMechanism),
}


@dataclass(frozen=True)
class ProofCheck:
    """What a proof shows, whatever it claims. A bound is None where its half is missing or fails a check."""

    lower: float | None
    upper: float | None
    residuals: dict[str, float]
    problems: tuple[str, ...]
    dissipation: float | None = None
    fixed_work: float | None = None
    scaled_work: float | None = None
    moves_freely: bool = False  # the mechanism is sound, and neither strength nor a fixed load resists it


class Checker(Protocol):
    """One kind of structure under one loading."""

    def field(self, field: Any, findings: Findings) -> float:
        """Make the static checks, and return the field's factor."""

    def mechanism(self, mechanism: Any, findings: Findings) -> Work:
        """Make the kinematic checks, and return the mechanism's balance."""


def check_proof(model: Model, proof: Proof) -> ProofCheck:
    """Recompute both bounds of `proof`. Bad evidence is reported in `problems`, never raised.

    A proof whose `lower` and `upper` are None claims nothing, so this also serves to learn what may be claimed.
    """
    if isinstance(proof, Proof) and isinstance(proof.field, MelanField):
        from limitpy.verify.cyclic import check_history

        return check_history(model, [proof.combination], proof, elastic=False)
    general, static, kinematic = Findings(), Findings(), Findings()
    factor, work, upper = None, None, None
    with reporting(general):
        checker = _checker(model, proof)
        if proof.field is not None:
            with reporting(static):
                factor = checker.field(proof.field, static)
        if proof.mechanism is not None:
            with reporting(kinematic):
                work = checker.mechanism(proof.mechanism, kinematic)
                upper = work_factor(work)
    return concluded(proof, general, static, kinematic, factor, work, upper)


def concluded(
    proof: Proof,
    general: Findings,
    static: Findings,
    kinematic: Findings,
    factor: float | None,
    work: Work | None,
    upper: float | None,
) -> ProofCheck:
    """What is left of the two factors after the findings on the whole proof and on each half."""
    lower = None if static.problems else factor
    upper = None if kinematic.problems else upper
    problems = [*general.problems, *static.problems, *kinematic.problems]
    if not general.problems:
        problems += overclaims(proof, lower, upper)
    residuals = {
        kind: max(static.residuals.get(kind, 0.0), kinematic.residuals.get(kind, 0.0))
        for kind in static.residuals | kinematic.residuals
    }
    if work is None:
        return ProofCheck(lower, upper, residuals, tuple(problems))
    free = upper is not None and max(work.dissipation, -work.fixed) <= work.negligible
    return ProofCheck(lower, upper, residuals, tuple(problems), work.dissipation, work.fixed, work.scaled, free)


def overclaims(claimant: Any, lower: float | None, upper: float | None) -> list[str]:
    """Where the `lower` and `upper` of a proof or a certificate say more than the bounds that were proved."""
    problems = []
    for name, claimed, proved, sign in (("lower", claimant.lower, lower, 1), ("upper", claimant.upper, upper, -1)):
        if claimed is None:
            continue
        if not is_number(claimed):
            problems.append(f"the claimed {name} bound is not a finite number")
        elif proved is None:
            evidence = "stress field" if name == "lower" else "mechanism"
            problems.append(f"the {name} bound {claimed:.12g} is claimed without a sound {evidence}")
        elif sign * (claimed - proved) > tolerances.CLAIM * abs(proved):
            problems.append(f"the {name} bound is claimed as {claimed:.12g}, but only {proved:.12g} is proved")
    return problems


@contextmanager
def reporting(findings: Findings) -> Iterator[None]:
    """Turn unusable evidence into a problem. Overflow needs no warning: what is not finite fails its check."""
    try:
        with np.errstate(all="ignore"):
            yield
    except Unusable as error:
        findings.problems.append(str(error))


def work_factor(work: Work) -> float:
    if not work.scaled > 0:
        raise Unusable("the scaled loads do no positive work on the mechanism")
    factor = (work.dissipation - work.fixed) / work.scaled
    if not (math.isfinite(factor) and math.isfinite(work.scaled)):
        raise Unusable("the work of the mechanism is too large to compute")
    return factor


def _checker(model: Model, proof: Proof) -> Checker:
    if not isinstance(proof, Proof):
        raise Unusable("it is not a proof")
    return checker_of(model, proof, *_loading(model, proof))


def checker_of(model: Model, proof: Proof, fixed: Factors, scaled: Factors) -> Checker:
    """The checks of the model's kind of structure, if the halves of the proof are of that kind too."""
    region = "slab" if model.slabs else "wall"
    kind = region if not model.members else "joined structure" if model.regions else "frame"
    halves: dict[str, Any] = {"stress field": proof.field, "mechanism": proof.mechanism}
    for index, (name, half) in enumerate(halves.items()):
        if half is None:
            continue
        if not isinstance(half, _RECORDS[kind][index]):
            raise Unusable(f"the model is a {kind}, but the {name} is not a {kind}'s")
        if isinstance(half, JoinedField | JoinedMechanism) and not (
            isinstance(half.frame, _RECORDS["frame"][index]) and isinstance(half.region, _RECORDS[region][index])
        ):
            raise Unusable(f"the parts of the {name} are not a frame's and a {region}'s")
    if kind == "frame":
        return FrameChecker(model, fixed, scaled)
    # Imported here so that a frame never pays for loading shapely.
    from limitpy.verify.joined import JoinedChecker
    from limitpy.verify.slab import SlabChecker
    from limitpy.verify.wall import WallChecker

    checkers: dict[str, Callable[[Model, Factors, Factors], Checker]] = {"slab": SlabChecker, "wall": WallChecker}
    return checkers.get(kind, JoinedChecker)(model, fixed, scaled)


def _loading(model: Model, proof: Proof) -> tuple[Factors, Factors]:
    """The factors of the load cases that stay fixed, and of those that the load factor multiplies."""
    if not isinstance(proof.combination, str) or proof.combination not in model.combinations:
        raise Unusable(f"the model has no combination {proof.combination!r}")
    combination = model.combinations[proof.combination]
    if proof.corner is None:
        return {}, combination.fixed
    if not isinstance(proof.corner, Integral) or not 0 <= proof.corner < combination.count:
        raise Unusable(f"the combination has no corner {proof.corner!r}")
    return combination.fixed, combination.corner(proof.corner)
