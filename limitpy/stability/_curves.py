"""The choice of a buckling curve in EN 1993-1-1."""

from typing import NamedTuple

from limitpy.validity import one_of, positive

_KINDS = ("rolled-i", "welded-i", "hot-hollow", "cold-hollow", "welded-box", "other")


class Curves(NamedTuple):
    """For buckling about the strong axis, about the weak axis, and lateral-torsional."""

    strong: str
    weak: str
    lateral: str


def en1993_curves(kind: str, depth_to_width: float = 1.0, flange_mm: float = 10.0, s460: bool = False) -> Curves:
    """Tables 6.2 and 6.4, for a rolled-i, welded-i, hot-hollow, cold-hollow, welded-box or other section.

    `flange_mm` is the thickness of an I's flange in millimetres. `other` covers solid bars, tees and channels.
    """
    one_of(*_KINDS, kind=kind)
    positive(depth_to_width=depth_to_width, flange_mm=flange_mm)
    if kind == "rolled-i":
        lateral = "a" if depth_to_width <= 2 else "b"
        if flange_mm > 100:
            return Curves("c", "c", lateral) if s460 else Curves("d", "d", lateral)
        if depth_to_width > 1.2 and flange_mm <= 40:
            return Curves("a0", "a0", lateral) if s460 else Curves("a", "b", lateral)
        return Curves("a", "a", lateral) if s460 else Curves("b", "c", lateral)
    if kind == "welded-i":
        lateral = "c" if depth_to_width <= 2 else "d"
        return Curves("b", "c", lateral) if flange_mm <= 40 else Curves("c", "d", lateral)
    both = {"hot-hollow": "a0" if s460 else "a", "welded-box": "b"}.get(kind, "c")
    return Curves(both, both, "d")
