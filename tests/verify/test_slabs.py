"""Slabs whose collapse is known in closed form are accepted, with that number."""

from dataclasses import replace
from math import sqrt

import numpy as np
import pytest

from limitpy.verify import check_proof
from tests.verify.by_hand import box, deflection, fan, grid, mesh_of, model_of, moments, one_way_halves, proof_of, slab

MESH = grid([0, 1, 2, 3, 4], [0, 1, 2])
STRENGTH = {"m": 10, "m_top": 10}
CANTILEVER = ["free", "free", "free", "clamped"]
TIP_LOAD = [{"along": [[4, 0], [4, 2]], "w": 1}]


def assert_exact(model, field, mechanism, factor):
    found = check_proof(model, proof_of(field, mechanism))
    assert found.problems == ()
    assert (found.lower, found.upper) == pytest.approx((factor, factor), rel=1e-9)


def problems(model, field=None, mechanism=None):
    return " ".join(check_proof(model, proof_of(field, mechanism)).problems)


def strip(factor, degree, moment, mesh=MESH):
    return moments(factor, mesh, degree, lambda x, y: (moment(x), 0, 0))


def fold_at(line, mesh=MESH):
    """The part past the line drops."""
    return deflection(mesh, 1, lambda x, y: np.maximum(x - line, 0))


@pytest.mark.parametrize("degrees", [(2, 1), (3, 2), (4, 3), (5, 4), (6, 6)])
def test_one_way_slab_in_any_degree(degrees):
    assert_exact(slab(), *one_way_halves(MESH, degrees), 5)


def test_slivers_and_tiny_triangles():
    xs = [0, 4e-5, 0.004, 2 - 4e-5, 2, 2.002, 4]
    assert_exact(slab(), *one_way_halves(grid(xs, [0, 4e-5, 1e-3, 1, 2]), (3, 1)), 5)


def test_a_vertex_beside_a_loaded_line_is_not_taken_for_one_on_it():
    mesh = mesh_of(
        [*box(0, 0, 4, 2), [2, 0], [2, 2], [2, 0.001], [2 + 1e-7, 0.0005]],
        [[0, 4, 6], [0, 6, 3], [3, 6, 5], [4, 7, 6], [4, 1, 7], [7, 1, 6], [6, 1, 2], [6, 2, 5]],
    )
    model = slab([{"along": [[2, 0], [2, 2]], "w": 1}])
    found = check_proof(model, proof_of(None, deflection(mesh, 1, lambda x, y: 2 - abs(x - 2))))
    assert found.upper == pytest.approx(10, rel=1e-9)


@pytest.mark.parametrize("divisions", [2, 1000])
def test_simply_supported_square(divisions):
    """The pyramid gives 24 m / a². The classical field I − r rᵀ has the coefficients I − (p qᵀ + q pᵀ)/2 for each pair
    of vertices, which pass m by (|p||q| − p·q)/2; scaled back by that, it tends to the same load."""
    mesh = fan(divisions)
    p, q = mesh.vertices[1:], np.roll(mesh.vertices[1:], -1, axis=0)
    m = 10 / (1 + (np.hypot(*p.T) * np.hypot(*q.T) - (p * q).sum(axis=1)).max() / 2)
    model = slab(outline=box(-1, -1, 1, 1), edges="simple")

    def classical(m):
        return moments(6 * m, mesh, 2, lambda x, y: (m * (1 - x * x), m * (1 - y * y), -m * x * y))

    found = check_proof(
        model, proof_of(classical(m), deflection(fan(1), 1, lambda x, y: 1 - np.maximum(abs(x), abs(y))))
    )
    assert found.problems == ()
    assert found.upper == pytest.approx(60, rel=1e-13)
    assert found.lower == pytest.approx(60, rel=1.01 / divisions**2)
    assert "exceed the strength" in problems(model, classical(m * (1 + 1e-8)))


@pytest.mark.parametrize(("top", "factor"), [(10, 120), (5, 90), (0, 60)])
def test_pyramid_in_a_clamped_square(top, factor):
    model = slab(outline=box(-1, -1, 1, 1), edges="clamped", strength={"m": 10, "m_top": top})
    pyramid = deflection(fan(3), 2, lambda x, y: 1 - np.maximum(abs(x), abs(y)))
    assert check_proof(model, proof_of(None, pyramid)).upper == pytest.approx(factor, rel=1e-12)


@pytest.mark.parametrize(
    ("strength", "twist"),
    [
        (STRENGTH, 10),
        ({"mx": 16, "my": 4, "mx_top": 16, "my_top": 4}, 8),
        ({"criterion": "von-mises", "m": 10}, 10 / sqrt(3)),
        ({"criterion": "tresca", "m": 10}, 5),
    ],
)
def test_pure_twist_by_corner_forces(strength, twist):
    corners = [{"at": [0, 0]}, {"at": [4, 0], "uplift": True}, {"at": [0, 2], "uplift": True}]
    words = {"loads": [{"at": [4, 2], "force": 1}], "edges": "free", "strength": strength}
    field = moments(2 * twist, MESH, 0, lambda x, y: (0, 0, -twist))
    assert_exact(slab(supports=corners, **words), field, deflection(MESH, 2, lambda x, y: x * y), 2 * twist)
    resting = [{**corner, "uplift": True} for corner in corners]
    assert "corner forces are not balanced at (0, 0)" in problems(slab(supports=resting, **words), field)


@pytest.mark.parametrize(
    ("strength", "mx", "my"),
    [
        ({"criterion": "von-mises", "m": 10}, 20 / sqrt(3), 10 / sqrt(3)),
        ({"criterion": "tresca", "m": 10}, 10, 3),
        ({"mx": 3, "my": 7, "m_top": 0, "angle": 90}, 7, 0),
        ({"mx": 7, "my": 0, "m_top": 0}, 7, 0),
    ],
)
def test_cylindrical_bending_between_planes_of_symmetry(strength, mx, my):
    model = slab(edges=["symmetry", "simple", "symmetry", "simple"], strength=strength)
    field = moments(mx / 2, MESH, 2, lambda x, y: (mx * x * (4 - x) / 4, my * x * (4 - x) / 4, 0))
    assert_exact(model, field, one_way_halves()[1], mx / 2)


def test_no_top_steel_carries_no_hogging():
    model = slab(TIP_LOAD, edges=CANTILEVER, strength={"m": 10, "m_top": 0})
    assert "exceed the strength" in problems(model, strip(1e-6, 1, lambda x: 1e-6 * (x - 4)))
    assert check_proof(model, proof_of(None, fold_at(0))).moves_freely


def test_turned_slab_far_from_the_origin():
    """Bars along the span only, so any mistake in their angle shows."""
    turn = np.array([[0.8, 0.6], [-0.6, 0.8]])
    origin = np.array([500_000.0, 5_000_000.0])
    strength = {"mx": 10, "my": 0, "m_top": 0, "angle": float(np.degrees(np.arctan2(3, 4)))}
    outline = (np.array(box(0, 0, 4, 2)) @ turn + origin)[::-1].tolist()
    field, mechanism = one_way_halves()
    mesh = replace(MESH, origin=origin, vertices=MESH.vertices @ turn)
    field = replace(field, mesh=mesh, moments=field.moments[:, :, :1] * [0.64, 0.36, 0.48])
    assert_exact(slab(outline=outline, strength=strength), field, replace(mechanism, mesh=mesh), 5)


def test_cantilever_with_a_line_load():
    model = slab(TIP_LOAD, edges=CANTILEVER, strength={"m": 1, "m_top": 10})
    assert_exact(model, strip(2.5, 1, lambda x: 2.5 * (x - 4)), fold_at(0), 2.5)


def test_a_fold_takes_the_weaker_side_and_the_later_zone_wins():
    zones = [
        {"outline": box(1, -1, 5, 3), "strength": {"m": 10, "m_top": 1}},
        {"outline": box(1, 0, 4, 2), "strength": {"m": 10, "m_top": 3}},
    ]
    model = slab(TIP_LOAD, edges=CANTILEVER, zones=zones)
    assert_exact(model, strip(1, 1, lambda x: x - 4), fold_at(1), 1)
    assert "exceed the strength" in problems(model, strip(1.01, 1, lambda x: 1.01 * (x - 4)))


def test_patch_and_self_weight():
    """A central patch of length 2 gives a moment of 3/2, and the weight of 2 gives 4."""
    model = slab([{"pressure": 1, "over": box(1, 0, 3, 2)}, {"self_weight": 0.5}], weight=4)
    factor = 10 / 5.5
    field = strip(
        factor, 2, lambda x: factor * (x * (4 - x) + np.where(abs(x - 2) > 1, 2 - abs(x - 2), 1.5 - (x - 2) ** 2 / 2))
    )
    assert_exact(model, field, one_way_halves()[1], factor)


def test_a_head_clamps_only_if_it_can_pull():
    field = strip(10 / 3, 1, lambda x: np.where(x > 1, 10 / 3 * (x - 4), -10 * x))
    head = {"over": box(-1, -1, 1, 3)}
    assert_exact(slab(TIP_LOAD, edges="free", supports=[head]), field, fold_at(1), 10 / 3)
    resting = slab(TIP_LOAD, edges="free", supports=[{**head, "uplift": True}])
    assert "shear is not balanced" in problems(resting, field)
    tipping = deflection(MESH, 1, lambda x, y: x - 1)
    assert check_proof(resting, proof_of(None, tipping)).moves_freely
    assert "against its support" in problems(slab(TIP_LOAD, edges="free", supports=[head]), mechanism=tipping)


def test_a_wall_that_holds_both_ways_overrides_one_that_lifts_off():
    field = strip(10 / 3, 1, lambda x: np.where(x > 1, 10 / 3 * (x - 4), -10 * x))
    walls = [{"along": [[x, 0], [x, 2]], "uplift": True} for x in (0, 1)]
    assert "shear is not balanced" in problems(slab(TIP_LOAD, edges="free", supports=walls), field)
    model = slab(TIP_LOAD, edges=["free", "free", "free", "simple"], supports=walls)
    assert_exact(model, field, fold_at(1), 10 / 3)


def test_opening():
    """Two strips 1 wide pass an opening 1 wide, and the fold crosses only those."""
    mesh = grid([0, 1, 2, 3, 4], [0, 1, 2, 3])
    x, y = mesh.vertices[mesh.triangles].mean(axis=1).T
    holed = mesh_of(mesh.vertices, mesh.triangles[(abs(x - 2) > 1) | (abs(y - 1.5) > 0.5)])
    loads = [{"pressure": 1, "over": box(0, y, 4, y + 1)} for y in (0, 2)]
    model = slab(loads, outline=box(0, 0, 4, 3), holes=[box(1, 1, 3, 2)])
    field = moments(5, holed, 2, lambda x, y: (2.5 * x * (4 - x) * (abs(y - 1.5) > 0.5), 0, 0))
    assert_exact(model, field, one_way_halves(holed)[1], 5)
    assert "do not follow an opening" in problems(model, mechanism=one_way_halves(mesh)[1])


def two_slabs(loads, joint="free", level=0):
    left = {"outline": box(0, 0, 2, 2), "edges": ["free", joint, "free", "simple"], "strength": STRENGTH}
    right = {"outline": box(2, 0, 4, 2), "edges": ["free", "simple", "free", "free"], "strength": STRENGTH}
    return model_of(slabs={"left": left, "right": {**right, "level": level}}, loads={"live": loads})


JOINED = replace(MESH, slab=(MESH.vertices[MESH.triangles].mean(axis=1)[:, 0] > 2).astype(int))
ON_THE_JOINT = [{"slab": "left", "along": [[2, 0], [2, 2]], "w": 1}]


def test_slabs_that_share_an_edge_are_one_plate():
    field = strip(10, 1, lambda x: 5 * (2 - abs(x - 2)), JOINED)
    assert_exact(two_slabs(ON_THE_JOINT), field, one_way_halves(JOINED)[1], 10)
    assert "different levels" in problems(two_slabs(ON_THE_JOINT, level=3), field)


def test_a_clamp_named_by_one_slab_holds_the_other():
    model = two_slabs([{"slab": "right", "along": [[3, 0], [3, 2]], "w": 1}], joint="clamped")
    field = strip(30, 1, lambda x: np.select([x < 2, x < 3], [0, 20 * x - 50], 40 - 10 * x), JOINED)
    assert_exact(model, field, deflection(JOINED, 1, lambda x, y: np.maximum(1 - abs(x - 3), 0)), 30)


def test_a_crack_between_slabs_is_refused():
    left, right = grid([0, 2], [0, 2]), grid([2, 4], [0, 2])
    apart = mesh_of([*left.vertices, *right.vertices], [*left.triangles, *(right.triangles + 4)], [0, 0, 1, 1])
    flap = deflection(apart, 1, lambda x, y: x * (x < 2))
    assert "not joined" in problems(two_slabs(ON_THE_JOINT), mechanism=flap)
    assert check_proof(two_slabs(ON_THE_JOINT, level=3), proof_of(None, flap)).moves_freely


def test_an_idle_motion_buys_no_slack():
    """An unloaded flap may swing at any speed, which must not hide that the loaded slab sinks through its supports."""
    left, right = grid([0, 2], [0, 2]), grid([2, 4], [0, 2])
    apart = mesh_of([*left.vertices, *right.vertices], [*left.triangles, *(right.triangles + 4)], [0, 0, 1, 1])
    cheat = deflection(apart, 1, lambda x, y: np.where(x < 2, 1, 1e10 * (4 - x)))
    assert "against its support" in problems(two_slabs(ON_THE_JOINT, level=3), mechanism=cheat)


def test_slabs_that_touch_at_a_corner_deflect_together_there():
    words = {"strength": STRENGTH, "edges": "free"}
    slabs = {"a": {**words, "outline": box(0, 0, 2, 2)}, "b": {**words, "outline": box(2, 2, 4, 4)}}
    model = model_of(slabs=slabs, loads={"live": [{"slab": "a", "pressure": 1}]})
    mesh = mesh_of([*box(0, 0, 2, 2), *box(2, 2, 4, 4)[1:]], [[0, 1, 2], [0, 2, 3], [2, 4, 5], [2, 5, 6]], [0, 0, 1, 1])
    assert problems(model, mechanism=deflection(mesh, 1, lambda x, y: 1 + 0 * x)) == ""
    assert "not continuous" in problems(model, mechanism=deflection(mesh, 1, lambda x, y: 1.0 * (x < 2)))


def test_cubic_field_with_twist_balances_a_uniform_load():
    """Adding (x³ + 3xy², y³ + 3x²y, −3x²y/2 − 3xy²/2) changes nothing in div div M; without its twist it does."""
    model = slab(edges="clamped", strength={"m": 1000, "m_top": 1000})

    def field(twist):
        def moment(x, y):
            return x**3 + 3 * x * y * y - x * x, y**3 + 3 * x * x * y, -twist * x * y * (x + y)

        return moments(2, grid([0, 0.7, 4], [0, 1.9, 2]), 3, moment)

    assert problems(model, field(1.5)) == ""
    assert "not balanced inside" in problems(model, field(0))
