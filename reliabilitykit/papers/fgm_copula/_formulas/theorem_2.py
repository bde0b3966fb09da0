"""Theorem 2 and its corollaries: equations (29) to (42) and (45) to (53).

None of the double series has an ordinary sum, so each takes the way to sum it as an argument.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from math import factorial

from mpmath import exp, inf, mp

from ...notation import HFunction, Num, integral
from ...summation import EULER_TERMS, DoubleSummation, DoubleTerm, double_series, euler_double_series, series

#: (alpha, beta) -> I_{alpha, beta}
Integrals = Callable[[int, int], Num]

# The formatter would put each factor on a line of its own.
# fmt: off


def rf(x: int, n: int) -> int:
    """The rising factorial of a whole number."""
    return math.prod(range(x, x + n))


def eq_29(I_ab: Integrals) -> Num:
    """Equation (49) is the same."""
    R_I = 4 * I_ab(1, 2) - 1
    return R_I


def eq_30(I_ab: Integrals) -> Num:
    D = 4 * (9 * I_ab(1, 2) - 6 * I_ab(2, 2) - 3 / 2 - 12 * I_ab(1, 3) + 8 * I_ab(2, 3) + 4 * I_ab(0, 3))
    return D


def eq_31(a1: Num, b1: Num, a2: Num, b2: Num, p: Num) -> Num:
    def e1(x: Num) -> Num:
        return exp(-x * (a1 + b1 * x**p))

    def e2(x: Num) -> Num:
        return exp(-x * (a2 + b2 * x**p))

    def f(x: Num) -> Num:
        return 2 * (a1 + b1 * (p + 1) * x**p) * e1(x) / (1 + e1(x)) ** 2

    D = integral(
        lambda x: (2 / (1 + e2(x)) - 1) * 2 * (1 - 1 / (1 + e2(x))) * (3 - 4 / (1 + e1(x))) * f(x), [0, 1, 4, 30, inf]
    )
    return D


def eq_32(I_ab: Integrals) -> Num:
    D = 4 * (9 * I_ab(1, 2) - 6 * I_ab(2, 2) - 3 * I_ab(0, 2) - 12 * I_ab(1, 3) + 8 * I_ab(2, 3) + 4 * I_ab(0, 3))
    return D


@lru_cache(maxsize=256)
def _first_line_of_33(alpha: int, beta: int, a1: Num, b1: Num, a2: Num, b2: Num, p: Num, digits: int) -> Num:
    def integrand(x: Num) -> Num:
        e1, e2 = exp(-x * (a1 + b1 * x**p)), exp(-x * (a2 + b2 * x**p))
        return (a1 + b1 * (p + 1) * x**p) * e1 * (1 + e2) ** -alpha * (1 + e1) ** -beta

    return integral(integrand, [0, 1, 4, 30, inf])


def integrals(a1: Num, b1: Num, a2: Num, b2: Num, p: Num) -> Integrals:
    """The I_{alpha, beta} as the first line of (33) defines them. Each is remembered, at its precision."""
    return lambda alpha, beta: _first_line_of_33(alpha, beta, a1, b1, a2, b2, p, mp.dps)


def _many_integrals(s: float, points: list[tuple[float, float]], lam1: float, H: HFunction) -> list[float]:
    """The I of (10) with lam = 1 at each (a, b): by the corrected (11), or by (43) where a or b is zero."""
    arguments = [b * a**-lam1 for a, b in points if a and b]
    values = iter(H([[(1 - s, lam1)], []], [[(0, 1)], []], arguments) if arguments else [])

    def one(a: float, b: float) -> float:
        if not a:
            return b ** (-s / lam1) * math.gamma(s / lam1) / lam1
        return a**-s * (next(values) if b else math.gamma(s))

    return [one(a, b) for a, b in points]


@lru_cache(maxsize=16)
def brackets(a1: Num, b1: Num, a2: Num, b2: Num, p: Num, H: HFunction) -> DoubleTerm:
    """(r, s) -> the square bracket of (33). All are computed at once and in doubles, since there are a thousand."""
    a1, b1, a2, b2, p = map(float, (a1, b1, a2, b2, p))
    indices = [(r, s) for r in range(EULER_TERMS) for s in range(EULER_TERMS)]
    points = [(a1 * (1 + s) + a2 * r, b1 * (1 + s) + b2 * r) for r, s in indices]
    first, second = _many_integrals(1, points, p + 1, H), _many_integrals(p + 1, points, p + 1, H)
    values = {index: a1 * one + b1 * (p + 1) * other for index, one, other in zip(indices, first, second, strict=True)}
    return lambda r, s: values[r, s]


def eq_33(alpha: int, beta: int, bracket: DoubleTerm, double_series: DoubleSummation = double_series) -> Num:
    return double_series(
        lambda r, s: (-1) ** (r + s) * rf(alpha, r) * rf(beta, s) / (factorial(r) * factorial(s)) * bracket(r, s)
    )


def eq_34(x: Num, gamma: Num) -> Num:
    return series(lambda r: mp.rf(gamma, r) * (-x) ** r / factorial(r))


def eq_35(x: Num, a2: Num, b2: Num, p: Num) -> Num:
    S = series(lambda r: (-1) ** r * exp(-r * x * (a2 + b2 * x**p)))
    return S


def eq_36(x: Num, a2: Num, b2: Num, p: Num) -> Num:
    S = series(lambda r: (1 + r) * (-1) ** r * exp(-r * x * (a2 + b2 * x**p)))
    return S


def eq_37(x: Num, a1: Num, b1: Num, p: Num) -> Num:
    S = series(lambda s: (1 + s) * (-1) ** s * exp(-s * x * (a1 + b1 * x**p)))
    return S


def eq_38(x: Num, a1: Num, b1: Num, p: Num) -> Num:
    S = 1 / 2 * series(lambda s: (2 + s) * (1 + s) * (-1) ** s * exp(-s * x * (a1 + b1 * x**p)))
    return S


def eq_39(J1: Num, J2: Num) -> Num:
    R_I = J1 - J2
    return R_I


def eq_40(I_ab: Integrals) -> Num:
    J1 = 4 * I_ab(1, 2)
    return J1


def eq_41(I_ab: Integrals) -> Num:
    J2 = 2 * I_ab(0, 2)
    return J2


def eq_42(alpha: int, beta: int, a1: Num, a2: Num, double_series: DoubleSummation = double_series) -> Num:
    S = double_series(
        lambda r, s: (-1) ** (r + s) * a1 * rf(alpha, r) * rf(beta, s)
        / (factorial(r) * factorial(s) * (a1 * (1 + s) + a2 * r))
    )
    return S


def eq_45(a1: Num, a2: Num, double_series: DoubleSummation = double_series) -> Num:
    """Equation (53) is the same. Here and below a1 stands inside the sum, so that its error is that of the result."""
    R_I = 4 * double_series(lambda r, s: (-1) ** (r + s) * a1 * (1 + s) / (a1 * (1 + s) + a2 * r)) - 1
    return R_I


def eq_46(a1: Num, a2: Num, double_series: DoubleSummation = double_series) -> Num:
    def A(r: int, s: int) -> int:
        return (
            9 * rf(1, r) * rf(2, s) - 6 * rf(2, r) * rf(2, s) - 12 * rf(1, r) * rf(3, s)
            + 8 * rf(2, r) * rf(3, s) + 4 * rf(0, r) * rf(3, s)
        )

    D = (
        4 * double_series(
            lambda r, s: (-1) ** (r + s) * a1 * A(r, s) / (factorial(r) * factorial(s) * (a1 * (1 + s) + a2 * r))
        )
        - 6
    )
    return D


def eq_47(r: int, s: int) -> Num:
    A_rs = factorial(r) * factorial(s) * (s + 1) * (1 - 2 * r) * (7 + 2 * s)
    return A_rs


def eq_47_corrected(r: int, s: int) -> Num:
    A_rs = factorial(r) * factorial(s) * (s + 1) * (2 * r - 1) * (1 + 2 * s) + 2 * rf(0, r) * factorial(s + 2)
    return A_rs


def eq_48(a1: Num, a2: Num, double_series: DoubleSummation = euler_double_series) -> Num:
    """It is Euler-summed as printed too, or it would have no value to compare."""
    D = (
        4 * double_series(
            lambda r, s: (-1) ** (r + s) * a1 * (s + 1) * (7 + 2 * s) * (1 - 2 * r) / (a1 * (1 + s) + a2 * r)
        )
        - 6
    )
    return D


def eq_48_corrected(a1: Num, a2: Num, double_series: DoubleSummation = euler_double_series) -> Num:
    D = 4 * double_series(
        lambda r, s: (-1) ** (r + s) * a1 * (s + 1) * (1 + 2 * s) * (2 * r - 1) / (a1 * (1 + s) + a2 * r)
    )
    return D


def eq_44(a1: Num, a2: Num, theta: Num) -> Num:
    return eq_45(a1, a2, euler_double_series) + theta * eq_48(a1, a2)


def eq_44_corrected(a1: Num, a2: Num, theta: Num) -> Num:
    return eq_45(a1, a2, euler_double_series) + theta * eq_48_corrected(a1, a2)


def eq_50(bracket: DoubleTerm, double_series: DoubleSummation = double_series) -> Num:
    return double_series(
        lambda r, s: (-1) ** (r + s) * rf(1, r) * rf(2, s) / (factorial(r) * factorial(s)) * bracket(r, s)
    )


def eq_51(a1: Num, b1: Num, a2: Num, b2: Num, double_series: DoubleSummation = double_series) -> Num:
    S = double_series(lambda r, s: (-1) ** (r + s) * (1 + s) * (a1 + b1) / ((a1 + b1) * (1 + s) + (a2 + b2) * r))
    return S


def eq_52(a1: Num, b1: Num, a2: Num, b2: Num, double_series: DoubleSummation = double_series) -> Num:
    R = (
        4 * double_series(lambda r, s: (-1) ** (r + s) * (a1 + b1) * (1 + s) / ((a1 + b1) * (1 + s) + (a2 + b2) * r))
        - 1
    )
    return R
