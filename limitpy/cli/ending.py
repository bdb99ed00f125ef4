"""What follows the answer of any analysis. The files come last: a full disk must not lose the answer."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from limitpy.cli.exits import BY_STATUS, Exit
from limitpy.cli.terminal import Terminal


def finished(
    terminal: Terminal,
    result: Any,
    *,
    code: Exit | None = None,
    judged: Callable[[], Exit] = lambda: Exit.OK,
    save: Path | None = None,
    plot: Path | None = None,
    **drawn: object,
) -> Exit:
    """`code` overrides the exit of the status. `judged` decides on a sound result, and `drawn` is for the plot."""
    code = BY_STATUS[result.status] if code is None else code
    terminal.warn(*result.warnings)
    if result.message:
        (terminal.warn if code in (Exit.OK, Exit.INTERRUPTED) else terminal.error)(result.message)
    code = code or judged()
    if save is not None:
        result.save(save)
    if plot is not None:
        result.plot(plot, **drawn)
    return code


def designed(terminal: Terminal, result: Any, out: Path | None, save: Path | None, plot: Path | None) -> Exit:
    """The same for a design. `out` takes the designed model, and `save` the proof that it carries the loads."""
    code = finished(terminal, result, code=Exit.NO_FACTOR if result.status == "impossible" else None)
    if result.collapse is None:
        if out or save or plot:
            terminal.note("No file is written, as there is no design.")
        return code or Exit.SOLVER_FAILED
    for path, write in ((out, result.save), (save, result.collapse.save), (plot, result.plot)):
        if path is not None:
            write(path)
    return code
