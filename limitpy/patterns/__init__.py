"""The user's own pattern of yield lines: whether it is a mechanism, and its least load factor."""

from limitpy.patterns.optimise import Fitting, Trial

__all__ = ["Fitting", "Trial"]
