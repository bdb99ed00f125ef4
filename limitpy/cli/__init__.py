"""The command line. `docs/commands.md` is its manual. Nothing slow is imported here before Ctrl-C is looked after."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from typing import NoReturn

__all__ = ["main", "run"]

OBJECTS_BETWEEN_COLLECTIONS = 50_000


def run(arguments: Sequence[str]) -> int:
    """Carry out one command line, and return its exit code."""
    from limitpy.cli import app

    return app.run(arguments)


def _hold_ctrl_c() -> Callable[[], None]:
    """Put Ctrl-C off until the function returned is called. A library that is interrupted on import may not say so."""
    pressed: list[int] = []
    usual = signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))

    def release() -> None:
        signal.signal(signal.SIGINT, usual)
        if pressed:
            signal.raise_signal(signal.SIGINT)

    return release


def main() -> NoReturn:
    """The entry point."""
    release = _hold_ctrl_c()
    # Imports make many objects and little garbage. Searching them, now and on exit, slows a small job by a quarter.
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    from limitpy.cli import app

    gc.freeze()
    code = app.run(sys.argv[1:], release)
    gc.freeze()
    if threading.active_count() > 1:
        # After Ctrl-C or the time limit a solver may still be in an iteration, which Python would wait for.
        # Nothing is lost: the terminal flushes every write, and files are closed by now.
        os._exit(code)
    sys.exit(code)
