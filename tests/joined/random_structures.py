"""Seeded buildings and framed walls that mix every kind of joint, load and section."""

from itertools import pairwise, product

import numpy as np

import limitpy as lp

RULES = ("none", "linear", "parabolic", "elliptic", "aisc")


def _pick(random, *options):
    return options[random.integers(len(options))]


def _section(random, moment):
    if random.random() < 0.3:
        side = (4 * moment / 3e5) ** (1 / 3)
        return {"shape": "rectangle", "b": 0.7 * side, "h": 1.2 * side, "material": "steel"}
    section = {"Mp": moment, "Mp_neg": moment * _pick(random, 1, 0.6), "interaction": _pick(random, *RULES)}
    return section | _pick(random, {}, {"Np": 20 * moment}, {"Np": 20 * moment, "Vp": 2 * moment})


def _combinations(random):
    ways = (
        {"scaled": {"dead": 1, "live": 1, "wind": 1}},
        {"fixed": {"dead": 1}, "scaled": {"live": 1, "wind": 0.3}},
        {"fixed": {"dead": 1}, "scaled": {"wind": [-1, 1]}},
    )
    return {"only": _pick(random, *ways)}


def building(seed):
    """One or two floors on a grid of columns, with beams on some of its lines and one that juts out."""
    random = np.random.default_rng(seed)
    xs = np.cumsum([0, *random.uniform(3, 6, random.integers(1, 3))]).round(2).tolist()
    ys, floors, rim = [0.0, round(random.uniform(3, 6), 2)], int(random.integers(1, 3)), _pick(random, 0, 0, 0.8)
    grid = list(product(range(len(xs)), range(2)))
    nodes = {f"{i}{j}{k}": [xs[i], ys[j], 3 * k] for (i, j), k in product(grid, range(floors + 1))}
    members, slabs, loads = {}, {}, {"dead": [], "live": [], "wind": []}
    head = _pick(random, {}, {}, {"head": [0.5, 0.4]})
    for k in range(1, floors + 1):
        for i, j in grid:
            members[f"c{i}{j}{k}"] = {"nodes": [f"{i}{j}{k - 1}", f"{i}{j}{k}"], "section": "column"} | head
        lines = [((i, 0), (i, 1)) for i in range(len(xs))] + [((i, j), (i + 1, j)) for i, j in grid[:-2]]
        for index, ends in enumerate(lines):
            if random.random() < 0.7:
                names = [f"{i}{j}{k}" for i, j in ends][:: _pick(random, 1, -1)]
                hinges = _pick(random, [], [], ["start"], ["start", "end"])
                members[f"b{index}{k}"] = {"nodes": names, "section": "beam", "hinges": hinges}
                on_beam = _pick(random, {"wz": -2}, {"at": 1.1, "fz": -8}, {"wz": [0, -4], "from": 0.5, "to": 2})
                loads["live"].append({"member": f"b{index}{k}"} | on_beam)
        if not rim and random.random() < 0.4:
            nodes[f"tip{k}"] = [-1.2, 0, 3 * k]
            members[f"jib{k}"] = {"nodes": [f"00{k}", f"tip{k}"], "section": "beam"}
            loads["live"].append({"node": f"tip{k}", "fz": -4})
        right, back, name = xs[-1] + rim, ys[1] + rim, f"floor{k}"
        slabs[name] = {
            "level": 3 * k,
            "outline": [[-rim, -rim], [right, -rim], [right, back], [-rim, back]],
            "strength": {"mx": 30, "my": _pick(random, 30, 20), "m_top": _pick(random, 30, 15)},
        }
        if rim and random.random() < 0.5:
            edge = {"along": [[right, -rim], [right, back]], "uplift": _pick(random, True, False)}
            slabs[name]["supports"] = [edge]
        loads["dead"].append({"slab": name, "pressure": 1.5})
        loads["live"].append({"slab": name, "pressure": 3} | _pick(random, {}, {"over": [[1, 1], [2.5, 1], [1, 2.5]]}))
        loads["wind"].append({"node": f"00{k}", "fx": 6, "fy": _pick(random, 0, 5)})
    feet = _pick(random, "fixed", "fixed", {"fix": ["ux", "uy", "uz", "rx", "ry", "rz"], "uplift": True})
    return lp.Model(
        materials={"steel": {"fy": 3e5}},
        sections={"column": _section(random, 70), "beam": _section(random, random.uniform(30, 150))},
        nodes=nodes,
        members=members,
        supports={f"{i}{j}0": feet for i, j in grid},
        slabs=slabs,
        loads=loads,
        combinations=_combinations(random),
    )


def framed_wall(seed):
    """A wall on the ground with a stringer, inside a portal that may carry a further storey."""
    random = np.random.default_rng(seed)
    width, height = random.uniform(2, 5, 2).round(2).tolist()
    nodes = {"A": [0, 0], "B": [0, height], "C": [width, height], "D": [width, 0]}
    nodes |= {"E": [0.1 * width, 0.2 * height], "F": [0.9 * width, _pick(random, 0.2, 0.3) * height]}
    members = {
        a + b: {"nodes": [a, b][:: _pick(random, 1, -1)], "section": "frame", "hinges": _pick(random, [], ["end"])}
        for a, b in pairwise("ABCD")
    }
    members["EF"] = {"nodes": ["E", "F"], "section": "tie", "type": _pick(random, "bar", "cable", "strut")}
    loads = {
        "dead": [{"wall": "wall", "by": -25}, {"member": "BC", "wy": -10}],
        "live": [{"member": "BC", "at": 0.7, "fy": -100}],
        "wind": [{"node": "B", "fx": 100}],
    }
    if random.random() < 0.3:
        nodes["G"] = [width + 1, height]
        members["CG"] = {"nodes": ["C", "G"], "section": "frame"}
        loads["live"].append({"node": "G", "fy": -10})
    concrete = {"criterion": "concrete", "fc": 15e3, "ftx": 900, "fty": 900}
    others = {"criterion": "von-mises", "fy": 3e3}, {"criterion": "mohr-coulomb", "c": 800, "phi": 30}
    window = [[x * width, y * height] for x, y in ((0.3, 0.5), (0.6, 0.5), (0.6, 0.8), (0.3, 0.8))]
    wall = {
        "outline": [nodes[name] for name in "ABCD"],
        "holes": _pick(random, [], [window]),
        "thickness": 0.15,
        "strength": _pick(random, concrete, concrete, *others),
        "supports": [{"along": [nodes["A"], nodes["D"]], "fix": ["ux", "uy"]}],
    }
    return lp.Model(
        materials={"steel": {"fy": 3e5}},
        sections={"frame": _section(random, random.uniform(20, 150)), "tie": {"Np": 150}},
        nodes=nodes,
        members=members,
        supports=_pick(random, {}, {"A": "pinned", "D": "pinned"}, {"A": "fixed"}),
        walls={"wall": wall},
        loads=loads,
        combinations=_combinations(random),
    )
