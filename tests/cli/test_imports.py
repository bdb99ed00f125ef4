"""What each command loads: `verify` must be independent of the analysis, and `collapse` must start quickly."""

import subprocess
import sys

import pytest

SOLVERS = {"clarabel", "highspy", "cvxpy", "scs", "osqp"}
ASSEMBLY = {
    f"limitpy.{name}"
    for name in ("analysis", "frames", "mesh", "patterns", "program", "slabs", "strength", "yieldlines")
}
PROGRAM = """
import pathlib, sys
from limitpy.cli import run
code = run(sys.argv[1:])
pathlib.Path("modules").write_text(" ".join(sys.modules))
sys.exit(code)
"""


def modules_after(*words):
    subprocess.run([sys.executable, "-c", PROGRAM, *words], check=True, capture_output=True)
    with open("modules") as file:
        return set(file.read().split())


@pytest.mark.parametrize("name", ["portal", "square-clamped"])
def test_verify_loads_no_solver_and_no_assembly_code(limitpy, models, name):
    limitpy("collapse", models / f"{name}.yaml", "--gap", 0.2, "--save", "saved.result")
    loaded = modules_after("verify", "saved.result")
    assert "limitpy.verify" in loaded
    assert not loaded & (SOLVERS | ASSEMBLY)


def test_a_plain_collapse_of_a_frame_loads_nothing_slow(models):
    loaded = modules_after("collapse", models / "portal.yaml")
    assert "clarabel" in loaded
    assert not loaded & {"cvxpy", "matplotlib", "networkx", "pint", "shapely"}


def test_a_plain_collapse_of_a_slab_loads_neither_cvxpy_nor_matplotlib(models):
    loaded = modules_after("collapse", models / "square-clamped.yaml", "--gap", "0.2")
    assert "limitpy.slabs" in loaded
    assert not loaded & {"cvxpy", "matplotlib"}
