import math

import numpy as np
import pytest
import shapely

from limitpy.model import Model, SlabStrength

SI = {"length": "m", "force": "kN"}
MATERIALS = {"concrete": {"fc": "20 MPa", "unit_weight": 25}, "steel": {"fy": "400 MPa", "unit_weight": 78.5}}
CORNER = [[0, 0], [2, 0], [2, 2], [0, 2]]


def test_a_circle_is_an_inscribed_polygon(floor):
    model = floor({"outline": {"circle": {"center": [1, 2], "radius": 3}}, "uplift": True})
    slab = model.slabs["floor"]
    assert np.linalg.norm(np.array(slab.boundary) - [1, 2], axis=1) == pytest.approx(3)
    assert shapely.Polygon(slab.boundary).area == pytest.approx(32 * 9 * math.sin(math.tau / 64))
    assert (slab.edges, slab.edge_uplift, slab.curved) == (("simple",) * 64, (True,) * 64, True)
    assert model.to_dict()["slabs"]["floor"]["outline"] == {"circle": {"center": [1, 2], "radius": 3}}


def test_an_ellipse_turns(floor):
    hole = {"ellipse": {"center": [4, 2.5], "radii": [2, 1], "angle": 90, "segments": 4}}
    assert floor({"holes": [hole]}).slabs["floor"].openings == (((4, 4.5), (3, 2.5), (4, 0.5), (5, 2.5)),)


@pytest.mark.parametrize(
    ("arc", "centre", "segments"),
    [
        ({"through": [3 * math.cos(0.3), 3 * math.sin(0.3)]}, (0, 0), 16),
        ({"radius": 3}, (0, 0), 16),
        ({"radius": -3, "segments": 2}, (3, 3), 2),
        ({"through": [6, 3]}, (3, 3), 48),
    ],
)
def test_an_arc_is_one_side_with_its_vertices_on_the_curve(floor, arc, centre, segments):
    edges = ["symmetry", {"type": "simple", "uplift": True}, "clamped"]
    model = floor({"outline": [[0, 0], [3, 0], {"arc": arc}, [0, 3]], "edges": edges})
    slab = model.slabs["floor"]
    curve = np.array(slab.boundary[1:])
    assert np.linalg.norm(curve - centre, axis=1) == pytest.approx(3)
    assert np.ptp(np.linalg.norm(np.diff(curve, axis=0), axis=1)) < 1e-12
    assert slab.edges == ("symmetry", *["simple"] * segments, "clamped")
    assert slab.edge_uplift == (False, *[True] * segments, False)
    assert Model(**model.to_dict()) == model


def test_a_last_arc_closes_the_outline_and_a_repeated_first_point_is_dropped(floor):
    half = [[-1, 0], [1, 0], {"arc": {"through": [0, 1]}}]
    open_ring, closed_ring = (floor({"outline": outline}).slabs["floor"] for outline in (half, [*half, [-1, 0]]))
    assert open_ring == closed_ring
    assert shapely.Polygon(open_ring.boundary).area == pytest.approx(16 * math.sin(math.tau / 64))


def test_an_edge_can_opt_out_of_the_slabs_uplift(floor):
    edges = ["simple", {"type": "simple", "uplift": False}, "clamped", "free"]
    slab = floor({"edges": edges, "uplift": True}).slabs["floor"]
    assert (slab.edge_uplift, slab.curved) == ((True, False, False, False), False)


def test_one_direction_overrides_both(floor):
    model = floor({"strength": {"my": 20, "mx_top": 0, "angle": 15}})
    assert model.slab_strength("floor") == SlabStrength("johansen", 30, 20, 0, 40, 15)


def test_a_steel_plate_has_a_quarter_of_fy_t_squared(floor):
    plate = {"criterion": "Von Mises", "m": None, "m_top": None, "thickness": "20 mm", "material": "steel"}
    model = floor({"strength": plate}, units=SI, materials=MATERIALS)
    assert vars(model.slab_strength("floor")) == pytest.approx(vars(SlabStrength("von-mises", 40, 40, 40, 40, 0)))
    assert model.slabs["floor"].weight == pytest.approx(1.57)


@pytest.mark.parametrize(("outer", "depths"), [("x", (0.169, 0.157)), ("y", (0.157, 0.169))])
def test_bars_follow_the_stress_block(floor, outer, depths):
    layer = {"diameter": "12 mm", "spacing": "150 mm"}
    strength = {"m": None, "m_top": None, "thickness": 0.2, "cover": 0.025, "material": "concrete", "steel": "steel"}
    strength["bars"] = {"bottom": layer, "top": {"x": "none", "y": layer}, "outer": outer}
    model = floor({"strength": strength}, units=SI, materials=MATERIALS)

    def moment(depth):
        ratio = 753.982e-6 * 400 / (depth * 20)  # The mechanical ratio of 754 mm2/m.
        return ratio * (1 - ratio / 2) * depth**2 * 20e3

    found = model.slab_strength("floor")
    expected = (moment(depths[0]), moment(depths[1]), 0, moment(0.169))
    assert (found.mx, found.my, found.mx_top, found.my_top) == pytest.approx(expected, rel=1e-6)
    assert Model(**model.to_dict()) == model


def test_a_zone_weighs_what_it_says_or_else_what_the_slab_does(floor):
    strength = {"m": 1, "m_top": 2}
    zones = [
        {"outline": CORNER, "strength": strength},
        {"outline": CORNER, "strength": strength, "weight": 9},
        {"outline": CORNER, "strength": strength | {"thickness": 0.3, "material": "concrete"}},
    ]
    model = floor(
        {"zones": zones, "strength": {"thickness": 0.2, "material": "concrete"}}, units=SI, materials=MATERIALS
    )
    assert [zone.weight for zone in model.slabs["floor"].zones] == [5, 9, 7.5]
    assert model.slab_strength("floor", 0).mx_top == 2
    assert model.updated(materials={"concrete": {"unit_weight": 20}}).slabs["floor"].zones[0].weight == 4
    assert floor().slabs["floor"].weight is None


@pytest.mark.parametrize("origin", [0, 5e6])
def test_things_on_a_slanting_edge_are_on_the_slab(floor, origin):
    turn = np.array([[math.cos(0.7), math.sin(0.7)], [-math.sin(0.7), math.cos(0.7)]])

    def placed(points):
        return np.array(points) @ turn + origin

    supports = [{"at": placed([x, 0])} for x in np.linspace(0, 8, 7)] + [{"along": placed([[1, 5], [8, 5], [8, 1]])}]
    slab = {"outline": placed([[0, 0], [8, 0], [8, 5], [0, 5]]), "supports": supports}
    annex = {"outline": placed([[8, 1], [9, 1], [9, 3], [8, 3]]), "strength": {"m": 1, "m_top": 1}}
    patch = {"slab": "floor", "pressure": 1, "over": placed([[1, 0], [3, 0], [3, 1], [1, 1]])}
    model = floor(slab, slabs={"annex": annex}, loads={"live": [patch]})
    assert model.warnings == ()
    assert model.graph().has_edge(("slab", "floor"), ("slab", "annex"))
