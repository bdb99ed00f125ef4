"""The capacities that buckling leaves, worked out again from the model and its buckling lengths.

Everything is in terms of the relative slenderness x = √(strength / critical), and gives the part χ that is kept.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from limitpy.arrays import Floats
from limitpy.model.curves import curves_of
from limitpy.model.lengths import buckling_lengths
from limitpy.model.slenderness import stiffness_of
from limitpy.verify.findings import Unusable

if TYPE_CHECKING:
    from limitpy.model import Model
    from limitpy.verify.frame.strength import Strength

_ALPHA = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}


def buckled(model: Model, strength: Strength) -> Strength:
    lengths = buckling_lengths(model)
    if (faulty := np.flatnonzero(~(np.isfinite(lengths) & (lengths >= 0)).all(axis=1))).size:
        raise Unusable(f"the model has stability limits, but member {list(model.members)[faulty[0]]!r} has no length")
    members = list(model.members.values())
    sections = np.array([member.section for member in members])
    gradient = np.array([getattr(member.buckling_length, "C1", None) or 1.0 for member in members])
    positive, negative = strength.positive.copy(), strength.negative.copy()
    shrunk, bow = np.ones((len(members), 3)), np.zeros(len(members))
    for name in np.unique(sections).tolist():
        own, its, whole = np.flatnonzero(sections == name), stiffness_of(model, name), model.capacities(name)
        for axis, EI in enumerate(its[:2]):
            rows = own[(lengths[own, axis] > 0) & (EI > 0)]
            left = _left(model, name, axis, whole.Nc, EI * (math.pi / lengths[rows, axis]) ** 2)
            negative[rows, 0] = np.minimum(negative[rows, 0], left)
        force, rows = 1 + (its.weak > its.strong), own[lengths[own, 2] > 0]
        if its.tips and force < model.dimension and rows.size:
            for capacities in (positive, negative):
                plastic = float(capacities[rows[0], force])
                capacities[rows, force] = _bending(model, name, plastic, lengths[rows, 2], gradient[rows])
                if whole.surface is not None:
                    shrunk[rows, force] = np.minimum(shrunk[rows, force], capacities[rows, force] / plastic)
        if whole.surface is not None:
            if not its.symmetric:
                shrunk[own] = shrunk[own, force, None]
            rows, squash = own[negative[own, 0] < whole.Nc], whole.surface.capacities(model.dimension)[1, 0]
            bow[rows] = np.maximum(1 / negative[rows, 0] - 1 / (shrunk[rows, 0] * squash), 0.0)
    return replace(strength, positive=positive, negative=negative, shrunk=shrunk, bow=bow)


def _bending(model: Model, section: str, plastic: float, length: Floats, gradient: Floats) -> Floats:
    assert model.stability is not None
    its, whole, law = stiffness_of(model, section), model.capacities(section), model.stability.columns
    EI, b = min(its.strong, its.weak), its.wagner / length
    uniform = np.sqrt(math.pi**2 * EI * its.GJ * length**2 + math.pi**4 * EI * its.ECw) / length**2
    critical = gradient * uniform * np.exp(-np.arcsinh(b))
    if law != "aisc" or not 0 < plastic < math.inf:
        stocky = (np.sqrt(plastic / critical) <= 0.4) & (law == "en1993")
        return np.where(stocky, plastic, _left(model, section, 2, plastic, critical))
    residual = 0.7 * min(whole.Me or plastic, plastic)
    c = math.pi**2 * EI * its.GJ / (2 * residual**2)
    far = math.sqrt(c + math.sqrt(c**2 + math.pi**4 * EI * its.ECw / residual**2))
    near = 1.76 * math.sqrt(EI / whole.Np) if whole.Np else 0.0
    line = plastic - (plastic - residual) * (length - near) / (far - near)
    return np.minimum(
        np.minimum(plastic, critical), np.where((near < length) & (length < far), gradient * line, np.inf)
    )


def _left(model: Model, section: str, way: int, strength: float, critical: Floats) -> Floats:
    assert model.stability is not None
    law = model.stability.columns
    if not 0 < strength < math.inf:
        return np.minimum(strength, 0.877 * critical if law == "aisc" and way < 2 else critical)
    x = np.sqrt(strength / critical)
    return strength * np.minimum(_kept(model, section, way, law, x), np.minimum(1.0, x**-2.0))


def _kept(model: Model, section: str, way: int, law: str, x: Floats) -> Floats:
    if law == "euler":
        return np.ones_like(x)
    if law == "aisc":
        return np.where(x <= 1.5, np.exp(math.log(0.658) * x**2), 0.877 / x**2)
    if law == "en1993":
        # The lesser root of Perry's (1 − χ)(1 − χx²) = ηχ.
        b = 1 + x**2 + _ALPHA[curves_of(model, section)[way]] * (x - 0.2)
        return 2 / (b + np.sqrt(b**2 - 4 * x**2))

    written, whole = model.sections[section], model.capacities(section)
    known = 0 < whole.Nc < math.inf and bool(whole.EA or law not in ("rankine", "tetmajer"))
    material = model.materials[written.material] if known and written.material else None
    concrete = known and written.steel is not None
    fy = getattr(material, "fc" if concrete else "fy", 1.0)
    fp, fu, line, alpha = (getattr(material, key, None) for key in ("fp", "fu", "tetmajer", "rankine"))
    # The slenderness KL/i is x times this.
    unit = math.pi * math.sqrt((whole.EA or 1.0) / whole.Nc) if known else 1.0
    if law == "rankine":
        return 1 / (1 + x**2 * ((alpha or 0.00015) * unit**2 if alpha or (known and not concrete) else 1.0))
    if law == "tetmajer":
        return _tetmajer(x, fp and fp / fy, line and (line[0] / fy, line[1] * unit / fy), concrete)

    kind = whole.solid.shape.kind if known and whole.solid else ""
    solid = concrete or kind in ("rectangle", "circle") or (kind == "i" and way > 0)
    # With t = Et/E, χ is (1 − t²)·fu/fy, and so t is the root of a function that only falls.
    top, low, high = (fu or fy) / fy, np.zeros_like(x), np.ones_like(x)
    for _ in range(80):
        t = (low + high) / 2
        modulus = t if law == "engesser" else (2 / (1 + t**-0.5)) ** 2 if solid else 2 / (1 + 1 / t)
        stands = top * (1 - t**2) * x**2 < modulus
        low, high = np.where(stands, low, t), np.where(stands, t, high)
    return np.maximum(modulus / x**2, (fp or 0.0) / fy)


def _tetmajer(x: Floats, limit: float | None, line: tuple[float, float] | None, concrete: bool) -> Floats:
    """The proportional `limit` and the `line` a − b·x are relative to the strength."""
    if line is None:
        limit = limit or (0.4 if concrete else 0.8)
        return np.maximum(limit + (1 - limit) * (1 - x * math.sqrt(limit)) / (1.0 if concrete else 0.4), limit)
    a, b = line
    if limit is None:
        meeting = [root.real for root in np.roots([-b, a, 0, -1]) if abs(root.imag) < 1e-12 and root.real > 0]
        limit = a - b * min([*meeting, (2 / b) ** (1 / 3)])
    return np.maximum(a - b * x, limit)
