"""Walls: regions loaded in their plane, with y up and tension positive."""
