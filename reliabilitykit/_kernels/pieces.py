"""Kernels assembled from pieces: two exponentials, a reflected half, a signed one."""

from collections.abc import Callable

import numpy as np

from .._special.arrays import piecewise
from .._types import Array, Ends, Moments, Real
from .base import Kernel


class TwoPiece(Kernel):
    """An exponential on each side of zero. The shapes are the left and right mass, then the left and right scale.

    Both masses are given, since either may be too small to recover from the other.
    """

    searches = False

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        p, q, left, right = shapes
        return np.where(t <= 0, np.log(p / left) + t / left, np.log(q / right) - t / right)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        p, q, left, right = shapes
        return np.where(t <= 0, p * np.exp(t / left), np.minimum(p - q * np.expm1(-t / right), 1))

    def ppf(self, p: Array, *shapes: Real) -> Array:
        mass, q, left, right = shapes
        return np.where(p <= mass, left * np.log(p / mass), -right * np.log1p((mass - p) / q))

    def sf(self, t: Array, *shapes: Real) -> Array:
        p, q, left, right = shapes
        return self.cdf(-t, q, p, right, left)

    def isf(self, p: Array, *shapes: Real) -> Array:
        mass, q, left, right = shapes
        return -self.ppf(p, q, mass, right, left)

    def corners(self, *shapes: Real) -> Array:
        return np.zeros(1)

    def moments(self, *shapes: Real) -> Moments:
        p, q, left, right = shapes
        return q * right - p * left, p * left**2 + q * right**2 + p * q * (left + right) ** 2


class Symmetric(Kernel):
    """A kernel that is symmetric about zero, given by the tail beyond each t >= 0."""

    def tail(self, t: Array, *shapes: Real) -> Array:
        raise NotImplementedError

    def sf(self, t: Array, *shapes: Real) -> Array:
        tail = self.tail(np.abs(t), *shapes)
        return np.where(t >= 0, tail, 1 - tail)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self.sf(-t, *shapes)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return 0.0 - self.isf(p, *shapes)

    def corners(self, *shapes: Real) -> Array:
        return np.zeros(1)


class Reflected(Symmetric):
    """A positive kernel with a random sign."""

    def __init__(self, half: Kernel) -> None:
        self.half, self.searches, self.exact = half, half.searches, half.exact

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        return self.half.logpdf(np.abs(t), *shapes) - np.log(2)

    def tail(self, t: Array, *shapes: Real) -> Array:
        return self.half.sf(t, *shapes) / 2

    def isf(self, p: Array, *shapes: Real) -> Array:
        return self.half.quantile(1 - 2 * p, 2 * p, *shapes)

    def doubt(self, t: Array, *shapes: Real) -> Array:
        return self.half.doubt(np.abs(t), *shapes) / 2

    def tail_index(self, *shapes: Real) -> Ends:
        _, right = self.half.tail_index(*shapes)
        return right, right

    def moments(self, *shapes: Real) -> Moments | None:
        if (known := self.half.moments(*shapes)) is None:
            return None
        mean, variance = known
        return 0.0, variance + mean**2


class Signed(Kernel):
    """A positive kernel times a sign. The shapes are the sign, 1 or -1, and then that kernel's."""

    def __init__(self, half: Kernel) -> None:
        self.half, self.searches = half, half.searches

    def _either(self, positive: Callable[..., Array], negative: Callable[..., Array], t: Array, *shapes: Real) -> Array:
        sign, *own = shapes
        return piecewise(np.asarray(sign > 0), positive, negative, t, *own)

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        sign, *own = shapes
        return self.half.logpdf(sign * t, *own)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self._either(self.half.cdf, lambda t, *own: self.half.sf(-t, *own), t, *shapes)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return self._either(self.half.sf, lambda t, *own: self.half.cdf(-t, *own), t, *shapes)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return self._either(self.half.ppf, lambda p, *own: -self.half.isf(p, *own), p, *shapes)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return self._either(self.half.isf, lambda p, *own: -self.half.ppf(p, *own), p, *shapes)

    def support(self, *shapes: Real) -> Ends:
        sign, *_ = shapes
        return np.where(sign > 0, 0.0, -np.inf), np.where(sign > 0, np.inf, 0.0)

    def moments(self, *shapes: Real) -> Moments | None:
        sign, *own = shapes
        known = self.half.moments(*own)
        return known and (sign * known[0], known[1])


TWO_PIECE = TwoPiece()
