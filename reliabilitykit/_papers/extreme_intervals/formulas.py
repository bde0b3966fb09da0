"""The paper's formulas as printed. It numbers none of them."""

from collections.abc import Callable
from typing import Any

from mpmath import floor

from ..notation import Num


def min_density(n: int, f: Num, F: Num) -> Num:
    return n * f * (1 - F) ** (n - 1)


def max_density(n: int, f: Num, F: Num) -> Num:
    return n * f * F ** (n - 1)


def log_logistic_min(g: Num, n: int, alpha: Num, beta: Num) -> Num:
    h = (
        n
        * (alpha * (g / beta) ** (alpha - 1) / (beta * (1 + (g / beta) ** alpha) ** 2))
        * (1 - 1 / (1 + (g / beta) ** alpha)) ** (n - 1)
    )
    return h


def log_logistic_min_corrected(g: Num, n: int, alpha: Num, beta: Num) -> Num:
    h = (
        n
        * (alpha * (g / beta) ** (alpha - 1) / (beta * (1 + (g / beta) ** alpha) ** 2))
        * (1 - 1 / (1 + (g / beta) ** -alpha)) ** (n - 1)
    )
    return h


def log_logistic_max(g: Num, n: int, alpha: Num, beta: Num) -> Num:
    h = (
        n
        * (alpha * (g / beta) ** (alpha - 1) / (beta * (1 + (g / beta) ** alpha) ** 2))
        * (1 / (1 + (g / beta) ** -alpha)) ** (n - 1)
    )
    return h


def unit_min(g: Num, n: int) -> Num:
    return n * (1 / (1 + g) ** 2) * (1 - 1 / (1 + g**-1)) ** (n - 1)


def unit_max(g: Num, n: int) -> Num:
    return n * (1 / (1 + g) ** 2) * (1 / (1 + g**-1)) ** (n - 1)


def interpolation(p: Num, g1: Num, g2: Num, H: Callable[[Num], Num]) -> Num:
    return g1 + (g2 - g1) * (p - H(g1)) / (H(g2) - H(g1))


def from_grid(p: Num, exact: Num, step: Num, H: Callable[[Num], Num]) -> Num:
    """The paper's procedure: interpolate between the two points of a grid from zero that enclose the quantile."""
    g1 = floor(exact / step) * step
    return interpolation(p, g1, g1 + step, H)


def transform(u: Any, alpha: Any = 1, beta: Any = 1, gamma: Any = 0) -> Any:
    return gamma + beta * (u / (1 - u)) ** (1 / alpha)
