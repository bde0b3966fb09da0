"""Adaptive Clenshaw-Curtis quadrature of many integrals at once.

The rule includes each panel's ends. A step in a monotone integrand therefore can't hide between a panel's edge and
its first node, as it can with Gauss-Kronrod, and no list of break points is needed.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from .._types import Array

_DEGREE = 24
NODES = -np.cos(np.pi * np.arange(_DEGREE + 1) / _DEGREE)
#: values @ TO_COEFFICIENTS gives the Chebyshev coefficients of their interpolant.
TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(NODES, _DEGREE)).T
_WEIGHTS = TO_COEFFICIENTS @ chebyshev.chebval(1.0, chebyshev.chebint(np.eye(_DEGREE + 1), lbnd=-1))
_RULE = np.column_stack([_WEIGHTS, TO_COEFFICIENTS[:, -5:]])

_ERROR_TERMS = np.r_[0.0, np.ones(5)]

TOLERANCE = 3e-12
_MOST_ROUNDS = 32
_MOST_PANELS = 4000

#: (case, nodes) -> (values, noise): one row of nodes per panel, and the mean uncertainty of each row's values.
Integrand = Callable[[Array, Array], tuple[Array, Array]]


def nodes(low: Array, high: Array) -> Array:
    return ((low + high) / 2)[:, None] + ((high - low) / 2)[:, None] * NODES


def apply_rule(values: Array, width: Array) -> tuple[Array, Array]:
    """Each panel's integral, and its error as the size of the interpolant's last five coefficients."""
    sums = values @ _RULE
    return sums[:, 0] * width / 2, np.abs(sums) @ _ERROR_TERMS * width


def split(low: Array, high: Array, parts: int) -> tuple[Array, Array]:
    edges = low[:, None] + (high - low)[:, None] * (np.arange(parts + 1) / parts)
    edges[:, -1] = high
    return edges[:, :-1].ravel(), edges[:, 1:].ravel()


def integrate(
    integrand: Integrand, case: Array, low: Array, high: Array, count: int, tolerance: float = TOLERANCE
) -> tuple[Array, Array, Array]:
    """Integrate `count` non-negative functions, each over the panels that `case` assigns to it.

    Returns the integrals, the error of the rule, and the error inherited from the integrand's noise. An infinite
    noise is the integrand's way to ask for a finer panel.
    """
    total, error, inherited, used = (np.zeros(count) for _ in range(4))
    for depth in range(_MOST_ROUNDS):
        if not case.size:
            break
        width = high - low
        values, noise = integrand(case, nodes(low, high))
        area, rough = apply_rule(values, width)
        noise = noise * width
        allowed = tolerance * (total + np.bincount(case, area, count)) + 1e-305
        again = (rough > allowed[case] + np.minimum(noise, 3e5 * tolerance * area)) | np.isinf(noise)
        if unsettled := np.count_nonzero(again):
            again &= (used[case] < _MOST_PANELS) & (depth < _MOST_ROUNDS - 1)
            area, rough, noise = (np.where(again, 0.0, part) for part in (area, rough, noise))
        for sums, part in ((total, area), (error, rough), (inherited, noise)):
            sums += np.bincount(case, part, count)
        if not unsettled:
            break
        # What two halvings haven't settled is a kink or a step, and quarters reach it in half the rounds.
        parts = 2 if depth < 2 else 4
        case = np.repeat(case[again], parts)
        low, high = split(low[again], high[again], parts)
        used += np.bincount(case, minlength=count)
    return total, error, inherited
