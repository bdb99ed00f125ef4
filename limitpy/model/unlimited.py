"""The same model without its stability limits."""

from copy import copy

from limitpy.model.model import Model


def without_stability(model: Model, analysis: str | None = None) -> Model:
    """Given the name of an analysis, the model's warnings say that this one does not heed the limits."""
    if model.stability is None:
        return model
    other = copy(model)
    unheeded = f"`{analysis}` does not heed `stability:`, so nothing buckles here. `collapse` and `shakedown` heed it."
    vars(other).update(stability=None, warnings=(*model.warnings, *[unheeded] * bool(analysis)))
    vars(other).pop("_derived", None)
    return other
