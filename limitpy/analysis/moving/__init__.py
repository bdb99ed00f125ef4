"""Collapse, shakedown and first yield over the whole passage of a moving load."""
