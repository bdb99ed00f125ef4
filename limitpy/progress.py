"""How far an analysis has come."""

import math
from dataclasses import dataclass


def gap(lower: float | None, upper: float | None) -> float:
    """(upper − lower) / lower; infinite while either is missing."""
    return (upper - lower) / lower if lower is not None and upper is not None and lower > 0 else math.inf


@dataclass(frozen=True)
class Progress:
    """The state of one loading after a round. The two factors are estimates: they have not been rechecked yet."""

    combination: str
    fixed_alone: bool  # the factors are on the fixed loads, which are tried by themselves first
    seconds: float
    lower: float | None
    upper: float | None
    size: int  # triangles in the mesh, or sections looked at

    @property
    def gap(self) -> float:
        return gap(self.lower, self.upper)
