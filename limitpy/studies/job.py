"""The work of one row, wherever it runs."""

from __future__ import annotations

import hashlib
import json
import pickle
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from limitpy.errors import ModelError
from limitpy.studies.cells import cells_of
from limitpy.studies.search import Search
from limitpy.studies.subject import Built, Varied

BUILT = "study"  # the cell in which a row brings back the digest of the model that a function built
FAILED = ("bad-input", "failed", "crashed", "solver-failed")


def digest(*things: Any) -> str:
    return hashlib.sha256(json.dumps(things, default=repr).encode()).hexdigest()[:12]


@dataclass(frozen=True)
class Job:
    subject: Varied | Built
    analysis: Callable[..., Any]
    options: Mapping[str, Any]
    columns: tuple[str, ...]
    sensitivities: bool
    search: Search | None

    def start(self, row: Mapping[str, Any]) -> dict[str, Any]:
        """The values of the first model that a row solves."""
        return {**row, self.search.name: self.search.first} if self.search else dict(row)

    def built(self, row: Mapping[str, Any]) -> str:
        return digest(self.subject(self.start(row)).to_dict()) if isinstance(self.subject, Built) else ""

    def __call__(self, row: Mapping[str, Any]) -> dict[str, Any]:
        """The cells of the row, with its parameters. A failure is one of the things that they can say."""
        from limitpy.analysis.schedule import in_turn

        started, built, values = time.perf_counter(), "", dict(row)
        try:
            built = self.built(row)
            with in_turn():
                if (search := self.search) is None:
                    cells = self._solved(row)
                else:
                    values[search.name], cells = search.run(lambda value: self._solved({**row, search.name: value}))
        except ModelError as error:
            cells = {"status": "bad-input", "message": str(error)}
        except (Exception, SystemExit) as error:
            cells = {"status": "failed", "message": f"{type(error).__name__}: {error}"}
        return self.beside(values, cells) | {"seconds": round(time.perf_counter() - started, 3), BUILT: built}

    def beside(self, row: Mapping[str, Any], cells: Mapping[str, Any]) -> dict[str, Any]:
        """The parameters, and then the cells. A cell that has the name of one of those makes way."""
        taken = {"row", BUILT, *row}
        parameters = {name: self.subject.recorded(name, value) for name, value in row.items()}
        return parameters | {f"result.{key}" if key in taken else key: value for key, value in cells.items()}

    def _solved(self, row: Mapping[str, Any]) -> dict[str, Any]:
        cells = cells_of(self.analysis(self.subject(row), **self.options), self.columns, self.sensitivities)
        if cells["status"] == "interrupted":
            raise KeyboardInterrupt
        return cells


@lru_cache(maxsize=1)
def _unpacked(packed: bytes) -> Job:
    job: Job = pickle.loads(packed)
    return job


def run_row(packed: bytes, row: Mapping[str, Any]) -> dict[str, Any]:
    """What a worker is sent. The job is unpacked once for all its rows."""
    return _unpacked(packed)(row)
