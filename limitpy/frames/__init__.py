"""Frames: members that carry (N, M, M_weak, T, V, V_weak), with the conventions of `docs/certificate.md`."""
