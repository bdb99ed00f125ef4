"""The elastic–plastic history of a frame along a load path, and the seismic measures that follow from it."""
