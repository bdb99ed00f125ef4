"""Structures with moving loads."""

from itertools import pairwise

import numpy as np

import limitpy as lp


def beam(spans, axles=((0, 1),), section=None, supports=None, **words):
    """A continuous beam with Mp = 1. Each axle is a distance behind the front and a downward force."""
    names = "ABCDEFGH"[: len(spans) + 1]
    members = {a + b: {"nodes": [a, b], "section": "beam"} for a, b in pairwise(names)}
    moving = {key: words.pop(key) for key in ("direction", "ends", "through_nodes") if key in words}
    moving |= {"path": list(members), "axles": [{"behind": behind, "fy": -force} for behind, force in axles]}
    return lp.Model(
        sections={"beam": {"Mp": 1, "EI": 1e3} | (section or {})},
        nodes={name: [x, 0] for name, x in zip(names, np.cumsum([0, *spans]).tolist(), strict=True)},
        members=members,
        supports=supports or {"A": "pinned"} | dict.fromkeys(names[1:], "roller"),
        moving={"truck": moving},
        **words,
    )


def strip(step=2.0, wheels=None):
    """A slab that spans 4 one way, with a wheel as wide as itself."""
    slab = {
        "outline": [[0, 0], [4, 0], [4, 1], [0, 1]],
        "edges": ["free", "simple", "free", "simple"],
        "strength": {"m": 1, "m_top": 1},
    }
    wheels = wheels or [{"force": 1, "size": [0.4, 1]}]
    return lp.Model(
        slabs={"deck": slab},
        moving={"roller": {"slab": "deck", "path": [[0, 0.5], [4, 0.5]], "wheels": wheels, "step": step}},
    )


def standing_at(model, distance, backward=False):
    """The same model with ordinary loads for the axles of `truck`, placed without the product's own routes."""
    words = model.to_dict()
    truck, loads = words.pop("moving")["truck"], []
    for axle in truck["axles"]:
        x = distance + axle.get("behind", 0) * (1 if backward else -1)
        for member in axle.get("path", truck["path"]):
            length = np.linalg.norm(np.subtract(*(model.nodes[node] for node in model.members[member].nodes)))
            if 0 <= x < length:
                loads.append({"member": member, "at": x} | {key: axle[key] for key in axle if key[0] == "f"})
            x -= length
    words.setdefault("loads", {})["truck"] = loads or [{"node": next(iter(model.nodes)), "fx": 0}]
    return lp.Model(**words)


def gantry(seed):
    """A pitched portal with a side span, under its own loads, a wind either way and two axles that also brake."""
    random = np.random.default_rng(seed)
    pick = random.uniform
    section = {"Mp": 100, "Me": 85, "Np": 1500, "EI": 2e4, "EA": 2e6}
    axles = [{"fy": -pick(20, 50), "fx": pick(-8, 8)}, {"behind": pick(1, 4), "fy": -pick(20, 50)}]
    return lp.Model(
        sections={"beam": section | {"Mp_neg": pick(70, 120)}, "post": section | {"interaction": "parabolic"}},
        nodes={"A": [0, 0], "B": [0, 4], "C": [pick(3, 5), pick(4, 5)], "D": [8, 4], "E": [8, 0], "F": [12, 4]},
        members={
            name: {"nodes": list(name), "section": "post" if name in ("AB", "DE") else "beam"}
            for name in ("AB", "BC", "CD", "DE", "DF")
        },
        supports={"A": "fixed", "E": "pinned", "F": "roller"},
        loads={
            "dead": [{"member": "BC", "wy": [-2, -5], "from": 1}, {"member": "DF", "at": 1.5, "fy": -pick(5, 20)}],
            "wind": [{"member": "AB", "wx": pick(1, 4)}],
        },
        moving={"truck": {"path": ["BC", "CD", "DF"], "axles": axles}},
        combinations={"all": {"fixed": {"dead": 1}, "scaled": {"truck": 1, "wind": [-1, 1]}}},
    )
