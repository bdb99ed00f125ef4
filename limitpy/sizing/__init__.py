"""Least-weight design of frames and trusses: the static program, with the sizes of the strength domains unknown."""
