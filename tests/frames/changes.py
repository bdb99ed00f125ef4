"""Ways of writing a random structure differently that must not change its collapse factor."""

from copy import deepcopy

import numpy as np
from scipy.spatial.transform import Rotation

FORCE, MOMENT = (1, 0), (1, 1)
DIMENSIONS = {"Np": FORCE, "Nc": FORCE, "Vp": FORCE, "weight": (1, -1)}
DIMENSIONS |= dict.fromkeys(("Mp", "Mp_neg", "Mp_weak", "Tp"), MOMENT) | dict.fromkeys(("at", "from", "to"), (0, 1))
DIMENSIONS |= {kind + axis: of for kind, of in (("f", FORCE), ("m", MOMENT), ("w", (1, -1))) for axis in "xyz"}


def loads_of(words):
    return [load for case in words["loads"].values() for load in case]


def length_of(words, member):
    return float(np.linalg.norm(np.subtract(*(words["nodes"][node] for node in words["members"][member]["nodes"]))))


def neutral(words):
    """With nothing that is tied to a direction: global loads only, no weight, and no side of a section stronger."""
    words = deepcopy(words)
    words["loads"] = {name: [x for x in case if "self_weight" not in x] for name, case in words["loads"].items()}
    for load in loads_of(words):
        load.pop("axes", None)
    for section in words["sections"].values():
        section.pop("Mp_neg", None)
    return words


def moved(words):
    far = [5e5, 6e6, 300]
    nodes = {name: np.add(point, far[: len(point)]).tolist() for name, point in words["nodes"].items()}
    moved = deepcopy(words) | {"nodes": nodes}
    for load in loads_of(moved):
        if "at" in load:  # Lengths lose some digits out there, and a load at a member's end must stay at it.
            load["at"] *= length_of(moved, load["member"]) / length_of(words, load["member"])
    return moved


def _mapped(words, matrix):
    words, dimension = deepcopy(words), len(next(iter(words["nodes"].values())))
    words["nodes"] = {name: (matrix[:dimension, :dimension] @ at).tolist() for name, at in words["nodes"].items()}
    for load in loads_of(words):
        for kind, factor, size in (("f", 1, 1), ("m", np.linalg.det(matrix), 1), ("w", 1, 2)):
            if any(kind + axis in load for axis in "xyz"):
                old = [np.broadcast_to(load.pop(kind + axis, 0.0), size) for axis in "xyz"]
                new = zip("xyz", (factor * matrix @ old).squeeze().tolist(), strict=True)
                load |= {kind + axis: value for axis, value in new if np.any(value)}
    return words


def turned(words, degrees=37.0):
    """About z. A vertical member in space takes its axes from x, so it has to be rolled along."""
    words = _mapped(words, Rotation.from_euler("z", degrees, degrees=True).as_matrix().round(16))
    for member in words["members"].values():
        chord = np.subtract(*(words["nodes"][node] for node in member["nodes"][::-1]))
        if len(chord) == 3 and not chord[:2].any():
            member["roll"] = member.get("roll", 0.0) + degrees * np.sign(chord[2])
    return words


def mirrored(words):
    words = _mapped(words, np.diag([-1.0, 1.0, 1.0]))
    for member in words["members"].values():
        member["roll"] = -member.get("roll", 0.0)
    return words


def renumbered(words):
    rng = np.random.default_rng(0)
    tables = ("nodes", "members", "sections", "supports", "loads")
    return words | {key: {str(x): words[key][x] for x in rng.permutation(list(words[key]))} for key in tables}


def reversed_members(words):
    words = deepcopy(words)
    for member in words["members"].values():
        member["nodes"], member["roll"] = member["nodes"][::-1], -member.get("roll", 0.0)
        member["hinges"] = [{"start": "end", "end": "start"}[end] for end in member.get("hinges", [])]
    for load in loads_of(words):
        if "member" in load:
            length = length_of(words, load["member"])
            load |= {key: value[::-1] for key, value in load.items() if isinstance(value, list)}
            pairs = (("at", "at"), ("from", "to"), ("to", "from"))
            load |= {new: length - load[old] for old, new in pairs if old in load}
    return words


def _share(load, member, low, high, length):
    """What falls on the stretch of its member from `low` to `high`, which has become this member."""
    if "at" in load:
        at = load["at"]
        return (
            [load | {"member": member, "at": min(at, high) - low}]
            if low <= at and (at < high or high == length)
            else []
        )
    reach = load.get("from", 0.0), load.get("to", length)
    start, end = max(reach[0], low), min(reach[1], high)
    ramps = {key: np.interp([start, end], reach, x).tolist() for key, x in load.items() if isinstance(x, list)}
    return [load | ramps | {"member": member, "from": start - low, "to": end - low}] if start < end else []


def subdivided(words, part=0.37):
    words = deepcopy(words)
    for name, member in list(words["members"].items()):
        if "type" in member:
            continue
        length, (first, last), hinges = length_of(words, name), member["nodes"], member.get("hinges", [])
        start, end = np.array(words["nodes"][first]), np.array(words["nodes"][last])
        words["nodes"][name] = (start + part * (end - start)).tolist()
        words["members"][name] = member | {"nodes": [first, name], "hinges": ["start"] * ("start" in hinges)}
        words["members"][name + "'"] = member | {"nodes": [name, last], "hinges": ["end"] * ("end" in hinges)}
        for case in words["loads"].values():
            on_it = [load for load in case if load.get("member") == name]
            case[:] = [load for load in case if load.get("member") != name]
            for load in on_it:
                case += _share(load, name, 0.0, part * length, length)
                case += _share(load, name + "'", part * length, length, length)
    return words


def in_newtons(words, force=1e3, length=1e3):
    words = {key: deepcopy(value) for key, value in words.items() if key not in ("units", "materials")}
    words["nodes"] = {name: [length * x for x in point] for name, point in words["nodes"].items()}
    for record in [*words["sections"].values(), *loads_of(words)]:
        for key in record.keys() & DIMENSIONS.keys():
            record[key] = np.multiply(record[key], np.prod(np.power([force, length], DIMENSIONS[key]))).tolist()
    return words
