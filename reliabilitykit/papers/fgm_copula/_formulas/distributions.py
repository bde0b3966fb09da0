"""The copula and the two families as printed, and the defining integrals: equations (1) to (6) and (13) to (21)."""

from functools import partial

from mpmath import exp, factorial, hyp1f1, inf, mp

from ...notation import Function, Gamma, Num, integral
from ...summation import series

#: f, F, g and G: the density and the cdf of the strength, and those of the stress.
Marginals = tuple[Function, Function, Function, Function]


def _copula_mass(u: Num, v: Num, theta: Num) -> Num:
    """The integral of (3) over its second argument, up to v. Two Gauss points are exact for it."""
    offset = 1 / (2 * mp.sqrt(3))
    return v / 2 * (eq_3(u, v * (1 / 2 - offset), theta) + eq_3(u, v * (1 / 2 + offset), theta))


def eq_1(F: Function, g: Function, G: Function, theta: Num) -> Num:
    """With x innermost, as printed. The inner integral is taken in u = F(x)."""
    return integral(lambda y: g(y) * _copula_mass(G(y), F(y), theta), [0, 1, 4, 30, inf])


def eq_1_corrected(f: Function, F: Function, G: Function, theta: Num) -> Num:
    """With y innermost. The inner integral is taken in v = G(y)."""
    return integral(lambda x: f(x) * _copula_mass(F(x), G(x), theta), [0, 1, 4, 30, inf])


def eq_2(x: Num, y: Num, f: Function, F: Function, g: Function, G: Function, theta: Num) -> Num:
    return eq_3(F(x), G(y), theta) * f(x) * g(y)


def eq_3(u: Num, v: Num, theta: Num) -> Num:
    c = 1 + theta * (1 - 2 * u) * (1 - 2 * v)
    return c


def eq_4(R_I: Num, D: Num, theta: Num) -> Num:
    """Equations (22), (25), (28) and (44) are the same."""
    R = R_I + theta * D
    return R


def eq_5(f: Function, G: Function) -> Num:
    R_I = integral(lambda x: G(x) * f(x), [0, 1, 4, 30, inf])
    return R_I


def eq_6(f: Function, F: Function, G: Function) -> Num:
    D = integral(lambda x: G(x) * (1 - G(x)) * (1 - 2 * F(x)) * f(x), [0, 1, 4, 30, inf])
    return D


def eq_13(x: Num, alpha1: Num, beta1: Num, gamma1: Num) -> Num:
    f = gamma1 * beta1 ** (alpha1 / gamma1) / Gamma(alpha1 / gamma1) * x ** (alpha1 - 1) * exp(-beta1 * x**gamma1)
    return f


def eq_14(x: Num, alpha1: Num, beta1: Num, gamma1: Num) -> Num:
    k = alpha1 / gamma1
    F = (beta1 * x**gamma1) ** k / Gamma(1 + k) * hyp1f1(k, k + 1, -beta1 * x**gamma1)
    return F


def eq_15(x: Num, alpha1: Num, gamma1: Num, a: Num, coefficient: Function) -> Num:
    F = a * series(lambda r: coefficient(r) * x ** (gamma1 * r + alpha1))
    return F


def eq_16(alpha1: Num, beta1: Num, gamma1: Num) -> Num:
    a = beta1 ** (alpha1 / gamma1) / Gamma(alpha1 / gamma1)
    return a


def eq_17(r: int, alpha1: Num, beta1: Num, gamma1: Num) -> Num:
    a_r = (-beta1) ** r / (factorial(r) * (alpha1 / gamma1 + r))
    return a_r


def coefficients(alpha1: Num, beta1: Num, gamma1: Num) -> Function:
    """r -> a_r"""
    return partial(eq_17, alpha1=alpha1, beta1=beta1, gamma1=gamma1)


def eq_18(x: Num, beta2: Num, gamma2: Num) -> Num:
    g = beta2 * gamma2 * x ** (gamma2 - 1) * exp(-beta2 * x**gamma2)
    return g


def eq_19(x: Num, beta2: Num, gamma2: Num) -> Num:
    G = 1 - exp(-beta2 * x**gamma2)
    return G


def eq_20(x: Num, a: Num, b: Num, p: Num) -> Num:
    f = 2 * (a + b * (p + 1) * x**p) * exp(-x * (a + b * x**p)) / (1 + exp(-x * (a + b * x**p))) ** 2
    return f


def eq_21(x: Num, a: Num, b: Num, p: Num) -> Num:
    F = 2 / (1 + exp(-x * (a + b * x**p))) - 1
    return F


def marginals_of_theorem_1(alpha1: Num, beta1: Num, gamma1: Num, beta2: Num, gamma2: Num) -> Marginals:
    """A generalized gamma strength and a Weibull stress."""

    def F(x: Num) -> Num:
        negligible_tail = beta1 * x**gamma1 > 1000 + 20 * alpha1 / gamma1
        return mp.one if negligible_tail else eq_14(x, alpha1, beta1, gamma1)

    f = partial(eq_13, alpha1=alpha1, beta1=beta1, gamma1=gamma1)
    return f, F, partial(eq_18, beta2=beta2, gamma2=gamma2), partial(eq_19, beta2=beta2, gamma2=gamma2)


def marginals_of_theorem_2(a1: Num, b1: Num, a2: Num, b2: Num, p: Num) -> Marginals:
    """Two Rathie-Swamee variables."""
    strength, stress = {"a": a1, "b": b1, "p": p}, {"a": a2, "b": b2, "p": p}
    return partial(eq_20, **strength), partial(eq_21, **strength), partial(eq_20, **stress), partial(eq_21, **stress)
