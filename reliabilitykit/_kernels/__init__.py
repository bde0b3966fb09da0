"""Kernels: the mathematics of each distribution in standard form, shared by the public families and the engine."""
