"""The H-function's two series, and the integral I in its three forms: equations (7) to (12), and (43).

Equation (7) is the logistic paper's (3) with s replaced by -s, so both are `fox_h` with the same pairs.
"""

from functools import partial
from typing import Any

import numpy as np
from mpmath import exp, factorial, fprod, fsum, inf, mp, pi, rgamma
from scipy import special

from ..._special.fox_h import fox_h
from ..._types import Array
from ..notation import Gamma, Num, integral
from ..summation import series

#: [the first n or m pairs, the rest], as `fox_h` takes them.
Pairs = list[list[tuple[Num, Num]]]


def eq_7(a: Pairs, b: Pairs, x: Num, c: Num) -> Num:
    """Along the line Re s = c."""

    def integrand(s: Num) -> Num:
        top = fprod(Gamma(bj - Bj * s) for bj, Bj in b[0]) * fprod(Gamma(1 - aj + Aj * s) for aj, Aj in a[0])
        bottom = fprod(Gamma(1 - bj + Bj * s) for bj, Bj in b[1]) * fprod(Gamma(aj - Aj * s) for aj, Aj in a[1])
        return top / bottom * x**s

    return mp.quad(lambda t: integrand(mp.mpc(c, t)).real, [0, 1, 4, 12, 40]) / pi


def eq_8_term(a: Pairs, b: Pairs, x: Num, h: int, nu: int) -> Num:
    t = (b[0][h][0] + nu) / b[0][h][1]
    first = fprod(Gamma(bj - Bj * t) for j, (bj, Bj) in enumerate(b[0]) if j != h)
    first *= fprod(rgamma(1 - bj + Bj * t) for bj, Bj in b[1])
    second = fprod(Gamma(1 - aj + Aj * t) for aj, Aj in a[0]) * fprod(rgamma(aj - Aj * t) for aj, Aj in a[1])
    return first * second * (-1) ** nu * x**t / (factorial(nu) * b[0][h][1])


def eq_8(a: Pairs, b: Pairs, x: Num) -> Num:
    return fsum(series(partial(eq_8_term, a, b, x, h)) for h in range(len(b[0])))


def eq_9_term(a: Pairs, b: Pairs, x: Num, h: int, nu: int) -> Num:
    t = (1 - a[0][h][0] + nu) / a[0][h][1]
    first = fprod(Gamma(1 - aj - Aj * t) for j, (aj, Aj) in enumerate(a[0]) if j != h)
    first *= fprod(rgamma(aj + Aj * t) for aj, Aj in a[1])
    second = fprod(Gamma(bj + Bj * t) for bj, Bj in b[0]) * fprod(rgamma(1 - bj - Bj * t) for bj, Bj in b[1])
    return first * second * (-1) ** nu * (1 / x) ** t / (factorial(nu) * a[0][h][1])


def eq_9(a: Pairs, b: Pairs, x: Num) -> Num:
    return fsum(series(partial(eq_9_term, a, b, x, h)) for h in range(len(a[0])))


def radius(a: Pairs, b: Pairs) -> Num:
    """The w of (8) and (9), as printed."""
    return fprod(A**A for _, A in a[0] + a[1]) / fprod(B**B for _, B in b[0] + b[1])


def radius_corrected(a: Pairs, b: Pairs) -> Num:
    return fprod(B**B for _, B in b[0] + b[1]) / fprod(A**A for _, A in a[0] + a[1])


def eq_10(s: Num, a: Num, b: Num, lam: Num, lam1: Num) -> Num:
    return integral(lambda y: y ** (s - 1) * exp(-a * y**lam - b * y**lam1), [0, 1, 4, inf])


def eq_11(s: Num, a: Num, b: Num, lam: Num, lam1: Num) -> Num:
    """A negative scale is outside (7). Taken literally, it makes Gamma(s/lam - u lam1/lam) a second factor in b."""
    return a ** (-s / lam) / lam * fox_h([[], []], [[(0, 1), (s / lam, lam1 / lam)], []], b * a ** (-lam1 / lam))


def eq_11_corrected(s: Any, a: Any, b: Any, lam: Any, lam1: Any) -> Any:
    return a ** (-s / lam) / lam * fox_h([[(1 - s / lam, lam1 / lam)], []], [[(0, 1)], []], b * a ** (-lam1 / lam))


def eq_12(s: Num, a: Num, b: Num, lam: Num, lam1: Num) -> Num:
    I_s = (
        1
        / lam
        * a ** (-s / lam)
        * series(lambda nu: Gamma((s + lam1 * nu) / lam) * (-b * a ** (-lam1 / lam)) ** nu / factorial(nu))
    )
    return I_s


def eq_12_exchanged(s: Num, a: Num, b: Num, lam: Num, lam1: Num) -> Num:
    """The other expansion, which is (9) applied to (11)."""
    I_s = (
        1
        / lam1
        * b ** (-s / lam1)
        * series(lambda nu: Gamma((s + lam * nu) / lam1) * (-a * b ** (-lam / lam1)) ** nu / factorial(nu))
    )
    return I_s


def eq_12_converges(s: Num, a: Num, b: Num, lam: Num, lam1: Num) -> bool:
    """By Stirling's formula the terms go as (nu!)^(lam1/lam - 1), and at lam1 = lam as nu^(s/lam - 1) (-b/a)^nu."""
    return bool((lam1, b, s) < (lam, a, lam))


def eq_43(t: Any, a: Any, lam: Any) -> Any:
    return a ** (-t / lam) * special.gamma(float(t / lam)) / lam


def integral_i(s: float, a: Array, b: Array, lam: float, lam1: float) -> Array:
    """I for arrays of a and b: by the corrected (11), or by (43) where one of them is zero."""
    both = (a > 0) & (b > 0)
    with np.errstate(divide="ignore"):
        out = np.where(b == 0, eq_43(s, a, lam), eq_43(s, b, lam1))
    out[both] = eq_11_corrected(s, a[both], b[both], lam, lam1)
    return out
