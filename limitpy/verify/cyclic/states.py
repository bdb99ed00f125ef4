"""The states that some combinations allow, as factors on the load cases that they use."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from limitpy.arrays import Floats
from limitpy.verify import tolerances
from limitpy.verify.findings import Unusable, floats, indices

if TYPE_CHECKING:
    from limitpy.model import Model


@dataclass(frozen=True)
class States:
    """One row for each combination, and one column for each case."""

    cases: list[str]
    row: dict[int, int]  # by the place of a combination in the model
    fixed: Floats
    low: Floats
    high: Floats

    def reach(self, factor: float) -> Floats:
        """The largest size that each case takes."""
        return (np.abs(self.fixed) + abs(factor) * np.maximum(np.abs(self.low), np.abs(self.high))).max(axis=0)

    def boxes(self, factor: float) -> Iterator[Floats]:
        """For each combination (1 + ranges, cases): its middle state, and how far each range moves it either way."""
        for fixed, low, high in zip(self.fixed, self.low, self.high, strict=True):
            yield np.vstack([fixed + factor * (low + high) / 2, factor * np.diag(high - low)[high > low] / 2])

    def swings(self, factor: float) -> Iterator[Floats]:
        """The same for half of the difference between any two states."""
        boxes = list(self.boxes(factor))
        for index, box in enumerate(boxes):
            yield np.vstack([0 * box[0], box[1:]])
            for other in boxes[:index]:
                yield np.vstack([box[0] - other[0], box[1:], other[1:]]) / 2

    def visited(self, cycle: Any) -> tuple[Floats, Floats]:
        """The fixed and the scaled factors (steps, cases) of the states of a cycle, which must be among these."""
        combination = indices(cycle.combination, "the cycle's combinations", 1 << 31, None).tolist()
        if not set(combination) <= set(self.row):
            raise Unusable("the cycle passes through a combination that is not in the history")
        rows = np.array([self.row[index] for index in combination], int)
        given = floats(cycle.factors, "the cycle's factors", len(rows), len(self.cases))
        low, high = self.low[rows], self.high[rows]
        scaled = np.clip(given, low, high)
        if (outside := np.abs(given - scaled) > tolerances.CLAIM * np.maximum(np.abs(low), np.abs(high))).any():
            raise Unusable(f"the cycle takes case {self.cases[np.nonzero(outside)[1][0]]!r} outside its range")
        return self.fixed[rows], scaled


def read_states(model: Model, names: Sequence[str], alone: bool) -> States:
    """With `alone`, the fixed loads are the scaled ones and there are no others."""
    table = np.zeros((3, len(names), len(model.loads)))
    column = {case: index for index, case in enumerate(model.loads)}
    for row, name in enumerate(names):
        for case, size in model.combinations[name].fixed.items():
            table[0, row, column[case]] = size
        for case, ends in model.combinations[name].scaled.items():
            table[1:, row, column[case]] = ends
    used = np.abs(table).max(axis=(0, 1)) > 0
    fixed, low, high = table[:, :, used]
    cases = [case for case, index in column.items() if used[index]]
    rows = {list(model.combinations).index(name): row for row, name in enumerate(names)}
    return States(cases, rows, *((0 * fixed, fixed, fixed) if alone else (fixed, low, high)))
