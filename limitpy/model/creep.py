"""Ageing creep: the law of a material, and the loads that stay on. Times are in years."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias

from limitpy.errors import ModelError
from limitpy.model import values
from limitpy.model.quantities import Number, plainly
from limitpy.model.record import Record

_YEARS = {"": 1.0, "year": 1.0, "month": 1 / 12, "week": 7 / 365.25, "day": 1 / 365.25}


def _read_time(value: Any) -> float:
    number, unit = values.number_and_unit(value)
    if (size := _YEARS.get(unit.lower().removesuffix("s") or unit)) is None:
        raise ModelError(f"{unit!r} is not a unit of time here", "Use days, weeks, months or years")
    if number < 0:
        raise ModelError("a time cannot be negative")
    return number * size


def _read_share(value: Any) -> float:
    if not 0 <= (share := values.pure_number(value)) <= 1:
        raise ModelError(f"the share of a case that stays on is from 0 to 1, not {share:g}")
    return share


def _read_sustained(value: Any) -> Mapping[str, float]:
    if not isinstance(value, Mapping):
        value = dict.fromkeys(values.each(value if values.is_list(value) else [value], values.name), 1.0)
    if not value:
        raise ModelError("it names no load case", "Write it like {dead: 1, live: 0.3}")
    return values.table(value, _read_share)


Time: TypeAlias = Annotated[float, plainly(_read_time)]


@dataclass(frozen=True)
class CreepLaw(Record):
    """φ(t) = `alpha` (1 − exp(−`beta` t)) at the age t. The loads come on at `age`."""

    alpha: Number
    beta: Number = 1.0
    age: Time = 0.0

    def _check(self, given: Collection[str], scope: Any) -> None:
        if not 0 <= self.alpha <= 20:
            raise ModelError("it must be from 0 to 20", "Concrete has 2 to 3", where=("alpha",))
        if self.beta <= 0:
            raise ModelError("it must be greater than zero", "Concrete has 1, for one a year", where=("beta",))


@dataclass(frozen=True)
class Creep(Record):
    """The share of each case that is `sustained`, or all of every case; for a `duration`, or for ever."""

    sustained: Annotated[Mapping[str, float], plainly(_read_sustained)] | None = None
    duration: Time | None = None

    def _check(self, given: Collection[str], scope: Any) -> None:
        if not given:
            raise ModelError("it is empty", "Give `sustained` or `duration`, or remove it")
        if self.duration == 0:
            raise ModelError("it must be greater than zero", "Leave it out for ever", where=("duration",))
