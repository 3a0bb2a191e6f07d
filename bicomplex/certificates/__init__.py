"""Evidence for a homology computation, and a checker that stands alone."""
