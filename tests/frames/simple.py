"""Small frames in a line of code, and the check of a result against a known factor."""

from itertools import pairwise

import limitpy as lp

STEEL = {"units": {"length": "m", "force": "kN"}, "materials": {"steel": {"fy": 355e3, "unit_weight": 78.5}}}


def chain(points, supports, loads, section=None, member=None, **words):
    """Members AB, BC, … through the points A, B, …, all of one section. A list of loads is one scaled case."""
    nodes = dict(zip("ABCDEFGH", points, strict=False))
    members = {a + b: {"nodes": [a, b], "section": "s"} | (member or {}) for a, b in pairwise(nodes)}
    loads = loads if isinstance(loads, dict) else {"load": loads}
    sections = {"s": {"Mp": 1} if section is None else section}
    return lp.Model(sections=sections, nodes=nodes, members=members, supports=supports, loads=loads, **words)


def beam(start, end, loads, section=None, length=1.0, **words):
    supports = {node: support for node, support in zip("AB", (start, end), strict=True) if support}
    return chain([[0, 0], [length, 0]], supports, loads, section, **words)


def portal(loads, section=None, feet="fixed", **words):
    """2 wide and 1 high, from A over B and C to D."""
    return chain([[0, 0], [0, 1], [2, 1], [2, 0]], {"A": feet, "D": feet}, loads, section, **words)


def brackets(model, exact, gap=1e-6, **options):
    """Assert a verified bracket of this width round the exact factor, and return the result."""
    result = lp.collapse(model, gap=gap, **options)
    assert result.status == "converged", result.message
    assert result.lower <= exact <= result.upper
    assert result.upper - result.lower <= gap * result.lower
    assert lp.verify(result).ok
    return result
