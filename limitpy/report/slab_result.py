"""The picture of a slab's collapse: its yield pattern, beside its moments."""

from __future__ import annotations

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, LinearSegmentedColormap
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from limitpy.arrays import Floats
from limitpy.mesh import bernstein
from limitpy.report.panel import Panel
from limitpy.report.sheet import Captions, Picture
from limitpy.report.slab_view import Level, SlabView
from limitpy.report.style import BLUE, GREY, INK, RED, number, unit
from limitpy.report.yield_pattern import YieldPattern
from limitpy.results.piecewise import Piecewise
from limitpy.results.slab_field import SlabFieldReader
from limitpy.results.slab_motion import SlabMotionReader
from limitpy.results.views import Field, Motion

FACETS = 40_000  # flat triangles that stand in for a mesh's polynomials
CONTOURS = np.linspace(-0.9, 0.9, 10)  # None is at 0, where a slab at rest would show its rounding error.
AT_REST = 0.01  # of the largest deflection
SHADES = LinearSegmentedColormap.from_list("moments", [BLUE, "#9dbbe8", "#fbfbfb", "#eda69d", RED])


def slab_result(captions: Captions, field: Field | None, motion: Motion | None) -> Picture:
    view = SlabView(captions, bool(motion) + 3 * bool(field), colour_scale=bool(field))
    if isinstance(motion, SlabMotionReader):
        pattern = YieldPattern(motion)
        for level, panels in view.levels():
            _mechanism(panels[0], level, motion.deflections, pattern)
    if isinstance(field, SlabFieldReader):
        _moments(view, field)
    return view.sheet.finished()


def _faceted(polynomials: Piecewise, level: Level) -> tuple[Triangulation, Floats]:
    """Small flat triangles over one level, and the values (points, components) at their corners."""
    steps = int(np.clip(np.sqrt(FACETS / len(polynomials.coefficients)), 1, 1 if polynomials.degree == 1 else 8))
    own = np.isin(polynomials.mesh.slab, level.numbers)
    points, values = (array[own] for array in polynomials.sampled(steps))
    triangles = bernstein.lattice(steps)[1] + points.shape[1] * np.arange(len(points))[:, None, None]
    x, y = points.reshape(-1, 2).T
    return Triangulation(x, y, triangles.reshape(-1, 3)), values.reshape(-1, values.shape[2])


def _moments(view: SlabView, field: SlabFieldReader) -> None:
    levels = [(level, panels[-3:], *_faceted(field.moments, level)) for level, panels in view.levels()]
    largest = max(np.abs(values).max() for *_, values in levels) or 1.0
    # Zero is in the middle of a band, so that a moment of nothing has no colour.
    step = np.diff(MaxNLocator(8, steps=[1, 2, 2.5, 5, 10]).tick_values(0, largest))[0]
    count = np.floor(largest / step + 0.5)
    bands = step * np.arange(-count - 0.5, count + 1)
    colours = ScalarMappable(BoundaryNorm(bands, SHADES.N), SHADES)
    for level, panels, facets, values in levels:
        for panel, title, moment in zip(panels, ("mx", "my", "mxy"), values.T, strict=True):
            panel.axes.tricontourf(facets, moment, bands, cmap=SHADES, norm=colours.norm, zorder=0.4)
            panel.axes.set_rasterization_zorder(0.45)
            least, most = (number(round(value / step, 3) * step, 3) for value in (moment.min(), moment.max()))
            level.draw(panel, f"{title}, from {least} to {most}")
    text = f"Moment{unit(view.model, ' ({F}·{L}/{L})')}, sagging positive"
    view.sheet.colour_scale(colours, text, step * np.arange(-count, count + 1))


def _mechanism(panel: Panel, level: Level, deflections: Piecewise, pattern: YieldPattern) -> None:
    facets, values = _faceted(deflections, level)
    peak = np.abs(values).argmax()
    if abs(values[peak, 0]) < AT_REST:
        level.draw(panel, "At rest")
        return
    panel.axes.tricontour(facets, values[:, 0], CONTOURS, colors=GREY, linewidths=0.35, linestyles="solid", alpha=0.6)
    if pattern.deforms:
        pattern.draw(panel, level)
    level.draw(panel, "Yield pattern and deflection" if pattern.deforms else "Deflection")
    shape, key = ("v", "largest deflection") if values[peak, 0] > 0 else ("^", "largest lift")
    panel.marks([facets.x[peak], facets.y[peak]], shape, 7, INK, key, mec="white", mew=0.6)
