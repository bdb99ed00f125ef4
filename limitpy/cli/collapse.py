"""`limitpy collapse`."""

from functools import partial

import typer

import limitpy as lp
from limitpy.cli import options
from limitpy.cli.ending import finished
from limitpy.cli.exits import Exit, judge
from limitpy.cli.live import progress_line
from limitpy.cli.outputs import check_outputs
from limitpy.cli.sensitivities import sensitivity_tables
from limitpy.cli.summary import summary
from limitpy.cli.terminal import Terminal


def collapse(
    context: typer.Context,
    model_file: options.ModelFile,
    combination: options.Combination = None,
    method: options.Method = "bracket",
    pattern: options.Pattern = None,
    gap: options.Gap = None,
    time_limit: options.TimeLimit = 120.0,
    solver: options.Solver = "clarabel",
    require: options.Require = None,
    sensitivities: options.Sensitivities = False,
    as_json: options.Json = False,
    save: options.Save = None,
    plot: options.Plot = None,
) -> Exit:
    """Bracket the load factor at which a model collapses."""
    terminal: Terminal = context.obj
    model = lp.load(model_file)
    check_outputs(model_file, {"--save": save, "--plot": plot})
    with progress_line() as progress:
        result = lp.collapse(
            model,
            combination=combination,
            method=method,
            pattern=pattern,
            gap=gap,
            time_limit=time_limit,
            solver=solver,
            progress=progress,
        )

    found = result.sensitivities if sensitivities else None
    if as_json:
        slopes = {"sensitivities": None if found is None else found.to_dict()} if sensitivities else {}
        terminal.show_json(result.to_dict() | slopes)
    else:
        terminal.show([*summary(result), *(sensitivity_tables(found) if sensitivities else ())])
    judged = partial(judge, terminal, require, result.lower, result.upper, result.certificate)
    return finished(terminal, result, judged=judged, save=save, plot=plot)
