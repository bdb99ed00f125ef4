"""The result of a collapse analysis."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike

from limitpy.certificate import Certificate
from limitpy.io import result_file


@dataclass(frozen=True, eq=False)
class Result:
    certificate: Certificate

    @property
    def status(self) -> str:
        return self.certificate.status

    @property
    def lower(self) -> float | None:
        return self.certificate.lower

    @property
    def upper(self) -> float | None:
        return self.certificate.upper

    def save(self, path: str | PathLike[str]) -> None:
        result_file.write(self.certificate, path)
