"""Where a model's things were written, and what to call them in a message."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from limitpy.errors import ModelError, Where

_NAMED = ("materials", "sections", "nodes", "members", "slabs", "walls", "combinations", "patterns")
_NUMBERED = ("holes", "zones", "supports", "edges", "bars", "points", "lines", "panels")


def describe(where: Where) -> str | None:
    """("slabs", "floor", "zones", 1, "outline") in words: "slab 'floor', zone 2, outline"."""
    match where:
        case ("loads", case, int(index), *rest):
            parts = [f"load {index + 1} of case {case!r}"]
        case ("loads", case, *rest):
            parts = [f"load case {case!r}"]
        case ("arches", name, *rest):
            parts = [f"arch {name!r}"]
        case ("supports", node, *rest):
            parts = [f"support at {node!r}"]
        case (str(table), name, *rest) if table in _NAMED:
            parts = [f"{table[:-1]} {name!r}"]
        case _:
            parts, rest = [], list(where)
    for key in rest:
        if isinstance(key, str):
            parts.append(key)
        elif parts and parts[-1] in _NUMBERED:
            parts[-1] = f"{parts[-1][:-1]} {key + 1}"
        else:
            parts.append(f"entry {key + 1}")
    return ", ".join(parts) or None


def _folded(where: Where) -> Where:
    """The second key is a name, whose letter case counts. The others are keywords, whose case does not."""
    return tuple(key.casefold() if isinstance(key, str) and depth != 1 else key for depth, key in enumerate(where))


@dataclass(frozen=True)
class Origin:
    """A file and its lines. A thing that `lines` leaves out is on the line of the thing that holds it."""

    file: Path | None = None
    lines: Mapping[Where, int] = field(default_factory=dict)

    def error(self, where: Where, cause: str, mend: str | None = None) -> ModelError:
        lines = {_folded(keys): line for keys, line in self.lines.items()}
        holders = (_folded(where[:depth]) for depth in range(len(where), 0, -1))
        line = next((lines[holder] for holder in holders if holder in lines), None)
        thing = describe(where)
        if thing and thing.rpartition(", ")[2] == where[-1] and repr(where[-1]) in cause:
            thing = describe(where[:-1])  # The cause names the key already.
        return ModelError(cause, mend, where=where, thing=thing, file=self.file, line=line)

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Give the file, the line and the thing's name to any error raised inside."""
        try:
            yield
        except ModelError as error:
            raise self.error(error.where, error.cause, error.mend) from None


class within:
    """A context whose errors belong to the thing at these keys. (A class, for being five times cheaper to enter.)"""

    def __init__(self, *keys: str | int) -> None:
        self.keys = keys

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, ModelError):
            error.where = (*self.keys, *error.where)
