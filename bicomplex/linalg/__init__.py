"""Matrices and rings, and over them `exact/` and `spectral/`, which know neither topology nor each other."""
