"""A table of parameters as a spreadsheet saved it. What could be read in two ways is refused."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from limitpy.errors import ModelError
from limitpy.io.text import read_text
from limitpy.model import values
from limitpy.studies.spreads import Kind, typed

DELIMITERS = ",;\t|"
_HEADING = re.compile(r"(.+?)\s*(?:\[(.+)\]|\((.+)\))")
_NUMBER = re.compile(r"([-+]?[0-9.,]*[0-9][0-9.,]*)((?:[eE][-+]?[0-9]+)?\s*(?:[^\W\d].*|°)?)")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def read_table(file: Path, kind_of: Callable[[str], Kind]) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The names of the columns and the rows. `kind_of` tells from a column's name whether it holds numbers."""
    delimiter, lines = _cells(file)
    if len(lines) < 2:
        cause = "the table has no rows" if lines else "the file is empty"
        raise ModelError(cause, "Give a line of parameters' names, and then a line for each row", file=file)
    (top, heading), body = lines[0], lines[1:]
    for line, cells in body:
        if any(cells[len(heading) :]):
            mend = "Start with the line of names, and put quotes round a value that has a comma in it"
            cause = f"this row has {len(cells)} values, and line {top} names {len(heading)}"
            raise ModelError(cause, mend, file=file, line=line)
        if cells == heading:
            raise ModelError("the names are repeated here", "Remove the line", file=file, line=line)
        cells += [""] * (len(heading) - len(cells))

    if len(body) > 1 and body[-1][1][0].casefold().rstrip(":") in ("total", "totals", "sum"):
        raise ModelError("this row seems to be a total", "Remove it, or rename it", file=file, line=body[-1][0])

    columns: dict[str, tuple[int, str, Kind]] = {}
    for index, text in enumerate(heading):
        if not text and not any(cells[index] for _, cells in body):
            continue
        try:
            name, unit, kind = _column(text, index, kind_of)
            if name in columns:
                raise ModelError(f"there are two columns {name!r}", "Keep one of them")
        except ModelError as error:
            raise ModelError(error.cause, error.mend, thing=error.thing, file=file, line=top) from None
        columns[name] = index, unit, kind

    numbers = (cells[index] for _, cells in body for index, _, kind in columns.values() if kind != "text")
    marks = _decimal_marks(numbers) or ({"."} if delimiter == "," else set())
    rows = []
    for line, cells in body:
        row = []
        for name, (index, unit, kind) in columns.items():
            try:
                row.append(_value(cells[index], unit, kind, marks, delimiter))
            except ModelError as error:
                raise ModelError(error.cause, error.mend, thing=f"column {name!r}", file=file, line=line) from None
        rows.append(tuple(row))
    return list(columns), rows


def _cells(file: Path) -> tuple[str, list[tuple[int, list[str]]]]:
    """The delimiter, which is empty for one column, and each line that holds anything, with its number."""
    try:
        text = read_text(file)
    except ModelError as error:
        if "zip archive" in error.cause:
            raise ModelError("this is a workbook, and not a CSV file", "Save the sheet as CSV", file=file) from None
        raise
    lines = io.StringIO(text).readlines()
    declared, skipped = "", 0
    for line in lines:
        if stated := re.fullmatch(r'"?sep=(.)"?\W*', line, re.IGNORECASE):
            declared = stated[1]
        elif line.strip(DELIMITERS + ' "\n') and not line.startswith("#"):
            break
        skipped += 1
    bare = re.sub(r'"[^"]*"', "", "".join(lines[skipped : skipped + 1]))
    found = [declared] if declared else [mark for mark in DELIMITERS if mark in bare]
    found = [mark for mark in found if mark != "\t"] or found  # Tabs may only pad the others.
    if len(found) > 1:
        cause = f"the names are parted by both {found[0]!r} and {found[1]!r}"
        raise ModelError(cause, "Use one of the two throughout", file=file, line=skipped + 1)
    reader = csv.reader(lines[skipped:], delimiter=found[0] if found else ";", skipinitialspace=True, strict=True)
    try:
        rows = [(skipped + reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        at = skipped + reader.line_num
        raise ModelError(f"this is not CSV: {error}", "Check the quotes", file=file, line=at) from None
    return "".join(found), [(line, cells) for line, cells in rows if any(cells)]


def _column(text: str, index: int, kind_of: Callable[[str], Kind]) -> tuple[str, str, Kind]:
    if not text or re.fullmatch(r"[-+]?[\d.,]+", text):
        raise ModelError(f"column {index + 1} has no name", "Start the table with a line of parameters' names")
    name, unit = text, ""
    if heading := _HEADING.fullmatch(text):
        name, unit = heading[1], (heading[2] or heading[3]).strip().strip("-")
    kind = kind_of(name)
    return (text, "", kind) if kind == "text" and unit else (name, unit, kind)


def _decimal_marks(cells: Iterator[str]) -> set[str]:
    """The marks that some number uses where they cannot part thousands."""
    marks = set()
    for cell in cells:
        number = _NUMBER.fullmatch(values.as_typed(cell))
        if number and len(found := re.findall("[.,]", number[1])) == 1 and not _doubtful(*number.groups()):
            marks.add(found[0])
    return marks


def _doubtful(digits: str, rest: str) -> bool:
    return bool(_THOUSANDS.fullmatch(digits)) and not re.match(r"[eE][-+]?\d", rest)


def _value(cell: str, unit: str, kind: Kind, marks: set[str], delimiter: str) -> Any:
    if kind == "text":
        return cell
    if not cell:
        raise ModelError("the cell is empty", "Give every row a value, or remove the column")
    if number := _NUMBER.fullmatch(values.as_typed(cell)):
        digits, rest = number.groups()
        found = re.findall("[.,]", digits)
        if len(found) > 1:
            raise ModelError(f"{cell!r} is not a plain number", values.COMMA_MEND)
        if _doubtful(digits, rest) and marks != {found[0]} and (marks or delimiter or found == [","]):
            whole, decimal = digits.replace(found[0], ""), digits.replace(",", ".")
            cause = f"{cell!r} may mean {whole} or {decimal}"
            raise ModelError(cause, f"Write {whole}, or add a zero to the decimals, as in {digits}0")
        cell = digits.replace(",", ".") + rest
    if unit and not values.number_and_unit(cell)[1]:
        cell = f"{cell} {unit}"
    return typed(cell, kind)
