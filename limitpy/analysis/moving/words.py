"""What a result says about where its moving loads stand, and about which positions it speaks for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from limitpy.certificate import Passage
from limitpy.model import Model
from limitpy.model.parking import Position, spacings

STATIC = "A moving load acts statically: put any dynamic factor into its forces."
STEPS = 16  # of a passage that is sampled, unless the model gives its `step`


def steps(model: Model, case: str) -> int:
    route = model.route(case)
    return STEPS if route.load.step is None else max(int(-(-route.travel * (1 - 1e-9) // route.load.step)), 1)


def sampled(model: Model, positions: Iterable[Position], what: str) -> Iterator[str]:
    """A warning where the model has slabs or walls, whose results speak only for the positions that were solved."""
    if model.regions and (widest := max(spacings(model, positions).values(), default=None)) is not None:
        apart = f"{widest:.3g}{f' {model.units.length}' if model.units else ''}"
        yield (
            f"{what} speaks only for the sampled positions of the moving load, which are up to {apart} apart. "
            "A position between them may be worse. Give the load a smaller `step` to see by how much."
        )


def noted(notes: dict[str, Any], passage: Passage, lower: float | None) -> dict[str, Any]:
    """The notes of a certificate, with those on its passage."""
    warnings = list(sampled(passage.model, passage.solved, "The lower bound")) if lower is not None else []
    whole = ["The lower bound holds for every position of the moving load."] * (lower is not None and not warnings)
    assumptions = [*notes.get("assumptions", ()), *whole, STATIC]
    return notes | {"warnings": [*notes.get("warnings", ()), *warnings], "assumptions": assumptions}
