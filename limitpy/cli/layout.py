"""The pieces of an answer for a person. Their text is always shown as it is: never as markup or control characters."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from limitpy.errors import printable

MOST_ROWS = 20
# The terminal folds a long line. Fitting a table to it would cut digits off, and break sentences for grep.
UNLIMITED_WIDTH = 1_000_000


@dataclass(frozen=True)
class Heading:
    text: str
    style: str = "bold"


@dataclass(frozen=True)
class Table:
    """Rows of text under a title. The first `names` columns are set to the left, and the numbers to the right."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    names: int = 1


Block: TypeAlias = str | Heading | Table


def bullets(title: str, lines: Sequence[str]) -> list[Block]:
    return ["", Heading(title), *(f"- {line}" for line in lines)] if lines else []


def rendered(blocks: Iterable[Block], styled: bool) -> str:
    """The blocks as lines, in colour if `styled`. A table with no rows is left out."""
    # Imported here, since an answer in JSON should not wait for it.
    from rich import console, table
    from rich.text import Text

    buffer = io.StringIO()
    page = console.Console(file=buffer, force_terminal=styled, width=UNLIMITED_WIDTH, height=MOST_ROWS)

    def line(text: str, style: str = "") -> None:
        page.print(Text(printable(text), style), soft_wrap=True)

    for block in blocks:
        if isinstance(block, str):
            line(block)
        elif isinstance(block, Heading):
            line(block.text, block.style)
        elif block.rows:
            grid = table.Table(box=None, pad_edge=False, header_style="dim")
            for index, column in enumerate(block.columns):
                grid.add_column(Text(printable(column)), justify="left" if index < block.names else "right")
            for row in block.rows[:MOST_ROWS]:
                grid.add_row(*(Text(printable(cell)) for cell in row))
            line("")
            line(block.title, "bold")
            page.print(grid)
            if len(block.rows) > MOST_ROWS:
                line(f"... and {len(block.rows) - MOST_ROWS} more; --json lists them all.", "dim")
    return "".join(f"{text.rstrip()}\n" for text in buffer.getvalue().splitlines())
