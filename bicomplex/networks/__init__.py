"""Multilayer networks, their lifts to bicomplexes, cones and hubs. This layer knows no files."""
