"""The error that bad input raises, and the wording that its messages share."""

from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

Where: TypeAlias = tuple[str | int, ...]
"""The keys and list positions that lead from the top of a model to one of its things."""


class ModelError(ValueError):
    """Something is wrong with a model. `str()` gives the whole message, safe to print on a terminal.

    Attributes:
        cause: What is wrong.
        mend: What would most likely put it right, or None.
        thing: The part at fault in words, such as "member 'BC'", or None.
        where: The same part as keys, such as ("members", "BC").
        file, line: Where it was written, or None for a model built in code.
    """

    def __init__(
        self,
        cause: str,
        mend: str | None = None,
        *,
        where: Where = (),
        thing: str | None = None,
        file: Path | None = None,
        line: int | None = None,
    ) -> None:
        super().__init__(cause, mend)
        self.cause = cause
        self.mend = mend
        self.where = where
        self.thing = thing
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [str(self.file or ""), f"line {self.line}" if self.line else ""]))
        message = _sentence(": ".join(filter(None, [place, self.thing, self.cause])))
        if self.mend:
            message += " " + _sentence(self.mend[0].upper() + self.mend[1:])
        return printable(message)


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?", "!")) else text + "."


def printable(text: str) -> str:
    """The text with control characters spelt out, so that a file cannot drive the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def listing(words: Iterable[str], conjunction: str = "and", limit: int = 8) -> str:
    """Words quoted and joined as in a sentence, with a count in place of those past the limit."""
    quoted = [repr(word) for word in words]
    if len(quoted) > limit:
        quoted[limit:] = [f"{len(quoted) - limit} more"]
    return f" {conjunction} ".join(filter(None, [", ".join(quoted[:-1]), *quoted[-1:]]))


def suggestion(word: str, known: Iterable[str], limit: int = 8) -> str | None:
    """A mend for a word that is not among the known ones: the nearest of them, or else the choice."""
    from difflib import get_close_matches

    choices = list(known)
    folded = {choice.casefold(): choice for choice in choices}
    nearest = get_close_matches(word.casefold()[:100], folded, n=1, cutoff=0.65)
    if nearest:
        return f"Did you mean {folded[nearest[0]]!r}?"
    return f"Use {listing(choices, 'or', limit)}" if choices else None
