"""Which sections to study and how. Nothing that was asked for may go unheeded."""

from __future__ import annotations

from collections.abc import Iterable

from limitpy.analysis.section.path import read_path
from limitpy.analysis.section.study import AXES, Request, Study, study
from limitpy.errors import ModelError
from limitpy.model import Model, values
from limitpy.model.origin import Origin, within
from limitpy.model.quantities import Quantity, Scope
from limitpy.model.units import FORCE

LEAST_STRAIN, MOST_STRAIN = 1e-4, 0.1


def studies(
    model: Model,
    name: str | None,
    axis: str,
    axial: float | str,
    path: str | Iterable[float | str] | None,
    strain_limit: float | None,
) -> list[Study]:
    with Origin().locating():
        with within("axis"):
            axis = values.keyword(axis, tuple(AXES))
        with within("the axial force"):
            force = Quantity("a force", FORCE)(axial, Scope(model.units))
        with within("the strain limit"):
            if (
                strain_limit is not None
                and not LEAST_STRAIN <= (strain_limit := values.pure_number(strain_limit)) <= MOST_STRAIN
            ):
                raise ModelError(f"it must be from {LEAST_STRAIN:g} to {MOST_STRAIN:g}", "Write 3.5‰ as 0.0035")
    request = Request(axis, force, None if path is None else read_path(path), strain_limit)

    if not model.sections:
        raise model.error((), "the model has no sections", "Add some under `sections`")
    try:
        chosen = model.sections if name is None else {str(name): values.defined(str(name), model.sections, "section")}
    except ModelError as error:
        raise model.error((), error.cause, error.mend) from None
    where = ("sections", *chosen) if len(chosen) == 1 else ()
    if request.path and not any(section.shape for section in chosen.values()):
        raise model.error(where, "a path of curvature needs a section with a shape", "Give `shape` and `material`")
    if strain_limit and not any(section.bars for section in chosen.values()):
        raise model.error(where, "a strain limit is for reinforced concrete only", "Leave it out")
    return [study(model, key, request) for key in chosen]
