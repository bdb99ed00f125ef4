"""Small frames whose stability limits are known."""

import limitpy as lp

STEEL = {"units": {"length": "m", "force": "kN"}, "materials": {"steel": {"fy": 355e3, "E": 210e6, "nu": 0.3}}}
LAWS = ["euler", "rankine", "tetmajer", "engesser", "karman", "en1993", "aisc"]


def shaped(shape="HEB 200", **more):
    return {"shape": shape, "material": "steel", **more}


def column(section, law="euler", height=6, supports=("pinned", ["ux"]), load=None, **member):
    return lp.Model(
        **STEEL,
        sections={"s": section},
        nodes={"A": [0, 0], "B": [0, height]},
        members={"AB": {"nodes": ["A", "B"], "section": "s", **member}},
        supports=dict(zip("AB", supports, strict=False)),
        loads={"load": [{"node": "B", **(load or {"fy": -100})}]},
        stability=law,
    )


def span(section, law="euler", **member):
    """6 m under a uniform moment of 10."""
    return lp.Model(
        **STEEL,
        sections={"s": section},
        nodes={"A": [0, 0], "B": [6, 0]},
        members={"AB": {"nodes": ["A", "B"], "section": "s", **member}},
        supports={"A": "pinned", "B": "roller"},
        loads={"load": [{"node": "A", "mz": -10}, {"node": "B", "mz": 10}]},
        stability=law,
    )


def portal(law="euler", **member):
    """Pinned feet and equal members: it sways at x tan x = 6, a factor of 1.8213."""
    return lp.Model(
        sections={"s": {"Mp": 1, "Np": 10, "EI": 1, "EA": 1e7}},
        nodes={"A": [0, 0], "B": [0, 1], "C": [1, 1], "D": [1, 0]},
        members={name: {"nodes": list(name), "section": "s", **member} for name in ("AB", "BC", "CD")},
        supports={"A": "pinned", "D": "pinned"},
        loads={"load": [{"node": "B", "fy": -1}, {"node": "C", "fy": -1}]},
        stability=law,
    )


def bay(**words):
    """Cross-braced, 4 by 3. A diagonal is 5 long, yields at 300 and buckles at 8π²."""
    kinds = {"AB": "chord", "BC": "chord", "CD": "chord", "AC": "brace", "BD": "brace"}
    return lp.Model(
        sections={"chord": {"Np": 5000, "EI": 1e5, "EA": 1e10}, "brace": {"Np": 300, "EI": 200, "EA": 2e5}},
        nodes={"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0]},
        members={name: {"nodes": list(name), "section": kind, "type": "bar"} for name, kind in kinds.items()},
        supports={"A": "pinned", "D": "pinned"},
        loads={"load": [{"node": "B", "fx": 100}]},
        stability="euler",
        **words,
    )


def brackets(result, exact, rel=2e-6):
    assert result.status == "converged", result.message
    assert result.lower <= exact * (1 + rel) and exact * (1 - rel) <= result.upper
    assert lp.verify(result)
