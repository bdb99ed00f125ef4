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
