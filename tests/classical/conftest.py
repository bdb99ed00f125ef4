"""A work equation of flat triangles, which shares nothing with the closed forms or the engine."""

import numpy as np
import pytest


@pytest.fixture
def work():
    def equation(points, triangles, m, m_top, fixed=()):
        """The dissipation and the swept volume. Points are (x, y, w), and triangles anticlockwise.

        `fixed` lists the outer sides, as (from, to), that fold against slab at rest.
        """
        points, slopes, volume = np.asarray(points, dtype=float), {}, 0.0
        for a, b, c in triangles:
            sides = points[[b, c]] - points[a]
            slope = np.linalg.solve(sides[:, :2], sides[:, 2])
            slopes |= dict.fromkeys([(a, b), (b, c), (c, a)], slope)
            volume += np.linalg.det(sides[:, :2]) / 2 * points[[a, b, c], 2].mean()
        slopes |= {(b, a): np.zeros(2) for a, b in fixed}
        dissipation = 0.0
        for (a, b), left in slopes.items():
            if a < b and (b, a) in slopes:
                dx, dy, _ = points[b] - points[a]
                sag = (left - slopes[b, a]) @ [dy, -dx]
                dissipation += m * max(sag, 0) + m_top * max(-sag, 0)
        return dissipation, volume

    return equation
