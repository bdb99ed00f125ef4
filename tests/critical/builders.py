"""Small models for the buckling tests."""

import math

import numpy as np

import limitpy as lp

FORKS = {"A": ["ux", "uy", "uz", "rx"], "B": ["uy", "uz", "rx"]}


def first(model, **options):
    result = lp.buckling(model, **{"modes": 1} | options)
    assert result.status == "converged", result.message
    return result.factor


def column(supports, loads=({"node": "B", "fy": -1},), section=None, length=10, **member):
    return lp.Model(
        sections={"s": section or {"EI": 5000, "EA": 1e7}},
        nodes={"A": [0, 0], "B": [0, length]},
        members={"AB": {"nodes": ["A", "B"], "section": "s", **member}},
        supports=supports,
        loads=loads if isinstance(loads, dict) else {"load": list(loads)},
    )


def beam(section, loads, supports=FORKS, length=6, **member):
    """Along x, in space."""
    return lp.Model(
        sections={"s": {"EA": 1e9, "EI": 1e9, "polar_radius": 0} | section},
        nodes={"A": [0, 0, 0], "B": [length, 0, 0]},
        members={"AB": {"nodes": ["A", "B"], "section": "s", **member}},
        supports=supports,
        loads=loads if isinstance(loads, dict) else {"load": loads},
    )


def wind(**changes):
    words = {"direction": [0, 1, 0], "speed": 40, "density": 1.25, "width": 12}
    return {"member": "AB", "wind": words | {"lift_slope": 2 * math.pi, "moment_slope": math.pi / 2} | changes}


def arch(radius, half, section, load, space=False, count=48):
    """A circular arch on pins that, in space, hold its twist. `load` is on every member."""
    angles = np.linspace(-half, half, count + 1)
    x, up = radius * np.sin(angles), radius * np.cos(angles)
    ends = {"0": -half, str(count): half}
    forks = {n: {"fix": ["ux", "uy", "uz", "rx"], "normal": [math.sin(a), 0, math.cos(a)]} for n, a in ends.items()}
    return lp.Model(
        sections={"s": section},
        nodes={str(i): [x[i], *[0] * space, up[i]] for i in range(count + 1)},
        members={f"m{i}": {"nodes": [str(i), str(i + 1)], "section": "s"} for i in range(count)},
        supports=forks if space else dict.fromkeys(ends, "pinned"),
        loads={"load": [{"member": f"m{i}", "axes": "local", **load} for i in range(count)]},
    )
