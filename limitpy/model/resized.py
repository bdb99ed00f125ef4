"""The same structure with other sections."""

from collections.abc import Mapping
from copy import copy

from limitpy.model.frozen import FrozenMap
from limitpy.model.model import Model
from limitpy.model.sections import Section


def with_sections(model: Model, sections: Mapping[str, Section]) -> Model:
    """The model with these in place of its own sections of the same names, and with nothing left to design.

    Unlike `Model.updated` it does not read the structure again.
    """
    other = copy(model)
    kept = {name: model.capacities(name) for name in model.sections if name not in sections}
    vars(other).update(sections=FrozenMap({**model.sections, **sections}), design=None, _capacities=kept)
    vars(other).pop("warnings", None)
    return other
