"""Studies of single sections, in N and mm."""

import limitpy as lp

FY, E, FC, EC, FS, ES = 355.0, 210e3, 20.0, 30e3, 435.0, 200e3
MATERIALS = {"steel": {"fy": FY, "E": E}, "concrete": {"fc": FC, "E": EC}, "rebar": {"fy": FS, "E": ES}}
RECTANGLE = {"shape": "rectangle", "b": 100, "h": 200}
ANGLE = {"shape": "polygon", "points": [[0, 0], [100, 0], [100, 10], [10, 10], [10, 100], [0, 100]]}


def words(section, materials=MATERIALS):
    section = {"material": "steel"} | section if "shape" in section else section
    return {"units": {"length": "mm", "force": "N"}, "materials": materials, "sections": {"s": section}}


def study(section, materials=MATERIALS, **options):
    return lp.section(words(section, materials), **options)["s"]


def concrete(*bars):
    """300 wide and 500 deep, with bars (y, z, area)."""
    listed = [{"at": [y, z], "area": area} for y, z, area in bars]
    return {
        "shape": "reinforced-concrete",
        "b": 300,
        "h": 500,
        "material": "concrete",
        "steel": "rebar",
        "bars": listed,
    }
