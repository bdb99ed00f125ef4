"""What an elastic analysis finds for one combination."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from limitpy.arrays import Floats
from limitpy.certificate import Field
from limitpy.elasticity.first_yield import FirstYield, Place

if TYPE_CHECKING:
    from limitpy.elasticity.members import FrameShape


class Round(NamedTuple):
    """The estimates on one mesh. `error` is relative."""

    triangles: int
    factor: float | None
    error: float


@dataclass(frozen=True, eq=False)
class Outcome:
    """`region_shape` holds the Bernstein coefficients of the slabs' or the walls' displacement on the field's mesh."""

    combination: str
    status: str
    found: FirstYield | None = None
    field: Field | None = None
    frame_shape: FrameShape | None = None
    region_shape: Floats | None = None
    message: str = ""
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    history: tuple[Round, ...] = ()
    singularities: tuple[Place, ...] = ()
    radius: float = 0.0  # round each singularity, within which first yield is not sought
