"""`limitpy.section`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any

from limitpy.model import Model
from limitpy.results.sections import Sections


def section(
    model: Model | Mapping[str, Any] | str | PathLike[str],
    *,
    name: str | None = None,
    axis: str = "strong",
    axial: float | str = 0.0,
    path: str | Iterable[float | str] | None = None,
    strain_limit: float | None = None,
    fy: str | None = None,
) -> Sections:
    """Study cross-sections: their properties, moment–curvature, interaction surfaces and torsion.

    Args:
        model: A model; a file, or a mapping of a file's words, which need hold only sections and their materials;
            or a catalogue name such as "IPE 300".
        name: The one section to study. By default all are.
        axis: "strong" or "weak": the axis of the curve and of the stress blocks.
        axial: The axial force that is held while the section bends, tension positive. Text may carry a unit.
        path: The legs of the curve. Each is a curvature, a multiple of the yield curvature such as "5y", "unload" for
            no moment, or "crush" or "-crush" for the strain limit of concrete. By default steel goes to "10y" and
            concrete to "crush", and both then unload.
        strain_limit: The shortening at which concrete crushes, by default 0.0035.
        fy: The yield stress, with its unit, for a catalogue name: by default 355 MPa, and 50 ksi for W and HSS.
    """
    from limitpy.analysis.section.choice import studies
    from limitpy.io.sections_file import sections_of

    holder = sections_of(model, fy)
    return Sections(holder, studies(holder, name, axis, axial, path, strain_limit))
