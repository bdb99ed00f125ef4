"""What the checks of slabs and of walls share: meshes, polynomials and criteria."""
