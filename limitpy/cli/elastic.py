"""`limitpy elastic`."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

import limitpy as lp
from limitpy.cli import options
from limitpy.cli.ending import finished
from limitpy.cli.exits import Exit
from limitpy.cli.layout import Block, Heading, Table, bullets
from limitpy.cli.live import progress_line
from limitpy.cli.numbers import bracket_text, column_texts
from limitpy.cli.outputs import check_outputs
from limitpy.cli.summary import frame_reactions, loading_line, slab_reactions, worst_position
from limitpy.cli.terminal import Terminal
from limitpy.cli.walls import wall_reactions
from limitpy.errors import ModelError

if TYPE_CHECKING:
    from limitpy.results.cuts import Cut
    from limitpy.results.elastic import ElasticResult, Line

TITLES = {"members": "Forces", "slabs": "Moments", "walls": "Stresses"}

Tolerance = Annotated[
    float,
    typer.Option(
        "--tolerance",
        metavar="E",
        callback=options.positive,
        help="The relative error to which slabs and walls are refined, by its estimate.",
    ),
]
Reserve = Annotated[
    bool, typer.Option("--reserve/--no-reserve", help="Run `collapse` too, for the reserve after first yield.")
]
Cuts = Annotated[
    list[str] | None,
    typer.Option("--cut", metavar="X0,Y0,X1,Y1", help="The forces across this line in a wall. It may be repeated."),
]


def elastic(
    context: typer.Context,
    model_file: options.ModelFile,
    combination: options.Combination = None,
    tolerance: Tolerance = 0.01,
    time_limit: options.TimeLimit = 120.0,
    reserve: Reserve = True,
    cut: Cuts = None,
    as_json: options.Json = False,
    plot: options.Plot = None,
) -> Exit:
    """Estimate elastic forces, displacements and first yield."""
    terminal: Terminal = context.obj
    model, lines = lp.load(model_file), [_line(text) for text in cut or ()]
    if lines and not model.walls:
        raise model.error((), "--cut is for walls, and this model has none", "Leave it out")
    check_outputs(model_file, {"--plot": plot})
    with progress_line():
        result = lp.elastic(model, combination=combination, tolerance=tolerance, time_limit=time_limit, reserve=reserve)
    lines = lines if result.forces else []
    cuts = [result.cut(*line) for line in lines]
    if as_json:
        terminal.show_json(result.to_dict() | {"cuts": [each._asdict() for each in cuts]})
    else:
        terminal.show(_summary(result, cuts))
    stopped = result.collapse is not None and result.collapse.status == "interrupted"
    return finished(terminal, result, code=Exit.INTERRUPTED if stopped else None, plot=plot, cuts=lines)


def _line(text: str) -> Line:
    try:
        x0, y0, x1, y1 = numbers = [float(word) for word in text.split(",")]
    except ValueError:
        numbers = [math.nan]
    if not all(map(math.isfinite, numbers)) or (x0, y0) == (x1, y1):
        raise ModelError(f"--cut needs two different points, not {text!r}", "Write it like --cut 3,0,3,2.5")
    return (x0, y0), (x1, y1)


def _summary(result: ElasticResult, cuts: Sequence[Cut]) -> list[Block]:
    model, plastic = result.model, result.collapse
    blocks: list[Block] = [
        _verdict(result),
        *([f"Model: {model.title}"] if model.title else []),
        loading_line(cast(Any, result)),
        *worst_position(result),
    ]
    if model.units:
        blocks.append(f"Units: {model.units.force}, {model.units.length}")
    if result.error is not None:
        blocks.append(f"Estimated error: {100 * result.error:.2g}%, on {result.history[-1].triangles} triangles")
    if plastic is not None:
        found = plastic.status if plastic.lower is None else bracket_text(plastic.lower, plastic.upper)
        reserve = f", a reserve of {result.reserve:.4g} times first yield" if result.reserve else ""
        blocks.append(f"Collapse factor: {found}{reserve}")
    if len(result.combinations) > 1:
        ranked = sorted(
            result.combinations.values(), key=lambda x: (x.combination != result.combination, x.factor or 0)
        )
        rows = [(x.combination, x.status, str(x.place or ""), f"{x.factor:.5g}" if x.factor else "-") for x in ranked]
        blocks.append(Table("Combinations", ("name", "status", "place", "first yield"), rows, names=3))
    if result.forces is not None and result.reactions is not None and (largest := result.largest_displacement):
        at = f"at a factor of {result.forces.factor:.4g}"
        blocks += ["", f"Largest displacement {at}: {largest.value:.4g}, in {largest.place}"]
        forces = result.to_dict()["forces"]
        for kind in filter(forces.__contains__, TITLES):
            away = ", away from the singular points" * (kind != "members" and bool(result.singularities))
            blocks.append(_extremes(f"{TITLES[kind]} {at}{away}", kind, forces[kind]))
        of_regions = {name: each for name, each in result.reactions.items() if isinstance(each, Mapping)}
        of_nodes = {name: each for name, each in result.reactions.items() if name not in of_regions}
        on_regions = wall_reactions("", of_regions) if model.walls else slab_reactions(of_regions)
        tables = frame_reactions(of_nodes, model.dimension), on_regions
        blocks += [replace(table, title=f"Reactions {at}") for table in tables]
        blocks.append(_cuts(f"Cuts {at}", cuts))
    return blocks + bullets("Assumptions", result.assumptions)


def _verdict(result: ElasticResult) -> Heading:
    from limitpy.results.elastic import HEADLINES

    if result.factor is None:
        return Heading(HEADLINES[result.status], "bold red")
    if result.place is None:
        return Heading(f"A mechanism before first yield, at a factor of about {result.factor:.6g}", "bold yellow")
    factor = f"{result.factor:.{6 if result.error is None else 4}g}"
    where = f"in {result.place}" + ", away from the singular points" * bool(result.singularities)
    style = "bold green" if result.status == "converged" else "bold yellow"
    return Heading(f"First yield at a factor of about {factor}, {where}", style)


def _extremes(title: str, kind: str, parts: dict[str, Any]) -> Table:
    """The least and the greatest of each force. Moments come before forces, and the parts with the largest first."""
    keys = [
        key
        for key in next(iter(parts.values()))
        if key not in ("sx", "sy", "txy") and any(x[key]["min"] or x[key]["max"] for x in parts.values())
    ]

    def size(part: str, key: str) -> float:
        return max(-parts[part][key]["min"], parts[part][key]["max"])

    names = sorted(parts, key=lambda part: [-float(f"{size(part, key):.6g}") for key in sorted(keys, key="M".__ne__)])
    columns = {kind.removesuffix("s"): names}
    for key in keys:
        scale = max(size(part, each) for part in parts for each in ([key] if kind == "members" else keys))
        for end in ("min", "max"):
            columns[f"{key} {end}"] = column_texts([parts[part][key][end] for part in names], scale)
    return Table(title, list(columns), list(zip(*columns.values(), strict=True)) if keys else [])


def _cuts(title: str, cuts: Sequence[Cut]) -> Table:
    rows = []
    for cut in cuts:
        size = max(abs(cut.normal), abs(cut.shear), cut.tie)
        normal, shear, tie = column_texts([cut.normal, cut.shear, cut.tie])
        [moment] = column_texts([cut.moment], max(abs(cut.moment), size * math.dist(cut.start, cut.end) / 10))
        ends = (f"({x:g}, {y:g})" for x, y in (cut.start, cut.end))
        rows.append((*ends, normal, shear, moment, tie, f"{cut.lever_arm:.4g}" if cut.lever_arm else "-"))
    return Table(title, ("from", "to", "normal", "shear", "moment", "tie", "lever arm"), rows, names=2)
