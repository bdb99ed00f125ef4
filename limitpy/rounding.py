"""Printing a bound so that what is printed is a bound too."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal


def bound_text(value: float, up: bool, digits: int = 4) -> str:
    """The value to so many significant digits, rounded up or down."""
    rounded = Context(digits, ROUND_CEILING if up else ROUND_FLOOR).create_decimal(Decimal(value))
    return format(rounded, "f" if -5 < rounded.adjusted() < digits + 3 else "e")
