"""Frames whose collapse is known in closed form are accepted, with that number."""

from math import cos, radians, sin, sqrt

import numpy as np
import pytest

from limitpy.verify import check, check_proof
from tests.verify.by_hand import beam, fixed_beam_halves, forces, model_of, motion, plane, portal, proof_of

BUILT_IN = {"A": "fixed", "B": "fixed"}
SIMPLE = {"A": "pinned", "B": "roller"}
CANTILEVER = {"A": "fixed"}
UNIFORM = [{"member": "AB", "wy": -1}]


def assert_exact(model, field, mechanism, factor):
    found = check_proof(model, proof_of(field, mechanism))
    assert found.problems == ()
    assert (found.lower, found.upper) == pytest.approx((factor, factor), rel=1e-12)


def problems(model, field=None, mechanism=None):
    return " ".join(check_proof(model, proof_of(field, mechanism)).problems)


def span_hinge(at, after=False):
    """A simply supported span of 6, with a unit deflection at one hinge."""
    left, right = -1 / at, 1 / (6 - at)
    return motion([plane(z=left), plane(z=right)], [(0, at, plane(z=right - left), after)])


def root_hinge(tip, turn=-1.0):
    return motion([plane(), plane(-turn * tip[1], turn * tip[0], turn)], [(0, 0, plane(z=turn))])


def test_built_in_beam():
    assert_exact(beam(BUILT_IN, UNIFORM), *fixed_beam_halves(), 40)


def test_portal():
    verdict = check(portal())
    assert verdict
    assert (verdict.lower, verdict.upper) == pytest.approx((75, 75), rel=1e-14)


def test_propped_cantilever_touches_yield_inside_the_span():
    factor = (6 + 4 * sqrt(2)) * 90 / 36
    at = 6 * (2 - sqrt(2))
    hinges = [(0, 0, plane(z=-1 / at)), (0, at, plane(z=1 / at + 1 / (6 - at)))]
    model = beam({"A": "fixed", "B": "roller"}, UNIFORM)
    field = forces(factor, plane(y=3 * factor + 15, z=90))
    assert_exact(model, field, motion([plane(), plane(z=1 / (6 - at))], hinges), factor)


@pytest.mark.parametrize(("excess", "safe"), [(0, True), (5e-10, True), (2e-9, False)])
def test_peak_of_a_cubic_is_found_to_nine_digits(excess, safe):
    exact = 9 * sqrt(3) * 90 / 36
    factor = exact * (1 + excess)
    model = beam(SIMPLE, [{"member": "AB", "wy": [0, -1]}])
    found = check_proof(model, proof_of(forces(factor, plane(y=factor)), span_hinge(6 / sqrt(3))))
    assert found.lower == (factor if safe else None)
    assert found.upper == pytest.approx(exact, rel=1e-12)


def test_whole_stretch_at_yield():
    loads = [{"member": "AB", "at": at, "fy": -1} for at in (2, 4)]
    assert_exact(beam(SIMPLE, loads), forces(45, plane(y=45)), span_hinge(2.7), 45)


def test_whole_member_on_a_curved_yield_surface():
    """With n = 2x/L − 1 and m = 1 − n², the parabolic rule is met at every point."""
    section = {"Mp": 90, "Np": 60, "interaction": "parabolic"}
    model = beam({"A": "pinned", "B": "pinned"}, [{"member": "AB", "wx": 1, "wy": -1}], section)
    assert_exact(model, forces(20, plane(-60, 60)), span_hinge(3), 20)


def test_overlapping_partial_loads_add_up():
    """Together they are a unit load from 0 to 3, whose peak of 81/32 lies at 9/4."""
    parts = [([0, -1], 0, 2), ([-1, 0], 0, 2), (-1, 2, 3)]
    model = beam(SIMPLE, [{"member": "AB", "wy": w, "from": a, "to": b} for w, a, b in parts])
    factor = 90 * 32 / 81
    assert_exact(model, forces(factor, plane(y=2.25 * factor)), span_hinge(2.25), factor)


def test_the_side_of_a_point_moment_matters():
    model = beam(SIMPLE, [{"member": "AB", "at": 2, "mz": 1}])
    field = forces(135, plane(y=22.5))
    assert_exact(model, field, motion([plane(z=2), plane(z=-1)], [(0, 2, plane(z=-3), True)]), 135)
    assert check_proof(model, proof_of(None, span_hinge(2, after=False))).upper == pytest.approx(270)
    before = motion([plane(z=2), plane(z=-1)], [(0, 2, plane(z=-3), False)])
    assert "no positive work" in problems(model, mechanism=before)


def test_no_hinge_fits_between_a_node_and_a_load_at_the_very_end():
    """The load goes straight to the support, so no shear hinge can make it work."""
    model = beam(CANTILEVER, [{"member": "AB", "at": 0, "fy": -1}], {"Mp": 90, "Vp": 5})
    assert problems(model, forces(1000, plane(y=1000))) == ""
    slide = motion([plane(), plane(y=-1)], [(0, 0, plane(y=-1), False)])
    assert "no positive work" in problems(model, mechanism=slide)


@pytest.mark.parametrize("nodes", [["A", "B"], ["B", "A"]])
@pytest.mark.parametrize(
    ("tip", "load"), [((6, 0), (0, -1)), ((-6, 0), (0, -1)), ((0, 6), (-1, 0)), ((0, -6), (-1, 0))]
)
def test_hogging_does_not_depend_on_the_order_of_the_nodes(nodes, tip, load):
    """A downward load hogs a cantilever. A load towards −x stretches the +x side, which is sagging."""
    loads = [{"node": "B", "fx": load[0], "fy": load[1]}]
    model = beam(CANTILEVER, loads, {"Mp": 90, "Mp_neg": 30}, tip, {"nodes": nodes})
    factor = 5 if load[1] else 15
    moment = tip[0] * load[1] - tip[1] * load[0]
    turn = np.sign(moment)
    if nodes[0] == "A":
        start, hinge = -factor * np.array(plane(*load, moment)), (0, 0, plane(z=turn))
    else:
        start, hinge = factor * np.array(plane(*load)), (0, 6, plane(z=-turn))
    assert_exact(model, forces(factor, start), motion(root_hinge(tip, turn).velocities, [hinge]), factor)


@pytest.mark.parametrize(
    ("load", "resultant"),
    [
        ({"member": "AB", "wy": -1}, (0, -5)),
        ({"member": "AB", "wy": -1, "axes": "projected"}, (0, -3)),
        ({"member": "AB", "wx": 1, "axes": "projected"}, (4, 0)),
        ({"member": "AB", "wy": -1, "axes": "local"}, (4, -3)),
        ({"member": "AB", "at": 2.5, "fx": 5, "fy": -5, "axes": "local"}, (7, 1)),
        ({"self_weight": 2}, (0, -30)),
    ],
)
def test_axes_of_loads_on_a_slope(load, resultant):
    model = beam(CANTILEVER, [load], {"Mp": 90, "weight": 3}, (3, 4))
    moment = 1.5 * resultant[1] - 2 * resultant[0]
    factor = -90 / moment
    assert_exact(model, forces(factor, -factor * np.array(plane(*resultant, moment))), root_hinge((3, 4)), factor)


@pytest.mark.parametrize(
    ("roll", "factor"), [(0, 15), (90, 5), (30, 1 / (cos(radians(30)) / 15 + sin(radians(30)) / 5))]
)
def test_roll_shares_the_moment_between_the_axes(roll, factor):
    model = beam(CANTILEVER, [{"node": "B", "fz": -1}], {"Mp": 90, "Mp_weak": 30}, (6, 0, 0), {"roll": roll})
    for scale, text in ((1, ""), (1.001, "beyond its strength")):
        found = problems(model, forces(scale * factor, scale * factor * np.array([0, 0, 1, 0, -6, 0])))
        assert text in found and bool(text) == bool(found)


def test_release():
    """A built-in beam with a release at each end is simply supported."""
    model = beam(BUILT_IN, UNIFORM, member={"hinges": ["start", "end"]})
    mechanism = motion([plane(), plane()], [(0, 3, plane(z=2))], turns=[[[0, 0, -1], [0, 0, -1]]])
    assert_exact(model, forces(20, plane(y=60)), mechanism, 20)
    assert "through a release" in problems(model, fixed_beam_halves()[0])
    assert "no release" in problems(beam(BUILT_IN, UNIFORM), mechanism=mechanism)


def test_a_release_passes_torque():
    section = {"Mp": 90, "Tp": 12}
    supports = {"A": "fixed", "B": ["ux", "uy", "uz"]}
    model = beam(supports, [{"node": "B", "mx": 1}], section, (6, 0, 0), {"hinges": ["start"]})
    twist = [0, 0, 0, 1, 0, 0]
    assert_exact(model, forces(12, [0, 0, 0, -12, 0, 0]), motion([[0] * 6, twist], [(0, 2, twist)]), 12)
    assert "no release" in problems(model, mechanism=motion([[0] * 6, twist], turns=[[[1, 0, 0], [0, 0, 0]]]))


@pytest.mark.parametrize(
    ("kind", "pull", "factor"), [("bar", 1, 50), ("bar", -1, 20), ("cable", 1, 50), ("cable", -1, 0), ("strut", 1, 0)]
)
def test_axial_members(kind, pull, factor):
    section = {"Np": 50, "Nc": 20, "Mp": 1, "interaction": "elliptic"}
    model = beam(SIMPLE, [{"node": "B", "fx": pull}], section, member={"type": kind})
    stretch = motion([plane(), plane(x=pull)], [(0, 3, plane(x=pull))])
    assert_exact(model, forces(factor, plane(x=-pull * factor)), stretch, factor)
    more = factor + 0.001
    assert ("beyond its strength" if factor else "no capacity") in problems(model, forces(more, plane(x=-pull * more)))


def test_a_bar_carries_its_own_weight_to_its_ends_and_cannot_bend():
    model = beam(SIMPLE, [{"self_weight": 1}], {"Np": 50, "Mp": 1, "weight": 1}, member={"type": "bar"})
    assert problems(model, forces(1000, plane(y=3000))) == ""
    assert "unlimited" in problems(model, mechanism=span_hinge(3))


def test_zero_capacity_is_checked_inside_the_span():
    model = beam(SIMPLE, UNIFORM, {"Mp": 0, "Mp_neg": 90})
    assert "no capacity" in problems(model, forces(1, plane(y=3)))
    assert check_proof(model, proof_of(None, span_hinge(3))).moves_freely


def test_an_idle_spin_buys_no_slack():
    """The pin at B may spin at any speed, which must not hide that the bar stretches without dissipating."""
    model = beam(SIMPLE, [{"node": "B", "fx": 1}], {"Np": 50}, member={"type": "bar"})
    cheat = motion([plane(), plane(x=1, z=1e9)], turns=[[[0, 0, 0], [0, 0, 1e9]]])
    assert "does not follow its nodes" in problems(model, mechanism=cheat)


def test_what_is_left_incompatible_is_paid_for():
    """A support that settles by 1e-7 lets the load work for nothing, unless its reaction is charged."""
    field, mechanism = fixed_beam_halves()
    settling = motion(
        [plane(y=-1e-7)] * 2, list(zip(mechanism.member, mechanism.position, mechanism.jumps, strict=True))
    )
    assert_exact(beam(BUILT_IN, UNIFORM), field, settling, 40)


def test_huge_self_stress_cannot_swallow_a_load():
    model = model_of(
        nodes={"A": [0, 0], "B": [3, 0], "C": [6, 0]},
        sections={"s": {"Mp": 90}},
        members={name: {"nodes": list(name), "section": "s"} for name in ("AB", "BC")},
        supports={"A": "fixed", "C": "fixed"},
        loads={"live": [{"member": "AB", "at": 1, "fx": 1}]},
    )
    assert "out of balance" in problems(model, forces(1, plane(x=1e20), plane(x=1e20)))
