"""R for the two-piece exponential families of sections 2, 3 and 10, as printed, beside the corrections."""

from mpmath import exp

from ...notation import Num

# The formatter would put each factor, and each half of 1 / 2, on a line of its own.
# fmt: off


def eq_2_3(theta1: Num, phi1: Num, theta2: Num, phi2: Num) -> Num:
    R = (
        phi1**2 / (2 * (phi1**2 - phi2**2)) * exp((theta1 - theta2) / phi1)
        - phi2**2 / (2 * (phi1**2 - phi2**2)) * exp((theta1 - theta2) / phi2)
    )
    return R


def eq_2_4(theta1: Num, phi1: Num, theta2: Num, phi2: Num) -> Num:
    R = (
        1
        + phi1**2 / (2 * (phi2**2 - phi1**2)) * exp((theta2 - theta1) / phi1)
        - phi2**2 / (2 * (phi2**2 - phi1**2)) * exp((theta2 - theta1) / phi2)
    )
    return R


def eq_3_3(theta1: Num, phi1: Num, psi1: Num, theta2: Num, phi2: Num, psi2: Num) -> Num:
    R = (
        1 / 4 * (2 + psi2 / (phi1 - psi2) - phi2 / (phi1 + phi2)) * exp((theta1 - theta2) / phi1)
        + 1 / 4 * (psi2 / (psi1 + psi2) - psi2 / (phi1 - psi2)) * exp((theta1 - theta2) / psi2)
    )
    return R


def eq_3_4(theta1: Num, phi1: Num, psi1: Num, theta2: Num, phi2: Num, psi2: Num) -> Num:
    R = (
        1
        - 1 / 4 * (2 + phi2 / (phi2 - psi1) - psi2 / (psi1 + psi2)) * exp((theta2 - theta1) / psi1)
        - 1 / 4 * (phi2 / (phi1 + phi2) + phi2 / (phi2 - psi1)) * exp((theta2 - theta1) / phi2)
    )
    return R


def eq_3_4_corrected(theta1: Num, phi1: Num, psi1: Num, theta2: Num, phi2: Num, psi2: Num) -> Num:
    R = (
        1
        - 1 / 4 * (2 - phi2 / (phi2 - psi1) - psi2 / (psi1 + psi2)) * exp((theta2 - theta1) / psi1)
        - 1 / 4 * (phi2 / (phi1 + phi2) + phi2 / (phi2 - psi1)) * exp((theta2 - theta1) / phi2)
    )
    return R


def eq_3_7(theta1: Num, phi1: Num, p1: Num, theta2: Num, phi2: Num, p2: Num) -> Num:
    R = (
        p1 * exp(-theta1 * phi1)
        - p2 * exp(-theta2 * phi2)
        + (1 - p1) * (1 - p2 * phi1 / (phi1 - phi2) - (1 - p2) * phi1 / (phi1 + phi2)) * exp(phi1 * (theta1 - theta2))
        + p2 * phi1 * (p1 / (phi1 + phi2) + (1 - p1) / (phi1 - phi2)) * exp(phi2 * (theta1 - theta2))
        - p1 * p2 * exp(-(theta1 * phi1 + theta2 * phi2))
    )
    return R


def eq_3_7_corrected(theta1: Num, phi1: Num, p1: Num, theta2: Num, phi2: Num, p2: Num) -> Num:
    R = (
        (1 - p1) * (1 - p2 * phi1 / (phi1 - phi2) - (1 - p2) * phi1 / (phi1 + phi2)) * exp(phi1 * (theta1 - theta2))
        + p2 * phi1 * (p1 / (phi1 + phi2) + (1 - p1) / (phi1 - phi2)) * exp(phi2 * (theta1 - theta2))
    )
    return R


def eq_3_8(theta1: Num, phi1: Num, p1: Num, theta2: Num, phi2: Num, p2: Num) -> Num:
    R = (
        1
        + p1 * exp(-theta1 * phi1)
        - p2 * exp(-theta2 * phi2)
        + p1 * (p2 * phi1 / (phi1 + phi2) + (1 - p2) * phi1 / (phi1 - phi2) - 1) * exp(phi1 * (theta2 - theta1))
        - (1 - p2) * phi1 * (p1 / (phi1 - phi2) + (1 - p1) / (phi1 + phi2)) * exp(phi2 * (theta2 - theta1))
        - p1 * p2 * exp(-(theta1 * phi1 + theta2 * phi2))
    )
    return R


def eq_3_8_corrected(theta1: Num, phi1: Num, p1: Num, theta2: Num, phi2: Num, p2: Num) -> Num:
    R = (
        1
        + p1 * (p2 * phi1 / (phi1 + phi2) + (1 - p2) * phi1 / (phi1 - phi2) - 1) * exp(phi1 * (theta2 - theta1))
        - (1 - p2) * phi1 * (p1 / (phi1 - phi2) + (1 - p1) / (phi1 + phi2)) * exp(phi2 * (theta2 - theta1))
    )
    return R


def eq_3_11(theta1: Num, alpha1: Num, theta2: Num, alpha2: Num) -> Num:
    R = (
        (1 - alpha1) * (1 + alpha1 * alpha2 / (1 - alpha1 - alpha2) - alpha1 * (1 - alpha2) / (alpha1 + alpha2))
        * exp(alpha1 * (theta1 - theta2))
        - alpha1 * alpha2 * (1 - alpha1) / ((1 - alpha1 - alpha2) * (2 - alpha1 - alpha2))
        * exp((1 - alpha2) * (theta1 - theta2))
    )
    return R


def eq_3_12(theta1: Num, alpha1: Num, theta2: Num, alpha2: Num) -> Num:
    R = (
        1
        + alpha1
        * ((1 - alpha1) * (1 - alpha2) / (1 - alpha1 - alpha2) + (1 - alpha1) * alpha2 / (2 - alpha1 - alpha2) - 1)
        * exp((1 - alpha1) * (theta2 - theta1))
        - alpha1 * (1 - alpha1) * (1 - alpha2) / ((alpha1 + alpha2) * (1 - alpha1 - alpha2))
        * exp(alpha2 * (theta2 - theta1))
    )
    return R


def eq_3_15(theta1: Num, sigma1: Num, k1: Num, theta2: Num, sigma2: Num, k2: Num) -> Num:
    R = (
        (
            1 / (1 + k1**2)
            + sigma1 * sigma2 * k2**3 / ((1 + k2**2) * (sigma1 - k1 * k2 * sigma2))
            - sigma1 * sigma2 / ((1 + k2**2) * (sigma1 * k2 + sigma2 * k1))
        )
        * exp(k1 * (theta1 - theta2) / sigma1)
        + sigma1 * sigma2 * k2**3 / (1 + k2**2)
        * (k1 / (sigma1 * k1 + sigma2 * k2) - 1 / (sigma1 - k1 * k2 * sigma2))
        * exp((theta1 - theta2) / (sigma2 * k2))
    )
    return R


def eq_3_15_corrected(theta1: Num, sigma1: Num, k1: Num, theta2: Num, sigma2: Num, k2: Num) -> Num:
    c = k1 / (sigma1 * (1 + k1**2))
    R = (
        (
            1 / (1 + k1**2)
            + c * sigma1 * sigma2 * k2**3 / ((1 + k2**2) * (sigma1 - k1 * k2 * sigma2))
            - c * sigma1 * sigma2 / ((1 + k2**2) * (sigma1 * k2 + sigma2 * k1))
        )
        * exp(k1 * (theta1 - theta2) / sigma1)
        + c * sigma1 * sigma2 * k2**3 / (1 + k2**2)
        * (k1 / (sigma1 * k1 + sigma2 * k2) - 1 / (sigma1 - k1 * k2 * sigma2))
        * exp((theta1 - theta2) / (sigma2 * k2))
    )
    return R


def eq_3_16(theta1: Num, sigma1: Num, k1: Num, theta2: Num, sigma2: Num, k2: Num) -> Num:
    R = (
        1
        + k1
        * (
            sigma1 * sigma2 * k2**3 / ((1 + k2**2) * (sigma1 * k1 + sigma2 * k2))
            + sigma1 * sigma2 / ((1 + k2**2) * (sigma2 - sigma1 * k1 * k2))
            - k1 / (1 + k1**2)
        )
        * exp((theta2 - theta1) / (sigma1 * k1))
        - sigma1 * sigma2 / (1 + k2**2) * (k1 / (sigma2 - sigma1 * k1 * k2) + 1 / (sigma2 * k1 + sigma1 * k2))
        * exp(k2 * (theta2 - theta1) / sigma2)
    )
    return R


def eq_3_16_corrected(theta1: Num, sigma1: Num, k1: Num, theta2: Num, sigma2: Num, k2: Num) -> Num:
    c = k1 / (sigma1 * (1 + k1**2))
    R = (
        1
        + k1
        * (
            c * sigma1 * sigma2 * k2**3 / ((1 + k2**2) * (sigma1 * k1 + sigma2 * k2))
            + c * sigma1 * sigma2 / ((1 + k2**2) * (sigma2 - sigma1 * k1 * k2))
            - k1 / (1 + k1**2)
        )
        * exp((theta2 - theta1) / (sigma1 * k1))
        - c * sigma1 * sigma2 / (1 + k2**2) * (k1 / (sigma2 - sigma1 * k1 * k2) + 1 / (sigma2 * k1 + sigma1 * k2))
        * exp(k2 * (theta2 - theta1) / sigma2)
    )
    return R


def eq_3_19(phi1: Num, lam1: Num, phi2: Num, lam2: Num) -> Num:
    R = (
        phi1 / (phi1 + phi2)
        - 1 / (2 * (1 + lam1))
        + phi2 / (2 * (phi1 + (1 + lam1) * phi2))
        + phi2 / (2 * (1 + lam2) * ((1 + lam2) * phi1 + phi2))
    )
    return R


def equal_skew_scales(lam1: Num, lam2: Num) -> Num:
    """What (3.19) becomes when phi1 = phi2."""
    R = 1 / 2 - 1 / (2 * (1 + lam1) * (2 + lam1)) + 1 / (2 * (1 + lam2) * (2 + lam2))
    return R


def eq_10_2_below(alpha1: Num, beta1: Num, alpha2: Num, beta2: Num) -> Num:
    R = (
        alpha2**2 * beta2 ** (alpha1 / alpha2) / (2 * beta1 * (alpha2**2 - alpha1**2))
        - alpha1**2 * beta1 ** (-alpha2 / alpha1) * beta2 / (2 * (alpha2**2 - alpha1**2))
    )
    return R


def eq_10_2_above(alpha1: Num, beta1: Num, alpha2: Num, beta2: Num) -> Num:
    R = (
        1
        - alpha1**2 * beta1 ** (alpha2 / alpha1) / (2 * beta2 * (alpha1**2 - alpha2**2))
        + alpha2**2 * beta1 * beta2 ** (-alpha1 / alpha2) / (2 * (alpha1**2 - alpha2**2))
    )
    return R


def any_two_piece(d: Num, p1: Num, u1: Num, v1: Num, p2: Num, u2: Num, v2: Num) -> Num:
    """The failure probability for d = theta1 - theta2 >= 0, from each left mass p, left scale u and right scale v."""
    S = (u1 * exp(-d / u1) - v2 * exp(-d / v2)) / (u1 - v2) if abs(u1 - v2) > 0 else (1 + d / u1) * exp(-d / u1)
    P_f = (
        p1 * (1 - p2) * S
        + (1 - p1) * (1 - p2) * v2 / (v1 + v2) * exp(-d / v2)
        + p1 * p2 * u1 / (u1 + u2) * exp(-d / u1)
    )
    return P_f
