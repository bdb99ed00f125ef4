"""Two small models to vary. Each fixture builds one, with the given words merged in."""

import pytest

from limitpy.model import Model


@pytest.fixture(scope="session")
def portal():
    return Model(
        sections={"s": {"Mp": 100}},
        nodes={"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
        members={name: {"nodes": list(name), "section": "s"} for name in ("AB", "BC", "CD")},
        supports={"A": "fixed", "D": "fixed"},
        loads={"live": [{"member": "BC", "wy": -10}]},
    ).updated


@pytest.fixture(scope="session")
def floor():
    slab = {"outline": [[0, 0], [8, 0], [8, 5], [0, 5]], "edges": "simple", "strength": {"m": 30, "m_top": 40}}
    model = Model(slabs={"floor": slab}, loads={"live": [{"slab": "floor", "pressure": 10}]})
    return lambda slab=None, **words: model.updated(**words | {"slabs": {"floor": slab or {}} | words.get("slabs", {})})
