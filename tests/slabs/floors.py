"""A flat slab of n × n bays on point columns, with a core and openings. It has no symmetry to exploit."""

import limitpy as lp

SPAN, OVERHANG = 7.5, 0.6


def rectangle(x, y, width, depth):
    return [[x, y], [x + width, y], [x + width, y + depth], [x, y + depth]]


def floor(bays):
    middle, far = bays // 2, bays * SPAN
    core = rectangle(middle * SPAN - 3, middle * SPAN - 3.5, 6, 7)
    grid = [(i, j) for i in range(bays + 1) for j in range(bays + 1) if (i, j) != (middle, middle)]
    columns = [{"name": f"{'ABCDEFGHIJKLM'[i]}{j + 1}", "at": [i * SPAN, j * SPAN]} for i, j in grid]
    slab = {
        "outline": rectangle(-OVERHANG, -OVERHANG, far + 2 * OVERHANG, far + 2 * OVERHANG),
        "holes": [core, rectangle(1.5, 2.5, 1.5, 3), rectangle(far - 3, far - 2.5, 2, 1)],
        "strength": {"m": 85, "m_top": 150},
        "supports": [{"name": "core", "along": [*core, core[0]]}, *columns],
    }
    return lp.Model(
        title=f"Flat slab of {bays} × {bays} bays on columns, with a core and two risers",
        units={"length": "m", "force": "kN"},
        slabs={"floor": slab},
        loads={"design": [{"slab": "floor", "pressure": 14}]},
    )
