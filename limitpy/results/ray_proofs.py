"""The rays of a load domain as collapse results: each alone, and all of them in one certificate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from limitpy.analysis.domain import Found
from limitpy.analysis.tracing import Answer
from limitpy.certificate import Certificate, Field, JoinedField, MelanField, Proof, RegionMelanField
from limitpy.model.loadings import with_loadings
from limitpy.ranking.naming import mechanism_name
from limitpy.results.boundary import Cause
from limitpy.results.result import Result


def _divided(field: Field, by: float) -> Field:
    if isinstance(field, JoinedField):
        frame, region = field.frame, field.region
        return JoinedField(replace(frame, factor=frame.factor / by), replace(region, factor=region.factor / by))
    assert not isinstance(field, MelanField | RegionMelanField)
    return replace(field, factor=field.factor / by)


def _at_its_end(answer: Answer) -> Proof:
    """The same proof for a combination that is the safe end of the ray, so that its lower bound is 1."""
    proof: Proof = answer.evidence
    if proof.field is None or not answer.lower:
        return proof
    upper = None if proof.upper is None else proof.upper / answer.lower
    return replace(proof, field=_divided(proof.field, answer.lower), lower=1.0, upper=upper)


def of_rays(found: Found, answers: Sequence[Answer]) -> Certificate:
    """One combination for each ray. A lower bound of 1 for them all proves every point between their ends."""
    proofs = [_at_its_end(answer) for answer in answers]
    scaled = {a.evidence.combination: found.plane.factors(a.aim * (a.lower or 1.0)) for a in answers}
    model, names = with_loadings(found.model, found.plane.fixed, scaled), tuple(scaled)
    lower = 1.0 if all(answer.lower for answer in answers) else None
    upper = min((proof.upper for proof in proofs if proof.upper is not None), default=None)
    if any(answer.blocked for answer in answers):
        status, lower, upper = "mechanism", None, None
    elif upper is None:
        status = "interrupted"  # It is the one status that claims a lower bound alone.
    else:
        status = "converged" if lower else "upper-bound"
    if found.plane.fixed:
        proofs.append(replace(found.alone, combination=names[0]))
    notes = {"assumptions": list(found.assumptions), "warnings": list(found.warnings)}
    return Certificate(model, status, names, tuple(proofs), lower, upper, notes)


def cause(found: Found, answer: Answer) -> Cause:
    result = Result(of_rays(found, [answer]))
    if found.model.regions:
        return Cause(None, answer.evidence.combination, (), result)
    hinges = result.mechanism.hinges
    if answer.blocked:
        return Cause("free motion", answer.evidence.combination, hinges, result)
    # A hinge may travel along its member, or stretch more as it turns, without making another mechanism.
    senses = frozenset(
        (hinge.node or hinge.member, hinge.node is None, (hinge.rotation or hinge.weak_rotation or hinge.extension) > 0)
        for hinge in hinges
    )
    return Cause(mechanism_name(found.model, answer.evidence.mechanism), senses, hinges, result)
