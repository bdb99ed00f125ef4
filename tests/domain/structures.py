"""Structures whose domains are known, and the checks that every domain must pass."""

import numpy as np

import limitpy as lp
from tests.frames.simple import chain, portal

OCTAGON = [(4, 2), (2, 4), (-2, 4), (-4, 2), (-4, -2), (-2, -4), (2, -4), (4, -2)]
SQUARE = {"outline": [[0, 0], [1, 0], [1, 1], [0, 1]], "edges": "simple"}


def swaying(h=1.0, v=1.0, more=None, **words):
    """Fixed feet and h = l = Mp = 1: |H| ≤ 4, |V| ≤ 4 and |H| + |V| ≤ 6."""
    loads = {"H": [{"node": "B", "fx": h}], "V": [{"member": "BC", "at": 1, "fy": -v}]}
    return portal(loads | (more or {}), **words)


def column(section, **loads):
    """A cantilever of length 1. At its foot the compression is N and the moment is M."""
    loads = loads or {"N": [{"node": "B", "fy": -1}], "M": [{"node": "B", "fx": 1}]}
    return chain([[0, 0], [0, 1]], {"A": "fixed"}, loads, section)


def slab(strength, loads, **words):
    loads = {case: [{"slab": "slab"} | load] for case, load in loads.items()}
    return lp.Model(slabs={"slab": SQUARE | {"strength": strength} | words}, loads=loads)


def same_corners(found, expected, tolerance=1e-6):
    apart = np.abs(np.array(found)[:, None] - np.array(expected)).max(axis=2)
    assert len(found) == len(expected), found
    assert max(apart.min(axis=0).max(), apart.min(axis=1).max()) <= tolerance, found


def nested(result):
    """The inner polygon lies within every side of the outer."""
    inner = np.array(result.inner)
    for side in result.sides:
        terms = inner * side.normal
        assert (terms.sum(axis=1) <= side.limit + 1e-12 * np.abs(terms).max()).all()


def encloses(result, gauge, gap):
    """`gauge(x, y)` is 1 on the true boundary, and grows in proportion along a ray."""
    assert result.status == "converged", result.message
    assert result.gap <= gap
    nested(result)
    assert all(gauge(*corner) <= 1 + 1e-9 for corner in result.inner)
    for angle in np.linspace(0.01, 2 * np.pi, 97):
        x, y = np.cos(angle), np.sin(angle)
        if {(True, True): 1, (False, True): 2, (False, False): 3, (True, False): 4}[x > 0, y > 0] in result.quadrants:
            lower, upper = result.along(x, y)
            assert lower <= 1 / gauge(x, y) <= upper <= lower * (1 + gap)
