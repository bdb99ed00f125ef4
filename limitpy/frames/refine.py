"""Better stations for the next round, where a frame's program has been too cautious."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import FrameField
from limitpy.frames.loads import Forces
from limitpy.frames.static import Static
from limitpy.frames.stations import Stations
from limitpy.program import Solution
from limitpy.strength.surfaces import SectionSurface

COVERED = 0.95  # the part of the gap whose stations are improved in one round
# A station whose force misses more than this part of its dissipation is far from yield: its strain is solver's noise.
IDLE = 0.1
# Corners cost less than pieces, and a hinge that has few holds the others back. So far smaller shares get them.
EAGER = 0.03
MOST_SPLITS = 10


def _with_corners(stations: Stations, parts: list[tuple[Ints, Floats]]) -> Stations:
    corners = np.zeros((len(stations.span), max((part.shape[1] for _, part in parts), default=0), 2, 3))
    for points, part in parts:
        corners[points, : part.shape[1]] = part
    return replace(stations, corners=corners)


def _holding(static: Static, stations: Stations, forces: Forces) -> Stations:
    """With a corner on the ray of the force at each station of a surface."""
    values = stations.values(forces.cubics)
    parts = [
        (points, np.hstack([stations.corners[points], domain.towards(values[points])[:, None]]))
        for points, domain in static.strengths.batches(static.loads.spans.member[stations.span])
        if isinstance(domain, SectionSurface)
    ]
    return _with_corners(stations, parts)


def admitting(static: Static, field: FrameField) -> Static:
    """With stations that allow a field for the fixed loads alone. The first ones may be too cautious for those."""
    if static.exact:
        return static
    start = -np.einsum("mij,mj->mi", static.loads.frame.to_local, field.start_forces / field.factor)
    stations, safe = static.stations, static.loads.started(static.fixed, start)
    for _ in range(MOST_SPLITS):
        member, values = static.loads.spans.member[stations.span], stations.values(safe.cubics)
        over = static.strengths.ceiling(member, values[:, None], np.ones(len(member)))[:, 0] > 1
        if not (over & (stations.high > stations.low)).any():
            break
        stations = stations.split(over)
    return replace(static, refined=_holding(static, stations, safe))


def refined(static: Static, forces: Forces, solution: Solution, enough: float) -> Stations | None:
    """Stations that still allow these forces, and are finer where they and the strains leave most of the gap.

    None if the stations leave no more than the part `enough` of the load factor: any gap is then the solver's.
    """
    stations = static.stations
    strains, dissipated = static.at_stations(solution.strains), static.at_stations(solution.dissipation)
    imposed = (strains * stations.values(forces.cubics)).sum(axis=1)
    of_piece = imposed - (strains * forces.at(stations.span, stations.part)).sum(axis=1)
    of_hull = static.strengths.support(static.station_members, strains) * (1 - static.shrink) - dissipated
    working = dissipated - imposed <= IDLE * (dissipated + np.abs(of_piece))
    of_piece, of_hull = of_piece * working, of_hull * working
    corners = stations.corners * working[:, None, None, None]
    shares = np.sort(np.maximum(np.append(of_piece, of_hull), 0.0))
    if static.exact or shares.sum() <= enough * abs(solution.factor):
        return None
    least = shares[np.searchsorted(np.cumsum(shares), (1 - COVERED) * shares.sum())]
    parts = [
        (points, domain.grown(corners[points], strains[points], of_hull[points] >= EAGER * least))
        for points, domain in static.strengths.batches(static.station_members)
        if isinstance(domain, SectionSurface)
    ]
    return _holding(static, _with_corners(stations, parts).split((of_piece >= least) & (of_piece > 0)), forces)
