"""Where a result or a picture may be written."""

from os import PathLike
from pathlib import Path

from limitpy.errors import ModelError
from limitpy.model import Model


def destination(path: str | PathLike[str], model: Model | None, opened: Path | None = None) -> Path:
    """The path, unless it is the model's own file, the result file `opened`, or cannot be a file at all."""
    file = Path(path)
    if file.is_dir():
        raise ModelError("this is a folder", "Give the name of a file in it", file=file)
    if not file.parent.is_dir():
        raise ModelError(f"there is no folder {str(file.parent)!r}", "Create it, or choose another", file=file)
    fields = [("field", region.field.source) for region in (model.regions.values() if model else ()) if region.field]
    for thing, source in (("model", model and model.source), ("result", opened), *fields):
        if source and source.exists() and file.exists() and file.samefile(source):
            cause = f"the {thing} was loaded from this file, and would be lost"
            raise ModelError(cause, "Choose another name", file=file)
    return file
