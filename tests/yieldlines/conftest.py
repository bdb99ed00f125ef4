"""Running the search on a model given in the file's words, with every layout put through the verifier."""

from itertools import islice

import numpy as np
import pytest

from limitpy.certificate import Proof, SlabMechanism
from limitpy.model import Model
from limitpy.slabs.plan import Plan
from limitpy.verify import check_proof
from limitpy.yieldlines import layouts


def _loaded(slabs, loads, fixed=()):
    """The plan with its fixed and scaled loads. A single slab needs no name."""
    slabs = {"slab": slabs} if "outline" in slabs else slabs
    cases = {"live": loads, "dead": fixed} if fixed else {"live": loads}
    cases = {name: [{"slab": "slab", **load} for load in case] for name, case in cases.items()}
    combination = {"fixed": {"dead": 1} if fixed else {}, "scaled": {"live": 1}}
    plan = Plan(Model(slabs=slabs, loads=cases, combinations={"main": combination}))
    return plan, plan.loads(combination["fixed"]), plan.loads(combination["scaled"])


def _verified(slabs, loads, fixed=(), count=1):
    plan, *loading = _loaded(slabs, loads, fixed)
    found = list(islice(layouts(plan, *loading, lambda: False, 60), count))
    for upper in (layout.upper for layout in found):
        mesh = upper.kinematic.mesh
        mechanism = SlabMechanism(plan.stored(mesh), upper.deflections[upper.kinematic.layout.rows])
        check = check_proof(plan.model, Proof("main", 0, None, mechanism, None, None))
        assert not check.problems
        assert check.upper == pytest.approx(upper.factor, rel=1e-7, abs=1e-7)
        assert mesh.geometry.quality.min() > 1e-6
    assert np.all(np.diff([layout.upper.factor for layout in found]) < 0)
    return found


@pytest.fixture
def loaded():
    return _loaded


@pytest.fixture
def verified():
    return _verified


def _random_floor(seed):
    """A star-shaped slab, turned and far from the origin, with a random choice of everything that it can have."""
    rng = np.random.default_rng(seed)
    corners = rng.integers(3, 9)
    angles = 2 * np.pi * (np.arange(corners) + rng.uniform(-0.2, 0.2, corners)) / corners
    outline = rng.uniform(3, 9, (corners, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    turn, origin, stretch = rng.uniform(0, 2 * np.pi), rng.uniform(-1e4, 1e4, 2), [rng.choice([1, 1, 4]), 1]
    rotation = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])

    def placed(points):
        return (np.multiply(points, stretch) @ rotation + origin).tolist()

    def within(side, reach, along=0.5):
        return reach * ((1 - along) * outline[side % corners] + along * outline[(side + 1) % corners])

    def blob(side, reach, size):
        return placed([within(side, reach + a * size, 0.5 + b * size) for a, b in [(-1, -1), (1, -1), (1, 1), (-1, 1)]])

    def some(*things):
        return [thing for thing in things if rng.random() < 0.4]

    def strength():
        mx, my, top = rng.uniform(10, 50, 3).tolist()
        top *= int(rng.random() < 0.8)
        return {"mx": mx, "my": my, "mx_top": top, "my_top": top / 2, "angle": rng.uniform(0, 180)}

    kinds = ["free", "free", "simple", "clamped", "symmetry", {"type": "simple", "uplift": True}]
    lifts = (rng.random(3) < 0.3).tolist()
    gap = 10 ** rng.uniform(-4, -1)
    slab = {
        "outline": placed(outline),
        "edges": ["clamped", *(kinds[kind] for kind in rng.integers(len(kinds), size=corners - 1))],
        "strength": strength(),
        "holes": some(blob(0, 0.5, 0.1), blob(0, 0.7 + gap, 0.1)),
        "zones": some({"outline": blob(1, 0.5, 0.3), "strength": strength()}),
        "supports": some(
            {"at": placed(within(1, 0.9, 0.1)), "uplift": lifts[0]},
            {"along": placed([within(2, 0.2, 0.1), within(2, 0.9, 0.2)]), "uplift": lifts[1]},
            {"over": blob(2, 0.6, 0.05), "uplift": lifts[2]},
        ),
    }
    loads = some(
        {"at": placed(within(1, rng.choice([0.3, 1.0]), rng.random())), "force": 50},
        {"along": placed([within(1, 1, 0.2), within(1, rng.choice([0.2, 1.0]), 0.9)]), "w": 10},
        {"over": blob(2, 0.5, 0.25), "pressure": 20},
    )
    return slab, [{"pressure": 2}, *loads], some({"pressure": 1e-3})


@pytest.fixture
def random_floor():
    return _random_floor
