"""The checks of slabs or walls under a history. Both theorems are applied to the saved elastic field."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from limitpy.arrays import Floats, Ints
from limitpy.certificate import (
    JoinedField,
    JoinedMechanism,
    Proof,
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
from limitpy.verify.cyclic.regions.cases import Cases
from limitpy.verify.cyclic.regions.sites import TWICE_SHEAR, Sites
from limitpy.verify.cyclic.states import States
from limitpy.verify.findings import Findings, Unusable, Work, floats, indices, number
from limitpy.verify.frame import mechanism as frames
from limitpy.verify.frame.peaks import control_points
from limitpy.verify.frame.structure import read_frame
from limitpy.verify.joined.slabs import CarriedSlabs
from limitpy.verify.joined.walls import BondedWalls
from limitpy.verify.motion import Account, Misfit, settle
from limitpy.verify.proofs import _factor, checker_of
from limitpy.verify.region import polynomials
from limitpy.verify.region.layout import MECHANISM_MESH
from limitpy.verify.slab import mechanism as slabs
from limitpy.verify.slab.plate import read_plate
from limitpy.verify.wall import mechanism as walls
from limitpy.verify.wall.panel import read_panel

if TYPE_CHECKING:
    from limitpy.model import Model


class RegionHistory:
    def __init__(self, model: Model, states: States) -> None:
        self._model, self._states = model, states
        self._frame = read_frame(model) if model.members else None
        self._members = FrameHistory(model, states, True) if model.members else None

    def _cases(self, saved: Any, findings: Findings) -> Cases:
        return Cases(self._model, self._frame, self._states.cases, saved, findings)

    def _parts(self, whole: Any, joined: type, slab: type, wall: type) -> tuple[Any, Any]:
        """Those of the frame and of the regions."""
        checker_of(self._model, Proof("", 0, *((whole, None) if joined is JoinedField else (None, whole)), 0, 0), {}, {})
        if not isinstance(whole, (joined, slab, wall)):
            raise Unusable("the residual field or the mechanism is missing")
        parts: Any = whole
        return (parts.frame, parts.region) if self._frame else (None, whole)

    def field(self, field: RegionMelanField, findings: Findings) -> float:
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
            return work, _factor(work)
        if not isinstance(evidence, RegionReversal | Reversal) or (isinstance(evidence, Reversal) and not self._members):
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
            if regions._read(reversal.cases.mesh, MECHANISM_MESH).plate.rigid[triangle[0]]:
                raise Unusable("the reversal lies in a head, which is rigid")
        strain = strain / np.abs(strain).max()
        works = polynomials.basis(cases.degree, point[None])[0] @ cases.stresses[:, triangle[0]] @ (TWICE_SHEAR * strain)
        fixed, scaled = (float((each[0] - each[1]) @ works) for each in factors)
        width = cases.bodies.dissipation(np.repeat(triangle, 2), np.array([strain, -strain])).sum()
        return _factor(Work(float(width) * (ELASTIC_PART if cases.bodies.solid[triangle[0]] else 1), fixed, scaled, 0))

    def _cycle(self, cycle: RegionCycle, findings: Findings) -> Work:
        """The first step has whatever the others leave of the mechanism's strains, so that they add up exactly."""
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
        between: list[Misfit] = []
        laid: Any
        moved: Any
        if self._frame and self._members:
            members, given = cases.in_members(), frames.read_motion(self._frame, of_frame)
            regions = (CarriedSlabs if model.slabs else BondedWalls)(model, ({}, {}), self._frame, np.zeros(2))
            motion, account, between = regions.mechanism(of_regions, given, members.unloaded)
            step = indices(cycle.hinge_step, "the hinges' steps", len(factors[0]), len(given.member))
            accounts.append(self._members.worked(cast(Any, members), motion, factors, step[regions.hinges]))
            laid, moved = regions.laid, regions.moved
        elif model.slabs:
            laid = read_plate(model, of_regions.mesh, ({}, {}), MECHANISM_MESH)
            account = slabs.account(laid, moved := slabs.read_deflection(laid, of_regions))
        else:
            laid = read_panel(model, of_regions.mesh, ({}, {}), MECHANISM_MESH)
            account = walls.account(laid, moved := walls.read_flow(laid, of_regions))
        strained = sites.of_slabs(laid, moved) if model.slabs else sites.of_walls(laid, moved)
        account = _worked(account, strained, cases, cycle, factors)
        load = cases.force(np.abs(factors[1]).max(axis=0))
        work = settle(findings, replace(account, load=load), *accounts, between=between)
        if work.scaled > 0:
            # A cycle that dissipates nothing has the factor 0, but must still be driven by true stresses.
            least = work.negligible / tolerances.FREE_MOTION * (work.dissipation <= work.negligible)
            cases.check(self._states.reach(max(abs(work.dissipation - work.fixed), least) / work.scaled))
        return work


def _worst(bodies: Bodies, triangles: Ints, box: Floats, elastic: Floats, own: Floats) -> Floats:
    """For each of these triangles, over its Bernstein coefficients and the corners of the box."""
    terms = np.einsum("rc,ctks->tkrs", box, elastic[:, triangles], optimize=True).reshape(-1, len(box), 3)
    triangle, centre = np.repeat(triangles, own.shape[1]), terms[:, 0] + own[triangles].reshape(-1, 3)
    used, _ = largest(lambda at, x: bodies.utilisation(triangle[at], x), centre, terms[:, 1:], tolerances.UTILISATION)
    return used.reshape(len(triangles), -1).max(axis=1)


def _worked(account: Account, at: Sites, cases: Cases, cycle: RegionCycle, factors: tuple[Floats, Floats]) -> Account:
    count, mesh = len(at.triangle), at.bodies.laid.layout.mesh
    site = indices(cycle.site, "the cycle's sites", count, None)
    step = indices(cycle.step, "the cycle's steps", len(factors[0]), len(site))
    strains, rest = at.admitted(site, floats(cycle.strains, "the cycle's strains", len(site), 3)), at.strains.copy()
    if not np.abs(strains).max(initial=0.0) <= account.largest / tolerances.ROUNDING * tolerances.CLAIM * 1e3:
        raise Unusable("the cycle's strains are too large beside its mechanism to be added up")
    np.subtract.at(rest, site, strains)
    rigid = at.bodies.rigid[at.triangle]
    # A head that fits its node has no more than rounding error in its strains, but it could still turn on the ground.
    grounded = rigid & (at.across == at.triangle) & (at.normal is not None and at.normal.any(axis=1))
    bent = Misfit(
        "compatibility",
        np.abs(rest).max(axis=1) * grounded,
        lambda i: f"the head at {mesh.near_triangle(at.triangle[i])} is not rigid",
    )
    site, step = np.append(site, np.arange(count)), np.append(step, np.zeros(count, int))
    strains = np.vstack([strains, rest * ~rigid[:, None]])
    means = at.means(cases.on(mesh, cases.degree), cases.degree)
    paired = strains * TWICE_SHEAR * at.weight[site, None]
    works = np.array([np.bincount(step, (case[site] * paired).sum(axis=1), len(factors[0])) for case in means]).T
    fixed, scaled = (float((each * works).sum()) for each in factors)
    misfits = [*account.misfits, bent]
    return replace(account, dissipation=at.dissipation(site, strains), fixed=fixed, scaled=scaled, misfits=misfits)
