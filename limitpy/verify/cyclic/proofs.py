"""Check one proof that speaks for every state of some combinations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from limitpy.certificate import Cycle, MelanField, Proof, Reversal
from limitpy.verify.cyclic.frame import FrameHistory, Overload
from limitpy.verify.cyclic.states import States, read_states
from limitpy.verify.findings import Findings, Unusable
from limitpy.verify.proofs import ProofCheck, concluded, reporting, work_factor

if TYPE_CHECKING:
    from limitpy.model import Model


def _states(model: Model, names: Sequence[str], alone: bool) -> States:
    if not all(isinstance(name, str) and name in model.combinations for name in names):
        raise Unusable(f"the model lacks one of the combinations {list(names)!r}")
    return read_states(model, names, alone)


def _checker(model: Model, names: Sequence[str], alone: bool, elastic: bool) -> FrameHistory:
    if model.regions:
        raise Unusable("a field that the corners of a collapse share can be verified only on a frame")
    return FrameHistory(model, _states(model, names, alone), elastic)


def _of_regions(model: Model, names: Sequence[str], proof: Proof) -> ProofCheck:
    # Imported here so that a frame never pays for loading shapely.
    from limitpy.verify.cyclic.regions.history import RegionHistory

    general, static, kinematic = Findings(), Findings(), Findings()
    factor, work, upper = None, None, None
    with reporting(general):
        checker = RegionHistory(model, _states(model, names, proof.corner is None))
        checker.refuse_two_fields(proof)
        with reporting(static):
            factor = None if proof.field is None else checker.field(proof.field, static)
        with reporting(kinematic):
            work, upper = (None, None) if proof.mechanism is None else checker.upper(proof.mechanism, kinematic)
    return concluded(proof, general, static, kinematic, factor, work, upper)


def check_history(model: Model, names: Sequence[str], proof: Proof, elastic: bool = True) -> ProofCheck:
    """As `check_proof`, for the shakedown of these combinations as one history; with no corner, of their fixed loads.

    Unless it is `elastic`, the field shows only that no state collapses the structure, and there is no cycle.
    """
    if model.regions and elastic:
        return _of_regions(model, names, proof)
    general, static, kinematic = Findings(), Findings(), Findings()
    factor, work, upper = None, None, None
    with reporting(general):
        checker = _checker(model, names, proof.corner is None, elastic)
        with reporting(static):
            if isinstance(proof.field, MelanField):
                factor = checker.field(proof.field, static)
            elif proof.field is not None:
                raise Unusable("the stress field speaks for one state only")
        with reporting(kinematic):
            if elastic and isinstance(proof.mechanism, Cycle):
                work = checker.cycle(proof.mechanism, kinematic)
                upper = work_factor(work)
            elif elastic and isinstance(proof.mechanism, Reversal):
                upper = checker.reversal(proof.mechanism, kinematic)
            elif proof.mechanism is not None:
                raise Unusable("the mechanism is not of the kind that goes with this field")
    return concluded(proof, general, static, kinematic, factor, work, upper)


def overloads(model: Model, names: Sequence[str], field: MelanField, alone: bool) -> list[Overload]:
    """The places and the states in which a field exceeds the strength."""
    checker, findings = _checker(model, names, alone, elastic=False), Findings()
    with reporting(findings):
        checker.field(field, findings)
    return checker.overloads
