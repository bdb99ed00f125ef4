"""`limitpy domain`."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

import limitpy as lp
from limitpy.cli import options
from limitpy.cli.ending import finished
from limitpy.cli.exits import Exit
from limitpy.cli.layout import Block, Heading, Table, bullets
from limitpy.cli.live import progress_line
from limitpy.cli.numbers import bracket_text, column_texts
from limitpy.cli.outputs import check_outputs
from limitpy.cli.terminal import Terminal
from limitpy.errors import ModelError
from limitpy.rounding import gap_text

if TYPE_CHECKING:
    from limitpy.results.domain import Domain

Cases = Annotated[
    tuple[str, str] | None,
    typer.Option("--cases", metavar="X Y", help="The two load cases. By default those that the combination scales."),
]
Combination = Annotated[
    str | None, typer.Option("--combination", metavar="NAME", help="The one whose other loads stay fixed.")
]
Quadrants = Annotated[
    str | None,
    typer.Option("--quadrants", metavar="LIST", help="Such as 1 for positive factors, or 1,2. By default all four."),
]
Boundaries = Annotated[
    str | None,
    typer.Option(
        "--boundaries",
        metavar="LIST",
        help="Among elastic, shakedown and collapse. By default all that the model allows.",
    ),
]
Vary = Annotated[
    tuple[str, str] | None,
    typer.Option("--vary", metavar="X Y", help="For each case: steady, cycles (from zero, the default) or reverses."),
]
Points = Annotated[
    list[str] | None,
    typer.Option("--point", metavar="X,Y", help="Tell whether these factors are safe. It may be repeated."),
]
Gap = Annotated[
    float | None,
    typer.Option(
        "--gap",
        metavar="G",
        callback=options.positive,
        help="The part by which the polygons may differ. By default 0.001 for frames and 0.03 with slabs or walls.",
    ),
]


def domain(
    context: typer.Context,
    model_file: options.ModelFile,
    cases: Cases = None,
    combination: Combination = None,
    quadrants: Quadrants = None,
    boundaries: Boundaries = None,
    vary: Vary = None,
    points: Points = None,
    gap: Gap = None,
    time_limit: options.TimeLimit = 120.0,
    solver: options.Solver = "clarabel",
    as_json: options.Json = False,
    save: options.Save = None,
    plot: options.Plot = None,
) -> Exit:
    """Find the safe regions of two independent load cases."""
    terminal: Terminal = context.obj
    asked, wanted = [_point(text) for text in points or ()], None if quadrants is None else _quadrants(quadrants)
    model = lp.load(model_file)
    check_outputs(model_file, {"--save": save, "--plot": plot})
    with progress_line() as progress:
        result = lp.domain(
            model,
            cases=cases,
            combination=combination,
            quadrants=wanted,
            boundaries=None if boundaries is None else boundaries.split(","),
            vary=vary,
            gap=gap,
            time_limit=time_limit,
            solver=solver,
            progress=progress,
        )

    data = result.to_dict(points=asked)
    if as_json:
        terminal.show_json(data)
    else:
        terminal.show(_summary(result, data["points"]))
    return finished(terminal, result, save=save, plot=plot, points=asked)


def _point(text: str) -> tuple[float, float]:
    try:
        x, y = map(float, text.split(","))
    except ValueError:
        x = y = math.nan
    if not (math.isfinite(x) and math.isfinite(y)):
        raise ModelError(f"--point must be two numbers, not {text!r}", "Write it as in --point 1.5,-0.9")
    return x, y


def _quadrants(text: str) -> list[int]:
    try:
        return [int(word) for word in text.split(",")]
    except ValueError:
        raise ModelError(f"--quadrants must be numbers from 1 to 4, not {text!r}", "Write it as in 1,2") from None


def _summary(result: "Domain", points: Sequence[dict[str, Any]]) -> list[Block]:
    from limitpy.results.domain_words import WITHOUT_DOMAIN, loads

    model, (first, second) = result.model, result.cases
    if result.boundaries:
        gap = "" if result.gap is None else f" (gap {gap_text(result.gap)})"
        style = "bold green" if result.status == "converged" else "bold yellow"
        blocks: list[Block] = [Heading(f"Safe domain of {first} and {second}{gap}, {result.status}", style)]
    else:
        blocks = [Heading(WITHOUT_DOMAIN[result.status], "bold red")]
    blocks += [f"Model: {model.title}"] * bool(model.title) + [f"Loads: {loads(result)}"]
    if not result.boundaries:
        return blocks + bullets("Assumptions", result.assumptions)

    blocks += _polygons(result.boundaries["collapse"], not model.regions, f", from {result.rays} rays")
    if shakedown := result.boundaries.get("shakedown"):
        gap = "" if shakedown.gap is None else f" (gap {gap_text(shakedown.gap)})"
        blocks += ["", Heading(f"Shakedown{gap}: {first} {result.vary[0]}, {second} {result.vary[1]}")]
        blocks += _polygons(shakedown, True, "", "S")
    if elastic := result.boundaries.get("elastic"):
        corners = [_pair(corner, elastic.corners) for corner in elastic.corners]
        blocks.append(Table("Corners of the elastic boundary, an estimate", ("x", "y"), corners, 0))
    blocks.append(_points(sorted(points, key=lambda each: each["source"] != "given")))
    reasons = {
        cause: [name for name in result.omitted if result.omitted[name] == cause] for cause in result.omitted.values()
    }
    omitted = [f"There is no {' or '.join(names)} boundary: {cause}." for cause, names in reasons.items()]
    return blocks + bullets("Remarks", [*result.remarks, *omitted]) + bullets("Assumptions", result.assumptions)


def _scales(corners: Sequence[Sequence[float]]) -> list[float]:
    return [max(abs(corner[axis]) for corner in corners) for axis in (0, 1)]


def _pair(point: Sequence[float], corners: Sequence[Sequence[float]]) -> list[str]:
    return [column_texts([factor], scale)[0] for factor, scale in zip(point, _scales(corners), strict=True)]


def _polygons(boundary: Any, named: bool, source: str, prefix: str = "") -> list[Block]:
    from limitpy.results.domain_words import curves, equation

    outer = boundary.outer
    sides = [
        [f"{prefix}{pieces[0].number}"]
        + [pieces[0].mechanism or ""] * named
        + [equation(pieces, _scales(outer))]
        + [f"({', '.join(_pair(end, outer))})" for end in (pieces[0].start, pieces[-1].end)]
        for pieces in curves(boundary.sides)
    ]
    columns = ["side"] + ["mechanism"] * named + ["safe only if", "from", "to"]
    return [
        Table(f"Sides of the outer polygon{source}", columns, sides, len(columns) - 2),
        Table("Corners of the inner polygon, rounded", ("x", "y"), [_pair(each, outer) for each in boundary.inner], 0),
    ]


def _points(points: Sequence[dict[str, Any]]) -> Table:
    rows = []
    for each in points:
        said = each["boundaries"]
        row = {"point": "({:g}, {:g})".format(*each["point"]), "source": each["source"]}
        row |= {"region": each["region"]} if "region" in each else {"verdict": said["collapse"]["verdict"]}
        for name in (name for name in ("shakedown", "collapse") if name in said):
            row[f"factor to {name}"] = bracket_text(said[name]["lower"], said[name]["upper"])
        rows.append(row)
    columns = list(rows[0]) if rows else []
    return Table("Load points", columns, [list(row.values()) for row in rows], names=len(columns))
