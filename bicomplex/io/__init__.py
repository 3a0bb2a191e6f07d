"""Files and other libraries' objects, in and out. A misread is worse than a refusal."""
