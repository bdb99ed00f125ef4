"""Combinations of load cases."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Any, TypeAlias

from limitpy.errors import ModelError
from limitpy.model import values
from limitpy.model.frozen import FrozenMap
from limitpy.model.quantities import plainly
from limitpy.model.record import Record

MOST_RANGES = 10  # Each corner is solved, and every range doubles their number.

Factor: TypeAlias = float | tuple[float, float]

_NO_CASES: FrozenMap[Any] = FrozenMap()


def _read_factor(value: Any) -> Factor:
    if not values.is_list(value):
        return values.pure_number(value)
    ends = values.each(value, values.pure_number)
    if len(ends) != 2:
        raise ModelError(f"expected a factor or a range [low, high], found {values.shown(ends)}")
    low, high = ends
    if low > high:
        raise ModelError("the range runs backwards", f"Write [{high:g}, {low:g}]")
    return low, high


@dataclass(frozen=True)
class Combination(Record):
    """Factors on load cases. `fixed` loads stay as they are, and the load factor multiplies the `scaled` ones."""

    fixed: Annotated[Mapping[str, float], plainly(lambda value: values.table(value, values.pure_number))] = _NO_CASES
    scaled: Annotated[Mapping[str, Factor], plainly(lambda value: values.table(value, _read_factor))] = _NO_CASES

    def _check(self, given: Collection[str], scope: Any) -> None:
        if not self.scaled:
            mend = "Put at least one case under `scaled`, as in {scaled: {live: 1}}"
            raise ModelError("it has no loads for the load factor to multiply", mend)
        ranges = sum(isinstance(factor, tuple) for factor in self.scaled.values())
        if ranges > MOST_RANGES:
            cause = f"it has {ranges} ranges, and at most {MOST_RANGES} can be solved corner by corner"
            raise ModelError(cause, "Merge cases that vary together, or give some one factor", where=("scaled",))

    def corners(self) -> tuple[dict[str, float], ...]:
        """The factors on the scaled cases at each corner of the ranges. The last range varies fastest, low first."""
        ends = (factor if isinstance(factor, tuple) else (factor,) for factor in self.scaled.values())
        return tuple(dict(zip(self.scaled, corner, strict=True)) for corner in product(*ends))
