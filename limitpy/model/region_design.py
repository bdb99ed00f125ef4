"""The options for the design of one slab or wall."""

from dataclasses import dataclass

from limitpy.model.record import Record


@dataclass(frozen=True)
class RegionDesign(Record):
    """A slab or a wall whose reinforcement is unknown."""
