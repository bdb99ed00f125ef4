"""Critical loads of frames: the subdivided model, its matrices, and the roots of their eigenproblem."""
