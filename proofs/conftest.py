import tests.conftest  # noqa: F401 (registers the Hypothesis profiles)
