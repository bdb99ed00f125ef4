"""Identities that the operators of a frame must satisfy, whatever the frame."""

import numpy as np
import pytest
from scipy.integrate import quad

import limitpy as lp
from limitpy.frames.frame import Frame
from limitpy.frames.kinematic import motion
from limitpy.frames.loads import MemberLoads, powers
from limitpy.frames.scaling import Scaling
from limitpy.frames.stations import Stations
from limitpy.frames.strength import Strengths
from limitpy.program import Balance, Solver
from tests.frames.random_frames import by_capacities, by_shape, structure


@pytest.mark.parametrize("section", [by_capacities, by_shape])
@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_any_field_in_equilibrium_does_the_work_of_its_loads_on_the_mechanism(seed, dimension, section):
    loads = MemberLoads(Frame(lp.Model(**structure(seed, dimension, section))))
    frame, spans = loads.frame, loads.spans
    static = Scaling(loads).static(loads.forces({"a": 0.05}), loads.forces({"b": 1.0}), None, 30.0)
    solution = Solver().solve(static.program, 1e-10, care=1)
    found = motion(static, solution, static.strengths)

    stresses = np.random.default_rng(seed).normal(size=len(solution.stresses))
    forces = static.forces(Balance(static.program).restored(stresses, 0.7), 0.7)
    hinges, internal = found.mechanism, 0.0
    for member, at, after, jump in zip(hinges.member, hinges.position, hinges.after, hinges.jumps, strict=True):
        within = (spans.start <= at) & (at < spans.end) if after else (spans.start < at) & (at <= spans.end)
        span = np.flatnonzero((spans.member == member) & within)
        internal += forces.at(span, (at - spans.start[span]) / spans.length[span])[0] @ frame.to_local[member] @ jump
    external = found.fixed_work + 0.7 * static.scales.factor * found.scaled_work
    assert internal == pytest.approx(external, rel=1e-6)


def test_the_cubics_are_the_moments_of_a_simple_beam():
    length, ramp, point = 7.0, (1.0, 5.5, -2.0, 3.0), (4.0, -5.0)
    model = lp.Model(
        sections={"s": {"Mp": 1}},
        nodes={"A": [0, 0], "B": [length, 0]},
        members={"AB": {"nodes": ["A", "B"], "section": "s"}},
        supports={"A": "pinned", "B": "roller"},
        loads={
            "a": [
                {"member": "AB", "from": ramp[0], "to": ramp[1], "wy": list(ramp[2:])},
                {"member": "AB", "at": point[0], "fy": point[1]},
            ]
        },
    )

    def influence(at, x):
        return -min(at, x) * (length - max(at, x)) / length

    def moment(x):
        spread, _ = quad(lambda at: influence(at, x) * np.interp(at, ramp[:2], ramp[2:]), *ramp[:2], points=[x])
        return spread + influence(point[0], x) * point[1]

    loads = MemberLoads(Frame(model))
    span, part = np.repeat(np.arange(4), 4), np.tile([0, 0.3, 0.8, 1], 4)
    expected = [moment(x) for x in loads.spans.position(span, part)]
    assert loads.forces({"a": 1}).at(span, part)[:, 1] == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("degree", [2, 3])
def test_stations_enclose_the_curve_ever_more_closely(degree):
    count, rng = 200, np.random.default_rng(degree)
    cubics = rng.normal(size=(count, 4, 6)) * (np.arange(4) <= degree)[:, None]
    peaks = (powers(np.linspace(0, 1, 4001)) @ cubics)[:, :, 0].max(axis=1)
    every, none = np.arange(count), np.zeros(0, int)
    stations = Stations.first(count, *((every, none) if degree == 2 else (none, every)))
    for _ in range(5):
        values, bounds = stations.values(cubics)[:, 0], np.full(count, -np.inf)
        np.maximum.at(bounds, stations.span, values)
        assert (bounds >= peaks - 1e-14).all()
        stations = stations.split(values > peaks[stations.span])
    assert bounds == pytest.approx(peaks, abs=1e-4)
    assert len(stations.span) < 30 * count


def test_the_search_for_peaks_brackets_a_dense_sample():
    frame = Frame(lp.Model(**structure(4, 3)))
    strengths, member = Strengths(frame, np.full(6, np.inf), np.ones(6)), np.arange(len(frame.length))
    cubics = 50 * np.random.default_rng(0).normal(size=(len(member), 4, 6)) * [[0.1], [4], [0], [0.5]]
    cubics[:, 2] = -cubics[:, 1]  # so that most peaks lie between the ends
    dense = strengths.ceiling(member, powers(np.linspace(0, 1, 2001)) @ cubics, 0.0 * member).max(axis=1)
    peaks = strengths.peaks(member, cubics, floor=0.0)
    assert (peaks.bound >= dense * (1 - 1e-14)).all()
    assert peaks.found == pytest.approx(dense, rel=1e-5)
    assert peaks.bound == pytest.approx(peaks.found, rel=1e-11)
