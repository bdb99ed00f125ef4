"""Identities of the coupled program."""

from dataclasses import replace

import numpy as np
import pytest

from limitpy.joined.coupled import Coupled
from limitpy.joined.slabs import HeadedStatic, SlabsWithMembers, on_planes
from limitpy.joined.walls import WallsWithMembers
from limitpy.mesh.move import allowed
from limitpy.program import Solver
from limitpy.regions.elements import KinematicElements
from limitpy.slabs.kinematic import Kinematic
from limitpy.walls import kinematic, static
from tests.joined.structures import PRESSURE, infilled, on_edge_beams

NO_HUBS, NO_GUIDES = np.zeros(0, int), np.zeros((0, 2, 2))


def coupled(structure, elements, degree, mesh):
    loads = structure.loads(dict.fromkeys(structure.plan.model.loads, 1.0))
    region = elements(structure.plan, mesh, degree, loads.times(0.0), loads)
    return Coupled(structure, structure.members(region, rigid=isinstance(region, KinematicElements)), region)


def jostled(structure):
    mesh = structure.plan.mesh(24, NO_HUBS, NO_GUIDES)
    shifts = allowed(mesh, np.random.default_rng(1).uniform(-0.02, 0.02, mesh.vertices.shape))
    return replace(mesh, vertices=mesh.vertices + shifts)


@pytest.mark.parametrize(("elements", "degree"), [(HeadedStatic, 2), (HeadedStatic, 3), (Kinematic, 4)])
def test_no_moment_does_work_on_a_rigid_motion(elements, degree):
    structure = SlabsWithMembers(on_edge_beams(Mp=1))
    region = coupled(structure, elements, degree, jostled(structure)).region
    planes = np.zeros((len(region.layout.hold), 3))
    planes[region.layout.rows] = on_planes(region)
    assert np.abs(region.balance.T @ planes).max() < 1e-10
    assert region.vector(region.scaled) @ planes == pytest.approx([1, 0.5, 0.5])


@pytest.mark.parametrize(
    ("elements", "degree"), [(HeadedStatic, 2), (Kinematic, 3), (static.Static, 2), (kinematic.Kinematic, 2)]
)
def test_the_shape_gradient_is_that_of_the_factor_when_vertices_slide_along_members(elements, degree):
    if elements in (HeadedStatic, Kinematic):
        loads = [*PRESSURE, {"member": "AB", "wz": -0.1}]
        structure = SlabsWithMembers(on_edge_beams(Mp=0.5, Vp=1.2).updated(loads={"load": loads}))
    else:
        structure = WallsWithMembers(infilled(0.05).updated(loads={"wind": [{"member": "CD", "wy": -1}]}))
    mesh = jostled(structure)
    on_members = np.isin(np.arange(len(mesh.vertices)), mesh.triangles[structure.plan.carrier[mesh.segment] >= 0])
    shifts = allowed(mesh, np.random.default_rng(2).standard_normal(mesh.vertices.shape)) * on_members[:, None]

    def solved(step):
        program = coupled(structure, elements, degree, replace(mesh, vertices=mesh.vertices + step * shifts))
        return program, Solver().solve(program.program, 1e-11, care=1)

    here, solution = solved(0.0)
    difference = (solved(1e-4)[1].factor - solved(-1e-4)[1].factor) / 2e-4
    assert np.vdot(here.shape_gradient(solution), shifts) == pytest.approx(difference, rel=0.02)
