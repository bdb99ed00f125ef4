"""The same structure under other combinations."""

from collections.abc import Mapping
from copy import copy

from limitpy.model.combinations import Combination, Factor
from limitpy.model.frozen import FrozenMap
from limitpy.model.model import Model

Factors = Mapping[str, float]


def with_loadings(model: Model, fixed: Factors, scaled: Mapping[str, Mapping[str, Factor]]) -> Model:
    """The model with one combination for each entry of `scaled`, and no other. The cases must be its own.

    Unlike `Model.updated` it does not read the structure again, which takes as long as solving a frame.
    """
    combinations = {name: Combination(FrozenMap(fixed), FrozenMap(cases)) for name, cases in scaled.items()}
    other = copy(model)
    vars(other).update(combinations=FrozenMap(combinations), _combinations_written=True)
    vars(other).pop("warnings", None)
    return other
