"""Small structures of members and regions, and the check that every one of them must pass."""

import pytest

import limitpy as lp

CORNERS = {"A": [0, 0], "B": [1, 0], "C": [1, 1], "D": [0, 1]}
SIDES = ("AB", "BC", "CD", "DA")
SQUARE = {"outline": list(CORNERS.values()), "strength": {"m": 1, "m_top": 1}}
PRESSURE = [{"slab": "slab", "pressure": 1}]
WIND = [{"node": "A", "fx": 0.5}, {"node": "D", "fx": 0.5}]


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def changed(model, **tables):
    """With these tables in place of its own."""
    return lp.Model(**model.to_dict() | tables)


def preloaded(model, fixed, scaled, factor=1):
    combination = {"fixed": {"dead": 1}, "scaled": {"live": factor}}
    return changed(model, loads={"dead": fixed, "live": scaled}, combinations={"both": combination})


def pressure(size):
    return [{"slab": "slab", "pressure": size}]


def ribbed(loads=PRESSURE, edge="simple", end=("ux", "uy"), **section):
    """The slab spans along x, with a beam under its middle."""
    return lp.Model(
        sections={"rib": {"interaction": "none"} | section},
        nodes={"A": [0, 0.5, 0], "B": [1, 0.5, 0]},
        members={"rib": {"nodes": ["B", "A"], "section": "rib"}},
        supports={"A": end},
        slabs={"slab": SQUARE | {"edges": ["free", "simple", "free", edge]}},
        loads={"load": loads},
    )


def brackets(model, exact, gap=0.01):
    result = lp.collapse(model, gap=gap)
    assert result.status == "converged", result.message
    assert result.lower <= exact * (1 + 1e-9) and result.upper >= exact * (1 - 1e-9)
    assert lp.verify(result)
    return result


def on_edge_beams(**section):
    """A unit square slab with m = 1, on four beams with pinned corners."""
    return lp.Model(
        sections={"beam": {"Tp": 0, "interaction": "none"} | section},
        nodes={name: [*point, 0] for name, point in CORNERS.items()},
        members={side: {"nodes": list(side), "section": "beam"} for side in SIDES},
        supports=dict.fromkeys(CORNERS, "pinned"),
        slabs={"slab": SQUARE},
        loads={"load": PRESSURE},
    )


def on_columns(section, loads=PRESSURE, feet="fixed", height=1, **member):
    """The same slab on a column at each corner."""
    tops = {name: [*point, 0] for name, point in CORNERS.items()}
    return lp.Model(
        sections={"column": {"interaction": "none"} | section},
        nodes=tops | {name.lower(): [*point, -height] for name, point in CORNERS.items()},
        members={name: {"nodes": [name.lower(), name], "section": "column"} | member for name in CORNERS},
        supports={name.lower(): feet for name in CORNERS},
        slabs={"slab": SQUARE},
        loads={"load": loads},
    )


def infilled(moment, **wall):
    """A closed frame, 2 wide and 1 high, round a panel whose shear strength is 1 a unit of length."""
    points = {name: [2 * x, y] for name, (x, y) in CORNERS.items()}
    strength = {"criterion": "tresca", "fy": 20}
    return lp.Model(
        sections={"frame": {"Mp": moment}},
        nodes=points,
        members={side: {"nodes": list(side), "section": "frame"} for side in SIDES},
        supports={"A": "pinned", "B": "roller"},
        walls={"panel": {"outline": list(points.values()), "thickness": 0.1, "strength": strength} | wall},
        loads={"wind": [{"node": "D", "fx": 1}]},
    )
