"""The laws of variables that are built from others: sums, products, mixtures, truncations and systems."""
