"""What is to be designed, for which loadings, and what the engineer must be told about it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from limitpy.errors import listing
from limitpy.hillerborg.floor import Floor, floors, parts
from limitpy.hillerborg.layout import bare, rewritten
from limitpy.hillerborg.records import FloorDesign
from limitpy.hillerborg.split import Splitter
from limitpy.model import Model
from limitpy.model.record import words
from limitpy.slabs.plan import Plan

SERVICEABLE = 1.5, 3.0  # the support moment over the span moment


def designed_floors(model: Model) -> list[Floor]:
    """Those that `design` names, or all of them."""
    if not model.slabs:
        raise model.error((), "the strip method is for slabs, and this model has none", "Use `design`")
    if model.members:
        mend = "Replace each beam by a support `along` it, and each column by one `at` its place"
        raise model.error(("members",), "strips rest on rigid supports, and this model has members", mend)
    names = list(model.design.slabs if model.design else model.slabs)
    for name, slab in model.slabs.items():
        if name not in names and slab.strips:
            raise model.error(("slabs", name, "strips"), "`design` does not name this slab", "Add it there")
        if name in names and any(part.strength.criterion != "johansen" for part in parts(slab)):
            raise model.error(("slabs", name, "strength"), "strips need bars, and so the criterion 'johansen'")
    plan = Plan(Model(**rewritten(model, bare(model, list(model.slabs), {"m": 1.0, "m_top": 1.0}))))
    found = [floor for floor in floors(model, plan) if set(floor.names) & set(names)]
    for floor in found:
        if others := [name for name in floor.names if name not in names]:
            cause = f"strips run on into {listing(others)}, which it does not name"
            raise model.error(("design", "slabs"), cause, "Design joined slabs together")
        floor.check()
    return found


def loadings(model: Model, names: Sequence[str]) -> dict[str, dict[str, float]]:
    """The factors on the cases at each corner of each combination, and on its fixed loads alone."""
    found = {}
    for name in names:
        combination = model.combinations[name]
        fixed = dict(combination.fixed)
        for corner in combination.corners():
            ends = ", ".join(f"{case} × {corner[case]:g}" for case in combination.ranges)
            summed = {case: fixed.get(case, 0.0) + corner.get(case, 0.0) for case in fixed | corner}
            found[f"{name} ({ends})" if ends else name] = summed
        if any(fixed.values()):
            found[f"{name} (fixed loads alone)"] = fixed
    return found


def remarks(model: Model, splitters: Sequence[Splitter], designs: Sequence[FloorDesign]) -> Iterator[str]:
    for name, options in model.design.slabs.items() if model.design else ():
        if keys := words(options):
            yield f"`strips` does not heed {listing(keys)} in the `design` of slab {name!r}, but the slab's `strips`."
    for splitter, design in zip(splitters, designs, strict=True):
        choices, continuous = splitter.beams.grid.floor.choices, {each.support for each in splitter.continuities}
        for index, ratio in splitter.wanted.items():
            found = design.reactions[index]
            stated, support = choices[found.slab].ratios, f"{found.name!r} of slab {found.slab!r}"
            if index not in continuous:
                if not isinstance(stated, float | None) and found.name in stated:
                    yield f"The ratio for {support} is not used: statics alone fixes the moment there."
            elif found.ratio is not None and abs(found.ratio - ratio) > 0.02 * ratio + 1e-3:
                yield f"At {support} the support moment is {found.ratio:.3g} times the span moment, and not {ratio:g}."
            elif not SERVICEABLE[0] <= ratio <= SERVICEABLE[1]:
                yield f"The ratio {ratio:g} at {support} is outside 1.5 to 3, so cracks may be wide in service."
        for name, choice in choices.items():
            if isinstance(choice.ratios, float) and not continuous:
                yield f"`ratios` is not used: slab {name!r} has no clamped edge, and no support between two spans."


def assumptions(floors: Sequence[Floor], designs: Sequence[FloorDesign]) -> tuple[str, ...]:
    barred = [band.diameter is not None for design in designs for band in design.bands]
    skew = any((f.kinds == "symmetry")[~(f.parallel(0) | f.parallel(1))].any() for f in floors)
    said = {
        "The proof is `collapse` on the bands: the strips alone are no lower bound once they are averaged.": True,
        "Anchor the bars beyond the lengths given. Shear, punching, cracking and deflection are not checked.": True,
        "The bars along x are outermost, and all are sized for the thinnest part of their floor.": any(barred),
        "Bars are chosen only with `units`, and `thickness`, `cover`, `material` and `steel` in `strength`.": not all(
            barred
        ),
        "Places are in the axes of the bars, which are the model's turned by `angle`.": any(f.angle for f in floors),
        "Strips end at a skew line of symmetry as at a free edge.": skew,
    }
    return tuple(text for text, holds in said.items() if holds)
