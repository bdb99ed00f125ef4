"""The command line. `docs/commands.md` is its manual."""

from limitpy.cli.app import main, run

__all__ = ["main", "run"]
