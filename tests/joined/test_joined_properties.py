"""Changes that leave a joined structure the same, and random structures that must all close and balance."""

import json

import numpy as np
import pytest

import limitpy as lp
from limitpy.analysis.bracket import Bracket
from tests.joined.random_structures import building, framed_wall
from tests.joined.structures import slow


def disguised(kind, seed=0, turned=False, mirrored=False, moved=False, units=False, cut=False):
    """A slab on beams and columns, or a framed wall with a stringer. The seed draws its sizes and its disguise."""
    random = np.random.default_rng(seed)
    width, depth, beam = random.uniform([4, 3, 20], [6, 4, 60])
    angle, shift = random.uniform(0, 2 * np.pi) * turned, random.uniform(-1e4, 1e4, 2) * moved
    metre, newton = (1e3, 37.0) if units else (1.0, 1.0)
    rotation = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]) * [1 - 2 * mirrored, 1]

    def at(*point):
        return (metre * (rotation @ point + shift)).tolist()

    corners = {"A": at(0, 0), "B": at(width, 0), "C": at(width, depth), "D": at(0, depth)}
    points = corners | ({"M": at(0.37 * width, depth)} if cut else {})
    lines = ["AB", "BC", "DA", *(["CM", "DM"] if cut else ["CD"])]
    members = {line: {"nodes": list(line), "section": "s"} for line in lines}
    moment, (fx, fy) = beam * newton * metre, (newton * rotation @ [3.0, -1.0]).tolist()
    if kind == "wall":
        strength = {"criterion": "von-mises", "fy": 300 * newton / metre**2}
        hole = [at(1, 1), at(2, 1), at(2, 2), at(1, 2)]
        return lp.Model(
            sections={"s": {"Mp": moment}, "bar": {"Np": 20 * newton}},
            nodes=points | {"E": at(0.5, 2.5), "F": at(3.5, 2.2)},
            members=members | {"EF": {"nodes": ["E", "F"], "section": "bar", "type": "bar"}},
            supports={"A": "pinned", "B": "pinned"},
            walls={
                "w": {
                    "outline": list(corners.values()),
                    "holes": [hole],
                    "thickness": 0.1 * metre,
                    "strength": strength,
                }
            },
            loads={"load": [{"node": "D", "fx": fx, "fy": fy}]},
        )
    return lp.Model(
        sections={"s": {"Mp": moment, "Mp_weak": moment, "interaction": "elliptic"}},
        nodes={name: [*point, 0] for name, point in points.items()}
        | {name.lower(): [*point, -3 * metre] for name, point in corners.items()},
        members=members | {name: {"nodes": [name.lower(), name], "section": "s"} for name in corners},
        supports={name.lower(): "fixed" for name in corners},
        slabs={"s": {"outline": list(corners.values()), "strength": {"m": 20 * newton, "m_top": 10 * newton}}},
        loads={"load": [{"slab": "s", "pressure": newton / metre**2}, {"node": "D", "fx": fx, "fy": fy}]},
    )


DISGUISES = ("turned", "mirrored", "moved", "units", "cut")


@pytest.mark.parametrize("kind", ["slab", slow("wall")])
@pytest.mark.parametrize(
    ("seed", "disguises", "gap"),
    [(0, DISGUISES, 0.1), *(slow(seed, [name], 0.02) for seed, name in enumerate(DISGUISES, start=1))],
)
def test_a_disguise_changes_nothing(kind, seed, disguises, gap):
    plain, other = (lp.collapse(disguised(kind, seed, **dict.fromkeys(x, True)), gap=gap) for x in ((), disguises))
    assert plain.status == other.status == "converged"
    assert max(plain.lower, other.lower) <= min(plain.upper, other.upper)


def total_load(model, factors):
    """Along x, where these models have loads on nodes only."""
    return sum(factor * getattr(load, "fx", 0) for case, factor in factors.items() for load in model.loads[case])


@pytest.mark.slow
@pytest.mark.parametrize("build", [building, framed_wall])
@pytest.mark.parametrize("seed", range(12))
def test_the_verifier_accepts_all_that_is_found_for_a_random_structure(build, seed, monkeypatch):
    rejections, recheck = [], Bracket.recheck
    monkeypatch.setattr(Bracket, "recheck", lambda self: (recheck(self), rejections.extend(self.rejections))[0])
    model = build(seed)
    result = lp.collapse(model, gap=0.1)
    assert result.status == "converged", result.message
    assert not rejections
    assert json.dumps(result.to_dict(), allow_nan=False)
    assert max(result.utilisation.values()) <= 1 + 1e-6
    assert not result.mechanism.failure or sum(result.mechanism.failure.values()) == pytest.approx(1, abs=0.01)
    held = [result.reactions[node] for node in model.supports]
    held += [each for wall in model.walls for each in result.reactions[wall].values()]
    applied = total_load(model, result.factors.at(result.forces.factor))
    assert sum(each.fx for each in held) == pytest.approx(-applied, rel=1e-5)
