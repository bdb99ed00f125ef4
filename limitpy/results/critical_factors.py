"""The critical factors in the notes of a result with stability limits. They are estimates, and are not rechecked."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from limitpy.certificate import Certificate
from limitpy.results.notes import Notes


def least(values: Iterable[float | None]) -> float | None:
    return min((value for value in values if value is not None), default=None)


@dataclass(frozen=True)
class CriticalFactors:
    combinations: dict[str, Notes]
    unavailable: str  # why the model can have none

    @classmethod
    def of(cls, certificate: Certificate) -> CriticalFactors:
        notes = Notes(certificate.notes).within("stability")
        found = {name: notes.within("combinations").within(name) for name in certificate.combinations}
        return cls(found, notes.get("unavailable", str))

    @property
    def checked(self) -> bool:
        return all(each.get("settled", bool) for each in self.combinations.values())

    def lowest(self, key: str) -> float | None:
        """Of the "critical" or the "divergence" factors."""
        return least(each.number(key) for each in self.combinations.values())

    def shortfall(self, required: float) -> str | None:
        """Why they do not meet the required factor, if they do not."""
        for key, name in (("divergence", "divergence"), ("critical", "elastic critical")):
            if (factor := self.lowest(key)) is not None and factor < required:
                return f"the {name} factor is about {factor:.6g}"
        return None if self.checked or self.unavailable else "the critical factor was not found"
