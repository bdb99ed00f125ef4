"""Classical results for slabs and plates.

Numbers are in any consistent units, and angles in degrees. `m` and `m_top` are the sagging and hogging capacities per
unit width, the same in all directions. Simple supports also hold the slab down. Each function says whether its answer
is exact, an upper bound (unsafe), a lower bound (safe) or elastic, and raises ValueError outside its range.
"""

from limitpy.classical.slabs._capacities import (
    capacity_plate,
    capacity_reinforced,
    capacity_von_mises_line,
    capacity_yield_line,
)
from limitpy.classical.slabs._cones import (
    point_load_circle,
    point_load_curve,
    point_load_ellipse,
    point_load_free_arc,
    point_load_polygon,
    point_load_rectangle,
    point_load_regular_polygon,
    point_load_rim_columns,
    point_load_square_on_ring,
)
from limitpy.classical.slabs._fans import (
    point_load_between_edges,
    point_load_fan,
    point_load_near_edge,
    point_load_spiral_fan,
    point_load_triangle,
)
from limitpy.classical.slabs._navier import deflection_rectangle_elastic, moments_rectangle_elastic
from limitpy.classical.slabs._pressures import (
    moments_circle,
    moments_rectangle,
    pressure_circle,
    pressure_rectangle_lower,
    pressure_rectangle_upper,
    pressure_square,
    pressure_square_on_beams,
)
from limitpy.classical.slabs._strips import moment_volume_square, moments_strip, moments_strip_triangle

__all__ = [
    "capacity_plate",
    "capacity_reinforced",
    "capacity_von_mises_line",
    "capacity_yield_line",
    "deflection_rectangle_elastic",
    "moment_volume_square",
    "moments_circle",
    "moments_rectangle",
    "moments_rectangle_elastic",
    "moments_strip",
    "moments_strip_triangle",
    "point_load_between_edges",
    "point_load_circle",
    "point_load_curve",
    "point_load_ellipse",
    "point_load_fan",
    "point_load_free_arc",
    "point_load_near_edge",
    "point_load_polygon",
    "point_load_rectangle",
    "point_load_regular_polygon",
    "point_load_rim_columns",
    "point_load_spiral_fan",
    "point_load_square_on_ring",
    "point_load_triangle",
    "pressure_circle",
    "pressure_rectangle_lower",
    "pressure_rectangle_upper",
    "pressure_square",
    "pressure_square_on_beams",
]
