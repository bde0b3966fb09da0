"""The formulas as printed, beside their corrections."""
