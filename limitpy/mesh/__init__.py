"""Triangle meshes of plane regions: making them, refining them, moving their vertices, and polynomials on them."""
