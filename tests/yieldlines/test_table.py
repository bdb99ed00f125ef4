"""The work equation line by line and panel by panel."""

import numpy as np
import pytest

from limitpy.slabs.bounds import work_equation
from limitpy.slabs.kinematic import Kinematic
from limitpy.yieldlines import table
from limitpy.yieldlines.proof import following

SQUARE = {"outline": [[0, 0], [1, 0], [1, 1], [0, 1]], "strength": {"m": 1, "m_top": 0.5}}
DIAGONALS = np.array([[[0.0, 0.0], [1, 1]], [[1, 0], [0, 1]]])


def pyramid(plan, fixed, scaled):
    """On a mesh with many more edges than yield lines."""
    mesh = following(plan, np.vstack([DIAGONALS, [[[0.2, 0], [0.3, 1]], [[0, 0.7], [1, 0.9]]]]))
    return work_equation(Kinematic(plan, mesh, 1, fixed, scaled), 1 - 2 * np.abs(mesh.vertices - 0.5).max(axis=1))


def test_a_simply_supported_pyramid_has_two_lines_and_four_panels(loaded):
    found = table(pyramid(*loaded({**SQUARE, "edges": "simple"}, [{"pressure": 1}], [{"at": [0.5, 0.5], "force": 2}])))
    lines, panels = found.lines, found.panels
    assert lines.length == pytest.approx([np.sqrt(2)] * 2)
    assert lines.rotation == pytest.approx([2 * np.sqrt(2)] * 2)
    assert lines.capacity == pytest.approx([1, 1])
    assert panels.area == pytest.approx([1 / 4] * 4)
    assert panels.deflection == pytest.approx([1 / 3] * 4)
    assert np.linalg.norm(panels.slope, axis=1) == pytest.approx([2] * 4)
    assert panels.scaled_work == pytest.approx([1 / 12] * 4)
    assert panels.fixed_work == pytest.approx([1 / 2] * 4)


def test_a_clamped_edge_is_a_hogging_line_for_each_capacity_along_it(loaded):
    zone = {"outline": [[0, 0], [0.1, 0], [0.1, 0.1], [0, 0.1]], "strength": {"m": 1, "m_top": 0.25}}
    lines = table(pyramid(*loaded({**SQUARE, "edges": "clamped", "zones": [zone]}, [{"pressure": 1}]))).lines
    hogging = ~lines.sagging
    assert lines.rotation[hogging] == pytest.approx([-2] * 6)
    assert lines.length[hogging] == pytest.approx([1, 1, 0.9, 0.9, 0.1, 0.1])
    assert lines.capacity[hogging] == pytest.approx([0.5] * 4 + [0.25] * 2)


@pytest.mark.parametrize("seed", range(6))
def test_the_table_of_any_mechanism_adds_up(loaded, random_floor, seed):
    plan, fixed, scaled = loaded(*random_floor(seed))
    mesh = following(plan, np.zeros((0, 2, 2)))
    motion = np.random.default_rng(seed).standard_normal(len(mesh.vertices))
    upper = work_equation(Kinematic(plan, mesh, 1, fixed, scaled), motion)
    found = table(upper)
    assert found.lines.dissipation.sum() == pytest.approx(upper.dissipation, rel=1e-9)
    assert found.panels.scaled_work.sum() == pytest.approx(upper.scaled_work, rel=1e-9)
    assert found.panels.fixed_work.sum() == pytest.approx(upper.fixed_work, rel=1e-9)
    assert found.panels.area.sum() == pytest.approx(plan.region.area)


def test_a_curved_mechanism_has_no_table(loaded):
    plan, fixed, scaled = loaded({**SQUARE, "edges": "simple"}, [{"pressure": 1}])
    kinematic = Kinematic(plan, following(plan, DIAGONALS), 2, fixed, scaled)
    with pytest.raises(ValueError, match="degree 1"):
        table(work_equation(kinematic, np.ones(len(kinematic.layout.hold))))
