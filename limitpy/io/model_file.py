"""Model files."""

import json
import re
from collections.abc import Iterator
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
    for _, region, key in _fields(data):
        if isinstance(region[key], str) and region[key]:
            region[key] = str(file.parent / region[key])
    return data, origin


def _fields(data: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any], str]]:
    """The name and the words of each slab or wall that has a field, and that key as it is spelt."""
    for table, regions in data.items():
        if str(table).casefold() in ("slabs", "walls") and isinstance(regions, dict):
            for name, region in regions.items():
                keys = region if isinstance(region, dict) else ()
                yield from ((name, region, key) for key in keys if str(key).casefold() == "field")


def _set_fields_aside(data: dict[str, Any], file: Path) -> None:
    """Each goes into a file that is named after its contents, and so never changes the meaning of another model."""
    from hashlib import sha256

    for name, region, key in _fields(data):
        text = (json.dumps(region[key], separators=(",", ":")) + "\n").encode()
        label = re.sub(r"[^\w-]", "_", name)[:30]
        region[key] = f"{file.stem[:60]}.{label}-{sha256(text).hexdigest()[:10]}.json"
        write_atomically(file.with_name(region[key]), text)


def save(model: Model, path: str | PathLike[str]) -> None:
    """Write a file that loads as an equal model: JSON if its name ends in .json, and otherwise YAML.

    Fields of capacities are written beside it.
    """
    file = Path(path)
    if model.source and model.source.exists() and file.exists() and file.samefile(model.source):
        cause = "the model was loaded from this file, and saving over it would lose its comments and units"
        raise ModelError(cause, "Save it under another name", file=file)
    for source in (region.field.source for region in model.regions.values() if region.field):
        if source and source.exists() and file.exists() and file.samefile(source):
            raise ModelError("a field was loaded from this file, and would be lost", "Choose another name", file=file)
    data = model.to_dict()
    if any(_fields(data)) and not file.is_symlink() and (file.is_file() or not file.exists()):
        _set_fields_aside(data, file)
    text = json.dumps(data, ensure_ascii=False, indent=1) + "\n" if file.suffix.lower() == ".json" else write_yaml(data)
    write_atomically(file, text.encode())
