"""Loads that come and go: their states, the worst of them at a point, and Melan's program.

`states`, `worst` and `melan` know nothing of the kind of structure. The `frame` modules apply them to members.
"""
