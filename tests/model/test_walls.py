"""Walls, and the links between members and regions."""

import pickle

import pytest

from limitpy.errors import ModelError
from limitpy.model import Floor, Model, WallStrength, survey


def box(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def frame(nodes, *members, **words):
    """Members are named by their two nodes, and `words` holds the other keys of some."""
    members = {name: {"nodes": list(name), "section": "s", **words.get(name, {})} for name in members}
    return {"sections": {"s": {"Mp": 1, "Np": 1}}, "nodes": nodes, "members": members}


def wall(parts=None, load=None, **words):
    plain = {"outline": box(0, 0, 4, 2), "thickness": 0.2, "strength": {"criterion": "tresca", "fy": 3}}
    plain["supports"] = [{"along": [[0, 0], [1, 0]], "fix": ["uy"]}]
    return Model(walls={"w": plain | words}, loads={"live": [load or {"wall": "w", "by": -1}]}, **(parts or {}))


def floor(parts, others=None, **words):
    plain = {"outline": box(0, 0, 4, 2), "level": 3, "strength": {"m": 1, "m_top": 1}}
    slabs = {"f": plain | words} | {name: plain | other for name, other in (others or {}).items()}
    return Model(slabs=slabs, loads={"live": [{"slab": "f", "pressure": 1}]}, **parts)


def column(x=2, y=1, top=3, **words):
    return frame({"A": [x, y, 0], "B": [x, y, top]}, "AB", AB=words)


def test_a_zone_takes_what_it_leaves_out_from_the_wall():
    materials = {"mild": {"fy": 235, "unit_weight": 78, "E": 2}, "high": {"fy": 460}}
    zones = [
        {"outline": box(0, 0, 1, 1), "thickness": 0.5, "E": 3},
        {"outline": box(1, 0, 2, 1), "material": "high"},
        {"outline": box(2, 0, 3, 1), "strength": {"criterion": "concrete", "fc": 20, "ftx": 0, "fty": 1}},
    ]
    model = wall({"materials": materials}, strength={"criterion": "von-mises", "material": "mild"}, zones=zones)
    assert [model.wall_strength("w", zone) for zone in (None, 0, 1, 2)] == [
        WallStrength("von-mises", "stress", 0.2, fy=235),
        WallStrength("von-mises", "stress", 0.5, fy=235),
        WallStrength("von-mises", "stress", 0.2, fy=460),
        WallStrength("concrete", "stress", 0.2, fc=20, fty=1),
    ]
    assert (model.wall_material("w", 0).E, model.wall_material("w", 1).unit_weight) == (3, 78)
    assert Model(**model.to_dict()) == model


def test_a_tie_is_bonded_and_a_column_joins_through_its_node():
    model = wall(frame({"A": [0, 0], "B": [4, 0], "C": [4, -3]}, "AB", "BC", AB={"type": "bar"}))
    assert dict(model.links.members) == {"AB": ("w",)}
    assert model.graph().has_edge(("member", "AB"), ("wall", "w"))
    overview = survey(model)
    assert (overview.kind, len(overview.parts), overview.redundancy) == ("walls and plane frame", 1, None)


def test_the_links_of_two_levels():
    nodes = {"A": [2, 1, 0], "B": [2, 1, 3], "C": [2, 1, 6], "D": [6, 1, 3], "E": [2, 2, 3]}
    parts = frame(nodes, "AB", "BC", "BD", "BE", AB={"head": [1, 0.5]}, BE={"type": "bar"})
    model = floor(parts | {"supports": {"A": "fixed"}}, {"g": {"outline": box(4, 0, 6, 2)}, "roof": {"level": 6}})
    links = model.links
    assert dict(links.members) == {"BD": ("f", "g")}
    assert dict(links.heads) == {"B": ((1.5, 0.75), (2.5, 0.75), (2.5, 1.25), (1.5, 1.25))}
    assert links.floors == (Floor(("f", "g"), ("B", "D", "E")), Floor(("roof",), ("C",)))
    assert not model.warnings
    assert not survey(model).loose
    assert Model(**model.to_dict()) == model
    assert pickle.loads(pickle.dumps(model)).links == links


def test_a_column_may_pass_through_a_hole():
    assert floor(column(top=6), holes=[box(1.5, 0.5, 2.5, 1.5)]).links.floors == ()


SPAN = {"A": [0, 1, 3], "B": [4, 1, 3]}
TWO_COLUMNS = {"A": [1, 1, 0], "B": [1, 1, 3], "C": [2, 1, 0], "D": [2, 1, 3]}
SOIL = {"criterion": "mohr-coulomb", "c": 0, "phi": 30}
REFUSED = {
    "can carry no force": lambda: wall(load={"wall": "w", "at": [1, 1], "fy": -1}),
    "width of the bearing": lambda: wall(supports=[{"at": [0, 0], "fix": ["ux"]}]),
    "outside wall 'w'": lambda: wall(load={"wall": "w", "along": [[0, 2], [5, 2]], "wy": -1}),
    "no wall 'v'": lambda: wall(load={"wall": "v", "bx": 1}),
    "weight of wall 'w'": lambda: wall(load={"self_weight": 1}),
    "'fy' is missing": lambda: wall(strength={"criterion": "tresca"}),
    "'c' does not apply": lambda: wall(strength={"criterion": "tresca", "fy": 1, "c": 1}),
    "no strength": lambda: wall(strength=SOIL),
    "cannot be 90": lambda: wall(strength=SOIL | {"phi": 90}),
    "for plane stress": lambda: wall(strength={"criterion": "concrete", "fc": 1, "ftx": 0, "fty": 0}, plane="strain"),
    "slabs together with walls": lambda: floor({"walls": wall().walls}),
    "space frame together with walls": lambda: wall(column()),
    "plane frame together with slabs": lambda: floor(frame({"A": [0, 0], "B": [4, 0]}, "AB")),
    "only partly on wall 'w'": lambda: wall(frame({"A": [2, 1], "B": [6, 1]}, "AB")),
    "only at node 'A'": lambda: wall(frame({"A": [2, 2], "B": [2, 5]}, "AB")),
    "only at a point between": lambda: wall(frame({"A": [3, 3], "B": [5, 1]}, "AB")),
    "shares a length": lambda: wall(frame({"A": [0, 1], "B": [3, 1], "C": [2, 1], "D": [4, 1]}, "AB", "CD")),
    "runs along a support": lambda: wall(frame({"A": [0, 0], "B": [4, 0]}, "AB")),
    "only partly on slab 'f'": lambda: floor(frame(SPAN, "AB"), holes=[box(1, 0.5, 2, 1.5)]),
    "passes through slab 'f'": lambda: floor(column(top=6)),
    "passes node 'D'": lambda: floor(frame(TWO_COLUMNS | SPAN, "AB", "CD")),
    "crosses or overlaps": lambda: floor(frame(SPAN | {"C": [2, 0, 3], "D": [2, 2, 3]}, "AB", "CD")),
    "same point of slab": lambda: floor(frame(TWO_COLUMNS | {"D": [1, 1, 3]}, "AB", "CD")),
    "meets a support": lambda: floor(frame(SPAN, "AB"), supports=[{"at": [1, 1]}]),
    "tilted support": lambda: floor(column() | {"supports": {"B": {"fix": "roller", "normal": [1, 0, 1]}}}),
    "no slab lies at that end": lambda: floor(column(top=2, head=[1, 1])),
    "does not cover": lambda: floor(column(head=box(0.1, 0.1, 0.5, 0.5))),
    "a held edge": lambda: floor(column(head=[2, 2]), edges="symmetry"),
    "that of 'AB'": lambda: floor(frame(TWO_COLUMNS, "AB", "CD", AB={"head": [1, 1]}, CD={"head": [1, 1]})),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals(cause):
    with pytest.raises(ModelError, match=cause):
        REFUSED[cause]()
