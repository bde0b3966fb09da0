"""Running a chapter with a reader's parameters."""
