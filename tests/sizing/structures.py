"""Small structures to design."""

import limitpy as lp

STEEL = {
    "units": {"length": "m", "force": "kN"},
    "materials": {"steel": {"fy": "235 MPa", "E": "210 GPa", "nu": 0.3, "unit_weight": 78.5}},
}


def member(nodes, section, **more):
    return {"nodes": list(nodes), "section": section, **more}


def portal(side=100, **words):
    model = lp.Model(
        sections={"column": {}, "beam": {}},
        nodes={"A": [0, 0], "B": [0, 6], "C": [8, 6], "D": [8, 0]},
        members={"AB": member("AB", "column"), "BC": member("BC", "beam"), "CD": member("CD", "column")},
        supports={"A": "fixed", "D": "fixed"},
        loads={"wind": [{"node": "B", "fx": side}], "floor": [{"member": "BC", "at": 4, "fy": -100}]},
        design={"sections": {"column": {}, "beam": {}}},
    )
    return model.updated(**words)


def one_member(section, end, supports, loads, design=None, how=None, **words):
    """From A at the origin to B."""
    return lp.Model(
        sections={"s": section},
        nodes={"A": [0] * len(end), "B": end},
        members={"AB": member("AB", "s", **how or {})},
        supports=supports,
        loads={"load": loads},
        design={"sections": ["s"]} | (design or {}),
        **words,
    )


def two_spans(sections, loads, design=None, **words):
    """Each is 6 long."""
    names = list(sections)
    return lp.Model(
        sections=sections,
        nodes={"A": [0, 0], "B": [6, 0], "C": [12, 0]},
        members={"AB": member("AB", names[0]), "BC": member("BC", names[-1])},
        supports={"A": "pinned", "B": "roller", "C": "roller"},
        loads=loads,
        design={"sections": names} | (design or {}),
        **words,
    )


def two_storeys(column, beam, design=None, **words):
    columns = {name: member(name, "column") for name in ("AB", "BC", "DE", "EF")}
    floors = [{"member": name, "wy": -40} for name in ("BE", "CF")]
    return lp.Model(
        sections={"column": column, "beam": beam},
        nodes={"A": [0, 0], "B": [0, 4], "C": [0, 8], "D": [6, 0], "E": [6, 4], "F": [6, 8]},
        members=columns | {name: member(name, "beam") for name in ("BE", "CF")},
        supports={"A": "fixed", "D": "fixed"},
        loads={"floor": floors, "wind": [{"node": "B", "fx": 20}, {"node": "C", "fx": 10}]},
        design={"sections": ["column", "beam"]} | (design or {}),
        **words,
    )


def sizes(result):
    assert result.status == "converged", result.message
    assert result.factor >= 1 - 1e-6
    return [section.size for section in result.sections.values()]
