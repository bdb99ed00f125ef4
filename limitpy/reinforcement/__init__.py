"""The least reinforcement of slabs and walls, by the static theorem."""
