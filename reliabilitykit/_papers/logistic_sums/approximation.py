"""The elementary approximation of section 4.2, and the curve fit that it came from, repeated."""

from typing import Any

import numpy as np
from scipy import optimize

from ..._families.logistic_sum import LogisticSum
from ..._types import Array
from ..rows import printed_numbers

#: The paper's values of v1. It doesn't list its hundred values of v2, so we space them evenly over its range.
V1, V2 = np.arange(101) / 100, np.arange(1, 101) / 10


def constants(name: str) -> list[float]:
    """The four printed constants of "d" or of "r"."""
    return [float(value) for value in printed_numbers(__package__)[name]]


def eq_21(v1: Any, d: Any, r: Any) -> Any:
    return (1 - d) * ((1 - 2 * d) / (2 - 2 * d)) ** (v1**r) + d


def eq_22_or_23(v2: Any, level: float, height: float, rate: float, shift: float) -> Any:
    return level + height * np.exp(-rate / (shift + v2)) * (shift + v2) ** -1.5


def printed_d_and_r(v2: Any) -> tuple[Any, Any]:
    return eq_22_or_23(v2, *constants("d")), eq_22_or_23(v2, *constants("r"))


def eq_24(mu1: float, sigma1: float, mu2: float, sigma2: float) -> float:
    if mu1 <= mu2:
        return eq_21(np.exp((mu1 - mu2) / sigma1), *printed_d_and_r(sigma2 / sigma1))
    return approximate_complement((mu1 - mu2) / sigma2, sigma1 / sigma2)


def approximate_complement(gap: Any, v2: Any) -> Any:
    """1 minus (21) at v1 = exp(-gap). This is the second branch of (24), regrouped so that it doesn't cancel."""
    d, r = printed_d_and_r(v2)
    return -(1 - d) * np.expm1(np.exp(-r * gap) * np.log((1 - 2 * d) / (2 - 2 * d)))


def exact_complement(gap: Any, v2: float) -> Array:
    """1 - R at mu2 - mu1 = gap, sigma1 = 1 and sigma2 = v2."""
    return LogisticSum([0, 0], [1, v2]).sf(gap)


def gaps(v1: Array) -> Array:
    with np.errstate(divide="ignore"):
        return -np.log(v1)


def errors(gap: Array, v2: Array) -> Array:
    """(24) less the exact R, with a row for each v2."""
    return np.array([exact_complement(gap, w) - approximate_complement(gap, w) for w in v2])


def refit() -> dict[str, tuple[Array, Array]]:
    """For "d" and "r": the least-squares value at each of V2, and the constants of (22) or (23) fitted to those."""
    tight = {"xtol": 1e-14, "ftol": 1e-14}
    values = [
        optimize.curve_fit(eq_21, V1, 1 - exact_complement(gaps(V1), w), printed_d_and_r(w), **tight)[0] for w in V2
    ]
    return {
        name: (column, optimize.curve_fit(eq_22_or_23, V2, column, constants(name), **tight)[0])
        for name, column in zip("dr", np.transpose(values), strict=True)
    }
