"""Whether the hinges of a mechanism fix the forces in the whole frame, or leave some of it redundant."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from limitpy.frames.static import Places
from limitpy.program import Balance, Program
from limitpy.ranking.linear import Vertex
from limitpy.ranking.loading import Loading

FIXED = 1e-6  # what may be left of a self-stress of the size 1


def extent(loading: Loading, vertex: Vertex) -> str:
    """It is "partial" if some self-stress in bending or in the bars spares every hinge, and else "complete"."""
    sites, linear, hinges = loading.sites, loading.linear, vertex.hinges
    frame, balance = sites.frame, sites.static.program.balance
    principal, unknowns = np.array(loading.pattern(vertex).principal, int), balance.shape[1]

    # One section of each hinge is held at zero, and so is whatever has no strength.
    strained = sites.of(hinges)
    row, force = np.nonzero(np.isin(strained, principal))
    once = np.unique(sites.hinge[strained[row, force]], return_index=True)[1]
    span, free = np.nonzero(sites.released[sites.spans.member])
    held = Places.joined(
        Places.at(hinges.span[row[once]], hinges.part[row[once]], np.eye(6)[force[once]]),
        *(Places.at(span, part, np.eye(6)[free]) for part in (0.0, 1.0)),
    )
    lifted = sparse.eye_array(unknowns, format="csr")[linear.lifted(vertex) - sites.count + unknowns]
    at_hinges = linear.operator(Places(held.span, held.part, held.normal / sites.static.scales.force))[:, :unknowns]
    rows = sparse.vstack([balance, at_hinges, lifted], format="csr")
    zero = np.zeros(rows.shape[0])
    stress = Balance(Program(rows, zero, zero, ())).restored(np.random.default_rng(0).normal(size=unknowns), 0.0)

    basic = (sites.static.to_basic.astype(bool) @ stress).reshape(-1, 6)
    counted = np.isfinite(sites.reach[:, [0, 1, 1, 2, 2, 3]]).any(axis=2)
    counted[:, 0] &= frame.types != "beam"
    return "partial" if np.abs(basic * counted).max() > FIXED else "complete"
