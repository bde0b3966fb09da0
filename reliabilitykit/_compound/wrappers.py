"""Kernels that only pass questions on: to a reflected kernel, to a moved one, or to the nearer of two halves."""

from functools import lru_cache

import numpy as np

from .._kernels.base import Kernel
from .._kernels.moments import moment
from .._special.arrays import piecewise
from .._types import Array, Ends, Moments, Real
from .lazy import lazy


class _Wrapper(Kernel):
    """shift + stretch * T, for the T of another kernel. A subclass says which of its shapes are which."""

    def __init__(self, inner: Kernel) -> None:
        self.inner = inner
        self.exact, self.basis, self.searches = inner.exact, inner.basis, inner.searches

    def _unpack(self, shapes: tuple[Real, ...]) -> tuple[Real, Real, tuple[Real, ...]]:
        """The shift, the stretch, and the inner kernel's shapes."""
        raise NotImplementedError

    def _at(self, method: str, t: Array, shapes: tuple[Real, ...]) -> Array:
        shift, stretch, own = self._unpack(shapes)
        return getattr(self.inner, method)((t - shift) / stretch, *own)

    def _point(self, method: str, p: Array, shapes: tuple[Real, ...]) -> Array:
        shift, stretch, own = self._unpack(shapes)
        return shift + stretch * getattr(self.inner, method)(p, *own)

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        _, stretch, _ = self._unpack(shapes)
        return self._at("logpdf", t, shapes) - np.log(np.abs(stretch))

    def doubt(self, t: Array, *shapes: Real) -> Array:
        return self._at("doubt", t, shapes)

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        return self._at("density_doubt", t, shapes)

    def corners(self, *shapes: Real) -> Array:
        shift, stretch, own = self._unpack(shapes)
        return shift + stretch * self.inner.corners(*own)

    def support(self, *shapes: Real) -> Ends:
        shift, stretch, own = self._unpack(shapes)
        first, second = (shift + stretch * end for end in self.inner.support(*own))
        return np.minimum(first, second), np.maximum(first, second)

    def moments(self, *shapes: Real) -> Moments:
        shift, stretch, own = self._unpack(shapes)
        return shift + stretch * moment(self.inner, own, 1), stretch**2 * moment(self.inner, own, 2)


class Opposite(_Wrapper):
    """origin - T, with the same shapes."""

    def __init__(self, inner: Kernel, origin: float) -> None:
        super().__init__(inner)
        self.origin = origin

    def _unpack(self, shapes: tuple[Real, ...]) -> tuple[Real, Real, tuple[Real, ...]]:
        return self.origin, -1.0, shapes

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self.inner.sf(self.origin - t, *shapes)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return self.inner.cdf(self.origin - t, *shapes)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return self._point("isf", p, shapes)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return self._point("ppf", p, shapes)

    def tail_index(self, *shapes: Real) -> Ends:
        left, right = self.inner.tail_index(*shapes)
        return right, left


@lru_cache(maxsize=256)
def negated(kernel: Kernel) -> Kernel:
    """The kernel of -T, with the same shapes."""
    return kernel.inner if isinstance(kernel, Opposite) and kernel.origin == 0 else Opposite(kernel, 0.0)


class Moved(_Wrapper):
    """The shapes are the shift, the shift of the mirror, a positive stretch, and then the inner kernel's."""

    def __init__(self, inner: Kernel, is_mirror: bool = False) -> None:
        super().__init__(inner)
        self.is_mirror = is_mirror

    def _unpack(self, shapes: tuple[Real, ...]) -> tuple[Real, Real, tuple[Real, ...]]:
        shift, mirror_shift, stretch, *own = shapes
        return mirror_shift if self.is_mirror else shift, stretch, tuple(own)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self._at("cdf", t, shapes)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return self._at("sf", t, shapes)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return self._point("ppf", p, shapes)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return self._point("isf", p, shapes)

    def tail_index(self, *shapes: Real) -> Ends:
        *_, own = self._unpack(shapes)
        return self.inner.tail_index(*own)


class Half(Kernel):
    """A kernel that need only serve up to about its median, and has no sf or isf."""

    #: The lower end of the support, and the index of that tail.
    end: float
    index: float

    @property
    def top(self) -> float:
        """The point up to which it serves."""
        raise NotImplementedError


class Joined(Kernel):
    """A T from two halves: the lower one of T, and the lower one of width - T. Each has its own end's digits."""

    exact = False

    def __init__(self, lower: Half, upper: Half, width: float) -> None:
        self.lower, self.upper, self.width, self.basis = lower, upper, width, lower.basis

    def _either(self, method: str, t: Array) -> Array:
        below, above = getattr(self.lower, method), getattr(self.upper, method)
        return piecewise(t <= self.lower.top, below, lambda t: above(self.width - t), t)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return piecewise(t <= self.lower.top, self.lower.cdf, lambda t: 1 - self.upper.cdf(self.width - t), t)

    def sf(self, t: Array, *shapes: Real) -> Array:
        is_low = t <= self.lower.top
        return piecewise(is_low, lambda t: 1 - self.lower.cdf(t), lambda t: self.upper.cdf(self.width - t), t)

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        return self._either("logpdf", t)

    def doubt(self, t: Array, *shapes: Real) -> Array:
        return self._either("doubt", t)

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        return self._either("density_doubt", t)

    @lazy
    def _mass_below(self) -> float:
        return float(self.lower.cdf(np.array(self.lower.top)))

    def _from_above(self, p: Array) -> Array:
        return self.width - self.upper.ppf(p)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return piecewise(p <= self._mass_below, self.lower.ppf, lambda p: self._from_above(1 - p), p)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return piecewise(p < 1 - self._mass_below, self._from_above, lambda p: self.lower.ppf(1 - p), p)

    def corners(self, *shapes: Real) -> Array:
        return self.lower.corners()

    def support(self, *shapes: Real) -> Ends:
        return self.lower.end, self.width - self.upper.end

    def tail_index(self, *shapes: Real) -> Ends:
        return self.lower.index, self.upper.index

    def moments(self, *shapes: Real) -> Moments | None:
        return self.lower.moments()
