"""The densities and cdfs as printed, beside their corrections. The index i is left out."""

from mpmath import binomial, exp, factorial, fsum, pi, sqrt

from ...notation import Gamma, Gamma_upper, Num, Phi, gamma_lower

# The formatter would put each factor, and each half of 1 / 2, on a line of its own.
# fmt: off


def eq_2_1(x: Num, theta: Num, phi: Num) -> Num:
    f = 1 / (2 * phi) * exp(-abs(x - theta) / phi)
    return f


def eq_2_2(x: Num, theta: Num, phi: Num) -> Num:
    F = 1 / 2 * exp((x - theta) / phi) if x <= theta else 1 - 1 / 2 * exp((theta - x) / phi)
    return F


def eq_3_1(x: Num, theta: Num, phi: Num, psi: Num) -> Num:
    f = 1 / (2 * psi) * exp((x - theta) / psi) if x <= theta else 1 / (2 * phi) * exp((theta - x) / phi)
    return f


def eq_3_2(x: Num, theta: Num, phi: Num, psi: Num) -> Num:
    F = 1 / 2 * exp((x - theta) / psi) if x <= theta else 1 - 1 / 2 * exp((theta - x) / phi)
    return F


def eq_3_5(x: Num, theta: Num, phi: Num, p: Num) -> Num:
    f = p * phi * exp(phi * (theta - x)) if x <= theta else (1 - p) * phi * exp(phi * (x - theta))
    return f


def eq_3_5_corrected(x: Num, theta: Num, phi: Num, p: Num) -> Num:
    f = p * phi * exp(phi * (x - theta)) if x <= theta else (1 - p) * phi * exp(phi * (theta - x))
    return f


def eq_3_6(x: Num, theta: Num, phi: Num, p: Num) -> Num:
    F = (
        p * exp(-theta * phi) * (exp(phi * x) - 1)
        if x <= theta
        else 1 - p * exp(-theta * phi) - (1 - p) * exp(phi * (theta - x))
    )
    return F


def eq_3_6_corrected(x: Num, theta: Num, phi: Num, p: Num) -> Num:
    F = p * exp(-theta * phi) * exp(phi * x) if x <= theta else 1 - (1 - p) * exp(phi * (theta - x))
    return F


def eq_3_9(x: Num, theta: Num, alpha: Num) -> Num:
    f = alpha * (1 - alpha) * (exp((1 - alpha) * (x - theta)) if x <= theta else exp(alpha * (theta - x)))
    return f


def eq_3_10(x: Num, theta: Num, alpha: Num) -> Num:
    F = alpha * exp((1 - alpha) * (x - theta)) if x <= theta else 1 - (1 - alpha) * exp(alpha * (theta - x))
    return F


def eq_3_13(x: Num, theta: Num, sigma: Num, k: Num) -> Num:
    f = k / (sigma * (1 + k**2)) * (exp((x - theta) / (sigma * k)) if x <= theta else exp(k * (theta - x) / sigma))
    return f


def eq_3_14(x: Num, theta: Num, sigma: Num, k: Num) -> Num:
    F = (
        1 / (1 + k**2)
        * (k**2 * exp((x - theta) / (sigma * k)) if x <= theta else 1 + k**2 - exp(k * (theta - x) / sigma))
    )
    return F


def eq_3_17(x: Num, phi: Num, lam: Num) -> Num:
    f = (
        1 / (2 * phi) * exp((1 + lam) * x / phi)
        if x <= 0
        else 1 / phi * exp(-x / phi) * exp(1 - 1 / 2 * exp(-lam * x / phi))
    )
    return f


def eq_3_17_corrected(x: Num, phi: Num, lam: Num) -> Num:
    f = (
        1 / (2 * phi) * exp((1 + lam) * x / phi)
        if x <= 0
        else 1 / phi * exp(-x / phi) * (1 - 1 / 2 * exp(-lam * x / phi))
    )
    return f


def eq_3_18(x: Num, phi: Num, lam: Num) -> Num:
    F = (
        1 / (2 * (1 + lam)) * exp((1 + lam) * x / phi)
        if x <= 0
        else 1 - (1 - 1 / (2 * (1 + lam)) * exp(-lam * x / phi)) * exp(-x / phi)
    )
    return F


def eq_4_1(x: Num, mu: Num, sigma: Num, p: Num) -> Num:
    f = 1 / (2 * p ** (1 / p) * sigma * Gamma(1 + 1 / p)) * exp(-(abs(x - mu) ** p) / (p * sigma**p))
    return f


def eq_4_2(x: Num, mu: Num, sigma: Num, p: Num) -> Num:
    F = (
        1 / (2 * Gamma(1 / p))
        * (
            Gamma_upper(1 / p, (mu - x) ** p / (p * sigma**p))
            if x <= mu
            else Gamma(1 / p) + gamma_lower(1 / p, (x - mu) ** p / (p * sigma**p))
        )
    )
    return F


def eq_5_1(x: Num, theta: Num, phi: Num, alpha: Num) -> Num:
    f = 1 / (2 * phi * Gamma(alpha)) * abs((x - theta) / phi) ** (alpha - 1) * exp(-abs((x - theta) / phi))
    return f


def eq_5_2(x: Num, theta: Num, phi: Num, alpha: Num) -> Num:
    F = (
        1 / (2 * Gamma(alpha))
        * (
            Gamma_upper(alpha, (theta - x) / phi)
            if x <= theta
            else Gamma(alpha) + gamma_lower(alpha, (x - theta) / phi)
        )
    )
    return F


def eq_6_1(x: Num, theta: Num, phi: Num, c: Num) -> Num:
    f = c / (2 * phi) * abs((x - theta) / phi) ** (c - 1) * exp(-(abs((x - theta) / phi) ** c))
    return f


def eq_6_2(x: Num, theta: Num, phi: Num, c: Num) -> Num:
    F = 1 / 2 * exp(-(((theta - x) / phi) ** c)) if x <= theta else 1 - 1 / 2 * exp(-(((x - theta) / phi) ** c))
    return F


def eq_7_2(k: int, n: int) -> Num:
    gamma_k = factorial(2 * n - k) * 2 ** (k - 2 * n) / (factorial(n) * factorial(k) * factorial(n - k))
    return gamma_k


sargan_coefficient = eq_7_2


def eq_7_1(x: Num, theta: Num, alpha: Num, n: int) -> Num:
    f = (
        alpha / 2 * exp(-alpha * abs(x - theta))
        * fsum(sargan_coefficient(k, n) * alpha**k * abs(x - theta) ** k for k in range(n + 1))
    )
    return f


def eq_7_3(x: Num, theta: Num, alpha: Num, n: int) -> Num:
    def L(y: Num) -> Num:
        return exp(-alpha * theta) / 2 * fsum(
            sargan_coefficient(j, n)
            * fsum(binomial(j, k) * (alpha * theta) ** (j - k) * Gamma_upper(k + 1, -alpha * y) for k in range(j + 1))
            for j in range(n + 1)
        )

    def U(y: Num) -> Num:
        return exp(alpha * theta) / 2 * fsum(
            sargan_coefficient(j, n)
            * fsum(
                binomial(j, k) * (-alpha * theta) ** k
                * (Gamma_upper(j - k + 1, alpha * theta) - Gamma_upper(j - k + 1, alpha * y))
                for k in range(j + 1)
            )
            for j in range(n + 1)
        )

    F = L(x) if x <= theta else L(theta) + U(x)
    return F


def eq_8_1(x: Num, theta: Num, alpha: Num, beta: Num) -> Num:
    f = alpha * beta / 2 * (1 + beta * abs(x - theta)) ** -(alpha + 1)
    return f


def eq_8_2(x: Num, theta: Num, alpha: Num, beta: Num) -> Num:
    F = (
        1 / 2 * (1 + beta * abs(x - theta)) ** -alpha
        if x <= theta
        else 1 - 1 / 2 * (1 + beta * abs(x - theta)) ** -alpha
    )
    return F


def eq_9_1(x: Num, theta: Num, phi: Num, sigma: Num, p: Num) -> Num:
    f = (
        p / (2 * phi) * exp(-abs(x - theta) / phi)
        + (1 - p) / (sqrt(2 * pi) * sigma) * exp(-((x - theta) ** 2) / (2 * sigma**2))
    )
    return f


def eq_9_2(x: Num, theta: Num, phi: Num, sigma: Num, p: Num) -> Num:
    F = (
        p / 2 * exp((x - theta) / phi) + (1 - p) * Phi((x - theta) / sigma)
        if x <= theta
        else p - p / 2 * exp((theta - x) / phi) + (1 - p) * Phi((x - theta) / sigma)
    )
    return F


def eq_10_1_density(x: Num, alpha: Num, beta: Num) -> Num:
    f = alpha * beta / 2 * x ** (alpha - 1) if x <= beta ** (-1 / alpha) else alpha / (2 * beta) * x ** -(alpha + 1)
    return f


def eq_10_1_cdf(x: Num, alpha: Num, beta: Num) -> Num:
    F = beta / 2 * x**alpha if x <= beta ** (-1 / alpha) else 1 - 1 / (2 * beta) * x**-alpha
    return F
