"""Small structures whose second-order response is known."""

import math

import limitpy as lp

L, EI = 6.0, 4000.0
EULER = math.pi**2 * EI / L**2
LAW = {"alpha": 2.0, "beta": 0.8, "age": 0.25}


def phi(years, alpha=2.0, beta=0.8, age=0.25):
    return alpha * (math.exp(-beta * age) - math.exp(-beta * (age + years)))


def column(thrust, section=None, pieces=1, **words):
    """Pinned at both ends, along x."""
    parts = {
        "sections": {"s": {"EI": EI, "EA": 1e7} | (section or {})},
        "nodes": {f"n{i}": [L * i / pieces, 0] for i in range(pieces + 1)},
        "members": {f"m{i}": {"nodes": [f"n{i}", f"n{i + 1}"], "section": "s"} for i in range(pieces)},
        "supports": {"n0": "pinned", f"n{pieces}": "roller"},
        "loads": {"thrust": [{"node": f"n{pieces}", "fx": -thrust}]},
    }
    return lp.Model(**parts | words)


def portal(thrust, push, section=None, **words):
    """Fixed bases, columns 4 high with EI, and a beam 6 long with 2 EI. No member stretches."""
    parts = {
        "sections": {"column": {"EI": EI} | (section or {}), "beam": {"EI": 2 * EI} | (section or {})},
        "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
        "members": {
            name: {"nodes": list(name), "section": "beam" if name == "BC" else "column"} for name in ("AB", "BC", "DC")
        },
        "supports": {"A": "fixed", "D": "fixed"},
        "loads": {"g": [{"node": node, "fy": -thrust, "fx": push / 2} for node in "BC"]},
    }
    return lp.Model(**parts | words)


def arch(pressure, section=None, pieces=32, radius=10.0, half=1.0, **words):
    """Circular, on two hinges, under a pressure that follows it."""
    angles = [half * (2 * i / pieces - 1) for i in range(pieces + 1)]
    return lp.Model(
        sections={"s": {"EI": EI} | (section or {})},
        nodes={f"n{i}": [radius * math.sin(angle), radius * math.cos(angle)] for i, angle in enumerate(angles)},
        members={f"m{i}": {"nodes": [f"n{i}", f"n{i + 1}"], "section": "s"} for i in range(pieces)},
        supports={"n0": "pinned", f"n{pieces}": "pinned"},
        loads={"q": [{"member": f"m{i}", "wy": -pressure, "axes": "local", "follows": True} for i in range(pieces)]},
        **words,
    )


def forked(loads, section=None, **words):
    """A beam in space on fork supports."""
    return lp.Model(
        sections={"s": {"EA": 1e6, "EI": 2e4, "EI_weak": 1200, "GJ": 16, "ECw": 26} | (section or {})},
        nodes={"A": [0, 0, 0], "B": [L, 0, 0]},
        members={"m0": {"nodes": ["A", "B"], "section": "s"}},
        supports={"A": ["ux", "uy", "uz", "rx"], "B": ["uy", "uz", "rx"]},
        loads={"g": loads},
        **words,
    )
