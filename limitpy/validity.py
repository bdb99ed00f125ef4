"""Refusals of arguments outside the range in which a formula holds. Each check also refuses NaN and infinity."""

import math

from limitpy.errors import listing


def positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise ValueError(f"{name} must be positive and finite, not {value}.")


def not_negative(**values: float) -> None:
    for name, value in values.items():
        if not 0 <= value < math.inf:
            raise ValueError(f"{name} must be finite and not negative, not {value}.")


def finite(**values: float) -> None:
    for name, value in values.items():
        if not math.isfinite(value):
            raise ValueError(f"{name} must be finite, not {value}.")


def between(least: float, most: float, **values: float) -> None:
    """The limits are included, with room for the rounding of a limit that the caller worked out another way."""
    slack = 1e-12 * (most - least)
    for name, value in values.items():
        if not least - slack <= value <= most + slack:
            raise ValueError(f"{name} must be between {least:g} and {most:g}, not {value}.")


def whole_from(least: int, **values: int) -> None:
    for name, value in values.items():
        if not (least <= value < math.inf and value == int(value)):
            raise ValueError(f"{name} must be a whole number of at least {least}, not {value}.")


def one_of(*choices: str, **values: str) -> None:
    for name, value in values.items():
        if value not in choices:
            raise ValueError(f"{name} must be {listing(choices, 'or')}, not {value!r}.")
