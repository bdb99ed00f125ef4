"""A beam whose factor is known, and studies of it that solve nothing, for the tests of the machinery."""

import csv

import limitpy as lp


def beam(span=8, Mp=80, w=10):
    """With fixed ends it collapses at 16 Mp / (w L²)."""
    return lp.Model(
        title="Fixed beam",
        units={"length": "m", "force": "kN"},
        sections={"beam": {"Mp": Mp}},
        nodes={"A": [0, 0], "B": [span, 0]},
        members={"AB": {"nodes": ["A", "B"], "section": "beam"}},
        supports={"A": "fixed", "B": "fixed"},
        loads={"floor": [{"member": "AB", "wy": -w}]},
    )


def by_formula(model):
    (load,) = model.loads["floor"]
    return {"factor": 16 * model.sections["beam"].Mp / (-load.wy[0] * model.nodes["B"][0] ** 2)}


def quick(model=None, **given):
    here = {} if given.keys() & {"executor", "scheduler"} else {"workers": 0}
    return lp.study(model or beam(), **{"analysis": by_formula} | here | given)


def written(file):
    with open(file, newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))
