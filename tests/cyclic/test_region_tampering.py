"""Each part of a shakedown proof of a slab or a wall is spoilt in turn, and the verifier must notice."""

from dataclasses import replace

import numpy as np
import pytest

import limitpy as lp
from limitpy.verify.cyclic import check_history
from tests.cyclic.regions import clamped, on_beams


def halves(result):
    proof = result.certificate.proofs[-1]
    return replace(proof, mechanism=None, upper=None), replace(proof, field=None, lower=None)


def problems(result, proof, **changes):
    return " ".join(check_history(result.model, result.combinations, replace(proof, **changes)).problems)


def bumped(array, index, by):
    array = array.copy()
    array[index] += by
    return array


def test_the_residual_field(one_way_result):
    proof, _ = halves(one_way_result)
    field, residual = proof.field, proof.field.residual

    def spoilt(**changes):
        return problems(one_way_result, proof, field=replace(field, residual=replace(residual, **changes)))

    assert not spoilt()
    assert "exceeds the strength" in spoilt(factor=1.01 * residual.factor)
    assert "exceeds the strength" in spoilt(moments=0 * residual.moments)
    assert "not in balance" in spoilt(moments=bumped(residual.moments, (3, 4, 0), 0.01))
    assert "shape" in spoilt(moments=residual.moments[1:])
    assert "lower degree" in spoilt(moments=0 * residual.moments[:, :3])
    # The mirror image covers the slab too, but does not follow the elastic field's triangles.
    mesh = residual.mesh
    mirrored = replace(mesh, vertices=[0, 1] + mesh.vertices * [1, -1], triangles=mesh.triangles[:, ::-1])
    assert "does not lie in one triangle" in spoilt(mesh=mirrored, moments=0 * residual.moments)


def test_the_elastic_field(one_way_result):
    proof, (lower, upper) = one_way_result.certificate.proofs[-1], halves(one_way_result)
    cases = proof.field.cases
    weaker, stronger = (replace(cases, stresses=size * cases.stresses) for size in (0.999, 1.001))
    assert "do not balance" in problems(one_way_result, lower, field=replace(proof.field, cases=weaker))
    assert "do not balance" in problems(one_way_result, upper, mechanism=replace(proof.mechanism, cases=stronger))
    # Another field that balances the loads as well, for one bound only.
    other = replace(cases, stresses=bumped(cases.stresses, (0, ..., 1), 1.0))
    assert "different elastic" in problems(one_way_result, proof, mechanism=replace(proof.mechanism, cases=other))


def test_the_cycle(one_way_result):
    _, proof = halves(one_way_result)
    cycle = proof.mechanism

    def spoilt(**changes):
        return problems(one_way_result, proof, mechanism=replace(cycle, **changes))

    assert not spoilt()
    assert "only" in problems(one_way_result, proof, upper=0.999 * proof.upper)
    assert "outside its range" in spoilt(factors=1.1 * cycle.factors)
    assert "claimed" in spoilt(strains=1.1 * cycle.strains)
    assert "claimed" in spoilt(step=np.ones_like(cycle.step))
    assert "claimed" in spoilt(site=np.roll(cycle.site, 1))
    assert "sites" in spoilt(site=cycle.site + 10**7)
    broken = replace(cycle.mechanism, deflections=bumped(cycle.mechanism.deflections, (0, 0), 0.01))
    assert "not continuous" in spoilt(mechanism=broken)
    assert "not a slab's" in spoilt(mechanism=cycle)


@pytest.mark.slow
def test_a_reversal_and_the_elastic_range():
    result = lp.shakedown(clamped({"criterion": "von-mises", "m": 30}, [-1, 1]), gap=0.05)
    lower, upper = halves(result)
    field, reversal = lower.field, upper.mechanism
    faster = replace(field, residual=replace(field.residual, factor=1.1 * field.factor))
    assert "elastic range" in problems(result, lower, field=faster)
    for changes, words in (
        ({"point": np.array([2.0, -0.5, -0.5])}, "a point in its triangle"),
        ({"point": np.full(3, 1 / 3)}, "claimed"),
        ({"strain": -reversal.strain}, "no positive work"),
        ({"factors": 2 * reversal.factors}, "outside its range"),
    ):
        assert words in problems(result, upper, mechanism=replace(reversal, **changes))


@pytest.mark.slow
def test_the_members():
    result = lp.shakedown(on_beams(), gap=0.15)
    lower, upper = halves(result)
    field, cycle = lower.field, upper.mechanism
    frame = replace(field.residual.frame, start_forces=bumped(field.residual.frame.start_forces, (0, 2), 0.1))
    assert "not in balance" in problems(
        result, lower, field=replace(field, residual=replace(field.residual, frame=frame))
    )
    cases = replace(field.cases, start_forces=0.99 * field.cases.start_forces)
    assert "do not balance" in problems(result, lower, field=replace(field, cases=cases))
    assert "claimed" in problems(result, upper, mechanism=replace(cycle, hinge_step=0 * cycle.hinge_step))
    words = result.model.to_dict()
    words["sections"]["b"]["Mp"] = 29
    assert "beyond its strength" in " ".join(check_history(lp.Model(**words), result.combinations, lower).problems)
