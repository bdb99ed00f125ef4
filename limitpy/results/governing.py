"""Which of a certificate's proofs a result shows, and the part of a certificate that speaks for one combination."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

from limitpy.certificate import Certificate, JoinedField, JoinedMechanism, MelanField, Proof
from limitpy.errors import ModelError
from limitpy.model.frozen import FrozenMap
from limitpy.results.notes import Notes
from limitpy.verify import ProofCheck, check_proof
from limitpy.verify.claims import BOUNDED, BRACKETED, STATUSES

MOVING = ("mechanism", "overloaded")  # These have a mechanism to show, but no bounds.

Half = TypeVar("Half")


class Factors(NamedTuple):
    """Factors on the load cases: those that stay as they are, and those that the load factor multiplies."""

    fixed: Mapping[str, float]
    scaled: Mapping[str, float]

    def at(self, factor: float) -> dict[str, float]:
        """The factor on each case at this load factor."""
        cases = {**self.fixed, **self.scaled}
        return {case: self.fixed.get(case, 0.0) + factor * self.scaled.get(case, 0.0) for case in cases}


def _weakest(proofs: Iterable[Proof]) -> Proof | None:
    def bounds(proof: Proof) -> list[float]:
        return [math.inf if bound is None else bound for bound in (proof.upper, proof.lower)]

    return min(proofs, key=bounds, default=None)


def pattern_proof(certificate: Certificate) -> Proof | None:
    """The proof of the user's own pattern. It comes last, if the notes name one."""
    last = certificate.proofs[-1] if certificate.proofs else None
    named = Notes(certificate.notes).within("pattern").get("name", str) in certificate.model.patterns
    return last if named and last and last.field is None and last.upper is not None else None


@dataclass(frozen=True)
class Governing:
    """The loading with the least upper bound, or the one that explains why there is no bracket."""

    certificate: Certificate

    @cached_property
    def proof(self) -> Proof | None:
        certificate, pattern = self.certificate, pattern_proof(self.certificate)
        proofs = [p for p in certificate.proofs if p.combination in certificate.combinations and p is not pattern]
        proofs = [proof for proof in proofs if not isinstance(proof.field, MelanField)]
        noted = Notes(certificate.notes).get("governing", str)
        if certificate.upper is None and noted in certificate.combinations:
            proofs = [proof for proof in proofs if proof.combination == noted]
        if certificate.status != "mechanism":
            proofs = [proof for proof in proofs if (proof.corner is None) == (certificate.status == "overloaded")]
        return _weakest(proofs)

    @property
    def combination(self) -> str:
        names, noted = self.certificate.combinations, Notes(self.certificate.notes).get("governing", str)
        if self.proof is not None:
            return self.proof.combination
        return noted if noted in names else next(iter(names), "")

    @cached_property
    def factors(self) -> Factors:
        combination = self.certificate.model.combinations.get(self.combination)
        corner = 0 if self.proof is None else self.proof.corner
        if combination is not None and corner is None:
            return Factors(FrozenMap(), combination.fixed)
        if combination is None or corner is None or not 0 <= corner < combination.count:
            raise unsound("it names a loading that its model does not have")
        return Factors(combination.fixed, FrozenMap(combination.corner(corner)))

    @cached_property
    def shown(self) -> Proof:
        """The proof without any half that backs no claim, such as the field of a structure that carries nothing."""
        certificate, proof = self.certificate, self.proof or Proof(self.combination, 0, None, None, None, None)
        moves = certificate.upper is not None or certificate.status in MOVING
        field = proof.field if certificate.lower is not None else None
        return replace(proof, field=field, mechanism=proof.mechanism if moves else None, lower=None, upper=None)

    def accepted(self, kind: type[Half]) -> Half:
        """The field or the mechanism, or a part of one. Arrays may come from any file, so the verifier goes first."""
        if self.check.problems:
            raise unsound(self.check.problems[0])
        halves = self.shown.field, self.shown.mechanism
        parts = [x for half in halves if isinstance(half, JoinedField | JoinedMechanism) for x in vars(half).values()]
        return next(half for half in (*halves, *parts) if isinstance(half, kind))

    @cached_property
    def check(self) -> ProofCheck:
        return check_proof(self.certificate.model, self.shown)


def unsound(problem: str) -> ModelError:
    return ModelError(f"the result is not sound, so it cannot be shown: {problem}", "Run the analysis again")


def restricted(certificate: Certificate, name: str) -> Certificate:
    """The certificate that one combination would have by itself."""
    if name not in certificate.model.combinations:
        raise unsound(f"its model has no combination {name!r}")
    proofs = tuple(proof for proof in certificate.proofs if proof.combination == name)
    pattern = pattern_proof(certificate)
    corners = [proof for proof in proofs if proof.corner is not None and proof is not pattern]
    lowers = {proof.corner: proof.lower for proof in corners if proof.lower is not None}
    complete = len(lowers) == certificate.model.combinations[name].count
    shared = [proof.lower for proof in corners if isinstance(proof.field, MelanField) and proof.lower is not None]
    lower = max(shared) if shared else min(lowers.values()) if complete else None
    upper = min((proof.upper for proof in corners if proof.upper is not None), default=None)

    notes = Notes(certificate.notes)
    outcome, bracketed = notes.within("outcomes").within(name), lower is not None and upper is not None
    status = outcome.get("status", str)
    if status not in STATUSES or (status in BRACKETED and not bracketed):
        status = _likely_status(certificate, name, bracketed)
    if status not in BOUNDED:
        lower = upper = None
    history = [step for step in notes.get("history", list) if Notes(step).get("combination", str) == name]
    own = {"governing": name, "message": outcome.get("message", str), "outcomes": {}, "history": history}
    if pattern is not None and pattern.combination != name:
        own["pattern"] = {}
    plastic = certificate.plastic and restricted(certificate.plastic, name)
    return Certificate(
        certificate.model,
        status,
        (name,),
        proofs,
        lower,
        upper,
        certificate.notes | own,
        plastic=plastic,
        passage=certificate.passage,
    )


def _likely_status(certificate: Certificate, name: str, bracketed: bool) -> str:
    """What the whole says about one combination, where the notes do not."""
    if certificate.status in BRACKETED:
        return certificate.status if bracketed else "unbounded"
    if certificate.status in ("interrupted", "unbounded", "upper-bound") or name == Governing(certificate).combination:
        return certificate.status
    return "stalled" if bracketed else "solver-failed"
