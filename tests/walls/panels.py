"""Walls for the tests: plain ones, seeded random ones, and the same wall in disguise."""

import numpy as np

import limitpy as lp

VON_MISES, TRESCA = {"criterion": "von-mises", "fy": 6}, {"criterion": "tresca", "fy": 6}


def soil(c, phi):
    return {"criterion": "mohr-coulomb", "c": c, "phi": phi}


def concrete(fc, ftx, fty):
    return {"criterion": "concrete", "fc": fc, "ftx": ftx, "fty": fty}


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def held(*points, fix=("ux", "uy")):
    return {"along": list(points), "fix": list(fix)}


def line(*points, **components):
    return {"wall": "w", "along": list(points), **components}


def words(outline, strength, supports, loads, fixed=(), thickness=1, **keys):
    wall = {"outline": outline, "thickness": thickness, "strength": strength, "supports": supports, **keys}
    found = {"walls": {"w": wall}, "loads": {"live": loads}}
    if fixed:
        found["loads"]["dead"] = fixed
        found["combinations"] = {"both": {"fixed": {"dead": 1}, "scaled": {"live": 1}}}
    return found


def wall(*given, **keys):
    return lp.Model(**words(*given, **keys))


def punch(c=1, phi=0, width=5, depth=2, surcharge=0):
    """Half of a smooth strip, 2 wide, on weightless ground."""
    supports = [held([0, 0], [0, depth], fix=["ux"]), held([0, 0], [width, 0], [width, depth])]
    fixed = [line([0, depth], [width, depth], wy=-surcharge)] if surcharge else ()
    loads = [line([0, depth], [1, depth], wy=-1)]
    return wall(box(0, 0, width, depth), soil(c, phi), supports, loads, fixed, plane="strain")


def random_wall(seed, isotropic=False):
    """A leaning wall on its base. It may have an opening, a zone, a neighbour, and loads inside it or fixed."""
    rng = np.random.default_rng(seed)
    width, height, lean = rng.uniform(2, 5), rng.uniform(2, 4), rng.uniform(-0.3, 0.3)
    plane = rng.choice(["stress", "stress", "strain"]).item()

    def at(*pairs):
        return [[width * u + lean * height * v, height * v] for u, v in pairs]

    def strength():
        kinds = [VON_MISES, TRESCA, soil(rng.uniform(1, 3), rng.uniform(0, 35))]
        bars = concrete(20, *(rng.uniform(0.5, 3, 2) * (rng.random(2) > 0.15)).tolist())
        kinds += [bars] * 3 * (plane == "stress" and not isotropic)
        return kinds[rng.integers(len(kinds))]

    keys = {"plane": plane, "thickness": rng.uniform(0.2, 1), "unit_weight": 0.05}
    if rng.random() < 0.5:
        keys["holes"] = [at(*box(0.3, 0.3, rng.uniform(0.4, 0.7), 0.6))]
    if rng.random() < 0.5:
        keys["zones"] = [{"outline": at(*box(0, 0, 1, 0.2)), "strength": strength(), "thickness": rng.uniform(0.2, 1)}]
    loads = [
        line(*at((rng.uniform(0, 0.4), 1), (0.8, 1)), wx=[rng.uniform(-0.5, 0.5)] * 2, wy=[-1, -rng.uniform(0, 2)])
    ]
    if rng.random() < 0.4:
        loads.append(line(*at((0.2, 0.75), (0.9, 0.85)), wx=[0.2, 0.1], wy=[-0.5, -0.5]))
    weight = {"wall": "w", "bx": 0.0, "by": -0.05} if isotropic else {"self_weight": 1}
    supports = [held(*at((0, 0), (rng.uniform(0.6, 1), 0)))]
    found = words(at(*box(0, 0, 1, 1)), strength(), supports, loads, [weight] * (rng.random() < 0.5), **keys)
    if rng.random() < 0.3:
        beside = {"outline": at(*box(-0.3, 0, 0, 0.7)), "supports": [held(*at((-0.3, 0), (0, 0)))]}
        found["walls"]["v"] = beside | {"strength": strength(), "thickness": 0.4, "plane": plane, "unit_weight": 0.05}
    return found


def disguised(value, matrix, shift=(0, 0), length=1.0, force=1.0):
    """Turned or mirrored by the matrix, moved, and in other units. Every support must hold both ways."""

    def placed(points):
        return (length * np.array(points) @ matrix.T + shift).tolist()

    def changed(part):
        if not isinstance(part, dict):
            return [changed(each) for each in part] if isinstance(part, list) else part
        new = {key: changed(each) for key, each in part.items()}
        new |= {key: placed(part[key]) for key in ("outline", "along") if key in part}
        new |= {key: list(map(placed, part[key])) for key in ("holes",) if key in part}
        new |= {key: part[key] * force / length**2 for key in ("fy", "c") if key in part}
        new |= {key: part[key] * length for key in ("thickness",) if key in part}
        for keys, power in ((("wx", "wy"), 1), (("bx", "by"), 3)):
            if keys[0] in part:
                vector = force / length**power * matrix @ [part[key] for key in keys]
                new |= dict(zip(keys, vector.tolist(), strict=True))
        return new

    return changed(value)
