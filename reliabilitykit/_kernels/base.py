"""What every kernel offers, and the law loc + scale * T that is built on one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._special.arrays import EPS, HUGE, groups, halfway, log_of, piecewise, select, shape_of
from .._types import Array, Ends, Index, Moments, Real


class Kernel:
    """A standard variable T. Every method takes the shape parameters as trailing arrays, and broadcasts.

    A subclass gives logpdf, cdf and sf, valid on the whole line and each accurate where it is small. `ppf` and `isf`
    are asked only for probabilities up to a half.
    """

    #: For a T that ends at 1, the kernel of 1 - T with the same shapes. It keeps the digits next to that end.
    mirror: "Kernel | None" = None
    #: False if `doubt` can be more than rounding.
    exact = True
    #: What a kernel that isn't exact rests on, for messages.
    basis = "density"
    #: Where the density jumps, if that is the same for all shapes. The quadrature cuts its panels there.
    breaks: Array = np.empty(0)
    #: True if a quantile needs a search.
    searches = True

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        raise NotImplementedError

    def cdf(self, t: Array, *shapes: Real) -> Array:
        raise NotImplementedError

    def sf(self, t: Array, *shapes: Real) -> Array:
        raise NotImplementedError

    def support(self, *shapes: Real) -> Ends:
        return -np.inf, np.inf

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return self.search(p, False, self.guess(p, False, *shapes), *shapes)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return self.search(p, True, self.guess(p, True, *shapes), *shapes)

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        """Where the search for a quantile starts."""
        return -np.log(2 * p) if upper else np.log(2 * p)

    def doubt(self, t: Array, *shapes: Real) -> Array:
        """A bound on the absolute error of the smaller of cdf(t) and sf(t), beyond rounding."""
        return np.zeros(np.shape(t))

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        """The relative error of the density, where that is the slope of a cdf and no formula."""
        return np.zeros(np.shape(t))

    def corners(self, *shapes: Real) -> Array:
        """The points inside the support at which one member's density is not smooth. Naming them only saves time."""
        return self.breaks

    def tail_index(self, *shapes: Real) -> Ends:
        """The a for which each tail falls as |t|^-a: inf for a lighter tail, NaN if it isn't known."""
        return np.inf, np.inf

    def moments(self, *shapes: Real) -> Moments | None:
        """The mean and the variance, if there is a formula for them."""
        return None

    def logcdf(self, t: Array, *shapes: Real) -> Array:
        return log_of(self.cdf(t, *shapes), self.sf(t, *shapes))

    def logsf(self, t: Array, *shapes: Real) -> Array:
        return log_of(self.sf(t, *shapes), self.cdf(t, *shapes))

    def quantile(self, below: Array, above: Array, *shapes: Real) -> Array:
        """The point with these two tail probabilities, found from the smaller."""
        return piecewise(below <= above, self.ppf, self.isf, np.minimum(below, above), *shapes)

    def at_score(self, z: Array, *shapes: Real) -> Array:
        """The quantile at probability Phi(z)."""
        return piecewise(z <= 0, self.ppf, self.isf, special.ndtr(-np.abs(z)), *shapes)

    def search(self, p: Array, upper: bool, start: Array, *shapes: Real) -> Array:
        """Solve tail(t) = p by Newton's method on log(tail), halving a bracket whenever that does badly."""
        shape = shape_of(p, start, *shapes)
        live = np.ones(shape, bool)
        p, t, low, high = (
            np.array(np.broadcast_to(a, shape), float).ravel() for a in (p, start, *self.support(*shapes))
        )
        shapes = tuple(select(a, live) for a in shapes)
        tail, sign = (self.sf, -1.0) if upper else (self.cdf, 1.0)
        out = np.where(p == 0, high if upper else low, np.nan)
        low, high = np.maximum(low, -HUGE), np.minimum(high, HUGE)
        t = np.where((t > low) & (t < high), t, halfway(low, high))
        index, previous, live = np.arange(p.size), np.full(p.size, np.inf), p > 0
        for _ in range(200):
            if not live.any():
                break
            index, p, t, low, high, previous = (a[live] for a in (index, p, t, low, high, previous))
            shapes = tuple(select(a, live) for a in shapes)
            value = tail(t, *shapes)
            miss = sign * np.log(value / p)
            low, high = np.where(miss < 0, t, low), np.where(miss > 0, t, high)
            step = np.where(miss == 0, 0.0, miss * np.exp(np.log(value) - self.logpdf(t, *shapes)))
            new, middle = t - step, halfway(low, high)
            inside = (new >= low) & (new <= high)
            # Convergence is quadratic, so the step taken from a miss of 1e-9 lands within rounding.
            found = (np.abs(miss) < 1e-9) | ((np.abs(step) < EPS * np.abs(t)) & (step != 0))
            out[index] = np.where(found & inside, new, np.where(np.abs(t) > HUGE / 2, t * np.inf, t))
            live = ~found & (middle > low) & (middle < high) & ~np.isnan(miss)
            t = np.where(inside & (new != t) & (np.abs(miss) < 0.7 * previous), new, middle)
            previous = np.where(t == new, np.abs(miss), np.inf)
        return out.reshape(shape)


class ByMember(Kernel):
    """A family whose members are kernels of their own. `_each` puts each point to its member's method."""

    def _each(self, method: str, t: Array, *shapes: Real) -> Array:
        raise NotImplementedError

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        return self._each("logpdf", t, *shapes)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self._each("cdf", t, *shapes)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return self._each("sf", t, *shapes)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return self._each("ppf", p, *shapes)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return self._each("isf", p, *shapes)


class PerShape(ByMember):
    """A family whose members need setting up one at a time: `build` makes the kernel for one set of shapes."""

    def __init__(self, build: Callable[..., Kernel]) -> None:
        self.member = lru_cache(maxsize=256)(build)

    def _each(self, method: str, t: Array, *shapes: Real) -> Array:
        out = np.empty(shape_of(t, *shapes))
        t = np.broadcast_to(t, out.shape).ravel()
        if all(np.size(a) == 1 for a in shapes):
            member = self.member(*(np.asarray(a, float).item() for a in shapes))
            return getattr(member, method)(t).reshape(out.shape)
        columns = np.broadcast_arrays(*shapes)
        rows, label = np.unique(np.column_stack([a.ravel() for a in columns]), axis=0, return_inverse=True)
        label = np.broadcast_to(label.reshape(columns[0].shape), out.shape).ravel()
        for group in groups(label):
            out.flat[group] = getattr(self.member(*rows[label[group[0]]].tolist()), method)(t[group])
        return out


class _Zero(Kernel):
    """The constant 0. It has no density and no tails, so the engine treats a law on it apart."""

    def support(self, *shapes: Real) -> Ends:
        return 0.0, 0.0

    def at_score(self, z: Array, *shapes: Real) -> Array:
        return np.zeros_like(z)


FIXED = _Zero()
_HALF = np.array(0.5)


@dataclass(frozen=True, eq=False)
class Law:
    """The distribution of loc + scale * T, or an array of them. With the kernel FIXED, the number loc."""

    kernel: Kernel
    loc: Real = 0.0
    scale: Real = 1.0
    shapes: tuple[Real, ...] = ()

    @property
    def fixed(self) -> bool:
        return self.kernel is FIXED

    @property
    def shape(self) -> tuple[int, ...]:
        return shape_of(self.loc, self.scale, *self.shapes)

    def map(self, function: Callable[[Array], Array]) -> "Law":
        """This law with `function` applied to each parameter that is an array."""
        if not self.shape:
            return self
        parameters = self.loc, self.scale, *self.shapes
        loc, scale, *shapes = (function(a) if isinstance(a, np.ndarray) and a.ndim else a for a in parameters)
        return Law(self.kernel, loc, scale, tuple(shapes))

    def flat(self, shape: tuple[int, ...]) -> "Law":
        return self.map(lambda a: np.broadcast_to(a, shape).reshape(-1))

    def take(self, index: Index) -> "Law":
        return self.map(lambda a: a[index])

    def times(self, factor: Real) -> "Law":
        return replace(self, loc=self.loc * factor, scale=self.scale * factor)

    def standard(self, method: str, x: Real) -> Array:
        """One of the kernel's methods, at the point x of the law's own axis."""
        return getattr(self.kernel, method)((x - self.loc) / self.scale, *self.shapes)

    def logpdf(self, x: Real) -> Array:
        return self.standard("logpdf", x) - np.log(self.scale)

    def at_score(self, z: ArrayLike) -> Array:
        return self.loc + self.scale * self.kernel.at_score(np.asarray(z, float), *self.shapes)

    def median(self) -> Array:
        return self.loc + self.scale * self.kernel.ppf(_HALF, *self.shapes)

    def support(self) -> Ends:
        low, high = self.kernel.support(*self.shapes)
        return self.loc + self.scale * low, self.loc + self.scale * high

    def corners(self) -> Array:
        """Of a single law: its kernel's corners and its finite ends, in order."""
        found = np.r_[self.loc + self.scale * self.kernel.corners(*self.shapes), self.support()]
        return np.unique(found[np.isfinite(found)])
