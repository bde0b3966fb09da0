"""R and its integrals for the symmetric families of sections 4 to 9, as printed, beside the corrections."""

from mpmath import exp, factorial, fsum, hyp2f1, inf, pi, sqrt

from ...notation import Function, Gamma, Gamma_upper, Num, Phi, Phi_upper, gamma_lower, integral
from ...summation import series
from .densities import eq_8_2, sargan_coefficient
from .two_piece import any_two_piece

Pair = tuple[Num, Num]

# The formatter would put each factor, and each half of 1 / 2, on a line of its own.
# fmt: off


def eq_4_3(I1: Num, I2: Num, sigma1: Num, p1: Num, p2: Num) -> Num:
    R = 1 / 4 + (I1 + I2) / (4 * p1 ** (1 / p1) * sigma1 * Gamma(1 + 1 / p1) * Gamma(1 / p2))
    return R


def eq_4_4(sigma1: Num, p1: Num, sigma2: Num, p2: Num, mu1: Num = 0) -> Pair:
    mu = mu1
    I1 = integral(
        lambda x: exp(-((mu - x) ** p1) / (p1 * sigma1**p1)) * Gamma_upper(1 / p2, (mu - x) ** p2 / (p2 * sigma2**p2)),
        [-inf, mu],
    )
    I2 = integral(
        lambda x: exp(-((x - mu) ** p1) / (p1 * sigma1**p1)) * gamma_lower(1 / p2, (x - mu) ** p2 / (p2 * sigma2**p2)),
        [mu, inf],
    )
    return I1, I2


def subbotin_delta(sigma1: Num, p1: Num, sigma2: Num, p2: Num) -> Num:
    delta = p2 ** (p1 / p2) * sigma2**p1 / (p1 * sigma1**p1)
    return delta


def eq_4_5(delta: Num, p1: Num, sigma2: Num, p2: Num) -> Pair:
    I1 = (
        p2 ** (1 / p2 - 1) * sigma2
        * integral(lambda y: y ** (1 / p2 - 1) * exp(-delta * y ** (p1 / p2)) * Gamma_upper(1 / p2, y), [0, inf])
    )
    I2 = (
        p2 ** (1 / p2 - 1) * sigma2
        * integral(lambda y: y ** (1 / p2 - 1) * exp(-delta * y ** (p1 / p2)) * gamma_lower(1 / p2, y), [0, inf])
    )
    return I1, I2


def eq_4_6_larger_p1(delta: Num, p1: Num, sigma2: Num, p2: Num) -> Pair:
    S = series(lambda k: (-1) ** k * delta ** (-p2 * k / p1) / (factorial(k) * (1 + p2 * k)) * Gamma((2 + p2 * k) / p1))
    I1 = (
        p2 ** (1 / p2) * sigma2
        * (delta ** (-1 / p1) / p1 * Gamma(1 / p1) * Gamma(1 / p2) - p2 * delta ** (-2 / p1) / p1 * S)
    )
    I2 = p2 ** (1 / p2) * sigma2 * (p2 / (p1 * delta ** (2 / p1))) * S
    return I1, I2


def eq_4_6_smaller_p1(delta: Num, p1: Num, sigma2: Num, p2: Num) -> Pair:
    S = series(lambda k: (-1) ** k * delta**k / (factorial(k) * (1 + p1 * k)) * Gamma(1 / p1 + (1 + p1 * k) / p2))
    I1 = p2 ** (1 / p2) * sigma2 * (delta ** (-1 / p1) / p1 * Gamma(1 / p1) * Gamma(1 / p2) + S)
    I2 = p2 ** (1 / p2) * sigma2 * (-S)
    return I1, I2


def eq_4_6_smaller_p1_corrected(delta: Num, p1: Num, sigma2: Num, p2: Num) -> Pair:
    S = series(lambda k: (-1) ** k * delta**k / (factorial(k) * (1 + p1 * k)) * Gamma(1 / p2 + (1 + p1 * k) / p2))
    I1 = p2 ** (1 / p2) * sigma2 * S
    I2 = p2 ** (1 / p2) * sigma2 * (delta ** (-1 / p1) / p1 * Gamma(1 / p1) * Gamma(1 / p2) - S)
    return I1, I2


def symbols_of_4_7(sigma1: Num, p1: Num) -> Pair:
    """Its p and sigma_p. The printed (4.7) doesn't say whose scale that is, and is given the strength's."""
    return p1, sigma1


def eq_4_7(delta: Num, p: Num, sigma_p: Num) -> Pair:
    F = hyp2f1(1 / p, 2 / p, 1 + 1 / p, -1 / delta)
    I1 = p ** (1 / p - 1) * sigma_p * delta ** (-2 / p) * (delta ** (1 / p) * Gamma(1 / p) ** 2 - p * Gamma(2 / p) * F)
    I2 = p ** (1 / p) * sigma_p * delta ** (-2 / p) * Gamma(2 / p) * F
    return I1, I2


def eq_4_7_corrected(delta: Num, p: Num, sigma2: Num) -> Pair:
    F = hyp2f1(1 / p, 2 / p, 1 + 1 / p, -1 / delta)
    I1 = p ** (1 / p - 1) * sigma2 * delta ** (-2 / p) * (delta ** (1 / p) * Gamma(1 / p) ** 2 - p * Gamma(2 / p) * F)
    I2 = p ** (1 / p) * sigma2 * delta ** (-2 / p) * Gamma(2 / p) * F
    return I1, I2


def eq_5_3(I1: Num, I2: Num, phi1: Num, alpha1: Num, alpha2: Num) -> Num:
    R = 1 / 4 + (I1 + I2) / (4 * phi1**alpha1 * Gamma(alpha1) * Gamma(alpha2))
    return R


def eq_5_4(phi1: Num, alpha1: Num, phi2: Num, alpha2: Num) -> Pair:
    I1 = phi2**alpha1 * integral(lambda y: y ** (alpha1 - 1) * exp(-phi2 * y / phi1) * Gamma_upper(alpha2, y), [0, inf])
    I2 = phi2**alpha1 * integral(lambda y: y ** (alpha1 - 1) * exp(-phi2 * y / phi1) * gamma_lower(alpha2, y), [0, inf])
    return I1, I2


def eq_5_5(phi1: Num, alpha1: Num, phi2: Num, alpha2: Num) -> Pair:
    F = hyp2f1(alpha2, alpha1 + alpha2, 1 + alpha2, -phi1 / phi2)
    I1 = (
        phi1**alpha1 * Gamma(alpha1) * Gamma(alpha2)
        - phi1 ** (alpha1 + alpha2) * Gamma(alpha1 + alpha2) / (alpha2 * phi2**alpha2) * F
    )
    I2 = phi1 ** (alpha1 + alpha2) * Gamma(alpha1 + alpha2) / (alpha2 * phi2**alpha2) * F
    return I1, I2


def eq_7_4(n1: int, n2: int, j: int = 0) -> Num:
    """As printed, j is never given a value."""
    R = (
        (1 - 1 / 2 * fsum(sargan_coefficient(j, n1) * factorial(j) for i in range(n1 + 1)))
        * fsum(sargan_coefficient(j, n2) * factorial(j) for i in range(n2 + 1))
    )
    return R


def eq_7_4_corrected(n1: int, n2: int) -> Num:
    R = (
        (1 - 1 / 2 * fsum(sargan_coefficient(j, n1) * factorial(j) for j in range(n1 + 1)))
        * fsum(sargan_coefficient(j, n2) * factorial(j) for j in range(n2 + 1))
    )
    return R


def sargan_unequal_rates(theta1: Num, alpha1: Num, n1: int, theta2: Num, alpha2: Num, n2: int) -> Num:
    """The finite sum that section 7 says doesn't exist. The chapter derives it."""
    d = abs(theta1 - theta2)

    def T(j: int, n: int) -> Num:
        return fsum(sargan_coefficient(k, n) * factorial(k) for k in range(j, n + 1))

    def M(i: int, a: Num, b: Num, m: int) -> Num:
        return fsum(
            sargan_coefficient(k, m) * factorial(k + i) * b ** (k + 1)
            * ((-1) ** i / (b - a) ** (k + i + 1) + 1 / (b + a) ** (k + i + 1))
            for k in range(m + 1)
        )

    def Q(a: Num, n: int, b: Num, m: int) -> Num:
        return (
            exp(-a * d) / 4
            * fsum(
                T(j, n) * a**j
                * fsum(d ** (j - i) / (factorial(i) * factorial(j - i)) * M(i, a, b, m) for i in range(j + 1))
                for j in range(n + 1)
            )
        )

    P = Q(alpha1, n1, alpha2, n2) + Q(alpha2, n2, alpha1, n1)
    R = P if theta1 <= theta2 else 1 - P
    return R


def sargan_equal_rates(theta1: Num, alpha1: Num, n1: int, theta2: Num, n2: int) -> Num:
    n = n1 + n2 + 1
    P = 1 / 2 * fsum(sargan_coefficient(k, n) * Gamma_upper(k + 1, alpha1 * abs(theta1 - theta2)) for k in range(n + 1))
    R = P if theta1 <= theta2 else 1 - P
    return R


def compound_cdf(theta1: Num, alpha1: Num, beta1: Num) -> Function:
    """The F1 of (8.3)."""
    return lambda x: eq_8_2(x, theta1, alpha1, beta1)


def eq_8_3(F1: Function, I1: Num, I2: Num, I3: Num, alpha1: Num, beta1: Num, theta2: Num) -> Num:
    R = 1 - F1(theta2) + alpha1 * beta1 / 4 * (I1 + I2 - I3)
    return R


def eq_8_3_corrected(F1: Function, I1: Num, I2: Num, I3: Num, alpha1: Num, beta1: Num, theta2: Num) -> Num:
    """For theta1 > theta2."""
    R = 1 - F1(theta2) + alpha1 * beta1 / 4 * (I1 - I2 - I3)
    return R


def eq_8_4(theta1: Num, alpha1: Num, beta1: Num, theta2: Num, alpha2: Num, beta2: Num) -> tuple[Num, Num, Num]:
    a = min(theta1, theta2)
    b = max(theta1, theta2)
    I1 = integral(
        lambda x: (1 + beta1 * (theta1 - x)) ** -(1 + alpha1) * (1 + beta2 * (theta2 - x)) ** -alpha2,
        [-inf, a], power_tails=True,
    )
    I2 = integral(
        lambda x: (1 + beta1 * abs(x - theta1)) ** -(1 + alpha1) * (1 + beta2 * abs(x - theta2)) ** -alpha2, [a, b]
    )
    I3 = integral(
        lambda x: (1 + beta1 * (x - theta1)) ** -(1 + alpha1) * (1 + beta2 * (x - theta2)) ** -alpha2,
        [b, inf], power_tails=True,
    )
    return I1, I2, I3


def eq_8_5(theta1: Num, alpha1: Num, beta1: Num, theta2: Num, alpha2: Num, beta2: Num) -> Pair:
    d = theta2 - theta1
    I1 = (
        alpha1 * beta1 * (1 + beta2 * d) ** (1 - alpha2) / (4 * (alpha1 + alpha2) * beta2)
        * hyp2f1(1 + alpha1, 1, 1 + alpha1 + alpha2, 1 - beta1 / beta2 - beta1 * d)
    )
    I3 = (
        alpha1 * (1 + beta1 * d) ** -alpha1 / (4 * (alpha1 + alpha2))
        * hyp2f1(alpha2, 1, 1 + alpha1 + alpha2, 1 - beta2 / beta1 - beta2 * d)
    )
    return I1, I3


def eq_8_5_corrected(theta1: Num, alpha1: Num, beta1: Num, theta2: Num, alpha2: Num, beta2: Num) -> Pair:
    d = theta2 - theta1
    I1 = (
        (1 + beta2 * d) ** (1 - alpha2) / ((alpha1 + alpha2) * beta2)
        * hyp2f1(1 + alpha1, 1, 1 + alpha1 + alpha2, 1 - beta1 / beta2 - beta1 * d)
    )
    I3 = (
        (1 + beta1 * d) ** -alpha1 / ((alpha1 + alpha2) * beta1)
        * hyp2f1(alpha2, 1, 1 + alpha1 + alpha2, 1 - beta2 / beta1 - beta2 * d)
    )
    return I1, I3


def laplace_parts(theta1: Num, phi1: Num, theta2: Num, phi2: Num) -> Num:
    """The R11 of (9.3). It is (2.3) and (2.4), in the form that has their limit at equal scales."""
    overtaken = any_two_piece(abs(theta1 - theta2), 0.5, phi1, phi1, 0.5, phi2, phi2)
    return 1 - overtaken if theta1 > theta2 else overtaken


def eq_9_3(p1: Num, p2: Num, R11: Num, R12: Num, R21: Num, R22: Num) -> Num:
    R = p1 * p2 * R11 + p1 * (1 - p2) * R12 + (1 - p1) * p2 * R21 + (1 - p1) * (1 - p2) * R22
    return R


def eq_9_4(theta1: Num, phi1: Num, sigma1: Num, theta2: Num, phi2: Num, sigma2: Num) -> Pair:
    R12 = (
        1 / (2 * phi1)
        * integral(lambda x: exp(-abs(x - theta1) / phi1) * Phi((x - theta2) / sigma2), [-inf, theta1, inf])
    )
    R21 = (
        1 / (2 * sqrt(2 * pi) * sigma1)
        * integral(lambda x: exp((x - theta2) / phi2 - (x - theta1) ** 2 / (2 * sigma1**2)), [-inf, theta2])
        + 1 / (sqrt(2 * pi) * sigma1)
        * integral(
            lambda x: (1 - 1 / 2 * exp((theta2 - x) / phi2)) * exp(-((x - theta1) ** 2) / (2 * sigma1**2)),
            [theta2, inf],
        )
    )
    return R12, R21


def eq_9_5(theta1: Num, sigma1: Num, theta2: Num) -> Num:
    """The paper gives it for sigma1 = sigma2."""
    R22 = 1 / 2 + 1 / 2 * (
        Phi((theta2 - theta1) / (sqrt(2) * sigma1)) ** 2 + Phi((theta1 - theta2) / (sqrt(2) * sigma1)) ** 2
    )
    return R22


def eq_9_5_corrected(theta1: Num, sigma1: Num, theta2: Num, sigma2: Num) -> Num:
    R22 = Phi((theta1 - theta2) / sqrt(sigma1**2 + sigma2**2))
    return R22


def eq_9_6(theta1: Num, phi1: Num, theta2: Num, sigma2: Num) -> Num:
    R12 = (
        1 / 2
        + 1 / 2 * exp((sigma2**2 - 2 * phi1 * (theta1 - theta2)) / (2 * (theta1 - theta2) ** 2))
        * Phi(sigma2 / (theta2 - theta1) + phi1 / sigma2)
        + 1 / 2 * exp((sigma2**2 + 2 * phi1 * (theta1 - theta2)) / (2 * (theta1 - theta2) ** 2))
        * Phi(sigma2 / (theta2 - theta1) - phi1 / sigma2)
    )
    return R12


def eq_9_6_corrected(theta1: Num, phi1: Num, theta2: Num, sigma2: Num) -> Num:
    R12 = (
        Phi((theta1 - theta2) / sigma2)
        - 1 / 2 * exp((sigma2**2 - 2 * phi1 * (theta1 - theta2)) / (2 * phi1**2))
        * Phi((theta1 - theta2) / sigma2 - sigma2 / phi1)
        + 1 / 2 * exp((sigma2**2 + 2 * phi1 * (theta1 - theta2)) / (2 * phi1**2))
        * Phi((theta2 - theta1) / sigma2 - sigma2 / phi1)
    )
    return R12


def eq_9_7(theta1: Num, sigma1: Num, theta2: Num, phi2: Num) -> Num:
    R21 = (
        1
        - Phi((theta2 - theta1) / sigma1)
        + 1 / 2 * exp((sigma1**2 + 2 * phi2 * (theta1 - theta2)) / (2 * phi2**2))
        * Phi((theta2 - theta1) / sigma1 - sigma1 / phi2)
        - 1 / 2 * exp((sigma1**2 + 2 * phi2 * (theta2 - theta1)) / (2 * phi2**2))
        * Phi_upper((theta2 - theta1) / sigma1 + sigma1 / phi2)
    )
    return R21
