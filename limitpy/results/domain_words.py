"""The wording that a domain's summary and its picture share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from limitpy.results.boundary import Side

if TYPE_CHECKING:
    from limitpy.results.domain import Domain

WITHOUT_DOMAIN = {
    "mechanism": "No safe domain: the structure is a mechanism",
    "overloaded": "No safe domain: the fixed loads alone collapse the structure",
    "unbounded": "No boundary: the structure never collapses",
    "solver-failed": "No verified domain: the solver failed",
    "interrupted": "No verified domain: interrupted too early",
}
BEYOND = {
    "alternating": "alternating plasticity",
    "incremental": "incremental collapse",
    "both": "incremental or alternating",
}
NOISE = 1e-6  # of the largest term of an equation, across the domain


def loads(result: Domain) -> str:
    """Such as "1.35 dead + x * snow + y * wind"."""
    fixed = [f"{factor:g} {case}" for case, factor in result.fixed.items()]
    return " + ".join([*fixed, f"x * {result.cases[0]}", f"y * {result.cases[1]}"]).replace("+ -", "- ")


def curves(sides: Sequence[Side]) -> list[list[Side]]:
    """The pieces of each numbered side, anticlockwise."""
    first = next((i for i, side in enumerate(sides) if side.number == 1 != sides[i - 1].number), 0)
    pieces: dict[int, list[Side]] = {}
    for side in [*sides[first:], *sides[:first]]:
        if side.number is not None:
            pieces.setdefault(side.number, []).append(side)
    return list(pieces.values())


def equation(pieces: Sequence[Side], scales: Sequence[float]) -> str:
    """Such as "x - 0.5 y <= 6", to four figures. `scales` are how far the domain reaches along each axis."""
    if len(pieces) > 1:
        return f"curved, in {len(pieces)} pieces"
    [side] = pieces
    sizes = [abs(factor) * scale for factor, scale in zip(side.normal, scales, strict=True)]
    least = NOISE * max(*sizes, side.limit)
    kept = [(f, letter) for f, letter, size in zip(side.normal, "xy", sizes, strict=True) if size > least]
    kept = kept or [max(zip(side.normal, "xy", strict=True), key=lambda term: abs(term[0]))]
    unit = max(abs(factor) for factor, _ in kept)
    terms = [f"{'-' if f < 0 else '+'} {abs(f) / unit:.4g} {letter}".replace(" 1 ", " ") for f, letter in kept]
    left = " ".join(terms)
    left = left[2:] if left[0] == "+" else "-" + left[2:]
    return f"{left} <= {side.limit / unit if side.result.status != 'mechanism' else 0:.4g}"
