"""Bad input is refused with the thing's name and the cause, and never with another kind of error."""

import copy
import math
import random

import pytest

from limitpy.errors import ModelError
from limitpy.model import Model

SI = {"units": {"length": "m", "force": "kN"}, "materials": {"steel": {"fy": "235 MPa"}, "concrete": {"fc": "20 MPa"}}}
SPACE = {"nodes": {"A": [0, 0, 0], "B": [0, 0, 4], "C": [6, 0, 4], "D": [6, 0, 0]}}
BAR = {"members": {"BC": {"type": "bar"}}}
HOLE = [[3, 2], [4, 2], [4, 3], [3, 3]]
FAR = [[20, 0], [21, 0], [21, 1]]
NO_MOMENTS = {"m": None, "m_top": None}
LAYER = {"diameter": 0.012, "spacing": 0.15}
CONCRETE = NO_MOMENTS | {"thickness": 0.2, "cover": 0.03, "material": "concrete", "steel": "steel"}


def load(**keys):
    return {"loads": {"live": [keys]}}


def section(**keys):
    return {"sections": {"s": keys}}


def shape(name, **keys):
    return SI | section(**{"Mp": None, "shape": name, "material": "steel"} | keys)


FRAMES = [
    ({"suports": {}}, "unknown key 'suports'. Did you mean 'supports'?"),
    ({"limitpy": 2, "novelty": 1}, "format 2"),
    ({"members": None}, "no structure"),
    ({"loads": None}, "no loads"),
    ({"nodes": [[0, 0]]}, "nodes: expected names with their values"),
    ({"nodes": {"C": [6, 4, 0]}}, "node 'C': it has 3 coordinates, but node 'A' has 2"),
    ({"nodes": {"C": [6, True]}}, "node 'C', entry 2: expected a number, found True"),
    ({"nodes": {"C": {6, 4}}}, "expected [x, y]"),
    ({"nodes": {"C": [0, 4 + 1e-12]}}, "member 'BC': it has no length"),
    ({"nodes": {"\x1b[2J": [1, 1]}}, r"'\x1b[2J' holds a control"),
    ({"units": {"length": "kN", "force": "m"}}, "'kN' is not a unit of length"),
    ({"units": {"length": "m"}}, "'force' is missing"),
    ({"materials": {"steel": {"nu": 0.7}}}, "Poisson"),
    (section(Mp=-1), "section 's', Mp: -1 is negative"),
    (section(Mp=math.inf), "leave the key out"),
    (section(Mp=10**400), "finite"),
    (section(Mp="90 kNm"), "states no `units`"),
    (section(mp=90), "duplicate key 'Mp'"),
    (section(Me=120), "first yield"),
    (section(interaction="section"), "needs a shape"),
    (section(interaction="eliptic"), "Did you mean 'elliptic'?"),
    (section(shear_interaction=True), "Add Vp"),
    (section(shear_interaction=True, Vp=1, interaction="none"), "cannot interact"),
    (section(b=1), "without a shape"),
    (shape("rectangel"), "Did you mean 'rectangle'?"),
    (shape("rectangle", b=1), "lacks 'h'"),
    (shape("rectangle", b=1, h=1, t=1), "has no 't'"),
    (shape("rectangle", b=1, h=1, Np=5), "interaction: linear"),
    (shape("rectangle", b=1, h=1, material="concrete"), "material 'concrete' has no fy"),
    (shape("rectangle", b=1, h=1, material=None), "'material' is missing"),
    (shape("tube", d=1, t=2), "section 's', shape:"),
    (shape("IPE 301"), "IPE 300"),
    (shape("IPE 300") | {"units": None, "materials": {"steel": {"fy": 1}}}, "needs the model's `units`"),
    ({"members": {"BC": {"nodes": ["B", "X"]}}}, "member 'BC', nodes: there is no node 'X'"),
    ({"members": {"BC": {"nodes": ["B", "B"]}}}, "starts and ends"),
    ({"members": {"BC": {"nodes": [1.1, "B"]}}}, "expected text"),
    ({"members": {"BC": {"section": "t"}}}, "no section 't'"),
    ({"members": {"BC": {"section": None}}}, "'section' is missing"),
    ({"members": {"BC": {"type": "cable", "hinges": ["end"]}}}, "already hinged"),
    ({"members": {"BC": {"hinges": ["end", "end"]}}}, "listed twice"),
    ({"members": {"BC": {"roll": 90}}}, "cannot roll"),
    ({"supports": {"D": "pined"}}, "support at 'D': unknown word 'pined'. Did you mean 'pinned'?"),
    ({"supports": {"D": ["ux", "uz"]}}, "no 'uz'"),
    ({"supports": {"D": []}}, "holds nothing"),
    ({"supports": {"D": {"fix": ["ux"], "uplift": True}}}, "does not hold uy"),
    ({"supports": {"D": {"fix": "roller", "uplift": 1}}}, "true or false"),
    ({"supports": {"D": {"fix": "roller", "normal": [0, 0]}}}, "cannot be zero"),
    (SPACE | {"supports": {"D": {"fix": "roller", "angle": 30}}}, "normal: [x, y, z]"),
    ({"nodes": {"E": [6, 0]}, "supports": {"E": "fixed"}}, "same point as node 'D'"),
    ({"nodes": {"E": [3, 4]}, "supports": {"E": "roller"}}, "lies on member 'BC'"),
    ({"nodes": {"E": [3, 3]}} | load(node="E", fx=1), "no member reaches node 'E'"),
    (load(node="B"), "no component"),
    (load(member="BC", at=1), "no component"),
    (load(fy=1), "what it acts on"),
    (load(node="B", member="BC", fy=1), "at once"),
    (load(node="B", wy=1), "'wy' does not go with 'node'"),
    (load(member="BC", fy=1), "'at' is missing"),
    (load(member="BC", at=1, wy=1), "'at' does not go with"),
    (load(node="B", fz=1), "a plane frame cannot take fz"),
    (load(member="BC", wz=[0, 1]), "a plane frame cannot take wz"),
    (load(member="BC", at=6.001, fy=1), "6.001 is outside member 'BC', which is 6 long"),
    (load(member="BC", at=-1, fy=1), "outside member"),
    (load(member="BC", wy=1, to=2, **{"from": 3}), "covers nothing"),
    (load(member="BC", wy=[1, 2, 3]), "[start, end]"),
    (load(self_weight=1), "weight of section 's'"),
    (load(slab="floor", pressure=1), "no slab 'floor'"),
    (BAR, "is a bar"),
    (BAR | load(member="BC", at=1, mz=1), "is a bar"),
    ({"combinations": {"c": {"scaled": {"life": 1}}}}, "no load case 'life'. Did you mean 'live'?"),
    ({"combinations": {"c": {"fixed": {"live": 1}}}}, "under `scaled`"),
    ({"combinations": {"c": {"scaled": {"live": [1, 0]}}}}, "backwards"),
    ({"combinations": {"c": {"scaled": {"live": []}}}}, "the range is empty"),
    ({"design": {}}, "nothing to design"),
    (load(member="BC", wind=1), "expected keys with values"),
    ({"slabs": {"f": {"outline": HOLE, "strength": {"m": 1, "m_top": 1}}}}, "together with slabs"),
]

SLABS = [
    ({"outline": [[0, 0], [1, 0], [0, 1], [1, 1]]}, {}, "outline crosses or touches itself at (0.5, 0.5)"),
    ({"outline": [[0, 0], [1, 0], [2, 0]]}, {}, "no area"),
    ({"outline": [[0, 0], [1, 0]]}, {}, "three points"),
    ({"outline": [[0, 0], [1, 0], [1, 0], [0, 1]]}, {}, "repeats"),
    ({"outline": [[0, 0], [1, 0], [1, 1e-9], [0, 1]]}, {}, "all but touches"),
    ({"outline": [[0, 0], [4, 0], {"arc": {"radius": 1}}, [0, 3]]}, {}, "at least 2.5"),
    ({"outline": [[0, 0], [4, 0], {"arc": {"through": [2, 1.5]}}, [0, 3]]}, {}, "in line"),
    ({"outline": [{"arc": {"radius": 9}}, [0, 0], [4, 0], [0, 3]]}, {}, "between two different points"),
    ({"edges": ["simple"] * 3}, {}, "3 edges, but the outline has 4"),
    ({"edges": {"type": "clamped", "uplift": True}}, {}, "cannot lift off"),
    ({"edges": "free", "uplift": True}, {}, "no simple edge"),
    ({"holes": [FAR]}, {}, "hole 1: the hole is outside"),
    ({"holes": [[[0, 1], [1, 1], [1, 2]]]}, {}, "touches or crosses the outline"),
    ({"holes": [HOLE, HOLE]}, {}, "hole 2: the hole touches or overlaps hole 1"),
    ({"strength": {"m_top": None}}, {}, "Give m_top"),
    ({"strength": {"m": None, "mx": 1}}, {}, "in both directions"),
    ({"strength": {"criterion": "tresca"}}, {}, "'m_top' does not apply to tresca"),
    ({"strength": {"cover": 1}}, {}, "without `bars`"),
    ({"strength": {"field": "f.npz"}}, {}, "unknown key 'field'"),
    ({"strength": CONCRETE | {"bars": {"bottom": LAYER}}}, SI, "top: none"),
    ({"strength": CONCRETE | {"bars": {"bottom": {"x": LAYER}, "top": "none"}}}, SI, "'y' is missing"),
    ({"strength": CONCRETE | {"cover": 30, "bars": {"bottom": LAYER, "top": "none"}}}, SI, "do not fit"),
    ({"strength": CONCRETE | {"bars": {"bottom": LAYER | {"diameter": 0.05}, "top": 0}}}, SI, "over-reinforced"),
    (
        {"zones": [{"outline": FAR, "strength": {"m": 1, "m_top": 1}}]},
        {},
        "zone 1, outline: the area is wholly outside",
    ),
    ({"supports": [{"at": [1, 1], "over": HOLE}]}, {}, "exactly one"),
    ({"supports": [{"at": [9, 1]}]}, {}, "support 1, at: the point (9, 1) is outside slab 'floor', by 1"),
    ({"supports": [{"at": [1, 1], "name": "C"}, {"at": [2, 1], "name": "C"}]}, {}, "duplicate name 'C'"),
    ({"holes": [HOLE], "supports": [{"over": HOLE}]}, {}, "wholly outside"),
    ({"holes": [HOLE]}, load(slab="floor", at=[3.5, 2.5], force=1), "in one of its holes"),
    ({"holes": [HOLE]}, load(slab="floor", along=[[0, 2.5], [8, 2.5]], w=1), "(3.5, 2.5) is outside"),
    ({}, load(slab="floor", pressure=1, over=FAR), "wholly outside"),
    ({}, load(slab="floor", at=[1, 1], fz=1), "'fz' does not go with"),
    ({}, load(self_weight=1), "weight of slab 'floor'"),
    ({}, {"nodes": {"A": [0, 0]}, "supports": {"A": "pinned"}}, "its own `supports`"),
    ({}, {"slabs": {"b": {"outline": HOLE, "strength": {"m": 1, "m_top": 1}}}}, "slab 'b': it overlaps slab 'floor'"),
    ({}, {"slabs": {"b": {"outline": HOLE, "level": 1e-12, "strength": {"m": 1, "m_top": 1}}}}, "only by rounding"),
]


@pytest.mark.parametrize(("words", "says"), FRAMES, ids=[says for _, says in FRAMES])
def test_a_bad_frame(portal, words, says):
    with pytest.raises(ModelError) as error:
        portal(**words)
    assert says in str(error.value)
    assert str(error.value).isprintable()


@pytest.mark.parametrize(("slab", "words", "says"), SLABS, ids=[says for *_, says in SLABS])
def test_a_bad_slab(floor, slab, words, says):
    with pytest.raises(ModelError) as error:
        floor(slab, **words)
    assert says in str(error.value)


@pytest.mark.parametrize(
    "words",
    [
        BAR | load(member="BC", wx=[1, 2]),
        BAR | load(member="BC", wy=1, axes="local") | {"members": {"BC": {"hinges": "both"}}},
        BAR | load(self_weight=1) | section(weight=1),
        BAR | {"nodes": {"C": [4, 7]}} | load(member="BC", at=1, fx=4, fy=3),
        BAR | {"nodes": {"C": [4, 7]}} | load(member="BC", wx=16, wy=9, axes="projected"),
        load(member="BC", at=6 * (1 + 1e-12), fy=1),
        {"members": {"AB": {"hinges": ["end"]}, "BC": {"hinges": ["start"]}}},
    ],
)
def test_near_misses_that_are_legal(portal, words):
    assert portal(**words).warnings == ()


def places(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def test_any_value_anywhere_gives_a_model_or_a_model_error(portal, floor):
    arc = [[0, 0], [8, 0], {"arc": {"through": [9, 2]}}, [8, 5], [0, 5]]
    slab = {
        "outline": arc,
        "holes": [{"circle": {"center": [2, 2], "radius": 1, "segments": 6}}],
        "strength": CONCRETE | {"bars": {"bottom": LAYER, "top": {"x": LAYER, "y": "none"}}},
        "supports": [{"at": [6, 1]}, {"along": [[5, 1], [5, 4]]}, {"over": HOLE}],
        "zones": [{"outline": HOLE, "strength": {"m": 1, "m_top": 1}}],
    }
    frame = shape("box", b=0.1, h=0.2, t=0.01, interaction="aisc") | {
        "supports": {"D": {"fix": ["ux", "uy"], "normal": [1, 1], "uplift": True}},
        "combinations": {"c": {"fixed": {"live": 1}, "scaled": {"live": [0, 1]}}},
    }
    junk = [
        None,
        "",
        "x",
        "none",
        True,
        0,
        -1,
        1e-300,
        1e49,
        math.nan,
        [],
        {},
        [[]],
        [1, 2],
        [None],
        {1: 2},
        HOLE,
        b"x",
    ]
    rng = random.Random(0)
    for sound in (floor(slab, **SI).to_dict(), portal(**frame).to_dict()):
        for _ in range(400):
            words = copy.deepcopy(sound)
            holder, key = rng.choice(list(places(words)))
            holder[key] = rng.choice(junk)
            try:
                model = Model(**words)
            except ModelError:
                continue
            assert isinstance(model.warnings, tuple)
            assert Model(**model.to_dict()) == model
