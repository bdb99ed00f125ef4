"""Strength domains, each stated once for a batch of points.

Every domain has three views, which must agree: `conic()` for the program, `gauge(stresses)` for the utilisation (at
most 1 inside the domain) and `support(strains)` for the dissipation (the most work that a stress within it can do).
A section's own surface has no conic form, so `inscribed(corners)` gives one that lies within it.
"""
