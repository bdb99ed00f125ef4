"""Structures under loads that come and go."""

import numpy as np

import limitpy as lp
from tests.frames import random_frames
from tests.frames.simple import chain, portal

SECTION = {"Mp": 1, "EI": 1}
STEEL = {"fy": 355e3, "E": 210e6, "nu": 0.3, "unit_weight": 78.5, "alpha": 1.2e-5}
CONCRETE = {"fc": 25e3, "E": 30e6, "nu": 0.2, "unit_weight": 25, "alpha": 1e-5}


def two_spans(load=None, section=SECTION, **combinations):
    """Each span of length 1 has its own case: by default a unit force at its middle."""
    loads = {case: [{"member": on} | (load or {"at": 0.5, "fy": -1})] for case, on in (("left", "AB"), ("right", "BC"))}
    combinations = combinations or {"main": {"scaled": {"left": [0, 1], "right": [0, 1]}}}
    supports = {"A": "pinned", "B": "roller", "C": "roller"}
    return chain([[0, 0], [1, 0], [2, 0]], supports, loads, section, combinations=combinations)


def windy_portal(wind=(0, 1), section=SECTION, **words):
    loads = {"wind": [{"node": "B", "fx": 1}], "live": [{"member": "BC", "at": 1, "fy": -1}]}
    return portal(loads, section, combinations={"main": {"scaled": {"wind": wind, "live": [0, 1]}} | words})


def random_history(seed, dimension=2, shaped=False, kind="frame", ranges=3):
    """A random structure with stiffnesses, a fixed load, a temperature cycle and this many ranges of load."""
    words = random_frames.structure(
        seed, dimension, random_frames.by_shape if shaped else random_frames.by_capacities, kind
    )
    rng = np.random.default_rng([seed, 1])
    words["materials"] = {"steel": STEEL, "concrete": CONCRETE}
    for section in words["sections"].values():
        if "shape" not in section:
            bending = rng.uniform(1e4, 5e4)
            section |= {
                "EA": rng.uniform(2e5, 2e6),
                "EI": bending,
                "EI_weak": bending / 3,
                "GJ": bending / 8,
                "alpha": 1e-5,
            }
            if "Mp" in section and rng.random() < 0.4:
                section["Me"] = section["Mp"] * rng.uniform(0.5, 0.9)
        elif dimension == 3 and section["shape"] == "polygon":
            section |= {"points": [[0, 0], [0.2, 0], [0.1, 0.3]]}
    for member in words["members"].values():
        if "type" in member:
            member["type"] = "bar"
    words["loads"] |= {f"q{index}": random_frames.load_case(rng, words) for index in range(ranges)}
    words["loads"]["heat"] = [
        {"member": name, "temperature": 10, "gradient": 20 * (kind != "truss")} for name in list(words["members"])[:2]
    ]
    scaled = {f"q{index}": [-rng.integers(2) * rng.random(), 1] for index in range(ranges)}
    words["combinations"] = {"main": {"fixed": {"a": 0.03}, "scaled": {"b": 0.3, "heat": [0, 1]} | scaled}}
    return lp.Model(**words)


def brackets(model, exact, mode=None, **options):
    """Assert a verified bracket of 1e-6 round the exact shakedown factor, and return the result."""
    result = lp.shakedown(model, **options)
    assert result.status == "converged", result.message
    assert result.lower <= exact <= result.upper <= (1 + 1e-6) * result.lower
    assert lp.verify(result).ok
    assert mode in (None, result.mode)
    return result
