"""What the views of every kind of structure have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from limitpy.errors import suggestion
from limitpy.results.governing import Governing

View = TypeVar("View")


@dataclass(frozen=True, eq=False)
class Mechanism:
    """The mechanism of the upper bound, scaled so that its largest displacement is 1.

    Its load factor is (dissipation − fixed_work) / scaled_work.
    """

    dissipation: float
    fixed_work: float
    scaled_work: float


class Forces(Mapping[str, View]):
    """The field of the lower bound, by member or by slab. It carries the scaled loads times `factor`.

    Outside the mechanism it is one safe field among many, and not the one that the structure would really have.
    """

    def __init__(self, factor: float, names: Iterable[str], view: Callable[[int], View]) -> None:
        self._factor, self._index, self._view = factor, {name: index for index, name in enumerate(names)}, view

    @property
    def factor(self) -> float:
        return self._factor

    def __getitem__(self, name: str) -> View:
        return self._view(index_of(name, self._index))

    def __contains__(self, name: object) -> bool:
        return name in self._index

    def __iter__(self) -> Iterator[str]:
        return iter(self._index)

    def __len__(self) -> int:
        return len(self._index)

    def __repr__(self) -> str:
        return f"<Forces of the lower bound at a factor of {self.factor:.6g}; parts: {len(self)}>"


def index_of(name: str, index: Mapping[str, int]) -> int:
    if name not in index:
        raise KeyError(f"there is no {name!r}. {suggestion(str(name), index)}")
    return index[name]


class Field(ABC):
    """Reads the field of the lower bound."""

    @property
    @abstractmethod
    def forces(self) -> Forces[Any]: ...

    @property
    @abstractmethod
    def reactions(self) -> Mapping[str, Any]: ...

    @property
    @abstractmethod
    def utilisation(self) -> Mapping[str, float]: ...

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The JSON values of `forces` and `reactions`."""


class Motion(ABC):
    """Reads the mechanism of the upper bound."""

    governing: Governing

    @property
    @abstractmethod
    def largest(self) -> float:
        """The largest displacement of the mechanism as it is stored."""

    @property
    @abstractmethod
    def mechanism(self) -> Mechanism: ...

    @property
    def work(self) -> tuple[float, float, float]:
        check = self.governing.check
        dissipation, fixed, scaled = check.dissipation or 0.0, check.fixed_work or 0.0, check.scaled_work or 0.0
        return dissipation / self.largest, fixed / self.largest, scaled / self.largest

    def to_dict(self) -> dict[str, Any]:
        return dict(zip(("dissipation", "fixed_work", "scaled_work"), self.work, strict=True))
