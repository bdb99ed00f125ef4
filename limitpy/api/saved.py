"""`limitpy.load_result` and `limitpy.verify`."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from limitpy.io import result_file
from limitpy.results import Result
from limitpy.verify import Verification, check


def load_result(path: str | PathLike[str]) -> Result:
    """Open a file that `Result.save` wrote."""
    return Result(result_file.read(path), Path(path).absolute())


def verify(result: Result | str | PathLike[str]) -> Verification:
    """Prove the bounds of a result, or of a saved one, again from its model and fields alone."""
    return check(result.certificate if isinstance(result, Result) else result_file.read(result))
