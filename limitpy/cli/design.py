"""`limitpy design`."""

from pathlib import Path
from typing import Annotated

import typer

import limitpy as lp
from limitpy.cli import options
from limitpy.cli.design_summary import summary
from limitpy.cli.ending import designed
from limitpy.cli.exits import Exit
from limitpy.cli.live import progress_line
from limitpy.cli.outputs import check_outputs
from limitpy.cli.terminal import Terminal

Combination = Annotated[
    str | None, typer.Option("--combination", metavar="NAME", help="Design for this one only. By default for all.")
]
Gap = Annotated[
    float | None,
    typer.Option(
        "--gap",
        metavar="G",
        help="The part by which the objective may exceed the least. By default 1e-6 for continuous sizes, and 1e-4 for "
        "catalogue sections and iterated constraints; 0.01 for reinforcement.",
    ),
]
Out = Annotated[Path | None, typer.Option("--out", metavar="FILE", readable=False, help="Write the designed model.")]


def design(
    context: typer.Context,
    model_file: options.ModelFile,
    combination: Combination = None,
    gap: Gap = None,
    time_limit: options.TimeLimit = 120.0,
    as_json: options.Json = False,
    out: Out = None,
    save: options.Save = None,
    plot: options.Plot = None,
) -> Exit:
    """Find the lightest structure that carries the loads, and prove it."""
    terminal: Terminal = context.obj
    model = lp.load(model_file)
    check_outputs(model_file, {"--out": out, "--save": save, "--plot": plot})
    with progress_line() as progress:
        result = lp.design(model, combination=combination, gap=gap, time_limit=time_limit, progress=progress)

    if as_json:
        terminal.show_json(result.to_dict())
    else:
        terminal.show(summary(result))
    return designed(terminal, result, out, save, plot)
