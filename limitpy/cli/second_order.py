"""`limitpy second-order`."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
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
from limitpy.cli.summary import frame_reactions, loading_line
from limitpy.cli.terminal import Terminal

if TYPE_CHECKING:
    from limitpy.results.second_order import SecondOrderResult

Factor = Annotated[float, typer.Option("--factor", metavar="X", help="The factor on the scaled loads.")]
Law = Annotated[
    str | None,
    typer.Option(
        "--law",
        metavar="NAME",
        help="The modulus past the proportional limit: euler, tetmajer, engesser or karman. "
        "By default that of `stability`, or else tetmajer.",
    ),
]
Tolerance = Annotated[
    float,
    typer.Option("--tolerance", metavar="E", callback=options.positive, help="The relative error to subdivide to."),
]
Require = Annotated[
    float | None,
    typer.Option(
        "--require",
        metavar="X",
        callback=options.positive,
        help="Exit with 1 unless the estimated factor at the limit, after any creep, is X or more.",
    ),
]


def second_order(
    context: typer.Context,
    model_file: options.ModelFile,
    combination: options.Combination = None,
    factor: Factor = 1.0,
    law: Law = None,
    tolerance: Tolerance = 1e-4,
    time_limit: options.TimeLimit = 120.0,
    require: Require = None,
    as_json: options.Json = False,
    plot: options.Plot = None,
) -> Exit:
    """Estimate second-order forces with imperfections and creep."""
    terminal: Terminal = context.obj
    model = lp.load(model_file)
    check_outputs(model_file, {"--plot": plot})
    with progress_line():
        result = lp.second_order(
            model, combination=combination, factor=factor, law=law, tolerance=tolerance, time_limit=time_limit
        )
    if as_json:
        terminal.show_json(result.to_dict())
    else:
        terminal.show(_summary(result))
    empty = BY_STATUS[result.status] == Exit.OK and result.second_order is None
    judged = partial(_judged, terminal, result, require)
    return finished(terminal, result, code=Exit.SOLVER_FAILED if empty else None, judged=judged, plot=plot)


def _judged(terminal: Terminal, result: SecondOrderResult, required: float | None) -> Exit:
    if required is None:
        return Exit.OK
    limit = result.creep.limit if result.creep else result.limit
    if result.status != "converged":
        cause = "the analysis did not converge"
    elif limit and limit.factor < required:
        cause = f"the limit is reached at about {limit.factor:.6g}" + " after creep" * bool(result.creep)
    else:
        unchecked = " No strength is limited, so only stability was checked." * (result.utilisation is None)
        terminal.note(f"The required factor {required:.15g} is met, by an estimate.{unchecked}")
        return Exit.OK
    terminal.error(f"The required factor {required:.15g} is not met: {cause}.")
    return Exit.NOT_PROVED


def _text(value: float | None) -> str:
    return "-" if value is None else "for ever" if math.isinf(value) else f"{value:.4g}"


def _summary(result: SecondOrderResult) -> list[Block]:
    from limitpy.results.second_order import verdicts

    model, state, creep, (verdict, *lines) = result.model, result.second_order, result.creep, verdicts(result)
    failed = state is None or (result.utilisation or 0.0) > 1
    doubtful = result.status != "converged" or (creep is not None and creep.years is not None)
    blocks: list[Block] = [Heading(verdict, f"bold {'red' if failed else 'yellow' if doubtful else 'green'}"), *lines]
    if result.critical_factor is not None:
        blocks.append(f"Elastic critical factor: about {result.critical_factor:.5g}")
    blocks += [*([f"Model: {model.title}"] if model.title else []), loading_line(cast(Any, result))]
    if model.units:
        blocks.append(f"Units: {model.units.force}, {model.units.length}")
    if len(result.combinations) > 1:
        ranked = sorted(result.combinations.values(), key=lambda x: x.limit.factor if x.limit else math.inf)
        rows = [
            (
                x.combination,
                x.status,
                *map(_text, (x.utilisation, x.limit.factor if x.limit else None, x.critical_factor)),
            )
            for x in ranked
        ]
        blocks.append(Table("Combinations", ("name", "status", "utilisation", "limit", "critical"), rows, names=2))
    rows = [(x.name, x.kind, _text(x.amplitude), _text(x.mode_factor)) for x in result.imperfections]
    blocks.append(Table("Imperfections", ("name", "shape", "amplitude", "buckles at"), rows, names=2))
    if state is not None and (first := result.first_order) is not None:
        largest, linear = state.largest_displacement, first.largest_displacement.value
        blocks += ["", f"Largest displacement: {largest.value:.4g} (first order {linear:.4g}), in {largest.place}"]
        blocks.append(_members(result))
        blocks.append(replace(frame_reactions(state.reactions, model.dimension), title="Reactions at loading"))
    if creep:
        shown = [*creep.history[:-1:4], *creep.history[-1:]]
        titles = ("years", "φ", "displacement", "moment", "utilisation")
        blocks.append(Table("Growth under creep", titles, [tuple(map(_text, each)) for each in shown], names=0))
    return blocks + bullets("Assumptions", result.assumptions)


def _members(result: SecondOrderResult) -> Table:
    checks = result.members
    names = sorted(checks, key=lambda name: [-float(f"{x:.6g}") for x in (checks[name].utilisation, checks[name].M)])
    titles = {"compression": "compression", "M_first_order": "M first order", "M": "M"}
    if result.model.dimension == 3:
        titles |= {"M_weak_first_order": "M_weak first order", "M_weak": "M_weak"}
    if result.utilisation is not None:
        titles["utilisation"] = "utilisation"
    moment = max(max(each.M, each.M_weak) for each in checks.values())
    columns = {"member": names} | {
        title: column_texts([getattr(checks[name], key) for name in names], moment if key[0] == "M" else None)
        for key, title in titles.items()
    }
    title = "Members, at their worst under all loads" + ", with creep" * bool(result.creep)
    return Table(title, list(columns), list(zip(*columns.values(), strict=True)))
