"""From the values of a row to its model: by paths in a given model, or by the user's own function."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Collection, Mapping
from itertools import combinations
from typing import Any

from limitpy.errors import ModelError, listing, suggestion
from limitpy.model import Model, values
from limitpy.model.arithmetic import FUNCTIONS, NUMBER, evaluated
from limitpy.studies.places import Place, changed, find_places, is_path, overlap
from limitpy.studies.spreads import Kind, in_units


def _names_in(formula: str) -> set[str]:
    return {word for word in re.findall(rf"{NUMBER}|\w+", formula) if word.isidentifier()} - FUNCTIONS.keys()


def _kind(places: Collection[Place]) -> Kind:
    if any(place.is_case or type(place.present) in (float, int) for place in places):
        return "number"
    return "text" if all(isinstance(place.present, str) for place in places) else "any"


class Varied:
    """A model whose places follow the parameters. A parameter is a path, or a name that the formulas of `drive` use."""

    def __init__(self, model: Model, drive: Mapping[str, Any]) -> None:
        self.model, self._words = model, model.to_dict()
        self._formulas = {path: str(formula).strip() for path, formula in drive.items()}
        self._places = {path: find_places(self._words, path) for path in drive}

    def kind(self, name: str) -> Kind:
        if is_path(name):
            return _kind(find_places(self._words, name))
        if any(name in _names_in(formula) and formula != name for formula in self._formulas.values()):
            return "number"
        return _kind([place for path, to in self._formulas.items() if to == name for place in self._places[path]])

    def bind(self, names: Collection[str], spare: Collection[str]) -> list[str]:
        """Take the parameters, and give those that change nothing. Only the `spare` ones may be such labels."""
        for path, formula in self._formulas.items():
            if path in names:
                raise ModelError("it is both varied and driven", "Keep one of the two", thing=f"path {path!r}")
            if formula not in names and (unknown := sorted(_names_in(formula) - set(names))):
                mend = suggestion(unknown[0], names) or "Give it values"
                raise ModelError(f"there is no parameter {unknown[0]!r}", mend, thing=f"the formula of {path!r}")
        used = {name for formula in self._formulas.values() for name in (formula, *_names_in(formula))}
        labels = [name for name in names if not is_path(name) and name not in used]
        if idle := labels if len(labels) == len(names) else [name for name in labels if name not in spare]:
            mend = "Name it by its path, such as sections.beam.Mp, or use it in a formula that drives a path"
            raise ModelError("it changes nothing in the model", mend, thing=f"parameter {idle[0]!r}")
        for name in filter(is_path, names):
            self._formulas[name], self._places[name] = name, find_places(self._words, name)
        for (one, mine), (other, its) in combinations(self._places.items(), 2):
            if any(overlap(a, b) for a in mine for b in its):
                raise ModelError(f"the paths {one!r} and {other!r} set the same thing", "Keep one of the two")
        return labels

    def __call__(self, row: Mapping[str, Any]) -> Model:
        settings = []
        for path, formula in self._formulas.items():
            if formula in row:
                value = row[formula]
            else:
                value = evaluated(formula, {name: self._number(row[name]) for name in _names_in(formula)})
            settings += [(place, value) for place in self._places[path]]
        return changed(self.model, self._words, settings)

    def _number(self, value: Any) -> float:
        return values.pure_number(in_units(value, self.model.units))

    def recorded(self, name: str, value: Any) -> Any:
        """A parameter's value as the results show it."""
        return value if not isinstance(value, str) or self.kind(name) == "text" else in_units(value, self.model.units)

    def identity(self) -> Any:
        return self._words, self._formulas


class Built:
    """A function that takes the parameters by name and returns a model."""

    model = None

    def __init__(self, build: Callable[..., Model]) -> None:
        self._build = build

    def kind(self, name: str) -> Kind:
        return "any" if self._takes(name) else "text"

    def bind(self, names: Collection[str], spare: Collection[str]) -> list[str]:
        labels = [name for name in spare if not self._takes(name)]
        self._taken = [name for name in names if name not in labels]
        try:
            inspect.signature(self._build).bind(**dict.fromkeys(self._taken or names))
        except TypeError as error:
            raise ModelError(f"the function cannot be called with {listing(names)}: {error}") from None
        return labels

    def _takes(self, name: str) -> bool:
        taken = inspect.signature(self._build).parameters
        return name in taken or any(each.kind is each.VAR_KEYWORD for each in taken.values())

    def __call__(self, row: Mapping[str, Any]) -> Model:
        model = self._build(**{name: row[name] for name in self._taken})
        if not isinstance(model, Model):
            raise ModelError(f"the function returned {values.shown(model)}, and not a model")
        return model

    def recorded(self, name: str, value: Any) -> Any:
        return value

    def identity(self) -> Any:
        """A function cannot be compared with another, so each row is marked with the model that it built."""
        return None
