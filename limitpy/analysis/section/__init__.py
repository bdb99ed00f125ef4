"""The study of one cross-section: its properties, its bending past yield, its surfaces and its torsion."""
