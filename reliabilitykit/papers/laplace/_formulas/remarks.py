"""What the paper says between its equations, as formulas."""

from mpmath import log, mp

from ...notation import Num
from . import densities as d
from .two_piece import eq_3_3


def one_half() -> Num:
    R = 1 / 2
    return R


def mcgill_with_equal_scales(x: Num, theta: Num, phi: Num) -> Num:
    return d.eq_3_1(x, theta, phi, psi=phi)


def hinkley_revankar_at_1(x: Num, theta: Num, phi: Num) -> Num:
    return d.eq_3_13(x, theta, phi, k=mp.one)


def subbotin_at_1(x: Num, theta: Num, phi: Num) -> Num:
    return d.eq_4_1(x, theta, phi, p=mp.one)


def reflected_gamma_at_1(x: Num, theta: Num, phi: Num) -> Num:
    return d.eq_5_1(x, theta, phi, alpha=mp.one)


def double_weibull_at_1(x: Num, theta: Num, phi: Num) -> Num:
    return d.eq_6_1(x, theta, phi, c=mp.one)


def compound_limit(x: Num, theta: Num) -> Num:
    with mp.workdps(50):
        return d.eq_8_1(x, theta, alpha=mp.mpf(1e15), beta=1 / mp.mpf(1e15))


def eq_3_3_with_equal_scales(theta1: Num, phi1: Num, theta2: Num, phi2: Num) -> Num:
    return eq_3_3(theta1, phi1, phi1, theta2, phi2, phi2)


def skew_density(x: Num, phi: Num, lam: Num) -> Num:
    return 2 * d.eq_2_1(x, 0, phi) * d.eq_2_2(lam * x, 0, phi)


def subbotin_moments(mu: Num, sigma: Num) -> tuple[Num, Num]:
    """What the paper says E(X) and E(|X - mu|^p)^(1/p) are."""
    return mu, sigma


def lb_cdf(x: Num, alpha: Num, beta: Num) -> Num:
    return d.eq_2_2(log(beta) + alpha * log(x / (1 * x)), 0, 1)


def lb_cdf_corrected(x: Num, alpha: Num, beta: Num) -> Num:
    return d.eq_2_2(log(beta) + alpha * log(x / (1 - x)), 0, 1)
