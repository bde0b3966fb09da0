"""The kernels of the Laplace paper that are neither two-piece exponentials nor transforms."""

from functools import cache
from math import comb

import numpy as np
from scipy import special

from .._special.arrays import HUGE
from .._types import Array, Moments, Real
from .base import Kernel, PerShape
from .pieces import Symmetric


class _Skew(Kernel):
    """The density 2 g(t) G(lam t), with g and G the standard Laplace density and cdf."""

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        (lam,) = shapes
        return np.where(t <= 0, (1 + lam) * t - np.log(2), np.log1p(-np.exp(-lam * t) / 2) - t)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        (lam,) = shapes
        # Right of zero, 1 - sf would cancel when lam is large and little mass lies on the left.
        return np.exp(-(1 + lam) * np.abs(t)) / (2 * (1 + lam)) - np.expm1(-np.maximum(t, 0))

    def sf(self, t: Array, *shapes: Real) -> Array:
        (lam,) = shapes
        return np.exp(-np.maximum(t, 0)) - np.exp(-(1 + lam) * np.abs(t)) / (2 * (1 + lam))

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        (lam,) = shapes
        rate = 1 + lam
        return -np.log(p) if upper else np.where(2 * rate * p < 1, np.log(2 * rate * p) / rate, p)

    def corners(self, *shapes: Real) -> Array:
        return np.zeros(1)

    def moments(self, *shapes: Real) -> Moments:
        (lam,) = shapes
        mean = lam * (2 + lam) / (1 + lam) ** 2
        return mean, 2 - mean**2


@cache
def sargan_weights(n: int) -> Array:
    """|T| is a gamma variable of shape k + 1 with these probabilities, k = 0 .. n."""
    return np.array([comb(2 * n - k, n) / 2 ** (2 * n - k) for k in range(n + 1)])


class _Sargan(Symmetric):
    """The sum of n + 1 standard Laplace variables. Density and tail are sums of Poisson terms, all positive."""

    def __init__(self, n: float) -> None:
        self.weights = sargan_weights(int(n))

    def _log_sum(self, t: Array, weights: Array) -> Array:
        t, total = np.minimum(np.abs(t), HUGE), np.full(np.shape(t), -np.inf)
        for k, weight in enumerate(weights):
            total = np.logaddexp(total, np.log(weight / 2) + special.xlogy(k, t) - special.gammaln(k + 1))
        return total - t

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        return self._log_sum(t, self.weights)

    def tail(self, t: Array, *shapes: Real) -> Array:
        return np.where(t == 0, 0.5, np.exp(self._log_sum(t, np.cumsum(self.weights[::-1])[::-1])))


class _SarganFamily(PerShape):
    def moments(self, *shapes: Real) -> Moments:
        (n,) = shapes
        return 0.0, 2 * (n + 1)


class _LaplaceNormal(Symmetric):
    """The shapes are the Laplace scale, the normal scale, and the Laplace part's weight."""

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        phi, sigma, p = shapes
        normal = np.log((1 - p) / (np.sqrt(2 * np.pi) * sigma)) - (t / sigma) ** 2 / 2
        return np.logaddexp(np.log(p / (2 * phi)) - np.abs(t) / phi, normal)

    def tail(self, t: Array, *shapes: Real) -> Array:
        phi, sigma, p = shapes
        return p * np.exp(-t / phi) / 2 + (1 - p) * special.ndtr(-t / sigma)

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        phi, sigma, weight = shapes
        return np.fmax(phi * np.log(weight / (2 * p)), -sigma * special.ndtri(np.minimum(p / (1 - weight), 0.5)))

    def moments(self, *shapes: Real) -> Moments:
        phi, sigma, p = shapes
        return 0.0, 2 * p * phi**2 + (1 - p) * sigma**2


SKEW_LAPLACE = _Skew()
SARGAN = _SarganFamily(_Sargan)
LAPLACE_NORMAL = _LaplaceNormal()
