"""What the proofs of a shakedown result must add up to."""

from __future__ import annotations

from limitpy.certificate import Certificate, Proof
from limitpy.verify import tolerances
from limitpy.verify.proofs import ProofCheck


def history_lower(certificate: Certificate, checked: list[tuple[Proof, ProofCheck]]) -> tuple[float | None, list[str]]:
    """The factor up to which the structure shakes down, or else what is missing to show one.

    The factors that have a residual field form an interval, so it is enough to prove its two ends.
    """
    whole, alone = (
        [found.lower for proof, found in checked if (proof.corner is None) == kind and found.lower is not None]
        for kind in (False, True)
    )
    gaps = [] if whole else ["no sound residual field is given"]
    fixed = any(any(certificate.model.combinations[name].fixed.values()) for name in certificate.combinations)
    if fixed and max(alone, default=0.0) < 1 - tolerances.CLAIM:
        gaps.append("no sound residual field shows that the structure shakes down under the fixed loads alone")
    return (None if gaps else max(whole)), gaps


def foreign_collapse(certificate: Certificate) -> bool:
    """Whether the collapse result that comes with this one is about anything else."""
    beside = certificate.collapse
    return not (
        isinstance(beside, Certificate)
        and (beside.analysis, beside.collapse) == ("collapse", None)
        and beside.subject == certificate.subject
    )
