"""The mechanisms of a frame: the independent ones, their names, the lowest in order, and a user's own."""
