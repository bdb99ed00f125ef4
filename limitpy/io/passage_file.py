"""The part of a result file that tells of the passage of moving loads. `docs/moving-loads.md` gives its form."""

from __future__ import annotations

from typing import Any

from limitpy.certificate import Crossing, Passage, Sample
from limitpy.io.result_file import KINDS, Damaged, optional, read_array, read_half, read_proof, require_keys, typed
from limitpy.model import Model
from limitpy.model.parking import Position, mover


def read_passage(value: Any, model: Model) -> Passage:
    require_keys(value, "passage", "positions", "crossings", "samples", "influence")
    positions, crossings, samples = (
        typed(value[key], list, f"passage.{key}") for key in ("positions", "crossings", "samples")
    )
    return Passage(
        model,
        tuple(_position(each, model) for each in positions),
        tuple(map(_crossing, crossings)),
        tuple(_sample(each, model) for each in samples),
        read_half(value["influence"], KINDS["cases"], "passage.influence"),
    )


def _position(value: Any, model: Model) -> Position:
    """The model is parked at it, so it must be one that the model has."""
    if len(typed(value, list, "a position")) != 3:
        raise Damaged("a position is not a combination, a leg and a part")
    name, leg = typed(value[0], str, "a position's combination"), optional(value[1], int, "a position's leg")
    part, case = (
        typed(value[2], float, "a position's part"),
        mover(model, name) if name in model.combinations else None,
    )
    legs = range(len(model.route(case).legs)) if case else [None]
    if name not in model.combinations or leg not in legs or not 0 <= part <= 1:
        raise Damaged(f"a position of combination {name!r} is not on the route of its moving load")
    return Position(name, leg, part)


def _crossing(value: Any) -> Crossing:
    numbers, arrays = (
        {"combination": str, "corner": int, "factor": float},
        {"leg": int, "parts": float, "start_forces": float},
    )
    require_keys(value, "a crossing", *numbers, *arrays)
    return Crossing(
        **{key: typed(value[key], kind, f"a crossing's {key}") for key, kind in numbers.items()},
        **{key: read_array(value[key], kind, f"a crossing's {key}") for key, kind in arrays.items()},
    )


def _sample(value: Any, model: Model) -> Sample:
    require_keys(value, "a sample", "position", "proofs")
    proofs = typed(value["proofs"], list, "a sample's proofs")
    return Sample(_position(value["position"], model), tuple(read_proof(proof, "a sample's proof") for proof in proofs))
