"""Chain and double complexes, homology, Hodge theory, maps and spectral sequences, on any cells."""
