"""Eigenvalues and projections in floats. It is told ranks and never finds them, so it does not import `exact/`."""
