"""Every mechanism of a small rectangular frame under point loads, by trying all sets of hinges. It uses no limitpy."""

from itertools import combinations, product

import numpy as np
from scipy.linalg import null_space


def small_frame(seed):
    """In the words of the model file. Few different numbers are used, so that there are many ties."""
    rng = np.random.default_rng(seed)
    storeys, bays = [(1, 1), (1, 2), (2, 1), (1, 3)][rng.integers(4)]
    xs, ys = (
        np.cumsum([0, *rng.choice(steps, count)]).tolist() for steps, count in (((4, 6), bays), ((3, 4), storeys))
    )
    nodes = {f"n{i}{j}": [xs[j], ys[i]] for i, j in product(range(storeys + 1), range(bays + 1))}
    pairs, loads = [], []
    for i, j in product(range(1, storeys + 1), range(bays + 1)):
        pairs.append((f"n{i - 1}{j}", f"n{i}{j}"))
        if j == 0:
            loads.append({"node": f"n{i}0", "fx": int(rng.integers(1, 3))})
        else:
            nodes[f"p{i}{j}"] = [xs[j - 1] + int(rng.integers(2, 4)), ys[i]]
            pairs += [(f"n{i}{j - 1}", f"p{i}{j}"), (f"p{i}{j}", f"n{i}{j}")]
            loads.append({"node": f"p{i}{j}", "fy": -int(rng.integers(1, 5))})
    members, section = {}, None
    for a, b in pairs:
        section = section if a.startswith("p") else f"s{rng.integers(2, 4)}"
        members[f"{a}-{b}"] = {"nodes": [a, b][:: rng.choice((1, -1))], "section": section}
    return {
        "sections": {"s2": {"Mp": 2}, "s3": {"Mp": 3}},
        "nodes": nodes,
        "members": members,
        "supports": {f"n0{j}": str(rng.choice(("fixed", "fixed", "pinned"))) for j in range(bays + 1)},
        "loads": {"all": loads},
    }


def all_factors(words):
    """A mechanism is a motion in which no hinge can be closed without closing all."""
    names = list(words["nodes"])
    unit = np.eye(3 * len(names)).reshape(len(names), 3, -1)
    move = dict(zip(names, unit, strict=True))
    held = [row for node, kind in words["supports"].items() for row in move[node][: 3 if kind == "fixed" else 2]]
    at_node = {name: [] for name in names}
    for member in words["members"].values():
        a, b = member["nodes"]
        dx, dy = np.subtract(words["nodes"][b], words["nodes"][a])
        du, dv, _ = move[b] - move[a]
        held.append(dx * du + dy * dv)
        for node, other in ((a, b), (b, a)):
            turn = (dx * dv - dy * du) / (dx * dx + dy * dy) - move[node][2]
            rightward = np.sign(words["nodes"][other][0] - words["nodes"][node][0])
            at_node[node].append((turn * (rightward or 1), words["sections"][member["section"]]["Mp"], node[0] == "p"))
    hinges = []
    for node, ends in at_node.items():
        if words["supports"].get(node) == "pinned" or (len(ends) == 2 and ends[0][1] == ends[1][1]):
            held.append(ends.pop()[0])
        hinges += ends
    motions = null_space(np.array(held))
    turns, capacity, loaded = (np.array(column) for column in zip(*hinges, strict=True))
    turns = turns @ motions
    work = sum(x.get("fx", 0) * move[x["node"]][0] + x.get("fy", 0) * move[x["node"]][1] for x in words["loads"]["all"])

    closed = np.array(list(combinations(range(len(turns)), motions.shape[1] - 1)))
    _, sizes, vectors = np.linalg.svd(turns[closed])
    factors = {}
    for motion in vectors[sizes[:, -1] > 1e-9, -1]:
        done = work @ motions @ motion
        rotations = np.sign(done) * turns @ motion
        # A hogging hinge under a downward load is not at its best position.
        if abs(done) > 1e-9 and (rotations[loaded] > -1e-9).all():
            factors[tuple(np.abs(rotations) > 1e-9)] = capacity @ np.abs(rotations) / abs(done)
    return sorted(factors.values())
