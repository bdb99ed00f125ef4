"""The part of a result file that tells of the passage of moving loads. `docs/moving-loads.md` gives its form."""

from __future__ import annotations

from typing import Any

from limitpy.certificate import Crossing, Passage, Sample
from limitpy.io.result_file import _KINDS, _array, _Damaged, _half, _optional, _proof, _require_keys, _typed
from limitpy.model import Model
from limitpy.model.parking import Position, mover


def read_passage(value: Any, model: Model) -> Passage:
    _require_keys(value, "passage", "positions", "crossings", "samples", "influence")
    positions, crossings, samples = (
        _typed(value[key], list, f"passage.{key}") for key in ("positions", "crossings", "samples")
    )
    return Passage(
        model,
        tuple(_position(each, model) for each in positions),
        tuple(map(_crossing, crossings)),
        tuple(_sample(each, model) for each in samples),
        _half(value["influence"], _KINDS["cases"], "passage.influence"),
    )


def _position(value: Any, model: Model) -> Position:
    """The model is parked at it, so it must be one that the model has."""
    if len(_typed(value, list, "a position")) != 3:
        raise _Damaged("a position is not a combination, a leg and a part")
    name, leg = _typed(value[0], str, "a position's combination"), _optional(value[1], int, "a position's leg")
    part, case = (
        _typed(value[2], float, "a position's part"),
        mover(model, name) if name in model.combinations else None,
    )
    legs = range(len(model.route(case).legs)) if case else [None]
    if name not in model.combinations or leg not in legs or not 0 <= part <= 1:
        raise _Damaged(f"a position of combination {name!r} is not on the route of its moving load")
    return Position(name, leg, part)


def _crossing(value: Any) -> Crossing:
    numbers, arrays = (
        {"combination": str, "corner": int, "factor": float},
        {"leg": int, "parts": float, "start_forces": float},
    )
    _require_keys(value, "a crossing", *numbers, *arrays)
    return Crossing(
        **{key: _typed(value[key], kind, f"a crossing's {key}") for key, kind in numbers.items()},
        **{key: _array(value[key], kind, f"a crossing's {key}") for key, kind in arrays.items()},
    )


def _sample(value: Any, model: Model) -> Sample:
    _require_keys(value, "a sample", "position", "proofs")
    proofs = _typed(value["proofs"], list, "a sample's proofs")
    return Sample(_position(value["position"], model), tuple(_proof(proof, "a sample's proof") for proof in proofs))
