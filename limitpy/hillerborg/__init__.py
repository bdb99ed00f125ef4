"""Hillerborg's strip method: a slab without twisting moments, as beams in the two directions of its bars."""
