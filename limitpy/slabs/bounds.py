"""The bounds of regions, as they are for slabs."""

from typing import TypeAlias

from limitpy.regions import bounds
from limitpy.regions.bounds import Lower, safe_field, work_equation
from limitpy.slabs.kinematic import Deformation, Kinematic

__all__ = ["Lower", "Upper", "safe_field", "work_equation"]

Upper: TypeAlias = bounds.Upper[Kinematic, Deformation]
