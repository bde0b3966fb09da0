"""Equations (1) to (19) as printed. `sigma`, `mu` and `b` are lists where the paper has vectors."""

from collections.abc import Sequence

from mpmath import exp, fprod, inf, j, mp, pi

from ..._special.fox_h import fox_h
from ..._types import Array
from ..notation import Gamma, Num, integral

Vector = Sequence[Num] | Array
#: [the first n or m pairs, the rest], as `fox_h` takes them.
Pairs = list[list[tuple[Num, Num]]]


def eq_1(x: Num, sigma: Num, mu: Num) -> Num:
    return exp(-(x - mu) / sigma) / (sigma * (1 + exp(-(x - mu) / sigma)) ** 2)


def eq_2(x: Num, sigma: Num, mu: Num) -> Num:
    return 1 / (1 + exp(-(x - mu) / sigma))


def gamma_ratio(a: Pairs, b: Pairs, s: Num) -> Num:
    top = fprod(Gamma(bj + Bj * s) for bj, Bj in b[0]) * fprod(Gamma(1 - aj - Aj * s) for aj, Aj in a[0])
    return top / (fprod(Gamma(1 - bj - Bj * s) for bj, Bj in b[1]) * fprod(Gamma(aj + Aj * s) for aj, Aj in a[1]))


def eq_3(a: Pairs, b: Pairs, z: Num, c: Num) -> Num:
    return mp.quad(lambda t: (gamma_ratio(a, b, c + j * t) * z ** -(c + j * t)).real, [0, 1, 4, 12, 40]) / pi


def eq_4(a: Pairs, b: Pairs, c: Num, s: Num, z: Num) -> Num:
    return c**-s * gamma_ratio(a, b, s) * z**-s


def eq_4_corrected(a: Pairs, b: Pairs, c: Num, s: Num) -> Num:
    return c**-s * gamma_ratio(a, b, s)


def eq_6(y: Num, sigma: Num, mu: Num, b: Num) -> Num:
    return eq_2(y, b * sigma, b * mu) if b > 0 else eq_2(y, -b * sigma, b * mu)


def eq_7(t: Num, sigma: Num, mu: Num, b: Num) -> Num:
    limits = [mu * b + k * sigma * abs(b) for k in (-60, -25, -8, -2, 2, 8, 25, 60)]
    return integral(lambda x: exp(j * t * x) * eq_1(x, sigma * abs(b), mu * b), limits)


def eq_8(t: Num, sigma: Num, mu: Num, b: Num) -> Num:
    return exp(j * t * b * mu) * mp.quad(
        lambda r: r ** (-j * t * sigma * abs(b)) * (1 - r) ** (j * t * sigma * abs(b)), [0, 1]
    )


def eq_9(a: Num, b: Num) -> Num:
    return integral(lambda r: r ** (a - 1) * (1 - r) ** (b - 1), [0, 1])


def eq_10(t: Num, sigma: Num, mu: Num, b: Num) -> Num:
    return exp(j * t * b * mu) * Gamma(1 - j * t * sigma * abs(b)) * Gamma(1 + j * t * sigma * abs(b))


def eq_11(t: Num, sigma: Vector, mu: Vector, b: Vector) -> Num:
    return fprod(eq_10(t, *term) for term in zip(sigma, mu, b, strict=True))


def eq_12(x: Num, sigma: Vector, mu: Vector, b: Vector) -> Num:
    """The integrand at -t is the conjugate of that at t."""
    return mp.quad(lambda t: (exp(-j * t * x) * eq_11(t, sigma, mu, b)).real, [0, 1, 3, 8, inf]) / pi


def _scales(sigma: Vector, b: Vector) -> list[Num]:
    """A weight of zero gives the factor Gamma(1) Gamma(1), and is left out."""
    return [s * abs(w) for s, w in zip(sigma, b, strict=True) if w]


def eq_13(x: Num, sigma: Vector, mu: Vector, b: Vector) -> Num:
    A = _scales(sigma, b)
    return fox_h([[(0, s) for s in A], []], [[(1, s) for s in A], []], exp(x - mp.fdot(b, mu)))


def eq_15(x: Num, sigma: Vector, mu: Vector, b: Vector) -> Num:
    A = _scales(sigma, b)
    return fox_h([[*((0, s) for s in A), (1, 1)], []], [[(1, s) for s in A], [(0, 1)]], exp(x - mp.fdot(b, mu)))


def eq_16(mu1: Num, sigma1: Num, mu2: Num, sigma2: Num) -> Num:
    return fox_h([[(0, sigma1), (0, sigma2), (1, 1)], []], [[(1, sigma1), (1, sigma2)], [(0, 1)]], exp(mu2 - mu1))


def eq_17(a: Pairs, b: Pairs, z: Num, k: Num) -> Num:
    a, b = ([[(shift, k * scale) for shift, scale in part] for part in pairs] for pairs in (a, b))
    return k * fox_h(a, b, z**k)


def eq_18(mu1: Num, sigma1: Num, mu2: Num, sigma2: Num) -> Num:
    a = [[(0, sigma2 / sigma1), (0, 1), (1, 1 / sigma1)], []]
    return fox_h(a, [[(1, sigma2 / sigma1), (1, 1)], [(0, 1 / sigma1)]], exp((mu2 - mu1) / sigma1)) / sigma1


def eq_19(mu1: Num, sigma1: Num, mu2: Num, sigma2: Num) -> Num:
    a = [[(0, sigma2 / sigma1), (0, 1), (1, 1)], []]
    return fox_h(a, [[(1, sigma2 / sigma1), (1, 1)], [(0, 1)]], exp((mu2 - mu1) / sigma1))
