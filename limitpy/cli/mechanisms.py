"""`limitpy mechanisms`."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

import limitpy as lp
from limitpy.cli import options
from limitpy.cli.ending import finished
from limitpy.cli.exits import Exit, judge
from limitpy.cli.layout import MOST_ROWS, Block, Heading, Table, bullets
from limitpy.cli.live import progress_line
from limitpy.cli.numbers import bracket_text
from limitpy.cli.outputs import check_outputs
from limitpy.cli.summary import WITHOUT_BOUNDS, hinge_table, loads_text
from limitpy.cli.terminal import Terminal
from limitpy.cli.work import sums
from limitpy.rounding import bound_text

if TYPE_CHECKING:
    from limitpy.results.ranking import Ranked, Ranking

MOST_PARTS = 12

Count = Annotated[
    int | None, typer.Option("--count", "-k", metavar="K", min=1, help="How many mechanisms to list. By default 10.")
]
Hinges = Annotated[
    list[str] | None,
    typer.Option(
        "--hinge",
        metavar="PLACE",
        help="A hinge of your own mechanism: a node, a bar, a beam (its worst place) or BEAM@DISTANCE. Repeat it.",
    ),
]
Exhaustive = Annotated[
    bool, typer.Option("--exhaustive", help="Search until nothing can be missing, or until the time limit.")
]


def mechanisms(
    context: typer.Context,
    model_file: options.ModelFile,
    combination: options.Combination = None,
    count: Count = None,
    hinges: Hinges = None,
    exhaustive: Exhaustive = False,
    gap: options.Gap = None,
    time_limit: options.TimeLimit = 120.0,
    require: options.Require = None,
    as_json: options.Json = False,
    save: options.Save = None,
    plot: options.Plot = None,
) -> Exit:
    """Rank a frame's lowest mechanisms, or try your own hinges."""
    terminal: Terminal = context.obj
    model = lp.load(model_file)
    if model.stability and require is not None:
        cause = "`mechanisms` does not heed the stability limits, so it cannot judge --require"
        raise model.error(("stability",), cause, "Use `limitpy collapse --require`")
    check_outputs(model_file, {"--save": save, "--plot": plot})
    with progress_line() as progress:
        result = lp.mechanisms(
            model,
            combination=combination,
            count=count,
            hinges=hinges or None,
            exhaustive=exhaustive,
            gap=gap,
            time_limit=time_limit,
            progress=progress,
        )

    if as_json:
        terminal.show_json(result.to_dict())
    else:
        terminal.show(_summary(result))
    judged = partial(judge, terminal, require, result.lower, result.upper)
    return finished(terminal, result, judged=judged, save=save, plot=plot)


def _factor(factor: float | None) -> str:
    return "-" if factor is None else bound_text(factor, up=True, digits=6)


def _summary(result: Ranking) -> list[Block]:
    model, listed = result.model, result.mechanisms
    blocks: list[Block] = [_verdict(result)]
    if model.title:
        blocks.append(f"Model: {model.title}")
    if model.units:
        blocks.append(f"Units: {model.units.force}, {model.units.length}")
    if not result.peak:
        rows = [
            (f"{rank}{'?' * (rank > result.settled)}", one.name, one.extent, one.combination, _factor(one.factor))
            for rank, one in enumerate(listed, 1)
        ]
        title = "Mechanisms, each an upper bound" + "; ? where others may come before" * (result.settled < len(listed))
        blocks.append(Table(title, ("rank", "mechanism", "extent", "combination", "factor"), rows, names=4))
    for rank, one in enumerate(listed[:MOST_ROWS], 1):
        blocks += ["", Heading(f"{rank}. " * (not result.peak) + f"{one.name} ({one.extent})"), *_details(one)]
    if peak := result.peak:
        blocks.append(
            f"Its forces reach {peak.utilisation:.6g} of the strength, in {peak.member} at {peak.position:.6g}. "
            "The lower bound follows by scaling them back."
        )
    alone = [(one.name, _factor(one.factor)) for one in sorted(result.independent, key=lambda one: one.factor or 1e308)]
    blocks.append(Table("Independent mechanisms, under the loads of the first", ("mechanism", "factor"), alone))
    return blocks + bullets("Assumptions", result.assumptions)


def _verdict(result: Ranking) -> Heading:
    if result.lower is None and result.upper is None:
        return Heading(WITHOUT_BOUNDS[result.status], "bold red")
    text = f"Collapse factor {bracket_text(result.lower, result.upper)}"
    if result.peak:
        return Heading(f"{text}, from the given hinges")
    how = f", {result.mechanisms[0].extent} collapse" if result.mechanisms else ""
    return Heading(text + how, "bold green" if result.status == "converged" else "bold yellow")


def _details(one: Ranked) -> list[Block]:
    parts = " + ".join(f"{part.amount:.4g} x {part.name}" for part in one.parts[:MOST_PARTS]).replace("+ -", "- ")
    parts += f" + {len(one.parts) - MOST_PARTS} more" * (len(one.parts) > MOST_PARTS)
    return [
        f"Combination: {one.combination} = {loads_text(one.factors)}",
        f"Made of: {parts}",
        hinge_table(one.hinges),
        sums(one.dissipation, one.fixed_work, one.scaled_work),
    ]
