"""The slope of a member's gauge is the strain on which the force does all the work that the section can."""

import numpy as np
import pytest

import limitpy as lp
from limitpy.frames.frame import Frame
from limitpy.frames.strength import Strengths
from tests.frames.random_frames import by_capacities, by_shape, structure


@pytest.mark.parametrize(("section", "seed"), [(by_capacities, 0), (by_capacities, 1), (by_shape, 0)])
def test_the_plane_of_a_normal_touches_the_domain(section, seed):
    frame = Frame(lp.Model(**structure(seed, 3 if section is by_capacities else 2, section)))
    beams = np.flatnonzero(frame.types == "beam")
    for points, domain in Strengths(frame, np.full(6, np.inf), np.ones(6)).batches(beams):
        forces = np.random.default_rng(seed).normal(0, 100, (len(points), 6))
        normals = domain.normal(forces)
        assert (normals * forces).sum(axis=1) == pytest.approx(domain.gauge(forces), rel=1e-6)
        assert domain.support(normals) == pytest.approx(1, rel=1e-6)
