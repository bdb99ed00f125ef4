"""Melan's and Koiter's theorems on slabs or walls, with any members that are joined to them."""
