"""Seeded random slabs: turned, far from the origin, with sharp corners, nearly touching openings and loads on edges."""

import numpy as np
import shapely

EDGES = ["free", "simple", "simple", "clamped", "clamped", "symmetry"]


def _outline(rng):
    if rng.random() < 0.4:
        a, b = rng.uniform(4, 12, 2).round(1)
        c, d = (rng.uniform(0.3, 0.7, 2) * [a, b]).round(1)
        shapes = [[[0, 0], [a, 0], [a, b], [0, b]], [[0, 0], [a, 0], [a, d], [c, d], [c, b], [0, b]]]
        return np.array(shapes[rng.integers(2)], float)
    count = rng.integers(3, 9)
    angles = 2 * np.pi * (np.arange(count) + rng.uniform(-0.2, 0.2, count)) / count
    radii = rng.uniform(2, 6, count)
    if rng.random() < 0.4:
        radii[0] *= rng.uniform(2, 6)
    return radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def _inside(rng, area):
    low, high = np.reshape(area.bounds, (2, 2))
    points = rng.uniform(low, high, (500, 2))
    return points[shapely.contains_xy(area, *points.T)][0]


def _on_edge(rng, ring):
    side = rng.integers(len(ring))
    return ring[side] + rng.choice([0.0, 0.5, rng.random()]) * (ring[(side + 1) % len(ring)] - ring[side])


def _box(rng, centre, size):
    return centre + size * rng.uniform(0.4, 1, 2) * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])


def _holes(rng, outline):
    """Each is pushed, more often than not, to within a hair of what is already there."""
    holes = []
    for _ in range(rng.choice([0, 0, 1, 2])):
        area = shapely.Polygon(outline, holes)
        hole = _box(rng, _inside(rng, area), 0.8)
        if area.contains_properly(shapely.Polygon(hole)):
            start, end = shapely.get_coordinates(shapely.shortest_line(shapely.Polygon(hole), area.boundary))
            clear = rng.choice([np.linalg.norm(end - start), 1e-1, 1e-2, 1e-3, 1e-4])
            holes.append(hole + (end - start) * max(1 - clear / np.linalg.norm(end - start), 0))
    return holes


def _strength(rng):
    kind = rng.choice(["even", "even", "uneven", "uneven", "no top", "von-mises", "tresca"])
    m = rng.uniform(20, 60, 4).round(1).tolist()
    if kind == "uneven":
        return dict(zip(("mx", "my", "mx_top", "my_top"), m, strict=True)) | {"angle": float(rng.integers(0, 180))}
    if kind in ("even", "no top"):
        return {"m": m[0], "m_top": m[1] * (kind == "even")}
    return {"criterion": str(kind), "m": m[0]}


def _line(rng, area):
    start = _inside(rng, area)
    reach = shapely.LineString([start, start + rng.normal(0, 4, 2)]) & area
    return shapely.get_coordinates(max(shapely.get_parts(reach), key=lambda part: part.length))


def random_plan(seed, placed=True):
    """The words of a model. Unless `placed`, it lies near the origin and is not turned."""
    rng = np.random.default_rng(seed)
    outline = _outline(rng)
    holes = _holes(rng, outline)
    area = shapely.Polygon(outline, holes)

    def point():
        return _on_edge(rng, outline) if rng.random() < 0.3 else _inside(rng, area)

    edges = [str(rng.choice(EDGES)) for _ in outline]
    slab = {"outline": outline, "holes": holes, "edges": edges, "strength": _strength(rng)}
    if "simple" in edges and rng.random() < 0.2:
        slab["uplift"] = True
    props = [lambda: {"at": point()}, lambda: {"along": _line(rng, area)}, lambda: {"over": _box(rng, point(), 0.3)}]
    slab["supports"] = [props[rng.integers(3)]() | {"uplift": bool(rng.random() < 0.2)} for _ in range(rng.integers(4))]
    if rng.random() < 0.25:
        slab["zones"] = [{"outline": _box(rng, point(), 2), "strength": _strength(rng)}]

    kinds = [
        lambda: {"pressure": 10},
        lambda: {"pressure": 40, "over": _box(rng, point(), 1)},
        lambda: {"at": point(), "force": 50},
        lambda: {"along": _line(rng, area), "w": 15},
        lambda: {"along": outline[:2], "w": 15},
    ]
    live = [{"slab": "s"} | kinds[rng.integers(len(kinds))]() for _ in range(rng.integers(1, 4))]
    words = {"slabs": {"s": slab}, "loads": {"live": live}}
    if rng.random() < 0.3:
        words["loads"]["dead"] = [{"slab": "s", "pressure": 2}]
        words["combinations"] = {"main": {"fixed": {"dead": 1}, "scaled": {"live": 1}}}
    angle, shift = rng.uniform(0, 360), rng.choice([0, 1e3, 5e6]) * rng.uniform(-1, 1, 2)
    return transformed(words, angle, shift) if placed else words


def transformed(words, angle=0.0, shift=(0, 0), mirrored=False, length=1.0, force=1.0):
    """The same slabs mirrored in x, turned by degrees, moved, and with lengths and forces times these factors."""
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    matrix = length * np.diag([1, -1 if mirrored else 1]) @ np.array([[cos, sin], [-sin, cos]])
    factors = dict.fromkeys(("m", "m_top", "mx", "my", "mx_top", "my_top", "force"), force)
    factors |= {"pressure": force / length**2, "w": force / length}

    def changed(key, value):
        if key in ("outline", "at", "along", "over"):
            return (np.array(value) @ matrix + shift).tolist()
        if isinstance(value, list):
            return [changed("outline" if key == "holes" else None, entry) for entry in value]
        if not isinstance(value, dict):
            return value * factors[key] if key in factors else value
        bars = {"angle": angle + value.get("angle", 0) * (-1 if mirrored else 1)} if "mx" in value else {}
        return {name: changed(name, entry) for name, entry in value.items()} | bars

    return changed(None, words)
