"""What an analysis returns: a certificate, read in an engineer's terms. `docs/results.md` describes it."""

from limitpy.results.result import Result

__all__ = ["Result"]
