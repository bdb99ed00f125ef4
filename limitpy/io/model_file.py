"""Model files."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from limitpy.errors import ModelError
from limitpy.io.atomic import write_atomically
from limitpy.io.text import read_text
from limitpy.io.yaml_reader import read_yaml
from limitpy.io.yaml_writer import write_yaml
from limitpy.model.model import Model, read_model
from limitpy.model.origin import Origin


def load(path: str | PathLike[str]) -> Model:
    """Read a model from a YAML or JSON file. Anything wrong with it raises `ModelError`, with the line."""
    file = Path(path)
    return read_model(*read_words(file), file.absolute())


def read_words(file: Path) -> tuple[dict[str, Any], Origin]:
    """What a model file says, unchecked, and on which lines."""
    data, origin = read_yaml(read_text(file), file)
    if not isinstance(data, dict):
        cause = "this is not a model file" if data else "the file is empty"
        raise ModelError(cause, "A model starts with `limitpy: 1`, and then has keys such as `nodes:`", file=file)
    return data, origin


def save(model: Model, path: str | PathLike[str]) -> None:
    """Write a file that loads as an equal model: JSON if its name ends in .json, and otherwise YAML."""
    file = Path(path)
    if model.source and model.source.exists() and file.exists() and file.samefile(model.source):
        cause = "the model was loaded from this file, and saving over it would lose its comments and units"
        raise ModelError(cause, "Save it under another name", file=file)
    data = model.to_dict()
    text = json.dumps(data, ensure_ascii=False, indent=1) + "\n" if file.suffix.lower() == ".json" else write_yaml(data)
    write_atomically(file, text.encode())
