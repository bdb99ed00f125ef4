"""Elastic members with slabs or walls."""

import pytest

import limitpy as lp
from tests.elasticity.test_regions import MATERIALS, NU, RIGIDITY, E, box, held

SLAB = {"outline": box(0, 0, 1, 1), "strength": {"m": 1, "m_top": 1, "thickness": 0.1, "material": "m"}}


def on_beams(stiffness, nu=NU, support="pinned"):
    return lp.Model(
        materials={"m": {"E": E, "nu": nu}},
        slabs={"s": SLAB},
        nodes={name: [*point, 0] for name, point in zip("ABCD", SLAB["outline"], strict=True)},
        sections={"b": {"Mp": 0.1, "EI": stiffness, "EI_weak": 1, "GJ": 0}},
        members={name: {"nodes": list(name), "section": "b"} for name in ("AB", "BC", "CD", "DA")},
        supports=dict.fromkeys("ABCD", support),
        loads={"q": [{"slab": "s", "pressure": 1}]},
    )


def test_a_square_on_beams_that_let_it_bend_as_two_sets_of_strips():
    """With ν = 0, w = f(x) + f(y) and f″ = 0 at the edges. The strips carry q/2, and so the beams q a/4.

    Those bend as the strips do if EI = D a/2.
    """
    rigidity = E * 0.1**3 / 12
    result = lp.elastic(on_beams(rigidity / 2, nu=0), reserve=False)
    assert result.forces["s"].at(0.5, 0.25)[:3] == pytest.approx((1 / 16, 3 / 64, 0), abs=1e-7)
    assert result.forces["AB"].M.at(0.5) == pytest.approx(1 / 32)
    assert result.displacements["s"].at(0.5, 0.5) == pytest.approx(5 / 384 / rigidity)
    assert result.displacements["BC"].at(0.5).uz == pytest.approx(-5 / 768 / rigidity)
    assert result.nodes["A"].ry == pytest.approx(1 / 48 / rigidity)
    assert result.reactions["C"].fz == pytest.approx(1 / 4)
    assert (result.factor, result.place.position) == pytest.approx((3.2, 0.5), rel=1e-4)


@pytest.mark.slow
def test_stiff_beams_are_simple_supports():
    result = lp.elastic(on_beams(1e4 * RIGIDITY), reserve=False, tolerance=0.02)
    assert result.forces["s"].at(0.5, 0.5).mx == pytest.approx(0.0479, rel=0.005)
    assert result.displacements["s"].at(0.5, 0.5) == pytest.approx(0.004062 / RIGIDITY, rel=0.005)


def tied(kind, load):
    supports = [held([0, 0], [0, 1], "ux"), held([0, 0], [8, 0], "uy")]
    words = {"outline": box(0, 0, 8, 1), "thickness": 1, "material": "m", "strength": {"criterion": "von-mises"}}
    return lp.Model(
        materials=MATERIALS,
        walls={"w": words | {"supports": supports}},
        nodes={"A": [0, 0.5], "B": [8, 0.5]},
        sections={"t": {"Np": 1, "EA": E / 4}},
        members={"t": {"nodes": ["A", "B"], "section": "t", "type": kind}},
        loads={"q": [load]},
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("load", "in_bar", "in_wall"),
    [
        ({"wall": "w", "along": [[8, 0], [8, 1]], "wx": 1}, 0.2, 0.8),
        ({"member": "t", "misfit": -8 / E}, 0.2, -0.2),
    ],
)
def test_a_bonded_bar_shares_by_stiffness(load, in_bar, in_wall):
    result = lp.elastic(tied("bar", load), reserve=False, tolerance=0.5)
    assert result.forces["t"].N.at(4) == pytest.approx(in_bar, rel=0.005)
    assert result.cut((4, 0), (4, 1)).normal == pytest.approx(in_wall, rel=0.005)


def test_one_sided_parts_are_refused_by_name():
    with pytest.raises(lp.ModelError, match="does not support a cable"):
        lp.elastic(tied("cable", {"wall": "w", "bx": 1}))
    with pytest.raises(lp.ModelError, match="does not support `uplift`"):
        lp.elastic(on_beams(1, support={"fix": "pinned", "uplift": True}))


@pytest.mark.slow
def test_a_head_on_a_rigid_column_is_a_support_over_that_area():
    head, words = box(0.3, 0.3, 0.5, 0.5), {"materials": MATERIALS, "loads": {"q": [{"slab": "s", "pressure": 1}]}}
    alone = lp.Model(slabs={"s": SLAB | {"supports": [{"over": head}]}}, **words)
    joined = lp.Model(
        slabs={"s": SLAB},
        nodes={"A": [0.4, 0.4, -1], "B": [0.4, 0.4, 0]},
        sections={"c": {"Mp": 100, "EI": 1e5, "EI_weak": 1e5, "GJ": 1}},
        members={"c": {"nodes": ["A", "B"], "section": "c", "head": box(-0.1, -0.1, 0.1, 0.1)}},
        supports={"A": "fixed"},
        **words,
    )
    expected, found = (lp.elastic(model, reserve=False, tolerance=0.03) for model in (alone, joined))
    assert found.largest_displacement.value == pytest.approx(expected.largest_displacement.value, rel=0.01)
    assert found.factor == pytest.approx(expected.factor, rel=0.03)
    assert found.reactions["A"][2:5] == pytest.approx((1, 0.1, -0.1))
