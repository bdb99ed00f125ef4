"""Sizes that no section has."""

import pytest

from limitpy.errors import ModelError
from limitpy.model import Model


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("sizes", [{"shape": "rectangle", "b": 1e49, "h": 1}, {"shape": "tube", "d": 1e49, "t": 1}])
def test_absurd_proportions_are_refused_with_no_warning_from_numpy(sizes):
    with pytest.raises(ModelError, match="next to no strength"):
        Model(
            materials={"steel": {"fy": 355}},
            sections={"beam": sizes | {"material": "steel"}},
            nodes={"A": [0, 0], "B": [6, 0]},
            members={"AB": {"nodes": ["A", "B"], "section": "beam"}},
        )
