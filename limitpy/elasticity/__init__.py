"""Linear elastic fields of frames, slabs and walls, on the equilibrium of their static programs."""
