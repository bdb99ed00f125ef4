"""The checks of proofs that speak for many states of loading at once: Melan's, Koiter's, and a shared field."""

from limitpy.verify.cyclic.frame import Overload
from limitpy.verify.cyclic.proofs import check_history, overloads

__all__ = ["Overload", "check_history", "overloads"]
