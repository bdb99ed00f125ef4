"""The loops that drive the operators of frames and slabs to a bracket."""
