"""The seeded random structures, with stiffnesses."""

import numpy as np

import limitpy as lp
from tests.frames.random_frames import by_capacities, by_shape, structure

KINDS = (
    *[(2, by_capacities, "frame")] * 5,
    (2, by_shape, "frame"),
    (2, by_capacities, "truss"),
    (3, by_capacities, "truss"),
    (3, by_capacities, "grillage"),
    (3, by_capacities, "frame"),
)


def elastic_plastic(seed, kind=None):
    """Every third has a small fixed load."""
    words, rng = structure(seed, *(kind or KINDS[seed % len(KINDS)])), np.random.default_rng([seed, 1])
    moduli = {"steel": 210e6, "concrete": 30e6}
    words["materials"] = {name: each | {"E": moduli[name], "nu": 0.25} for name, each in words["materials"].items()}
    for section in words["sections"].values():
        sizes = {"GJ": 5e3} if "shape" in section else {"EA": 1e6, "EI": 3e4, "EI_weak": 1e4, "GJ": 5e3}
        section |= {key: size * rng.uniform(0.3, 3) for key, size in sizes.items()}
    if seed % 3 == 0:
        words["combinations"] = {"both": {"fixed": {"a": 0.1}, "scaled": {"b": 1}}}
    return lp.Model(**words)


def bending(**keys):
    return {"Mp": 1, "EI": 1, "EA": 1e8} | keys


def block(outer=0.5, loads=None, **words):
    """A rigid block on a middle bar of length 1/2 and two outer bars of length 1 and half its area. E = σ = A = 1."""
    sections = {"middle": {"Np": 1, "EA": 1}, "outer": {"EA": 0.5} | ({"Np": outer} if outer else {})}
    nodes = {"L": [-1, 0], "M": [0, 0], "R": [1, 0], "l": [-1, 1], "m": [0, 0.5], "r": [1, 1]}
    members = {
        name: {"nodes": [name, name.lower()], "section": "middle" if name == "M" else "outer", "type": "bar"}
        for name in "LMR"
    }
    return lp.Model(
        sections=sections | {"block": {"EI": 1e7, "EA": 1e7}},
        nodes=nodes,
        members=members | {a + b: {"nodes": [a, b], "section": "block"} for a, b in ("LM", "MR")},
        supports=dict.fromkeys("lmr", "pinned") | {"M": ["ux"]},
        loads={"force": [{"node": "M", "fy": -1}]} | (loads or {}),
        **words,
    )


def building(columns, beam, heights=None, **words):
    """One bay 6 wide, with a section for each storey's columns and a unit force at each floor."""
    levels = np.cumsum([0, *(heights or [3] * len(columns))]).tolist()
    nodes = {f"{side}{i}": [x, y] for i, y in enumerate(levels) for side, x in (("L", 0), ("R", 6))}
    floors, stiff = range(1, len(levels)), {"EI": 1e4, "EA": 1e9}
    members = {f"c{s}{i}": {"nodes": [f"{s}{i - 1}", f"{s}{i}"], "section": f"c{i}"} for i in floors for s in "LR"}
    return lp.Model(
        sections={f"c{i}": stiff | columns[i - 1] for i in floors} | {"beam": stiff | beam},
        nodes=nodes,
        members=members | {f"b{i}": {"nodes": [f"L{i}", f"R{i}"], "section": "beam"} for i in floors},
        supports={"L0": "fixed", "R0": "fixed"},
        loads={"quake": [{"node": f"L{i}", "fx": 1} for i in floors]} | words.pop("loads", {}),
        **words,
    )
