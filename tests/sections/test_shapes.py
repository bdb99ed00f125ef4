"""Geometry and torsion, against closed forms and against shapely's own clipping."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

from limitpy.sections import box, circle, i_section, polygon, rectangle, tee, tube

ANGLE = [(0, 0), (6, 0), (6, 1), (1, 1), (1, 9), (0, 9)]


def square(side, y=0.0, z=0.0):
    return [(y + a * side / 2, z + b * side / 2) for a, b in [(-1, -1), (1, -1), (1, 1), (-1, 1)]]


def as_polygon(shape, chords=16):
    outline, *holes = shape.region.outlines(chords)
    return polygon(outline, holes)


@pytest.mark.parametrize(
    ("shape", "area", "strong", "weak"),
    [
        (rectangle(2, 3), 6, 2 * 27 / 12, 3 * 8 / 12),
        (circle(2), math.pi, math.pi / 4, math.pi / 4),
        (tube(4, 1), 3 * math.pi, 15 * math.pi / 4, 15 * math.pi / 4),
        (box(4, 4, 1, r=2), 3 * math.pi, 15 * math.pi / 4, 15 * math.pi / 4),
        (box(4, 6, 1), 16, (4 * 216 - 2 * 64) / 12, (6 * 64 - 4 * 8) / 12),
        (i_section(4, 6, 2, 1), 16, (4 * 216 - 2 * 64) / 12, (2 * 64 + 4 * 8) / 12),
        (tee(4, 5, 1, 1), 8, 4 / 12 + 64 / 12 + 8 * 1.25**2, 68 / 12),
        (polygon([(0, 0), (0, 3), (2, 0), (0, 0)]), 3, 2 * 27 / 36, 3 * 8 / 36),
        (polygon(square(4, 1e6, -1e6), [square(2, 1e6, -1e6)]), 12, 20, 20),
    ],
)
def test_area_and_second_moments(shape, area, strong, weak):
    assert (shape.area, shape.I, shape.I_weak) == approx((area, strong, weak), rel=1e-13)


def test_fillets_add_their_exact_area():
    assert i_section(4, 6, 1, 1, r=1.5).area == approx(12 + (4 - math.pi) * 1.5**2, rel=1e-14)


@pytest.mark.parametrize("shape", [i_section(6, 9, 1, 1, 2), box(5, 8, 1, 2), tube(8, 1), polygon(ANGLE)])
def test_a_cut_matches_polygon_clipping(shape):
    rng = np.random.default_rng(0)
    angle = np.concatenate([rng.uniform(0, 2 * np.pi, 24), np.arange(8) * np.pi / 4])
    offset = rng.uniform(-5, 5, len(angle))
    outline, *holes = shape.centred.outlines(512)
    whole = shapely.Polygon(outline, holes)
    moments = shape.centred.beyond(np.cos(angle), np.sin(angle), offset)
    for normal, distance, found in zip(np.exp(1j * angle), offset, moments.T, strict=True):
        half = normal * (distance + np.array([-50j, 50 - 50j, 50 + 50j, 50j]))
        part = whole & shapely.Polygon(zip(half.real, half.imag, strict=True))
        expected = part.area * np.array([1, part.centroid.x, part.centroid.y]) if part.area else np.zeros(3)
        assert found == approx(expected, abs=2e-4)


def test_sand_heaps_with_closed_forms():
    assert rectangle(3, 3).torsion_modulus == approx(27 / 3)
    assert circle(4).torsion_modulus == approx(2 * math.pi * 8 / 3)
    assert box(4, 4, 1, r=2).torsion_modulus == approx(tube(4, 1).torsion_modulus)
    assert box(100, 200, 0.01).torsion_modulus == approx(2 * 100 * 200 * 0.01, rel=1e-3)


@pytest.mark.parametrize("shape", [rectangle(1, 7), circle(3), tube(5, 0.5), box(4, 6, 0.5), box(4, 6, 0.5, 1)])
def test_a_polygon_heap_is_just_under_the_exact_one(shape):
    assert 0.98 < as_polygon(shape).torsion_modulus / shape.torsion_modulus <= 1


def test_the_heap_of_a_triangle_is_a_pyramid():
    assert 0.98 < polygon([(0, 0), (4, 0), (0, 3)]).torsion_modulus / (2 * 6 * 1 / 3) <= 1


def test_a_hole_is_reached_through_a_nearer_one():
    """A hole that almost meets the outline drains the heap over its neighbour, as a slit would."""
    middle, slit = square(6), [(3.001, -0.01), (4.999, -0.01), (4.999, 0.01), (3.001, 0.01)]
    opened = polygon(square(10), [middle, slit]).torsion_modulus
    assert opened < 0.25 * polygon(square(10), [middle]).torsion_modulus


@pytest.mark.parametrize(
    "shape", [i_section(15, 30, 0.7, 1), i_section(10, 10, 2, 2), i_section(10, 20, 3, 1), tee(10, 12, 1, 1.5)]
)
def test_the_heap_of_plates_is_close_to_that_of_the_outline(shape):
    # The polygon's own value is up to 1% low.
    assert 0.9 < shape.torsion_modulus / as_polygon(shape).torsion_modulus < 1.01


def test_elastic_torsion_constants():
    assert approx(0.1406, abs=1e-4) == rectangle(1, 1).J
    assert approx(0.229 * 2, abs=1e-3) == rectangle(2, 1).J
    assert approx(2 * tube(4, 1).I) == tube(4, 1).J
    assert approx(tube(100, 1).J, rel=1e-4) == box(100, 100, 1, r=50).J
    assert approx((200 + 199) / 3, rel=0.01) == tee(200, 200, 1, 1).J
    assert i_section(10, 20, 5, 1).J is None
    assert polygon(ANGLE).J is None


def test_a_polygon_takes_the_shear_that_first_yields_it():
    assert as_polygon(rectangle(2, 3)).shear_areas == approx((4, 4), rel=1e-4)
    assert as_polygon(circle(2), 64).shear_areas == approx((0.75 * math.pi,) * 2, rel=1e-3)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: rectangle(0, 1), "b must be a positive"),
        (lambda: circle(math.nan), "d must be a positive"),
        (lambda: tube(2, 1), "half the diameter"),
        (lambda: box(2, 4, 1), "half the shorter side"),
        (lambda: box(2, 4, 0.1, r=1.5), "corner radius"),
        (lambda: i_section(2, 4, 2, 0.1), "thinner than the flange"),
        (lambda: i_section(2, 4, 1, 2), "leaves no web"),
        (lambda: i_section(2, 4, 1, 1, r=0.6), "root radius"),
        (lambda: tee(2, 1, 1, 1), "leaves no web"),
        (lambda: polygon([]), "three different points"),
        (lambda: polygon([(0, 0, 0)] * 3), "list of"),
        (lambda: polygon([(0, 0), (1, 0), (1, math.inf)]), "finite"),
        (lambda: polygon([(0, 0), (1, 1), (2, 2)]), "no area"),
        (lambda: polygon([(0, 0), (2, 2), (2, 0), (0, 1)]), "crosses itself"),
        (lambda: polygon(square(4), [square(1, y=5)]), "inside the outline"),
        (lambda: polygon(square(4), [[(2, 0), (0, 1), (0, -1)]]), "touch neither"),
    ],
)
def test_bad_dimensions(build, message):
    with pytest.raises(ValueError, match=message):
        build()
