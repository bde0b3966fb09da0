"""The copula and the two families as printed, and the defining integrals (1), (5) and (6)."""

from collections.abc import Callable
from functools import partial

from mpmath import exp, factorial, hyp1f1, inf

from ..notation import Gamma, Num, integral
from ..summation import series

Function = Callable[[Num], Num]


def eq_3(u: Num, v: Num, theta: Num) -> Num:
    return 1 + theta * (1 - 2 * u) * (1 - 2 * v)


def eq_5(f: Function, G: Function) -> Num:
    return integral(lambda x: G(x) * f(x), [0, 1, 4, 30, inf])


def eq_6(f: Function, F: Function, G: Function) -> Num:
    return integral(lambda x: G(x) * (1 - G(x)) * (1 - 2 * F(x)) * f(x) if f(x) > 1e-40 else 0, [0, 1, 4, 30, inf])


def eq_13(x: Num, alpha1: Num, beta1: Num, gamma1: Num) -> Num:
    return gamma1 * beta1 ** (alpha1 / gamma1) / Gamma(alpha1 / gamma1) * x ** (alpha1 - 1) * exp(-beta1 * x**gamma1)


def eq_14(x: Num, alpha1: Num, beta1: Num, gamma1: Num) -> Num:
    k = alpha1 / gamma1
    return (beta1 * x**gamma1) ** k / Gamma(1 + k) * hyp1f1(k, k + 1, -beta1 * x**gamma1)


def eq_15(x: Num, alpha1: Num, beta1: Num, gamma1: Num) -> Num:
    return eq_16(alpha1, beta1, gamma1) * series(lambda r: eq_17(r, alpha1, beta1, gamma1) * x ** (gamma1 * r + alpha1))


def eq_16(alpha1: Num, beta1: Num, gamma1: Num) -> Num:
    return beta1 ** (alpha1 / gamma1) / Gamma(alpha1 / gamma1)


def eq_17(r: int, alpha1: Num, beta1: Num, gamma1: Num) -> Num:
    return (-beta1) ** r / (factorial(r) * (alpha1 / gamma1 + r))


def eq_18(x: Num, beta2: Num, gamma2: Num) -> Num:
    return beta2 * gamma2 * x ** (gamma2 - 1) * exp(-beta2 * x**gamma2)


def eq_19(x: Num, beta2: Num, gamma2: Num) -> Num:
    return 1 - exp(-beta2 * x**gamma2)


def eq_20(x: Num, a: Num, b: Num, p: Num) -> Num:
    return 2 * (a + b * (p + 1) * x**p) * exp(-x * (a + b * x**p)) / (1 + exp(-x * (a + b * x**p))) ** 2


def eq_21(x: Num, a: Num, b: Num, p: Num) -> tuple[Num, Num]:
    e = exp(-x * (a + b * x**p))
    return (1 - e) / (1 + e), 2 / (1 + e) - 1


def quadrature_1(alpha1: Num, beta1: Num, gamma1: Num, beta2: Num, gamma2: Num) -> tuple[Num, Num]:
    """R_I and D of Theorem 1, from (5) and (6)."""
    f, F = (partial(form, alpha1=alpha1, beta1=beta1, gamma1=gamma1) for form in (eq_13, eq_14))
    G = partial(eq_19, beta2=beta2, gamma2=gamma2)
    return eq_5(f, G), eq_6(f, F, G)


def quadrature_2(a1: Num, b1: Num, a2: Num, b2: Num, p: Num) -> tuple[Num, Num]:
    """R_I and D of Theorem 2, from (5) and (6)."""

    def cdf(a: Num, b: Num) -> Function:
        return lambda x: eq_21(x, a, b, p)[0]

    f = partial(eq_20, a=a1, b=b1, p=p)
    return eq_5(f, cdf(a2, b2)), eq_6(f, cdf(a1, b1), cdf(a2, b2))
