"""Listing and counting the simplices of a complex that is given by its facets, its graph or its non-faces."""
