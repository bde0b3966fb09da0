"""The mean and variance of a kernel that has no formula for them, and the knowledge of when they don't exist."""

import numpy as np
from scipy import special

from .._checks import warn
from .._special import panels
from .._types import Array, Real
from .base import Kernel, Law

_REACH = 30.0
_EDGES = np.arange(0, _REACH + 1, 3.0)


def _half(kernel: Kernel, shapes: tuple[float, ...], centre: float, power: int, sign: int) -> float:
    """E|T - centre|^power over the half of the distribution below (sign -1) or above (+1) its median."""
    left, right = kernel.tail_index(*shapes)
    index = float(right if sign > 0 else left)
    if index <= power * (1 + 1e-15):
        return np.inf

    def distance(z: Array) -> Array:
        return np.abs(kernel.at_score(sign * z, *shapes) - centre)

    def integrand(case: Array, z: Array) -> tuple[Array, Array]:
        return np.exp(power * np.log(distance(z)) - z * z / 2) / np.sqrt(2 * np.pi), np.zeros(len(z))

    reach = _REACH
    if not kernel.exact:  # stay where the tail is known to a few digits
        z = _EDGES[2:]
        sound = kernel.doubt(kernel.at_score(sign * z, *shapes), *shapes) < 1e-4 * special.ndtr(-z)
        reach = float(z[max(np.cumprod(sound).sum() - 1, 0)])
    edges = _EDGES[reach >= _EDGES]
    (total,), (error,), _ = panels.integrate(integrand, np.zeros(edges.size - 1, int), edges[:-1], edges[1:], 1)
    # Past the last panel the quantile grows as p^-growth, and the rest of the integral has a closed form.
    z = np.array([reach - 2, reach - 1, reach])
    log_p, log_q = special.log_ndtr(-z), np.log(distance(z))
    growth = np.nan_to_num(-np.diff(log_q) / np.diff(log_p))
    if index < np.inf:
        growth = np.array([growth[1], 1 / index])
    if not np.isfinite(total) or power * growth.max() > 1 - 1e-6:
        warn(f"the moment of order {power} seems not to exist: the tail is too heavy as far out as it can be followed")
        return np.inf
    rest = np.exp(power * log_q[-1] + log_p[-1]) / (1 - power * growth)
    if error + 10 * abs(rest[1] - rest[0]) > 1e-8 * total:
        warn(f"the moment of order {power} is uncertain: it depends on the tail beyond where it can be followed")
    return total + rest[1]


def moment(kernel: Kernel, shapes: tuple[Real, ...], order: int) -> Array:
    """The mean (order 1) or the variance (order 2). A mean that diverges on both sides is NaN."""
    known = kernel.moments(*shapes)
    if known is not None:
        mean, variance = known
        return np.asarray(mean if order == 1 else variance, float)

    def one(*values: float) -> float:
        median = float(kernel.at_score(np.array(0.0), *values))
        if kernel.mirror is not None and median > 0.75:  # next to the upper end, only 1 - T has the digits
            flipped = float(moment(kernel.mirror, values, order))
            return 1 - flipped if order == 1 else flipped
        mean = median + _half(kernel, values, median, 1, +1) - _half(kernel, values, median, 1, -1)
        if order == 1:
            return mean
        return sum(_half(kernel, values, mean, 2, sign) for sign in (-1, +1)) if np.isfinite(mean) else np.inf

    return np.vectorize(one, otypes=[float])(*shapes) if shapes else np.asarray(one())


def moment_of(law: Law, order: int) -> Array:
    """The same for a law, in its shape."""
    value = moment(law.kernel, law.shapes, order) * law.scale**order + (law.loc if order == 1 else 0)
    return np.broadcast_to(value, law.shape)
