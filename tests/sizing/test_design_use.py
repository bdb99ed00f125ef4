"""The command, the result, impossible designs, bad input, and the problem in cvxpy."""

import json
import pickle

import cvxpy as cp
import pytest
from pytest import approx

import limitpy as lp
from limitpy.analysis.design import scaled_up
from limitpy.cli import run
from tests.sizing.structures import STEEL, one_member, portal, sizes, two_storeys

SIMPLE = {"A": "pinned", "B": "roller"}


def test_the_command_writes_a_model_that_collapse_accepts(tmp_path, capsys):
    source, out, picture = (str(tmp_path / name) for name in ("in.yaml", "out.yaml", "out.png"))
    portal().save(source)
    assert run(["design", source, "--json", "--out", out, "--plot", picture]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] == approx(10000 / 3)
    assert run(["collapse", out, "--require", "1"]) == 0
    assert lp.load(out).design is None and (tmp_path / "out.png").stat().st_size
    assert run(["design", source, "--out", source]) == 2
    assert lp.load(source) == portal()
    portal(supports={"A": "roller", "D": "roller"}).save(source)
    assert run(["design", source, "--out", str(tmp_path / "none.yaml")]) == 3
    assert not (tmp_path / "none.yaml").exists()


def test_a_result_can_be_pickled_and_another_analysis_says_that_it_does_not_design():
    result = lp.design(portal())
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert "counts only in the command `design`" in lp.collapse(portal()).warnings[0]


TWO = {"calm": {"scaled": {"floor": 1}}, "storm": {"scaled": {"floor": 1, "wind": 1}}}
CAPPED = {"sections": {"column": {"max": 120}, "beam": {"min": 10}}}
CROSSED = {
    "sections": {"column": {"max": 300}, "beam": {"min": 200}},
    "ratios": [{"of": "column", "to": "beam", "min": 2}],
}


@pytest.mark.parametrize(
    ("model", "named", "unnamed"),
    [
        (portal(combinations=TWO, design=CAPPED), ["'storm'", "max of section 'column'"], ["calm", "beam"]),
        (portal(design=CROSSED), ["max of section 'column'", "min of section 'beam'", "ratio"], ["combination"]),
        (
            portal(sections={"column": {"Mp": 75}}, design={"sections": ["beam"]}),
            ["'AB'", "0.5 of", "Add 'column'"],
            [],
        ),
        (portal(supports={"A": "roller", "D": "roller"}), ["combination 'default'", "mechanism"], []),
        (
            one_member({"Mp": 1, "weight": 1}, [4, 0], SIMPLE, [{"member": "AB", "wy": -1}, {"self_weight": 1}]),
            ["self-weight"],
            [],
        ),
        (
            one_member({"EI": 10}, [0, 4], {"A": "fixed"}, [{"node": "B", "fx": 1, "fy": -9}], {"critical_factor": 2}),
            ["critical_factor", "Stiffness follows"],
            ["combination"],
        ),
    ],
)
def test_an_impossible_design_names_its_cause(model, named, unnamed):
    result = lp.design(model)
    assert (result.status, result.model, result.objective) == ("impossible", None, None)
    assert all(words in result.message for words in named), result.message
    assert not any(words in result.message for words in unnamed)


@pytest.mark.parametrize(
    ("design", "says"),
    [
        (None, "nothing to design"),
        ({"sections": ["colum"]}, "Did you mean 'column'"),
        ({"sections": ["beam", "beam"]}, "duplicate"),
        ({"sections": {"beam": {"min": 5, "max": 4}}}, "greater than `max`"),
        ({"sections": {"beam": {"min": "5 kNm"}}}, "no `units`"),
        ({"ratios": [{"of": "beam", "to": "column"}]}, "needs `min` or `max`"),
        ({"catalogue": True}, "needs a catalogue shape"),
        ({"objective": "weight"}, "does not follow its size"),
        ({"strong_columns": 1.3}, "no joint"),
        ({"divergence_speed": 40}, "nothing can diverge"),
        ({"shakedown": True}, "EI"),
        ({"critical_factor": 0}, "greater than zero"),
    ],
)
def test_bad_input(design, says):
    with pytest.raises(lp.ModelError, match=says):
        lp.design(portal(design=design))


def test_a_search_that_runs_out_of_time_is_scaled_up_until_it_is_safe():
    result = lp.design(two_storeys({"Mp": 1, "Np": 5}, {}), time_limit=1e-9)
    assert result.status == "time-limit" and result.scaled_by > 1.01 and result.factor >= 1


def test_scaling_follows_a_factor_that_grows_slowly():
    scale, factor = scaled_up(lambda scale: 0.8 + 0.1 * scale)
    assert factor >= 1 and scale < 2.1


def test_the_problem_in_cvxpy_can_be_solved_and_changed():
    first = lp.design(portal())
    problem = first.to_cvxpy()
    assert problem.solve() == approx(10000 / 3, rel=1e-5)
    column, beam = problem.var_dict["column"], problem.var_dict["beam"]
    # Strong columns are cheap now, and 2 Mc + 4 Mb = 1000 holds until the beam reaches its limit.
    mine = cp.Problem(cp.Minimize(column + 5 * beam), [*problem.constraints, beam >= 120])
    result = first.from_cvxpy(mine)
    assert sizes(result) == approx([260, 120], rel=1e-5) and result.objective == approx(860, rel=1e-5)
    assert first.from_cvxpy(cp.Problem(mine.objective, [column <= 100])).status == "impossible"


@pytest.mark.slow
def test_a_catalogue_problem_in_cvxpy():
    loads = [{"member": "AB", "wy": -20}]
    first = lp.design(
        one_member({"shape": "IPE 80", "material": "steel"}, [8, 0], SIMPLE, loads, {"catalogue": True}, **STEEL)
    )
    problem, options = first.to_cvxpy(), first.sections["s"].options
    assert problem.solve() == approx(first.objective)
    barred = problem.var_dict["s.choice"][options.index("IPE 330")] == 0
    assert first.from_cvxpy(cp.Problem(problem.objective, [barred])).sections["s"].shape == "IPE 360"
