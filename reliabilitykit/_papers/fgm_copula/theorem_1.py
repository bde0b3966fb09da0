"""Theorem 1 and its corollary by the paper's own route: every I is an H-function, and (24) is summed as a series."""

from collections.abc import Callable

import numpy as np

from ..._types import Array
from ..notation import Gamma, Num
from ..summation import EULER_TERMS, euler_sum
from .distributions import eq_16, eq_17
from .h_function import eq_11_corrected as I


def eq_23(alpha1: Num, beta1: Num, gamma1: Num, beta2: Num, gamma2: Num) -> Num:
    return 1 - gamma1 * beta1 ** (alpha1 / gamma1) / Gamma(alpha1 / gamma1) * I(alpha1, beta1, beta2, gamma1, gamma2)


def eq_24_terms(alpha1: Num, beta1: Num, gamma1: Num, beta2: Num, gamma2: Num, count: int = EULER_TERMS) -> Array:
    """Term r of both sums of (24), with their factors. Term 0 also holds the two integrals in front of them."""
    a = eq_16(alpha1, beta1, gamma1)

    def difference(s: Num) -> Num:
        return I(s, beta1, beta2, gamma1, gamma2) - I(s, beta1, 2 * beta2, gamma1, gamma2)

    terms = [-2 * a * eq_17(r, alpha1, beta1, gamma1) * difference(2 * alpha1 + gamma1 * r) for r in range(count)]
    terms[0] += difference(alpha1)
    return np.array([float(gamma1 * a * term) for term in terms])


def eq_24(
    alpha1: Num, beta1: Num, gamma1: Num, beta2: Num, gamma2: Num, summed: Callable[[Array], float] = euler_sum
) -> Num:
    return summed(eq_24_terms(alpha1, beta1, gamma1, beta2, gamma2))


def eq_26(theta1: Num, phi1: Num, theta2: Num, phi2: Num) -> Num:
    return 1 - theta1 * phi1 * I(phi1, theta1, theta2, phi1, phi2)


def eq_27(theta1: Num, phi1: Num, theta2: Num, phi2: Num) -> Num:
    def J(a: Num, b: Num) -> Num:
        return I(phi1, a, b, phi1, phi2)

    return (
        theta1
        * phi1
        * (2 * J(2 * theta1, theta2) + J(theta1, 2 * theta2) - 2 * J(2 * theta1, 2 * theta2) - J(theta1, theta2))
    )
