"""Equations (1) to (24) as printed, and the remarks in the text. Lists stand where the paper has vectors."""

import math
from collections.abc import Sequence

from mpmath import exp, fdot, fprod, inf, j, mp, pi

from ..notation import Gamma, HFunction, NotConverged, Num, Pairs, integral

Vector = Sequence[Num]

#: The constants of (22) and (23), in the order of `fitted_curve`.
D_CONSTANTS = 0.208, 0.757, 2.020, 0.670
R_CONSTANTS = 0.023, 2.410, 1.044, 0.591

# The formatter would put each factor on a line of its own.
# fmt: off


def eq_1(x: Num, sigma: Num, mu: Num) -> Num:
    f = exp(-(x - mu) / sigma) / (sigma * (1 + exp(-(x - mu) / sigma)) ** 2)
    return f


def eq_2(x: Num, sigma: Num, mu: Num) -> Num:
    F = 1 / (1 + exp(-(x - mu) / sigma))
    return F


def _gamma_ratio(a: Pairs, b: Pairs, s: Num) -> Num:
    (a_first, a_rest), (b_first, b_rest) = a, b
    return (
        fprod(Gamma(bj + Bj * s) for bj, Bj in b_first) * fprod(Gamma(1 - aj - Aj * s) for aj, Aj in a_first)
        / (fprod(Gamma(1 - bj - Bj * s) for bj, Bj in b_rest) * fprod(Gamma(aj + Aj * s) for aj, Aj in a_rest))
    )


def eq_3(a: Pairs, b: Pairs, z: Num, c: Num) -> Num:
    """Up the line Re s = c. Below the real axis the integrand is the conjugate of that above."""
    if abs(_gamma_ratio(a, b, c + 1e6 * j)) > 1e-30 * abs(_gamma_ratio(a, b, c + j)):
        raise NotConverged("the integrand doesn't die away along the line")
    return integral(lambda t: (_gamma_ratio(a, b, c + j * t) * z ** -(c + j * t)).real, [0, 1, 4, 12, 40, inf]) / pi


def separates(a: Pairs, b: Pairs, c: Num) -> bool:
    """Whether the line Re s = c has the poles of the first m factors on its left, and of the first n on its right."""
    return all(bj + Bj * c > 0 for bj, Bj in b[0]) and all(1 - aj - Aj * c > 0 for aj, Aj in a[0])


def eq_4(a: Pairs, b: Pairs, c: Num, s: Num, z: Num) -> Num:
    return c**-s * _gamma_ratio(a, b, s) * z**-s


def eq_4_corrected(a: Pairs, b: Pairs, c: Num, s: Num) -> Num:
    return c**-s * _gamma_ratio(a, b, s)


def eq_5(b: Vector, X: Vector) -> Num:
    return fdot(b, X)


def eq_6(y: Num, sigma: Num, mu: Num, b: Num) -> Num:
    return eq_2(y, b * sigma, b * mu) if b > 0 else eq_2(y, -b * sigma, b * mu)


def eq_7(t: Num, sigma: Num, mu: Num, b: Num) -> Num:
    reach = 3 * mp.dps  # in scales: the density beyond it is below the working precision
    limits = [mu * b + k * sigma * abs(b) for k in (-reach, -25, -8, -2, 2, 8, 25, reach)]
    return integral(lambda x: exp(j * t * x) * eq_1(x, sigma * abs(b), mu * b), limits)


def eq_8(t: Num, sigma: Num, mu: Num, b: Num) -> Num:
    phi = (
        exp(j * t * b * mu)
        * integral(lambda r: r ** (-j * t * sigma * abs(b)) * (1 - r) ** (j * t * sigma * abs(b)), [0, 1])
    )
    return phi


def eq_9(a: Num, b: Num) -> Num:
    """Each half is taken from its own end, where the integrand may be infinite."""
    return (
        integral(lambda r: r ** (a - 1) * (1 - r) ** (b - 1), [0, 0.5])
        + integral(lambda rest: (1 - rest) ** (a - 1) * rest ** (b - 1), [0, 0.5])
    )


def eq_10(t: Num, sigma: Num, mu: Num, b: Num) -> Num:
    phi = exp(j * t * b * mu) * Gamma(1 - j * t * sigma * abs(b)) * Gamma(1 + j * t * sigma * abs(b))
    return phi


def eq_11(t: Num, sigma: Vector, mu: Vector, b: Vector) -> Num:
    return fprod(eq_10(t, *term) for term in zip(sigma, mu, b, strict=True))


def eq_12(x: Num, sigma: Vector, mu: Vector, b: Vector) -> Num:
    """The integrand at -t is the conjugate of that at t."""
    return integral(lambda t: (exp(-j * t * x) * eq_11(t, sigma, mu, b)).real, [0, 1, 3, 8, inf]) / pi


def eq_12_as_described(x: Num, sigma: Vector, mu: Vector, b: Vector) -> Num:
    """The sentence after (12) calls sigma the means, and mu the scale parameters."""
    return eq_12(x, mu, sigma, b)


def without_zero_weights(sigma: Vector, mu: Vector, b: Vector) -> tuple[Vector, Num]:
    """The scales A of (13) and (15), and their centre. A weight of zero gives Gamma(1) Gamma(1), and is left out."""
    return [s * abs(w) for s, w in zip(sigma, b, strict=True) if w], fdot(b, mu)


def eq_13(x: Num, A: Vector, m: Num, H: HFunction) -> Num:
    return H([[(0, s) for s in A], []], [[(1, s) for s in A], []], exp(x - m))


def eq_13_for_any_weights(x: Num, sigma: Vector, mu: Vector, b: Vector) -> Num:
    """(13) with every term left in, by the contour integral that defines it."""
    A = [s * abs(w) for s, w in zip(sigma, b, strict=True)]
    return eq_13(x, A, fdot(b, mu), lambda a, b, z: eq_3(a, b, z, c=0))


def eq_14(x: Num, A: Vector, m: Num, H: HFunction) -> Num:
    """By Gauss's rule, on panels as wide as the largest scale. The density is negligible beyond the last."""
    unit, spread = max(A), sum(A)
    low, high = min(x, m) - 40 * spread, min(x, m + 40 * spread)
    panels = int((high - low) / unit) + 1
    width, (nodes, weights) = (high - low) / panels, mp.gauss_quadrature(12, "legendre")
    scales = [s / unit for s in A]  # by (17), which keeps the arguments inside a double
    arguments = [float(exp((low + width * (k + (1 + node) / 2) - m) / unit)) for k in range(panels) for node in nodes]
    densities = H([[(0, s) for s in scales], []], [[(1, s) for s in scales], []], arguments)
    return width / (2 * unit) * fdot(list(weights) * panels, densities)


def eq_15(x: Num, A: Vector, m: Num, H: HFunction) -> Num:
    return H([[*((0, s) for s in A), (1, 1)], []], [[(1, s) for s in A], [(0, 1)]], exp(x - m))


def eq_16(mu1: Num, sigma1: Num, mu2: Num, sigma2: Num, H: HFunction) -> Num:
    return H([[(0, sigma1), (0, sigma2), (1, 1)], []], [[(1, sigma1), (1, sigma2)], [(0, 1)]], exp(mu2 - mu1))


def eq_16_with_v1_as_printed(sigma1: Num, mu2: Num, sigma2: Num, H: HFunction) -> Num:
    """Section 4.2 has v1 = mu2 - mu2."""
    return eq_16(mu2, sigma1, mu2, sigma2, H)


def eq_16_exchanged(mu1: Num, sigma1: Num, mu2: Num, sigma2: Num, H: HFunction) -> Num:
    """P(Y < X), which is the reliability if X is the strength, as the introduction has it."""
    return eq_16(mu2, sigma2, mu1, sigma1, H)


def eq_17(a: Pairs, b: Pairs, z: Num, k: Num, H: HFunction) -> Num:
    a, b = ([[(shift, k * scale) for shift, scale in part] for part in pairs] for pairs in (a, b))
    return k * H(a, b, z**k)


def eq_18(mu1: Num, sigma1: Num, mu2: Num, sigma2: Num, H: HFunction) -> Num:
    a = [[(0, sigma2 / sigma1), (0, 1), (1, 1 / sigma1)], []]
    b = [[(1, sigma2 / sigma1), (1, 1)], [(0, 1 / sigma1)]]
    return 1 / sigma1 * H(a, b, exp((mu2 - mu1) / sigma1))


def eq_19(mu1: Num, sigma1: Num, mu2: Num, sigma2: Num, H: HFunction) -> Num:
    a = [[(0, sigma2 / sigma1), (0, 1), (1, 1)], []]
    b = [[(1, sigma2 / sigma1), (1, 1)], [(0, 1)]]
    return H(a, b, exp((mu2 - mu1) / sigma1))


def eq_20(mu1: Num, sigma1: Num, mu2: Num) -> Num:
    v1 = exp((mu1 - mu2) / sigma1)
    return v1


def eq_21(v1: Num, d: Num, r: Num) -> Num:
    R = (1 - d) * ((1 - 2 * d) / (2 - 2 * d)) ** (v1**r) + d
    return R


def fitted_curve(v2: Num, level: float, height: float, rate: float, shift: float) -> Num:
    """The shape of (22) and (23). It is plain arithmetic, so that the repeat of the fit can use it too."""
    return level + height * math.e ** (-rate / (shift + v2)) * (shift + v2) ** -1.5


def eq_22(v2: Num) -> Num:
    return fitted_curve(v2, *D_CONSTANTS)


def eq_23(v2: Num) -> Num:
    return fitted_curve(v2, *R_CONSTANTS)


def ratios(mu1: Num, sigma1: Num, mu2: Num, sigma2: Num) -> tuple[Num, Num]:
    """The v1 and v2 of (24)."""
    if mu1 <= mu2:
        return exp((mu1 - mu2) / sigma1), sigma2 / sigma1
    return exp((mu2 - mu1) / sigma2), sigma1 / sigma2


def eq_24(mu1: Num, sigma1: Num, mu2: Num, sigma2: Num) -> Num:
    v1, v2 = ratios(mu1, sigma1, mu2, sigma2)
    d, r = eq_22(v2), eq_23(v2)
    return eq_21(v1, d, r) if mu1 <= mu2 else 1 - d - (1 - d) * ((1 - 2 * d) / (2 - 2 * d)) ** (v1**r)


def one_half() -> Num:
    R = 1 / 2
    return R


def estimator(count: int) -> Num:
    """The sum of the indicators."""
    return count


def estimator_corrected(count: int, draws: int) -> Num:
    return count / draws
