"""The chapters that ship with the package, and their parameters."""
