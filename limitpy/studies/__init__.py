"""Studies: an analysis over many values of its parameters, and the slopes of a collapse factor."""
