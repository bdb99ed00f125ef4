"""What an analysis returns: a certificate, read in an engineer's terms."""

from limitpy.results.result import Result

__all__ = ["Result"]
