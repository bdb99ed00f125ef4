"""Slabs: plates in bending, with sagging moments and downward loads and deflections positive."""
