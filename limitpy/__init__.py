"""Certified bounds on the collapse load of structures."""

# The function `verify` takes the place of the package of that name, which `api` has imported by then.
from limitpy.api import collapse, load_result, verify
from limitpy.errors import ModelError
from limitpy.io.model_file import load
from limitpy.model import Model
from limitpy.results import Result

__all__ = ["Model", "ModelError", "Result", "collapse", "load", "load_result", "verify"]
