"""The examples on the page about the format are valid."""

import re
from pathlib import Path

from ruamel.yaml import YAML

from limitpy.io.model_file import load

PAGE = (Path(__file__).parents[2] / "docs" / "format.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


def block_with(key):
    """The first in which this key stands at the top and is not part of a whole model, or else the first at all."""
    found = [text for text in blocks("yaml") if re.search(rf"^{key}:", text, re.MULTILINE)]
    return next((text for text in found if text.startswith(key)), found[0])


def test_the_yaml_examples(tmp_path):
    keys = "title", "beam", "supports", "slabs", "strength", "walls"
    portal, section, supports, floor, strength, wall = map(block_with, keys)
    (tmp_path / "portal.yaml").write_text(portal, encoding="utf-8")
    (tmp_path / "floor.yaml").write_text(floor, encoding="utf-8")
    (tmp_path / "wall.yaml").write_text(wall, encoding="utf-8")
    read = YAML(typ="safe").load
    materials = {"concrete": {"fc": "20 MPa"}, "rebar": {"fy": "435 MPa"}}
    unstated = dict.fromkeys(["mx", "my", "mx_top", "my_top"])

    frame = load(tmp_path / "portal.yaml").updated(sections={"beam": {"Mp": None}})
    frame = frame.updated(materials=materials, sections=read(section), **read(supports))
    slab = load(tmp_path / "floor.yaml")
    slab = slab.updated(materials=materials, slabs={"floor": {"strength": unstated | read(strength)["strength"]}})
    assert frame.warnings == slab.warnings == load(tmp_path / "wall.yaml").warnings == ()


def test_the_python_example():
    [example] = blocks("python")
    exec(example, {})
