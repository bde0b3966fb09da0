"""Infinite series. One that hasn't settled raises NotConverged: a partial sum is never handed back as its value."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from mpmath import mp

from .._types import Array
from .notation import Num

_MOST_TERMS = 600
_MOST_DIGITS = 150
#: How many terms along each axis `euler_sum` wants.
EULER_TERMS = 34


class NotConverged(ArithmeticError):
    """The series diverges, or doesn't settle within the terms and digits that are allowed for it."""


def series(term: Callable[[int], Num]) -> Num:
    """The ordinary sum of term(0), term(1), ..., in as many digits as its cancellation needs."""
    for digits in (mp.dps + 10, _MOST_DIGITS):
        with mp.workdps(digits):
            total, largest, small = mp.zero, mp.zero, 0
            for k in range(_MOST_TERMS):
                value = term(k)
                total, largest = total + value, max(largest, abs(value))
                small = small + 1 if abs(value) < 1e-18 * abs(total) else 0
                if small == 5:
                    break
            else:
                raise NotConverged(f"the terms are still of size {mp.nstr(abs(value), 2)} after {_MOST_TERMS}")
            if largest * mp.eps < 1e-18 * abs(total):
                return total
    raise NotConverged(f"the terms cancel by more than {_MOST_DIGITS} digits")


@cache
def _weights(order: int, size: int) -> Array:
    with mp.workdps(40):
        chances = [mp.mpf(math.comb(order, k) * 2**k) / 3**order for k in range(order + 1)]
        return np.array([mp.fsum(chances[r + 1 :]) for r in range(size)])


def _weighted(terms: Array, order: int) -> Array:
    """Terms that are mpmath numbers keep their precision."""
    for index in np.ix_(*map(range, terms.shape)):
        terms = terms * _weights(order, index.size).astype(terms.dtype)[index]
    return terms


def euler_mean(terms: Array, order: int) -> Num:
    """Euler's mean (E, 1/2) of the partial sums up to this order, along every axis.

    Term r gets the weight P(Binomial(order, 2/3) > r). For the terms (-x)^r with 0 <= x <= 1, and so for any mixture
    of them, the error falls as 3^-order.
    """
    return mp.fsum(_weighted(terms, order).flat)


def euler_sum(terms: Array) -> Num:
    """The Euler sum of a single or double series, to ten decimals, from its first EULER_TERMS terms."""
    if not np.isfinite(terms.astype(float)).all():
        raise NotConverged("the terms overflow")
    means = [euler_mean(terms, len(terms) - back) for back in (0, 1, 2)]
    # Truncation, and the rounding of terms that are doubles.
    doubt = max(means) - min(means) + 1e-15 * np.linalg.norm(_weighted(terms.astype(float), len(terms)))
    if not doubt < 1e-10:
        raise NotConverged(f"the Euler means still differ in the first ten decimals after {len(terms)} terms")
    return means[0]
