"""`limitpy buckling`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

import limitpy as lp
from limitpy.cli import options
from limitpy.cli.ending import finished
from limitpy.cli.exits import BY_STATUS, Exit
from limitpy.cli.layout import Block, Heading, Table, bullets
from limitpy.cli.live import progress_line
from limitpy.cli.numbers import column_texts
from limitpy.cli.outputs import check_outputs
from limitpy.cli.summary import loading_line
from limitpy.cli.terminal import Terminal

if TYPE_CHECKING:
    from limitpy.results.buckling import BucklingResult

Modes = Annotated[int, typer.Option("--modes", metavar="N", help="How many of the lowest modes to find.")]
Tolerance = Annotated[
    float,
    typer.Option(
        "--tolerance",
        metavar="E",
        callback=options.positive,
        help="The relative error to which members are subdivided, by its estimate.",
    ),
]
Law = Annotated[
    str | None,
    typer.Option(
        "--law",
        metavar="NAME",
        help="The column law past the proportional limit. By default that of `stability`, or else tetmajer.",
    ),
]


def buckling(
    context: typer.Context,
    model_file: options.ModelFile,
    combination: options.Combination = None,
    modes: Modes = 3,
    law: Law = None,
    tolerance: Tolerance = 1e-4,
    time_limit: options.TimeLimit = 120.0,
    as_json: options.Json = False,
    plot: options.Plot = None,
) -> Exit:
    """Estimate critical loads, wind divergence and their modes."""
    terminal: Terminal = context.obj
    model = lp.load(model_file)
    check_outputs(model_file, {"--plot": plot})
    with progress_line():
        result = lp.buckling(
            model, combination=combination, modes=modes, law=law, tolerance=tolerance, time_limit=time_limit
        )
    if as_json:
        terminal.show_json(result.to_dict())
    else:
        terminal.show(_summary(result))
    empty = BY_STATUS[result.status] == Exit.OK and result.factor is None
    return finished(terminal, result, code=Exit.SOLVER_FAILED if empty else None, plot=plot)


def _summary(result: BucklingResult) -> list[Block]:
    from limitpy.results.buckling import HEADLINES, side_lines

    model = result.model
    if result.factor is None:
        verdict = Heading(HEADLINES[result.status], "bold red")
    else:
        kind = f" ({result.modes[0].kind})" if result.modes else ""
        style = "bold green" if result.status == "converged" else "bold yellow"
        verdict = Heading(f"Elastic critical factor: about {result.factor:.6g}{kind}", style)
    blocks: list[Block] = [verdict, *side_lines(result), *([f"Model: {model.title}"] if model.title else [])]
    blocks.append(loading_line(cast(Any, result)))
    if model.units:
        blocks.append(f"Units: {model.units.force}, {model.units.length}")
    if result.counted and result.modes:
        blocks.append("A count of the roots confirms that no lower mode was skipped.")
    if result.complex_roots:
        roots = (f"{root.real:.5g} ± {root.imag:.5g}i" for root in result.complex_roots)
        blocks.append(f"Complex roots: {', '.join(roots)}")
    rows = [
        (str(number), mode.kind, ", ".join(mode.members), f"{mode.factor:.6g}", f"{mode.error:.0e}")
        for number, mode in enumerate(result.modes if result.status != "mechanism" else (), 1)
    ]
    blocks.append(Table("Modes", ("mode", "kind", "driven by", "factor", "error"), rows, names=3))
    if len(result.combinations) > 1:
        ranked = sorted(
            result.combinations.values(), key=lambda x: (x.combination != result.combination, x.factor or math.inf)
        )
        others = [
            (x.combination, x.status, *(f"{y:.5g}" if y is not None else "-" for y in (x.factor, x.inelastic_factor)))
            for x in ranked
        ]
        blocks.append(Table("Combinations", ("name", "status", "elastic", "inelastic"), others, names=2))
    return [*blocks, _lengths(result), *bullets("Assumptions", result.assumptions)]


def _lengths(result: BucklingResult) -> Table:
    """Of the members that drive the first mode, since those of the others are longer than they need be."""
    first = result.modes[0] if result.modes else None
    flexural = first is not None and first.kind.startswith("flexural")
    found = {name: result.buckling_lengths.get(name) for name in (first.members if first and flexural else ())}
    lengths = {name: each for name, each in found.items() if each}
    keys = ("compression", "strong", "weak")[: result.model.dimension]
    columns = [column_texts([getattr(each, key) for each in lengths.values()]) for key in keys]
    titles = ("member", "compression", *(("length",) if len(keys) == 2 else ("strong axis", "weak axis")))
    return Table("Buckling lengths in the first mode", titles, list(zip(lengths, *columns, strict=True)))
