"""The slopes of a collapse factor λ = (D − fixed work) / scaled work, from its mechanism and with no further solve.

The mechanism makes λ least, so to first order a change of the model counts only through D and the work of the loads.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from limitpy.certificate import Proof
from limitpy.model import Load, Model
from limitpy.studies.slopes.members import member_share
from limitpy.studies.slopes.terms import Share, Term
from limitpy.verify.findings import Factors, Findings
from limitpy.verify.frame.field import check_balance
from limitpy.verify.frame.loads import read_loads
from limitpy.verify.frame.mechanism import read_motion
from limitpy.verify.frame.structure import read_frame

__all__ = ["Share", "Term", "slopes"]


def slopes(
    model: Model,
    proof: Proof,
    loading: tuple[Factors, Factors],
    at_collapse: Factors,
    forces: Mapping[str, Any] | None,
    close: float,
) -> tuple[list[Term], list[str], list[str]]:
    """The terms of every capacity and load, the signs of a tie, and remarks. The proof must have been rechecked."""
    # A case that is split by span shares its loads with the cases of the spans.
    factors: dict[int, float] = defaultdict(float)
    acting: dict[int, Load] = {}
    for case, factor in at_collapse.items():
        for load in model.loads[case] if factor else ():
            factors[id(load)] += factor
            acting[id(load)] = load
    shares = _shares(model, proof, loading, list(acting.values()), forces, close)
    work = dict(zip(acting, map(sum, zip(*(share.work for share in shares), strict=True)), strict=True))

    terms = [term for share in shares for term in share.capacities]
    for case in model.to_dict()["loads"]:
        rates = [-factors[id(load)] * work.get(id(load), 0.0) for load in model.loads[case]]
        terms.append(Term(f"loads.{case}", "case", 1.0, sum(rates)))
        terms += (Term(f"loads.{case}.{number}", "load", 1.0, rate) for number, rate in enumerate(rates, 1))
    return terms, [tie for share in shares for tie in share.ties], [each for share in shares for each in share.remarks]


def _shares(
    model: Model,
    proof: Proof,
    loading: tuple[Factors, Factors],
    loads: Sequence[Load],
    forces: Mapping[str, Any] | None,
    close: float,
) -> list[Share]:
    field: Any = proof.field
    mechanism: Any = proof.mechanism
    if not model.regions:
        frame = read_frame(model)
        stresses = field and check_balance(frame, read_loads(model, frame, *loading), field, 1.0, Findings())[0]
        return [member_share(model, frame, read_motion(frame, mechanism), stresses, loads, close)]

    # Imported here so that a frame never pays for loading shapely.
    from limitpy.studies.slopes.regions import slab_share, wall_share
    from limitpy.verify.joined import JoinedChecker
    from limitpy.verify.joined.slabs import CarriedSlabs
    from limitpy.verify.joined.walls import BondedWalls
    from limitpy.verify.region.layout import MECHANISM_MESH
    from limitpy.verify.slab.mechanism import read_deflection
    from limitpy.verify.slab.plate import read_plate
    from limitpy.verify.wall.mechanism import read_flow
    from limitpy.verify.wall.panel import read_panel

    if not model.members and model.slabs:
        plate = read_plate(model, mechanism.mesh, loading, MECHANISM_MESH)
        return [slab_share(model, plate, read_deflection(plate, mechanism), loads)]
    if not model.members:
        panel = read_panel(model, mechanism.mesh, loading, MECHANISM_MESH)
        return [wall_share(model, panel, read_flow(panel, mechanism), loads, forces)]

    frame, checker = read_frame(model), JoinedChecker(model, *loading)
    on_members, motion = read_loads(model, frame, *loading), read_motion(frame, mechanism.frame)
    if field is not None:
        checker.field(field, Findings())
    if model.slabs:
        seats = CarriedSlabs(model, loading, frame, on_members.total).seats(mechanism.region.mesh, MECHANISM_MESH)
        motion = seats.track.spread(frame, motion, on_members)[0]
        regions = slab_share(model, seats.plate, read_deflection(seats.plate, mechanism.region), loads)
    else:
        panel, flow, _ = BondedWalls(model, loading, frame, on_members.total).following(mechanism.region, motion)
        regions = wall_share(model, panel, flow, loads, forces)
    return [member_share(model, frame, motion, checker.stresses, loads, None), regions]
