"""The catalogue of rolled and hollow steel profiles. Its tables hold dimensions only."""

import csv
import difflib
import re
from functools import cache, lru_cache
from pathlib import Path

from limitpy.sections.shapes import Shape, box, i_section, positive, tube

MILLIMETRE, INCH = 0.001, 0.0254
TABLES = {"i_mm": MILLIMETRE, "hollow_mm": MILLIMETRE, "i_inch": INCH, "hollow_inch": INCH}
# The outer and inner corner radii that the tables' properties assume, in wall thicknesses.
CORNER_RADII = {"hollow_mm": (1.5, 1.0), "hollow_inch": (2.0, 1.0)}
SYNONYMS = {"UKB": "UB", "UKC": "UC", "HFCHS": "CHS", "HFRHS": "RHS", "HFSHS": "SHS"}
NUMBER = re.compile(r"(?:(\d+)[- ])?(\d+)/([1-9]\d*)|(\d*\.?\d+)")


@lru_cache(maxsize=1024)
def catalogue(name: str, metre: float) -> Shape:
    """The named profile, in a unit of length of which `metre` make one metre."""
    positive(metre=metre)
    entry = _entries().get(_key(name))
    if entry is None:
        raise ValueError(f"no section called {name!r} in the catalogue; the nearest are {', '.join(_nearest(name))}")
    table, row = entry
    size = {column: float(text) * TABLES[table] * metre for column, text in row.items() if column != "name" and text}
    if "tw" in size:
        return i_section(**size)
    if "b" not in size:
        return tube(size["h"], size["t"])
    outer, inner = CORNER_RADII[table]
    return box(size["b"], size["h"], size["t"], outer * size["t"], inner * size["t"])


def catalogue_names() -> tuple[str, ...]:
    """Every profile's usual name."""
    return tuple(row["name"] for _, row in _entries().values())


def catalogue_family(name: str) -> str:
    """The letters of a profile's name, such as 'HEB' for 'HE 220 B'."""
    return _key(name)[0]


def catalogue_like(name: str) -> list[str]:
    """The profiles whose names begin like this: a family such as 'IPE', a series such as 'W14', or just one."""
    family, numbers = _key(name)
    found = [
        row["name"] for key, (_, row) in _entries().items() if (key[0], key[1][: len(numbers)]) == (family, numbers)
    ]
    if not found:
        families = ", ".join(sorted({key[0] for key in _entries()}))
        choice = f"the nearest are {', '.join(_nearest(name))}" if numbers else f"its families are {families}"
        raise ValueError(f"nothing called {name!r} is in the catalogue; {choice}")
    return found


@cache
def _entries() -> dict[tuple[str, tuple[float, ...]], tuple[str, dict[str, str]]]:
    entries = {}
    for table in TABLES:
        with (Path(__file__).parent / f"{table}.csv").open(encoding="utf-8", newline="") as file:
            entries.update({_key(row["name"]): (table, row) for row in csv.DictReader(file)})
    return entries


def _key(name: str) -> tuple[str, tuple[float, ...]]:
    """A name's letters and its numbers, each in order: 'HE 220 B' and 'heb220' are both ('HEB', (220,))."""
    text = name.upper().replace(",", ".")
    family = "".join(re.findall("[A-WYZ]", text))
    family = SYNONYMS.get(family, family)
    numbers = tuple(
        float(decimal) if decimal else int(whole or 0) + int(above) / int(below)
        for whole, above, below, decimal in NUMBER.findall(text)
    )
    if family == "SHS" and len(numbers) == 2:
        numbers = (numbers[0], *numbers)
    if family == "RHS" and len(numbers) == 3 and numbers[0] == numbers[1]:
        family = "SHS"
    return family, numbers


def _nearest(name: str) -> list[str]:
    """The three names closest in size, from the families closest in spelling."""
    family, numbers = _key(name)
    spelling = {other: difflib.SequenceMatcher(None, family, other).ratio() for other in {key[0] for key in _entries()}}

    def distance(key: tuple[str, tuple[float, ...]]) -> float:
        sizes = sum(abs(a - b) / (a + b) for a, b in zip(numbers, key[1], strict=False))
        return 2 * (1 - spelling[key[0]]) + sizes + 0.2 * abs(len(numbers) - len(key[1]))

    return [_entries()[key][1]["name"] for key in sorted(_entries(), key=distance)[:3]]
