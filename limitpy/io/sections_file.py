"""Where the sections to study come from: a model, a file or mapping of sections alone, or the catalogue."""

import os
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from limitpy.errors import ModelError
from limitpy.io.model_file import read_words
from limitpy.model import values
from limitpy.model.model import Model, read_model
from limitpy.model.origin import Origin

WITHOUT_STRUCTURE = {"limitpy", "title", "units", "materials", "sections"}
METRIC = {"length": "m", "force": "kN"}, {"fy": "355 MPa", "E": "210 GPa", "nu": 0.3, "unit_weight": "78.5 kN/m3"}
AMERICAN = {"length": "in", "force": "kip"}, {"fy": "50 ksi", "E": "29000 ksi", "nu": 0.3, "unit_weight": "490 pcf"}


def is_profile(source: object) -> bool:
    """Text that names no file, and that has a size in it and neither a model's ending nor an existing folder."""
    if not isinstance(source, str) or source.lower().endswith((".yaml", ".yml", ".json")):
        return False
    return any(map(str.isdigit, source)) and not os.path.exists(source) and not os.path.isdir(os.path.dirname(source))


def sections_of(source: Model | Mapping[str, Any] | str | PathLike[str], fy: str | None) -> Model:
    """A model that holds the sections. It may have no structure, and must then go to no other analysis."""
    if is_profile(source):
        return _profile(str(source), fy)
    if fy is not None:
        raise ModelError("fy is for a catalogue name only", "A model's sections take it from their `material`")
    if isinstance(source, Model):
        return source
    if isinstance(source, Mapping):
        return _read(source, Origin(), None)
    return _read(*read_words(Path(source)), Path(source).absolute())


def _read(words: Mapping[str, Any], origin: Origin, file: Path | None) -> Model:
    whole = not {str(key).strip().casefold() for key in words} <= WITHOUT_STRUCTURE
    return read_model(words, origin, file, whole)


def _profile(name: str, fy: str | None) -> Model:
    units, steel = AMERICAN if name.strip().upper().startswith(("W", "HSS")) else METRIC
    try:
        if fy is not None and not values.number_and_unit(fy)[1]:
            raise ModelError("it needs a unit", "Write it like 275MPa or 36ksi", where=("materials",))
        words = {"materials": {"steel": steel | ({} if fy is None else {"fy": fy})}, "units": units}
        return _read(words | {"sections": {name: {"shape": name, "material": "steel"}}}, Origin(), None)
    except ModelError as error:
        if error.where[:1] == ("sections",):
            raise ModelError(f"there is no such file, and {error.cause}", error.mend) from None
        raise ModelError(error.cause, error.mend, thing="fy") from None
