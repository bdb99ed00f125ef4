"""`limitpy.load_result` and `limitpy.verify`."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from limitpy.io import result_file
from limitpy.results import Result
from limitpy.results.result import Bounds
from limitpy.results.shakedown import ShakedownResult
from limitpy.verify import Verification, check


def load_result(path: str | PathLike[str]) -> Result | ShakedownResult:
    """Open a file that the `save` of a result wrote."""
    certificate = result_file.read(path)
    return (Result if certificate.analysis == "collapse" else ShakedownResult)(certificate, Path(path).absolute())


def verify(result: Bounds | str | PathLike[str]) -> Verification:
    """Prove the bounds of a result, or of a saved one, again from its model and fields alone."""
    return check(result.certificate if isinstance(result, Bounds) else result_file.read(result))
