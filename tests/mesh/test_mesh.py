import numpy as np
import pytest
import shapely

from limitpy.mesh import bernstein
from limitpy.mesh.arrangement import arrange, sides_of
from limitpy.mesh.generate import generate
from limitpy.mesh.mend import mended
from limitpy.mesh.mesh import Geometry
from limitpy.mesh.move import downhill, moved
from limitpy.mesh.refine import holding, refined
from limitpy.mesh.wedge import Wedge

OUTLINE = np.array([[0, 0], [1, 0], [1, 0.5], [0.6, 0.5], [0.6, 0.8], [0, 0.8]])
HOLE = np.array([[0.2, 0.45], [0.4, 0.45], [0.4, 0.6], [0.2, 0.6]])
WALL = np.array([[0.1, 0.1], [0.9, 0.3]])
REGION = shapely.Polygon(OUTLINE, [HOLE])
HUB = np.array([0])


@pytest.fixture
def drawing():
    lines = np.vstack([sides_of(OUTLINE, True), sides_of(HOLE, True), sides_of(WALL, False)])
    return arrange(lines, np.array([[0.7, 0.4]]), 1e-7)


def first_mesh(drawing):
    return generate(REGION, drawing.nodes, drawing.segments, HUB, np.zeros((0, 2, 2)), 0.2, 1e-7)


def assert_follows(mesh, drawing):
    geometry, segment = mesh.geometry, mesh.segment.flat[mesh.owner]
    assert geometry.area.min() > 0
    assert geometry.area.sum() == pytest.approx(REGION.area, rel=1e-12)
    assert geometry.lengths[mesh.sharing == 1].sum() == pytest.approx(REGION.length, rel=1e-12)
    assert (mesh.segment.flat[mesh.twin] == mesh.segment).all()
    assert (mesh.vertices[: mesh.pinned] == drawing.nodes).all()
    covered = np.bincount(segment[segment >= 0], geometry.lengths.flat[mesh.owner][segment >= 0])
    assert covered == pytest.approx(np.linalg.norm(np.diff(drawing.nodes[drawing.segments], axis=1), axis=2).ravel())


def test_lines_are_split_where_they_cross_touch_or_overlap():
    lines = np.array([[[0, 0], [2, 0]], [[1, -1], [1, 1]], [[1.5, 1e-9], [1.5, 1]], [[1.8, 0], [3, 0]]])
    graph = arrange(lines, np.array([[0.5, 0.0]]), 1e-7)
    assert (len(graph.nodes), len(graph.segments)) == (10, 9)
    assert np.bincount(graph.line).tolist() == [5, 2, 1, 2]


@pytest.mark.parametrize("seed", range(4))
def test_a_mesh_follows_its_drawing_through_wild_moves_refinement_and_mending(drawing, seed):
    rng, mesh, mends = np.random.default_rng(seed), first_mesh(drawing), 0
    for _ in range(8):
        assert_follows(mesh, drawing)
        pull = rng.normal(size=mesh.vertices.shape)
        for _ in range(6):
            mesh = moved(mesh, 0.8 * downhill(mesh, pull, 0.0))
        mesh = refined(mesh, rng.random(len(mesh.triangles)) < 0.1, HUB)
        before, mesh = len(mesh.triangles), mended(mesh, 0.02)
        mends += before - len(mesh.triangles)
    assert_follows(mesh, drawing)
    assert mends > 0


def test_refining_a_fan_doubles_its_rays(drawing):
    mesh = first_mesh(drawing)
    fan = (mesh.triangles == 0).any(axis=1)
    assert (refined(mesh, fan, HUB).triangles == 0).sum() == 2 * fan.sum() >= 24


def test_the_fewest_triangles_are_marked():
    assert holding(np.array([1.0, 5.0, 0.0, 4.0]), 0.6).tolist() == [False, True, False, True]


@pytest.mark.parametrize("mirrors", [1, 2, 3, 4])
def test_the_copies_of_a_wedge_join_up(mirrors):
    wedge = Wedge(np.array([0.3, 0.1]), 0.4, mirrors, 2.0)
    angles = 0.4 + np.pi / mirrors * np.array([0, 0.3, 1])
    vertices = wedge.centre + np.vstack([[0, 0], np.column_stack([np.cos(angles), np.sin(angles)])])
    whole, triangles = wedge.unfolded(vertices, np.array([[0, 1, 2], [0, 2, 3]]))
    assert len(whole) == 1 + 4 * mirrors
    assert Geometry(whole[triangles]).area.min() > 0
    assert Geometry(whole[triangles]).angles[:, 0].sum() == pytest.approx(2 * np.pi)


@pytest.mark.parametrize("degree", [2, 3, 5])
def test_derivatives_and_means_of_a_known_polynomial(degree):
    corners = np.array([[0.2, 0.1], [1.3, 0.4], [0.5, 1.2]])
    points = bernstein.exponents(degree) / degree
    x, y = (points @ corners).T
    coefficients = np.linalg.solve(bernstein.values(degree, points), 3 * x * x - 2 * x * y + 5 * y * y)
    hessian = bernstein.hessian(Geometry(corners[None]).slopes, degree)[0] @ coefficients
    assert hessian == pytest.approx(np.repeat([[6.0], [10.0], [-4.0]], bernstein.count(degree - 2), axis=1))
    # The rule of the midpoints of the sides is exact for quadratics.
    x, y = ((corners + np.roll(corners, 1, axis=0)) / 2).T
    assert coefficients.mean() == pytest.approx(np.mean(3 * x * x - 2 * x * y + 5 * y * y))
