"""The H-function's two series, and the integral I in its three forms: equations (7) to (12), and (43).

Equation (7) is the logistic paper's (3) with s replaced by -s, so both are `fox_h` with the same pairs.
"""

from functools import partial

from mpmath import exp, factorial, fprod, fsum, inf, mp, pi, rgamma

from ...notation import Gamma, HFunction, Num, Pairs, integral
from ...summation import Summation, Term, euler_series, series

# The formatter would put each factor on a line of its own.
# fmt: off

def eq_7(a: Pairs, b: Pairs, x: Num, c: Num) -> Num:
    """Along the line Re s = c."""

    def integrand(s: Num) -> Num:
        top = fprod(Gamma(bj - Bj * s) for bj, Bj in b[0]) * fprod(Gamma(1 - aj + Aj * s) for aj, Aj in a[0])
        bottom = fprod(Gamma(1 - bj + Bj * s) for bj, Bj in b[1]) * fprod(Gamma(aj - Aj * s) for aj, Aj in a[1])
        return top / bottom * x**s

    return integral(lambda t: integrand(mp.mpc(c, t)).real, [0, 1, 4, 12, 40, inf]) / pi


def separates(a: Pairs, b: Pairs, c: Num) -> bool:
    """Whether the line Re s = c has the poles of the first m factors on its right, and of the first n on its left."""
    return all(bj - Bj * c > 0 for bj, Bj in b[0]) and all(1 - aj + Aj * c > 0 for aj, Aj in a[0])


def eq_8_term(a: Pairs, b: Pairs, x: Num, h: int, nu: int) -> Num:
    bh, Bh = b[0][h]
    t = (bh + nu) / Bh
    first = fprod(Gamma(bj - Bj * t) for j, (bj, Bj) in enumerate(b[0]) if j != h)
    first *= fprod(rgamma(1 - bj + Bj * t) for bj, Bj in b[1])
    second = fprod(Gamma(1 - aj + Aj * t) for aj, Aj in a[0]) * fprod(rgamma(aj - Aj * t) for aj, Aj in a[1])
    return first * second * (-1) ** nu * x**t / (factorial(nu) * Bh)


def eq_8(a: Pairs, b: Pairs, x: Num) -> Num:
    return fsum(series(partial(eq_8_term, a, b, x, h)) for h in range(len(b[0])))


def eq_9_term(a: Pairs, b: Pairs, x: Num, h: int, nu: int) -> Num:
    ah, Ah = a[0][h]
    t = (1 - ah + nu) / Ah
    first = fprod(Gamma(1 - aj - Aj * t) for j, (aj, Aj) in enumerate(a[0]) if j != h)
    first *= fprod(rgamma(aj + Aj * t) for aj, Aj in a[1])
    second = fprod(Gamma(bj + Bj * t) for bj, Bj in b[0]) * fprod(rgamma(1 - bj - Bj * t) for bj, Bj in b[1])
    return first * second * (-1) ** nu * (1 / x) ** t / (factorial(nu) * Ah)


def eq_9(a: Pairs, b: Pairs, x: Num) -> Num:
    return fsum(series(partial(eq_9_term, a, b, x, h)) for h in range(len(a[0])))


def delta(a: Pairs, b: Pairs) -> Num:
    """The sum of the B less that of the A. What is left of it by the rounding of doubles counts as zero."""
    difference = fsum(B for part in b for _, B in part) - fsum(A for part in a for _, A in part)
    return difference if abs(difference) > 1e-14 else 0


def radius(a: Pairs, b: Pairs) -> Num:
    """The w of (8) and (9), as printed."""
    return fprod(A**A for part in a for _, A in part) / fprod(B**B for part in b for _, B in part)


def radius_corrected(a: Pairs, b: Pairs) -> Num:
    return fprod(B**B for part in b for _, B in part) / fprod(A**A for part in a for _, A in part)


def eq_10(s: Num, a: Num, b: Num, lam: Num, lam1: Num) -> Num:
    I_s = integral(lambda y: y ** (s - 1) * exp(-a * y**lam - b * y**lam1), [0, 1, 4, inf])
    return I_s


def eq_11(s: Num, a: Num, b: Num, lam: Num, lam1: Num, H: HFunction) -> Num:
    """A negative scale is outside (7). Taken literally, it makes Gamma(s/lam - u lam1/lam) a second factor in b."""
    return a ** (-s / lam) / lam * H([[], []], [[(0, 1), (s / lam, lam1 / lam)], []], b * a ** (-lam1 / lam))


def eq_11_corrected(s: Num, a: Num, b: Num, lam: Num, lam1: Num, H: HFunction) -> Num:
    return a ** (-s / lam) / lam * H([[(1 - s / lam, lam1 / lam)], []], [[(0, 1)], []], b * a ** (-lam1 / lam))


def eq_12(s: Num, a: Num, b: Num, lam: Num, lam1: Num, series: Summation = series) -> Num:
    I_s = (
        1 / lam * a ** (-s / lam)
        * series(lambda nu: Gamma((s + lam1 * nu) / lam) * (-b * a ** (-lam1 / lam)) ** nu / factorial(nu))
    )
    return I_s


def eq_12_exchanged(s: Num, a: Num, b: Num, lam: Num, lam1: Num, series: Summation = series) -> Num:
    """The other expansion, which is (9) applied to (11)."""
    I_s = (
        1 / lam1 * b ** (-s / lam1)
        * series(lambda nu: Gamma((s + lam * nu) / lam1) * (-a * b ** (-lam / lam1)) ** nu / factorial(nu))
    )
    return I_s


def eq_12_converges(s: Num, a: Num, b: Num, lam: Num, lam1: Num) -> bool:
    """By Stirling's formula the terms go as (nu!)^(lam1/lam - 1), and at lam1 = lam as nu^(s/lam - 1) (-b/a)^nu."""
    if lam1 != lam:
        return lam1 < lam
    return b < a or (b == a and s < lam)


def eq_12_exchanged_converges(s: Num, a: Num, b: Num, lam: Num, lam1: Num) -> bool:
    return eq_12_converges(s, b, a, lam1, lam)


def accelerated(term: Term) -> Num:
    """The sum of an alternating series that converges, however slowly: next to the edge of (12)'s range, say."""
    try:
        return series(term)
    except ArithmeticError:
        unit = abs(term(0))
        if abs(total := euler_series(lambda nu: term(nu) / unit)) < 0.01:  # ten decimals would be too few digits
            raise
        return unit * total


def eq_43(t: Num, a: Num, lam: Num) -> Num:
    I_t = 1 / lam * a ** (-t / lam) * Gamma(t / lam)
    return I_t
