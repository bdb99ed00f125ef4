"""Which buckling curves of EN 1993-1-1 a section takes."""

from limitpy.model.model import Model
from limitpy.stability._curves import Curves, en1993_curves

_S460 = 460e6  # Pascals.


def curves_of(model: Model, section: str) -> Curves:
    """`buckling_curve` where it is written, else the shape's. Capacities alone tell nothing, and take c, c and d."""
    written = model.sections[section].buckling_curve or ()
    stated = written * 2 if len(written) == 1 else written
    return Curves(*stated, *_of_shape(model, section)[len(stated) :])


def _of_shape(model: Model, section: str) -> Curves:
    written, solid = model.sections[section], model.capacities(section).solid
    if solid is None or written.shape is None:
        return en1993_curves("other")
    size, kind = dict(solid.shape.dimensions), solid.shape.kind
    units = model.units
    s460 = units is not None and solid.surface.tension * units.pascal >= _S460 * (1 - 1e-9)
    if kind == "i":
        # Without units the flange cannot be measured, and is taken to be of the usual kind, up to 40 mm.
        flange = round(1000 * size["tf"] / units.metre, 6) if units else 40.0
        return en1993_curves("rolled-i" if size["r"] else "welded-i", round(size["h"] / size["b"], 9), flange, s460)
    if kind in ("tube", "box"):
        # Of the catalogue's hollow sections, the American ones are formed cold.
        name = written.shape.upper()
        hot = any(map(str.isdigit, name)) and not name.lstrip().startswith(("HSS", "PIPE"))
        return en1993_curves("hot-hollow" if hot else "welded-box" if size.get("r") == 0 else "cold-hollow", s460=s460)
    return en1993_curves("other")
