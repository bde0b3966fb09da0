"""Special functions and numerical tools that know nothing of distributions."""
