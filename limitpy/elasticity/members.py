"""Euler–Bernoulli members: what strains them, and the shape that their strains give them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from limitpy.arrays import Bools, Floats, Ints
from limitpy.certificate import FrameField, Frozen
from limitpy.frames.frame import Frame
from limitpy.frames.loads import Forces, Spans
from limitpy.model import MemberStrain, Model

STIFFNESSES = ("EA", "EI", "EI_weak", "GJ")  # against N, M, M_weak and T
STIFFER = 1e6  # than the frame's typical member is across its axis: the first guess for one that is rigid along it
CHAIN = 20.0  # typical members across a frame: a longer chain is so supple that rounding would swamp it at that guess


@dataclass(frozen=True, eq=False)
class FrameShape(Frozen):
    """The displaced frame, in global axes."""

    nodes: Floats  # (nodes, 6)
    spans: Spans
    quintics: Floats  # (spans, 6, 3): the translation's coefficients of 1, ξ, … ξ⁵ along each span
    slack: Bools  # (members,)
    lifted: Bools  # (nodes,)

    def at(self, span: Ints, part: Floats) -> Floats:
        return np.einsum("...k,...kx->...x", part[..., None] ** np.arange(6), self.quintics[span])


def compliances(frame: Frame) -> Floats:
    """The strains (members, 6) under unit forces. Shear does not deform a member, nor does a force that it lacks.

    A beam without EA keeps its length.
    """
    model, beams = frame.model, frame.types == "beam"
    needs = np.column_stack([np.ones_like(beams), beams, *[beams & (model.dimension == 3)] * 2])
    table = np.array([[getattr(section, key) for key in STIFFNESSES] for section in frame.sections], float)
    values = table[frame.section]
    needs[:, 0] &= ~(beams & np.isnan(values[:, 0]))
    # A grillage is often given no torsional stiffness on purpose.
    if (faults := np.argwhere(needs & ~((values > 0) | ((values == 0) & (np.arange(4) == 3))))).size:
        member, force = faults[0]
        name, key = list(model.members.values())[member].section, STIFFNESSES[force]
        if values[member, force] == 0:
            raise model.error(("sections", name, key), "an elastic analysis needs it to be greater than zero")
        raise missing(model, name, key, "an elastic analysis", "E and nu" if key == "GJ" else "E")
    return np.pad(1 / np.where(needs & (values > 0), values, np.inf), ((0, 0), (0, 2)))


def missing(model: Model, name: str, key: str, user: str, constants: str) -> Exception:
    material = model.sections[name].material
    mend = f"Give the section its {key}" + (f", or material {material!r} its {constants}" if material else "")
    return model.error(("sections", name), f"{key!r} is missing, and {user} needs it", mend)


def _running(spans: Spans, steps: Floats) -> tuple[Floats, Floats]:
    """The sums of the steps (spans, …) before each span of a member, and over all of that member."""
    total = np.cumsum(np.concatenate([0 * steps[:1], steps]), axis=0)
    first, last = (np.searchsorted(spans.member, spans.member, side) for side in ("left", "right"))
    return total[:-1] - total[first], total[last] - total[first]


def _integral(spans: Spans, polynomials: Floats) -> tuple[Floats, Floats]:
    """The integrals from each member's start of polynomials (spans, terms, …), and their values at its end."""
    raised = spans.length[:, None, None] * polynomials / np.arange(1, polynomials.shape[1] + 1)[:, None]
    before, whole = _running(spans, raised.sum(axis=1))
    return np.concatenate([before[:, None], raised], axis=1), whole


def stiffened(frame: Frame, compliance: Floats) -> Floats:
    """The compliances with one very large EA for the members that keep their length."""
    rigid, compliance = compliance[:, 0] == 0, compliance.copy()
    if rigid.any():
        across = 12 / (compliance[rigid, 1] * frame.length[rigid] ** 2)
        others = 1 / compliance[~rigid, 0].min(initial=np.inf)
        chain = np.linalg.norm(np.ptp(frame.points, axis=0)) / np.median(frame.length)
        stiffer = STIFFER / max(chain / CHAIN, 1.0) ** 3
        compliance[rigid, 0] = 1 / max(stiffer * np.median(across), 100 * across.max(), 100 * others)
    return compliance


def imposed_strains(frame: Frame, factors: Mapping[str, float]) -> Floats:
    """The stretch and the curvature (members, 6) that temperature and misfit would cause in free members."""
    model, rows = frame.model, []
    for case, factor in factors.items():
        for load in (load for load in model.loads[case] if isinstance(load, MemberStrain)):
            section = model.members[load.member].section
            alpha = model.capacities(section).alpha
            if alpha is None and (load.temperature or load.gradient):
                raise missing(model, section, "alpha", f"the temperature of case {case!r}", "alpha")
            heat = factor * (alpha or 0.0)
            member = frame.member_index[load.member]
            rows.append((member, heat * load.temperature, -heat * load.gradient, factor * load.misfit))
    member, stretch, curvature, misfit = np.reshape(rows, (-1, 4)).T
    strains, index = np.zeros((len(frame.length), 6)), member.astype(int)
    np.add.at(strains[:, :2], index, np.column_stack([stretch + misfit / frame.length[index], curvature]))
    return strains


def field_of(frame: Frame, forces: Forces, factor: float) -> FrameField:
    return FrameField(factor, -np.einsum("mij,mi->mj", frame.to_local, forces.start))


def deflected(frame: Frame, spans: Spans, cubics: Floats, compliance: Floats, imposed: Floats, nodes: Floats) -> Floats:
    """The `quintics` of members with these forces and imposed strains, between nodes with these displacements."""
    member = spans.member
    strains = cubics[..., :3] * compliance[member, None, :3]
    strains[:, 0] += imposed[member, :3]
    slopes, stretch = _integral(spans, strains)
    offsets, ends = _integral(spans, slopes)
    offsets[:, :5, 0], offsets[:, 5, 0], ends[:, 0] = slopes[..., 0], 0.0, stretch[:, 0]
    # The strains give the shape but for a straight line, which the nodes settle. M bends along ez, M_weak along ey.
    axes, (first, second) = frame.axes[member][:, [0, 2, 1]], nodes[frame.ends[member], :3].transpose(1, 0, 2)
    quintics, chord = offsets @ axes, second - first - np.einsum("si,six->sx", ends, axes)
    quintics[:, 0] += first + chord * (spans.start / frame.length[member])[:, None]
    quintics[:, 1] += chord * (spans.length / frame.length[member])[:, None]
    return quintics
