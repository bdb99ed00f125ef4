"""What a second-order analysis finds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from limitpy.arrays import Floats
from limitpy.certificate import Frozen
from limitpy.elasticity.first_yield import Peak, Place
from limitpy.frames.loads import Spans
from limitpy.imperfect.shapes import Applied


class Limit(NamedTuple):
    """The estimated load factor at which the `cause`, "stress" or "instability", ends the elastic range."""

    factor: float
    cause: str
    place: Place | None
    combination: str

    def to_dict(self) -> dict[str, Any]:
        return self._asdict() | {"place": self.place and self.place.to_dict()}


class Instant(NamedTuple):
    """The largest values at so many `years` after loading. `phi` is the greatest creep coefficient by then."""

    years: float
    phi: float
    displacement: float
    moment: float
    utilisation: float | None


@dataclass(frozen=True, eq=False)
class State(Frozen):
    """The samples of each element are under the signs that are worst for the section that governs.

    `worst` and the peaks are each under their own worst signs.
    """

    elements: Spans
    forces: Floats  # (elements, samples, 6)
    moved: Floats  # (elements, samples, 4): the global translation and the twist, from the initial shape
    initial: Floats  # likewise, from the drawn shape
    sizes: Floats  # (elements, samples, 4): of M, M_weak, utilisation and translation, with any signs
    nodes: Floats  # (nodes, 6)
    reactions: Floats  # (nodes, 6)
    worst: Floats  # (members, 4): compression, the sizes of M and M_weak, and utilisation
    moduli: Floats  # (members,): the least E(σ)/E
    utilisation: Peak | None  # None if no strength is limited
    moment: Peak
    displacement: Peak


@dataclass(frozen=True, eq=False)
class Outcome(Frozen):
    """Of one corner, or of the one that governs with the least factors and the worst forces of all."""

    combination: str
    status: str
    message: str = ""
    corner: int | None = 0
    critical: float | None = None
    limit: Limit | None = None
    lasting: Limit | None = None  # after creep
    years: float | None = None  # at which creep brings it to the limit
    first: State | None = None
    second: State | None = None
    final: State | None = None
    history: tuple[Instant, ...] = ()
    envelope: Floats | None = None  # (2, members, 4): `worst`, of the first order and of the second
    error: float | None = None
    applied: tuple[Applied, ...] = ()
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
