"""The properties of a section in words, and the units in which engineers read them."""

from __future__ import annotations

from collections.abc import Mapping

from limitpy.model.quantities import Units
from limitpy.model.units import parse_unit

# The powers of force and of length, and the customary metric and American units.
KINDS = {
    "length": (0, 1, "mm", "in"),
    "area": (0, 2, "cm²", "in²"),
    "modulus": (0, 3, "cm³", "in³"),
    "inertia": (0, 4, "cm⁴", "in⁴"),
    "warping": (0, 6, "cm⁶", "in⁶"),
    "force": (1, 0, "kN", "kip"),
    "moment": (1, 1, "kN·m", "kip·ft"),
    "stress": (1, -2, "MPa", "ksi"),
    "weight": (1, -1, "kN/m", "lbf/ft"),
    "stiffness": (1, 2, "kN·m²", "kip·in²"),
    "warping stiffness": (1, 4, "kN·m⁴", "kip·in⁴"),
    "curvature": (0, -1, "m⁻¹", "in⁻¹"),
}
POWERS = dict(zip(range(7), ("", "", *"²³⁴⁵⁶"), strict=True))


def _bending(suffix: str, axis: str, level: str) -> dict[str, tuple[str, str]]:
    return {
        f"Wpl{suffix}": (f"Plastic modulus about {axis}", "modulus"),
        f"Me{suffix}": (f"First-yield moment about {axis}", "moment"),
        f"Mp{suffix}": (f"Plastic moment about {axis}", "moment"),
        f"Mp{suffix}_neg": (f"Plastic moment about {axis}, negative", "moment"),
        f"shape_factor{suffix}": (f"Shape factor about {axis}", ""),
        f"neutral_axis{suffix}": (f"Plastic neutral axis, at {level}", "length"),
        f"Me{suffix}_free": (f"First-yield moment about {axis}, free", "moment"),
        f"Mp{suffix}_free": (f"Plastic moment about {axis}, free", "moment"),
        f"Mp{suffix}_neg_free": (f"Plastic moment about {axis}, negative, free", "moment"),
    }


# For each table, the words and the kind of each key.
TABLES = {
    "Elastic properties": {
        "area": ("Area", "area"),
        "centroid_y": ("Centroid, across", "length"),
        "centroid_z": ("Centroid, up", "length"),
        "I": ("Second moment about y (strong)", "inertia"),
        "I_weak": ("Second moment about z (weak)", "inertia"),
        "Wel_top": ("Elastic modulus, top", "modulus"),
        "Wel_bottom": ("Elastic modulus, bottom", "modulus"),
        "Wel_right": ("Elastic modulus, right", "modulus"),
        "Wel_left": ("Elastic modulus, left", "modulus"),
        "radius": ("Radius of gyration about y", "length"),
        "radius_weak": ("Radius of gyration about z", "length"),
        "I_uncracked": ("With the bars, uncracked, about y", "inertia"),
        "I_cracked": ("With the bars, cracked, about y", "inertia"),
        "I_weak_uncracked": ("With the bars, uncracked, about z", "inertia"),
        "I_weak_cracked": ("With the bars, cracked, about z", "inertia"),
    },
    "Principal axes": {
        "I_product": ("Product moment", "inertia"),
        "I_major": ("Major second moment", "inertia"),
        "I_minor": ("Minor second moment", "inertia"),
        "principal_angle": ("Major axis, anticlockwise from y", "degrees"),
        "radius_minor": ("Least radius of gyration", "length"),
    },
    "Plastic properties": {
        "Np": ("Tension with no moment", "force"),
        "Nc": ("Compression with no moment", "force"),
        **_bending("", "y", "z"),
        **_bending("_weak", "z", "y"),
    },
    "Torsion": {
        "J": ("Torsion constant", "inertia"),
        "Cw": ("Warping constant", "warping"),
        "shear_centre_y": ("Shear centre, across", "length"),
        "shear_centre_z": ("Shear centre, up", "length"),
        "Te": ("First-yield torque", "moment"),
        "Tp": ("Plastic torque", "moment"),
        "Tp_full": ("Plastic torque of the whole outline", "moment"),
        "shape_factor_torsion": ("Shape factor in torsion", ""),
    },
}
CAPACITIES = {
    **dict.fromkeys(("Np", "Nc", "Vp", "Vp_weak", "EA"), "force"),
    **dict.fromkeys(("Mp", "Mp_neg", "Mp_weak", "Me", "Tp"), "moment"),
    **dict.fromkeys(("EI", "EI_weak", "GJ"), "stiffness"),
    "ECw": "warping stiffness",
    "weight": "weight",
}


def own_unit(units: Units | None, kind: str) -> str:
    """The model's unit of a kind of quantity."""
    if units is None or kind not in KINDS:
        return "" if kind in KINDS else kind
    force, length, *_ = KINDS[kind]
    top, bottom = units.force * force, (units.length + POWERS[abs(length)]) * bool(length)
    return f"{top or 1}/{bottom}" if length < 0 else "·".join(filter(None, [top, bottom]))


def customary(units: Units | None, kind: str) -> tuple[float, str]:
    """The factor from the model's unit to that of the section tables, and the name of the latter."""
    if units is None or kind not in KINDS:
        return 1.0, own_unit(units, kind)
    force, length, metric, american = KINDS[kind]
    name = american if parse_unit(units.length).size in (parse_unit("in").size, parse_unit("ft").size) else metric
    size = parse_unit(units.force).size ** force * parse_unit(units.length).size ** length
    return float(size / parse_unit(name).size), f"1/{name[:-2]}" if kind == "curvature" else name


def materials_text(units: Units | None, materials: Mapping[str, float]) -> str:
    factor, unit = customary(units, "stress")
    stresses = [
        f"{key} = {factor * value:.6g} {unit}".strip() for key, value in materials.items() if key != "strain_limit"
    ]
    return ", ".join(stresses + [f"strain limit {materials.get('strain_limit', 0):g}"] * ("strain_limit" in materials))
