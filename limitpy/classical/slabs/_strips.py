"""The strip method: with no twisting moments, the load is shared between strips along the bars, and each is a beam."""

from typing import Literal, NamedTuple

from limitpy.validity import not_negative, one_of, positive

SQUARE_VOLUMES = {"halves": 1 / 12, "diagonals": 1 / 16}


class StripMoments(NamedTuple):
    """The sagging and the hogging capacity that a strip needs, per unit width."""

    span: float
    support: float


def moments_strip(length: float, *, pressure: float, support_ratio: float = 0.0) -> StripMoments:
    """A safe design: `span` + `support` = qc²/2, for a strip loaded over the `length` c from its support to zero shear.

    `support_ratio` is support / span: 0 at a simple support. Any ratio is safe against collapse; 1.5 to 3 keeps the
    cracks at a continuous support small in service. The two ends of a strip must agree on the span moment.
    """
    positive(length=length)
    not_negative(pressure=pressure, support_ratio=support_ratio)
    span = pressure * length**2 / 2 / (1 + support_ratio)
    return StripMoments(span, support_ratio * span)


def moments_strip_triangle(length: float, *, pressure: float, support_ratio: float = 0.0) -> StripMoments:
    """An estimate: `span` + `support` = qc²/6, averaged over the strips of a triangle that reaches c from its support.

    Bars spread evenly to this average are no longer a lower bound, so check such a design with `collapse`.
    """
    longest = moments_strip(length, pressure=pressure, support_ratio=support_ratio)
    return StripMoments(longest.span / 3, longest.support / 3)


def moment_volume_square(side: float, *, pressure: float, sharing: Literal["halves", "diagonals"]) -> float:
    """A safe design: ∫ (mx + my) dA, which measures the steel in a simply supported square designed by strips.

    It is qL⁴/12 if the load goes in `"halves"` both ways everywhere, and qL⁴/16 if the `"diagonals"` send each part to
    its nearest edge. Both are upper bounds on the least volume.
    """
    positive(side=side)
    not_negative(pressure=pressure)
    one_of(*SQUARE_VOLUMES, sharing=sharing)
    return SQUARE_VOLUMES[sharing] * pressure * side**4
