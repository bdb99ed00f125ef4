"""Models whose moving loads stand still, which every analysis and the verifier take like any other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from copy import copy
from typing import TYPE_CHECKING, NamedTuple

from limitpy.model.combinations import Combination
from limitpy.model.frozen import FrozenMap
from limitpy.model.loads import Load

if TYPE_CHECKING:
    from limitpy.model.model import Model


class Position(NamedTuple):
    """Where the moving load of a combination stands: at a part of a leg of its route. Without one, `leg` is None."""

    combination: str
    leg: int | None = None
    part: float = 0.0


def mover(model: Model, combination: str) -> str | None:
    """The name of the moving load that a combination scales."""
    return next((case for case in model.combinations[combination].scaled if case in model.moving), None)


def moves(model: Model, names: Iterable[str]) -> bool:
    return bool(model.moving) and any(mover(model, name) for name in names)


def spacings(model: Model, positions: Iterable[Position]) -> dict[str, float]:
    """The widest space between these positions, for each combination that has a moving load."""
    places: dict[str, list[tuple[int, float]]] = {}
    for name, leg, part in positions:
        if leg is not None:
            places.setdefault(name, []).append((leg, part))
    return {name: model.route(mover(model, name) or "").spacing(own) for name, own in places.items()}


def refuse_moving(model: Model, names: Iterable[str], analysis: str) -> None:
    for name in names:
        if case := mover(model, name):
            mend = (
                "Use `collapse`, `shakedown` or `elastic`, or choose a combination without it. "
                "In Python, the `model` of their results has it standing at its worst position"
            )
            cause = f"{analysis} cannot take a moving load, and combination {name!r} has this one"
            raise model.error(("moving", case), cause, mend)


def standing(model: Model, cases: Mapping[str, tuple[Load, ...]], combinations: Mapping[str, Combination]) -> Model:
    """The model with these cases for its moving loads, and only these combinations. It keeps the model's warnings."""
    other = copy(model)
    used = {case for each in combinations.values() for case in (*each.fixed, *each.scaled)}
    loads = {case: own for case, own in model.loads.items() if case in used} | dict(cases)
    vars(other).update(loads=FrozenMap(loads), combinations=FrozenMap(combinations), moving=FrozenMap())
    vars(other).update(warnings=model.warnings, _combinations_written=True, _split={}, _routes={})
    return other


def unused(name: str, *taken: Container[str]) -> str:
    while any(name in names for names in taken):
        name += "'"
    return name


def parked(model: Model, positions: Sequence[Position]) -> Model:
    """With one combination for each position, in their order. It keeps its name unless it stands at several."""
    counts = Counter(position.combination for position in positions)
    cases: dict[str, tuple[Load, ...]] = {}
    labels: dict[tuple[str, int, float], str] = {}
    combinations: dict[str, Combination] = {}
    for name, leg, part in positions:
        combination, case = model.combinations[name], mover(model, name)
        if case is not None and leg is not None:
            if (label := labels.get((case, leg, part))) is None:
                route = model.route(case)
                distance, way = route.distance(leg, part), " backward" * route.legs[leg].backward
                # A hair beside a node is not worth telling from the node.
                where = "away" if distance is None else f"at {round(distance / route.travel, 7) and distance:.6g}{way}"
                label = labels[case, leg, part] = unused(f"{case} {where}", model.loads, cases)
                cases[label] = route.loads(leg, part)
            scaled = {label if each == case else each: factor for each, factor in combination.scaled.items()}
            combination = Combination(combination.fixed, FrozenMap(scaled))
            name = name if counts[name] == 1 else unused(f"{name}, {label}", counts, combinations)
        combinations[name] = combination
    return standing(model, cases, combinations)
