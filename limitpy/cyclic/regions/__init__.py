"""Shakedown of slabs or walls, with any members that are joined to them.

One elastic field is computed first, and never changed. Both bounds are then sought on meshes that cut its mesh up.
"""
