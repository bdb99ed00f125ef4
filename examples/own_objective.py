"""Design a portal, then again with a constraint and an objective of your own."""

import cvxpy as cp

import limitpy as lp

model = lp.Model(
    sections={"column": {}, "beam": {}},
    nodes={"A": [0, 0], "B": [0, 6], "C": [8, 6], "D": [8, 0]},
    members={
        name: {"nodes": list(name), "section": "beam" if name == "BC" else "column"} for name in ("AB", "BC", "CD")
    },
    supports={"A": "fixed", "D": "fixed"},
    loads={"storm": [{"node": "B", "fx": 100}, {"member": "BC", "wy": -25}]},
    design={"sections": ["column", "beam"]},
)
first = lp.design(model)
problem = first.to_cvxpy()

# Depth in the beam costs headroom, and the columns may be at most 60 stronger than it.
column, beam = problem.var_dict["column"], problem.var_dict["beam"]
mine = cp.Problem(cp.Minimize(12 * column + 40 * beam), [*problem.constraints, column <= beam + 60])
second = first.from_cvxpy(mine)

for result in (first, second):
    sizes = ", ".join(f"{name} {section.Mp:.1f}" for name, section in result.sections.items())
    print(f"{sizes}; certified factor {result.factor:.4f}")
