"""Printing a bound so that what is printed is a bound too."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

FEWEST_DIGITS, LONE_DIGITS = 4, 6  # of a bracket, and of one bound alone


def bound_text(value: float, up: bool, digits: int = 4) -> str:
    """The value to so many significant digits, rounded up or down."""
    rounded = Context(digits, ROUND_CEILING if up else ROUND_FLOOR).create_decimal(Decimal(value))
    return format(rounded, "f" if -5 < rounded.adjusted() < digits + 3 else "e")


def outward(lower: float | None, upper: float | None, most: int = 10) -> tuple[str, str]:
    """The bounds rounded outward, to digits enough to show their gap to two figures. A missing one is empty."""
    if lower is None or upper is None:
        digits = LONE_DIGITS
    elif lower <= 0:
        digits = FEWEST_DIGITS
    else:
        wanted = 2 - math.floor(math.log10(min(upper / lower - 1, 1.0))) if upper / lower > 1 else most
        digits = min(max(wanted, FEWEST_DIGITS), most)
    return (
        "" if lower is None else bound_text(lower, up=False, digits=digits),
        "" if upper is None else bound_text(upper, up=True, digits=digits),
    )


def gap_text(gap: float) -> str:
    """The gap rounded up to two figures."""
    if math.isinf(gap):
        return "-"
    return f"{bound_text(100 * gap, up=True, digits=2)}%" if gap >= 1e-5 else bound_text(max(gap, 0), True, 2)
