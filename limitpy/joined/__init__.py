"""Members and regions as one structure: their programs side by side, and the forces that pass between them."""
