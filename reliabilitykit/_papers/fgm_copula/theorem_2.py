"""Theorem 2 and its corollaries: the integrals, and the double series by the paper's own route.

A function named `..._terms` gives a double series as an array over (r, s), to be summed in either sense.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from mpmath import exp, factorial, inf, rf
from scipy import special

from ..._types import Array
from ..notation import Num, integral
from ..summation import EULER_TERMS, euler_sum
from .h_function import integral_i

_LIMITS = [0, 1, 4, 30, inf]
#: (alpha, beta) -> I_{alpha, beta}
Integrals = Callable[[int, int], Num]


def eq_29(I_ab: Integrals) -> Num:
    return 4 * I_ab(1, 2) - 1


def eq_30(I_ab: Integrals) -> Num:
    return 4 * (9 * I_ab(1, 2) - 6 * I_ab(2, 2) - 3 / 2 - 12 * I_ab(1, 3) + 8 * I_ab(2, 3) + 4 * I_ab(0, 3))


def eq_31(a1: Num, b1: Num, a2: Num, b2: Num, p: Num) -> Num:
    def integrand(x: Num) -> Num:
        e1, e2 = exp(-x * (a1 + b1 * x**p)), exp(-x * (a2 + b2 * x**p))
        density = 2 * (a1 + b1 * (p + 1) * x**p) * e1 / (1 + e1) ** 2
        return (2 / (1 + e2) - 1) * 2 * (1 - 1 / (1 + e2)) * (3 - 4 / (1 + e1)) * density

    return integral(integrand, _LIMITS)


def eq_32(I_ab: Integrals) -> Num:
    return 4 * (9 * I_ab(1, 2) - 6 * I_ab(2, 2) - 3 * I_ab(0, 2) - 12 * I_ab(1, 3) + 8 * I_ab(2, 3) + 4 * I_ab(0, 3))


def eq_33_integral(alpha: int, beta: int, a1: Num, b1: Num, a2: Num, b2: Num, p: Num) -> Num:
    def integrand(x: Num) -> Num:
        e1, e2 = exp(-x * (a1 + b1 * x**p)), exp(-x * (a2 + b2 * x**p))
        return (a1 + b1 * (p + 1) * x**p) * e1 * (1 + e2) ** -alpha * (1 + e1) ** -beta

    return integral(integrand, _LIMITS)


def _grid() -> Array:
    return np.indices((EULER_TERMS, EULER_TERMS), float)


def _coefficients(alpha: int, beta: int) -> Array:
    """(-1)^(r+s) (alpha)_r (beta)_s / (r! s!), which are whole numbers."""
    r, s = _grid()
    return (-1) ** (r + s) * np.rint(
        special.poch(alpha, r) / special.factorial(r) * special.poch(beta, s) / special.factorial(s)
    )


def _brackets(a1: Num, b1: Num, a2: Num, b2: Num, p: Num) -> Array:
    """The square bracket of (33), by the H-function."""
    (r, s), (a1, b1, a2, b2, p) = _grid(), map(float, (a1, b1, a2, b2, p))
    A, B = a1 * (1 + s) + a2 * r, b1 * (1 + s) + b2 * r
    return a1 * integral_i(1, A, B, 1, p + 1) + b1 * (p + 1) * integral_i(p + 1, A, B, 1, p + 1)


def eq_33_terms(alpha: int, beta: int, a1: Num, b1: Num, a2: Num, b2: Num, p: Num) -> Array:
    return _coefficients(alpha, beta) * _brackets(a1, b1, a2, b2, p)


def by_series(a1: Num, b1: Num, a2: Num, b2: Num, p: Num) -> tuple[Num, Num]:
    """R_I and D from (29), (30) and (33). D's five series are joined first, so that one error estimate covers it."""
    brackets = _brackets(a1, b1, a2, b2, p)
    joined = eq_30(_coefficients) + 6  # (30) is linear in the I, apart from its constant 4 * -3/2
    return euler_sum(4 * _coefficients(1, 2) * brackets) - 1, euler_sum(joined * brackets) - 6


def eq_42_terms(alpha: int, beta: int, a1: Num, a2: Num) -> Array:
    r, s = _grid()
    return float(a1) * _coefficients(alpha, beta) / (float(a1) * (1 + s) + float(a2) * r)


def eq_45_terms(a1: Num, a2: Num) -> Array:
    """R_I + 1. Equation (53) is the same series."""
    r, s = _grid()
    return 4 * float(a1) * (-1) ** (r + s) * (1 + s) / (float(a1) * (1 + s) + float(a2) * r)


def eq_46_terms(a1: Num, a2: Num, A: Callable[[int, int], Num]) -> Array:
    """D + 6, for a form of A_{r,s}."""

    def term(r: int, s: int) -> Num:
        return 4 * a1 * (-1) ** (r + s) / (factorial(r) * factorial(s)) * A(r, s) / (a1 * (1 + s) + a2 * r)

    return np.array([[term(r, s) for s in range(EULER_TERMS)] for r in range(EULER_TERMS)])


@cache
def eq_47_first_line(r: int, s: int) -> Num:
    return (
        9 * rf(1, r) * rf(2, s)
        - 6 * rf(2, r) * rf(2, s)
        - 12 * rf(1, r) * rf(3, s)
        + 8 * rf(2, r) * rf(3, s)
        + 4 * rf(0, r) * rf(3, s)
    )


def eq_47(r: int, s: int) -> Num:
    A_rs = factorial(r) * factorial(s) * (s + 1) * (1 - 2 * r) * (7 + 2 * s)
    return A_rs


def eq_47_corrected(r: int, s: int) -> Num:
    A_rs = factorial(r) * factorial(s) * (s + 1) * (2 * r - 1) * (1 + 2 * s) + 2 * rf(0, r) * factorial(s + 2)
    return A_rs


def eq_48(a1: Num, a2: Num, series: Callable[..., Num]) -> Num:
    D = (
        4
        * a1
        * series(
            lambda r: series(lambda s: (-1) ** (r + s) * (s + 1) * (7 + 2 * s) * (1 - 2 * r) / (a1 * (1 + s) + a2 * r))
        )
        - 6
    )
    return D


def eq_48_corrected(a1: Num, a2: Num, series: Callable[..., Num]) -> Num:
    D = (
        4
        * a1
        * series(
            lambda r: series(lambda s: (-1) ** (r + s) * (s + 1) * (1 + 2 * s) * (2 * r - 1) / (a1 * (1 + s) + a2 * r))
        )
    )
    return D


def euler_series(term: Callable[[int], Num]) -> Num:
    """The `series` under which (48) has a value."""
    return euler_sum(np.array([term(k) for k in range(EULER_TERMS)]))


def eq_51_terms(a1: Num, b1: Num, a2: Num, b2: Num) -> Array:
    """I_{1,2} at p = 0. Equation (52) is four times this, less 1."""
    (r, s), first, second = _grid(), float(a1 + b1), float(a2 + b2)
    return (-1) ** (r + s) * (1 + s) * first / (first * (1 + s) + second * r)
