"""Buckling as a side constraint: the column law of a model, and the buckling lengths of a member."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from limitpy.errors import ModelError
from limitpy.model.quantities import Distance, Number, one_of
from limitpy.model.record import Record

WAYS = ("strong", "weak", "lateral")


@dataclass(frozen=True)
class Stability(Record):
    """`columns` names the law that turns an elastic critical force into a capacity."""

    columns: Annotated[str, one_of("euler", "rankine", "tetmajer", "engesser", "karman", "en1993", "aisc")]

    @classmethod
    def _long_form(cls, data: Any) -> Any:
        return {"columns": data} if isinstance(data, str) else data


@dataclass(frozen=True)
class BucklingLength(Record):
    """For buckling about the `strong` and the `weak` axis, and `lateral`-torsional. 0 is a member held all along.

    `all` serves for any of them that is left out. `C1` multiplies the critical moment, for a moment that varies.
    """

    all: Distance | None = None
    strong: Distance | None = None
    weak: Distance | None = None
    lateral: Distance | None = None
    C1: Number | None = None

    @classmethod
    def _long_form(cls, data: Any) -> Any:
        return data if isinstance(data, Mapping) else {"all": data}

    def _words(self) -> Any:
        words = super()._words()
        return words["all"] if list(words) == ["all"] else words

    def _check(self, given: Collection[str], scope: Any) -> None:
        if not given:
            raise ModelError("it gives no length", "Write one length, or some of `strong`, `weak` and `lateral`")
        if self.C1 is not None and not 0 < self.C1 <= 5:
            mend = "It is 1 for a uniform moment, and 1.13 for a uniform load on a simple span"
            raise ModelError("it must be greater than 0 and at most 5", mend, where=("C1",))

    def stated(self, way: str) -> float | None:
        own: float | None = getattr(self, way)
        return self.all if own is None else own
