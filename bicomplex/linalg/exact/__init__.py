"""Rank, Smith form, kernels and cokernels, with no rounding. It imports the top of `linalg/`, and not `spectral/`."""
