"""The notes of a certificate. They may come from any file, so whatever has the wrong form is left out."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import Any

from limitpy.progress import Progress


def _number(value: Any) -> float | None:
    finite = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= sys.float_info.max
    return float(value) if finite else None


@dataclass(frozen=True)
class Notes:
    values: Any

    def get(self, key: str, kind: type) -> Any:
        """The note if it is of this kind, and otherwise an empty one."""
        value = self.values.get(key) if isinstance(self.values, dict) else None
        return value if isinstance(value, kind) else kind()

    def within(self, key: str) -> Notes:
        return Notes(self.get(key, dict))

    def number(self, key: str) -> float | None:
        return _number(self.values.get(key)) if isinstance(self.values, dict) else None

    def sentences(self, key: str) -> tuple[str, ...]:
        return tuple(entry for entry in self.get(key, list) if isinstance(entry, str))

    def numbers(self, key: str) -> dict[str, float | None]:
        return {name: _number(value) for name, value in self.get(key, dict).items()}

    def history(self) -> tuple[Progress, ...]:
        return tuple(
            Progress(
                step.get("combination", str),
                step.get("fixed_alone", bool),
                seconds,
                step.number("lower"),
                step.number("upper"),
                step.get("size", int),
            )
            for step in map(Notes, self.get("history", list))
            if (seconds := step.number("seconds")) is not None
        )
