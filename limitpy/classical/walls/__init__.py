"""Classical elastic solutions for walls loaded in their plane, from Airy's stress function Φ.

Numbers are in any consistent units. x runs to the right and y upward, from the lower left corner of a rectangle, and
may be arrays. Tension is positive: sx = Φ,yy, sy = Φ,xx and sxy = −Φ,xy. Loads are forces, or forces per unit length,
on the whole `thickness`. The stresses hold for any isotropic material, in plane stress and in plane strain. Each
function raises ValueError outside its range.
"""

from limitpy.classical.walls._continuous import stresses_continuous, tie_continuous
from limitpy.classical.walls._differences import finite_differences
from limitpy.classical.walls._edges import EdgeLoad
from limitpy.classical.walls._hole import stresses_hole
from limitpy.classical.walls._polynomials import (
    stresses_bending,
    stresses_cantilever,
    stresses_polynomial,
    stresses_simple_beam,
    stresses_tension,
)
from limitpy.classical.walls._rectangle import stresses_rectangle

__all__ = [
    "EdgeLoad",
    "finite_differences",
    "stresses_bending",
    "stresses_cantilever",
    "stresses_continuous",
    "stresses_hole",
    "stresses_polynomial",
    "stresses_rectangle",
    "stresses_simple_beam",
    "stresses_tension",
    "tie_continuous",
]
