"""The user's own pattern of yield lines, beside the bounds of the result that holds it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from limitpy.certificate import Certificate, Proof
from limitpy.model.frozen import FrozenMap
from limitpy.results.governing import Governing
from limitpy.results.notes import Notes
from limitpy.results.slab_motion import FoldMechanism, SlabMotionReader
from limitpy.rounding import outward


@dataclass(frozen=True)
class OwnPattern:
    """A pattern at its best. Its `factor` is an upper bound, which lies above the true one by a part between
    `above_upper` and `above_lower`. Each of those is None where the result has no such bound above zero.
    """

    name: str
    combination: str
    factor: float
    parameters: Mapping[str, float]
    above_upper: float | None
    above_lower: float | None
    mechanism: FoldMechanism = field(repr=False)

    def __str__(self) -> str:
        values = ", ".join(f"{name} = {value:.5g}" for name, value in self.parameters.items())
        text = f"Pattern {self.name!r}: factor {outward(None, self.factor)[1]}" + f" at {values}" * bool(values)
        text += f" in combination {self.combination!r}" * (self.combination != "default")
        if self.above_upper is None:
            return text
        if self.above_lower is None:
            return f"{text}, {self.above_upper:.2%} above the upper bound"
        return f"{text}, {self.above_upper:.2%} to {self.above_lower:.2%} above the collapse factor"


class PatternReader:
    def __init__(self, certificate: Certificate, proof: Proof) -> None:
        self._certificate, self._proof = certificate, proof
        alone = replace(certificate, status="upper-bound", proofs=(proof,), lower=None, upper=proof.upper, notes={})
        self.motion = SlabMotionReader(Governing(alone))

    @cached_property
    def pattern(self) -> OwnPattern:
        certificate, factor = self._certificate, self._proof.upper or 0.0
        notes = Notes(certificate.notes).within("pattern")
        parameters = FrozenMap(
            (name, value) for name, value in notes.numbers("parameters").items() if value is not None
        )
        upper, lower = (
            max(factor / bound - 1, 0.0) if bound is not None and bound > 0 else None
            for bound in (certificate.upper, certificate.lower)
        )
        name, combination = notes.get("name", str), self._proof.combination
        return OwnPattern(name, combination, factor, parameters, upper, lower, self.motion.mechanism)

    def to_dict(self) -> dict[str, Any]:
        return vars(self.pattern) | {"parameters": dict(self.pattern.parameters), "mechanism": self.motion.to_dict()}
