import pytest

import limitpy as lp

WALL = {
    "outline": [[0, 0], [2, 0], [2, 1], [0, 1]],
    "thickness": 1,
    "strength": {"criterion": "von-mises", "fy": 3},
    "supports": [{"along": [[0, 0], [2, 0]], "fix": ["uy"]}],
}


def heated(**load):
    loads = {"q": [{"wall": "w", "along": [[0, 1], [2, 1]], "wy": -1}, {"wall": "w"} | load]}
    return lp.Model(walls={"w": WALL}, loads=loads)


@pytest.mark.parametrize("load", [{"temperature": 0}, {"gradient": [2, 2], "origin": [1, 0]}, {"gradient": [0, 0]}])
def test_it_is_saved_and_read_back(load, tmp_path):
    heated(**load).save(tmp_path / "wall.yaml")
    assert lp.load(tmp_path / "wall.yaml").loads == heated(**load).loads


@pytest.mark.parametrize(
    ("load", "words"),
    [
        ({"gradient": 3}, "two numbers"),
        ({"origin": [0, 0]}, "no component"),
        ({"temperature": 1, "wy": 1}, "does not go with"),
        ({"temperature": 1, "over": [[5, 5], [6, 5], [6, 6]]}, "over"),
    ],
)
def test_bad_fields_are_refused(load, words):
    with pytest.raises(lp.ModelError, match=words):
        heated(**load)


def test_collapse_passes_over_it_and_says_so():
    result = lp.collapse(heated(temperature=50, over=[[0, 0], [1, 0], [1, 1]]), gap=0.05)
    assert result.lower <= 3 <= result.upper
    assert lp.verify(result)
    assert any("Temperature" in note for note in result.assumptions)
