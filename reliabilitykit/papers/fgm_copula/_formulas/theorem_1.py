"""Theorem 1 and its corollary. Every I is the integral (10), which `by_h_function` evaluates."""

from collections.abc import Callable
from functools import cache, partial

from ...notation import Function, Gamma, HFunction, Num
from ...summation import Summation, euler_series
from .h_function import eq_11_corrected

#: (s, a, b, lam, lam1) -> I
IntegralI = Callable[[Num, Num, Num, Num, Num], Num]

# The formatter would put each factor on a line of its own.
# fmt: off


def by_h_function(H: HFunction) -> IntegralI:
    return cache(partial(eq_11_corrected, H=H))


def eq_23(alpha1: Num, beta1: Num, gamma1: Num, beta2: Num, gamma2: Num, integral_i: IntegralI) -> Num:
    R_I = (
        1
        - gamma1 * beta1 ** (alpha1 / gamma1) / Gamma(alpha1 / gamma1)
        * integral_i(alpha1, beta1, beta2, gamma1, gamma2)
    )
    return R_I


def eq_24(
    alpha1: Num, beta1: Num, gamma1: Num, beta2: Num, gamma2: Num,
    a: Num, coefficient: Function, integral_i: IntegralI, series: Summation = euler_series,
) -> Num:
    """The paper's two sums are joined, with their factors inside, so that the sum's error is that of D."""

    def Delta(s: Num) -> Num:
        return integral_i(s, beta1, beta2, gamma1, gamma2) - integral_i(s, beta1, 2 * beta2, gamma1, gamma2)

    D = (
        gamma1 * a * Delta(alpha1)
        - series(lambda r: 2 * gamma1 * a**2 * coefficient(r) * Delta(2 * alpha1 + gamma1 * r))
    )
    return D


def eq_26(theta1: Num, phi1: Num, theta2: Num, phi2: Num, integral_i: IntegralI) -> Num:
    R_I = 1 - theta1 * phi1 * integral_i(phi1, theta1, theta2, phi1, phi2)
    return R_I


def eq_27(theta1: Num, phi1: Num, theta2: Num, phi2: Num, integral_i: IntegralI) -> Num:
    D = theta1 * phi1 * (
        2 * integral_i(phi1, 2 * theta1, theta2, phi1, phi2)
        + integral_i(phi1, theta1, 2 * theta2, phi1, phi2)
        - 2 * integral_i(phi1, 2 * theta1, 2 * theta2, phi1, phi2)
        - integral_i(phi1, theta1, theta2, phi1, phi2)
    )
    return D
