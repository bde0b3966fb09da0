"""Section 1, and the equation (10.3) that ends the paper."""

from functools import partial

from mpmath import exp, factorial, inf, rf

from ...notation import Function, Num, integral
from ...summation import series
from .densities import eq_2_1, eq_2_2
from .two_piece import eq_10_2_above, eq_10_2_below


def laplace_marginals(theta1: Num, phi1: Num, theta2: Num, phi2: Num) -> tuple[Function, Function, Num, Num]:
    """The f1 and F2 of a standard Laplace pair, and their two kinks in order."""
    f1, F2 = partial(eq_2_1, theta=theta1, phi=phi1), partial(eq_2_2, theta=theta2, phi=phi2)
    return f1, F2, min(theta1, theta2), max(theta1, theta2)


def eq_1_1(f1: Function, F2: Function, low: Num, high: Num) -> Num:
    R = integral(lambda z: F2(z) * f1(z), [-inf, low, high, inf])
    return R


def eq_1_2(a: Num) -> Num:
    Gamma = integral(lambda z: z ** (a - 1) * exp(-z), [0, inf])
    return Gamma


def eq_1_3(a: Num, x: Num) -> Num:
    gamma = integral(lambda t: t ** (a - 1) * exp(-t), [0, x])
    return gamma


def eq_1_4(a: Num, x: Num) -> Num:
    Gamma = integral(lambda t: t ** (a - 1) * exp(-t), [x, inf])
    return Gamma


def eq_1_5(a: Num, b: Num, c: Num, x: Num) -> Num:
    F = series(lambda k: rf(a, k) * rf(b, k) / rf(c, k) * (x**k / factorial(k)))
    return F


def is_below(alpha1: Num, beta1: Num, alpha2: Num, beta2: Num) -> bool:
    """Whether the median of a log-Laplace strength is the lower."""
    return beta1 ** (-1 / alpha1) <= beta2 ** (-1 / alpha2)


def eq_10_3(alpha1: Num, beta1: Num, alpha2: Num, beta2: Num) -> Num:
    """R of the two other translated families is that of the log-Laplace pair, (10.2)."""
    branch = eq_10_2_below if is_below(alpha1, beta1, alpha2, beta2) else eq_10_2_above
    return branch(alpha1, beta1, alpha2, beta2)
