"""Cells and faces. This layer does not know how a rank is computed."""
