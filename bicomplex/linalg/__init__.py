"""Exact rank, kernels and Smith form; blocks; eigenvalues. This layer knows no topology."""
