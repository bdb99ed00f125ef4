"""Plastic capacities against hand calculation."""

import math
import pickle

import numpy as np
import pytest
from pytest import approx

from limitpy.sections import box, circle, i_section, polygon, rectangle, reinforced_section, steel_section, tee, tube


@pytest.mark.parametrize(
    ("shape", "strong", "weak"),
    [
        (rectangle(2, 3), 2 * 9 / 4, 3 * 4 / 4),
        (circle(3), 27 / 6, 27 / 6),
        (tube(4, 0.5), (64 - 27) / 6, (64 - 27) / 6),
        (box(4, 6, 1), (4 * 36 - 2 * 16) / 4, (6 * 16 - 4 * 4) / 4),
        (i_section(4, 6, 1, 1), 4 * 5 + 16 / 4, 2 * 16 / 4 + 4 / 4),
        (tee(4, 5, 1, 1), 4 * 0.5 + 4 * 2, 16 / 4 + 4 / 4),
        (tee(8, 5, 1, 1), 8 * (0.75**2 + 0.25**2) / 2 + 4 * 2.25, 64 / 4 + 4 / 4),
        (polygon([(-1, 0), (1, 0), (0, 3)]), 2 * 9 * (2 - math.sqrt(2)) / 6, 3 * 4 / 12),
    ],
)
def test_plastic_moduli(shape, strong, weak):
    section = steel_section(shape, 355)
    assert (section.Mp, section.Mp_neg, section.Mp_weak) == approx((355 * strong, 355 * strong, 355 * weak), rel=1e-12)
    assert (section.Np, section.Nc) == approx((355 * shape.area,) * 2, rel=1e-12)


def test_first_yield_is_at_the_farthest_fibre():
    assert steel_section(rectangle(2, 3), 5).Me == approx(5 * 2 * 9 / 6)
    assert steel_section(tee(4, 5, 1, 1), 1).Me == approx(tee(4, 5, 1, 1).I / 3.25)


def test_torque_and_shear():
    fy = math.sqrt(3)
    assert steel_section(circle(2), fy).Tp == approx(2 * math.pi / 3)
    welded, hollow = steel_section(i_section(4, 6, 0.5, 1), fy), steel_section(box(4, 6, 1), fy)
    assert (welded.Vp, welded.Vp_weak, hollow.Vp, hollow.Vp_weak) == approx((2, 8, 9.6, 6.4))
    assert steel_section(tube(4, 1), fy).Vp == approx(6)


def test_an_angle_held_in_its_plane_is_stronger_than_a_free_one():
    section = steel_section(polygon([(0, 0), (5, 0), (5, 1), (1, 1), (1, 6), (0, 6)]), 1)
    assert section.Mp == approx(5 * 0.5 + 5 * 2.5, rel=1e-12)
    assert section.surface.capacities(3)[0, 1] < 0.95 * section.Mp


def test_a_singly_reinforced_beam():
    b, h, cover, fc, fy, area = 300, 500, 50, 20, 435, 1000
    section = reinforced_section(rectangle(b, h), fc, [(0, cover - h / 2, area)], fy)
    assert section.Mp == approx(area * fy * (h - cover - area * fy / (2 * fc * b)), rel=1e-11)
    # In hogging the bar is the lowest thing in tension, and the concrete below it is all that can push back.
    assert section.Mp_neg == approx(fc * b * cover**2 / 2, rel=1e-11)
    assert section.Tp == section.Vp == section.Vp_weak == math.inf


def test_a_symmetric_column_squashes_with_all_its_bars():
    section = reinforced_section(circle(4), 2, [(1, 0, 0.1), (0, 1, 0.1), (-1, 0, 0.1), (0, -1, 0.1)], 40)
    assert (section.Np, section.Nc) == approx((16, 16 + 8 * math.pi), rel=1e-11)


def test_bars_are_placed_in_the_shapes_own_coordinates():
    moved = reinforced_section(polygon([(0, 0), (3, 0), (3, 5), (0, 5)]), 2, [(1, 0.5, 0.1)], 40)
    centred = reinforced_section(rectangle(3, 5), 2, [(-0.5, -2, 0.1)], 40)
    assert moved.surface.capacities(3) == approx(centred.surface.capacities(3), rel=1e-10)


@pytest.mark.parametrize(
    ("bars", "message"),
    [
        ([], "at least one bar"),
        ([(0, 0, 1)], "not inside"),
        ([(5, 0, 1)], "not inside"),
        ([(2, 0.3, 1)], "not inside"),
        ([(1.5, 0, 0)], "area of bar 1"),
        ([(1.5, 0)], "must be given as"),
    ],
)
def test_bad_bars(bars, message):
    with pytest.raises(ValueError, match=message):
        reinforced_section(box(4, 4, 1), 1, bars, 1)


def test_sections_are_immutable_values_that_pickle():
    section = steel_section(i_section(4, 6, 0.5, 1, 0.5), 2)
    forces = np.array([[1.0, 2, 3]])
    before = section.surface.gauge(forces)[0], section.en1993().gauge(forces)[0]
    copy = pickle.loads(pickle.dumps(section))
    assert copy == section
    assert hash(copy) == hash(section)
    assert (copy.surface.gauge(forces)[0], copy.en1993().gauge(forces)[0]) == before
    with pytest.raises(AttributeError):
        section.shape = circle(1)
