"""What each kind of part contributes to the slopes of a collapse factor."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from limitpy.model import Load, Model

ALONE = {"alone": 1.0}  # the loading of a model that `carrying` gives


class Term(NamedTuple):
    """A number of the model, and the rate at which the dissipation less the work of the loads grows with it."""

    path: str
    kind: str
    value: float
    rate: float


@dataclass
class Share:
    capacities: list[Term] = field(default_factory=list)
    work: list[float] = field(default_factory=list)  # of each load that was asked about, at a factor of 1
    ties: list[str] = field(default_factory=list)  # the signs of another mechanism with the same factor
    remarks: list[str] = field(default_factory=list)


def carrying(model: Model, loads: Iterable[Load]) -> Model:
    """The model with these of its loads as its one case. They were checked with the whole, so nothing is read again."""
    alone = copy.copy(model)
    vars(alone)["loads"] = dict.fromkeys(ALONE, tuple(loads))
    return alone


def some(things: Sequence[str], most: int = 4) -> str:
    return ", ".join(things[:most]) + f" and {len(things) - most} more" * (len(things) > most)
