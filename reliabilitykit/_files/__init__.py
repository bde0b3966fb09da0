"""Reading the files that people save."""
