"""`limitpy shakedown`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

import limitpy as lp
from limitpy.cli import options
from limitpy.cli.ending import finished
from limitpy.cli.exits import Exit, judge
from limitpy.cli.layout import Block, Heading, Table, bullets
from limitpy.cli.live import progress_line
from limitpy.cli.numbers import bracket_text, column_texts
from limitpy.cli.outputs import check_outputs
from limitpy.cli.stability import stability_blocks
from limitpy.cli.summary import DEFORMATIONS, loads_text
from limitpy.cli.terminal import Terminal
from limitpy.errors import listing

if TYPE_CHECKING:
    from limitpy.results.shakedown import ShakedownResult

MOST_STEPS = 12

Combination = Annotated[
    str | None,
    typer.Option(
        "--combination", metavar="NAME", help="Solve only this one. By default all are states of one history."
    ),
]
Averaging = Annotated[
    float | None,
    typer.Option(
        "--averaging", metavar="LENGTH", help="Average singular elastic peaks of slabs or walls over this length."
    ),
]


def shakedown(
    context: typer.Context,
    model_file: options.ModelFile,
    combination: Combination = None,
    gap: options.Gap = None,
    time_limit: options.TimeLimit = 120.0,
    solver: options.Solver = "clarabel",
    averaging: Averaging = None,
    require: options.Require = None,
    as_json: options.Json = False,
    save: options.Save = None,
    plot: options.Plot = None,
) -> Exit:
    """Bracket the factor up to which repeated loads are safe."""
    terminal: Terminal = context.obj
    model = lp.load(model_file)
    check_outputs(model_file, {"--save": save, "--plot": plot})
    with progress_line() as progress:
        result = lp.shakedown(
            model,
            combination=combination,
            gap=gap,
            time_limit=time_limit,
            solver=solver,
            progress=progress,
            averaging=averaging,
        )
    if as_json:
        terminal.show_json(result.to_dict())
    else:
        terminal.show(_summary(result))
    judged = partial(judge, terminal, require, result.lower, result.upper, result.certificate)
    return finished(terminal, result, judged=judged, save=save, plot=plot)


def _summary(result: ShakedownResult) -> list[Block]:
    from limitpy.results.shakedown import HEADLINES, MODES

    model, bounded = result.model, result.lower is not None or result.upper is not None
    style = "bold green" if result.status == "converged" else "bold yellow"
    verdict = f"Shakedown factor {bracket_text(result.lower, result.upper)}, {result.status}"
    blocks: list[Block] = [Heading(verdict, style) if bounded else Heading(HEADLINES[result.status], "bold red")]
    if model.title:
        blocks.append(f"Model: {model.title}")
    blocks.append(f"History: combination{'s' * (len(result.combinations) > 1)} {listing(result.combinations)}")
    if model.units:
        blocks.append(f"Units: {model.units.force}, {model.units.length}")
    if result.mode is not None:
        blocks.append(f"Mode: {MODES[result.mode]}, most of all in {result.place}")
    blocks += stability_blocks(result.stability)
    if bounded and (elastic := result.elastic):
        averaged = f", averaged over {elastic['averaging']:g} at singular points" if elastic["averaging"] else ""
        blocks.append(f"For the computed elastic field: error about {elastic['error']:.2%}{averaged}")
    if bounded:
        blocks.append(_limits(result))
    if result.cycle:
        blocks += _cycle(result.cycle, several=len(result.combinations) > 1)
    return blocks + bullets("Assumptions", result.assumptions)


def _limits(result: ShakedownResult) -> Table:
    rows, first, plastic = [], result.first_yield, result.collapse
    if first is not None:
        place = result._notes.within("first_yield").get("place", str)
        rows.append(
            ("first yield", f"about {first:.6g}, in {place}" if first else f"under the fixed loads, in {place}")
        )
    rows.append(("shakedown", bracket_text(result.lower, result.upper)))
    if plastic is not None:
        found = plastic.status if plastic.lower is None else bracket_text(plastic.lower, plastic.upper)
        rows.append(("collapse", found.replace("unbounded", "never")))
    return Table("Side by side", ("limit", "factor"), rows, names=2)


def _cycle(steps: Sequence[Any], several: bool) -> list[Block]:
    blocks: list[Block] = ["", Heading("The cycle that drives it")]
    for number, step in enumerate(steps[:MOST_STEPS], 1):
        blocks.append(f"{number}. {f'{step.combination} = ' * several}{loads_text(step.factors)}")
    if len(steps) > MOST_STEPS:
        blocks.append(f"... and {len(steps) - MOST_STEPS} more; --json lists them all.")
    if not hasattr(steps[0], "hinges"):
        places = [(str(number), step.place, f"{step.share:.0%}") for number, step in enumerate(steps[:MOST_STEPS], 1)]
        return [*blocks, Table("What yields in each step", ("step", "most of all in", "dissipation"), places, names=2)]
    hinges = [hinge for step in steps for hinge in step.hinges]
    columns = {
        "step": [str(number) for number, step in enumerate(steps, 1) for _ in step.hinges],
        "member": [hinge.member for hinge in hinges],
        "node": [hinge.node or "" for hinge in hinges],
        "at": column_texts([hinge.position for hinge in hinges]),
    }
    for deformation in DEFORMATIONS:
        if any(values := [getattr(hinge, deformation) for hinge in hinges]):
            columns[deformation.replace("_", " ")] = column_texts(values)
    rows = list(zip(*columns.values(), strict=True))
    return [*blocks, Table("What yields in each step", list(columns), rows, names=3)]
