"""The checks of slabs or walls under a history. Both theorems are applied to the saved elastic field."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import (
    Frozen,
    JoinedField,
    JoinedMechanism,
    Proof,
    RegionCases,
    RegionCycle,
    RegionMelanField,
    RegionReversal,
    Reversal,
    SlabField,
    SlabMechanism,
    WallField,
    WallMechanism,
)
from limitpy.verify import tolerances
from limitpy.verify.cyclic.frame import FrameHistory
from limitpy.verify.cyclic.regions import sites
from limitpy.verify.cyclic.regions.bodies import ELASTIC_PART, Bodies, balanced, largest
from limitpy.verify.cyclic.regions.cases import Cases, MemberCases
from limitpy.verify.cyclic.regions.sites import TWICE_SHEAR, Sites
from limitpy.verify.cyclic.states import States
from limitpy.verify.findings import Findings, Unusable, Work, floats, indices, number
from limitpy.verify.frame import mechanism as frames
from limitpy.verify.frame.loads import Loads, places, read_loads
from limitpy.verify.frame.peaks import control_points
from limitpy.verify.frame.strength import sectional
from limitpy.verify.frame.structure import add_up, read_frame
from limitpy.verify.joined.slabs import CarriedSlabs
from limitpy.verify.joined.walls import BondedWalls
from limitpy.verify.motion import Account, Misfit, settle
from limitpy.verify.proofs import checker_of, work_factor
from limitpy.verify.region import polynomials
from limitpy.verify.region.layout import MECHANISM_MESH
from limitpy.verify.slab import mechanism as slabs
from limitpy.verify.slab.plate import read_plate
from limitpy.verify.wall import mechanism as walls
from limitpy.verify.wall.panel import read_panel

if TYPE_CHECKING:
    from limitpy.model import Model


class _Moved(NamedTuple):
    account: Account  # of the regions
    sites: Sites
    between: list[Misfit]
    motion: frames.Motion | None
    hinges: Ints  # for each hinge of that motion, the one that was saved


class Yielding(NamedTuple):
    """The place, the region, the step and the dissipation of each strain; the last two of each hinge."""

    points: Floats
    region: Ints
    step: Ints
    spent: Floats
    hinge_step: Ints
    in_hinges: Floats
    net: float  # what the mechanism would dissipate by itself


class RegionHistory:
    def __init__(self, model: Model, states: States) -> None:
        self._model, self._states = model, states
        self._frame = read_frame(model) if model.members else None
        self._members = FrameHistory(model, states, True) if model.members else None

    def _cases(self, saved: Any, findings: Findings) -> Cases:
        return Cases(self._model, self._frame, self._states.cases, saved, findings)

    def _parts(self, whole: Any, joined: type, slab: type, wall: type) -> tuple[Any, Any]:
        """Those of the frame and of the regions."""
        field, mechanism = (whole, None) if joined is JoinedField else (None, whole)
        checker_of(self._model, Proof("", 0, field, mechanism, None, None), {}, {})
        if not isinstance(whole, (joined, slab, wall)):
            raise Unusable("the residual field or the mechanism is missing")
        parts: Any = whole
        return (parts.frame, parts.region) if self._frame else (None, whole)

    @staticmethod
    def refuse_two_fields(proof: Proof) -> None:
        """Bounds for different elastic fields would make no bracket."""
        one, other = (getattr(half, "cases", None) for half in (proof.field, proof.mechanism))
        if isinstance(one, RegionCases) and isinstance(other, RegionCases) and not _same(one, other):
            raise Unusable("the two bounds rest on different elastic fields")

    def field(self, field: Any, findings: Findings) -> float:
        if not isinstance(field, RegionMelanField):
            raise Unusable("the stress field is not a residual field of slabs or walls")
        model, states, cases = self._model, self._states, self._cases(field.cases, findings)
        frame, region = self._parts(field.residual, JoinedField, SlabField, WallField)
        factor = number(field.factor, "the field's factor")
        cases.check(reach := states.reach(factor))
        own, force = region.moments if model.slabs else region.stresses, cases.force(reach)
        residual = balanced(model, self._frame, {}, region.mesh, own, frame and frame.start_forces, force)
        findings.measure(
            "equilibrium",
            np.array([residual.left]),
            tolerances.EQUILIBRIUM,
            lambda _: "the residual stresses are not in balance by themselves",
        )
        bodies, mesh = residual.bodies, residual.bodies.laid.layout.mesh
        elastic = cases.on(mesh, polynomials.degree_of(own.shape[1], "the residual stresses"))
        for box in states.boxes(factor):
            findings.measure(
                "utilisation",
                _worst(bodies, np.arange(len(own)), box, elastic, own),
                tolerances.UTILISATION,
                lambda i: f"some state exceeds the strength in the triangle at {mesh.near_triangle(i)}",
            )
        solid = np.flatnonzero(bodies.solid)
        for swing in states.swings(factor) if solid.size else ():
            findings.measure(
                "elastic range",
                _worst(bodies, solid, swing / ELASTIC_PART, elastic, 0 * own),
                tolerances.UTILISATION,
                lambda i: f"the moments at {mesh.near_triangle(solid[i])} swing by more than the elastic range",
            )
        if self._members and residual.members:
            members = cases.in_members(residual.members)
            points = control_points(members.restated(residual.members), members.unloaded.length)
            self._members.check_strength(cast(Any, members), points, factor, force, findings)
        return factor

    def upper(self, evidence: Any, findings: Findings) -> tuple[Work | None, float]:
        if isinstance(evidence, RegionCycle):
            work = self._cycle(evidence, findings)
            return work, work_factor(work)
        if not isinstance(evidence, RegionReversal | Reversal) or (
            isinstance(evidence, Reversal) and not self._members
        ):
            raise Unusable("the mechanism is not of the kind that goes with this field")
        cases = self._cases(evidence.cases, findings)
        if isinstance(evidence, RegionReversal):
            factor = self._reversal(cases, evidence)
        else:
            assert self._members is not None
            factor = self._members.swung(cast(Any, cases.in_members()), evidence)
        cases.check(self._states.reach(factor))
        return None, factor

    def _reversal(self, cases: Cases, reversal: RegionReversal) -> float:
        """A strain at one point in one state, and its opposite in another."""
        triangle = indices(reversal.triangle, "the reversal's triangle", len(cases.mesh.area), 1)
        point, strain = floats(reversal.point, "the reversal's point", 3), floats(reversal.strain, "its strain", 3)
        factors = self._states.visited(reversal)
        if len(factors[0]) != 2 or point.min() < 0 or abs(point.sum() - 1) > tolerances.CLAIM or not strain.any():
            raise Unusable("a reversal needs two states, a strain, and a point in its triangle")
        if self._frame and self._model.slabs:
            regions = CarriedSlabs(self._model, ({}, {}), self._frame, np.zeros(2))
            if regions.seats(reversal.cases.mesh, MECHANISM_MESH).plate.rigid[triangle[0]]:
                raise Unusable("the reversal lies in a head, which is rigid")
        strain = strain / np.abs(strain).max()
        works = (
            polynomials.basis(cases.degree, point[None])[0] @ cases.stresses[:, triangle[0]] @ (TWICE_SHEAR * strain)
        )
        fixed, scaled = (float((each[0] - each[1]) @ works) for each in factors)
        width = cases.bodies.dissipation(np.repeat(triangle, 2), np.array([strain, -strain])).sum()
        return work_factor(
            Work(float(width) * (ELASTIC_PART if cases.bodies.solid[triangle[0]] else 1), fixed, scaled, 0)
        )

    def _moved(self, of_frame: Any, of_regions: Any, loads: Loads | None) -> _Moved:
        model, motion, hinges = self._model, None, np.zeros(0, int)
        between: list[Misfit] = []
        laid: Any
        moved: Any
        if self._frame and loads:
            regions = (CarriedSlabs if model.slabs else BondedWalls)(model, ({}, {}), self._frame, np.zeros(2))
            motion, account, between = regions.mechanism(of_regions, frames.read_motion(self._frame, of_frame), loads)
            laid, moved, hinges = regions.laid, regions.moved, regions.hinges
        elif model.slabs:
            laid = read_plate(model, of_regions.mesh, ({}, {}), MECHANISM_MESH)
            account = slabs.account(laid, moved := slabs.read_deflection(laid, of_regions))
        else:
            laid = read_panel(model, of_regions.mesh, ({}, {}), MECHANISM_MESH)
            account = walls.account(laid, moved := walls.read_flow(laid, of_regions))
        return _Moved(
            account, (sites.of_slabs if model.slabs else sites.of_walls)(laid, moved), between, motion, hinges
        )

    def yielding(self, cycle: RegionCycle) -> Yielding:
        """Where a cycle that has been accepted dissipates."""
        frame, parts = self._frame, self._parts(cycle.mechanism, JoinedMechanism, SlabMechanism, WallMechanism)
        with np.errstate(all="ignore"):
            at = self._moved(*parts, read_loads(self._model, frame, {}, {}) if frame else None).sites
            site, step, strains = at.shared(cycle)
            net, in_hinges = at.dissipation(np.arange(len(at.strains)), at.strains).sum(), np.zeros(0)
            spent, mesh = at.dissipation(site, strains), at.bodies.laid.layout.mesh
            if frame:
                motion = frames.read_motion(frame, parts[0])
                in_hinges = frame.strength.dissipation(sectional(motion.jumps), motion.member)[0]
                _, first, which = np.unique(
                    places(motion.member, motion.position), return_index=True, return_inverse=True
                )
                left = sectional(add_up(which, motion.jumps, len(first)))
                net += frame.strength.dissipation(left, motion.member[first])[0].sum()
        hinge_step = cycle.hinge_step if len(cycle.factors) > 1 else np.zeros(len(in_hinges), int)
        return Yielding(at.points[site], mesh.region[at.triangle[site]], step, spent, hinge_step, in_hinges, float(net))

    def in_members(self, field: RegionMelanField) -> tuple[MemberCases, Floats]:
        """The forces of the cases and the residual cubics, of a field that has been accepted."""
        frame, region = self._parts(field.residual, JoinedField, SlabField, WallField)
        own = region.moments if self._model.slabs else region.stresses
        with np.errstate(all="ignore"):
            residual = balanced(self._model, self._frame, {}, region.mesh, own, frame.start_forces, 1.0).members
            assert residual is not None
            cases = self._cases(field.cases, Findings()).in_members(residual)
        return cases, cases.restated(residual)

    def _cycle(self, cycle: RegionCycle, findings: Findings) -> Work:
        model, factors = self._model, self._states.visited(cycle)
        of_frame, of_regions = self._parts(cycle.mechanism, JoinedMechanism, SlabMechanism, WallMechanism)
        if not len(factors[0]):
            raise Unusable("the cycle has no steps")
        if len(factors[0]) == 1:
            # The loads themselves do this work, whatever the elastic field may be.
            loading = (dict(zip(self._states.cases, each[0].tolist(), strict=True)) for each in factors)
            proof = Proof("", 0, None, cycle.mechanism, None, None)
            return checker_of(model, proof, *loading).mechanism(cycle.mechanism, findings)

        cases, accounts = self._cases(cycle.cases, findings), []
        members = cases.in_members() if self._frame else None
        moved = self._moved(of_frame, of_regions, members.unloaded if members else None)
        if self._members and moved.motion:
            step = indices(cycle.hinge_step, "the hinges' steps", len(factors[0]), len(of_frame.member))
            accounts.append(self._members.worked(cast(Any, members), moved.motion, factors, step[moved.hinges]))
        account, strained, between = moved.account, moved.sites, moved.between
        account = _worked(account, strained, cases, cycle, factors)
        load = cases.force(np.abs(factors[1]).max(axis=0))
        work = settle(findings, replace(account, load=load), *accounts, between=between)
        if work.scaled > 0:
            # A cycle that dissipates nothing has the factor 0, but must still be driven by true stresses.
            least = work.negligible / tolerances.FREE_MOTION * (work.dissipation <= work.negligible)
            cases.check(self._states.reach(max(abs(work.dissipation - work.fixed), least) / work.scaled))
        return work


def _same(one: Any, other: Any) -> bool:
    if one is not other and isinstance(one, Frozen) and type(one) is type(other):
        return all(_same(mine, vars(other)[key]) for key, mine in vars(one).items())
    return one is other or np.array_equal(one, other)


def _worst(bodies: Bodies, triangles: Ints, box: Floats, elastic: Floats, own: Floats) -> Floats:
    """For each of these triangles, over its Bernstein coefficients and the corners of the box."""
    terms = np.einsum("rc,ctks->tkrs", box, elastic[:, triangles], optimize=True).reshape(-1, len(box), 3)
    triangle, centre = np.repeat(triangles, own.shape[1]), terms[:, 0] + own[triangles].reshape(-1, 3)
    used, _ = largest(lambda at, x: bodies.utilisation(triangle[at], x), centre, terms[:, 1:], tolerances.UTILISATION)
    return used.reshape(len(triangles), -1).max(axis=1)


def _worked(account: Account, at: Sites, cases: Cases, cycle: RegionCycle, factors: tuple[Floats, Floats]) -> Account:
    site, step, strains = at.shared(cycle)
    if not np.abs(strains).max() < tolerances.RANGE[1]:
        raise Unusable("the cycle's strains are too large to compute")
    # A head that fits its node has no more than rounding error in its strains, but it could still turn on the ground.
    mesh, folds = at.bodies.laid.layout.mesh, at.normal is not None and at.normal.any(axis=1)
    bent = Misfit(
        "compatibility",
        np.abs(at.strains).max(axis=1) * (at.bodies.rigid[at.triangle] & folds),
        lambda i: f"the head at {mesh.near_triangle(at.triangle[i])} is not rigid",
    )
    means = at.means(cases.on(mesh, cases.degree), cases.degree)
    paired = strains * TWICE_SHEAR * at.weight[site, None]
    works = np.array([np.bincount(step, (case[site] * paired).sum(axis=1), len(factors[0])) for case in means]).T
    fixed, scaled = (float((each * works).sum()) for each in factors)
    misfits = [*account.misfits, bent]
    return replace(
        account, dissipation=float(at.dissipation(site, strains).sum()), fixed=fixed, scaled=scaled, misfits=misfits
    )
