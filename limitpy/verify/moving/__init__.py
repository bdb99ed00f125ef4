"""Check what a result claims about the whole passage of its moving loads.

The certificate itself is an ordinary one, about the loads standing at some positions. That proves its upper bound. Its
lower bound needs the evidence for all the other positions too.
"""

from __future__ import annotations

import math
from dataclasses import replace
from numbers import Integral
from typing import TYPE_CHECKING

from limitpy.certificate import Certificate, Crossing, FrameCases, MelanField, Passage, Proof, Sample
from limitpy.model.parking import Position, mover, parked
from limitpy.verify.findings import Findings, Unusable, is_number
from limitpy.verify.proofs import check_proof, overclaims, reporting

if TYPE_CHECKING:
    from limitpy.model import Model


def check_position(model: Model, position: Position) -> None:
    name, leg, part = position
    if not (isinstance(name, str) and name in model.combinations):
        raise Unusable(f"the model has no combination {name!r}")
    case = mover(model, name)
    on_route = case is not None and isinstance(leg, Integral) and 0 <= leg < len(model.route(case).legs)
    if not (is_number(part) and 0 <= part <= 1 and (on_route or (case is None and leg is None))):
        raise Unusable(f"a position of combination {name!r} is not on the route of its moving load")


def check_passage(certificate: Certificate, lower: float | None) -> tuple[float | None, Findings]:
    """What is left of the certificate's own proved lower bound when the loads move."""
    findings, passage = Findings(), certificate.passage
    with reporting(findings):
        if not isinstance(passage, Passage):
            raise Unusable("it is not the record of one")
        for position in passage.positions:
            check_position(passage.model, position)
        standing = parked(passage.model, passage.positions)
        whole = certificate.analysis == "collapse" or tuple(standing.combinations) == tuple(certificate.combinations)
        if standing != certificate.model or not whole:
            raise Unusable("the result is not about its moving loads standing at its positions")
        check = _collapse if certificate.analysis == "collapse" else _shakedown
        proved = check(certificate, passage, findings)
        if not findings.problems:
            return (None if lower is None or proved is None else min(lower, proved)), findings
    return None, findings


def _collapse(certificate: Certificate, passage: Passage, findings: Findings) -> float | None:
    if len(passage.positions) != len(passage.combinations):
        raise Unusable("a collapse result has one position for each combination")
    lowers = []
    for position in passage.positions:
        if position.leg is not None and position.combination in certificate.combinations:
            name, check = position.combination, _sampled if passage.model.regions else _crossed
            lowers.append(lower := check(passage, name, findings))
            for proof in certificate.proofs:
                if proof.combination == name and proof.corner is not None:
                    findings.problems += overclaims(replace(proof, upper=None), lower, None)
    return _least(lowers)


def _least(lowers: list[float | None]) -> float | None:
    return None if None in lowers else min((lower for lower in lowers if lower is not None), default=math.inf)


def _crossed(passage: Passage, name: str, findings: Findings) -> float | None:
    from limitpy.verify.moving.crossing import Crossed

    own = {each.corner: each for each in passage.crossings if isinstance(each, Crossing) and each.combination == name}
    count = passage.model.combinations[name].count
    if len(own) != count or set(own) != set(range(count)):
        return None
    crossed = Crossed(passage.model, name)
    return min(crossed.check(crossing, findings) for crossing in own.values())


def _sampled(passage: Passage, name: str, findings: Findings) -> float | None:
    lowers: list[float | None] = []
    for sample in passage.samples:
        if not (isinstance(sample, Sample) and all(isinstance(proof, Proof) for proof in sample.proofs)):
            raise Unusable("a sample is not a position with its proofs")
        if sample.position.combination == name:
            check_position(passage.model, sample.position)
            model, proofs = parked(passage.model, [sample.position]), sample.proofs
            if len(proofs) != model.combinations[name].count or any(p.corner != i for i, p in enumerate(proofs)):
                raise Unusable("a sampled position lacks a field for some corner")
            for found in (check_proof(model, proof) for proof in proofs):
                findings.problems += [f"{[*model.loads][-1]}: {text}" for text in found.problems]
                lowers.append(found.lower)
    return _least(lowers) if lowers else None


def _shakedown(certificate: Certificate, passage: Passage, findings: Findings) -> float | None:
    """With slabs or walls, the certificate's own positions are the samples."""
    if passage.model.regions:
        return math.inf
    fields = [proof.field for proof in certificate.proofs if proof.corner is not None and proof.field is not None]
    if not (fields and isinstance(passage.influence, FrameCases)):
        return None
    from limitpy.verify.moving.history import Passing

    passing = Passing(passage.model, passage.combinations, passage.influence)
    for field in fields:
        if not isinstance(field, MelanField):
            raise Unusable("the stress field speaks for one state only")
        passing.check(field.residual, findings)
    return math.inf
