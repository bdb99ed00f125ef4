"""What slabs and walls have in common: an outline with holes, zones and named supports."""

from collections.abc import Iterable, Sequence
from typing import ClassVar

from limitpy.errors import ModelError
from limitpy.model.field import CapacityField
from limitpy.model.outlines import Outline
from limitpy.model.record import Record


class Sheet(Record):
    """A slab or a wall. Its `kind` is that word."""

    kind: ClassVar[str]
    outline: Outline
    holes: tuple[Outline, ...]
    field: CapacityField | None

    @property
    def boundary(self) -> Outline:
        """The vertices in the order written, with curves turned into polygons."""
        return self.outline

    @property
    def openings(self) -> tuple[Outline, ...]:
        return self.holes

    @property
    def curved(self) -> bool:
        """Whether a polygon stands in for a curve in the outline, a hole, a zone or a column head."""
        return any(outline.curved for outline in (self.outline, *self.holes, *self._areas()) if outline)

    def _areas(self) -> Iterable[Outline | None]:
        """The outlines that mark parts of it."""
        return ()


def check_support_names(names: Sequence[str | None]) -> None:
    for index, name in enumerate(names):
        if name is not None and names.index(name) < index:
            raise ModelError(f"duplicate name {name!r}", "Rename one of the two", where=("supports", index))
